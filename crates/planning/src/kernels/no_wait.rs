//! A grid that prices fewer edges for the no-wait search. On a fine grid each price means sampling the threat.

use std::cell::Cell;

use lull_geometry::Point;

use crate::grid_world::{GridProblem, GridWorld};
use crate::{Edge, World};

/// A grid with no waits, which leaves out the edges to expanded points, since those points cannot be improved on. It
/// remembers which points were expanded, so it serves only one search.
pub(crate) struct NoWaitGrid<'a, G> {
    problem: GridProblem<'a, G>,
    is_expanded: Vec<Cell<bool>>,
    /// For each point, the step at which a move into it was last priced, and that cost. Up to four neighbours ask for it,
    /// mostly at the same step.
    last_tried: Vec<Cell<(usize, f64)>>,
}

impl<'a, G: GridWorld> NoWaitGrid<'a, G> {
    pub fn new(problem: GridProblem<'a, G>) -> Self {
        let area = problem.rectangle.area();
        Self {
            problem,
            is_expanded: vec![Cell::new(false); area],
            last_tried: vec![Cell::new((usize::MAX, 0.0)); area],
        }
    }
}

impl<G: GridWorld> World for NoWaitGrid<'_, G> {
    type Place = Point;

    fn place_count(&self) -> usize {
        self.problem.rectangle.area()
    }

    fn index(&self, point: Point) -> usize {
        self.problem.rectangle.index(point)
    }

    fn place(&self, index: usize) -> Point {
        self.problem.rectangle.point(index)
    }

    #[inline]
    fn edges(&self, from: Point, step: usize) -> impl Iterator<Item = Edge<Point>> {
        // In each stage the search starts afresh, and may go back to any point.
        self.is_expanded[self.index(from)].set(self.problem.trip.via.is_empty());
        let open =
            self.problem.rectangle.neighbours(from).filter(|&to| !self.is_expanded[self.index(to)].get());
        open.map(move |to| {
            let last_tried = &self.last_tried[self.index(to)];
            if last_tried.get().0 != step {
                last_tried.set((step, self.problem.step_cost(from, to, step)));
            }
            Edge { to, duration: 1, cost: last_tried.get().1 }
        })
    }

    fn can_start_at(&self, _: Point) -> bool {
        self.problem.can_start()
    }
}
