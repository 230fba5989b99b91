//! All that the vehicle knows of a large cell: the threat on the crossings between its corners.

use std::ops::Range;

use lull_geometry::{Grid, Point};

use crate::grid_world::{GridWorld, towards};
use crate::kernels::least;
use crate::kernels::partial_slice::PartialSlice;
use crate::map::MapWorld;

/// The part of the map that is sampled is chosen once for this many steps.
const BATCH_STEPS: usize = 16;
/// On a sparse field, sampling part of a slice takes about as long as sampling this many single points.
const POINTS_FOR_A_PART: usize = 10;
/// Sampling a whole slice takes as long as sampling one in this many of its points singly.
const POINTS_PER_LOOK: usize = 128;

/// The way from one point to another that meets the least threat, of those with no wait or detour.
/// Along a cell's side there is only one such way. A crossing that ends where it starts is one step's wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellCrossing {
    from: Point,
    to: Point,
}

impl CellCrossing {
    pub(super) fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    pub fn ends(self) -> [Point; 2] {
        [self.from, self.to]
    }

    pub fn steps(self) -> usize {
        self.from.moves_to(self.to).max(1)
    }

    /// The columns and rows between its ends.
    fn rectangle(self) -> [Range<usize>; 2] {
        [(self.from.i, self.to.i), (self.from.j, self.to.j)].map(|(from, to)| from.min(to)..from.max(to) + 1)
    }
}

/// For each crossing, and each step of arrival in its range, returns the threat met on the way: the sum, over the crossing's
/// steps, of the threat minus the field's least threat. Steps before time 0 add nothing.
///
/// All the crossings go through time together, so that no slice is sampled twice.
pub(super) fn survey(world: &MapWorld, crossings: &[(CellCrossing, Range<usize>)]) -> Vec<Vec<f32>> {
    let (field, grid, [least_threat, _]) = (&world.field, world.field.grid(), world.range());
    let mut surveys: Vec<_> =
        crossings.iter().map(|(crossing, arrivals)| Survey::new(*crossing, arrivals, grid)).collect();
    let first = surveys.iter().map(|survey| survey.steps.start).min().unwrap_or(0);
    let end = surveys.iter().map(|survey| survey.steps.end).max().unwrap_or(0);
    let mut partial_slice = PartialSlice::new(world);
    let most_points = if field.is_sparse { POINTS_FOR_A_PART } else { grid.area() / POINTS_PER_LOOK };
    for batch in (first..end).step_by(BATCH_STEPS).map(|start| start..end.min(start + BATCH_STEPS)) {
        let is_underway =
            |survey: &&mut Survey| survey.steps.start < batch.end && batch.start < survey.steps.end;
        let mut underway: Vec<_> = surveys.iter_mut().filter(is_underway).collect();
        partial_slice.cover(underway.iter().flat_map(|survey| survey.reachable_columns(batch.clone())));
        let points: Vec<_> = partial_slice.points().take(most_points + 1).collect();
        for step in batch {
            let mut due = underway.iter_mut().filter(|survey| survey.steps.contains(&step)).peekable();
            let slice = match due.peek() {
                None => &[],
                // A sparse field may happen to have a slice in memory, and the result must not depend on that.
                _ if points.len() <= most_points
                    && (field.is_sparse || field.whole_slice(step).is_none()) =>
                {
                    partial_slice.read_points(step, &points)
                }
                _ => partial_slice.read(step),
            };
            due.for_each(|survey| survey.advance(step, slice, grid.size, least_threat));
        }
    }
    surveys.into_iter().map(|survey| survey.found).collect()
}

/// For each point that a crossing may pass, the least sum of threat that a vehicle can have met on arriving there at the
/// current step.
enum Sums {
    /// For a straight crossing: each point's index in a slice, and its sum, from the crossing's end backwards.
    Line(Vec<(usize, f32)>),
    /// Row by row from the crossing's start, and from west to east, inside a border of infinite sums. There are two lists:
    /// one for this step, and one to work out the next in.
    Rectangle([Vec<f32>; 2]),
}

/// The running state of [`survey`] for one crossing.
struct Survey {
    crossing: CellCrossing,
    /// The steps at which a vehicle may be on the crossing. `first_arrival` is the first step whose sum at the end is
    /// recorded.
    steps: Range<usize>,
    first_arrival: usize,
    sums: Sums,
    found: Vec<f32>,
}

