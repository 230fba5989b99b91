//! From files and flags to a problem.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use lull_core::reading::Format;
use lull_core::{Field, NoGo, Planner, Problem, Scenario, Table, TableSource, Units};

use crate::arguments::{PlanArguments, Trip};
use crate::forecast;

pub struct Input {
    pub scenario: Scenario,
    pub table: Option<Table>,
    pub units: Units,
    pub planner: Planner,
    /// The one member that is planned on, if any, by its place among them.
    pub member: Option<usize>,
    /// Every file that is read, or that the scenario names.
    pub files: Vec<PathBuf>,
}

impl Input {
    pub fn load(arguments: &PlanArguments) -> Result<Self> {
        let (mut files, mut scenario_file) = (arguments.table.clone(), arguments.scenario.clone());
        // In `--table rain.csv trip.json`, the flag takes both.
        if scenario_file.is_none() && files.len() > 1 {
            scenario_file = files.pop_if(|last| is_scenario(last));
        }
        let saved = scenario_file.as_deref().map(read_scenario).transpose()?;
        let named = saved.as_ref().and_then(|scenario| scenario.field.table.clone());
        let named_files = named
            .as_ref()
            .zip(scenario_file.as_deref())
            .map_or(Vec::new(), |(source, file)| beside(file, source));
        match (&named, &scenario_file) {
            (None, Some(file)) if !files.is_empty() => {
                bail!("{} has peaks of its own: leave out either it or --table", file.display())
            }
            (Some(_), Some(file)) if files.is_empty() => {
                if let Some(absent) = named_files.iter().find(|path| !path.is_file()) {
                    let name = absent.file_name().unwrap_or_default().display();
                    bail!(
                        "{} needs the table “{name}”: put it in the same folder, or pass --table",
                        file.display()
                    )
                }
                files = named_files.clone()
            }
            _ => {}
        }
        let trip = &arguments.trip;
        let places: Vec<_> = trip
            .start
            .iter()
            .chain(&trip.via)
            .chain(&trip.goal)
            .copied()
            .filter(|_| saved.is_none())
            .collect();
        let table = (!files.is_empty())
            .then(|| forecast::read(&files, named.unwrap_or_default(), &arguments.reading, &places))
            .transpose()?;
        let is_new = saved.is_none();
        let mut scenario = saved
            .clone()
            .or_else(|| table.as_ref().map(Table::scenario))
            .context("give a scenario file or --table")?;
        let units =
            table.as_ref().map_or_else(|| Units::plain(&scenario), |table| table.summary().units.clone());
        apply(trip, table.as_ref(), &units, &mut scenario)?;
        if let Some(table) = &table {
            if arguments.reading.from.is_some() || arguments.reading.until.is_some() {
                scenario.horizon = scenario.horizon.min(table.summary().horizon);
            }
            if is_new && trip.grid.is_none() {
                table.fit_grid(&mut scenario);
            }
        }
        // A flag also replaces a time that the file has wrong. Its own is read once the members are known.
        scenario.update_at = scenario.update_at.filter(|_| arguments.update_at.is_none());
        scenario.multires.model = arguments.model.unwrap_or(scenario.multires.model);
        scenario.field.limit = arguments.limit.or(scenario.field.limit);
        if let Some(path) = &arguments.no_go {
            scenario.no_go = [&scenario.no_go[..], &read_no_go(path, &units)?].concat().into();
        }
        scenario.any_heading = arguments.planner.map_or(scenario.any_heading, Planner::steers);
        let validate = |scenario: &Scenario| {
            table.as_ref().map_or_else(|| scenario.validate(), |table| table.validate(scenario))
        };
        // The flags may mend a file, so it is checked only now. It is named if the fault is its own.
        validate(&scenario).map_err(|fault| {
            let is_files = saved.is_some_and(|saved| validate(&saved).as_ref() == Err(&fault));
            let error = anyhow!(fault);
            match scenario_file.as_ref().filter(|_| is_files) {
                Some(file) => error.context(file.display().to_string()),
                None => error,
            }
        })?;
        let (planner, member) = choose_vehicle(arguments, table.as_ref(), &units, &mut scenario)?;
        planner.check(&scenario)?;
        files.extend(named_files.into_iter().chain(scenario_file).chain(arguments.no_go.clone()));
        Ok(Self { scenario, table, units, planner, member, files })
    }

    pub fn problem(&self) -> Result<Problem> {
        let field = match &self.table {
            Some(table) => table.sample(&self.scenario, &mut |_| ())?,
            None => Field::sample(&self.scenario, &mut |_| ())?,
        };
        let member = self.member.map(|index| field.member(index));
        Ok(Problem::on_field(&self.scenario, member.unwrap_or(field))?)
    }

