//! `lull plan` for a scenario with roads.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use lull_core::Planner;
use lull_core::roads::{RoadPlan, RoadScenario};
use lull_core::study::{gap, saving};
use serde::Serialize;

use crate::arguments::PlanArguments;
use crate::exports::free_file;
use crate::{figure, output_file};

#[derive(Serialize)]
struct Report<'a> {
    planner: Planner,
    #[serde(flatten)]
    plan: &'a RoadPlan,
}

/// `bytes` are the contents of the scenario file at `path`.
pub fn run(path: &Path, bytes: &[u8], arguments: &PlanArguments, out: &mut impl Write) -> Result<()> {
    refuse_flags_for_grids(arguments)?;
    let in_file = || path.display().to_string();
    let mut scenario = RoadScenario::parse(bytes).with_context(in_file)?;
    scenario.costs.wait = arguments.trip.wait.unwrap_or(scenario.costs.wait);
    scenario.costs.movement = arguments.trip.movement.unwrap_or(scenario.costs.movement);
    let csv =
        arguments.exports.csv.as_ref().map(|given| given.as_deref().filter(|path| *path != Path::new("-")));
    ensure!(
        !(arguments.json && csv == Some(None)),
        "only one of --json and --csv can be printed: give --csv a file"
    );
    let file = csv.flatten().map(|file| free_file("--csv", file, &[path.into()], &[])).transpose()?;

    let (planner, bar) = (arguments.planner.unwrap_or(Planner::Optimal), crate::progress_bar(1000));
    let plan = scenario.plan(planner, &mut |share| bar.set_position((1000.0 * share) as u64))?;
    drop(bar);
    match file {
        Some(file) => output_file::commit(vec![
            file.stage(plan.to_csv()).with_context(|| format!("--csv {}", file.name.display()))?,
        ])?,
        None if csv.is_some() => return Ok(write!(out, "{}", plan.to_csv())?),
        None => {}
    }
    if arguments.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&Report { planner, plan: &plan })?)?);
    }
    describe(&scenario, planner, &plan)
        .into_iter()
        .try_for_each(|(label, text)| Ok(writeln!(out, "{label:<10}{text}")?))
}

fn refuse_flags_for_grids(arguments: &PlanArguments) -> Result<()> {
    let PlanArguments { trip, coast, exports, .. } = arguments;
    let flags = [
        ("--start", trip.start.is_some()),
        ("--goal", trip.goal.is_some()),
        ("--via", !trip.via.is_empty()),
        ("--speed", trip.speed.is_some()),
        ("--arrive-by", trip.arrive_by.is_some()),
        ("--grid", trip.grid.is_some()),
        ("--floor", trip.floor.is_some()),
        ("--model", arguments.model.is_some()),
        ("--no-go", arguments.no_go.is_some()),
        ("--limit", arguments.limit.is_some()),
        ("--by", coast.by.is_some()),
        ("--margin", coast.margin.is_some()),
        ("--land", coast.land.is_some()),
        ("--update-at", arguments.update_at.is_some()),
        ("--member", arguments.member.is_some()),
        ("--table", !arguments.table.is_empty()),
        ("--gpx", exports.gpx.is_some()),
        ("--geojson", exports.geojson.is_some()),
    ];
    match flags.into_iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => bail!(
            "{flag} does not apply to roads, which take only --planner, --wait, --move, --json and --csv. \
            Their start, goal and horizon are set in the file"
        ),
        None => Ok(()),
    }
}

fn describe(scenario: &RoadScenario, planner: Planner, plan: &RoadPlan) -> Vec<(&'static str, String)> {
    let (RoadScenario { costs, roads, .. }, units) = (scenario, scenario.roads.units());
    let [exposure, moving, waiting] =
        [plan.parts.exposure, plan.parts.moving, plan.parts.waiting].map(figure);
    let size =
        format!("{} places, {} links and {} steps", roads.places.len(), roads.links.len(), roads.last_step());
    let mut lines = vec![
        ("Planner", format!("{planner}, on {size}")),
        (
            "Prices",
            format!("αw {}, αm {}, αe {}, each for a minute", costs.wait, costs.movement, costs.exposure),
        ),
    ];
    for (index, stop) in plan.route.iter().enumerate() {
        let wait = format!(
            ", and waits {} until {}",
            units.duration(stop.leave - stop.arrive),
            units.moment(stop.leave)
        );
        let wait = if stop.leave > stop.arrive { &wait } else { "" };
        lines.push((
            if index == 0 { "Route" } else { "" },
            format!("{} at {}{wait}", stop.place, units.moment(stop.arrive)),
        ));
    }
    lines.push((
        "Cost",
        format!("{} = exposure {exposure} + moving {moving} + waiting {waiting}", figure(plan.cost)),
    ));
    lines.extend(plan.expanded.map(|states| ("Search", format!("{states} states expanded"))));
    let cost_of = |planner| scenario.plan(planner, &mut |_| ()).ok().map(|plan| plan.cost);
    if planner.specs().is_optimal {
        let saved = cost_of(Planner::KeepMoving).map(|dearer| {
            format!(
                "{:.1} % by waiting: keep-moving costs {}",
                100.0 * saving(dearer, plan.cost),
                figure(dearer)
            )
        });
        lines.push(("Saved", saved.unwrap_or("the trip, by waiting: keep-moving finds no route".into())));
    } else if let Some(best) = cost_of(Planner::Optimal) {
        lines.push((
            "Gap",
            format!("{:.2} % above the optimum, {}", 100.0 * gap(plan.cost, best), figure(best)),
        ));
    }
    lines.extend((!roads.note.is_empty()).then(|| ("Note", roads.note.clone())));
    lines
}
