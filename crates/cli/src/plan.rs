//! `lull plan`: one route, as a summary or as JSON.

use std::io::Write;

use anyhow::Result;
use lull_core::study::{gap, saving};
use lull_core::{Plan, Planner, Problem};
use serde::Serialize;

use crate::arguments::PlanArguments;
use crate::input::Input;

#[derive(Serialize)]
struct Report<'a> {
    planner: Planner,
    #[serde(flatten)]
    plan: &'a Plan,
    grid: usize,
    steps: usize,
    step_time: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expanded_without_test: Option<u64>,
    /// The path in a table's own coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    places: Option<Vec<[f64; 2]>>,
    /// The path's times on a table's own clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    times: Option<Vec<String>>,
}

pub fn run(arguments: &PlanArguments, out: &mut impl Write) -> Result<()> {
    let (input, planner) = (Input::load(arguments)?, arguments.planner);
    planner.check(&input.scenario)?;
    let (problem, grid) = (input.problem()?, input.scenario.lattice());
    let bar = crate::progress_bar(1000);
    let plan = planner.plan_observed(
        &problem,
        &mut |share| bar.set_position((1000.0 * share) as u64),
        &mut |_, _| (),
    )?;
    let uses_test = matches!(planner, Planner::Pruned | Planner::PrunedAny);
    let units = input.table.as_ref().map(|_| &input.units);
    let report = Report {
        planner,
        plan: &plan,
        grid: grid.size,
        steps: grid.steps,
        step_time: grid.step_time,
        expanded_without_test: uses_test.then(|| Planner::Dijkstra.plan(&problem).ok()?.expanded).flatten(),
        places: units
            .map(|units| plan.path.iter().map(|&point| units.to_table(grid.position(point))).collect()),
        times: units.map(|units| (0..plan.path.len()).map(|step| units.timestamp(grid.time(step))).collect()),
    };
    drop(bar);
    if arguments.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    for (label, text) in describe(&input, &report).into_iter().chain(compare(&problem, &report)?) {
        writeln!(out, "{label:<10}{text}")?;
    }
    Ok(())
}

/// A cost to six significant digits.
fn figure(cost: f64) -> String {
    match cost {
        0.0 => "0".into(),
        1e-5..1e9 => format!("{cost:.*}", (5.0 - cost.log10().floor()).max(0.0) as usize),
        _ => format!("{cost:.5e}"),
    }
}

fn describe(input: &Input, report: &Report) -> Vec<(&'static str, String)> {
    let (Input { scenario, units, table }, plan, grid) = (input, report.plan, input.scenario.lattice());
    let mut lines: Vec<_> = table.iter().flat_map(|table| table.summary().describe()).collect();
    let [start, goal] =
        [plan.path[0], plan.path[plan.path.len() - 1]].map(|point| units.place(grid.position(point)));
    let [exposure, moving, waiting] =
        [plan.parts.exposure, plan.parts.moving, plan.parts.waiting].map(figure);
    lines.extend([
        ("Planner", format!("{}, on {1} × {1} points and {2} steps", report.planner, grid.size, grid.steps)),
        (
            "Prices",
            format!(
                "αw {}, αm {}, αe {}, floor {}",
                scenario.costs.wait, scenario.costs.movement, scenario.costs.exposure, scenario.field.floor
            ),
        ),
        (
            "Route",
            format!(
                "{start} to {goal} at speed {}, arriving at {}",
                scenario.speed,
                units.moment(grid.time(plan.path.len() - 1))
            ),
        ),
        (
            "Cost",
            format!("{} = exposure {exposure} + moving {moving} + waiting {waiting}", figure(plan.cost)),
        ),
    ]);
    for wait in &plan.waits {
        lines.push((
            "Wait",
            format!(
                "{} from {} at {}",
                units.duration(wait.duration),
                units.moment(wait.time),
                units.place(wait.position)
            ),
        ));
    }
    if plan.waits.is_empty() {
        lines.push(("Wait", "none".into()));
    }
    if let Some(expanded) = plan.expanded {
        let without =
            report.expanded_without_test.map(|states| format!(", against {states} without the local test"));
        let cells = plan.cells.map(|cells| format!(", over at most {cells} cells at a time"));
        lines
            .push(("Search", format!("{expanded} states expanded{}", without.or(cells).unwrap_or_default())));
    }
    lines
}

/// The two savings of an exact planner, or any other's gap to the optimum.
fn compare(problem: &Problem, report: &Report) -> Result<Vec<(&'static str, String)>> {
    let cost = report.plan.cost;
    if !matches!(report.planner, Planner::Optimal | Planner::Dijkstra | Planner::Astar) {
        let optimum = Planner::Optimal.plan(problem)?.cost;
        return Ok(vec![(
            "Gap",
            format!("{:.2} % above the optimum, {}", 100.0 * gap(cost, optimum), figure(optimum)),
        )]);
    }
    let line = |cause, rival: Planner, dearer: f64, cheaper| {
        (
            "Saved",
            format!("{:.1} % by {cause}: {rival} costs {}", 100.0 * saving(dearer, cheaper), figure(dearer)),
        )
    };
    let hasty = Planner::KeepMoving.plan(problem)?.cost;
    let naive = Planner::NoWait
        .plan(problem)
        .ok()
        .map(|plan| line("planning in time", Planner::NoWait, plan.cost, hasty));
    Ok([line("waiting", Planner::KeepMoving, hasty, cost)].into_iter().chain(naive).collect())
}
