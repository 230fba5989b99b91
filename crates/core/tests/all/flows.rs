//! Scenarios with a flow, and the best time to leave.

use lull_core::export::timetable;
use lull_core::{Error, Hold, LegKind, Plan, Planner, Problem, Scenario, Vortex};
use proptest::prelude::*;

use crate::common::*;

const STRAIT: &[u8] = include_bytes!("../../../../tests/fixtures/flow-scenario-v1.json");

fn plan(planner: Planner, scenario: &Scenario) -> Result<Plan, Error> {
    planner.plan(&Problem::new(scenario)?)
}

/// A trip of 10 to the east at speed 1, whose cost is its time.
fn in_a_stream(stream: [f64; 2]) -> Scenario {
    let mut scenario = Scenario::three_peaks(32);
    (scenario.start, scenario.goal, scenario.speed, scenario.flow.stream) =
        ([-5.0, 0.0], [5.0, 0.0], 1.0, stream);
    (scenario.costs.wait, scenario.costs.movement, scenario.costs.exposure) = (1.0, 1.0, 0.0);
    scenario
}

#[track_caller]
fn number_after(words: &str, message: &str) -> f64 {
    let rest = message.split_once(words).unwrap_or_else(|| panic!("{message}")).1;
    rest.split([' ', ',']).next().unwrap().parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_flow_that_carries_nothing_leaves_the_plan_as_it_was(still in barred_scenarios(6..20usize), has_strength: bool) {
        let mut flowing = still.clone();
        let spin = if has_strength { 0.0 } else { 1.0 };
        flowing.flow.vortices = vec![Vortex { x: 0.0, y: 0.0, spin, radius: still.half_width }];
        flowing.flow.strength = 1.0 - spin;
        for planner in [Planner::AnyHeading, Planner::AnyHeadingKeepMoving] {
            let [before, after] = [&still, &flowing].map(|scenario| plan(planner, scenario).ok());
            assert!(after.iter().all(|plan| plan.legs.len() + 1 == plan.track.len()));
            let [before, after] = [before, after].map(|plan| plan.map(|plan| (plan.cost, plan.track)));
            assert_eq!(before, after);
        }
    }

    #[test]
    fn any_flow_gives_a_track_in_time_or_a_message(
        mut scenario in prop_oneof![scenarios(2..14usize), barred_scenarios(2..14usize)],
        stream in [-1.5..1.5, -1.5..1.5],
        spin in prop_oneof![4 => -3.0..3.0, 1 => Just(1e12)],
        hold in prop::sample::select(&[Hold::Anywhere, Hold::Ends, Hold::Nowhere]),
        stays in prop::bool::weighted(0.1),
    ) {
        (scenario.flow.stream, scenario.flow.hold) = (stream, hold);
        scenario.flow.vortices = vec![Vortex { x: 1.0, y: -2.0, spin, radius: 2.0 }];
        scenario.goal = if stays { scenario.start } else { scenario.goal };
        match plan(Planner::AnyHeading, &scenario) {
            Ok(plan) => {
                assert!(plan.cost.is_finite() && plan.arrival() <= scenario.horizon * (1.0 + 1e-9));
                assert_eq!(plan.position_at(plan.arrival()), scenario.goal);
            }
            Err(error) => assert!(["`speed`", "`limit`", "no-go"].iter().any(|remedy| error.to_string().contains(remedy)), "{error}"),
        }
    }
}

#[test]
fn only_the_planners_that_the_table_names_take_a_flow() {
    for &planner in Planner::ALL {
        match plan(planner, &in_a_stream([0.5, 0.0])) {
            Ok(plan) => assert!(planner.specs().takes_a_flow && (plan.cost - 10.0 / 1.5).abs() < 1e-6),
            Err(error) => {
                assert!(!planner.specs().takes_a_flow && error.to_string().contains("use `any-heading`"))
            }
        }
    }
}

#[test]
fn a_fair_stream_makes_a_trip_possible_that_still_water_has_no_time_for() {
    let mut scenario = in_a_stream([3.0, 0.0]);
    scenario.arrive_by = Some(3.0);
    assert!((plan(Planner::AnyHeading, &scenario).unwrap().arrival() - 2.5).abs() < 1e-6);
}

#[test]
fn a_goal_upstream_in_too_strong_a_flow_gets_the_cause_and_a_speed_that_works() {
    let mut scenario = in_a_stream([-1.5, 0.0]);
    let message = plan(Planner::AnyHeading, &scenario).unwrap_err().to_string();
    assert!(message.contains("the flow is too strong") && message.contains("up to 1.5"), "{message}");
    // To make good 10 in a time of 50 takes 0.2 more than the stream.
    scenario.speed = number_after("`speed` at least ", &message);
    assert!(
        (1.7..1.72).contains(&scenario.speed) && plan(Planner::AnyHeading, &scenario).is_ok(),
        "{message}"
    );
}

