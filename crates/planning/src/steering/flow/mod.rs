//! Any heading in a flow: wind or a current carries the vehicle, which powers, drifts or holds.
//!
//! Finding the quickest way through a flow is Zermelo's navigation problem (1931). The method is that of still air:
//!
//! 1. `slices` sweeps back over time for a rough cost to go. A step from p now ends at p + Δt·(flow + own velocity).
//! 2. `beam` follows that from the exact start, and gives the vehicle `orders`, which are carried out in the true flow.
//! 3. `polish` bends the voyage and times its waits, and `track` cuts it into short straight legs.
//!
//! The track is close to the optimum, and not exact.
//!
//! ```
//! use std::sync::Arc;
//! use lull_geometry::Grid;
//! use lull_planning::map::{Costs, MapProblem, MapTrip, MapWorld};
//! use lull_planning::peaks::Peaks;
//! use lull_planning::steering::flow::{Hold, Pattern, Tracks};
//!
//! let calm = Peaks { forecast: vec![], members: vec![], most_growth: 1.0, floor: 0.0, normalize: false, horizon: 4.0 };
//! let field = calm.sample(&Grid::new(32, 2.0, 4.0, 1.0), &mut |_| ());
//! let world = MapWorld::new(field, Costs { wait: 1.0, movement: 1.0, exposure: 0.0 });
//! let trip = MapTrip { stops: vec![[-1.0, 0.0], [1.0, 0.0]], speed: 1.0, deadline: 4.0 };
//! // A stream of 0.6 across the way leaves 0.8 of the vehicle's speed to drive along it.
//! let stream = Pattern { stream: [0.0, 0.6], ..Pattern::default() };
//! let tracks = Tracks::new(MapProblem::new(world, trip), Arc::new(stream), Hold::Anywhere);
//! let track = tracks.find(true, &mut |_| ()).unwrap();
//! assert!((track.parts.sum() - 2.0 / 0.8).abs() < 1e-6);
//! ```

mod beam;
mod beside_walls;
pub(crate) mod carried_row;
mod departures;
mod orders;
mod pattern;
mod polish;
mod problem;
mod search;
mod slices;
mod track;
mod triangle;

use std::sync::{Arc, OnceLock};

use lull_geometry::{Flow, Progress};
use orders::{Helm, Order, Voyage};
pub use pattern::{Pattern, Tide, Vortex};
use problem::FlowProblem;
pub use problem::Hold;
use search::{Aim, Search, cheapest_step, shortest_orders};
pub use track::{LegKind, Track};

use super::beam::MIN_WAIT_GAIN;
use super::guide::KEPT_BYTES;
use crate::map::MapProblem;

const MOST_ATTEMPTS: usize = 4;

/// A trip through a flow, with its tracks once each has been looked for.
pub struct Tracks {
    problem: Arc<FlowProblem>,
    departure: f64,
    without_waits: OnceLock<Option<Track>>,
    with_waits: OnceLock<Option<Track>>,
}

impl Tracks {
    /// Nothing is worked out until it is asked for.
    pub fn new(map: MapProblem, flow: Arc<dyn Flow>, hold: Hold) -> Self {
        let problem = Arc::new(FlowProblem::new(map, flow, hold));
        Self { problem, departure: 0.0, without_waits: OnceLock::new(), with_waits: OnceLock::new() }
    }

    /// The same trip for a vehicle that sets out at a later step, and pays nothing until then.
    pub fn leaving_at(&self, step: usize) -> Self {
        let (problem, departure) = (self.problem.clone(), self.problem.map.grid.time(step));
        Self { problem, departure, without_waits: OnceLock::new(), with_waits: OnceLock::new() }
    }

    /// Whether the flow is zero at every grid point and time, so that the planner for still air would do.
    pub fn is_still(&self) -> bool {
        self.problem.is_still()
    }

    /// The best track that is found, if any is. One that may wait never costs more than one that may not.
    pub fn find(&self, may_wait: bool, progress: Progress) -> Option<&Track> {
        let share = if may_wait { 0.5 } else { 1.0 };
        let without_waits =
            self.without_waits.get_or_init(|| self.search(false, None, &mut |done| progress(share * done)));
        let with_waits = || self.search(true, without_waits.clone(), &mut |done| progress(0.5 + 0.5 * done));
        if may_wait { self.with_waits.get_or_init(with_waits) } else { without_waits }.as_ref()
    }

    /// About what the trip costs for each step of departure, up to the last that is known to arrive in time. It is infinite
    /// where no way was found. Time before departure is free.
    pub fn departures(&self, progress: Progress) -> Vec<f64> {
        departures::costs(&self.problem, progress)
    }

