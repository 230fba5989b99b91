//! Roads, against a model that is written straight from the definition and searched by the `pathfinding` crate.

use lull_core::Planner;
use lull_core::roads::{RoadPlan, RoadScenario};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::seeded;

fn plan(file: &Value, planner: Planner) -> Result<RoadPlan, String> {
    let scenario = RoadScenario::parse(file.to_string().as_bytes());
    scenario.and_then(|scenario| scenario.plan(planner, &mut |_| ())).map_err(|error| error.to_string())
}

fn interpolated(rows: &[[f64; 2]], time: f64) -> f64 {
    let between = rows.windows(2).find(|pair| (pair[0][0]..=pair[1][0]).contains(&time));
    match between {
        Some(&[[from, low], [to, high]]) => low + (high - low) * (time - from) / (to - from),
        _ if time < rows[0][0] => rows[0][1],
        _ => rows[rows.len() - 1][1],
    }
}

/// Each way on from a place at a step: where it leads, at which step, and its cost.
fn ways_on(scenario: &RoadScenario, place: &str, step: usize, may_wait: bool) -> Vec<(String, usize, f64)> {
    let RoadScenario { costs, roads, .. } = scenario;
    let mut ways = Vec::new();
    for link in roads.links.iter().filter(|link| link.from == place) {
        let steps =
            (interpolated(&link.minutes, step as f64 * roads.step) / roads.step + 0.5).floor().max(1.0);
        let end = step + steps as usize;
        let rate =
            |step| costs.movement + costs.exposure * interpolated(&link.threat, step as f64 * roads.step);
        ways.push((link.to.clone(), end, (step + 1..=end).map(|step| rate(step) * roads.step).sum()));
    }
    let rest_area = roads.places.iter().find(|own| own.name == place && own.may_wait && may_wait);
    ways.extend(
        rest_area
            .map(|own| (own.name.clone(), step + 1, (costs.wait + costs.exposure * own.threat) * roads.step)),
    );
    ways.retain(|&(_, step, _)| step <= (roads.horizon / roads.step + 1e-9).floor() as usize);
    ways
}

fn independent_cost(scenario: &RoadScenario, may_wait: bool) -> Option<f64> {
    // The crate needs whole costs.
    const UNIT: f64 = 1e-9;
    let successors = |(place, step): &(String, usize)| {
        let ways = ways_on(scenario, place, *step, may_wait).into_iter();
        ways.map(|(to, step, cost)| ((to, step), (cost / UNIT).round() as u64)).collect::<Vec<_>>()
    };
    let is_goal = |(place, _): &(String, usize)| *place == scenario.roads.goal;
    let found = pathfinding::prelude::dijkstra(&(scenario.roads.start.clone(), 0), successors, is_goal);
    found.map(|(_, cost)| cost as f64 * UNIT)
}

/// Drives a plan's route again by the definition, and returns what it costs. It panics if the route cannot be driven.
fn driven_cost(scenario: &RoadScenario, plan: &RoadPlan) -> f64 {
    let step_at = |time: f64| (time / scenario.roads.step).round() as usize;
    let cheapest = |from: &str, step, to: &str, end| {
        let ways = ways_on(scenario, from, step, false).into_iter();
        ways.filter(|way| (&*way.0, way.1) == (to, end)).map(|way| way.2).reduce(f64::min).unwrap()
    };
    let wait = |place: &str| {
        let rest_area = scenario.roads.places.iter().find(|own| own.name == place && own.may_wait).unwrap();
        (scenario.costs.wait + scenario.costs.exposure * rest_area.threat) * scenario.roads.step
    };
    let waits = plan
        .route
        .iter()
        .flat_map(|stop| (step_at(stop.arrive)..step_at(stop.leave)).map(|_| wait(&stop.place)));
    let drives = plan.route.windows(2).map(|pair| {
        cheapest(&pair[0].place, step_at(pair[0].leave), &pair[1].place, step_at(pair[1].arrive))
    });
    waits.chain(drives).sum()
}

fn rows(most: f64) -> impl Strategy<Value = Vec<[f64; 2]>> {
    (-20.0..40.0, prop::collection::vec((0.5..40.0, prop_oneof![1 => Just(0.0), 6 => 0.0..most]), 1..5))
        .prop_map(|(first, rows)| {
            let row = |time: &mut f64, (gap, value): (f64, f64)| {
                Some([std::mem::replace(time, *time + gap), value])
            };
            rows.into_iter().scan(first, row).collect()
        })
}

/// Networks with loops, twin links, dead ends, roads that break FIFO, and horizons that are too short.
fn networks() -> impl Strategy<Value = Value> {
    let place = (any::<bool>(), 0.0..0.3);
    let link = (0..7usize, 0..7usize, rows(45.0), rows(2.0));
    let price = |most: f64| prop_oneof![1 => Just(0.0), 5 => 0.0..most];
    let clock = (prop::sample::select(vec![0.7, 1.0, 2.5, 10.0]), 20.0..160.0);
    (prop::collection::vec(place, 2..8), prop::collection::vec(link, 4..24), [price(0.3), price(1.0), price(4.0)], clock)
        .prop_map(|(places, links, [wait, movement, exposure], (step, horizon))| {
            let name = |index: usize| format!("P{}", index % places.len());
            let place = |(index, &(may_wait, threat))| json!({ "name": name(index), "at": [index, 0], "may_wait": may_wait, "threat": threat });
            let link = |(from, to, minutes, threat)| json!({ "from": name(from), "to": name(to), "minutes": minutes, "threat": threat });
            json!({
                "version": 1,
                "costs": { "wait": wait, "move": movement, "exposure": exposure },
                "roads": {
                    "step": step, "horizon": horizon, "start": "P0", "goal": name(places.len() - 1),
                    "places": places.iter().enumerate().map(place).collect::<Vec<_>>(),
                    "links": links.into_iter().map(link).collect::<Vec<_>>(),
                },
            })
        })
}

