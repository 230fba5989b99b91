//! What the vehicle knows of a cell, as one number to draw.

use super::patch::Patch;
use super::road::{Road, survey};
use crate::{Cell, Problem};

/// For each cell, the mean threat on its roads towards the goal, each half driven at `step`.
pub(super) fn beliefs(problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32> {
    let Problem { field, grid, .. } = problem;
    let roads: Vec<_> = cells.iter().map(|&cell| known_roads(problem, cell)).collect();
    let timed = |&road: &Road| {
        let arrival = (step + road.steps() / 2).max(road.steps() - 1).min(grid.steps);
        (road, arrival..arrival + 1)
    };
    let mut sums = survey(field, &roads.iter().flatten().map(timed).collect::<Vec<_>>()).into_iter();
    let mean = |roads: &Vec<Road>| {
        let steps: usize = roads.iter().map(|road| road.steps()).sum();
        field.range()[0] + sums.by_ref().take(roads.len()).flatten().sum::<f32>() / steps as f32
    };
    roads.iter().map(mean).collect()
}

/// A cell's roads towards the goal. One that has none in the time allowed is known by its corner.
fn known_roads(problem: &Problem, Cell { corner, side }: Cell) -> Vec<Road> {
    let mut roads = Vec::new();
    if side > 1 {
        let patch = Patch::new(problem, side, [corner.i, corner.j].map(|at| at..at + side));
        let is_useful = |road: &Road| {
            road.to.moves_to(problem.goal) < road.from.moves_to(problem.goal)
                && road.steps() <= problem.grid.steps
        };
        roads.extend(
            (0..patch.area()).flat_map(|slot| patch.roads_from(slot)).map(|(road, _)| road).filter(is_useful),
        );
    }
    if roads.is_empty() {
        roads.push(Road { from: corner, to: corner });
    }
    roads
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Point, Scenario};

    #[test]
    fn a_point_is_known_exactly_and_a_small_cell_by_its_sides() {
        let problem = Problem::new(&Scenario::three_peaks(16)).unwrap();
        let at = |i, j, step| problem.field.at(Point { i, j }, step);
        let cells = [1, 2].map(|side| Cell { corner: Point { i: 6, j: 4 }, side });
        let [point, cell] = beliefs(&problem, &cells, 9)[..] else { panic!() };
        assert!((point - at(6, 4, 9)).abs() < 1e-6);
        // The goal lies to the north-east, so each side is driven east or north.
        let middles = at(7, 4, 9) + at(6, 5, 9) + at(7, 6, 9) + at(8, 5, 9);
        let ends = at(8, 4, 10) + at(6, 6, 10) + 2.0 * at(8, 6, 10);
        assert!((cell - (middles + ends) / 8.0).abs() < 1e-6);
    }
}
