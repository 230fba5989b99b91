//! `lull plan`: one route, as a summary or as JSON.

use std::io::Write;

use anyhow::Result;
use lull_core::study::{gap, saving};
use lull_core::{Hold, Plan, Planner, Problem, export};
use serde::Serialize;

use crate::arguments::PlanArguments;
use crate::ensemble::{self, EnsembleCosts};
use crate::exports::Format;
use crate::input::Input;
use crate::scenario_file::ScenarioFile;
use crate::{exports, figure, roads};

#[derive(Serialize)]
struct Report<'a> {
    planner: Planner,
    #[serde(flatten)]
    plan: &'a Plan,
    grid: usize,
    steps: usize,
    step_time: f64,
    /// The time at which the vehicle leaves, if the best was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    departure: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expanded_without_test: Option<u64>,
    /// An array's slices, rows and columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    shape: Option<[usize; 3]>,
    /// The values of a table that became the floor and 1, unless they were used as they are.
    #[serde(skip_serializing_if = "Option::is_none")]
    rescaled_from: Option<[f64; 2]>,
    /// The track in a table's own coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    places: Option<Vec<[f64; 2]>>,
    /// The track's times on a table's own clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    times: Option<Vec<String>>,
    /// An empty `notices` list. The plan omits that key if it has no notices, but the output for a table must always have
    /// it.
    #[serde(rename = "notices", skip_serializing_if = "Option::is_none")]
    no_notices: Option<[String; 0]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ensemble: Option<EnsembleCosts>,
}

impl Report<'_> {
    fn ends_at_the_update(&self) -> bool {
        self.ensemble.as_ref().is_some_and(|costs| costs.goes_on_after(self.plan))
    }
}

pub fn run(arguments: &PlanArguments, out: &mut impl Write) -> Result<()> {
    let file = ScenarioFile::find(arguments.scenario.as_deref(), &arguments.world)?;
    if let Some((path, bytes)) = file.found.as_ref().filter(|_| file.has_roads()) {
        return roads::run(path, bytes, arguments, out);
    }
    let input = Input::load(file, &arguments.world, &arguments.vehicle)?;
    let planner = input.planner;
    let exports = exports::check(arguments, &input.files, &input.units, input.scenario.horizon)?;
    let (problem, grid) = (input.problem()?, input.scenario.lattice());
    let mut bar = crate::progress::of_share();
    let progress = &mut bar;
    // An any-heading vehicle may be in time when no route on the grid is. The ensemble's figures need a route on the grid,
    // so they are then left out.
    let (mut plan, ensemble) = if arguments.best_departure {
        (problem.plan_from_best_departure(planner, progress)?, None)
    } else if problem.field().members() > 0 && Planner::Optimal.check(&input.scenario).is_ok() {
        ensemble::plan(planner, &problem, progress).map(|(plan, costs)| (plan, Some(costs)))?
    } else {
        (planner.plan_observed(&problem, progress, &mut |_, _| ())?, None)
    };
    plan.notices.extend(input.notices.clone());
    let printed = exports::write(&exports, |format| match format {
        Format::Gpx => {
            let (text, notices) = export::gpx(&plan, &problem).unwrap_or_default();
            plan.notices.extend(notices);
            text
        }
        Format::GeoJson => export::geojson(&plan, planner, &input.units) + "\n",
        Format::Csv => export::timetable(&plan, &problem),
        Format::Svg(moment) => export::svg::of_problem(&problem, &[exports::line(planner, &plan)], moment),
    })?;
    let uses_test = planner.specs().waiting.uses_local_test();
    let units = input.table.as_ref().map(|_| &input.units);
    let summary = input.table.as_ref().map(|table| table.summary());
    let report = Report {
        planner,
        plan: &plan,
        grid: grid.size,
        steps: grid.steps,
        step_time: grid.step_time,
        departure: arguments.best_departure.then(|| plan.departure()),
        expanded_without_test: uses_test.then(|| Planner::Dijkstra.plan(&problem).ok()?.expanded).flatten(),
        shape: summary
            .filter(|_| input.scenario.is_an_array())
            .map(|summary| [2, 1, 0].map(|axis| summary.shape[axis])),
        rescaled_from: summary
            .filter(|summary| summary.source.is_rescaled() && summary.has_threat())
            .map(|summary| summary.value_range),
        places: units.map(|units| plan.track.iter().map(|&[x, y, _]| units.to_table([x, y])).collect()),
        times: units.map(|units| plan.track.iter().map(|&[.., time]| units.timestamp(time)).collect()),
        no_notices: units.filter(|_| plan.notices.is_empty()).map(|_| []),
        ensemble,
    };
    drop(bar);
    if !exports.is_empty() && report.ends_at_the_update() {
        eprintln!("notice: The route ends at the update: plan again from there, on the new forecast.");
    }
    if let Some(text) = printed {
        plan.notices.iter().for_each(|notice| eprintln!("notice: {notice}"));
        return Ok(write!(out, "{text}")?);
    }
    if arguments.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    let warning = input.units.is_geographic().then(|| ("Warning", export::WARNING.into()));
    for (label, text) in
        describe(&input, &report).into_iter().chain(compare(&problem, &input, &report)).chain(warning)
    {
        writeln!(out, "{label:<10}{text}")?;
    }
    Ok(())
}

