//! The paper's search: best-first over (cell, step) pairs. Entering a cell of side s takes s steps.

use super::cells::Graph;
use super::taylor::Taylor;
use super::{Cell, Route, Search};
use crate::planners::frontier::Frontier;
use crate::{Point, Problem};

pub(super) struct Paper {
    taylor: Taylor,
    may_wait: bool,
    expanded: u64,
}

impl Paper {
    pub fn new(problem: &Problem, may_wait: bool) -> Self {
        Self { taylor: Taylor::new(&problem.field, problem.multires.order), may_wait, expanded: 0 }
    }
}

impl Search for Paper {
    fn route(&mut self, problem: &Problem, cells: &[Cell], vehicle: Point, now: usize) -> Option<Route> {
        let Problem { field, grid, prices, .. } = problem;
        let graph = Graph::new(grid.size, cells);
        let forecasts: Vec<_> = cells.iter().map(|&cell| self.taylor.forecast(cell)).collect();
        let (start, goal) = (graph.owner(vehicle), graph.owner(problem.goal));
        let steps_to_goal = fewest_steps(cells, &graph, goal);
        let estimate = |cell: usize| steps_to_goal[cell] as f64 * problem.least_move();

        let state = |cell: usize, step: usize| (step - now) * cells.len() + cell;
        let mut best = vec![f64::INFINITY; state(0, grid.steps + 1)];
        let mut parents = vec![0; best.len()];
        let mut frontier = Frontier::default();
        best[start] = 0.0;
        frontier.push(estimate(start), start);

        while let Some((priority, here)) = frontier.pop() {
            let (cell, step, cost) = (here % cells.len(), now + here / cells.len(), best[here]);
            if priority > cost + estimate(cell) {
                continue;
            }
            if cell == goal {
                let states = std::iter::successors(Some(here), |&state| Some(parents[state]));
                let backwards =
                    states.take_while(|&state| state != start).map(|state| cells[state % cells.len()]);
                return Some(route_through(backwards.collect()));
            }
            self.expanded += 1;
            let stay = (self.may_wait && cells[cell].side == 1).then_some(cell);
            for next in graph.neighbours[cell].iter().copied().chain(stay) {
                let Cell { corner, side } = cells[next];
                if step + side + steps_to_goal[next] > grid.steps {
                    continue;
                }
                let threat = if side == 1 {
                    field.at(corner, step + 1)
                } else {
                    forecasts[next].mean(step, step + side)
                };
                let (there, cost) =
                    (state(next, step + side), cost + side as f64 * prices.step(next == cell, threat));
                if cost < best[there] {
                    (best[there], parents[there]) = (cost, here);
                    frontier.push(cost + estimate(next), there);
                }
            }
        }
        None
    }

    fn beliefs(&self, problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32> {
        let belief = |&cell: &Cell| match cell.side {
            1 => problem.field.at(cell.corner, step),
            _ => self.taylor.forecast(cell).mean(step, step),
        };
        cells.iter().map(belief).collect()
    }

    fn expanded(&self) -> u64 {
        self.expanded
    }
}

/// The fewest steps from each cell to the goal's cell, by Dijkstra's search from there.
fn fewest_steps(cells: &[Cell], graph: &Graph, goal: usize) -> Vec<usize> {
    let mut steps = vec![usize::MAX; cells.len()];
    let mut frontier = Frontier::default();
    steps[goal] = 0;
    frontier.push(0.0, goal);
    while let Some((_, cell)) = frontier.pop() {
        let through = steps[cell] + cells[cell].side;
        for &before in &graph.neighbours[cell] {
            if through < steps[before] {
                steps[before] = through;
                frontier.push(through as f64, before);
            }
        }
    }
    steps
}

fn route_through(mut backwards: Vec<Cell>) -> Route {
    backwards.reverse();
    let (near, far) = backwards.split_at(backwards.iter().take_while(|cell| cell.side == 1).count());
    Route {
        steps: near.iter().map(|cell| cell.corner).collect(),
        beyond: far.iter().map(|cell| cell.centre()).collect(),
    }
}
