//! Follows the guide from the exact start, a step at a time.
//!
//! The guide blurs what is thinner than the grid, so a beam of vehicles tries the ways that it rates
//! alike, and each pays what its own legs really cost.

use super::choices::Choices;
use super::guide::Guide;
use super::legs::Legs;
use super::track::{Stop, Track, extend};
use crate::Problem;
use crate::field::{Row, distance};

const WIDTH: usize = 16;
/// Beginning a wait costs this share of the trip, so that ties give one long wait and not many short ones.
pub(super) const FUSS: f64 = 4e-4;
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
    let (mut choices, may_wait) = (Choices::new(legs.problem), guide.may_wait());
    let homing = HOMING * grid.spacing
        + distance(legs.drive([0.0; 3], grid.position(legs.problem.goal)), [goal[0], goal[1], 0.0]);
    let fuss = Some(FUSS * guide.at_step(0).at(start)).filter(|fuss| fuss.is_finite()).unwrap_or(0.0);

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

        let (onward, time) = (guide.at_step(step), grid.time(step));
        let fuss_of_waiting = |vehicle: &Vehicle| if vehicle.is_waiting { 0.0 } else { fuss };
        let reach = (scenario.deadline() - time) / grid.step_time;
        choices.clear();
        for vehicle in &vehicles[beam.clone()] {
            let [x, y, now] = vehicle.row;
            let leaving = vehicle.cost + prices.exposure * f64::from(field.threat_at([x, y], now)) / 2.0;
            let waiting = if may_wait { prices.wait + fuss_of_waiting(vehicle) } else { f64::INFINITY };
            choices.add([x, y], [leaving + prices.movement, leaving + waiting], onward, [best, reach]);
        }
        choices.rank();

        while let Some(choice) = choices.next().filter(|_| vehicles.len() < beam.end + WIDTH) {
            let (parent, is_waiting) = (beam.start + choice.vehicle, choice.stride.is_none());
            let (from, stride) = (vehicles[parent], choice.stride.unwrap_or_default());
            let [x, y] = [0, 1].map(|axis| {
                (from.row[axis] + stride[axis] * grid.spacing).clamp(-grid.half_width, grid.half_width)
            });
            let fuss = if is_waiting { fuss_of_waiting(&from) } else { 0.0 };
            match legs.cost(from.row, [x, y, time]) {
                Some(leg) => vehicles.push(Vehicle {
                    row: [x, y, time],
                    cost: from.cost + leg + fuss,
                    is_waiting,
                    parent,
                }),
                None => choices.refuse(&choice),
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
