//! A few waypoints for a chart plotter, which cost nearly what the whole track does.

use super::corners::{self, Corner, is_as_safe, may_cut, stands, thin};
use crate::{Plan, Problem, Waypoint};

pub(super) const MOST_WAYPOINTS: usize = 30;
/// If the short route costs over this share more than the track, the user gets a notice.
pub(super) const MOST_EXCESS_COST: f64 = 0.01;
/// Waypoints are removed for as long as the changes in cost add up to less than this share of the track's cost.
const NEGLIGIBLE_COST_SHARE: f64 = 0.002;
/// If the waypoints still cost noticeably more than the track, each is moved to the best corner between its
/// neighbours, at most this often.
const MOST_ROUNDS: usize = 3;

pub(super) struct ShortRoute {
    /// Each is passed at the track's own time. A wait is two: its beginning and its end.
    pub corners: Vec<Corner>,
    /// The share by which the corners cost more than the track.
    pub excess: f64,
    /// Whether the end of a wait is written as a waypoint. If not, only the name of the wait's waypoint says how long it
    /// lasts.
    writes_ends_of_waits: bool,
}

impl ShortRoute {
    /// Simplifies a plan's track. The result has more than [`MOST_WAYPOINTS`] only if the barriers leave no choice.
    pub fn of(plan: &Plan, problem: &Problem) -> Self {
        if problem.scenario.is_carried() {
            return Self::near_the_track(plan, problem);
        }
        let track = corners::cut_up(&corners::all(plan, problem));
        let track_cost = cost(problem, &track).max(f64::MIN_POSITIVE);
        let simplifier = Simplifier { problem, track, track_cost, duration: plan.arrival() };
        let route = simplifier.simplify(true);
        if route.fits() && route.excess <= MOST_EXCESS_COST {
            return route;
        }
        // A route with many waits uses up the waypoints that its turns need, so try again with one waypoint for each wait.
        let other = simplifier.simplify(false);
        if !route.fits() || other.fits() && other.excess < route.excess { other } else { route }
    }

    /// In a flow a short cut has no price of its own, since it may not be drivable in the track's time. So the corners that
    /// are left out are those whose short cuts enclose the least area.
    fn near_the_track(plan: &Plan, problem: &Problem) -> Self {
        let area = |waypoints| {
            corners::change_of_heading(plan, waypoints)?;
            may_cut(problem, waypoints).then(|| corners::products(waypoints)[0])
        };
        let mut corners = corners::turns(plan, problem);
        thin(&mut corners, &area, &mut |corners, _| corners.len() > MOST_WAYPOINTS);
        Self { corners, excess: 0.0, writes_ends_of_waits: true }
    }

    /// The indices of the corners that are waypoints.
    pub fn waypoints(&self) -> impl Iterator<Item = usize> {
        waypoints(&self.corners, self.writes_ends_of_waits)
    }

    pub fn fits(&self) -> bool {
        self.waypoints().count() <= MOST_WAYPOINTS
    }
}

fn waypoints(corners: &[Corner], with_ends_of_waits: bool) -> impl Iterator<Item = usize> {
    let ends_a_wait = |index: usize| {
        (1..corners.len() - 1).contains(&index)
            && stands(corners[index - 1].waypoint, corners[index].waypoint)
    };
    (0..corners.len()).filter(move |&index| with_ends_of_waits || !ends_a_wait(index))
}

fn leg_cost(problem: &Problem, from: Waypoint, to: Waypoint) -> f64 {
    let costs = problem.scenario.costs;
    let (time, standing) = (to.t - from.t, if stands(from, to) { costs.wait } else { 0.0 });
    (costs.exposure * problem.field.sampled.along(from, to).0 + standing) * time
        + costs.movement * from.distance_to(to)
}

fn cost(problem: &Problem, corners: &[Corner]) -> f64 {
    corners.windows(2).map(|leg| leg_cost(problem, leg[0].waypoint, leg[1].waypoint)).sum()
}

fn is_in_a_wait([before, corner, after]: [Waypoint; 3]) -> bool {
    stands(before, corner) || stands(corner, after)
}

struct Simplifier<'a> {
    problem: &'a Problem,
    track: Vec<Corner>,
    track_cost: f64,
    duration: f64,
}

impl Simplifier<'_> {
    fn simplify(&self, writes_ends_of_waits: bool) -> ShortRoute {
        let mut corners = self.track.clone();
        let keeping_waits = |waypoints| if is_in_a_wait(waypoints) { None } else { self.change(waypoints) };
        let mut changed = 0.0;
        thin(&mut corners, &keeping_waits, &mut |_, change| {
            changed += change;
            changed < NEGLIGIBLE_COST_SHARE
        });
        let mut are_too_many =
            |corners: &[Corner], _| waypoints(corners, writes_ends_of_waits).count() > MOST_WAYPOINTS;
        if !writes_ends_of_waits {
            thin(&mut corners, &keeping_waits, &mut are_too_many);
        }
        thin(&mut corners, &|waypoints| self.change(waypoints), &mut are_too_many);
        let excess = self.improve(&mut corners);
        ShortRoute { corners, excess, writes_ends_of_waits }
    }

    /// The share of the cost that leaving out a corner would change, if that is safe.
    fn change(&self, waypoints @ [before, corner, after]: [Waypoint; 3]) -> Option<f64> {
        let change = may_cut(self.problem, waypoints).then(|| {
            leg_cost(self.problem, before, after) / self.track_cost - self.share(before, corner, after)
        })?;
        // A tiny term breaks ties in favour of the shorter short cut, which is quicker to check.
        Some(change.abs() + 1e-5 * (after.t - before.t) / self.duration)
    }

    /// The share of the track's cost that two legs through a corner take.
    fn share(&self, before: Waypoint, corner: Waypoint, after: Waypoint) -> f64 {
        (leg_cost(self.problem, before, corner) + leg_cost(self.problem, corner, after)) / self.track_cost
    }

    /// Replaces each corner with the best point of the track between its neighbours, since the greedy removal may have kept
    /// a worse one. Returns the share by which the route then costs more than the track.
    fn improve(&self, corners: &mut [Corner]) -> f64 {
        let (mut excess, last) = (cost(self.problem, corners) / self.track_cost - 1.0, corners.len() - 1);
        for index in (0..MOST_ROUNDS).flat_map(|_| 1..last) {
            let waypoints @ [before, own, after] =
                [index - 1, index, index + 1].map(|index| corners[index].waypoint);
            if excess <= NEGLIGIBLE_COST_SHARE || corners[index].point.is_some() || is_in_a_wait(waypoints) {
                continue;
            }
            let is_between = |waypoint: &Waypoint| before.t < waypoint.t && waypoint.t < after.t;
            let is_safe = |&waypoint: &Waypoint| {
                [[before, waypoint], [waypoint, after]]
                    .into_iter()
                    .all(|leg| is_as_safe(self.problem, leg, waypoints))
            };
            let others = self.track.iter().map(|corner| corner.waypoint).filter(is_between).filter(is_safe);
            let own_share = self.share(before, own, after);
            let gains = others.map(|waypoint| (own_share - self.share(before, waypoint, after), waypoint));
            if let Some((gain, waypoint)) =
                gains.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0)
            {
                (excess, corners[index].waypoint) = (excess - gain, waypoint);
            }
        }
        excess
    }
}
