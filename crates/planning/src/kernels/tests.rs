//! Checks the grid's kernels against the textbook planners.

use lull_geometry::Point;
use proptest::prelude::*;

use super::direct::Direct;
use super::{backward, best_actions, coarse, forward, lanes};
use crate::fixtures::{self, CHEAP_WAITING, CORNERS};
use crate::grid_world::{GridProblem, GridWorld, WithWaiting};
use crate::map::{Costs, MapProblem};
use crate::multires::{CellModel, Drive, Vision};
use crate::{ArrayWorld, Prices, Trip, Waiting, textbook};

const RULES: [Waiting; 4] =
    [Waiting::Always, Waiting::Never, Waiting::IfEveryNeighbourPasses, Waiting::IfAnyNeighbourPasses];

fn cost_of<G: GridWorld>(problem: GridProblem<G>, path: Option<Vec<Point>>) -> f64 {
    path.map_or(f64::INFINITY, |path| problem.path_cost(&path))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        found == expected || (found - expected).abs() <= share * found.min(expected) + 1e-100,
        "{found} against {expected}"
    );
}

#[test]
fn lanes_agree_with_the_forward_recurrence_under_every_rule_of_waiting() {
    for seed in 0..60 {
        let costs =
            if seed % 2 == 0 { CHEAP_WAITING } else { Costs { wait: 0.05, movement: 0.5, exposure: 1.0 } };
        let ends = if seed % 3 == 0 { fixtures::ends(seed) } else { CORNERS };
        let map = fixtures::problem(fixtures::field(seed, 8 + seed as usize % 30), costs, None, ends);
        let problem = map.on_grid();
        for waiting in RULES {
            let plain = textbook::forward(&WithWaiting(problem, waiting), problem.trip, |_| ()).unwrap();
            assert_eq!(
                forward::cheapest_path(problem, waiting, &mut |_| ()),
                Some(plain.path()),
                "seed {seed}, {waiting:?}"
            );
            let path = lanes::sweep(problem, waiting, &|| f64::INFINITY, &mut |_| ()).unwrap().unwrap();
            assert!(
                (1..path.len())
                    .all(|step| path[step] != path[step - 1]
                        || problem.may_wait(waiting, path[step], step - 1))
            );
            assert_near(cost_of(problem, Some(path)), plain.cost, 3e-6);
        }
    }
}

#[test]
fn a_field_that_is_sampled_only_in_part_gives_the_same_plans() {
    for seed in 0..24 {
        let (size, limit) = ([16, 21, 32, 43][seed as usize % 4], (seed % 3 == 0).then_some(0.4));
        let [whole, part] = [false, true].map(|is_sparse| {
            let mut field = fixtures::field(seed, size);
            field.is_sparse = is_sparse;
            fixtures::problem(field, CHEAP_WAITING, limit, fixtures::ends(seed))
        });
        let drive = |problem: &MapProblem| {
            let mut drive =
                Drive::new(problem, Vision { model: CellModel::Refined, window: 2, order: 2 }, true);
            drive.by_ref().for_each(drop);
            drive.path().to_vec()
        };
        let costs = |map: &MapProblem| {
            let problem = map.on_grid();
            let backward =
                best_actions::sweep_back(problem, 0..map.grid.steps, problem.last_costs_to_go(), |_, _| ()).1;
            let driven = (size.is_power_of_two() && map.can_start()).then(|| drive(map));
            let [optimal, moving] =
                [Waiting::Always, Waiting::Never].map(|waiting| map.sweep(waiting, &mut |_| ()));
            [backward, cost_of(problem, optimal), cost_of(problem, moving), cost_of(problem, driven)]
        };
        costs(&part).into_iter().zip(costs(&whole)).for_each(|(part, whole)| assert_near(part, whole, 1e-5));
    }
}

