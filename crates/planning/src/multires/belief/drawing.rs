//! What the vehicle knows of its cells at one moment, to draw.

use lull_geometry::Point;

use super::crossing::{CellCrossing, survey};
use super::patch::Patch;
use crate::grid_world::GridWorld;
use crate::map::MapWorld;
use crate::multires::cells::Cell;

/// The goal, and the last step at which it may be reached.
type Target = (Point, usize);

/// For each cell, the mean threat on its crossings towards the goal, for a vehicle that is half way along each at `step`.
pub(super) fn cell_means(world: &MapWorld, target: Target, cells: &[Cell], step: usize) -> Vec<f32> {
    let crossings: Vec<_> = cells.iter().map(|&cell| known_crossings(world, target, cell)).collect();
    let mut sums = threat_sums(world, target, &crossings.concat(), step);
    let mean = |crossings: &Vec<CellCrossing>| {
        let steps: usize = crossings.iter().map(|crossing| crossing.steps()).sum();
        world.range()[0] + sums.by_ref().take(crossings.len()).sum::<f32>() / steps as f32
    };
    crossings.iter().map(mean).collect()
}

/// The ends of each crossing towards the goal that is not barred then, and the mean threat on it.
pub(super) fn open_crossings(
    world: &MapWorld,
    target: Target,
    cells: &[Cell],
    step: usize,
) -> Vec<([Point; 2], f32)> {
    let all = cells.iter().flat_map(|&cell| known_crossings(world, target, cell));
    let crossings: Vec<_> = all.filter(|crossing| crossing.ends()[0] != crossing.ends()[1]).collect();
    let with_mean = |(crossing, sum): (&CellCrossing, f32)| {
        (crossing.ends(), world.range()[0] + sum / crossing.steps() as f32)
    };
    crossings
        .iter()
        .zip(threat_sums(world, target, &crossings, step))
        .map(with_mean)
        .filter(|(_, mean)| mean.is_finite())
        .collect()
}

/// For each crossing, the summed threat above the field's least, for a vehicle that is half way along it at `step`.
fn threat_sums(
    world: &MapWorld,
    (_, deadline): Target,
    crossings: &[CellCrossing],
    step: usize,
) -> impl Iterator<Item = f32> + use<> {
    let timed = |&crossing: &CellCrossing| {
        let arrival = (step + crossing.steps() / 2).max(crossing.steps() - 1).min(deadline);
        (crossing, arrival..arrival + 1)
    };
    survey(world, &crossings.iter().map(timed).collect::<Vec<_>>())
        .into_iter()
        .map(|sums| sums.into_iter().sum())
}

/// A cell's crossings towards the goal. If none is short enough for the deadline, it returns a wait at the cell's corner
/// instead.
fn known_crossings(
    world: &MapWorld,
    (goal, deadline): Target,
    Cell { corner, side }: Cell,
) -> Vec<CellCrossing> {
    let mut crossings = Vec::new();
    if side > 1 {
        let patch =
            Patch::new(goal, world.rectangle().width, side, [corner.i, corner.j].map(|at| at..at + side));
        let is_useful = |crossing: &CellCrossing| {
            let [from, to] = crossing.ends();
            to.moves_to(goal) < from.moves_to(goal) && crossing.steps() <= deadline
        };
        crossings.extend(
            (0..patch.area())
                .flat_map(|slot| patch.crossings_from(slot))
                .map(|(crossing, _)| crossing)
                .filter(is_useful),
        );
    }
    if crossings.is_empty() {
        crossings.push(CellCrossing::new(corner, corner));
    }
    crossings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures;

    #[test]
    fn a_point_is_known_exactly_and_a_small_cell_by_its_sides() {
        let (world, target) =
            (MapWorld::new(fixtures::field(30, 16), fixtures::CHEAP_WAITING), (Point { i: 14, j: 14 }, 48));
        let at = |i, j, step| world.field.at(Point { i, j }, step);
        let cells = [1, 2].map(|side| Cell { corner: Point { i: 6, j: 4 }, side });
        let [point, cell] = cell_means(&world, target, &cells, 9)[..] else { panic!() };
        assert!((point - at(6, 4, 9)).abs() < 1e-6);
        // The goal lies to the north-east, so each side is driven east or north.
        let middles = at(7, 4, 9) + at(6, 5, 9) + at(7, 6, 9) + at(8, 5, 9);
        let ends = at(8, 4, 10) + at(6, 6, 10) + 2.0 * at(8, 6, 10);
        assert!((cell - (middles + ends) / 8.0).abs() < 1e-6);

        let sides = open_crossings(&world, target, &cells, 9);
        let south = sides.iter().find(|(ends, _)| *ends == [[6, 4], [8, 4]].map(Point::from)).unwrap();
        assert!(sides.len() == 4 && (south.1 - (at(7, 4, 9) + at(8, 4, 10)) / 2.0).abs() < 1e-6);
    }
}
