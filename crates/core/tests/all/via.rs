//! Points to pass on the way, against a search through every state.

use lull_core::{Plan, Planner, Point, Problem, Scenario};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, scenarios, seeded};

/// The least cost over (point, step, stops passed), by trying every move from every state.
fn brute_force(model: &Model, stops: &[Point], may_wait: bool) -> Option<f64> {
    let passed =
        |count: usize, point| count + stops[count..].iter().take_while(|&&stop| stop == point).count();
    let size = model.scenario.grid;
    let mut states = std::collections::HashMap::from([((model.start, passed(0, model.start)), 0.0)]);
    let mut best = f64::INFINITY;
    for step in 0..=model.steps {
        for ((here, count), cost) in std::mem::take(&mut states) {
            if count == stops.len() {
                best = best.min(cost);
                continue;
            }
            let points = (0..size * size).map(|index| Point { i: index % size, j: index / size });
            for next in points
                .filter(|&next| step < model.steps && here.moves_to(next) <= 1 && (may_wait || next != here))
            {
                let known = states.entry((next, passed(count, next))).or_insert(f64::INFINITY);
                *known = known.min(cost + model.step_cost(here, next, step));
            }
        }
    }
    best.is_finite().then_some(best)
}

fn passes<T>(rows: &[T], stops: &[T], is_at: impl Fn(&T, &T) -> bool) -> bool {
    let mut rest = rows.iter().peekable();
    stops.iter().all(|stop| {
        while rest.next_if(|row| !is_at(row, stop)).is_some() {}
        rest.peek().is_some()
    })
}

fn trips() -> impl Strategy<Value = Scenario> {
    (scenarios(3..=8usize), prop::collection::vec([-10.0..=10.0, -10.0..=10.0], 1..4)).prop_map(
        |(mut scenario, via)| {
            (scenario.via, scenario.horizon) = (via, scenario.horizon * 1.5);
            scenario
        },
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_exact_planners_find_the_cheapest_way_through_the_points_in_order(scenario in trips()) {
        let (model, grid) = (Model::new(&scenario), scenario.lattice());
        let stops: Vec<_> = scenario.via.iter().map(|&place| grid.snap(place)).chain([model.goal]).collect();
        let plan = |planner: Planner| Problem::new(&scenario).and_then(|problem| planner.plan(&problem)).ok();
        for (planner, may_wait) in [(Planner::Optimal, true), (Planner::KeepMoving, false)] {
            let (found, best) = (plan(planner), brute_force(&model, &stops, may_wait));
            assert_eq!(found.is_some(), best.is_some(), "{planner}");
            if let Some((Plan { cost, path, .. }, best)) = found.zip(best) {
                assert_close(cost, best);
                assert_close(path.windows(2).enumerate().map(|(step, leg)| model.step_cost(leg[0], leg[1], step)).sum(), best);
                assert!(passes(&path, &stops, Point::eq));
            }
        }
        if let Some(Plan { cost, path, .. }) = plan(Planner::NoWait) {
            assert_at_most(brute_force(&model, &stops, true).unwrap(), cost);
            assert!(passes(&path, &stops, Point::eq));
        }
        if let Some(Plan { track, .. }) = plan(Planner::AnyHeading) {
            crate::common::price_track(&scenario, &track, |_| 0.0);
            let places: Vec<_> = track.iter().map(|&[x, y, _]| [x, y]).collect();
            assert!(passes(&places, &scenario.stops(), |a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-6));
        }
    }
}

#[test]
fn a_planner_that_cannot_pass_points_refuses_them_by_name() {
    let mut scenario = Scenario::three_peaks(16);
    (scenario.via, scenario.horizon) = (vec![[0.0, 5.0]], 2.0 * scenario.horizon);
    let problem = Problem::new(&scenario).unwrap();
    for planner in [Planner::Dijkstra, Planner::Astar, Planner::Pruned, Planner::PrunedAny, Planner::Multires]
    {
        assert!(planner.plan(&problem).unwrap_err().to_string().contains(&format!("`{planner}`")));
    }
}
