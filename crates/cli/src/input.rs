//! From files and flags to a problem.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use lull_core::{Costs, Field, NoGo, Planner, Problem, Scenario, Table, TableSource, Units};
use lull_geo::quantity::TypedUnits;

use crate::arguments::{Coast, Reading, Trip, Vehicle, World};
use crate::forecast;
use crate::scenario_file::{LINK, ScenarioFile, read_up_to};

pub struct Input {
    pub scenario: Scenario,
    pub table: Option<Table>,
    pub units: Units,
    pub planner: Planner,
    /// The index of the one member to plan on, if the user has chosen one.
    pub member: Option<usize>,
    /// Every file that is read, or that the scenario names.
    pub files: Vec<PathBuf>,
    /// Notices for the user about how the flags and files were read.
    pub notices: Vec<String>,
}

impl Input {
    pub fn load(file: ScenarioFile, arguments: &World, vehicle: &Vehicle) -> Result<Self> {
        let ScenarioFile { found, tables: mut files, notice } = file;
        ensure!(
            !files.is_empty() || arguments.reading == Reading::default(),
            "the flags that say how to read a table need --table"
        );
        let parse = |(path, bytes): &(PathBuf, Vec<u8>)| {
            Scenario::parse(bytes).with_context(|| path.display().to_string())
        };
        let (saved, scenario_file) = (found.as_ref().map(parse).transpose()?, found.map(|(path, _)| path));
        let named = saved.as_ref().and_then(|scenario| scenario.field.table.clone());
        let mut named_files = named
            .as_ref()
            .zip(scenario_file.as_deref())
            .map_or(Vec::new(), |(source, file)| beside(file, source));
        let named_land =
            named.as_ref().and_then(|source| source.land.as_ref()).and_then(|_| named_files.pop());
        let land = arguments.coast.land.clone().or(named_land);
        if let Some(file) = &scenario_file {
            let (name, folder) = (file.display(), if file == Path::new(LINK) { "this" } else { "the same" });
            ensure!(
                named.is_some() || files.is_empty(),
                "{name} has peaks of its own: leave out either it or --table"
            );
            let check = |path: &PathBuf, what: &str| {
                let absent = path.file_name().unwrap_or_default().display();
                ensure!(
                    path.is_file(),
                    "{name} needs the {what} “{absent}”: put it in {folder} folder, or pass --{what}"
                );
                Ok(())
            };
            if files.is_empty() {
                named_files.iter().try_for_each(|path| check(path, "table"))?;
                files = named_files.clone();
            }
            land.iter()
                .filter(|_| arguments.coast.land.is_none())
                .try_for_each(|path| check(path, "land"))?;
        }
        let Coast { by, margin, .. } = &arguments.coast;
        ensure!(
            !files.is_empty() || by.is_none() && margin.is_none() && land.is_none(),
            "--by, --margin and --land need a forecast: for peaks, give no-go areas (--no-go)"
        );
        let trip = &arguments.trip;
        let places: Vec<_> = trip
            .start
            .iter()
            .chain(&trip.via)
            .chain(&trip.goal)
            .copied()
            .filter(|_| saved.is_none())
            .collect();
        let mut table = (!files.is_empty())
            .then(|| forecast::read(&files, land.as_ref(), named, arguments, &places))
            .transpose()?;
        let is_new = saved.is_none();
        let mut scenario = saved
            .clone()
            .or_else(|| table.as_ref().map(Table::scenario))
            .context("give a scenario file or --table")?;
        let units =
            table.as_ref().map_or_else(|| Units::plain(&scenario), |table| table.summary().units.clone());
        let mut notices = Vec::from_iter(notice);
        notices.extend(table.as_ref().and_then(|table| notice_of_other_files(&scenario, table)));
        ensure!(
            trip.floor.is_none() || table.as_ref().is_none_or(|table| table.summary().source.is_rescaled()),
            "--floor does not apply, since the values are used as they are"
        );
        apply(trip, table.as_ref(), &units, &mut scenario, &mut notices)?;
        apply_quantities(arguments, table.as_mut(), &units, &mut scenario)?;
        apply_flow(trip, table.as_ref(), &mut scenario)?;
        if forecast::COASTLINES.is_empty()
            && units.is_geographic()
            && table.as_ref().is_some_and(|table| table.summary().source.by.is_none())
        {
            notices.push("This build has no coastlines, so it cannot tell whether the route crosses land. To bar that, give a file of it (--land).".into());
        }
        if let Some(table) = &table {
            if arguments.reading.from.is_some() || arguments.reading.until.is_some() {
                scenario.horizon = scenario.horizon.min(table.summary().horizon);
            }
            if is_new && trip.grid.is_none() {
                table.fit_grid(&mut scenario);
            }
        }
        // `--update-at` replaces the scenario's time, even an invalid one, so that is dropped before validation. The flag's
        // own time is read later, once the members are known.
        scenario.update_at = scenario.update_at.filter(|_| vehicle.update_at.is_none());
        scenario.multires.model = vehicle.model.unwrap_or(scenario.multires.model);
        let (areas, doubt) =
            arguments.no_go.as_ref().map_or(Ok(Default::default()), |path| read_no_go(path, &units))?;
        scenario.no_go = [&scenario.no_go[..], &areas].concat().into();
        notices.extend(doubt.clone());
        scenario.any_heading =
            vehicle.planner.map_or(scenario.any_heading || scenario.is_carried(), Planner::steers);
        let validate = |scenario: &Scenario| {
            table.as_ref().map_or_else(|| scenario.validate(), |table| table.validate(scenario))
        };
        // The flags may correct a fault in the scenario file, so it is validated only after they are applied. The error
        // names the file if the file alone has the same fault.
        validate(&scenario).map_err(|fault| {
            let is_files = saved.is_some_and(|saved| validate(&saved).as_ref() == Err(&fault));
            let error = doubt.map_or_else(|| anyhow!(fault.clone()), |doubt| anyhow!("{fault}. {doubt}"));
            match scenario_file.as_ref().filter(|_| is_files) {
                Some(file) => error.context(file.display().to_string()),
                None => error,
            }
        })?;
        let (planner, member) = choose_vehicle(arguments, vehicle, table.as_ref(), &units, &mut scenario)?;
        planner.check(&scenario)?;
        files.extend(named_files.into_iter().chain(scenario_file).chain(arguments.no_go.clone()).chain(land));
        Ok(Self { scenario, table, units, planner, member, files, notices })
    }

