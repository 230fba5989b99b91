//! The charts of one trip.

use lull_core::{CostParts, Plan};
use lull_page::drawn_routes::{DrawnRoute, Role, Status};
use lull_page::numbers::figure;
use lull_page::plans::Plans;
use lull_protocol::distances_along;

use super::{Axis, Chart, Mark, largest};
use crate::theme::Ink;

fn time_axis(plans: &Plans, name: &str, end: f64) -> Axis {
    let mut axis = Axis::of_time(name, end, &plans.units);
    // Dates with a day are too long for every tick to carry one.
    if plans.units.tick(end).trim_end_matches(".0").len() > 8 {
        axis.ticks = axis.ticks.into_iter().step_by(2).collect();
    }
    axis
}

/// A bar for each finished route, with the most important at the top.
pub fn costs(routes: &[DrawnRoute]) -> Chart {
    let finished = routes.iter().rev().filter(|route| route.status == Status::Found);
    let plans: Vec<_> = finished.filter_map(|route| Some((route.label, route.plan?))).collect();
    let legend = [("threat met", Ink::Threat), ("driving", Ink::Rival), ("waiting", Ink::Wait)];
    let mut marks = Vec::new();
    for (row, (_, plan)) in (0..).map(f64::from).zip(&plans) {
        let (CostParts { exposure, moving, waiting }, mut left) = (plan.parts, 0.0);
        for (part, (_, ink)) in [exposure, moving, waiting].into_iter().zip(legend) {
            marks.push(Mark::Rectangle([[left, row + 0.32], [left + part, row - 0.32]], ink, 1.0));
            left += part;
        }
        marks.push(Mark::Label([left, row], figure(plan.cost)));
    }
    let x = Axis::linear("cost", [0.0, 1.2 * largest(plans.iter().map(|(_, plan)| plan.cost))]);
    let y = Axis::categories("", plans.iter().map(|&(name, _)| name.into()));
    Chart::new("Each route's cost, by part", x, y, marks, &legend)
}

fn wait_bands(plan: &Plan, [low, high]: [f64; 2]) -> impl Iterator<Item = Mark> {
    plan.waits.iter().map(move |wait| {
        Mark::Rectangle([[wait.time, high], [wait.time + wait.duration, low]], Ink::Wait, 0.25)
    })
}

pub fn threat_met(plans: &Plans, routes: &[DrawnRoute]) -> Chart {
    // A table's threat is shown in the table's own values.
    let (floor, table) = (plans.subject.scenario.field.floor, plans.table.as_ref());
    let [least, most] = table.map_or([0.0; 2], |table| table.value_range);
    let value = |threat: f32| {
        if table.is_some_and(|table| table.source.is_rescaled()) {
            least + (most - least) * (f64::from(threat) - floor) / (1.0 - floor).max(1e-9)
        } else {
            threat.into()
        }
    };
    let name = match table.map(|table| table.value_unit.chars().take(10).collect::<String>()) {
        Some(unit) if !unit.is_empty() => format!("threat met ({unit})"),
        _ => "threat met".into(),
    };

    // If the vehicle races its own planner, one route stands for both.
    let racers = [Role::Vehicle, Role::Rival]
        .map(|role| routes.iter().find(|route| route.role == role).unwrap_or(&routes[0]));
    let [vehicle, rival] = racers.map(|route| route.plan);
    let both = || rival.into_iter().chain(vehicle);
    let highest = largest(both().flat_map(|plan| &plan.threat).map(|&threat| value(threat) - least));
    let y = Axis::linear(&name, [least, least + 1.08 * highest]);
    let line = |plan: &Plan, ink, width| {
        let point = |(step, &threat)| [plans.grid.time(step).min(plan.arrival()), value(threat)];
        Mark::Line(plan.threat.iter().enumerate().map(point).collect(), ink, width)
    };
    let mut marks: Vec<_> = vehicle.into_iter().flat_map(|plan| wait_bands(plan, y.range)).collect();
    marks.extend(rival.map(|plan| line(plan, Ink::Rival, 1.4)));
    marks.extend(vehicle.map(|plan| line(plan, Ink::Text, 2.0)));
    let x = time_axis(plans, "time", largest(both().map(Plan::arrival)));
    let names = racers.map(|route| route.key(route.label));
    let legend = [(names[0].as_str(), Ink::Text), (names[1].as_str(), Ink::Rival), ("waiting", Ink::Wait)];
    Chart::new("The threat met over time, with the waits shaded", x, y, marks, &legend)
}

/// The route as distance against time. The caller first paints the threat over the whole plot, under this line.
pub fn space_time(plans: &Plans, plan: &Plan) -> Chart {
    let points: Vec<_> =
        plan.track.iter().zip(distances_along(&plan.track)).map(|(row, driven)| [row[2], driven]).collect();
    let name = match plans.units.length_unit() {
        "" => "distance on route".into(),
        unit => format!("distance on route ({unit})"),
    };
    let y = Axis::linear(&name, [0.0, points[points.len() - 1][1]]);
    let waits = plan.waits.iter().map(|wait| {
        let during = wait.time - 1e-9..wait.time + wait.duration + 1e-9;
        Mark::Line(points.iter().copied().filter(|[time, _]| during.contains(time)).collect(), Ink::Wait, 4.5)
    });
    let marks = [Mark::Line(points.clone(), Ink::Paper, 4.5), Mark::Line(points.clone(), Ink::Text, 2.2)]
        .into_iter()
        .chain(waits)
        .collect();
    Chart::new("Space and time", time_axis(plans, "time", plans.subject.scenario.horizon), y, marks, &[])
}

/// The empty chart that replaces [`space_time`] when there is no route.
pub fn no_space_time(plans: &Plans) -> Chart {
    let x = time_axis(plans, "time", plans.subject.scenario.horizon);
    let note = Mark::Label([0.0; 2], "There is no route.".into());
    Chart::new("Space and time", x, Axis::categories("", []), vec![note], &[])
}

pub fn departures(plans: &Plans, costs: &[f64]) -> Chart {
    let points: Vec<_> =
        costs.iter().enumerate().map(|(step, &cost)| [plans.grid.time(step), cost]).collect();
    cost_against(plans, "Cost against departure time", "time of leaving", &points)
}

/// The trip's cost against the latest arrival, with a vertical line at the latest arrival that is set.
pub fn arrivals(plans: &Plans, costs: &[[f64; 2]]) -> Chart {
    let mut chart = cost_against(plans, "Cost against the latest arrival", "latest arrival", costs);
    if let Some(time) = plans.deadline() {
        chart.marks.push(Mark::Line(chart.y.range.map(|cost| [time, cost]).into(), Ink::Closed, 2.0));
    }
    chart
}

fn cost_against(plans: &Plans, title: &'static str, name: &str, points: &[[f64; 2]]) -> Chart {
    let horizon = plans.subject.scenario.horizon;
    let x = time_axis(plans, name, horizon);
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
