//! Beam search: follows the guide from the exact start, a step at a time.
//!
//! The guide blurs features that are thinner than the grid, so it cannot choose between ways that look equally good. The
//! search therefore keeps several candidate vehicles, and charges each the true cost of its own legs.

use lull_geometry::Waypoint;
use lull_geometry::polygon::distance;

use super::choices::{Choices, Chooser, Move};
use super::guide::Guide;
use super::legs::Legs;
use super::slices::Sweep;
use super::track::{Corner, Track, extend};
use crate::map::MapProblem;

/// How many vehicles are kept from each step to the next.
pub(super) const WIDTH: usize = 16;
/// A wait is begun only if it gains this share of the trip's cost. So ties give one long wait, and not many short ones.
pub(super) const MIN_WAIT_GAIN: f64 = 4e-4;
/// From within this many spacings, the goal is tried in a straight line.
pub(super) const FINAL_APPROACH: f64 = 2.5;

#[derive(Clone, Copy)]
struct Vehicle {
    at: Waypoint,
    cost: f64,
    is_waiting: bool,
    /// The index of the vehicle that it was a step earlier.
    parent: usize,
}

/// The best track that any vehicle of the beam finds.
pub(super) fn follow(guide: &mut Guide<Sweep>, legs: &Legs) -> Option<Track> {
    let MapProblem { grid, exact, world, trip, .. } = legs.problem;
    let (prices, field) = (world.prices, &world.field);
    let (start, goal) = (exact.start(), exact.goal());
    let (mut choices, may_wait) = (Choices::new(legs.problem), guide.sweep.may_wait());
    let final_approach = FINAL_APPROACH * grid.spacing + distance(grid.position(trip.goal), goal);
    let penalty =
        Some(MIN_WAIT_GAIN * guide.at_step(0).at(start)).filter(|penalty| penalty.is_finite()).unwrap_or(0.0);

    let mut vehicles =
        vec![Vehicle { at: Waypoint::new(start, 0.0), cost: 0.0, is_waiting: false, parent: 0 }];
    let (mut beam, mut best, mut winner) = (0..1, f64::INFINITY, None);
    for step in 1.. {
        for index in
            beam.clone().filter(|&index| distance(vehicles[index].at.place(), goal) <= final_approach)
        {
            let Vehicle { at, cost, .. } = vehicles[index];
            if let Some(cost) =
                legs.cost(at, legs.drive(at, goal)).map(|leg| cost + leg).filter(|&cost| cost < best)
            {
                (best, winner) = (cost, Some(index));
            }
        }
        if beam.is_empty() || step > guide.last_step {
            break;
        }

        let (onward, time) = (guide.at_step(step), grid.time(step));
        let price_to_begin_waiting = |vehicle: &Vehicle| if vehicle.is_waiting { 0.0 } else { penalty };
        let reach = (exact.deadline - time) / grid.step_time;
        choices.clear();
        for vehicle in &vehicles[beam.clone()] {
            let Waypoint { x, y, t: now } = vehicle.at;
            let leaving = vehicle.cost + prices.exposure * f64::from(field.threat_at([x, y], now)) / 2.0;
            let waiting =
                if may_wait { prices.wait + price_to_begin_waiting(vehicle) } else { f64::INFINITY };
            let chooser = Chooser {
                at: [x, y],
                carried_to: [x, y],
                stride: 1.0,
                holding: leaving + waiting,
                drifting: f64::INFINITY,
                driving: leaving + prices.movement,
            };
            choices.add(&chooser, onward, [best, reach]);
        }
        choices.rank();

        while let Some(choice) = choices.next().filter(|_| vehicles.len() < beam.end + WIDTH) {
            let (parent, is_waiting) = (beam.start + choice.vehicle, choice.taken == Move::Hold);
            let from = vehicles[parent];
            let stride = if let Move::Power(heading) = choice.taken { heading } else { [0.0; 2] };
            let [x, y] = [0, 1].map(|axis| {
                (from.at.place()[axis] + stride[axis] * grid.spacing).clamp(-grid.half_width, grid.half_width)
            });
            let penalty = if is_waiting { price_to_begin_waiting(&from) } else { 0.0 };
            match legs.cost(from.at, Waypoint { x, y, t: time }) {
                Some(leg) => vehicles.push(Vehicle {
                    at: Waypoint { x, y, t: time },
                    cost: from.cost + leg + penalty,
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
    let mut corners = Vec::new();
    line.iter().rev().for_each(|&index| extend(&mut corners, vehicles[index].at));
    corners.push(Corner::passing(goal));
    winner.and_then(|_| legs.track(corners))
}
