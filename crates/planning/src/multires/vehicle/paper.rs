//! The paper's search: A* over (cell, step) pairs. Entering a cell of side s takes s steps.
//!
//! It takes any large cell to be open from side to side, so a wall that runs through one can lead it into a dead end.

use super::cell_graph::CellGraph;
use super::{Intent, Search};
use crate::multires::belief::{Belief, CellThreats, TripFacts};
use crate::multires::cells::Cell;
use crate::textbook::frontier::Frontier;
use crate::textbook::{SearchEventKind, astar};
use crate::{Edge, Trip, World};

pub(crate) struct Paper {
    may_wait: bool,
    expanded: u64,
}

impl Paper {
    pub fn new(may_wait: bool) -> Self {
        Self { may_wait, expanded: 0 }
    }
}

/// A belief's cells as a world. Its step 0 is the trip's step `now`.
struct CellWorld<'a> {
    cells: &'a [Cell],
    graph: CellGraph,
    threats: CellThreats<'a>,
    steps_to_goal: Vec<usize>,
    facts: TripFacts,
    now: usize,
    may_wait: bool,
}

impl World for CellWorld<'_> {
    type Place = usize;

    fn place_count(&self) -> usize {
        self.cells.len()
    }

    fn index(&self, cell: usize) -> usize {
        cell
    }

    fn place(&self, index: usize) -> usize {
        index
    }

    #[inline]
    fn edges(&self, from: usize, step: usize) -> impl Iterator<Item = Edge<usize>> {
        let (step, stay) = (self.now + step, (self.may_wait && self.cells[from].side == 1).then_some(from));
        self.graph.neighbours[from].iter().copied().chain(stay).map(move |to| {
            let duration = self.cells[to].side;
            let is_in_time = (step + duration).saturating_add(self.steps_to_goal[to]) <= self.facts.deadline;
            // Barring a late edge is quicker than leaving it out, in wasm.
            let threat = if is_in_time { self.threats.on_entering(to, step) } else { f32::INFINITY };
            Edge { to, duration, cost: duration as f64 * self.facts.prices.step(to == from, threat) }
        })
    }
}

impl Search for Paper {
    fn route(&mut self, belief: &Belief, now: usize) -> Option<Intent> {
        let (facts, cells) = (belief.facts(), belief.cells());
        let graph = CellGraph::new(facts.size, cells, belief.walled_points());
        let trip = Trip::new(graph.owner(belief.vehicle()), graph.owner(facts.goal), facts.deadline - now);
        let (steps_to_goal, least_move) = (fewest_steps(cells, &graph, trip.goal), facts.least_move());
        let world = CellWorld {
            cells,
            graph,
            threats: belief.cell_threats()?,
            steps_to_goal,
            facts,
            now,
            may_wait: self.may_wait,
        };
        let heuristic = |cell: usize, _| world.steps_to_goal[cell] as f64 * least_move;
        let route = astar(&world, &trip, heuristic, |event| {
            self.expanded += u64::from(event.kind == SearchEventKind::Expanded)
        })?;

        let ahead: Vec<_> = route.visits[1..].iter().map(|&(cell, _)| cells[cell]).collect();
        let (near, far) = ahead.split_at(ahead.iter().take_while(|cell| cell.side == 1).count());
        Some(Intent {
            steps: near.iter().map(|cell| cell.corner).collect(),
            beyond: far.iter().map(|cell| cell.centre()).collect(),
            supposed_open: ahead,
        })
    }

    fn expanded(&self) -> u64 {
        self.expanded
    }
}

/// The fewest steps from each cell to the goal's cell, by Dijkstra's search from there.
fn fewest_steps(cells: &[Cell], graph: &CellGraph, goal: usize) -> Vec<usize> {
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