fn is_near(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-5 * expected + 1e-6
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_planner_agrees_with_pathfinding_and_its_route_costs_what_it_says(file in networks()) {
        let scenario = RoadScenario::parse(file.to_string().as_bytes()).unwrap();
        let [best, non_stop] = [true, false].map(|may_wait| independent_cost(&scenario, may_wait));
        for planner in Planner::ALL.iter().copied().filter(|planner| planner.specs().works_on_roads) {
            let found = plan(&file, planner).ok();
            let (cost, expected) = (found.as_ref().map(|plan| plan.cost), if planner.specs().is_optimal { best } else { non_stop });
            if planner == Planner::NoWait {
                assert!(cost.is_none_or(|cost| cost >= expected.unwrap() - 1e-6));
            } else {
                assert!(cost.is_some() == expected.is_some() && cost.zip(expected).is_none_or(|(a, b)| is_near(a, b)), "{planner}: {cost:?}, {expected:?}");
            }
            assert!(found.is_none_or(|plan| is_near(driven_cost(&scenario, &plan), plan.cost)), "{planner}");
        }
    }

    #[test]
    fn a_horizon_that_is_offered_works(mut file in networks()) {
        file["roads"]["horizon"] = json!(5);
        if let Some((_, remedy)) = plan(&file, Planner::Optimal).err().as_ref().and_then(|message| message.split_once("a `horizon` of ")) {
            file["roads"]["horizon"] = remedy.trim_end_matches(" would do").parse().unwrap();
            assert!(plan(&file, Planner::Optimal).is_ok());
        }
    }
}

fn truck() -> Value {
    serde_json::from_str(&RoadScenario::truck().to_json()).unwrap()
}

#[test]
fn the_truck_has_the_papers_travel_times() {
    let scenario = RoadScenario::truck();
    let minutes = |places: [&str; 3], leaving: usize| {
        let drive = |step, pair: &[&str]| {
            ways_on(&scenario, pair[0], step, false).into_iter().find(|way| way.0 == pair[1]).unwrap().1
        };
        places.windows(2).fold(leaving, drive) - leaving
    };
    let to_boston = ["Millbury", "Framingham", "Boston"];
    assert_eq!([minutes(["Springfield", "Charlton", "Millbury"], 0), minutes(to_boston, 0)], [52, 71]);
    assert_eq!(minutes(to_boston, 52) as f64, (71.0 * 1.18f64).round());
}

#[test]
fn on_the_trucks_roads_leaving_later_never_arrives_earlier() {
    for link in RoadScenario::truck().roads.links {
        assert!(
            link.minutes.windows(2).all(|pair| pair[1][0] + pair[1][1] >= pair[0][0] + pair[0][1]),
            "{link:?}"
        );
    }
}

#[test]
fn what_is_wrong_is_named() {
    let cases = [
        (
            "/roads/links/1/to",
            json!("Milbury"),
            "the road from “Charlton” to “Milbury” ends at “Milbury”, which is not",
        ),
        ("/roads/links/1/from", json!("charlton "), "write it as “Charlton”"),
        ("/roads/goal", json!("Albany"), "the trip ends at “Albany”"),
        ("/roads/start", json!("Boston"), ""),
        ("/roads/links", json!([]), "no roads lead from “Springfield” to “Boston”: none leaves it"),
        (
            "/roads/links",
            json!([{ "from": "Springfield", "to": "Gardner", "minutes": [[0, 1]] }]),
            "reach only “Gardner”",
        ),
        ("/roads/horizon", json!(100), "a `horizon` of 136 would do"),
        ("/roads/places/1/name", json!("Boston"), "“Boston” is the name of two places"),
        ("/roads/links/0/minutes", json!([[9, 1], [9, 2]]), "to “Charlton” has the time 9 after 9"),
        ("/roads/links/0/minutes", json!([]), "needs a row"),
        ("/roads/links/0/minutes", json!(38), "`roads.links[0].minutes`: must be a list of rows"),
        ("/roads/links/0/threat", json!([[0, -1]]), "has the row [0, -1]"),
        ("/roads/step", json!(0), "`roads.step`: must be"),
        ("/roads/step", json!(1e-6), "raise `step` to 2.12e-5"),
        ("/roads/clock", json!("25:00"), "a time of day"),
        ("/costs/wait", json!(-1), "`costs.wait`"),
    ];
    for (key, value, words) in cases {
        let mut file = truck();
        *file.pointer_mut(key).unwrap() = value;
        match plan(&file, Planner::Optimal) {
            Ok(plan) => assert!(words.is_empty() && plan.cost == 0.0 && plan.route.len() == 1, "{key}"),
            Err(message) => assert!(!words.is_empty() && message.contains(words), "{key}: {message}"),
        }
    }
    assert!(
        plan(&truck(), Planner::Multires)
            .unwrap_err()
            .contains("optimal, dijkstra, astar, keep-moving, no-wait")
    );
}

#[test]
fn a_name_is_never_a_formula_in_the_csv() {
    let file = serde_json::from_str(&truck().to_string().replace("Millbury", "=1+\\\"2\\\"")).unwrap();
    assert!(plan(&file, Planner::NoWait).unwrap().to_csv().contains("\n\"'=1+\"\"2\"\"\",52,52\n"));
}
