//! A sampled field with a trip and its prices: what every planner solves.

use crate::{Costs, Error, Field, Grid, Multires, Point, Scenario};

/// What one step costs, by part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prices {
    /// αw·Δt
    pub wait: f64,
    /// αm·h
    pub movement: f64,
    /// αe·Δt, for each unit of threat at the step's end
    pub exposure: f64,
}

impl Prices {
    fn new(costs: Costs, grid: &Grid) -> Self {
        Self {
            wait: costs.wait * grid.step_time,
            movement: costs.movement * grid.spacing,
            exposure: costs.exposure * grid.step_time,
        }
    }

    /// The cost of a step that ends under the given threat.
    #[inline]
    pub fn step(&self, waits: bool, threat: f32) -> f64 {
        (if waits { self.wait } else { self.movement }) + self.exposure * f64::from(threat)
    }
}

/// A scenario that is ready for planning. Its goal can always be reached. Clones share the field.
#[derive(Clone)]
pub struct Problem {
    pub(crate) field: Field,
    pub(crate) grid: Grid,
    pub(crate) start: Point,
    pub(crate) goal: Point,
    pub(crate) prices: Prices,
    pub(crate) multires: Multires,
}

impl Problem {
    /// Samples the scenario's field. Fails if the scenario is not valid.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Self::on_field(scenario, Field::sample(scenario, &mut |_| ())?)
    }

    /// Uses a field that is already sampled, which is most of the work. Fails if the scenario is
    /// not valid, or if [`Field::serves`] is false for it.
    ///
    /// ```
    /// # use lull_core::{Problem, Scenario};
    /// let mut scenario = Scenario::random(1);
    /// let first = Problem::new(&scenario)?;
    /// scenario.costs.wait = 0.0;
    /// assert!(Problem::on_field(&scenario, first.field().clone()).is_ok());
    /// assert!(Problem::on_field(&Scenario::random(2), first.field().clone()).is_err());
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn on_field(scenario: &Scenario, field: Field) -> Result<Self, Error> {
        scenario.validate()?;
        if !field.serves(scenario) {
            return Err(Error::bad_key("field", "was sampled for another scenario"));
        }
        let grid = *field.grid();
        let (start, goal) = (grid.snap(scenario.start), grid.snap(scenario.goal));
        Ok(Self {
            field,
            grid,
            start,
            goal,
            prices: Prices::new(scenario.costs, &grid),
            multires: scenario.multires,
        })
    }

    /// The sampled threat.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The cost of going from `from` at `step` to `to`, which is the same point or a neighbour.
    #[inline]
    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        self.prices.step(from == to, self.field.at(to, step + 1))
    }

    /// No move costs less than this.
    pub(crate) fn least_move(&self) -> f64 {
        self.prices.step(false, self.field.range()[0])
    }

    /// Whether a vehicle at `point` at `step` can still reach the goal.
    pub(crate) fn is_in_time(&self, point: Point, step: usize) -> bool {
        step + point.moves_to(self.goal) <= self.grid.steps
    }
}
