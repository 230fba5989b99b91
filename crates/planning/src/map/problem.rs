//! A trip across a map, and what can be worked out from it on the grid.

use std::ops::RangeInclusive;

use lull_geometry::{Grid, Place, Point, Progress};

use super::world::MapWorld;
use crate::grid_world::{GridProblem, GridWorld, WithWaiting};
use crate::heuristic::{self, Situation, Trial};
use crate::kernels::direct::Direct;
use crate::kernels::forward::Forward;
use crate::kernels::no_wait::NoWaitGrid;
use crate::kernels::{coarse, least, sweep};
use crate::score::{Scores, score_paths};
use crate::textbook::{self, SearchEvent};
use crate::{Route, Trip, Waiting, World};

/// A trip in the map's own lengths and times, before it is snapped to the grid.
#[derive(Clone, Debug)]
pub struct MapTrip {
    /// The start, the places to pass, and the goal. There must be at least two.
    pub stops: Vec<Place>,
    /// The vehicle's one speed, which must be the one that the grid was made for.
    pub speed: f64,
    /// The latest arrival.
    pub deadline: f64,
}

impl MapTrip {
    pub(crate) fn start(&self) -> Place {
        self.stops[0]
    }

    pub(crate) fn goal(&self) -> Place {
        self.stops[self.stops.len() - 1]
    }
}

/// A world and a trip across it.
#[derive(Clone)]
pub struct MapProblem {
    pub(crate) world: MapWorld,
    pub(crate) exact: MapTrip,
    pub(crate) trip: Trip<Point>,
    /// The field's grid, up to the deadline.
    pub(crate) grid: Grid,
    /// False if some stop has no free grid point in plain sight.
    has_free_stops: bool,
}

impl MapProblem {
    /// On the grid, each stop becomes the nearest point that is free and in plain sight of it.
    pub fn new(world: MapWorld, exact: MapTrip) -> Self {
        let grid = *world.field.grid();
        let free_point =
            |&stop| world.walls().map_or(Some(grid.snap(stop)), |walls| walls.free_point_near(stop));
        let free: Vec<_> = exact.stops.iter().map(free_point).collect();
        let points: Vec<_> =
            free.iter().zip(&exact.stops).map(|(point, &stop)| point.unwrap_or(grid.snap(stop))).collect();
        Self::through(world, exact, &points, !free.contains(&None))
    }

    fn through(world: MapWorld, exact: MapTrip, points: &[Point], has_free_stops: bool) -> Self {
        let mut grid = *world.field.grid();
        grid.steps = Grid::new(grid.size, grid.half_width, exact.deadline, exact.speed).steps;
        let via = points[1..points.len() - 1].to_vec();
        let trip = Trip { via, ..Trip::new(points[0], points[points.len() - 1], grid.steps) };
        Self { world, exact, trip, grid, has_free_stops }
    }

    /// The map.
    #[inline]
    pub fn world(&self) -> &MapWorld {
        &self.world
    }

    /// The trip on the grid.
    #[inline]
    pub fn trip(&self) -> &Trip<Point> {
        &self.trip
    }

    /// The field's grid, up to the deadline.
    #[inline]
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The grid as a world for the [textbook] planners, with only the waits that a rule allows.
    pub fn with_waiting(&self, waiting: Waiting) -> impl World<Place = Point> {
        WithWaiting(self.on_grid(), waiting)
    }

    /// Whether every stop has a grid point, and the start is open at step 0 and near enough to the goal.
    pub fn can_start(&self) -> bool {
        self.on_grid().can_start()
    }

    /// The path that [`textbook::forward`] would find, or one as cheap, by a tuned kernel.
    pub fn sweep(&self, waiting: Waiting, progress: Progress) -> Option<Vec<Point>> {
        let upper_bound =
            || if waiting == Waiting::Always { coarse::upper_bound(self.on_grid()) } else { f64::INFINITY };
        sweep(self.on_grid(), waiting, &upper_bound, progress)
    }

    /// The route of [`textbook::no_wait`], found with less sampling. Edges to points that are already expanded are skipped,
    /// so `observe` gets no events for them.
    pub fn no_wait(&self, observe: impl FnMut(SearchEvent<Point>)) -> Option<Route<Point>> {
        textbook::no_wait(&NoWaitGrid::new(self.on_grid()), &self.trip, observe)
    }

    /// Scores any number of paths, each with a point for each step, in one backward sweep.
    pub fn score(&self, paths: &[&[Point]], progress: Progress) -> Scores {
        score_paths(self.on_grid(), paths, progress)
    }

