//! From files and flags to a problem.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use lull_core::{NoGo, Planner, Problem, Scenario, Table, TableSource, Units};

use crate::arguments::{PlanArguments, Reading, Trip};

pub struct Input {
    pub scenario: Scenario,
    pub table: Option<Table>,
    pub units: Units,
    pub planner: Planner,
}

impl Input {
    pub fn load(arguments: &PlanArguments) -> Result<Self> {
        let saved =
            arguments.scenario.as_deref().map(|path| read_scenario(path, arguments.planner)).transpose()?;
        let named = saved.as_ref().and_then(|scenario| scenario.field.table.clone());
        let table = match (&arguments.table, named, &arguments.scenario) {
            (Some(_), None, Some(file)) => {
                bail!("{} has peaks of its own: leave out either it or --table", file.display())
            }
            (Some(path), source, _) => {
                Some(read_table(path, source.unwrap_or_default(), &arguments.reading)?)
            }
            (None, Some(source), Some(file)) => {
                // Only the name is used, so that a scenario from elsewhere cannot point at any file on this machine.
                let path = file.with_file_name(Path::new(&source.file).file_name().unwrap_or_default());
                ensure!(
                    path.is_file(),
                    "{} needs the table “{}”: put it in the same folder, or pass --table",
                    file.display(),
                    source.file
                );
                Some(read_table(&path, source, &arguments.reading)?)
            }
            _ => None,
        };
        let mut scenario = saved
            .or_else(|| table.as_ref().map(Table::scenario))
            .context("give a scenario file or --table")?;
        let units =
            table.as_ref().map_or_else(|| Units::plain(&scenario), |table| table.summary().units.clone());
        apply(&arguments.trip, &units, &mut scenario)?;
        scenario.multires.model = arguments.model.unwrap_or(scenario.multires.model);
        scenario.field.limit = arguments.limit.or(scenario.field.limit);
        if let Some(path) = &arguments.no_go {
            scenario.no_go = [&scenario.no_go[..], &read_no_go(path, &units)?].concat().into();
        }
        let planner = arguments.planner.unwrap_or(if scenario.any_heading {
            Planner::AnyHeading
        } else {
            Planner::Optimal
        });
        scenario.any_heading = planner.steers();
        scenario.validate()?;
        Ok(Self { scenario, table, units, planner })
    }

    pub fn problem(&self) -> Result<Problem> {
        Ok(match &self.table {
            Some(table) => Problem::on_field(&self.scenario, table.sample(&self.scenario, &mut |_| ())?)?,
            None => Problem::new(&self.scenario)?,
        })
    }
}

fn apply(trip: &Trip, units: &Units, scenario: &mut Scenario) -> Result<()> {
    let half_width = scenario.half_width;
    for (flag, place, end) in
        [("--start", trip.start, &mut scenario.start), ("--goal", trip.goal, &mut scenario.goal)]
    {
        if let Some(place @ [x, y]) = place {
            *end = units.to_map(place);
            let [from, to] = [-half_width, half_width].map(|corner| units.place([corner; 2]));
            let is_inside = end.iter().all(|at| at.abs() <= half_width * (1.0 + 1e-9));
            ensure!(is_inside, "{flag} {x},{y} is off the map, which runs from {from} to {to}");
        }
    }
    scenario.speed = trip.speed.unwrap_or(scenario.speed);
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

fn read_scenario(path: &Path, planner: Option<Planner>) -> Result<Scenario> {
    let is_table = path.extension().is_some_and(|extension| {
        extension.eq_ignore_ascii_case("csv") || extension.eq_ignore_ascii_case("tsv")
    });
    ensure!(!is_table, "{0} is a table: use --table {0}", path.display());
    let read = || -> Result<_> {
        let mut scenario = Scenario::parse(&read_up_to(File::open(path)?, Scenario::MOST_BYTES)?)?;
        // A horizon that is too short for a staircase may do for a vehicle that steers.
        scenario.any_heading |= planner.is_some_and(Planner::steers);
        scenario.validate()?;
        Ok(scenario)
    };
    read().with_context(|| path.display().to_string())
}

fn read_table(path: &Path, mut source: TableSource, reading: &Reading) -> Result<Table> {
    source.file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    source.time = reading.time_column.clone().or(source.time);
    source.x = reading.x_column.clone().or(source.x);
    source.y = reading.y_column.clone().or(source.y);
    source.value = reading.value_column.clone().or(source.value);
    source.geographic = reading.geographic.or(source.geographic);
    source.date_order = reading.date_order.or(source.date_order);
    source.decimal = reading.decimal.or(source.decimal);
    let read = || -> Result<_> {
        let file = File::open(path)?;
        Table::check_size(file.metadata()?.len())?;
        let (bytes, bar) = (read_up_to(file, Table::MOST_BYTES)?, crate::progress_bar(1000));
        Ok(Table::read(&bytes, &source, &mut |share| bar.set_position((1000.0 * share) as u64))?)
    };
    read().with_context(|| path.display().to_string())
}