#[test]
fn the_other_remedies_work_too() {
    let strait = Scenario::from_bytes(STRAIT).unwrap();
    let refusal = |change: &dyn Fn(&mut Scenario)| {
        let mut scenario = strait.clone();
        change(&mut scenario);
        plan(Planner::AnyHeading, &scenario).unwrap_err().to_string()
    };
    assert!(refusal(&|scenario| scenario.arrive_by = Some(20.0)).contains("remove the latest arrival"));
    let adrift =
        |scenario: &mut Scenario| (scenario.flow.strength, scenario.flow.hold) = (2.0, Hold::Nowhere);
    assert!(refusal(&adrift).contains("hold anywhere"));
    let mut limited = strait.clone();
    limited.field.limit =
        Some(number_after("opens one is ", &refusal(&|scenario| scenario.field.limit = Some(0.3))));
    assert!(plan(Planner::AnyHeading, &limited).is_ok());
}

#[test]
fn the_timetable_has_the_heading_to_steer_beside_the_course() {
    let problem = Problem::new(&in_a_stream([0.0, 0.5])).unwrap();
    let csv = timetable(&Planner::AnyHeading.plan(&problem).unwrap(), &problem);
    // Against a cross stream of half its speed, a boat that goes east points 30° to the south of that.
    let rows: Vec<Vec<_>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        [&rows[0][5..8], &rows[1][5..8]],
        [["heading", "course", "distance"], ["120", "90", "10"]],
        "{csv}"
    );
    assert_eq!(rows.len(), 3, "{csv}");
}

#[test]
fn the_timetable_and_the_waits_have_each_hold_and_drift() {
    let problem = Problem::new(&Scenario::from_bytes(STRAIT).unwrap()).unwrap();
    let plan = Planner::AnyHeading.plan(&problem).unwrap();
    let csv = timetable(&plan, &problem);
    let drifts = plan.waits.iter().filter(|wait| wait.drifts_to.is_some()).count();
    assert!(plan.legs.contains(&LegKind::Hold) && drifts > 0);
    assert!(
        csv.matches(",drift,").count() >= drifts
            && csv.matches(",hold,").count() == plan.waits.len() - drifts,
        "{csv}"
    );
    assert!(csv.lines().count() < 60, "{csv}");
    assert!((plan.parts.waiting - 0.002 * plan.time_waited()).abs() < 1e-9);
}

#[test]
fn the_best_departure_on_the_grid_is_the_least_over_every_later_start() {
    let mut scenario = Scenario::three_peaks(12);
    scenario.costs.wait = 0.1;
    let problem = Problem::new(&scenario).unwrap();
    let best = problem.plan_from_best_departure(Planner::Optimal, &mut |_| ()).unwrap();
    let from = |step| {
        let later = problem.on_map().leaving_at(step);
        let world = later.with_waiting(lull_core::Waiting::Always);
        lull_planning::textbook::dijkstra(&world, later.trip(), |_| ()).map(|route| route.cost)
    };
    assert_close(
        best.cost,
        (0..problem.on_map().grid().steps).filter_map(from).fold(f64::INFINITY, f64::min),
    );
    let first = best.path.len() - best.track.len();
    let cost: f64 = (first..best.path.len() - 1)
        .map(|step| problem.step_cost(best.path[step], best.path[step + 1], step))
        .sum();
    assert_close(cost, best.cost);
    assert!(first > 0 && best.departure() == problem.on_map().grid().time(first));
}

#[test]
fn the_best_departure_takes_the_fair_tide_and_in_a_steady_stream_is_now() {
    let mut strait = Scenario::from_bytes(STRAIT).unwrap();
    (strait.costs.wait, strait.costs.movement, strait.costs.exposure) = (1.0, 1.0, 0.0);
    let best = |scenario: &Scenario| {
        Problem::new(scenario).unwrap().plan_from_best_departure(Planner::AnyHeading, &mut |_| ()).unwrap()
    };
    // The flood is at its height at t = 36, and the strait is the same at both ends. So the quickest trip is half done then.
    let riding = best(&strait);
    assert!((riding.departure().midpoint(riding.arrival()) - 36.0).abs() < 0.5, "{}", riding.departure());
    assert!((riding.cost - (riding.arrival() - riding.departure())).abs() < 1e-9);
    assert_eq!(best(&in_a_stream([0.3, 0.3])).departure(), 0.0);
}

#[test]
fn a_bad_flow_is_named_and_a_good_one_is_saved_whole() {
    let strait = Scenario::from_bytes(STRAIT).unwrap();
    assert!(strait.any_heading && strait.flow.tide.is_some_and(|tide| tide.turns_at == 24.0));
    assert_eq!(Scenario::from_bytes(strait.to_json().as_bytes()), Ok(strait));
    for (good, bad, words) in [
        (
            "\"period\": 48",
            "\"period\": 0",
            "`flow.tide.period`: must be a number from a thousandth of `horizon`",
        ),
        ("\"strength\": 1", "\"strength\": -1", "`flow.strength`: must be a number from 0 to 10"),
        ("\"anywhere\"", "\"often\"", "\"anywhere\", \"ends\" or \"nowhere\""),
    ] {
        let file = String::from_utf8_lossy(STRAIT).replace(good, bad);
        let message = Scenario::from_bytes(file.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
