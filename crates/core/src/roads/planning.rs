//! Runs a textbook planner on roads, and puts its route, or its failure, into words.

use lull_geo::text::{csv_cell, number};
use lull_planning::Route;
use lull_planning::roads::Leg;
use lull_planning::textbook::{SearchEvent, astar, dijkstra, forward, no_wait};
use serde::Serialize;

use super::{Network, RoadScenario};
use crate::{
    CostParts, Costs, Error, Method, Plan, Planner, Point, Progress, SearchEventKind, Wait, Waiting,
};

/// A route on roads, with its costs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RoadPlan {
    /// The sum of the three parts.
    pub cost: f64,
    /// What the cost is made of.
    pub parts: CostParts,
    /// Each place that is passed, from the start to the goal.
    pub route: Vec<Stop>,
    /// The states that a search expanded. A sweep has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expanded: Option<u64>,
    /// The threat met at each step. At step 0 it is 0.
    #[serde(skip)]
    pub threat: Vec<f32>,
}

/// A place on a route. The vehicle waits there if it leaves later than it arrives.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stop {
    /// The place's name.
    pub place: String,
    /// When the vehicle arrives, in minutes from the start.
    pub arrive: f64,
    /// When it leaves. At the goal that is when it arrives.
    pub leave: f64,
}

impl RoadScenario {
    /// One of its plans as a track through its places' own `at`, for a [figure](crate::export::svg::of_roads).
    pub fn on_its_map(&self, plan: &RoadPlan) -> Plan {
        let position = |name: &str| {
            self.roads.places.iter().find(|place| place.name == name).map_or([0.0; 2], |place| place.at)
        };
        plan.played(&position, self.roads.step)
    }

    /// Plans the trip. Fails as [`RoadScenario::network`] does, if the planner does not work on roads, or if it finds no
    /// route within the horizon.
    pub fn plan(&self, planner: Planner, progress: Progress) -> Result<RoadPlan, Error> {
        let specs = planner.specs();
        if !specs.works_on_roads {
            let others = Planner::names_where(|specs| specs.works_on_roads);
            return Err(Error::PastLimit(format!("`{planner}` needs a grid. On roads, use one of {others}")));
        }
        self.validate()?;
        let network = self.network_with(self.costs, specs.waiting != Waiting::Never)?;
        let (Network { world, trip, .. }, mut expanded) = (&network, 0);
        let states = network.places.len() as f64 * (trip.deadline + 1) as f64;
        let observe = |event: SearchEvent<usize>| {
            if event.kind == SearchEventKind::Expanded {
                expanded += 1;
                if expanded % 4096 == 0 {
                    progress(expanded as f64 / states);
                }
            }
        };
        let route = match specs.method {
            Method::Dijkstra => dijkstra(world, trip, observe),
            Method::Astar => {
                let least = world.least_costs_to(trip.goal);
                astar(world, trip, |place, _| least[place], observe)
            }
            Method::NoWait => no_wait(world, trip, observe),
            _ => forward(world, trip, observe),
        };
        let route = route.ok_or_else(|| self.why_too_late(planner))?;
        Ok(RoadPlan {
            expanded: (specs.method != Method::Sweep).then_some(expanded),
            ..self.along(&network, &route)
        })
    }

    fn along(&self, Network { world, places, .. }: &Network, route: &Route<usize>) -> RoadPlan {
        let time = |step: usize| step as f64 * self.roads.step;
        let stop = |place: usize, step| Stop {
            place: places[place].name.clone(),
            arrive: time(step),
            leave: time(step),
        };
        let (mut parts, mut stops, mut threat) =
            (CostParts::default(), vec![stop(route.visits[0].0, 0)], vec![0.0]);
        for (&(from, entered), &(to, left)) in route.visits.iter().zip(&route.visits[1..]) {
            // Two links may join the same places in the same time, and then the planner took the cheaper.
            let fits = |leg: &Leg| (leg.to, entered + leg.duration) == (to, left);
            let leg =
                world.legs(from, entered).filter(fits).min_by(|a, b| a.parts.sum().total_cmp(&b.parts.sum()));
            let Leg { link, parts: paid, .. } = leg.expect("a route is made of the world's edges");
            parts.exposure += paid.exposure;
            parts.moving += paid.moving;
            parts.waiting += paid.waiting;
            let met = |step| link.map_or(places[from].threat, |link| link.threat.at(time(step))) as f32;
            threat.extend((entered + 1..=left).map(met));
            match (link, stops.last_mut()) {
                (None, Some(here)) => here.leave = time(left),
                _ => stops.push(stop(to, left)),
            }
        }
        RoadPlan { cost: parts.sum(), parts, route: stops, expanded: None, threat }
    }

    /// Why a planner has found no route, although roads lead to the goal.
    fn why_too_late(&self, planner: Planner) -> Error {
        let roads = &self.roads;
        if !planner.specs().is_optimal && self.plan(Planner::Optimal, &mut |_| ()).is_ok() {
            return Error::Blocked(format!(
                "`{planner}` does not reach “{}” within the horizon, and `optimal` does: use that, or allow more time",
                roads.goal
            ));
        }
        // With time as the only price, the quick search finds a route that arrives early, though not always the earliest.
        let arrival = self
            .network_with(Costs { wait: 1.0, movement: 1.0, exposure: 0.0 }, false)
            .ok()
            .and_then(|Network { world, mut trip, .. }| {
                trip.deadline = roads.most_steps();
                no_wait(&world, &trip, |_| ())
            });
        let remedy = match arrival {
            Some(route) => {
                format!("a `horizon` of {} would do", number(route.arrival() as f64 * roads.step, 12))
            }
            None => "raise both `horizon` and `step`".into(),
        };
        Error::Blocked(format!(
            "“{}” cannot be reached from “{}” within the horizon of {} minutes: {remedy}",
            roads.goal, roads.start, roads.horizon
        ))
    }
}

impl RoadPlan {
    /// The route as the page plays it: on a map where `position` says where a place is, in steps of `step_time`.
    #[doc(hidden)]
    pub fn played(&self, position: &dyn Fn(&str) -> [f64; 2], step_time: f64) -> Plan {
        let (point, step_at) = (Point::from([0; 2]), |time: f64| (time / step_time - 1e-6).ceil() as usize);
        let (mut track, mut waits) = (Vec::new(), Vec::new());
        for &Stop { ref place, arrive, leave } in &self.route {
            let position @ [x, y] = position(place);
            track.push([x, y, arrive]);
            if leave > arrive {
                track.push([x, y, leave]);
                let (step, steps) = (step_at(arrive), step_at(leave) - step_at(arrive));
                waits.push(Wait {
                    point,
                    position,
                    step,
                    steps,
                    time: arrive,
                    duration: leave - arrive,
                    to_find_out: false,
                    drifts_to: None,
                });
            }
        }
        let plan = Plan::new(self.parts, waits, track);
        // A played step may span several of the network's own, and then has the threat of the last.
        let (last, own_last) = (step_at(plan.arrival()), self.threat.len() - 1);
        let threat = (0..=last)
            .map(|step| self.threat[(step as u64 * own_last as u64 / last.max(1) as u64) as usize])
            .collect();
        Plan { path: vec![point; last + 1], threat, expanded: self.expanded, ..plan }
    }

    /// The route as CSV, with a row for each place.
    pub fn to_csv(&self) -> String {
        let row = |Stop { place, arrive, leave }: &Stop| {
            format!("{},{},{}\n", csv_cell(place), number(*arrive, 12), number(*leave, 12))
        };
        String::from("place,arrive,leave\n") + &self.route.iter().map(row).collect::<String>()
    }
}