impl Survey {
    fn new(crossing @ CellCrossing { from, to }: CellCrossing, arrivals: &Range<usize>, grid: &Grid) -> Self {
        let sums = if from.i == to.i || from.j == to.j {
            let point = |moves| Point { i: towards(to.i, from.i, moves), j: towards(to.j, from.j, moves) };
            Sums::Line((0..crossing.steps()).map(|moves| (grid.index(point(moves)), 0.0)).collect())
        } else {
            let [width, height] = crossing.rectangle().map(|side| side.len());
            let row = [&[f32::INFINITY], &vec![0.0; width][..], &[f32::INFINITY]].concat();
            let sums = [vec![f32::INFINITY; width + 2], row.repeat(height)].concat();
            Sums::Rectangle([sums.clone(), sums])
        };
        Self {
            crossing,
            steps: (arrivals.start + 1).saturating_sub(crossing.steps())..arrivals.end,
            first_arrival: arrivals.start,
            sums,
            found: Vec::with_capacity(arrivals.len()),
        }
    }

    /// For each row, the columns where a vehicle can be during `steps`, if it is to reach the crossing's end at one of the
    /// requested steps of arrival.
    #[inline]
    fn reachable_columns(&self, steps: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let CellCrossing { from, to } = self.crossing;
        let (width, height) = (from.i.abs_diff(to.i), from.j.abs_diff(to.j));
        let fewest_moves = (steps.start + width + height + 1).saturating_sub(self.steps.end);
        let too_many = (steps.end + width + height).saturating_sub(self.first_arrival);
        (fewest_moves.saturating_sub(width)..too_many.min(height + 1)).map(move |rise| {
            let (near, far) = (fewest_moves.saturating_sub(rise), (too_many - rise).min(width + 1));
            let columns =
                if to.i > from.i { from.i + near..from.i + far } else { from.i + 1 - far..from.i + 1 - near };
            (towards(from.j, to.j, rise), columns)
        })
    }

    #[inline]
    fn advance(&mut self, step: usize, slice: &[f32], size: usize, least_threat: f32) {
        let (CellCrossing { from, to }, reachable_columns) =
            (self.crossing, self.reachable_columns(step..step + 1));
        let at_end = match &mut self.sums {
            Sums::Line(points) => {
                let mut before = 0.0;
                for (index, sum) in points.iter_mut().rev() {
                    before = std::mem::replace(sum, before + (slice[*index] - least_threat));
                }
                points[0].1
            }
            Sums::Rectangle([old, new]) => {
                let [columns, rows] = self.crossing.rectangle();
                let (stride, behind) = (columns.len() + 2, if to.i > from.i { 0 } else { 2 });
                for (j, reachable_columns) in reachable_columns {
                    let first = (j.abs_diff(from.j) + 1) * stride + reachable_columns.start - columns.start;
                    let ways_in = old[first + behind..].iter().zip(&old[first + 1 - stride..]);
                    for ((sum, (&across, &up)), threat) in
                        new[first + 1..].iter_mut().zip(ways_in).zip(&slice[j * size..][reachable_columns])
                    {
                        *sum = least(across, up) + (threat - least_threat);
                    }
                }
                new[stride + 1 + from.i - columns.start] = 0.0;
                std::mem::swap(old, new);
                old[rows.len() * stride + 1 + to.i - columns.start]
            }
        };
        if step >= self.first_arrival {
            self.found.push(at_end);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::fixtures;
    use crate::map::SampledField;

    /// Tries every way from `here` at `step` that has no wait or detour.
    fn brute_force(field: &SampledField, here: Point, to: Point, step: usize) -> f32 {
        let nearer = field.grid().neighbours(here).filter(|next| next.moves_to(to) < here.moves_to(to));
        let through =
            |next| field.at(next, step + 1) - field.range()[0] + brute_force(field, next, to, step + 1);
        nearer.map(through).reduce(f32::min).unwrap_or(0.0)
    }

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn a_crossing_is_the_calmest_of_all_direct_ways(
            seed: u64,
            trips in prop::collection::vec(([14..19usize, 14..19], [14..19usize, 14..19], 8..100usize), 1..6),
        ) {
            let field = fixtures::field(seed, 40);
            let crossing = |(from, to, first): ([usize; 2], [usize; 2], usize)| {
                (CellCrossing { from: from.into(), to: to.into() }, first..first + 5)
            };
            let crossings: Vec<_> = trips.into_iter().map(crossing).collect();
            for ((crossing, arrivals), sums) in crossings.iter().zip(survey(&MapWorld::new(field.clone(), fixtures::CHEAP_WAITING), &crossings)) {
                assert_eq!(sums.len(), arrivals.len());
                for (arrival, sum) in arrivals.clone().zip(sums) {
                    let expected = if crossing.from == crossing.to {
                        field.at(crossing.to, arrival) - field.range()[0]
                    } else {
                        brute_force(&field, crossing.from, crossing.to, arrival - crossing.steps())
                    };
                    assert!((sum - expected).abs() < 1e-5, "{crossing:?} at {arrival}: {sum}, not {expected}");
                }
            }
        }
    }
}
