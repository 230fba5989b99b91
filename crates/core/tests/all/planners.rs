//! The uniform planners against the model's formulas and an independent search.

use lull_core::{
    Costs, Error, Peak, Plan, Planner, PlannerSpecs, Policy, Problem, Scenario, Shape, SizeLimit, Waiting,
};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, scenarios, seeded};

const EXACT: [Planner; 3] = [Planner::Optimal, Planner::Dijkstra, Planner::Astar];

fn plan(planner: Planner, scenario: &Scenario) -> Plan {
    planner.plan(&Problem::new(scenario).unwrap()).unwrap()
}

fn assert_exact(scenario: &Scenario) {
    let model = Model::new(scenario);
    let optimum = model.optimum(true);
    for planner in EXACT {
        let plan = plan(planner, scenario);
        model.check(&plan);
        assert_close(plan.cost, optimum);
    }
    let hasty = plan(Planner::KeepMoving, scenario);
    model.check(&hasty);
    assert!(hasty.waits.is_empty());
    assert_close(hasty.cost, model.optimum(false));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_exact_planners_equal_an_independent_dijkstra(scenario in scenarios(2..=19usize)) {
        assert_exact(&scenario);
    }

    #[test]
    fn more_freedom_never_costs_more(scenario in scenarios(2..=19usize)) {
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        let mut cheaper = 0.0;
        for planner in [Planner::Optimal, Planner::PrunedAny, Planner::Pruned, Planner::KeepMoving, Planner::NoWait] {
            match planner.plan(&problem) {
                Ok(plan) => {
                    model.check(&plan);
                    assert_at_most(cheaper, plan.cost);
                    cheaper = plan.cost;
                }
                Err(error) => assert_eq!((planner, error), (Planner::NoWait, Error::NoRoute)),
            }
        }
    }

    #[test]
    fn following_the_policy_costs_what_it_says(scenario in scenarios(2..=12usize), place: usize, when: usize) {
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        let grid = scenario.lattice();
        let mut policy = Policy::new(&problem, &mut |_| ());
        assert_close(policy.departures()[0], Planner::Optimal.plan(&problem).unwrap().cost);
        assert_close(policy.cost_to_go(0)[grid.index(model.start)], policy.departures()[0]);

        let (mut point, mut step) = (grid.points().nth(place % grid.size.pow(2)).unwrap(), when % (grid.steps + 1));
        let promised = policy.cost_to_go(step)[grid.index(point)];
        assert_eq!(promised.is_finite(), step + point.moves_to(model.goal) <= grid.steps);
        let mut paid = 0.0;
        while let Some(action) = policy.best_actions(step)[grid.index(point)] {
            assert_close(policy.choices(point, step)[action as usize], policy.cost_to_go(step)[grid.index(point)]);
            let next = grid.after(point, action).unwrap();
            paid += model.step_cost(point, next, step);
            (point, step) = (next, step + 1);
        }
        if promised.is_finite() {
            assert_eq!(point, model.goal);
            assert_close(paid, promised);
        }
    }
}

fn with_peak(from: Shape, to: Shape) -> Scenario {
    let mut scenario = Scenario::three_peaks(12);
    scenario.field.peaks = vec![Peak { from, to }];
    scenario.costs.movement = 0.001;
    scenario
}

#[test]
fn fields_that_f32_cannot_normalize_stay_exact() {
    assert_exact(&with_peak(Shape::round(1.0, [3.0, 1.0], 900.0), Shape::round(1.0, [-4.0, 2.0], 900.0)));
    assert_exact(&with_peak(Shape::round(1.0, [40.0, 0.0], 2.0), Shape::round(1.0, [41.0, 9.0], 2.0)));
    assert_exact(&with_peak(Shape::round(1e-30, [0.0, 0.0], 5.0), Shape::round(0.0, [1.0, 0.0], 5.0)));
}

#[test]
fn extreme_numbers_stay_exact() {
    let mut scenario = with_peak(Shape::round(1e12, [0.0, 0.0], 4.0), Shape::round(0.0, [0.0, 0.0], -4.0));
    scenario.field.normalize = false;
    scenario.costs = Costs { wait: 1e12, movement: 1e-12, exposure: 1e12 };
    assert_exact(&scenario);
    assert_exact(&with_peak(Shape::round(1.0, [-10.0, -10.0], 0.0), Shape::round(1.0, [-10.0, -10.0], 0.0)));
    assert_exact(&with_peak(Shape::round(1.0, [1e12, -1e12], 1e12), Shape::round(1.0, [-1e12, 0.0], 1e12)));
}

