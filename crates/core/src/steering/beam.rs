//! Follows the guide from the exact start, a step at a time.
//!
//! The guide blurs what is thinner than the grid, so a beam of vehicles tries the ways that it rates
//! alike, and each pays what its own legs really cost.

use super::guide::Guide;
use super::legs::{Legs, distance};
use super::track::{Stop, Track, extend};
use crate::Problem;
use crate::field::Row;
use crate::planners::frontier::Frontier;

const WIDTH: usize = 16;
/// The beam keeps one vehicle in each square of this many spacings.
const SQUARE: f64 = 1.5;
/// Beginning a wait costs this share of the trip, so that ties give one long wait and not many short ones.
const FUSS: f64 = 4e-4;
/// From within this many spacings, the goal is tried in a straight line.
const HOMING: f64 = 2.5;

#[derive(Clone, Copy)]
struct Vehicle {
    row: Row,
    cost: f64,
    is_waiting: bool,
    /// Its index a step earlier.
    parent: usize,
}

/// The best track that any vehicle of the beam finds.
pub(super) fn follow(guide: &mut Guide, legs: &Legs) -> Option<Track> {
    let Problem { grid, scenario, prices, field, .. } = legs.problem;
    let (start, goal) = (scenario.start, scenario.goal);
    let (strides, may_wait) = (strides(grid.spacing), guide.may_wait());
    let homing = HOMING * grid.spacing
        + distance(legs.drive([0.0; 3], grid.position(legs.problem.goal)), [goal[0], goal[1], 0.0]);
    let fuss = Some(FUSS * guide.at_step(0)(start)).filter(|fuss| fuss.is_finite()).unwrap_or(0.0);

    let mut vehicles =
        vec![Vehicle { row: [start[0], start[1], 0.0], cost: 0.0, is_waiting: false, parent: 0 }];
    let (mut beam, mut best, mut winner) = (0..1, f64::INFINITY, None);
    for step in 1.. {
        for index in
            beam.clone().filter(|&index| distance(vehicles[index].row, [goal[0], goal[1], 0.0]) <= homing)
        {
            let Vehicle { row, cost, .. } = vehicles[index];
            if let Some(cost) =
                legs.cost(row, legs.drive(row, goal)).map(|leg| cost + leg).filter(|&cost| cost < best)
            {
                (best, winner) = (cost, Some(index));
            }
        }
        if beam.is_empty() || step > guide.last_step {
            break;
        }

        // Choice 0 is to wait, and each other is a heading.
        let (onward, time) = (guide.at_step(step), grid.time(step));
        let after = |[x, y, _]: Row, choice: usize| {
            [0, 1].map(|axis| ([x, y][axis] + strides[choice][axis]).clamp(-grid.half_width, grid.half_width))
        };
        let price =
            |vehicle: &Vehicle, choice: usize| if choice == 0 && !vehicle.is_waiting { fuss } else { 0.0 };
        let reach = (scenario.deadline() - time) * scenario.speed;
        let mut choices = Frontier::default();
        for (index, vehicle) in beam.clone().zip(&vehicles[beam.clone()]) {
            let [x, y, now] = vehicle.row;
            let leaving = vehicle.cost + prices.exposure * f64::from(field.threat_at([x, y], now)) / 2.0;
            for (choice, [right, up]) in strides.iter().enumerate().skip(usize::from(!may_wait)) {
                let place @ [to_x, to_y] = [x + right, y + up];
                let is_on_map = to_x.abs().max(to_y.abs()) <= grid.half_width * (1.0 + 1e-9);
                if is_on_map && (to_x - goal[0]).powi(2) + (to_y - goal[1]).powi(2) <= reach * reach {
                    let estimate =
                        leaving + price(vehicle, choice) + prices.step(choice == 0, 0.0) + onward(place);
                    if estimate < best {
                        choices.push(estimate, (index - beam.start) * strides.len() + choice);
                    }
                }
            }
        }

        let mut squares = Vec::new();
        while let Some((_, item)) = choices.pop().filter(|_| squares.len() < WIDTH) {
            let (parent, choice) = (beam.start + item / strides.len(), item % strides.len());
            let (from, place) = (vehicles[parent], after(vehicles[parent].row, choice));
            let square = grid.spacings(place).map(|at| (at / SQUARE + 0.5) as u32);
            let row = [place[0], place[1], time];
            if let Some(leg) = (!squares.contains(&square)).then(|| legs.cost(from.row, row)).flatten() {
                squares.push(square);
                vehicles.push(Vehicle {
                    row,
                    cost: from.cost + leg + price(&from, choice),
                    is_waiting: choice == 0,
                    parent,
                });
            }
        }
        beam = beam.end..vehicles.len();
    }

    let line: Vec<_> =
        std::iter::successors(winner, |&index| (index > 0).then(|| vehicles[index].parent)).collect();
    let mut stops = Vec::new();
    line.iter().rev().for_each(|&index| extend(&mut stops, vehicles[index].row));
    stops.push(Stop::passing(goal));
    winner.and_then(|_| legs.track(stops))
}

/// No move, and then one spacing in each of 32 headings. They come from halving angles, which
/// gives the same bits on every platform.
fn strides(spacing: f64) -> Vec<[f64; 2]> {
    let mut headings = vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    while headings.len() < 32 {
        let halve = |(a, b): (&[f64; 2], &[f64; 2])| {
            let [x, y] = [a[0] + b[0], a[1] + b[1]];
            [*a, [x, y].map(|part| part / (x * x + y * y).sqrt())]
        };
        headings = headings.iter().zip(headings.iter().cycle().skip(1)).flat_map(halve).collect();
    }
    [[0.0; 2]].into_iter().chain(headings).map(|heading| heading.map(|part| part * spacing)).collect()
}
