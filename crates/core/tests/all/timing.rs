//! The latest arrival, and the best route through each state, against independent searches.

use lull_core::{Planner, Point, Policy, Problem, Scenario};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, barred_scenarios, scenarios, seeded};

fn any_scenario(sizes: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Scenario> {
    prop_oneof![scenarios(sizes.clone()), barred_scenarios(sizes)]
}

/// Walks every route that goes on from `path`, and lowers each state's entry to the cost of any route through it.
fn walk_every_route(model: &Model, path: &mut Vec<Point>, cost: f64, best: &mut [Vec<f64>]) {
    let (here @ Point { i, j }, step, size) = (path[path.len() - 1], path.len() - 1, model.scenario.grid);
    if !model.is_open(here, step) {
        return;
    }
    if here == model.goal {
        for (slice, point) in best.iter_mut().zip(path) {
            slice[point.j * size + point.i] = cost.min(slice[point.j * size + point.i]);
        }
        return;
    }
    let ways =
        [[i + 1, j], [i.wrapping_sub(1), j], [i, j + 1], [i, j.wrapping_sub(1)], [i, j]].map(Point::from);
    for next in ways.into_iter().filter(|next| next.i < size && next.j < size && step < model.steps) {
        path.push(next);
        walk_every_route(model, path, cost + model.step_cost(here, next, step), best);
        path.pop();
    }
}

fn assert_same(found: f64, expected: f64) {
    assert_eq!(found.is_finite(), expected.is_finite(), "found {found}, expected {expected}");
    if expected.is_finite() {
        assert_close(found, expected);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_best_route_through_each_state_is_that_of_brute_force(
        scenario in any_scenario(2..=4).prop_filter("every route is walked", |scenario| scenario.lattice().steps <= 8)
    ) {
        let model = Model::new(&scenario);
        let mut expected = vec![vec![f64::INFINITY; scenario.grid.pow(2)]; model.steps + 1];
        walk_every_route(&model, &mut vec![model.start], 0.0, &mut expected);
        let mut found = Vec::new();
        Policy::new(&Problem::new(&scenario).unwrap(), &mut |_| ()).best_through(&mut |_, costs| found.push(costs.to_vec()));
        assert_eq!(found.len(), expected.len());
        found.concat().into_iter().zip(expected.concat()).for_each(|(found, expected)| assert_same(found, expected));
    }

    #[test]
    fn every_planner_arrives_by_the_latest_arrival(mut scenario in any_scenario(2..=9), share in 0.0..1.1) {
        let (mut model, free) = (Model::new(&scenario), Problem::new(&scenario).unwrap());
        let time = share * scenario.horizon;
        scenario.arrive_by = Some(time);
        model.steps = model.steps.min((time / scenario.lattice().step_time + 1e-9) as usize);
        let optimum = model.optimum_if_any(true);
        assert_same(free.arrivals(&mut |_| ())[model.steps], optimum.unwrap_or(f64::INFINITY));

        let problem = match Problem::on_field(&scenario, free.field().clone()) {
            Ok(problem) => problem,
            Err(error) => {
                assert!(error.to_string().starts_with("`arrive_by`: must be at least"), "{error}");
                assert!(optimum.is_none() || scenario.has_barriers());
                return Ok(());
            }
        };
        assert_same(Planner::Optimal.plan(&problem).map_or(f64::INFINITY, |plan| plan.cost), optimum.unwrap_or(f64::INFINITY));
        for (planner, plan) in Planner::ALL.iter().filter_map(|planner| Some((planner, planner.plan(&problem).ok()?))) {
            assert!(plan.arrival() <= time + 1e-6, "{planner} arrives at {}", plan.arrival());
            if !planner.steers() {
                model.check(&plan);
                assert_at_most(optimum.unwrap(), plan.cost);
            }
        }
    }
}

#[test]
fn the_earliest_arrival_that_a_refusal_names_is_taken() {
    let mut scenario = Scenario::three_peaks(16);
    scenario.arrive_by = Some(1.0);
    let message = scenario.validate().unwrap_err().to_string();
    scenario.arrive_by = message.split([' ', ',']).find_map(|word| word.parse().ok());
    let [start, goal] = [scenario.start, scenario.goal].map(|end| scenario.lattice().snap(end));
    assert_eq!(scenario.last_step(), start.moves_to(goal), "{message}");
    assert_eq!(Scenario::from_bytes(scenario.to_json().as_bytes()), Ok(scenario));
}
