//! The charts of one trip.

use lull_core::{CostParts, Plan, Planner};
use lull_page::cast;
use lull_page::numbers::figure;
use lull_page::results::Results;
use lull_page::state::State;
use lull_page::wording::{key_name, name_in};
use lull_protocol::distances_along;

use super::{Axis, Chart, Mark, largest};
use crate::theme::Ink;

fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }
}

fn time_axis(results: &Results, name: &str, end: f64) -> Axis {
    let label = |time| results.units.tick(time).trim_end_matches(".0").to_owned();
    let mut axis = Axis::labelled(name, [0.0, end], &label);
    // Dates with a day are too long for every tick to carry one.
    if label(end).len() > 8 {
        axis.ticks = axis.ticks.into_iter().step_by(2).collect();
    }
    axis
}

pub fn costs(results: &Results, state: &State) -> Chart {
    let drawn = cast::of(state).into_iter().rev();
    let plans = drawn.filter_map(|(planner, _)| Some((name_in(results, planner), results.plan(planner)?)));
    cost_bars(&plans.collect::<Vec<_>>())
}

/// A drive by hand, beside the optimum.
pub fn drive(results: &Results) -> Option<Chart> {
    let driven = &results.judgement.as_ref()?.plan;
    Some(cost_bars(&[("the optimum", results.plan(Planner::Optimal)?), ("you", driven)]))
}

/// A bar for each named plan, from the bottom up.
fn cost_bars(plans: &[(&str, &Plan)]) -> Chart {
    let legend = [("threat met", Ink::Threat), ("driving", Ink::Rival), ("waiting", Ink::Wait)];
    let mut marks = Vec::new();
    for (row, (_, plan)) in (0..).map(f64::from).zip(plans) {
        let (CostParts { exposure, moving, waiting }, mut left) = (plan.parts, 0.0);
        for (part, (_, ink)) in [exposure, moving, waiting].into_iter().zip(legend) {
            marks.push(Mark::Rectangle([[left, row + 0.32], [left + part, row - 0.32]], ink, 1.0));
            left += part;
        }
        marks.push(Mark::Label([left, row], figure(plan.cost)));
    }
    let x = Axis::linear("cost", [0.0, 1.2 * largest(plans.iter().map(|(_, plan)| plan.cost))]);
    Chart::new(
        "Each route's cost, by part",
        x,
        Axis::categories("", plans.iter().map(|&(name, _)| name.into())),
        marks,
        &legend,
    )
}

fn wait_bands(plan: &Plan, [low, high]: [f64; 2]) -> impl Iterator<Item = Mark> {
    plan.waits.iter().map(move |wait| {
        Mark::Rectangle([[wait.time, high], [wait.time + wait.duration, low]], Ink::Wait, 0.25)
    })
}

pub fn threat_met(results: &Results, state: &State) -> Chart {
    // A table's threat is shown in the table's own values.
    let (floor, table) = (results.subject.scenario.field.floor, results.table.as_ref());
    let [least, most] = table.map_or([0.0; 2], |table| table.value_range);
    let value = |threat: f32| {
        if table.is_some() {
            least + (most - least) * (f64::from(threat) - floor) / (1.0 - floor).max(1e-9)
        } else {
            threat.into()
        }
    };
    let name = match table.map(|table| table.value_unit.chars().take(10).collect::<String>()) {
        Some(unit) if !unit.is_empty() => format!("threat met ({unit})"),
        _ => "threat met".into(),
    };

    let [rival, vehicle] = [state.rival, state.vehicle].map(|planner| results.route(planner));
    let plans = || rival.into_iter().chain(vehicle);
    let y = Axis::linear(
        &name,
        [
            least,
            least
                + 1.08 * largest(plans().flat_map(|plan| &plan.threat).map(|&threat| value(threat) - least)),
        ],
    );
    let line = |plan: &Plan, ink, width| {
        Mark::Line(
            plan.threat
                .iter()
                .enumerate()
                .map(|(step, &threat)| [results.grid.time(step).min(plan.arrival()), value(threat)])
                .collect(),
            ink,
            width,
        )
    };
    let mut marks: Vec<_> = vehicle.into_iter().flat_map(|plan| wait_bands(plan, y.range)).collect();
    marks.extend(
        rival
            .map(|plan| line(plan, Ink::Rival, 1.4))
            .into_iter()
            .chain(vehicle.map(|plan| line(plan, Ink::Text, 2.0))),
    );
    let x = time_axis(results, "time", largest(plans().map(Plan::arrival)));
    let names =
        [state.vehicle, state.rival].map(|planner| key_name(results, planner, name_in(results, planner)));
    let legend = [(names[0].as_str(), Ink::Text), (names[1].as_str(), Ink::Rival), ("waiting", Ink::Wait)];
    Chart::new("The threat met over time, with the waits shaded", x, y, marks, &legend)
}

