//! Beam search in a flow: follows the guide through one stage, a step at a time, as `steering::beam` does in still air.

use std::mem::discriminant;

use lull_geometry::polygon::distance;
use lull_geometry::{Velocity, Waypoint};

use super::orders::{Helm, Order};
use super::slices::Sweep;
use super::triangle::{dot, moved, norm};
use crate::steering::beam::FINAL_APPROACH;
use crate::steering::choices::{Choices, Chooser, Move};
use crate::steering::guide::Guide;

/// A heading is ordered as a drive to a place if the vehicle makes good this share of its speed, and that share of its speed
/// lies along the course. Otherwise the drive's time would swing wildly with the smallest change in the flow.
const LEAST_HEADWAY: f64 = 0.2;

/// What a beam may do.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// How many vehicles are kept from each step to the next.
    pub width: usize,
    pub may_drift: bool,
    pub may_hold: bool,
    /// What beginning a wait is charged, so that ties give one long wait, and not many short ones.
    pub penalty: f64,
}

#[derive(Clone, Copy)]
struct Vehicle {
    at: Waypoint,
    cost: f64,
    /// The order that brought it here.
    order: Order,
    /// The index of the vehicle that it was a step earlier.
    parent: usize,
}

impl Vehicle {
    fn penalty_for(&self, order: Order, rules: Rules) -> f64 {
        if order.is_wait() && discriminant(&order) != discriminant(&self.order) { rules.penalty } else { 0.0 }
    }
}

/// The best orders that any vehicle of the beam finds, from a waypoint to the end of the guide's stage.
pub(super) fn follow(
    guide: &mut Guide<Sweep>,
    helm: &Helm,
    from: Waypoint,
    rules: Rules,
) -> Option<Vec<Order>> {
    let (grid, world, end) = (&helm.map.grid, &helm.map.world, guide.sweep.end());
    let off_grid = helm.map.trip.stops().into_iter().map(|point| distance(grid.position(point), end));
    let final_approach = FINAL_APPROACH * grid.spacing + off_grid.fold(f64::INFINITY, f64::min);
    let mut vehicles = vec![Vehicle { at: from, cost: 0.0, order: Order::DriveTo(from.place()), parent: 0 }];
    let (mut choices, mut flows) = (Choices::new(helm.map), Vec::new());
    let (mut beam, mut best, mut winner) = (0..1, f64::INFINITY, None);
    for step in (from.t / grid.step_time + 1.25) as usize.. {
        flows.clear();
        for index in beam.clone() {
            let Vehicle { at, cost, .. } = vehicles[index];
            flows.push(helm.flow.at(at.place(), at.t));
            let carried = 2.0 * grid.step_time * norm(flows[index - beam.start]);
            let is_near = distance(at.place(), end) <= final_approach + carried;
            if let Some((arrival, leg)) = is_near.then(|| helm.follow(at, &[Order::DriveTo(end)])).flatten() {
                let total = cost + leg + guide.sweep.onward(arrival.t);
                (best, winner) = if total < best { (total, Some(index)) } else { (best, winner) };
            }
        }
        if vehicles[beam.clone()].iter().all(|vehicle| vehicle.cost >= best) || step > guide.last_step {
            break;
        }

        let (onward, until) = (guide.at_step(step), grid.time(step));
        choices.clear();
        for (vehicle, &flow) in vehicles[beam.clone()].iter().zip(&flows) {
            let (at, duration) = (vehicle.at.place(), until - vehicle.at.t);
            let threat =
                if world.costs.exposure > 0.0 { world.field.threat_at(at, vehicle.at.t) } else { 0.0 };
            let leaving = vehicle.cost + world.costs.exposure * f64::from(threat) * duration / 2.0;
            let cost = |order: Order, is_allowed: bool| match is_allowed {
                true => leaving + helm.price_of_time(order) * duration + vehicle.penalty_for(order, rules),
                false => f64::INFINITY,
            };
            let chooser = Chooser {
                at,
                carried_to: moved(at, flow, duration),
                stride: duration / grid.step_time,
                holding: cost(Order::Hold { until }, rules.may_hold),
                drifting: cost(Order::Drift { until }, rules.may_drift),
                driving: cost(Order::DriveTo(at), true),
            };
            choices.add(&chooser, onward, [best, f64::INFINITY]);
        }
        choices.rank();

        while let Some(choice) = choices.next().filter(|_| vehicles.len() < beam.end + rules.width) {
            let (parent, vehicle) = (beam.start + choice.vehicle, vehicles[beam.start + choice.vehicle]);
            let order = order_for(choice.taken, vehicle.at, flows[choice.vehicle], until, helm);
            match helm.follow(vehicle.at, &[order]).filter(|(at, _)| at.t < until + grid.step_time / 2.0) {
                Some((at, leg)) => {
                    let cost = vehicle.cost + leg + vehicle.penalty_for(order, rules);
                    vehicles.push(Vehicle { at, cost, order, parent });
                }
                None => choices.refuse(&choice),
            }
        }
        beam = beam.end..vehicles.len();
    }

    let line =
        std::iter::successors(winner, |&index| Some(vehicles[index].parent)).take_while(|&index| index > 0);
    let mut orders: Vec<_> =
        [Order::DriveTo(end)].into_iter().chain(line.map(|index| vehicles[index].order)).collect();
    // The orders are listed from the last, so of several holds in a row this keeps the one that ends latest.
    orders.dedup_by(|earlier, later| matches!([*earlier, *later], [Order::Hold { .. }, Order::Hold { .. }]));
    orders.reverse();
    winner.map(|_| orders)
}

/// The order for a move that lasts until some time. `flow` is the flow where the move begins.
fn order_for(taken: Move, from: Waypoint, flow: Velocity, until: f64, helm: &Helm) -> Order {
    let heading = match taken {
        Move::Hold => return Order::Hold { until },
        Move::Drift => return Order::Drift { until },
        Move::Power(heading) => heading,
    };
    let (steer, duration) = (Order::Steer { heading, until }, until - from.t);
    let half_way = moved(from.place(), moved(flow, heading, helm.speed), duration / 2.0);
    let velocity = helm.ground_velocity(steer, half_way, from.t + duration / 2.0);
    let speed = norm(velocity);
    if speed >= LEAST_HEADWAY * helm.speed && dot(heading, velocity) >= LEAST_HEADWAY * speed {
        Order::DriveTo(moved(from.place(), velocity, duration))
    } else {
        steer
    }
}
