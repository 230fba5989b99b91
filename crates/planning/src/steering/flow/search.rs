//! One guide for each stage of a trip, and the voyages that are found by following them.

use lull_geometry::polygon::distance;
use lull_geometry::{Progress, Waypoint, shortest_way};

use super::beam::{self, Rules};
use super::orders::{Helm, Order, Voyage};
use super::problem::{FlowProblem, Hold};
use super::slices::{Sweep, Terms};
use crate::map::MapProblem;
use crate::steering::beam::{MIN_WAIT_GAIN, WIDTH};
use crate::steering::guide::Guide;

/// If a beam of the usual width finds no way where the guide sees one, a beam of this width tries.
const WIDE: usize = 256;
/// The guide sees no way at all if it expects this share of the penalty for not arriving.
const HOPELESS: f64 = 0.999;
/// A bold guide charges this many times the bound for giving up, so that it still sees the way that set the bound.
const BOLD_MARGIN: f64 = 1.03;

/// The straight drives through the stops, or round the walls if those are in the way. Each is about one spacing long, so that
/// it can be polished.
pub(super) fn shortest_orders(problem: &FlowProblem) -> Option<Vec<Order>> {
    let (map, stops) = (&problem.map, &problem.map.exact.stops);
    let way = match map.world.walls() {
        Some(walls) if !stops.windows(2).all(|ends| walls.is_clear(ends[0], ends[1])) => {
            shortest_way(walls, stops)?
        }
        _ => stops.clone(),
    };
    let mut orders = Vec::new();
    for ends in way.windows(2) {
        let pieces = (distance(ends[0], ends[1]) / map.grid.spacing).round() as usize;
        let [from, to] = [ends[0], ends[1]].map(|end| Waypoint::new(end, 0.0));
        let places = (1..pieces).map(|piece| from.towards(to, piece as f64 / pieces as f64).place());
        orders.extend(places.chain([ends[1]]).map(Order::DriveTo));
    }
    Some(orders)
}

/// The least that any step costs.
pub(super) fn cheapest_step(map: &MapProblem, may_wait: bool) -> f64 {
    let (prices, [least, _]) = (map.world.prices, map.world.field.range());
    prices.step(false, least).min(prices.step(may_wait, least))
}

/// What a search looks for.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub may_wait: bool,
    pub departure: f64,
    /// A track that costs more than this is of no use.
    pub bound: f64,
    /// Interpolation blurs where a vehicle is, as if it were pushed about at random. So the guide shuns a way on which a small
    /// push would sweep it past the goal, although the real vehicle is never pushed. A bold guide charges no more for such
    /// a miss than the `bound`, and so takes the chance.
    pub is_bold: bool,
}

pub(super) struct Search<'a> {
    problem: &'a FlowProblem,
    terms: Terms,
    /// From the first stage to the last.
    guides: Vec<Guide<Sweep<'a>>>,
    /// What the guide expects the trip to cost, for each step of departure.
    pub estimates: Vec<f64>,
}

impl<'a> Search<'a> {
    /// Sweeps the stages from the last to the first.
    pub fn new(problem: &'a FlowProblem, aim: Aim, kept_bytes: usize, progress: Progress) -> Self {
        let Aim { may_wait, departure, bound, is_bold } = aim;
        let (map, stops) = (&problem.map, &problem.map.exact.stops);
        let (prices, [_, most]) = (map.world.prices, map.world.field.range());
        let cheapest_step = cheapest_step(map, may_wait);
        // The margin keeps the penalty for lateness away from any track that could win.
        let last_useful = departure / map.grid.step_time + 1.3 * bound / cheapest_step + 8.0;
        let last_step = last_useful.min(map.grid.steps as f64) as usize;
        let dearest = (last_step + 1) as f64 * prices.step(false, most).max(prices.step(may_wait, most));
        let at_first = BOLD_MARGIN * bound + cheapest_step * departure / map.grid.step_time;
        let giving_up = [if is_bold { at_first } else { f64::INFINITY }, cheapest_step];
        let terms = Terms { may_wait, last_step, missing: (2.0 * dearest.min(bound)).max(1e-200), giving_up };

        let (stages, mut guides, mut onward) = (stops.len() - 1, Vec::new(), Vec::new());
        for stage in (0..stages).rev() {
            let (sweep, mut estimates) =
                (Sweep::new(problem, terms, stage, onward), vec![0.0; last_step + 1]);
            guides.push(Guide::new(sweep, last_step, kept_bytes / stages, &mut |step, slice| {
                // A slice includes a whole step's exposure for arriving at a point, but a stage that starts there pays half.
                let unmet = prices.exposure
                    * f64::from(map.world.field.threat_at(stops[stage], map.grid.time(step)))
                    / 2.0;
                estimates[step] = (slice.at(stops[stage]) - unmet).max(0.0);
                progress(1.0 - (stage as f64 + step as f64 / last_step.max(1) as f64) / stages as f64);
            }));
            onward = estimates;
        }
        guides.reverse();
        Self { problem, terms, guides, estimates: onward }
    }

    /// The step at which to set out, and what the guide expects the trip to cost then. A vehicle that may hold only at the
    /// start decides here how long to do so, since the guide knows nothing of that.
    fn setting_out(&self, helm: &Helm) -> (usize, f64) {
        let grid = &self.problem.map.grid;
        let first = ((helm.start.t / grid.step_time).round() as usize).min(self.terms.last_step);
        let (mut best, mut at, mut held) = ((first, self.estimates[first]), helm.start, 0.0);
        let may_hold = self.terms.may_wait && self.problem.hold == Hold::Ends;
        for step in (first + 1..=self.terms.last_step).filter(|_| may_hold) {
            let Some((end, cost)) = helm.follow(at, &[Order::Hold { until: grid.time(step) }]) else { break };
            (at, held) = (end, held + cost);
            if held + self.estimates[step] < best.1 * (1.0 - MIN_WAIT_GAIN) {
                best = (step, held + self.estimates[step]);
            }
        }
        best
    }

    /// The voyage that the beam finds, before any polish.
    pub fn follow(&mut self, helm: &Helm) -> Option<Voyage> {
        let ((step, estimate), Terms { may_wait, missing, .. }) = (self.setting_out(helm), self.terms);
        let (until, may_hold) = (helm.map.grid.time(step), may_wait && self.problem.hold == Hold::Anywhere);
        // Weaving under power goes wherever a drift does, so a drift is of use only if it is cheaper.
        let may_drift =
            may_wait && helm.map.world.costs.wait < helm.map.world.costs.movement * helm.speed * (1.0 - 1e-9);
        let mut with_width = |width| {
            let rules = Rules { width, may_drift, may_hold, penalty: MIN_WAIT_GAIN * estimate.min(missing) };
            let mut orders = Vec::from_iter((until > helm.start.t).then_some(Order::Hold { until }));
            for guide in &mut self.guides {
                let (at, _) = helm.follow(helm.start, &orders)?;
                orders.extend(beam::follow(guide, helm, at, rules)?);
            }
            helm.voyage(orders)
        };
        with_width(WIDTH).or_else(|| (estimate < HOPELESS * missing).then(|| with_width(WIDE))?)
    }
}
