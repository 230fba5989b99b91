//! Each remedy that an error names really works: it takes that fault away, and following them leads to a route.

#[allow(dead_code, reason = "it has more than this file needs")]
mod common;

use std::cell::RefCell;
use std::collections::BTreeSet;

use common::{folder, lull};
use lull_core::{Peak, Planner, Scenario};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

/// A table on the scenarios' map, with an island near its middle.
fn table() -> String {
    let row = |n: usize| {
        let [i, j, frame] = [n % 11, n / 11 % 11, n / 121];
        let value = if i == 5 && (4..8).contains(&j) {
            String::new()
        } else {
            ((i + 2 * j + 3 * frame) % 7).to_string()
        };
        format!("{},{},{},{value}\n", 20 * frame, 2.0 * i as f64 - 10.0, 2.0 * j as f64 - 10.0)
    };
    String::from("time,x,y,value\n") + &(0..363).map(row).collect::<String>()
}

/// No trip has more faults than this at once.
const MOST_FAULTS: usize = 7;

#[derive(Clone, Debug)]
struct Trip {
    scenario: Scenario,
    planner: Planner,
}

/// What the errors about one fault say. The first that a message has counts.
const FAULTS: [&[&str]; 10] = [
    &["`arrive_by`", "cannot be reached", "takes more time"],
    &["passes the limit", "limit leaves no way", "update comes too late"],
    &["cannot get past the barriers"],
    &["leave no gap", "shut the goal off"],
    &["power of two"],
    &["cannot obey"],
    &["knows only one goal"],
    &["ran out of time on a detour"],
    &["is limited to 16 million states"],
    &["past the limit of 100 million states"],
];

