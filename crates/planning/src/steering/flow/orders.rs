//! The orders that a vehicle in a flow is given, and where they take it.
//!
//! Each order is integrated in pieces by Kutta's third-order rule, which samples the flow at a piece's start, middle and end.
//! A piece over which the flow is far from linear is halved.

use lull_geometry::polygon::distance;
use lull_geometry::{Flow, Place, Velocity, Waypoint};

use super::problem::FlowProblem;
use super::triangle::{along_course, moved, norm};
use crate::map::MapProblem;

/// A piece is halved if the second difference of its three samples is above this share of the vehicle's speed or pace.
const MOST_BEND: f64 = 0.005;
/// It is halved too if the pace at its ends differs by more than this share, so that the threat is met at the right times.
const MOST_CHANGE: f64 = 0.25;
/// No piece lasts more steps than this, so that it cannot span a turn of the tide.
const LONGEST_PIECE: f64 = 4.0;
const MOST_HALVINGS: u32 = 12;
/// A course counts as one that cannot be held if less than this share of the vehicle's speed is left to drive along it.
const LEAST_LEFT: f64 = 0.02;

/// The time of a drive follows from where it ends, which suits barriers and the goal. The other orders end at a time, and
/// where they end follows from that. They are skipped by a vehicle that is already later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Order {
    /// Drive straight over the ground to a place, steering into the flow as much as that needs.
    DriveTo(Place),
    /// Drive on one heading, which is a unit vector. This is for a vehicle that makes little way, or is swept sideways or back.
    Steer {
        heading: [f64; 2],
        until: f64,
    },
    Drift {
        until: f64,
    },
    Hold {
        until: f64,
    },
}

impl Order {
    pub fn until(self) -> Option<f64> {
        match self {
            Self::DriveTo(_) => None,
            Self::Steer { until, .. } | Self::Drift { until } | Self::Hold { until } => Some(until),
        }
    }

    /// Makes an order that ends at a time end later.
    pub fn delay(&mut self, time: f64) {
        if let Self::Steer { until, .. } | Self::Drift { until } | Self::Hold { until } = self {
            *until += time;
        }
    }

    pub fn is_wait(self) -> bool {
        matches!(self, Self::Drift { .. } | Self::Hold { .. })
    }
}

/// Orders that lead from the start through each stop to the goal, with what they cost.
#[derive(Clone)]
pub(super) struct Voyage {
    pub orders: Vec<Order>,
    pub cost: f64,
}

/// Carries out orders in the true flow, and prices them on the true field.
#[derive(Clone, Copy)]
pub(super) struct Helm<'a> {
    pub map: &'a MapProblem,
    pub flow: &'a dyn Flow,
    pub speed: f64,
    /// The most threat that may be met.
    pub limit: f32,
    /// The start, at the time of departure.
    pub start: Waypoint,
    /// No piece is longer than this.
    detail: f64,
}

/// Is given each piece of an order in turn, and may refuse it.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Waypoint, Waypoint) -> Option<()>;

impl<'a> Helm<'a> {
    pub fn new(FlowProblem { map, flow, .. }: &'a FlowProblem, departure: f64) -> Self {
        Self {
            map,
            flow: &**flow,
            speed: map.exact.speed,
            limit: map.world.limit().unwrap_or(f32::INFINITY),
            start: Waypoint::new(map.exact.start(), departure),
            detail: flow.detail(),
        }
    }

    pub fn with_shorter_pieces(self) -> Self {
        Self { detail: self.detail.min(self.map.grid.spacing) / 3.0, ..self }
    }

    /// Prices the orders for a whole trip, if they can be carried out.
    pub fn voyage(&self, orders: Vec<Order>) -> Option<Voyage> {
        self.follow(self.start, &orders).map(|(_, cost)| Voyage { orders, cost })
    }

    /// Where some orders end and what they cost, if they can be carried out and are legal.
    pub fn follow(&self, mut at: Waypoint, orders: &[Order]) -> Option<(Waypoint, f64)> {
        let (world, mut cost) = (&self.map.world, 0.0);
        let is_threat_ignored = self.limit == f32::INFINITY && world.costs.exposure == 0.0;
        for &order in orders {
            if let Order::DriveTo(place) = order {
                self.is_clear(at.place(), place).then_some(())?;
            }
            let price = self.price_of_time(order);
            at = self.carry_out(at, order, &mut |from, to| {
                let (mean, most) = if is_threat_ignored { (0.0, 0.0) } else { world.along(from, to) };
                cost += (price + world.costs.exposure * mean) * (to.t - from.t);
                (most <= self.limit).then_some(())
            })?;
        }
        Some((at, cost))
    }

    /// What a unit of time under an order costs, apart from the threat.
    pub fn price_of_time(&self, order: Order) -> f64 {
        let costs = self.map.world.costs;
        if order.is_wait() { costs.wait } else { costs.movement * self.speed }
    }

    /// Whether a straight leg stays on the map and touches no wall.
    pub fn is_clear(&self, from: Place, to: Place) -> bool {
        to.iter().all(|at| at.abs() <= self.map.grid.half_width * (1.0 + 1e-9))
            && self.map.world.is_clear(from, to)
    }

