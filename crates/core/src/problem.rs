//! A sampled field with a trip and its prices: what every planner solves.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::barriers::Barriers;
use crate::field::Row;
use crate::steering::Track;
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

    /// The cost of a step that ends under the given threat. An infinite threat bars it, even where threat is free.
    #[inline]
    pub fn step(&self, waits: bool, threat: f32) -> f64 {
        let cost = (if waits { self.wait } else { self.movement }) + self.exposure * f64::from(threat);
        if threat == f32::INFINITY { f64::INFINITY } else { cost }
    }
}

/// A scenario that is ready for planning. Only barriers, or a horizon that is meant for any
/// heading, can keep a planner from its goal. Clones share the field.
#[derive(Clone)]
pub struct Problem {
    pub(crate) field: Field,
    /// The field's grid, up to the latest arrival.
    pub(crate) grid: Grid,
    pub(crate) start: Point,
    pub(crate) goal: Point,
    /// The points to pass on the way. With these, a state also says how many have been passed: its stage.
    pub(crate) via: Vec<Point>,
    /// False if no grid point is in plain sight of some place of the trip.
    pub(crate) has_footholds: bool,
    pub(crate) prices: Prices,
    pub(crate) multires: Multires,
    pub(crate) scenario: Arc<Scenario>,
    pub(crate) barriers: Option<Arc<Barriers>>,
    /// The best track without waits, and the best with them, once each has been looked for. Either any-heading planner can need both.
    pub(crate) tracks: Arc<[OnceLock<Option<Track>>; 2]>,
}

impl Problem {
    /// Samples the scenario's field. Fails if the scenario is not valid.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Self::on_field(scenario, Field::sample(scenario, &mut |_| ())?)
    }

    /// Uses a field that is in hand, with all that has been sampled of it. Fails if the scenario is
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
        scenario.validate_size(field.members())?;
        let grid = Grid { steps: scenario.last_step(), ..*field.grid() };
        let passage = field.survey().map(|table| table.passage(scenario)).unwrap_or_default();
        let mut scenario = scenario.clone();
        if !passage.notices.is_empty() {
            scenario.set_stops(&passage.stops);
            scenario.validate_values()?;
        }
        let barriers = Barriers::of(&scenario, &field, passage).map(Arc::new);
        let stops = scenario.stops();
        let foothold =
            |&stop| barriers.as_ref().map_or(Some(grid.snap(stop)), |barriers| barriers.walls.foothold(stop));
        let footholds: Vec<_> = stops.iter().map(foothold).collect();
        let points: Vec<_> =
            footholds.iter().zip(stops).map(|(point, stop)| point.unwrap_or(grid.snap(stop))).collect();
        Ok(Self {
            field,
            grid,
            start: points[0],
            goal: points[points.len() - 1],
            via: points[1..points.len() - 1].to_vec(),
            has_footholds: !footholds.contains(&None),
            prices: Prices::new(scenario.costs, &grid),
            multires: scenario.multires,
            scenario: Arc::new(scenario),
            barriers,
            tracks: Arc::default(),
        })
    }

    /// The sampled threat.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The grid points at which the grid planners start and end. Each is the nearest that is not barred.
    pub fn ends(&self) -> [Point; 2] {
        [self.start, self.goal]
    }

    /// The most threat that may be met, on the field's own scale, if there is a limit.
    pub fn limit(&self) -> Option<f32> {
        self.barriers.as_ref().map(|barriers| barriers.limit).filter(|_| self.scenario.field.limit.is_some())
    }

    /// The cost of going from `from` at `step` to `to`, which is the same point or a neighbour. It is
    /// infinite if `to` is barred then.
    #[inline]
    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        self.prices.step(from == to, self.open_threat(to, step + 1))
    }

    /// The threat, or infinity where it is barred.
    #[inline]
    pub(crate) fn open_threat(&self, point: Point, step: usize) -> f32 {
        let threat = self.field.at(point, step);
        let Some(barriers) = &self.barriers else { return threat };
        let index = self.grid.index(point);
        let worst = barriers.limit.is_finite().then(|| self.field.worst_at(index, step)).flatten();
        barriers.screen(index, threat, worst.unwrap_or(threat))
    }

    /// The same for every point at a step.
    pub(crate) fn open_slice(&self, step: usize) -> Cow<'_, [f32]> {
        let mut slice = self.field.slice(step);
        if let Some(barriers) = &self.barriers {
            let worst = self.limited_slice(step);
            barriers.screen_row(slice.to_mut(), worst.as_deref(), 0..self.grid.area());
        }
        slice
    }

    /// What the limit is held against at a step, where that is not the slice itself.
    pub(crate) fn limited_slice(&self, step: usize) -> Option<Cow<'_, [f32]>> {
        self.barriers.as_ref().filter(|barriers| barriers.limit.is_finite())?;
        self.field.worst_slice(step)
    }

    /// The mean threat on a straight leg, and the most that a limit is held against.
    pub(crate) fn along(&self, from: Row, to: Row) -> (f64, f32) {
        let (mean, most) = self.field.along(from, to);
        (mean, self.limit().map_or(most, |_| most.max(self.field.most_in_members(from, to))))
    }

    pub(crate) fn is_walled(&self, point: Point) -> bool {
        self.barriers.as_ref().is_some_and(|barriers| barriers.walls.bars(point))
    }

    /// Whether the start is open at step 0, and near enough to the goal.
    pub(crate) fn can_start(&self) -> bool {
        self.has_footholds && self.open_threat(self.start, 0).is_finite() && self.is_in_time(self.start, 0)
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