    pub fn problem(&self) -> Result<Problem> {
        let progress = &mut crate::progress::of_share();
        let field = match &self.table {
            Some(table) => table.sample(&self.scenario, progress)?,
            None => Field::sample(&self.scenario, progress)?,
        };
        let member = self.member.map(|index| field.member(index));
        Ok(Problem::on_field(&self.scenario, member.unwrap_or(field))?)
    }

    pub fn members(&self) -> Vec<String> {
        members(&self.scenario, self.table.as_ref())
    }
}

/// A notice, if the table's files are not those that the scenario was saved with.
fn notice_of_other_files(scenario: &Scenario, table: &Table) -> Option<String> {
    let (saved, read) = (scenario.field.table.as_ref()?, &table.summary().source);
    (saved.checksum.is_some() && saved.checksum != read.checksum).then(|| {
        format!(
            "The forecast is not the “{}” that the scenario was saved with. If it covers other places or times, the trip has moved with it.",
            saved.file
        )
    })
}

const NEEDS_MEMBERS: &str =
    "needs a forecast with several members, or peaks with a `field.error`, and this has none";

/// The planner, and the one member that it plans on, if any. Sets the time of the update.
fn choose_vehicle(
    arguments: &World,
    vehicle: &Vehicle,
    table: Option<&Table>,
    units: &Units,
    scenario: &mut Scenario,
) -> Result<(Planner, Option<usize>)> {
    let members = members(scenario, table);
    let member = arguments.member.as_deref().map(|name| find_member(name, &members)).transpose()?;
    if let Some(text) = &vehicle.update_at {
        ensure!(!members.is_empty(), "--update-at {NEEDS_MEMBERS}");
        let time = units.time(text, arguments.reading.date_order);
        scenario.update_at =
            Some(time.map_err(|allowed| anyhow!("--update-at must be {allowed}, not {text}"))?);
    }
    let planner = match vehicle.planner.or(scenario.vehicle) {
        Some(chosen) => chosen,
        None if scenario.any_heading => Planner::AnyHeading,
        None if scenario.update_at.is_some() && !members.is_empty() && member.is_none() => Planner::Informed,
        None => Planner::Optimal,
    };
    Ok((planner, member))
}

fn members(scenario: &Scenario, table: Option<&Table>) -> Vec<String> {
    scenario.member_names(table.map(Table::summary))
}

/// Returns the index of the member with this name. If the members' names are words, an index from 0 is accepted too.
fn find_member(name: &str, members: &[String]) -> Result<usize> {
    let [first, .., last] = members else { bail!("--member {NEEDS_MEMBERS}") };
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let is_named = |own: &String| own == name || number(own).is_some_and(|own| Some(own) == number(name));
    let counted = name.parse().ok().filter(|&index| index < members.len() && number(first).is_none());
    let found = members.iter().position(is_named).or(counted);
    found.with_context(|| {
        format!("there is no member {name}: the {} members run from {first} to {last}", members.len())
    })
}

