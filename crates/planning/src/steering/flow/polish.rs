//! Improves a voyage by local descent in the true flow, as `steering::polish` does in still air.
//!
//! A corner is the end of an order to drive to a place. Stretches between corners are bent, first long ones and then short
//! ones, and each wait is made longer or shorter. A change also delays all that follows, and that is priced by the slope of
//! the rest of the trip's cost against time.

use lull_geometry::polygon::distance;
use lull_geometry::{Place, Waypoint};

use super::orders::{Helm, Order, Voyage, course};
use super::triangle::moved;
use crate::steering::line_search::line_search;
use crate::steering::polish::{LEAST_PROMISE, PROBE};

/// How many corners a stretch reaches to each side of its middle.
const REACHES: [usize; 4] = [24, 8, 3, 1];
const MOST_ROUNDS: usize = 12;
/// A round that gains less than this share of the cost is the last.
const LEAST_ROUND_GAIN: f64 = 1e-3;
/// A stretch may use this share of the time that seems to be to spare, since that is only an estimate.
const USABLE_SLACK: f64 = 0.8;

pub(super) fn polish(mut best: Voyage, helm: &Helm) -> Voyage {
    for _ in 0..MOST_ROUNDS {
        let before = best.cost;
        for reach in [None].into_iter().chain(REACHES.map(Some)) {
            if reach.is_none() && !best.orders.iter().any(|order| order.is_wait()) {
                continue;
            }
            let Some(mut draft) = Draft::of(&best, helm) else { return best };
            match reach {
                Some(reach) => draft.bend_all(reach),
                None => draft.time_all_waits(),
            };
            // The price of a delay is an estimate, so only the true cost can say whether it is better.
            let changed = (draft.orders != best.orders).then(|| helm.voyage(draft.orders)).flatten();
            best = changed.filter(|voyage| voyage.cost < best.cost).unwrap_or(best);
        }
        if best.cost >= before * (1.0 - LEAST_ROUND_GAIN) {
            break;
        }
    }
    best
}

#[derive(Clone, Copy)]
struct Corner {
    /// How many orders have been carried out on arrival here.
    orders_done: usize,
    /// It is right up to the stretch that is being worked on.
    at: Waypoint,
    /// What arriving later adds to the rest of the trip, for each unit of time.
    slope: f64,
    /// The latest arrival that neither overruns the end of the next wait nor misses the deadline.
    latest: f64,
}

struct Draft<'a> {
    helm: &'a Helm<'a>,
    orders: Vec<Order>,
    /// The start is the first, and the goal is the last.
    corners: Vec<Corner>,
    least_promise: f64,
}

impl<'a> Draft<'a> {
    fn of(voyage: &Voyage, helm: &'a Helm) -> Option<Self> {
        let (orders, deadline) = (voyage.orders.clone(), helm.map.exact.deadline);
        let mut corners = vec![Corner { orders_done: 0, at: helm.start, slope: 0.0, latest: deadline }];
        let mut costs = Vec::new();
        for stretch in orders.split_inclusive(|order| order.until().is_none()) {
            let from = corners[corners.len() - 1];
            let (at, cost) = helm.follow(from.at, stretch)?;
            corners.push(Corner { orders_done: from.orders_done + stretch.len(), at, ..from });
            costs.push(cost);
        }
        // The slopes come from leaving each corner a moment earlier, which cannot miss the deadline.
        let (moment, mut lenient) = (0.02 * helm.map.grid.step_time, *helm);
        lenient.limit = f32::INFINITY;
        for index in (1..costs.len()).rev() {
            let (from, to) = (corners[index], corners[index + 1]);
            let stretch = &orders[from.orders_done..to.orders_done];
            let earlier = lenient.follow(Waypoint { t: from.at.t - moment, ..from.at }, stretch);
            let (delay, dearer) =
                earlier.map_or((moment, 0.0), |(at, cost)| (to.at.t - at.t, costs[index] - cost));
            corners[index].slope = (dearer + to.slope * delay) / moment;
            let by_the_next = from.at.t + (to.latest - to.at.t) * moment / delay.max(1e-3 * moment);
            let wait =
                stretch.iter().rev().find_map(|order| order.until()).filter(|&until| until > from.at.t);
            corners[index].latest = wait.map_or(by_the_next, |until| until.min(by_the_next));
        }
        for corner in &mut corners {
            corner.latest = corner.at.t + USABLE_SLACK * (corner.latest - corner.at.t).max(0.0);
        }
        Some(Self { helm, orders, corners, least_promise: LEAST_PROMISE * voyage.cost })
    }

    fn stretch(&self, first: usize, last: usize) -> &[Order] {
        &self.orders[self.corners[first].orders_done..self.corners[last].orders_done]
    }

    /// Works out when the vehicle is at each corner after `first`, up to `last`.
    fn retime(&mut self, first: usize, last: usize) -> Option<()> {
        for index in first..last {
            let carry_out = |at, &order| self.helm.carry_out(at, order, &mut |_, _| Some(()));
            self.corners[index + 1].at =
                self.stretch(index, index + 1).iter().try_fold(self.corners[index].at, carry_out)?;
        }
        Some(())
    }