fn describe(input: &Input, report: &Report) -> Vec<(&'static str, String)> {
    let (Input { scenario, units, table, .. }, plan, grid) = (input, report.plan, input.scenario.lattice());
    let mut lines: Vec<_> = table.iter().flat_map(|table| table.summary().describe()).collect();
    if let Some((_, scaling)) =
        lines.iter_mut().find(|(label, _)| *label == "Threat" && report.rescaled_from.is_some())
    {
        *scaling += ". To keep them as they are, pass --as-is";
    }
    let [start, goal] = [0.0, plan.arrival()].map(|time| units.place(plan.position_at(time)));
    let [exposure, moving, waiting] =
        [plan.parts.exposure, plan.parts.moving, plan.parts.waiting].map(figure);
    let ending = if report.ends_at_the_update() { "to learn more there" } else { "arriving" };
    lines.extend(input.member.map(|index| ("Member", format!("{} alone", input.members()[index]))));
    let [columns, rows] = grid.shape();
    let has_floor = scenario.field.table.as_ref().is_none_or(|table| table.is_rescaled());
    let floor = if has_floor { format!(", floor {}", scenario.field.floor) } else { String::new() };
    let speed = match table {
        _ if scenario.is_an_array() => String::new(),
        Some(table) => {
            format!(" at speed {}", table.summary().speed_in_words(scenario.speed, scenario.knots, false))
        }
        None => format!(" at speed {}", scenario.speed),
    };
    lines.extend([
        ("Planner", format!("{}, on {columns} × {rows} points and {} steps", report.planner, grid.steps)),
        (
            "Prices",
            format!(
                "αw {}, αm {}, αe {}{floor}",
                scenario.costs.wait, scenario.costs.movement, scenario.costs.exposure
            ),
        ),
        ("Route", format!("{start} to {goal}{speed}, {ending} at {}", units.moment(plan.arrival()))),
        (
            "Cost",
            format!("{} = exposure {exposure} + moving {moving} + waiting {waiting}", figure(plan.cost)),
        ),
    ]);
    if scenario.has_flow() {
        let hold = match scenario.flow.hold {
            Hold::Anywhere => "anywhere",
            Hold::Ends => "only at the start",
            _ => "nowhere",
        };
        lines.push((
            "Carried",
            format!("by the flow at a strength of {}; the vehicle may hold {hold}", scenario.flow.strength),
        ));
    }
    for wait in &plan.waits {
        let purpose = match wait.drifts_to {
            Some(end) => format!(", drifting to {}", units.place(end)),
            None if wait.to_find_out => ", to find out".into(),
            None => String::new(),
        };
        lines.push((
            "Wait",
            format!(
                "{} from {} at {}{purpose}",
                units.duration(wait.duration),
                units.moment(wait.time),
                units.place(wait.position),
            ),
        ));
    }
    if plan.waits.is_empty() {
        lines.push(("Wait", "none".into()));
    }
    if scenario.has_barriers() {
        let in_words = |limit: f64| {
            table.as_ref().map_or(limit.to_string(), |table| table.summary().value_in_words(limit, false))
        };
        let limit =
            scenario.field.limit.map_or("no limit".into(), |limit| format!("a limit of {}", in_words(limit)));
        lines.push(("Barriers", format!("no-go areas: {}; {limit}", scenario.no_go.len())));
    }
    lines.extend(plan.notices.iter().map(|notice| ("Notice", notice.clone())));
    if let Some(expanded) = plan.expanded {
        let without =
            report.expanded_without_test.map(|states| format!(", against {states} without the local test"));
        let cells = plan.cells.map(|cells| format!(", over at most {cells} cells at a time"));
        lines
            .push(("Search", format!("{expanded} states expanded{}", without.or(cells).unwrap_or_default())));
    }
    lines
}

