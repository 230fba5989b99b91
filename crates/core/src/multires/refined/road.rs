//! All that the vehicle knows of a large cell: the threat on the roads between its corners.

use std::ops::Range;

use crate::field::Region;
use crate::grid::towards;
use crate::sweep::least;
use crate::{Field, Grid, Point};

/// What is sampled is settled for this many steps at a time.
const STINT: usize = 16;

/// The way from one point to another that meets the least threat, of those with no wait or detour.
/// Along a cell's side there is only one such way. A road that ends where it starts is one step's wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Road {
    pub from: Point,
    pub to: Point,
}

impl Road {
    pub fn steps(self) -> usize {
        self.from.moves_to(self.to).max(1)
    }

    /// The columns and rows between its ends.
    fn rectangle(self) -> [Range<usize>; 2] {
        [(self.from.i, self.to.i), (self.from.j, self.to.j)].map(|(from, to)| from.min(to)..from.max(to) + 1)
    }
}

/// For each road and each of its steps of arrival, the threat above the field's least, summed over
/// the road's steps. Steps before time 0 add nothing.
///
/// All the roads go through time together, so that no slice is sampled twice.
pub(super) fn survey(field: &Field, roads: &[(Road, Range<usize>)]) -> Vec<Vec<f32>> {
    let (grid, [least_threat, _]) = (field.grid(), field.range());
    let mut surveys: Vec<_> =
        roads.iter().map(|(road, arrivals)| Survey::new(*road, arrivals, grid)).collect();
    let first = surveys.iter().map(|survey| survey.steps.start).min().unwrap_or(0);
    let end = surveys.iter().map(|survey| survey.steps.end).max().unwrap_or(0);
    let mut region = Region::new(field);
    for stint in (first..end).step_by(STINT).map(|start| start..end.min(start + STINT)) {
        let is_underway =
            |survey: &&mut Survey| survey.steps.start < stint.end && stint.start < survey.steps.end;
        let mut underway: Vec<_> = surveys.iter_mut().filter(is_underway).collect();
        region.cover(underway.iter().flat_map(|survey| survey.driven(stint.clone())));
        for step in stint {
            let mut due = underway.iter_mut().filter(|survey| survey.steps.contains(&step)).peekable();
            let slice = if due.peek().is_some() { region.at(step) } else { &[] };
            due.for_each(|survey| survey.advance(step, slice, grid.size, least_threat));
        }
    }
    surveys.into_iter().map(|survey| survey.found).collect()
}

/// For each point that a road may pass, the least threat met by a vehicle that is there now.
enum Sums {
    /// From the road's end backwards, with each point's place in a slice.
    Line(Vec<(usize, f32)>),
    /// Row by row from the road's start, and from west to east between two that are never entered. The second list is spare.
    Rectangle([Vec<f32>; 2]),
}

/// One road's survey, part of the way through time.
struct Survey {
    road: Road,
    /// The steps in which the road is driven, and the first of them that is a wanted arrival.
    steps: Range<usize>,
    first_arrival: usize,
    sums: Sums,
    found: Vec<f32>,
}

impl Survey {
    fn new(road @ Road { from, to }: Road, arrivals: &Range<usize>, grid: &Grid) -> Self {
        let sums = if from.i == to.i || from.j == to.j {
            let point = |moves| Point { i: towards(to.i, from.i, moves), j: towards(to.j, from.j, moves) };
            Sums::Line((0..road.steps()).map(|moves| (grid.index(point(moves)), 0.0)).collect())
        } else {
            let [width, height] = road.rectangle().map(|side| side.len());
            let row = [&[f32::INFINITY], &vec![0.0; width][..], &[f32::INFINITY]].concat();
            let sums = [vec![f32::INFINITY; width + 2], row.repeat(height)].concat();
            Sums::Rectangle([sums.clone(), sums])
        };
        Self {
            road,
            steps: (arrivals.start + 1).saturating_sub(road.steps())..arrivals.end,
            first_arrival: arrivals.start,
            sums,
            found: Vec::with_capacity(arrivals.len()),
        }
    }

    /// In each row, from the road's start, the columns where a vehicle that arrives when it is wanted can be during some steps.
    #[inline]
    fn driven(&self, steps: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let Road { from, to } = self.road;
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
        let (Road { from, to }, driven) = (self.road, self.driven(step..step + 1));
        let at_end = match &mut self.sums {
            Sums::Line(points) => {
                let mut before = 0.0;
                for (index, sum) in points.iter_mut().rev() {
                    before = std::mem::replace(sum, before + (slice[*index] - least_threat));
                }
                points[0].1
            }
            Sums::Rectangle([old, new]) => {
                let [columns, rows] = self.road.rectangle();
                let (stride, behind) = (columns.len() + 2, if to.i > from.i { 0 } else { 2 });
                for (j, driven) in driven {
                    let first = (j.abs_diff(from.j) + 1) * stride + driven.start - columns.start;
                    let ways_in = old[first + behind..].iter().zip(&old[first + 1 - stride..]);
                    for ((sum, (&across, &up)), threat) in
                        new[first + 1..].iter_mut().zip(ways_in).zip(&slice[j * size..][driven])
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
    use crate::Scenario;

    /// Tries every way from `here` at `step` that has no wait or detour.
    fn brute_force(field: &Field, here: Point, to: Point, step: usize) -> f32 {
        let nearer = field.grid().neighbours(here).filter(|next| next.moves_to(to) < here.moves_to(to));
        let through =
            |next| field.at(next, step + 1) - field.range()[0] + brute_force(field, next, to, step + 1);
        nearer.map(through).reduce(f32::min).unwrap_or(0.0)
    }

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn a_road_is_the_calmest_of_all_direct_ways(
            seed: u64,
            trips in prop::collection::vec(([14..19usize, 14..19], [14..19usize, 14..19], 8..100usize), 1..6),
        ) {
            let field = Field::sample(&Scenario::random(seed), &mut |_| ()).unwrap();
            let road = |(from, to, first): ([usize; 2], [usize; 2], usize)| {
                (Road { from: from.into(), to: to.into() }, first..first + 5)
            };
            let roads: Vec<_> = trips.into_iter().map(road).collect();
            for ((road, arrivals), sums) in roads.iter().zip(survey(&field, &roads)) {
                assert_eq!(sums.len(), arrivals.len());
                for (arrival, sum) in arrivals.clone().zip(sums) {
                    let expected = if road.from == road.to {
                        field.at(road.to, arrival) - field.range()[0]
                    } else {
                        brute_force(&field, road.from, road.to, arrival - road.steps())
                    };
                    assert!((sum - expected).abs() < 1e-5, "{road:?} at {arrival}: {sum}, not {expected}");
                }
            }
        }
    }
}
