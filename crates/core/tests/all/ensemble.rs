//! Plans over the members of a forecast, against a search through every point, step and state of knowledge.

use std::collections::HashMap;

use lull_core::{Ensemble, Error, Planner, Point, Problem, Scenario};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, barred_scenarios, scenarios, seeded};

/// The members that may still be true, as a range of them.
type Known = (usize, usize);

struct BruteForce<'a> {
    members: &'a [Model],
    stops: Vec<Point>,
    update: usize,
    seen: HashMap<(Point, usize, usize, Known), f64>,
}

impl BruteForce<'_> {
    /// The least expected cost from a point and step on, with some stops passed.
    fn onward(&mut self, here: Point, step: usize, passed: usize, known @ (first, end): Known) -> f64 {
        let passed = passed + self.stops[passed..].iter().take_while(|&&stop| stop == here).count();
        let (possible, count) = (&self.members[first..end], (end - first) as f64);
        if !possible.iter().all(|member| member.is_open(here, step)) {
            return f64::INFINITY;
        }
        if passed == self.stops.len() {
            return 0.0;
        }
        if step == self.update && end - first > 1 {
            return (first..end)
                .map(|member| self.onward(here, step, passed, (member, member + 1)))
                .sum::<f64>()
                / count;
        }
        if let Some(&cost) = self.seen.get(&(here, step, passed, known)) {
            return cost;
        }
        let (Point { i, j }, size) = (here, possible[0].scenario.grid);
        let moves =
            [[i + 1, j], [i.wrapping_sub(1), j], [i, j + 1], [i, j.wrapping_sub(1)], [i, j]].map(Point::from);
        let mut best = f64::INFINITY;
        for next in
            moves.into_iter().filter(|next| next.i < size && next.j < size && step < possible[0].steps)
        {
            let cost = possible.iter().map(|member| member.step_cost(here, next, step)).sum::<f64>() / count;
            best = best.min(cost + self.onward(next, step + 1, passed, known));
        }
        self.seen.insert((here, step, passed, known), best);
        best
    }
}

fn brute_force(members: &[Model], update: usize) -> f64 {
    let (first, grid) = (&members[0], members[0].scenario.lattice());
    let stops = first.scenario.via.iter().map(|&place| grid.snap(place)).chain([first.goal]).collect();
    BruteForce { members, stops, update, seen: HashMap::new() }.onward(first.start, 0, 0, (0, members.len()))
}

fn with_members(plain: impl Strategy<Value = Scenario>, most: usize) -> impl Strategy<Value = Scenario> {
    (plain, 0.01..=1.0, 2..=most, 0..1000u64).prop_map(|(mut scenario, size, members, seed)| {
        (scenario.field.error.size, scenario.field.error.members, scenario.field.error.seed) =
            (size, members, seed);
        scenario
    })
}

fn passing_a_point() -> impl Strategy<Value = Scenario> {
    let passing = (scenarios(3..8usize), [-10.0..10.0, -10.0..10.0]).prop_map(|(mut scenario, place)| {
        scenario.via = vec![place];
        scenario
    });
    passing.prop_filter("the goal must be in reach", |scenario| scenario.validate().is_ok())
}

fn mean(costs: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = costs.len() as f64;
    costs.sum::<f64>() / count
}

#[track_caller]
fn assert_same(found: f64, expected: f64) {
    assert_eq!(found.is_finite(), expected.is_finite(), "found {found}, expected {expected}");
    if expected.is_finite() {
        assert_close(found, expected);
    }
}

fn sweep(scenario: &Scenario) -> (Problem, Ensemble) {
    let problem = Problem::new(scenario).unwrap();
    let ensemble = Ensemble::new(&problem, &mut |_| ()).unwrap();
    (problem, ensemble)
}

