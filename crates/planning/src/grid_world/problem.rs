//! A trip in a grid world, as the tuned kernels take it.
//!
//! A kernel keeps the costs of one step in a single list: a time slice for each stage of the trip, one after another.

use lull_geometry::Point;

use super::{GridWorld, Prices, Rectangle, Waiting};
use crate::{Edge, Trip, World};

pub(crate) struct GridProblem<'a, G> {
    pub world: &'a G,
    pub trip: &'a Trip<Point>,
    pub rectangle: Rectangle,
    pub prices: Prices,
    /// False if some stop of the trip could not be snapped to a grid point that is outside the walls.
    pub has_free_stops: bool,
}

impl<G> Clone for GridProblem<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for GridProblem<'_, G> {}

impl<'a, G: GridWorld> GridProblem<'a, G> {
    pub fn new(world: &'a G, trip: &'a Trip<Point>) -> Self {
        Self { world, trip, rectangle: world.rectangle(), prices: world.prices(), has_free_stops: true }
    }

    /// Whether the start is open at step 0, and near enough to the goal.
    pub fn can_start(&self) -> bool {
        self.has_free_stops
            && self.world.threat(self.trip.start, 0).is_finite()
            && self.is_in_time(self.trip.start, 0)
    }

    /// Whether a straight run from a point at a step would reach the goal by the deadline.
    pub fn is_in_time(&self, point: Point, step: usize) -> bool {
        step + point.moves_to(self.trip.goal) <= self.trip.deadline
    }

    /// No move costs less than this.
    pub fn least_move(&self) -> f64 {
        self.prices.step(false, self.world.range()[0])
    }

    /// The cost of going from `from` at `step` to `to`, which is the same point or a neighbour.
    #[inline]
    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        self.prices.step(from == to, self.world.threat(to, step + 1))
    }

    /// The cost of a path that has a point for each step from 0.
    pub fn path_cost(&self, path: &[Point]) -> f64 {
        (1..path.len()).fold(0.0, |sum, step| sum + self.step_cost(path[step - 1], path[step], step - 1))
    }

    /// Whether a rule lets a vehicle wait at a point, from a step to the next.
    #[inline]
    pub fn may_wait(&self, waiting: Waiting, point: Point, step: usize) -> bool {
        let threat = |point, ahead| self.world.unbarred_threat(point, step + ahead);
        waiting.allows((self.rectangle, self.prices), point, self.trip.deadline - step, threat)
    }

    /// How many states there are at one step.
    pub fn layer_size(&self) -> usize {
        (self.trip.via.len() + 1) * self.rectangle.area()
    }

    /// The slot of a point in some stage: the index of its cost in one step's list of costs.
    #[inline]
    pub fn slot(&self, stage: usize, point: Point) -> usize {
        stage * self.rectangle.area() + self.rectangle.index(point)
    }

    /// The slot in which the trip ends.
    pub fn goal_slot(&self) -> usize {
        self.slot(self.trip.via.len(), self.trip.goal)
    }

    /// For each point to pass, the slot of arriving there and the slot of having passed it.
    fn stage_changes(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        self.trip
            .via
            .iter()
            .enumerate()
            .map(|(stage, &point)| [stage, stage + 1].map(|stage| self.slot(stage, point)))
    }

    /// Copies the cost of reaching each via point into the next stage, if it is lower, since reaching that point begins the
    /// stage.
    pub fn carry_costs_forward(&self, costs: &mut [f64]) {
        self.stage_changes().for_each(|[before, after]| costs[after] = costs[after].min(costs[before]));
    }

    /// Sets the cost to go from each via point to its cost to go in the next stage, since reaching that point begins the
    /// stage.
    pub fn carry_costs_back(&self, costs: &mut [f64]) {
        self.stage_changes().rev().for_each(|[before, after]| costs[before] = costs[after]);
    }

    /// The costs to go at the deadline, where a backward sweep starts.
    pub fn last_costs_to_go(&self) -> Vec<f64> {
        let mut costs = vec![f64::INFINITY; self.layer_size()];
        costs[self.goal_slot()] = 0.0;
        self.carry_costs_back(&mut costs);
        costs
    }
}

/// A grid as a world for the textbook planners, with only the waits that a rule allows.
pub(crate) struct WithWaiting<'a, G>(pub GridProblem<'a, G>, pub Waiting);

impl<G: GridWorld> World for WithWaiting<'_, G> {
    type Place = Point;

    #[inline]
    fn place_count(&self) -> usize {
        self.0.rectangle.area()
    }

    #[inline]
    fn index(&self, point: Point) -> usize {
        self.0.rectangle.index(point)
    }

    #[inline]
    fn place(&self, index: usize) -> Point {
        self.0.rectangle.point(index)
    }

    #[inline(always)]
    fn edges(&self, from: Point, step: usize) -> impl Iterator<Item = Edge<Point>> {
        self.0.world.grid_edges(from, step, self.0.may_wait(self.1, from, step))
    }

    fn can_start_at(&self, _: Point) -> bool {
        self.0.can_start()
    }
}