    /// Returns where an order ends, if the flow and the deadline allow it.
    pub fn carry_out(&self, from: Waypoint, order: Order, visit: Visit) -> Option<Waypoint> {
        let end = match order {
            _ if order.until().is_some_and(|until| until <= from.t + 1e-6 * self.map.grid.step_time) => {
                return Some(from);
            }
            _ if order.until().is_some_and(|until| self.is_late(until)) => return None,
            Order::DriveTo(place) if place == from.place() => return Some(from),
            Order::DriveTo(place) => {
                let course = course(from.place(), place);
                self.drive((from, self.pace(course, from)?), place, course, 0, visit)?.0
            }
            Order::Hold { until } => {
                Some(Waypoint { t: until, ..from }).filter(|&to| visit(from, to).is_some())?
            }
            Order::Steer { until, .. } | Order::Drift { until } => {
                self.float(from, order, until, 0, visit)?
            }
        };
        Some(end)
    }

    fn is_late(&self, time: f64) -> bool {
        time > self.map.exact.deadline * (1.0 + 1e-12)
    }

    /// The time that a unit of length on a course takes, if the vehicle can hold that course and make way on it.
    #[inline]
    pub fn pace(&self, course: [f64; 2], at: Waypoint) -> Option<f64> {
        let [flow, own] = along_course(course, self.flow.at(at.place(), at.t), self.speed)?;
        (own >= LEAST_LEFT * self.speed && flow + own > 1e-4 * self.speed).then(|| 1.0 / (flow + own))
    }

    /// Integrates the time over the distance. Each waypoint goes with the pace there.
    fn drive(
        &self,
        (from, first): (Waypoint, f64),
        to: Place,
        course: [f64; 2],
        halvings: u32,
        visit: Visit,
    ) -> Option<(Waypoint, f64)> {
        let (length, middle) = (distance(from.place(), to), [from.x.midpoint(to[0]), from.y.midpoint(to[1])]);
        let is_short = length <= self.detail && length * first <= LONGEST_PIECE * self.map.grid.step_time;
        if is_short {
            let second = self.pace(course, Waypoint::new(middle, from.t + length * first / 2.0))?;
            let third =
                self.pace(course, Waypoint::new(to, from.t + length * (2.0 * second - first).max(0.0)))?;
            let pace = (first + 4.0 * second + third) / 6.0;
            if (first - 2.0 * second + third).abs() <= MOST_BEND * pace.min(pace * pace * self.speed)
                && (first - third).abs() <= MOST_CHANGE * pace
            {
                let end =
                    Some(Waypoint::new(to, from.t + length * pace)).filter(|end| !self.is_late(end.t))?;
                return visit(from, end).map(|()| (end, third));
            }
        }
        let halvings = Some(halvings + u32::from(is_short)).filter(|&halvings| halvings <= MOST_HALVINGS)?;
        let half_way = self.drive((from, first), middle, course, halvings, visit)?;
        self.drive(half_way, to, course, halvings, visit)
    }

    /// The velocity over the ground of a vehicle that steers or drifts.
    #[inline]
    pub fn ground_velocity(&self, order: Order, place: Place, time: f64) -> Velocity {
        let flow = self.flow.at(place, time);
        if let Order::Steer { heading, .. } = order { moved(flow, heading, self.speed) } else { flow }
    }

    /// Integrates the place over time.
    fn float(
        &self,
        from: Waypoint,
        order: Order,
        until: f64,
        halvings: u32,
        visit: Visit,
    ) -> Option<Waypoint> {
        let (place, duration, middle) = (from.place(), until - from.t, from.t.midpoint(until));
        let first = self.ground_velocity(order, place, from.t);
        let is_short = duration * norm(first) <= self.detail && duration <= 1.5 * self.map.grid.step_time;
        if is_short {
            let second = self.ground_velocity(order, moved(place, first, duration / 2.0), middle);
            let third = self.ground_velocity(
                order,
                moved(moved(place, second, 2.0 * duration), first, -duration),
                until,
            );
            let mixed =
                |[a, b, c]: [f64; 3]| [0, 1].map(|axis| a * first[axis] + b * second[axis] + c * third[axis]);
            if norm(mixed([1.0, -2.0, 1.0])) <= MOST_BEND * self.speed {
                let end = Waypoint::new(moved(place, mixed([1.0, 4.0, 1.0]), duration / 6.0), until);
                // The way curves between its chord and the two tangents at its ends, so all three must be clear.
                let apex = moved(place, first, duration / 2.0);
                let sides = [[place, end.place()], [place, apex], [apex, end.place()]];
                sides.iter().all(|&[from, to]| self.is_clear(from, to)).then_some(())?;
                return visit(from, end).map(|()| end);
            }
        }
        let halvings = Some(halvings + u32::from(is_short)).filter(|&halvings| halvings <= MOST_HALVINGS)?;
        let half_way = self.float(from, order, middle, halvings, visit)?;
        self.float(half_way, order, until, halvings, visit)
    }
}

/// The unit vector from one place towards another.
pub(super) fn course(from: Place, to: Place) -> [f64; 2] {
    let length = distance(from, to);
    [0, 1].map(|axis| (to[axis] - from[axis]) / length)
}