/// The words after which an error gives a number, and what that is to be set as.
type Advice = (&'static str, fn(&mut Scenario, f64));
const ADVICE: [Advice; 6] = [
    ("`horizon` must be at least ", |scenario, time| scenario.horizon = time),
    ("`speed` at least ", |scenario, speed| scenario.speed = speed),
    ("`arrive_by`: must be at least ", |scenario, time| scenario.arrive_by = Some(time)),
    ("that opens one is ", |scenario, limit| scenario.field.limit = Some(limit)),
    ("`grid`, such as ", |scenario, size| scenario.grid = size as usize),
    ("(N = ", |scenario, size| scenario.grid = size as usize),
];

impl Trip {
    fn refusal(&self) -> Option<String> {
        let folder = folder(&[("s.json", &self.scenario.to_json()), ("p.csv", &table())]);
        lull(&folder, &format!("plan s.json --json --planner {}", self.planner)).err()
    }

    /// The trip as it would be after each remedy in a message, with the words that name it.
    fn remedies(&self, message: &str) -> Vec<(String, Trip)> {
        let mut remedies = Vec::new();
        for (words, apply) in ADVICE {
            let Some((_, rest)) = message.split_once(words) else { continue };
            let number = rest.split([',', ')', ' ', '\n']).next().unwrap().parse().unwrap();
            let mut trip = self.clone();
            apply(&mut trip.scenario, number);
            if message.contains("and so must `horizon`") {
                trip.scenario.horizon = number;
            }
            if message.contains("for `optimal`") {
                trip.planner = Planner::Optimal;
            }
            remedies.push((words.into(), trip));
        }
        for &planner in Planner::ALL {
            let ways = ["use", " or", ", and"].map(|word| format!("{word} `{planner}`"));
            if let Some(words) =
                ways.into_iter().find(|words| planner != self.planner && message.contains(words))
            {
                remedies.push((words, Trip { planner, ..self.clone() }));
            }
        }
        let mut trip = self.clone();
        if message.contains("move or remove one") {
            trip.scenario.no_go = Default::default();
            remedies.push(("remove".into(), trip));
        } else if message.contains("make it earlier") {
            trip.scenario.update_at = Some(0.0);
            remedies.push(("earlier".into(), trip));
        } else if message.contains("lower `grid`") {
            trip.scenario.grid = 16;
            remedies.push(("lower `grid`".into(), trip));
        }
        remedies
    }
}

fn fault_in(message: &str) -> usize {
    FAULTS.iter().position(|phrases| phrases.iter().any(|phrase| message.contains(phrase))).expect(message)
}

/// Tries every remedy, and goes on from the first.
fn follow(mut trip: Trip, tried: &RefCell<BTreeSet<String>>) {
    let mut refusal = trip.refusal();
    for _ in 0..MOST_FAULTS {
        let Some(message) = refusal else { return };
        let outcomes = trip.remedies(&message).into_iter().map(|(words, mended)| {
            let next = mended.refusal();
            let is_gone = next.as_ref().is_none_or(|next| fault_in(next) != fault_in(&message));
            assert!(
                is_gone && (next.is_none() || !words.contains("opens one")),
                "{message} after “{words}”: {next:?}"
            );
            tried.borrow_mut().insert(words);
            (mended, next)
        });
        (trip, refusal) = outcomes.collect::<Vec<_>>().into_iter().next().expect(&message);
    }
    assert_eq!(refusal, None);
}

fn trips() -> impl Strategy<Value = Trip> {
    let place = || [-9.5..9.5, -9.5..9.5f64];
    let triangle = (place(), [[-9.0..9.0, -9.0..9.0f64], [-2.0..2.0, -2.0..2.0f64]])
        .prop_map(|([x, y], [[a, b], [c, d]])| vec![[x, y], [x + a, y + b], [x + c, y + d]]);
    // A wall from edge to edge, with a gap that may be narrower than the grid.
    let wall = (-6.0..6.0, 0.0..2.0f64).prop_map(|(y, gap): (f64, f64)| {
        [[-10.0, y], [y + gap, 10.0]]
            .map(|[from, to]| vec![[0.1, from], [0.4, from], [0.4, to], [0.1, to]])
            .to_vec()
    });
    let areas = prop_oneof![2 => Just(Vec::new()), 3 => prop::collection::vec(triangle, 1..4), 1 => wall];
    let barriers = (areas, prop::option::of(0.02..0.5));
    let times = (5.0..40.0, prop::option::weighted(0.25, 0.0..45.0));
    let ends = (place(), prop::option::weighted(0.15, place()), place());
    let planner = prop_oneof![select(Planner::ALL), Just(Planner::AnyHeading)];
    let field = (any::<u64>(), 1..6usize, 0..8, select(vec![8, 11, 16, 21]));
    let build = |(
        (no_go, limit),
        (horizon, arrive_by),
        (start, via, goal),
        planner,
        (seed, peaks, kind, size),
    ): ((Vec<_>, Option<f64>), _, (_, Option<_>, _), _, _)| {
        let mut scenario = Scenario::random(seed);
        (scenario.grid, scenario.horizon, scenario.arrive_by) = (size, horizon, arrive_by);
        (scenario.start, scenario.via, scenario.goal) = (start, via.into_iter().collect(), goal);
        (scenario.no_go, scenario.field.limit) = (no_go.into(), limit);
        scenario.field.peaks = Peak::random(seed).take(peaks).collect();
        if kind == 0 {
            (scenario.field.error.size, scenario.field.error.members, scenario.update_at) =
                (0.5, 3, Some(9.0));
        } else if kind == 1 {
            let named = Scenario::parse(include_bytes!("../../../tests/faults/names-table.json")).unwrap();
            (scenario.field, scenario.speed) = (named.field, 0.4);
            scenario.field.limit = limit.map(|share| 8.0 * share);
        }
        Trip { scenario, planner }
    };
    (barriers, times, ends, planner, field).prop_map(build).prop_filter(
        "no end may be in an area, or on the island",
        |trip| {
            let is_ashore = |&[x, y]: &[f64; 2]| x.abs() < 1.1 && (-3.1..5.1).contains(&y);
            let is_in_an_area =
                trip.scenario.validate().is_err_and(|error| error.to_string().contains("`no_go"));
            !(is_in_an_area
                || (trip.scenario.field.table.is_some() && trip.scenario.stops().iter().any(is_ashore)))
        },
    )
}

#[test]
fn each_remedy_that_an_error_names_works() {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::with_cases(600)
    };
    let tried = RefCell::default();
    let outcome = TestRunner::new(config).run(&trips(), |trip| {
        follow(trip, &tried);
        Ok(())
    });
    outcome.unwrap();
    let tried = tried.into_inner();
    assert!(ADVICE.iter().all(|(words, _)| tried.contains(*words)), "only these came up: {tried:?}");
}

#[test]
fn the_remedies_for_too_many_states_work() {
    for (planner, horizon) in [(Planner::Astar, 21.0), (Planner::Optimal, 400.0)] {
        let mut scenario = Scenario::three_peaks(256);
        (scenario.horizon, scenario.goal) = (horizon, [-8.0, -9.0]);
        let trip = Trip { scenario, planner };
        assert!(trip.refusal().unwrap().contains("million states"));
        follow(trip, &RefCell::default());
    }
}