/// Where a scenario file's table is looked for: in that file's own folder.
fn beside(scenario: &Path, source: &TableSource) -> Vec<PathBuf> {
    // Only the name is used, so that a scenario from elsewhere cannot point at any file on this machine.
    let path = |name: &String| scenario.with_file_name(Path::new(name).file_name().unwrap_or_default());
    source.file_names().map(path).collect()
}

fn apply(
    trip: &Trip,
    table: Option<&Table>,
    units: &Units,
    scenario: &mut Scenario,
    notices: &mut Vec<String>,
) -> Result<()> {
    let half_width = scenario.half_width;
    let mut locate = |flag: &str, place @ [x, y]: [f64; 2]| {
        if let Some(table) = table {
            let (position, notice) = table.locate_with_notice(flag, place)?;
            notices.extend(notice);
            return Ok(position);
        }
        let [from, to] = [-half_width, half_width].map(|corner| units.place([corner; 2]));
        ensure!(
            place.iter().all(|at| at.abs() <= half_width * (1.0 + 1e-9)),
            "{flag} {x},{y} is off the map, which runs from {from} to {to}"
        );
        Ok(place)
    };
    scenario.start = trip.start.map_or(Ok(scenario.start), |place| locate("--start", place))?;
    scenario.goal = trip.goal.map_or(Ok(scenario.goal), |place| locate("--goal", place))?;
    if !trip.via.is_empty() {
        scenario.via = trip.via.iter().map(|&place| locate("--via", place)).collect::<Result<_>>()?;
    }
    scenario.grid = trip.grid.unwrap_or(scenario.grid);
    scenario.costs.wait = trip.wait.unwrap_or(scenario.costs.wait);
    scenario.costs.movement = trip.movement.unwrap_or(scenario.costs.movement);
    scenario.costs.exposure = trip.exposure.unwrap_or(scenario.costs.exposure);
    scenario.field.floor = trip.floor.unwrap_or(scenario.field.floor);
    Ok(())
}

/// Applies the flags that may have a unit or a date. Messages then use the units that were typed.
fn apply_quantities(
    arguments: &World,
    table: Option<&mut Table>,
    units: &Units,
    scenario: &mut Scenario,
) -> Result<()> {
    let refusal = |flag: &'static str, text: &str| {
        let text = text.to_owned();
        move |allowed: String| anyhow!("{flag} must be {allowed}, not {text}")
    };
    let mut typed = TypedUnits::default();
    if let Some(text) = &arguments.trip.speed {
        (scenario.speed, typed.speed) = units.speed(text).map_err(refusal("--speed", text))?;
        scenario.knots = false;
    }
    // A speed that is not allowed is left for validation to name.
    if arguments.trip.quickest && scenario.speed > 0.0 {
        scenario.costs = Costs { wait: 1.0, movement: 1.0 / scenario.speed, exposure: 0.0 };
    }
    if let Some(text) = &arguments.trip.arrive_by {
        let time = units.time_from_the_start(text, arguments.reading.date_order);
        scenario.arrive_by = Some(time.map_err(refusal("--arrive-by", text))?);
    }
    if let Some(text) = &arguments.limit {
        let plain = || {
            text.trim()
                .parse()
                .map(|limit| (limit, None))
                .map_err(|_| "a plain number, since peaks have no unit".to_owned())
        };
        let (limit, unit) = table
            .as_ref()
            .map_or_else(plain, |table| table.summary().value(text))
            .map_err(refusal("--limit", text))?;
        (scenario.field.limit, typed.value) = (Some(limit), unit);
    }
    table.into_iter().for_each(|table| table.set_typed_units(typed.clone()));
    Ok(())
}

fn apply_flow(trip: &Trip, table: Option<&Table>, scenario: &mut Scenario) -> Result<()> {
    // `--flow` may add a flow to the table of a saved scenario.
    if let Some((named, table)) = scenario.field.table.as_mut().zip(table) {
        named.flow = table.summary().source.flow.clone();
    }
    ensure!(
        scenario.has_flow() || (trip.hold.is_none() && trip.flow_strength.is_none()),
        "--hold and --flow-strength need a flow: name one with --flow"
    );
    scenario.flow.hold = trip.hold.unwrap_or(scenario.flow.hold);
    scenario.flow.strength = trip.flow_strength.unwrap_or(scenario.flow.strength);
    Ok(())
}

fn read_no_go(path: &Path, units: &Units) -> Result<(NoGo, Option<String>)> {
    let read =
        || -> Result<_> { Ok(NoGo::read_geojson(&read_up_to(File::open(path)?, NoGo::MOST_BYTES)?, units)?) };
    read().with_context(|| path.display().to_string())
}
