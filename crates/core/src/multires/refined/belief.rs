//! What the vehicle knows of its cells at one moment, to draw.

use super::patch::Patch;
use super::road::{Road, survey};
use crate::{Cell, Point, Problem};

/// For each cell, the mean threat on its roads towards the goal, each half driven at `step`.
pub(super) fn beliefs(problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32> {
    let roads: Vec<_> = cells.iter().map(|&cell| known_roads(problem, cell)).collect();
    let mut sums = threat_sums(problem, &roads.concat(), step);
    let mean = |roads: &Vec<Road>| {
        let steps: usize = roads.iter().map(|road| road.steps()).sum();
        problem.field.range()[0] + sums.by_ref().take(roads.len()).sum::<f32>() / steps as f32
    };
    roads.iter().map(mean).collect()
}

/// The ends of each of those roads of the large cells, and the mean threat on it.
pub(super) fn crossings(problem: &Problem, cells: &[Cell], step: usize) -> Vec<([Point; 2], f32)> {
    let roads: Vec<_> = cells
        .iter()
        .flat_map(|&cell| known_roads(problem, cell))
        .filter(|road| road.from != road.to)
        .collect();
    let with_mean = |(road, sum): (&Road, f32)| {
        ([road.from, road.to], problem.field.range()[0] + sum / road.steps() as f32)
    };
    roads.iter().zip(threat_sums(problem, &roads, step)).map(with_mean).collect()
}

/// The threat above the least that is met on each road, if it is half driven at `step`.
fn threat_sums(
    Problem { field, grid, .. }: &Problem,
    roads: &[Road],
    step: usize,
) -> impl Iterator<Item = f32> + use<> {
    let timed = |&road: &Road| {
        let arrival = (step + road.steps() / 2).max(road.steps() - 1).min(grid.steps);
        (road, arrival..arrival + 1)
    };
    survey(field, &roads.iter().map(timed).collect::<Vec<_>>()).into_iter().map(|sums| sums.into_iter().sum())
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
    use crate::Scenario;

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

        let sides = crossings(&problem, &cells, 9);
        let south = sides.iter().find(|(ends, _)| *ends == [[6, 4], [8, 4]].map(Point::from)).unwrap();
        assert!(sides.len() == 4 && (south.1 - (at(7, 4, 9) + at(8, 4, 10)) / 2.0).abs() < 1e-6);
    }
}
