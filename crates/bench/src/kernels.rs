//! Each figure is a ratio of total times within this run, on the paper's random scenarios from seed 0.

use std::hint::black_box;

use lull_core::study::Clock;
use lull_core::{CellModel, Field, Planner, Problem, Scenario};

use crate::rival::paper;
use crate::timing::{Case, Figures, LEAST_MS, cases, time, time_for};

fn cost(planner: Planner, problem: &Problem) -> f64 {
    planner.plan(problem).unwrap().cost
}

/// With every slice worked out.
fn sample(case: &Case) -> Field {
    let field = Field::sample(&case.scenario, &mut |_| ()).unwrap();
    (0..=field.grid().steps).for_each(|step| drop(black_box(field.slice(step))));
    field
}

/// Times both sides, checks that they agree, and notes the rival's time over ours. They take turns,
/// so that both meet any change in the machine's speed.
fn race(
    figures: &mut Figures,
    name: &str,
    clock: Clock,
    cases: &[Case],
    ours: impl Fn(&Case) -> f64,
    theirs: impl Fn(&Case) -> f64,
) {
    let (_, our_results) = time(clock, cases, &ours);
    black_box(theirs(&cases[0]));
    let (mut our_ms, mut their_ms) = (0.0, 0.0);
    for (case, our_result) in cases.iter().zip(our_results) {
        let started = clock();
        let their_result = theirs(case);
        their_ms += (clock() - started) / cases.len() as f64;
        assert!(
            (our_result / their_result - 1.0).abs() <= 1e-5,
            "{name}: we found {our_result} and the rival {their_result}"
        );
        our_ms += time_for(3.0 * LEAST_MS / cases.len() as f64, clock, cases, &ours).0 / cases.len() as f64;
    }
    figures.extend([
        (name.into(), their_ms / our_ms),
        (format!("{name}_ms"), our_ms),
        (format!("{name}_rival_ms"), their_ms),
    ]);
}

pub fn measure(clock: Clock) -> Figures {
    let mut figures = Figures::new();
    let search = |case: &Case| cost(Planner::Optimal, &case.problem);
    let rival_search = |case: &Case| paper::astar(&case.scenario, case.problem.field());
    let plan = |case: &Case| cost(Planner::Optimal, &Problem::new(&case.scenario).unwrap());

    let small = cases(40, |_| ());
    race(&mut figures, "search_40", clock, &small, search, rival_search);
    race(&mut figures, "plan_40", clock, &small, plan, |case| paper::astar(&case.scenario, &sample(case)));
    drop(small);

    // Tracks and staircases differ in cost, so the two sides have nothing to agree on.
    let usual = cases(10, |scenario| scenario.grid = 64);
    let steer = |case: &Case| {
        cost(Planner::AnyHeading, &Problem::on_field(&case.scenario, case.problem.field().clone()).unwrap())
    };
    let (our_ms, their_ms) = (time(clock, &usual, steer).0, time(clock, &usual, rival_search).0);
    figures.extend(
        [("", their_ms / our_ms), ("_ms", our_ms), ("_rival_ms", their_ms)]
            .map(|(end, figure)| (format!("any_heading_64{end}"), figure)),
    );
    drop(usual);

    let large = cases(5, |scenario| scenario.grid = 128);
    race(&mut figures, "search_128", clock, &large, search, rival_search);
    let total = |slice: &[f32]| slice.iter().copied().map(f64::from).sum::<f64>();
    race(
        &mut figures,
        "field_128",
        clock,
        &large,
        |case| total(&sample(case).slice(300)),
        |case| total(&paper::field(&case.scenario)[300 << 14..301 << 14]),
    );
    figures.insert("sweep_over_stream".into(), sweep_over_stream(clock, &large));
    let (astar_ms, _) = time(clock, &large, |case| cost(Planner::Astar, &case.problem));
    drop(large);

    for (name, model) in [("refined", CellModel::Refined), ("paper", CellModel::Paper)] {
        let drives = cases(5, |scenario| (scenario.grid, scenario.multires.model) = (128, model));
        let [patient_ms, hasty_ms] = [Planner::Multires, Planner::MultiresNoWait]
            .map(|planner| time(clock, &drives, |case| cost(planner, &case.problem)).0);
        figures.extend([
            (format!("drive_{name}_ms"), patient_ms),
            (format!("drive_{name}"), astar_ms / patient_ms),
            (format!("waits_{name}"), patient_ms / hasty_ms),
        ]);
    }

    let fresh_drive = |seed| {
        let mut scenario = Scenario::random(seed);
        scenario.grid = 256;
        let started = clock();
        black_box(cost(Planner::Multires, &Problem::new(&scenario).unwrap()));
        clock() - started
    };
    figures.insert("drive_8_ms".into(), (0..3).map(fresh_drive).sum::<f64>() / 3.0);

    // With free steps nothing is too dear to sweep.
    let free = cases(5, |scenario| {
        (scenario.grid, scenario.costs.wait, scenario.costs.movement, scenario.field.floor) =
            (128, 0.0, 0.0, 0.0)
    });
    figures.insert("free_sweep_over_stream".into(), sweep_over_stream(clock, &free));
    drop(free);

    let per_state = |(grid, horizon)| {
        let sized = cases(1, |scenario| (scenario.grid, scenario.horizon) = (grid, horizon));
        time(clock, &sized, plan).0 / (grid * grid * sized[0].scenario.lattice().steps) as f64
    };
    // Each has ten times the states of the first: by a finer grid, by a longer horizon, and up to the limit.
    let [usual, finer, longer, fine, finest] =
        [(64, 100.0), (138, 100.0), (64, 1000.0), (126, 100.0), (256, 119.0)].map(per_state);
    figures.extend([
        ("growth_finer".into(), finer / usual),
        ("growth_longer".into(), longer / usual),
        ("growth_to_limit".into(), finest / fine),
    ]);
    figures
}

/// The sweep's time over that of one plain read of the slices up to where it stopped.
fn sweep_over_stream(clock: Clock, cases: &[Case]) -> f64 {
    let sweep = |case: &Case| {
        let mut reached = 0.0;
        Planner::Optimal.plan_observed(&case.problem, &mut |share| reached = share, &mut |_, _| ()).unwrap();
        (reached * case.scenario.lattice().steps as f64) as usize
    };
    let (sweep_ms, last_steps) = time(clock, cases, sweep);
    let stream = |case: &Case| {
        let last = last_steps[cases.iter().position(|other| std::ptr::eq(other, case)).unwrap()];
        (0..=last)
            .map(|step| {
                case.problem.field().slice(step).iter().fold(0, |bits, threat| bits ^ threat.to_bits())
            })
            .fold(0, u32::wrapping_add)
    };
    sweep_ms / time(clock, cases, stream).0
}