#[test]
fn a_long_horizon_stays_exact() {
    let mut scenario = Scenario::three_peaks(9);
    scenario.speed = 150.0;
    scenario.costs.movement = 1e-4;
    assert!(scenario.lattice().steps > 2000);
    assert_exact(&scenario);
}

#[test]
fn slices_that_are_not_kept_give_the_same_optimum() {
    let problem = Problem::new(&Scenario::three_peaks(256)).unwrap();
    let plan = Planner::Optimal.plan(&problem).unwrap();
    assert!(plan.path.len() > 700, "the route must outlast the kept slices");
    assert_close(plan.cost, Policy::new(&problem, &mut |_| ()).departures()[0]);
}

#[test]
fn among_equal_costs_the_earlier_arrival_wins() {
    for (movement, size) in [(0.0, 3), (0.0, 20), (0.3, 3), (0.3, 20)] {
        let mut scenario = Scenario::three_peaks(size);
        scenario.field.peaks.clear();
        scenario.costs.movement = movement;
        let model = Model::new(&scenario);
        for &planner in
            Planner::ALL.iter().filter(|planner| !planner.steers() && planner.check(&scenario).is_ok())
        {
            assert_eq!(
                plan(planner, &scenario).path.len() - 1,
                model.start.moves_to(model.goal),
                "{planner}"
            );
        }
    }
}

#[test]
fn staying_put_is_free() {
    let mut scenario = Scenario::three_peaks(16);
    (scenario.goal, scenario.horizon) = (scenario.start, 0.01);
    for &planner in Planner::ALL {
        let plan = plan(planner, &scenario);
        assert_eq!((plan.cost, plan.path.len()), (0.0, 1), "{planner}");
    }
}

#[test]
fn the_heuristic_and_the_local_test_save_work() {
    let problem = Problem::new(&Scenario::three_peaks(24)).unwrap();
    let expanded = |planner: Planner| {
        let mut seen = 0;
        let plan = planner.plan_observed(&problem, &mut |_| (), &mut |_, _| seen += 1).unwrap();
        assert_eq!(plan.expanded, Some(seen));
        seen
    };
    assert!(expanded(Planner::Astar) < expanded(Planner::Dijkstra));
    assert!(expanded(Planner::Pruned) < expanded(Planner::Dijkstra));
}

#[test]
fn a_search_past_its_limit_names_what_would_work() {
    let mut scenario = Scenario::random(1);
    scenario.grid = 256;
    let message = Planner::Astar.check(&scenario).unwrap_err().to_string();
    assert!(message.contains("`optimal`") && message.contains("D = 7"), "{message}");
    scenario.grid = 128;
    assert_eq!(Planner::Astar.check(&scenario), Ok(()));
}

#[test]
fn the_manual_says_of_each_planner_what_the_table_does() {
    let row = |title: &str, holds: fn(PlannerSpecs) -> bool| {
        let planners = Planner::ALL.iter().filter(|planner| holds(planner.specs()));
        let names: Vec<_> = planners.map(|planner| format!("`{planner}`")).collect();
        format!("| {title} | {} |\n", names.join(", "))
    };
    let table = [
        row("exact on the grid", |specs| specs.is_optimal),
        row("never wait", |specs| specs.waiting == Waiting::Never),
        row("can pass points on the way", |specs| specs.passes_points),
        row("can be stepped through", |specs| specs.can_be_traced),
        row("work on [roads](roads.md)", |specs| specs.works_on_roads),
        row("take a [flow](flows.md)", |specs| specs.takes_a_flow),
        row("have a [limit of their own](scenario-format.md#limits)", |specs| {
            specs.size_limit != SizeLimit::None
        }),
    ]
    .concat();
    let manual = include_str!("../../../../docs/model.md").replace('\r', "");
    assert!(manual.contains(&table), "docs/model.md should have these rows:\n{table}");
}