    /// Keeps the best orders between two corners that a line search finds.
    fn improve(
        &mut self,
        [first, last]: [usize; 2],
        change: &dyn Fn(f64) -> Vec<Order>,
        other: Option<Vec<Order>>,
    ) {
        let (from, to) = (self.corners[first], self.corners[last]);
        let price = |orders: &[Order]| {
            let in_time = self.helm.follow(from.at, orders).filter(|(at, _)| at.t <= to.latest);
            in_time.map_or(f64::INFINITY, |(at, cost)| cost + to.slope * at.t)
        };
        if let Some(orders) = line_search(&price, change, other, self.least_promise) {
            self.orders[from.orders_done..to.orders_done].copy_from_slice(&orders);
        }
    }

    fn place(&self, corner: usize) -> Place {
        match self.stretch(0, corner).last() {
            Some(&Order::DriveTo(place)) => place,
            _ => self.helm.start.place(),
        }
    }

    /// Stops early, with `None`, if the changes so far have left the next stretch impossible.
    fn bend_all(&mut self, reach: usize) -> Option<()> {
        let last = self.corners.len() - 1;
        let is_stop = |corner: &usize| self.helm.map.exact.stops.contains(&self.place(*corner));
        let stops: Vec<_> = [0].into_iter().chain((1..=last).filter(is_stop)).collect();
        for stage in stops.windows(2) {
            for first in (stage[0]..stage[1]).step_by(reach) {
                let (middle, end) = ((first + reach).min(stage[1]), (first + 2 * reach).min(stage[1]));
                let [from, at, to] = [first, middle, end].map(|corner| self.place(corner));
                if middle < end {
                    let ahead = if from == to { [1.0, 0.0] } else { course(from, to) };
                    self.bend([first, middle, end], [-ahead[1], ahead[0]]);
                    // Moving a corner along the track changes the track only if the corner is a wait or a sharp turn.
                    let is_sharp = distance(from, at) + distance(at, to) > 1.2 * distance(from, to);
                    if is_sharp || self.stretch(first, end).len() > end - first {
                        self.bend([first, middle, end], ahead);
                    }
                }
                self.retime(first, middle)?;
            }
        }
        Some(())
    }

    /// Searches for the best shift of corner `middle` along `direction`. The corners between it and `first` or `end` shift
    /// in proportion, and those two stay put.
    fn bend(&mut self, [first, middle, end]: [usize; 3], direction: [f64; 2]) {
        let (stretch, grid) = (self.stretch(first, end).to_vec(), self.helm.map.grid);
        let offset = self.corners[first].orders_done + 1;
        let inner: Vec<_> = (first + 1..end)
            .map(|corner| (corner, self.corners[corner].orders_done - offset, self.place(corner)))
            .collect();
        let shorter = [first, end].map(|corner| distance(self.place(corner), self.place(middle)));
        let probe =
            PROBE * (shorter[0].min(shorter[1]) * grid.spacing).sqrt().min(shorter[0].min(shorter[1]));
        let bent = |amount: f64| {
            let mut orders = stretch.clone();
            for &(corner, index, place) in &inner {
                let share = ((corner - first) as f64 / (middle - first) as f64)
                    .min((end - corner) as f64 / (end - middle) as f64);
                let shifted = moved(place, direction, amount * probe * share);
                orders[index] = Order::DriveTo(shifted.map(|at| at.clamp(-grid.half_width, grid.half_width)));
            }
            orders
        };
        self.improve([first, end], &bent, None);
    }

    fn time_all_waits(&mut self) -> Option<()> {
        let (last, step_time) = (self.corners.len() - 1, self.helm.map.grid.step_time);
        let has_wait = |corner: &usize| self.stretch(*corner, corner + 1).iter().any(|order| order.is_wait());
        let waits: Vec<_> = (0..last).filter(has_wait).collect();
        for (number, &first) in waits.iter().enumerate() {
            let end = waits.get(number + 1).map_or(last, |&next| next);
            let stretch = self.stretch(first, end).to_vec();
            // All the timed orders up to the next corner move together, so only the first of them grows or shrinks.
            let prolonged = |time: f64| {
                let mut orders = stretch.clone();
                orders
                    .iter_mut()
                    .take_while(|order| order.until().is_some())
                    .for_each(|order| order.delay(time));
                orders
            };
            let next = self.corners[first + 1];
            // Often it is best to leave at the last moment.
            let latest = prolonged(next.latest - next.at.t);
            self.improve([first, end], &|amount| prolonged(0.5 * amount * step_time), Some(latest));
            self.end_the_last_wait(first, end);
            self.retime(first, end)?;
        }
        Some(())
    }

    /// Where several timed orders follow a corner, searches for the best end of the last alone, or leaves it out.
    fn end_the_last_wait(&mut self, first: usize, end: usize) {
        let (stretch, step_time) = (self.stretch(first, end).to_vec(), self.helm.map.grid.step_time);
        let timed = self.stretch(first, first + 1).len() - 1;
        let prolonged = |time: f64| {
            let mut orders = stretch.clone();
            orders[timed - 1].delay(time);
            orders
        };
        if timed > 1 {
            self.improve(
                [first, end],
                &|amount| prolonged(0.5 * amount * step_time),
                Some(prolonged(f64::NEG_INFINITY)),
            );
        }
    }
}