    /// Runs A* with a heuristic, and compares that with the true cost to go. `on_overestimate` is told of each point and
    /// step at which it is too high. Assumes a trip with no points to pass.
    pub fn try_heuristic(
        &self,
        heuristic: &dyn Fn(&Situation) -> f64,
        on_overestimate: &mut dyn FnMut(Point, usize),
        progress: Progress,
    ) -> Trial {
        heuristic::try_on(self.on_grid(), heuristic, on_overestimate, progress)
    }

    /// Runs A* with a heuristic, and gives `observe` each of its events, with the heuristic's value in that state.
    pub fn trace_heuristic(
        &self,
        heuristic: &dyn Fn(&Situation) -> f64,
        observe: &mut dyn FnMut(SearchEvent<Point>, f64),
    ) -> Option<Route<Point>> {
        heuristic::search(self.on_grid(), heuristic, &mut |event, estimate| observe(event, estimate()))
    }

    /// The cost of the best route that only moves towards the goal. If the trip has no via points, it is an upper bound on
    /// the optimum.
    pub fn direct_cost(&self) -> f64 {
        if self.can_start() { Direct::new(self.on_grid()).cost() } else { f64::INFINITY }
    }

    /// For each step, the cost of the best route that has arrived by then. It is infinite where none has.
    pub fn arrivals(&self, progress: Progress) -> Vec<f64> {
        let mut forward = Forward::new(self.on_grid(), Waiting::Always);
        let mut costs = vec![forward.at_goal()];
        for step in 0..self.grid.steps {
            forward.advance();
            costs.push(costs[step].min(forward.at_goal()));
            progress(step as f64 / self.grid.steps as f64);
        }
        costs
    }

    /// The least limit on the threat that would leave a route past the walls. It is infinite if there is no such route.
    ///
    /// This is the bottleneck path problem, which the forward recurrence solves if it takes the maximum in place of the sum.
    pub fn least_limit(&self) -> f32 {
        let (field, walled) = (&self.world.field, self.world.walled_points().unwrap_or_default());
        let met = |step| field.worst_slice(step).unwrap_or_else(|| field.slice(step)).into_owned();
        let mut forward = Forward::starting_at(
            self.on_grid(),
            Waiting::Always,
            met(0)[self.grid.index(self.trip.start)].into(),
        );
        let mut best = forward.at_goal();
        for mut threat in (1..=self.grid.steps).map(met) {
            threat
                .iter_mut()
                .zip(walled)
                .for_each(|(threat, &is_walled)| *threat = if is_walled { f32::INFINITY } else { *threat });
            forward.advance_by(&threat, |worst, _, threat| -least(-worst, -f64::from(threat)));
            best = best.min(forward.at_goal());
            if forward.costs.iter().all(|&worst| worst >= best) {
                break;
            }
        }
        best as f32
    }

    /// For each point, whether each of some rules allows a wait from a step.
    pub fn allowed_waits<const N: usize>(&self, rules: [Waiting; N], step: usize) -> Vec<[bool; N]> {
        let Self { world, grid, .. } = self;
        let slices = [1, 2].map(|ahead| world.field.slice((step + ahead).min(grid.steps)));
        let threat = |point, ahead: usize| slices[ahead - 1][grid.index(point)];
        let allows = |rule: Waiting, point| {
            rule.allows((world.rectangle(), world.prices), point, grid.steps.saturating_sub(step), threat)
        };
        grid.points().map(|point| rules.map(|rule| allows(rule, point))).collect()
    }

    #[inline]
    pub(crate) fn on_grid(&self) -> GridProblem<'_, MapWorld> {
        GridProblem { has_free_stops: self.has_free_stops, ..GridProblem::new(&self.world, &self.trip) }
    }

    /// This trip if one member of the forecast is true. Panics if there is no such member.
    pub fn in_member(&self, index: usize) -> Self {
        Self { world: self.world.with_field(self.world.field.member(index, false)), ..self.clone() }
    }

    /// This trip for a vehicle that sets out at a later step. Its clock starts then.
    pub fn leaving_at(&self, step: usize) -> Self {
        self.part(0..=self.exact.stops.len() - 1, [self.grid.time(step), self.exact.deadline])
    }

    /// One stage as a trip of its own, between two times. Its clock starts at the first.
    pub(crate) fn stage(&self, stage: usize, times: [f64; 2]) -> Self {
        self.part(stage..=stage + 1, times)
    }

    fn part(&self, stops: RangeInclusive<usize>, [from, until]: [f64; 2]) -> Self {
        let exact = MapTrip {
            stops: self.exact.stops[stops.clone()].into(),
            deadline: (until - from).max(0.0),
            ..self.exact
        };
        let mut own =
            Self::through(self.world.clone(), exact, &self.trip.stops()[stops], self.has_free_stops);
        own.world.field = self.world.field.starting_at(from, own.grid.steps);
        own
    }
}