fn informed_cost(ensemble: &mut Ensemble, time: f64) -> f64 {
    ensemble.informed(time, &mut |_| ()).map_or(f64::INFINITY, |informed| informed.trunk.cost)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn all_three_plans_agree_with_brute_force(
        scenario in with_members(prop_oneof![scenarios(2..11usize), barred_scenarios(4..11usize), passing_a_point()], 5),
        share in 0.0..0.6f64,
    ) {
        let (members, (_, mut ensemble)) = (Model::of_members(&scenario), sweep(&scenario));
        let time = share * scenario.horizon;
        let update = (time / scenario.lattice().step_time).ceil() as usize;
        assert_same(ensemble.blind().map_or(f64::INFINITY, |plan| plan.cost), brute_force(&members, usize::MAX));
        assert_same(mean(ensemble.foresight().iter().copied()), brute_force(&members, 0));
        assert_same(informed_cost(&mut ensemble, time), brute_force(&members, update));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_later_update_never_helps_from_foresight_at_the_start_to_blind_after_the_horizon(
        scenario in with_members(prop_oneof![scenarios(4..20usize), barred_scenarios(4..20usize)], 26),
    ) {
        let (_, mut ensemble) = sweep(&scenario);
        let costs = [0.0, 0.05, 0.1, 0.2, 0.4, 0.7, 1.01].map(|share| informed_cost(&mut ensemble, share * scenario.horizon));
        assert_same(costs[0], mean(ensemble.foresight().iter().copied()));
        costs.windows(2).for_each(|pair| assert_at_most(pair[0], pair[1]));
        assert_same(costs[6], ensemble.blind().map_or(f64::INFINITY, |plan| plan.cost));
    }

    #[test]
    fn every_branch_is_legal_and_shares_the_trunk(
        scenario in with_members(prop_oneof![scenarios(4..14usize), barred_scenarios(4..14usize)], 26),
        share in 0.0..0.5f64,
    ) {
        let (members, (_, mut ensemble)) = (Model::of_members(&scenario), sweep(&scenario));
        let time = share * scenario.horizon;
        let Ok(informed) = ensemble.informed(time, &mut |_| ()) else { return Ok(()) };
        let (trunk, update) = (&informed.trunk.path, (time / scenario.lattice().step_time).ceil() as usize);
        assert!(trunk.len() == update + 1 || (trunk.len() <= update && trunk.last() == Some(&members[0].goal)));
        assert_eq!(informed.branches.len(), members.len());
        for (branch, member) in informed.branches.iter().zip(&members) {
            member.check(branch);
            assert!(branch.path.starts_with(trunk));
        }
        assert_close(mean(informed.branches.iter().map(|branch| branch.cost)), informed.trunk.cost);
    }

    #[test]
    fn any_plan_on_the_mean_costs_the_mean_of_what_it_costs_in_the_members(
        scenario in with_members(prop_oneof![scenarios(4..12usize), barred_scenarios(4..12usize)], 4),
    ) {
        let (members, problem) = (Model::of_members(&scenario), Problem::new(&scenario).unwrap());
        for &planner in Planner::ALL {
            let Ok(plan) = planner.plan(&problem) else { continue };
            let outcomes: Vec<_> = (0..members.len()).map(|member| planner.outcome_in(member, &plan, &problem)).collect();
            let expected = mean(outcomes.iter().map(|outcome| outcome.cost));
            if planner.steers() {
                // The bounds that any heading promises.
                assert!((plan.cost - expected).abs() <= 1e-3 * expected + 1e-9, "{} against {expected}", plan.cost);
                for member in &members {
                    let worst = crate::common::price_track(&scenario, &plan.track, |row| member.threat_at(row)).1;
                    assert!(scenario.field.limit.is_none_or(|limit| worst <= limit + 0.02 * member.threat_span() + 1e-6));
                }
            } else {
                assert_close(plan.cost, expected);
                outcomes.iter().zip(&members).for_each(|(outcome, member)| member.check(outcome));
            }
            let says_so = plan.notices.iter().any(|notice| notice.contains("mean of the"));
            assert_eq!(says_so, !matches!(planner, Planner::Optimal | Planner::Informed));
        }
    }

    #[test]
    fn identical_members_cost_the_optimum(mut scenario in scenarios(4..24usize), share in 0.0..1.0) {
        let optimum = Planner::Optimal.plan(&Problem::new(&scenario).unwrap()).unwrap().cost;
        // Too small to change any digit.
        scenario.field.error.size = 1e-300;
        let (_, mut ensemble) = sweep(&scenario);
        let informed = ensemble.informed(share * scenario.horizon, &mut |_| ()).unwrap().trunk;
        for cost in [ensemble.blind().unwrap().cost, informed.cost, ensemble.foresight()[7]] {
            assert_close(cost, optimum);
        }
        assert!(informed.waits.iter().all(|wait| !wait.to_find_out));
    }
}

#[test]
fn members_agree_at_time_0_and_drift_apart() {
    let mut scenario = Scenario::random(5);
    scenario.field.error.size = 0.2;
    let field = Problem::new(&scenario).unwrap().field().clone();
    let apart = |step| {
        let [one, other] = [0, 2].map(|member| field.member(member).slice(step).into_owned());
        one.iter().zip(other).map(|(one, other)| (one - other).abs()).sum::<f32>()
    };
    assert!(apart(0) == 0.0 && 0.0 < apart(10) && apart(10) < apart(100));
}

#[test]
fn a_stored_ensemble_keeps_its_members() {
    let scenario =
        Scenario::from_bytes(include_bytes!("../../../../tests/fixtures/scenario-v1-ensemble.json")).unwrap();
    let last = scenario.peaks_of_member(5)[1].to;
    assert_eq!([last.x, last.y, last.weight], [-7.358811933025773, -4.5482152646742, 0.18537261144470088]);
    assert_close(Planner::Informed.plan(&Problem::new(&scenario).unwrap()).unwrap().cost, 1.3495322);
}

#[test]
fn the_update_can_move_on_a_grid_too_large_to_keep_every_step_of() {
    let mut scenario = Scenario::three_peaks(140);
    (scenario.field.error.size, scenario.field.error.members, scenario.update_at) = (0.6, 2, Some(0.0));
    let (_, mut ensemble) = sweep(&scenario);
    assert_close(informed_cost(&mut ensemble, 0.0), mean(ensemble.foresight().iter().copied()));
    assert_close(informed_cost(&mut ensemble, 99.0), ensemble.blind().unwrap().cost);
}

#[test]
fn too_many_members_are_refused_before_any_sampling() {
    let refusal = |grid, members| {
        let mut scenario = Scenario::random(1);
        (scenario.grid, scenario.field.error.size, scenario.field.error.members) = (grid, 0.1, members);
        scenario.validate().unwrap_err()
    };
    assert!(refusal(16, 101).to_string().contains("2 to 100"));
    assert!(matches!(refusal(256, 100), Error::PastLimit(_)));
}