/// The route's line. The threat is painted under it, and fills the plot.
pub fn space_time(results: &Results, plan: &Plan) -> Chart {
    let points: Vec<_> =
        plan.track.iter().zip(distances_along(&plan.track)).map(|(row, driven)| [row[2], driven]).collect();
    let y = Axis::linear(
        &with_unit("distance on route", results.units.length_unit()),
        [0.0, points[points.len() - 1][1]],
    );
    let waits = points
        .chunk_by(|a, b| a[1] == b[1])
        .filter(|stay| stay.len() > 1)
        .map(|stay| Mark::Line(stay.to_vec(), Ink::Wait, 4.5));
    let marks = [Mark::Line(points.clone(), Ink::Paper, 4.5), Mark::Line(points.clone(), Ink::Text, 2.2)]
        .into_iter()
        .chain(waits)
        .collect();
    Chart::new("Space and time", time_axis(results, "time", results.subject.scenario.horizon), y, marks, &[])
}

/// What stands in for it when there is no route.
pub fn no_space_time(results: &Results) -> Chart {
    let x = time_axis(results, "time", results.subject.scenario.horizon);
    Chart::new(
        "Space and time",
        x,
        Axis::categories("", []),
        vec![Mark::Label([0.0; 2], "There is no route.".into())],
        &[],
    )
}

pub fn departures(results: &Results, costs: &[f64]) -> Chart {
    let points: Vec<_> =
        costs.iter().enumerate().map(|(step, &cost)| [results.grid.time(step), cost]).collect();
    cost_against(results, "Cost against departure time", "time of leaving", &points)
}

/// With a line at the latest arrival that is set.
pub fn arrivals(results: &Results, costs: &[[f64; 2]]) -> Chart {
    let mut chart = cost_against(results, "Cost against the latest arrival", "latest arrival", costs);
    let scenario = &results.subject.scenario;
    if let Some(time) = scenario.arrive_by.filter(|&time| time < scenario.horizon) {
        chart.marks.push(Mark::Line(chart.y.range.map(|cost| [time, cost]).into(), Ink::Closed, 2.0));
    }
    chart
}

fn cost_against(results: &Results, title: &'static str, name: &str, points: &[[f64; 2]]) -> Chart {
    let horizon = results.subject.scenario.horizon;
    let x = time_axis(results, name, horizon);
    let dearest = largest(points.iter().map(|[_, cost]| *cost).filter(|cost| cost.is_finite()));
    // The line breaks where there is no way.
    let runs = points.split(|[_, cost]| cost.is_infinite()).filter(|run| !run.is_empty());
    let lines = runs.map(|run| match *run {
        // A line of one point would not show.
        [[time, cost]] => Mark::Line(vec![[time, cost], [time + horizon / 60.0, cost]], Ink::Text, 4.0),
        _ => Mark::Line(run.to_vec(), Ink::Text, 2.0),
    });
    Chart::new(title, x, Axis::linear("cost of the trip", [0.0, 1.08 * dearest]), lines.collect(), &[])
}
