//! `lull plan` for a scenario with roads.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};
use lull_core::Planner;
use lull_core::export::svg;
use lull_core::roads::{RoadPlan, RoadScenario};
use lull_core::study::{gap, saving};
use serde::Serialize;

use crate::arguments::{PlanArguments, Reading, World};
use crate::exports::{self, Format};
use crate::figure;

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
    let (trip, costs) = (&arguments.world.trip, &mut scenario.costs);
    costs.wait = trip.wait.unwrap_or(costs.wait);
    costs.movement = trip.movement.unwrap_or(costs.movement);
    costs.exposure = trip.exposure.unwrap_or(costs.exposure);
    let exports = exports::check(arguments, &[path.into()], &scenario.roads.units(), scenario.roads.horizon)?;

    let planner = arguments.vehicle.planner.unwrap_or(Planner::Optimal);
    let plan = scenario.plan(planner, &mut crate::progress::of_share())?;
    let printed = exports::write(&exports, |format| match format {
        Format::Svg(moment) => {
            svg::of_roads(&scenario, &[exports::line(planner, &scenario.on_its_map(&plan))], moment)
        }
        _ => plan.to_csv(),
    })?;
    if let Some(text) = printed {
        return Ok(write!(out, "{text}")?);
    }
    if arguments.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&Report { planner, plan: &plan })?)?);
    }
    describe(&scenario, planner, &plan)
        .into_iter()
        .try_for_each(|(label, text)| Ok(writeln!(out, "{label:<10}{text}")?))
}

fn refuse_flags_for_grids(arguments: &PlanArguments) -> Result<()> {
    let PlanArguments { world: world @ World { trip, coast, .. }, vehicle, exports, .. } = arguments;
    let flags = [
        ("--start", trip.start.is_some()),
        ("--goal", trip.goal.is_some()),
        ("--via", !trip.via.is_empty()),
        ("--speed", trip.speed.is_some()),
        ("--arrive-by", trip.arrive_by.is_some()),
        ("--grid", trip.grid.is_some()),
        ("--floor", trip.floor.is_some()),
        ("--quickest", trip.quickest),
        ("--hold", trip.hold.is_some()),
        ("--flow-strength", trip.flow_strength.is_some()),
        ("--best-departure", arguments.best_departure),
        ("--model", vehicle.model.is_some()),
        ("--no-go", world.no_go.is_some()),
        ("--limit", world.limit.is_some()),
        ("--by", coast.by.is_some()),
        ("--margin", coast.margin.is_some()),
        ("--land", coast.land.is_some()),
        ("--update-at", vehicle.update_at.is_some()),
        ("--member", world.member.is_some()),
        ("--table", !world.table.is_empty() || world.reading != Reading::default()),
        ("--gpx", exports.gpx.is_some()),
        ("--geojson", exports.geojson.is_some()),
    ];
    match flags.into_iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => bail!(
            "{flag} does not apply to roads, which take only --planner, --wait, --move, --exposure, --json, --csv and --svg. \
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
