//! The paper's local test, which guesses from the next two steps whether a wait can pay.

use crate::{Point, Problem};

/// When a planner may wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Waiting {
    Always,
    Never,
    IfEveryNeighbourPasses,
    IfAnyNeighbourPasses,
}

impl Waiting {
    /// Whether a vehicle at `point` may wait from `step` to the next.
    pub fn allows(self, problem: &Problem, point: Point, step: usize) -> bool {
        let field = &problem.field;
        self.allows_given(problem, point, step, |p| field.at(p, step + 1), |p| field.at(p, step + 2))
    }

    /// The same, for a caller that holds the threat one step on (`next`) and two steps on (`later`).
    #[inline]
    pub fn allows_given(
        self,
        problem: &Problem,
        point: Point,
        step: usize,
        next: impl Fn(Point) -> f32,
        later: impl Fn(Point) -> f32,
    ) -> bool {
        let prices = &problem.prices;
        // Is waiting and then moving to the neighbour cheaper than moving there at once?
        let passes = |neighbour| {
            let relief = prices.exposure * (f64::from(next(neighbour)) - f64::from(later(neighbour)));
            prices.step(true, next(point)) < relief
        };
        match self {
            Self::Always => true,
            Self::Never => false,
            _ if step + 2 > problem.grid.steps => false,
            Self::IfEveryNeighbourPasses => problem.grid.neighbours(point).all(passes),
            Self::IfAnyNeighbourPasses => problem.grid.neighbours(point).any(passes),
        }
    }
}

impl Problem {
    /// For each point, how the paper's local test judges a wait from `step`: `[any, every]` says
    /// whether it holds for at least one neighbour, and whether for all of them.
    pub fn local_test(&self, step: usize) -> Vec<[bool; 2]> {
        let grid = &self.grid;
        let [next, later] = [1, 2].map(|ahead| self.field.slice((step + ahead).min(grid.steps)));
        let judge = |point| {
            [Waiting::IfAnyNeighbourPasses, Waiting::IfEveryNeighbourPasses].map(|rule| {
                rule.allows_given(self, point, step, |p| next[grid.index(p)], |p| later[grid.index(p)])
            })
        };
        grid.points().map(judge).collect()
    }
}