    /// A notice, if the table's files are not those that the scenario was saved with.
    pub fn notice_of_other_files(&self) -> Option<String> {
        let (saved, read) = (self.scenario.field.table.as_ref()?, &self.table.as_ref()?.summary().source);
        (saved.checksum.is_some() && saved.checksum != read.checksum).then(|| {
            format!(
                "The forecast is not the “{}” that the scenario was saved with. If it covers other places or times, the trip has moved with it.",
                saved.file
            )
        })
    }

    pub fn members(&self) -> Vec<String> {
        members(&self.scenario, self.table.as_ref())
    }
}

const NEEDS_MEMBERS: &str =
    "needs a forecast with several members, or peaks with a `field.error`, and this has none";

/// The planner, and the one member that it plans on, if any. Sets the time of the update.
fn choose_vehicle(
    arguments: &PlanArguments,
    table: Option<&Table>,
    units: &Units,
    scenario: &mut Scenario,
) -> Result<(Planner, Option<usize>)> {
    let members = members(scenario, table);
    let member = arguments.member.as_deref().map(|name| find_member(name, &members)).transpose()?;
    if let Some(text) = &arguments.update_at {
        ensure!(!members.is_empty(), "--update-at {NEEDS_MEMBERS}");
        let time = units.time(text, arguments.reading.date_order);
        scenario.update_at =
            Some(time.map_err(|allowed| anyhow!("--update-at must be {allowed}, not {text}"))?);
    }
    let planner = match arguments.planner.or(scenario.vehicle) {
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

/// Members with names of words can be counted too.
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

fn is_scenario(path: &Path) -> bool {
    let mut head = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).is_ok();
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
        || is_read && lull_core::reading::opens_with_brace(&head)
}

/// Whether a file is a scenario, or a forecast in a format that no export has.
pub fn is_source_of_a_plan(path: &Path) -> bool {
    let head = || read_up_to(File::open(path).ok()?, Format::TELLING_BYTES).ok();
    let is_forecast =
        || head().is_some_and(|head| matches!(Format::of(&head), Format::NetCdf | Format::Grib));
    path.is_file() && (is_forecast() || read_scenario(path).is_ok())
}

/// Where a scenario file's table is looked for: in that file's own folder.
fn beside(scenario: &Path, source: &TableSource) -> Vec<PathBuf> {
    // Only the name is used, so that a scenario from elsewhere cannot point at any file on this machine.
    let path = |name: &String| scenario.with_file_name(Path::new(name).file_name().unwrap_or_default());
    source.file_names().map(path).collect()
}

fn apply(trip: &Trip, table: Option<&Table>, units: &Units, scenario: &mut Scenario) -> Result<()> {
    let half_width = scenario.half_width;
    let locate = |flag: &str, place @ [x, y]: [f64; 2]| {
        if let Some(table) = table {
            return Ok(table.locate(flag, place)?);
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
    if let Some(text) = &trip.speed {
        scenario.speed =
            units.speed(text).map_err(|allowed| anyhow!("--speed must be {allowed}, not {text}"))?;
    }
    scenario.arrive_by = trip.arrive_by.or(scenario.arrive_by);
    scenario.grid = trip.grid.unwrap_or(scenario.grid);
    scenario.costs.wait = trip.wait.unwrap_or(scenario.costs.wait);
    scenario.costs.movement = trip.movement.unwrap_or(scenario.costs.movement);
    scenario.field.floor = trip.floor.unwrap_or(scenario.field.floor);
    Ok(())
}

/// Reads one byte past the limit at most, which is enough for the reader to refuse the file.
fn read_up_to(file: File, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit as u64) as usize + 1);
    file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read_no_go(path: &Path, units: &Units) -> Result<NoGo> {
    let read =
        || -> Result<_> { Ok(NoGo::from_geojson(&read_up_to(File::open(path)?, NoGo::MOST_BYTES)?, units)?) };
    read().with_context(|| path.display().to_string())
}

fn read_scenario(path: &Path) -> Result<Scenario> {
    const TABLES: [&str; 9] = ["csv", "tsv", "nc", "nc4", "grib", "grib2", "grb", "grb2", "gz"];
    let is_table = path
        .extension()
        .is_some_and(|extension| TABLES.iter().any(|table| extension.eq_ignore_ascii_case(table)));
    ensure!(!is_table, "{0} is a table: use --table {0}", path.display());
    let read =
        || -> Result<_> { Ok(Scenario::parse(&read_up_to(File::open(path)?, Scenario::MOST_BYTES)?)?) };
    read().with_context(|| path.display().to_string())
}
