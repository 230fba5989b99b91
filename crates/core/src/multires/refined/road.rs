//! All that the vehicle knows of a large cell: the threat on the roads between its corners.

use std::ops::Range;

use crate::sweep::least;
use crate::{Field, Point};

/// Where a slice is not in memory, sampling all of it is as quick as sampling one point in this many.
const POINTS_PER_LOOK: usize = 128;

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
}

/// For each road and each of its steps of arrival, the threat above the field's least, summed over
/// the road's steps. Steps before time 0 add nothing.
///
/// All the roads go through time together, so that no slice is sampled twice.
pub(super) fn survey(field: &Field, roads: &[(Road, Range<usize>)]) -> Vec<Vec<f32>> {
    let mut surveys: Vec<_> = roads.iter().map(|(road, arrivals)| Survey::new(*road, arrivals)).collect();
    let first = surveys.iter().map(|survey| survey.steps.start).min().unwrap_or(0);
    let end = surveys.iter().map(|survey| survey.steps.end).max().unwrap_or(0);
    let stops: usize = surveys.iter().map(|survey| survey.stops.len()).sum();
    let (grid, [least_threat, _]) = (field.grid(), field.range());
    for step in first..end {
        let underway = surveys.iter_mut().filter(|survey| survey.steps.contains(&step));
        if stops * POINTS_PER_LOOK > grid.area() {
            let slice: &[f32] = &field.slice(step);
            underway.for_each(|survey| survey.advance(step, |point| slice[grid.index(point)] - least_threat));
        } else {
            underway.for_each(|survey| survey.advance(step, |point| field.at(point, step) - least_threat));
        }
    }
    surveys.into_iter().map(|survey| survey.found).collect()
}

/// A point that a road may pass, and the places in [`Survey::sums`] of those that lead to it.
struct Stop {
    point: Point,
    before: [usize; 2],
}

/// One road's survey, part of the way through time.
struct Survey {
    /// The steps in which the road is driven, and the first of them that is a wanted arrival.
    steps: Range<usize>,
    first_arrival: usize,
    /// The rectangle between the road's ends, row by row from its start, which is left out.
    stops: Vec<Stop>,
    /// For the start and then each stop, the least threat met by a vehicle that is there now.
    sums: Vec<f32>,
    found: Vec<f32>,
}

impl Survey {
    fn new(road @ Road { from, to }: Road, arrivals: &Range<usize>) -> Self {
        let width = from.i.abs_diff(to.i) + 1;
        let area = width * (from.j.abs_diff(to.j) + 1);
        let along =
            |from: usize, to: usize, moves: usize| if to > from { from + moves } else { from - moves };
        let stop = |place: usize| {
            let (x, y) = (place % width, place / width);
            let before = match (x, y) {
                (_, 0) => [place - 1; 2],
                (0, _) => [place - width; 2],
                _ => [place - 1, place - width],
            };
            Stop { point: Point { i: along(from.i, to.i, x), j: along(from.j, to.j, y) }, before }
        };
        let stops: Vec<_> =
            if from == to { vec![Stop { point: to, before: [0; 2] }] } else { (1..area).map(stop).collect() };
        Self {
            steps: (arrivals.start + 1).saturating_sub(road.steps())..arrivals.end,
            first_arrival: arrivals.start,
            sums: vec![0.0; stops.len() + 1],
            stops,
            found: Vec::with_capacity(arrivals.len()),
        }
    }

    #[inline]
    fn advance(&mut self, step: usize, threat: impl Fn(Point) -> f32) {
        // From the end backwards, so that each stop still sees the sums of the step before.
        for (place, &Stop { point, before: [a, b] }) in self.stops.iter().enumerate().rev() {
            self.sums[place + 1] = least(self.sums[a], self.sums[b]) + threat(point);
        }
        if step >= self.first_arrival {
            self.found.push(self.sums[self.stops.len()]);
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
