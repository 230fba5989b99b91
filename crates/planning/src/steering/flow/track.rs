//! A voyage as a track of straight legs, each so short that the flow is nearly the same all along it.

use lull_geometry::{Velocity, Waypoint};
use serde::{Deserialize, Serialize};

use super::orders::{Helm, Order, course};
use super::triangle::{moved, norm};
use crate::map::CostParts;

/// A leg is halved if, anywhere on it, the speed that it needs is wrong by this share of the vehicle's speed.
const TOLERANCE: f64 = 0.006;
/// A leg that is still wrong by this share after every halving cannot be driven.
const MOST_ERROR: f64 = 0.009;
/// A leg is checked at the ends of this many equal parts. Data that is interpolated has kinks, which fewer could miss.
const SAMPLES: u32 = 8;
const MOST_HALVINGS: u32 = 9;
/// The legs differ a little from the pieces that were searched, so they may pass the limit by this share of the field's range.
const LEEWAY: f32 = 0.001;

/// What a vehicle in a flow does on one leg of its track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LegKind {
    /// It drives at its speed through the flow.
    Power,
    /// It goes with the flow, and pays for waiting.
    Drift,
    /// It stands still over the ground, and pays for waiting.
    Hold,
}

/// A legal way through a flow, from the start to the goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    /// A leg is the straight line from each to the next, at an even pace.
    pub waypoints: Vec<Waypoint>,
    /// The kind of each leg.
    pub legs: Vec<LegKind>,
    /// For each leg, the velocity through the flow. It is zero on a wait.
    pub own_velocities: Vec<Velocity>,
    /// What it costs, by cause.
    pub parts: CostParts,
    /// The highest threat that it meets.
    pub worst: f32,
}

impl Track {
    /// The track of some orders, if every leg of it is legal.
    pub(super) fn of(orders: &[Order], helm: &Helm) -> Option<Self> {
        let (start, field) = (helm.start, &helm.map.world.field);
        let (legs, own_velocities, parts) = Default::default();
        let worst = field.threat_at(start.place(), start.t);
        let mut track = Self { waypoints: vec![start], legs, own_velocities, parts, worst };
        orders.iter().try_fold(start, |at, &order| {
            helm.carry_out(at, order, &mut |from, to| track.add_piece(helm, order, [from, to], MOST_HALVINGS))
        })?;
        let [least, most] = field.range();
        (track.worst <= helm.limit + LEEWAY * (most - least)).then_some(track)
    }

    /// Adds a piece of an order as one leg, or else as two halves. Its ends stay where the search put them.
    fn add_piece(
        &mut self,
        helm: &Helm,
        order: Order,
        [from, to]: [Waypoint; 2],
        halvings: u32,
    ) -> Option<()> {
        let kind = match order {
            _ if to.t <= from.t => return Some(()),
            Order::Hold { .. } => return self.add_leg(helm, order, LegKind::Hold, [0.0; 2], to),
            Order::Drift { .. } => LegKind::Drift,
            Order::DriveTo(_) | Order::Steer { .. } => LegKind::Power,
        };
        let over_ground = [to.x - from.x, to.y - from.y].map(|length| length / (to.t - from.t));
        let own_at = |share: f64| {
            let at = from.towards(to, share);
            moved(over_ground, helm.flow.at(at.place(), at.t), -1.0)
        };
        let speed = if kind == LegKind::Power { 1.0 } else { 0.0 };
        let errors = (0..=SAMPLES)
            .map(|index| (norm(own_at(f64::from(index) / f64::from(SAMPLES))) / helm.speed - speed).abs());
        let error = errors.fold(0.0, f64::max);
        if error <= TOLERANCE || halvings == 0 {
            let own = if kind == LegKind::Power { own_at(0.5) } else { [0.0; 2] };
            return (error <= MOST_ERROR).then(|| self.add_leg(helm, order, kind, own, to))?;
        }
        let middle = middle_of(helm, order, from, to);
        self.add_piece(helm, order, [from, middle], halvings - 1)?;
        self.add_piece(helm, order, [middle, to], halvings - 1)
    }

    fn add_leg(
        &mut self,
        helm: &Helm,
        order: Order,
        kind: LegKind,
        own: Velocity,
        to: Waypoint,
    ) -> Option<()> {
        let (from, world) = (self.waypoints[self.waypoints.len() - 1], &helm.map.world);
        // A straight drive was checked as a whole, when it was ordered.
        (order.until().is_none() || helm.is_clear(from.place(), to.place())).then_some(())?;
        let ((mean, most), duration) = (world.along(from, to), to.t - from.t);
        self.parts.exposure += world.costs.exposure * mean * duration;
        *(if order.is_wait() { &mut self.parts.waiting } else { &mut self.parts.moving }) +=
            helm.price_of_time(order) * duration;
        self.worst = self.worst.max(most);
        self.waypoints.push(to);
        self.legs.push(kind);
        self.own_velocities.push(own);
        Some(())
    }
}

/// The middle of a piece, from the cubic that has the true slopes at its ends.
fn middle_of(helm: &Helm, order: Order, from: Waypoint, to: Waypoint) -> Waypoint {
    let middle = from.towards(to, 0.5);
    if let Order::DriveTo(_) = order {
        let paces = [from, to].map(|end| helm.pace(course(from.place(), to.place()), end));
        let difference = paces[0].zip(paces[1]).map_or(0.0, |(first, last)| first - last);
        return Waypoint { t: middle.t + difference * from.distance_to(to) / 8.0, ..middle };
    }
    let [first, last] = [from, to].map(|end| helm.ground_velocity(order, end.place(), end.t));
    Waypoint::new(moved(middle.place(), moved(first, last, -1.0), (to.t - from.t) / 8.0), middle.t)
}