/// The route beside those of other planners.
fn compare(
    problem: &Problem,
    input: &Input,
    &Report { planner, plan, ref ensemble, departure, .. }: &Report,
) -> Vec<(&'static str, String)> {
    if let Some(costs) = ensemble {
        return costs.describe(input);
    }
    if let Some(time) = departure {
        let against = match planner.plan(problem) {
            _ if time == 0.0 => "no later departure is cheaper".into(),
            Ok(at_once) => format!(
                "{:.1} % less than leaving at once, which costs {}",
                100.0 * saving(at_once.cost, plan.cost),
                figure(at_once.cost)
            ),
            Err(_) => "leaving at once finds no route".into(),
        };
        return vec![("Leave", format!("at {}: {against}", input.units.moment(time)))];
    }
    let non_stop = if planner.steers() { planner.without_waits() } else { Planner::KeepMoving };
    let worst = input.table.as_ref().zip(plan.worst_value).map(|(table, own)| {
        let other = (planner != non_stop).then(|| non_stop.plan(problem).ok()?.worst_value).flatten();
        let against =
            other.map(|other| format!(", against {} for {non_stop}", table.summary().amount(other)));
        ("Worst", format!("{}{}", table.summary().amount(own), against.unwrap_or_default()))
    });
    worst.into_iter().chain(savings(problem, planner, plan)).collect()
}

/// The summary's lines on what an exact planner or `any-heading` saves. For any other planner, they say how much more than
/// the best it costs.
fn savings(problem: &Problem, planner: Planner, plan: &Plan) -> Vec<(&'static str, String)> {
    let cost_of = |planner: Planner| planner.plan(problem).ok().map(|plan| plan.cost);
    let saved = |cause, rival: Planner, cheaper: f64| match cost_of(rival) {
        // The grid reads the threat only where a step ends, so it can miss some that a track is charged for.
        Some(cost) if saving(cost, cheaper) < -5e-4 => (
            format!(
                "nothing by {cause}: {rival} costs {}, counting only the threat at grid points",
                figure(cost)
            ),
            Some(cost),
        ),
        Some(dearer) => (
            format!("{:.1} % by {cause}: {rival} costs {}", 100.0 * saving(dearer, cheaper), figure(dearer)),
            Some(dearer),
        ),
        None => (format!("the trip, by {cause}: {rival} finds no route"), None),
    };
    let gap_to = |name, best: f64| {
        ("Gap", format!("{:.2} % above {name}, {}", 100.0 * gap(plan.cost, best), figure(best)))
    };
    match planner {
        _ if planner.specs().is_optimal => {
            let (waiting, non_stop) = saved("waiting", Planner::KeepMoving, plan.cost);
            let planning = non_stop.map(|non_stop| saved("planning in time", Planner::NoWait, non_stop).0);
            [waiting].into_iter().chain(planning).map(|text| ("Saved", text)).collect()
        }
        Planner::AnyHeading => [("waiting", Planner::AnyHeadingKeepMoving), ("steering", Planner::Optimal)]
            .into_iter()
            .filter(|(_, rival)| rival.specs().takes_a_flow || !problem.scenario().is_carried())
            .map(|(cause, rival)| ("Saved", saved(cause, rival, plan.cost).0))
            .collect(),
        _ if planner.steers() => cost_of(Planner::AnyHeading)
            .map(|best| gap_to("the track that may wait", best))
            .into_iter()
            .collect(),
        _ => cost_of(Planner::Optimal).map(|best| gap_to("the optimum", best)).into_iter().collect(),
    }
}
