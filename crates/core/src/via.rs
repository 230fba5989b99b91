//! Points to pass on the way. A state gains a stage: how many of them have been passed.
//!
//! Costs for all stages stand in one list, a time slice after another. With no such points it is a single slice.

use std::sync::Arc;

use crate::sweep::least;
use crate::{Grid, Point, Problem};

impl Problem {
    /// How many states there are at one step.
    pub(crate) fn states(&self) -> usize {
        (self.via.len() + 1) * self.grid.area()
    }

    /// The state in which the trip ends.
    pub(crate) fn last_state(&self) -> usize {
        self.via.len() * self.grid.area() + self.grid.index(self.goal)
    }

    /// For each point to pass, the state of arriving there, and that of having passed it.
    fn passages(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        let area = self.grid.area();
        self.via
            .iter()
            .enumerate()
            .map(move |(stage, &point)| [stage, stage + 1].map(|stage| stage * area + self.grid.index(point)))
    }

    /// Lets the costs of getting somewhere flow into the next stage.
    pub(crate) fn pass_on<T: Copy + PartialOrd>(&self, costs: &mut [T]) {
        self.passages().for_each(|[before, after]| costs[after] = least(costs[after], costs[before]));
    }

    /// Lets the costs to go flow into the stage before.
    pub(crate) fn pass_back(&self, costs: &mut [f64]) {
        self.passages().rev().for_each(|[before, after]| costs[before] = costs[after]);
    }

    /// The costs to go at the last step, where a backward sweep starts.
    pub(crate) fn last_costs_to_go(&self) -> Vec<f64> {
        let mut costs = vec![f64::INFINITY; self.states()];
        costs[self.last_state()] = 0.0;
        self.pass_back(&mut costs);
        costs
    }

    /// Where a vehicle in some stage is bound.
    pub(crate) fn target(&self, stage: usize) -> Point {
        self.via.get(stage).copied().unwrap_or(self.goal)
    }

    /// The stage of a vehicle that has come to a point.
    pub(crate) fn stage_after(&self, stage: usize, point: Point) -> usize {
        stage + self.via[stage..].iter().take_while(|&&via| via == point).count()
    }

    /// For each point to pass, the step at which a path does.
    pub(crate) fn passing_steps(&self, path: &[Point]) -> Vec<usize> {
        let mut steps = Vec::new();
        for (step, &point) in path.iter().enumerate() {
            steps.resize(self.stage_after(steps.len(), point), step);
        }
        steps
    }

    /// One stage as a trip of its own, between two times. Its clock starts at the first.
    /// Its field is sampled ahead only if it `is_swept`.
    pub(crate) fn stage(&self, stage: usize, [from, until]: [f64; 2], is_swept: bool) -> Self {
        let (mut scenario, stops) = ((*self.scenario).clone(), self.scenario.stops());
        (scenario.start, scenario.goal, scenario.arrive_by) =
            (stops[stage], stops[stage + 1], Some((until - from).max(0.0)));
        scenario.via.clear();
        let mut own = self.clone();
        (own.start, own.goal) =
            (stage.checked_sub(1).map_or(self.start, |before| self.via[before]), self.target(stage));
        own.grid = Grid { steps: scenario.last_step(), ..self.grid };
        (own.field, own.via) =
            (self.field.later(from, if is_swept { own.grid.steps } else { 0 }), Vec::new());
        (own.scenario, own.tracks) = (Arc::new(scenario), Arc::default());
        own
    }
}
