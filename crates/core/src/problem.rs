//! A scenario as a world and a trip, which is what every planner solves.

use std::sync::{Arc, OnceLock};

use lull_forecast::Passage;
use lull_geometry::Walls;
use lull_planning::map::{MapProblem, MapTrip, MapWorld};
use lull_planning::steering::{Tracks, flow};

use crate::{Error, Field, Point, Progress, Scenario, Units, Waiting};

/// The limit is raised by this share, so that f32 rounding cannot bar a threat that equals it.
pub(crate) const LIMIT_ROUNDING: f64 = 5e-7;

/// A scenario that is ready for planning. Only barriers, or a horizon that is meant for any
/// heading, can keep a planner from its goal. Clones share the field.
#[derive(Clone)]
pub struct Problem {
    pub(crate) field: Field,
    pub(crate) map: MapProblem,
    /// Its places have been moved off any barred ground.
    pub(crate) scenario: Arc<Scenario>,
    /// A table's barred ground, and which places were moved off it.
    pub(crate) passage: Passage,
    /// The any-heading tracks found so far. They are shared, since each any-heading planner can need the other's track.
    pub(crate) tracks: Arc<Tracks>,
    /// The same in a flow, once it is known whether there is one.
    pub(crate) carried: Arc<OnceLock<Option<flow::Tracks>>>,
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
        scenario.check_size_with(field.members())?;
        let passage = field.sampled_table().map(|table| table.passage(&scenario.stops())).unwrap_or_default();
        let mut scenario = scenario.clone();
        if !passage.notices.is_empty() {
            scenario.set_stops(&passage.stops);
            scenario.validate_values()?;
        }
        let limit =
            scenario.field.limit.map(|limit| (field.threat_of(limit) * (1.0 + LIMIT_ROUNDING)) as f32);
        let land = passage.land.clone().map(|land| land as _);
        let world =
            MapWorld::new(field.sampled.clone(), scenario.costs).with_barriers(&scenario.no_go, land, limit);
        let trip = MapTrip { stops: scenario.stops(), speed: scenario.speed, deadline: scenario.deadline() };
        Ok(Self {
            field,
            map: MapProblem::new(world, trip),
            scenario: Arc::new(scenario),
            passage,
            tracks: Arc::default(),
            carried: Arc::default(),
        })
    }

    /// Its scenario, with any place that was on barred ground moved off it.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The sampled threat.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The grid points at which the grid planners start and end. Each is the nearest that is not barred.
    pub fn ends(&self) -> [Point; 2] {
        [self.map.trip().start, self.map.trip().goal]
    }

    /// The most threat that may be met, on the field's own scale, if there is a limit.
    pub fn limit(&self) -> Option<f32> {
        self.map.world().limit()
    }

    /// The time of the forecast's update, if there is one and there are members for it to choose among.
    pub fn update(&self) -> Option<f64> {
        self.scenario.update_at.filter(|_| self.field.members() > 0)
    }

    /// The cost of going from `from` at `step` to `to`, which is the same point or a neighbour. It is
    /// infinite if `to` is barred then.
    #[inline]
    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        self.map.world().step_cost(from, to, step)
    }

    /// Its grid as a world and a trip of `lull-planning`, for those who would plan or sample it themselves.
    pub fn on_map(&self) -> &MapProblem {
        &self.map
    }

    /// For each step, the cost of the best route in four directions that has arrived by then. It is
    /// infinite where none has. It takes no account of a flow.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Scenario};
    /// let problem = Problem::new(&Scenario::three_peaks(16))?;
    /// let (costs, optimum) = (problem.arrivals(&mut |_| ()), Planner::Optimal.plan(&problem)?.cost);
    /// assert!(costs[0].is_infinite() && (costs[costs.len() - 1] - optimum).abs() < 1e-5 * optimum);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn arrivals(&self, progress: Progress) -> Vec<f64> {
        self.map.arrivals(progress)
    }

    /// For each point, how the paper's local test judges a wait from `step`: `[any, every]` says
    /// whether it holds for at least one neighbour, and whether for all of them.
    pub fn local_test(&self, step: usize) -> Vec<[bool; 2]> {
        self.map.allowed_waits([Waiting::IfAnyNeighbourPasses, Waiting::IfEveryNeighbourPasses], step)
    }

    /// The barriers that do not change with time. It is `Some` if there is any barrier, even only a limit, so the walls may
    /// be empty.
    pub(crate) fn walls(&self) -> Option<&Walls> {
        self.map.world().walls()
    }

    /// Whether the walls leave a way on the grid that is short enough for the deadline.
    pub(crate) fn has_way_past_walls(&self) -> bool {
        let fewest_moves = |walls: &Walls| walls.moves_through(&self.scenario.stops());
        self.walls()
            .is_none_or(|walls| fewest_moves(walls).is_some_and(|moves| moves <= self.map.grid().steps))
    }

    /// How its places and times read in the user's own terms.
    pub fn units(&self) -> Units {
        self.field.summary().map_or_else(|| Units::plain(&self.scenario), |table| table.units.clone())
    }

    /// This trip if one member is true. The barriers stay, since the members share one scale.
    pub(crate) fn in_member(&self, index: usize) -> Self {
        Self {
            field: self.field.unsampled_member(index),
            map: self.map.in_member(index),
            tracks: Arc::default(),
            carried: Arc::default(),
            ..self.clone()
        }
    }
}