    /// About the least speed at which the shortest way round the walls can be driven in time, whatever the limit on the
    /// threat. It is `None` if there is no such way.
    pub fn speed_for_the_shortest_way(&self) -> Option<f64> {
        let (orders, mut helm) = (shortest_orders(&self.problem)?, Helm::new(&self.problem, self.departure));
        let (mut too_slow, own) = (helm.speed, helm.speed);
        helm.limit = f32::INFINITY;
        let mut is_enough = |speed: &f64| {
            helm.speed = *speed;
            helm.follow(helm.start, &orders).is_some()
        };
        let mut enough = (0..40).map(|doublings| own * 2f64.powi(doublings)).find(&mut is_enough)?;
        while enough > 1.002 * too_slow {
            let middle = too_slow.midpoint(enough);
            if is_enough(&middle) { enough = middle } else { too_slow = middle }
        }
        Some(enough)
    }

    /// The cheaper of a `rival` that is already known, and the best that the three phases find.
    fn search(&self, may_wait: bool, rival: Option<Track>, progress: Progress) -> Option<Track> {
        let to_beat = rival.as_ref().map_or(f64::INFINITY, |rival| rival.parts.sum());
        let mut helm = Helm::new(&self.problem, self.departure);
        // In a rough flow the pieces of a voyage can be too far out for its legs to be driven. It is then sought again, with
        // shorter pieces.
        for _ in 0..MOST_ATTEMPTS {
            let Some(voyage) = self.voyage(&helm, may_wait, to_beat, progress) else { break };
            match Track::of(&voyage.orders, &helm) {
                Some(track) if track.parts.sum() < to_beat * (1.0 - MIN_WAIT_GAIN) => return Some(track),
                Some(_) => break,
                None => helm = helm.with_shorter_pieces(),
            }
        }
        rival
    }

    /// The best voyage that is found, unless it seems unlikely to cost less than `to_beat`.
    fn voyage(&self, helm: &Helm, may_wait: bool, to_beat: f64, progress: Progress) -> Option<Voyage> {
        let shortest = (!may_wait).then(|| helm.voyage(shortest_orders(&self.problem)?)).flatten();
        let bound = shortest.as_ref().map_or(to_beat, |voyage| voyage.cost.min(to_beat));
        let aim = Aim { may_wait, departure: self.departure, bound, is_bold: false };
        let followed = Search::new(&self.problem, aim, KEPT_BYTES, progress).follow(helm);
        // A dearer voyage with no wait in it is most likely the rival's own, unpolished, so it is not polished again.
        let is_promising =
            |voyage: &Voyage| voyage.cost < to_beat || voyage.orders.iter().any(|order| order.is_wait());
        let after_holding =
            followed.as_ref().and_then(|voyage| self.shortest_after_the_hold_of(voyage, helm));
        let all = [followed, shortest, after_holding].into_iter().flatten();
        let best = all.min_by(|a, b| a.cost.total_cmp(&b.cost)).filter(is_promising)?;
        let polished = polish::polish(best, helm);
        Some(self.bolder_than(&polished, aim, helm).unwrap_or(polished))
    }

    /// If a voyage begins with a hold, the shortest way from about its end. The beam can set out only at a whole step, and if
    /// that is a little early for the tide, it weaves about in a way that the polish cannot undo.
    fn shortest_after_the_hold_of(&self, voyage: &Voyage, helm: &Helm) -> Option<Voyage> {
        let Order::Hold { until } = voyage.orders[0] else { return None };
        let shortest = shortest_orders(&self.problem)?;
        let after = |until| helm.voyage([&[Order::Hold { until }], &shortest[..]].concat());
        after(until).or_else(|| after(until + helm.map.grid.step_time))
    }

    /// A cheaper voyage than one that is known, from a bold guide. That is tried only if the flow sweeps the vehicle about,
    /// and if the cost is mostly time, since the guide can tell what has been spent only from the time.
    fn bolder_than(&self, known: &Voyage, aim: Aim, helm: &Helm) -> Option<Voyage> {
        let (arrival, _) = helm.follow(helm.start, &known.orders)?;
        let for_time =
            cheapest_step(helm.map, aim.may_wait) * (arrival.t - aim.departure) / helm.map.grid.step_time;
        let is_swept = known.orders.iter().any(|order| matches!(order, Order::Steer { .. }));
        let aim = (is_swept && for_time >= 0.9 * known.cost).then_some(Aim {
            bound: known.cost,
            is_bold: true,
            ..aim
        })?;
        let voyage = Search::new(&self.problem, aim, KEPT_BYTES, &mut |_| ()).follow(helm)?;
        Some(polish::polish(voyage, helm)).filter(|voyage| voyage.cost < known.cost)
    }
}