#[test]
fn a_route_from_a_coarser_grid_can_be_driven_and_its_cost_leaves_the_optimum_as_it_is() {
    let mut gains = 0;
    for seed in 0..6 {
        let map =
            fixtures::problem(fixtures::field(seed + 15, 192), CHEAP_WAITING, None, fixtures::ends(seed));
        let problem = map.on_grid();
        let path = coarse::route(problem).unwrap();
        assert_eq!([path[0], path[path.len() - 1]], [problem.trip.start, problem.trip.goal]);
        assert!(path.len() <= problem.trip.deadline + 1);
        assert!(path.windows(2).all(|step| step[0].moves_to(step[1]) <= 1));
        let without = super::sweep(problem, Waiting::Always, &|| f64::INFINITY, &mut |_| ());
        // The tightest bound that there can be is the hardest test of the sweep's margin.
        let optimum = cost_of(problem, without.clone());
        for bound in [coarse::upper_bound(problem), optimum] {
            assert_eq!(lanes::sweep(problem, Waiting::Always, &|| bound, &mut |_| ()).unwrap(), without);
        }
        gains += usize::from(coarse::upper_bound(problem) < map.direct_cost());
    }
    assert!(gains > 0);
}

fn arrays() -> impl Strategy<Value = ([usize; 3], Vec<f32>)> {
    let value =
        || prop_oneof![8 => 0.0..1.0f32, 2 => 0.0..30.0f32, 1 => Just(f32::INFINITY), 1 => Just(f32::NAN)];
    [1..40usize, 1..8, 1..14].prop_flat_map(move |shape| {
        (Just(shape), prop::collection::vec(value(), shape.iter().product::<usize>()))
    })
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn every_kernel_agrees_with_its_textbook_form_on_any_rectangle(
        (shape @ [times, height, width], threat) in arrays(),
        [wait, movement, exposure] in prop::array::uniform3(prop_oneof![4 => 0.0..2.0, 1 => Just(0.0)]),
        stops in prop::collection::vec(any::<[usize; 2]>(), 2..5),
    ) {
        let array = ArrayWorld::new(&threat, shape, Prices { wait, movement, exposure }).unwrap();
        let stops: Vec<_> = stops.into_iter().map(|[i, j]| Point { i: i % width, j: j % height }).collect();
        let trip = Trip { via: stops[2..].to_vec(), ..Trip::new(stops[0], stops[1], times - 1) };
        let problem = GridProblem::new(&array, &trip);
        let (world, moving) = (WithWaiting(problem, Waiting::Always), WithWaiting(problem, Waiting::Never));
        let plain = textbook::backward(&world, &trip);
        let optimum = plain.route().map_or(f64::INFINITY, |route| route.cost);

        let mut costs_to_go = backward::CostToGo::sweep(problem, &mut |_| ());
        for (step, index) in (0..times).flat_map(|step| (0..height * width).map(move |index| (step, index))) {
            assert_eq!(costs_to_go.at(problem, step)[index], plain.at(problem.rectangle.point(index), step));
        }
        assert_near(cost_of(problem, costs_to_go.path(problem)), optimum, 1e-12);
        for waiting in RULES {
            let plain = textbook::forward(&WithWaiting(problem, waiting), &trip, |_| ());
            let tuned = cost_of(problem, super::sweep(problem, waiting, &|| f64::INFINITY, &mut |_| ()));
            assert_near(tuned, plain.map_or(f64::INFINITY, |route| route.cost), 3e-6);
        }
        let no_wait_grid = super::no_wait::NoWaitGrid::new(problem);
        assert_eq!(textbook::no_wait(&no_wait_grid, &trip, |_| ()), textbook::no_wait(&moving, &trip, |_| ()));
        if problem.can_start() {
            let (actions, cost) = best_actions::sweep_back(problem, 0..trip.deadline, problem.last_costs_to_go(), |_, _| ());
            assert_near(cost, optimum, 1e-12);
            assert_near(cost_of(problem, cost.is_finite().then(|| actions.follow(problem, vec![trip.start]))), optimum, 1e-6);
            let tightest = Trip::new(trip.start, trip.goal, trip.start.moves_to(trip.goal));
            let direct = textbook::forward(&moving, &tightest, |_| ());
            assert_near(Direct::new(problem).cost(), direct.map_or(f64::INFINITY, |route| route.cost), 1e-12);
        }
    }
}
