//! Finds the scenario that a command is about: in a file, in a link, or nowhere if there is only a table.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use lull_core::Scenario;
use lull_core::roads::RoadScenario;
use lull_core::scoring::Route;
use lull_forecast::reading::{Format, is_numpy_array, opens_with_brace};

use crate::arguments::World;

/// What messages call a scenario that came in a link. As a path, it lies in the present folder.
pub const LINK: &str = "the link";

#[derive(Default)]
pub struct ScenarioFile {
    /// Its path and its contents, if there is one. It may be a pipe, which can be read only once.
    pub found: Option<(PathBuf, Vec<u8>)>,
    /// The files of the table or the array that were given, which take the place of any that the scenario names.
    pub tables: Vec<PathBuf>,
    /// What had to be changed for a link to open.
    pub notice: Option<String>,
}

impl ScenarioFile {
    /// `named` is the file that was given with no flag before it.
    pub fn find(named: Option<&Path>, world: &World) -> Result<Self> {
        let (mut tables, mut named) = (world.table.clone(), named.map(PathBuf::from));
        tables.extend(named.take_if(|path| has_extension(path, &["npy", "npz"])));
        if let Some(address) = &world.link {
            ensure!(named.is_none(), "give either a scenario file or --link, and not both");
            let scene =
                lull_links::open(address).map_err(|why| anyhow!("the link cannot be opened: {why}"))?;
            return Ok(Self {
                found: Some((LINK.into(), scene.file.into_bytes())),
                tables,
                notice: scene.notice,
            });
        }
        // In `--table rain.csv trip.json`, the flag takes both.
        if named.is_none() && tables.len() > 1 {
            named = tables.pop_if(|last| is_json(last));
        }
        let found = named.map(|path| scenario_bytes(&path).map(|bytes| (path, bytes))).transpose()?;
        Ok(Self { found, tables, notice: None })
    }

    pub fn has_roads(&self) -> bool {
        self.found.as_ref().is_some_and(|(_, bytes)| RoadScenario::is_meant(bytes))
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

fn head_of(path: &Path) -> Vec<u8> {
    File::open(path).ok().and_then(|file| read_up_to(file, Format::SNIFF_BYTES).ok()).unwrap_or_default()
}

fn is_json(path: &Path) -> bool {
    has_extension(path, &["json"]) || opens_with_brace(&head_of(path))
}

/// Whether a file is JSON, and is not a route.
pub fn is_meant_as_a_scenario(path: &Path) -> bool {
    path.is_file() && is_json(path) && !scenario_bytes(path).is_ok_and(|bytes| Route::is_meant(&bytes))
}

/// Whether a file is a scenario, an array, or a forecast in a format that no export has.
pub fn is_source_of_a_plan(path: &Path) -> bool {
    let is_forecast = |head: Vec<u8>| Format::of(&head) != Format::Text || is_numpy_array(&head);
    let is_scenario = |bytes: Vec<u8>| Scenario::parse(&bytes).is_ok() || RoadScenario::parse(&bytes).is_ok();
    path.is_file() && (is_forecast(head_of(path)) || scenario_bytes(path).is_ok_and(is_scenario))
}

/// Reads one byte past the limit at most, which is enough for the reader to refuse the file.
pub fn read_up_to(file: File, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit as u64) as usize + 1);
    file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn scenario_bytes(path: &Path) -> Result<Vec<u8>> {
    const TABLES: [&str; 13] =
        ["csv", "tsv", "nc", "nc4", "grib", "grib2", "grb", "grb2", "gz", "bz2", "xz", "zst", "zip"];
    ensure!(!has_extension(path, &TABLES), "{0} is a table: use --table {0}", path.display());
    let read = || read_up_to(File::open(path)?, Scenario::MOST_BYTES);
    read().with_context(|| path.display().to_string())
}
