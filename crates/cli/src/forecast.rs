//! From files on a disk to a table.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lull_core::{NoGo, Table, TableSource};
use lull_forecast::reading::{Bytes, Geography, Menu, Reading, UsualWay, checksum};

use crate::arguments::{self, World};

/// The packed coastlines. They are empty if the build could not fetch them.
pub const COASTLINES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/coastlines.bin"));

/// A file's path and size. The file is opened for each read, since a forecast may have more files than may be open at once.
struct OnDisk(PathBuf, u64);

impl Bytes for OnDisk {
    fn size(&self) -> u64 {
        self.1
    }

    fn part(&self, range: Range<u64>) -> Option<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(&self.0).ok()?, vec![0; (range.end - range.start) as usize]);
        file.seek(SeekFrom::Start(range.start)).and_then(|_| file.read_exact(&mut bytes)).ok().map(|()| bytes)
    }
}

fn open(path: &Path) -> Result<Box<dyn Bytes>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    ensure!(!metadata.is_dir(), "it is a folder: give the files in it");
    if metadata.is_file() {
        return Ok(Box::new(OnDisk(path.into(), metadata.len())));
    }
    // A pipe can be read only once.
    let mut bytes = Vec::new();
    file.take(Table::MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Table::check_size(bytes.len() as u64)?;
    Ok(Box::new(bytes))
}

/// `land` is the file of a coast, `saved` is what a scenario file says of its table, and `trip` has the places that the map must hold.
pub fn read(
    paths: &[PathBuf],
    land: Option<&PathBuf>,
    saved: Option<TableSource>,
    World { reading: flags, coast, .. }: &World,
    trip: &[[f64; 2]],
) -> Result<Table> {
    let mut files: Vec<_> = paths
        .iter()
        .chain(land)
        .map(|path| open(path).with_context(|| path.display().to_string()))
        .collect::<Result<_>>()?;
    let usual = if saved.is_some() { UsualWay::Stored } else { UsualWay::ByVariable };
    let progress = &mut crate::progress::of_share();
    let mut source = source(paths, saved.unwrap_or_default(), flags);
    (source.by, source.margin) = (coast.by.or(source.by), coast.margin.clone().or(source.margin));
    source.land = land.map(|path| file_name(path));
    let own_land = land
        .and_then(|_| files.pop())
        .and_then(|file| file.part(0..file.size().min(NoGo::MOST_BYTES as u64 + 1)));
    source.checksum = Some(checksum(&files));
    let geography = Geography { coastlines: COASTLINES, own_land: own_land.as_deref(), usual };
    let named =
        if paths.len() == 1 { paths[0].display().to_string() } else { format!("{} files", paths.len()) };

    // A release build cannot catch a panic, and a damaged file can cause one in a library.
    let (usual_hook, message) =
        (std::panic::take_hook(), format!("error: {named}: {}", lull_forecast::reading::CRASHED));
    std::panic::set_hook(Box::new(move |_| {
        if cfg!(panic = "abort") {
            eprintln!("{message}");
            std::process::exit(1)
        }
    }));
    let table = lull_readers::open_with(
        files,
        &mut Reading { source: &source, trip, menu: &mut Menu::default(), progress },
        geography,
    );
    std::panic::set_hook(usual_hook);
    table.map(Table::from).context(named)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn source(paths: &[PathBuf], mut source: TableSource, flags: &arguments::Reading) -> TableSource {
    let mut names = paths.iter().map(|path| file_name(path));
    (source.file, source.more_files) = (names.next().unwrap_or_default(), names.collect());
    source.time = flags.time_column.clone().or(source.time);
    source.x = flags.x_column.clone().or(source.x);
    source.y = flags.y_column.clone().or(source.y);
    source.value = flags.value_column.clone().or(source.value);
    source.flow = flags.flow.clone().or(source.flow);
    source.geographic = flags.geographic.or(source.geographic);
    source.date_order = flags.date_order.or(source.date_order);
    source.decimal = flags.decimal.or(source.decimal);
    source.time_unit = flags.time_unit.clone().or(source.time_unit);
    flags.select.iter().for_each(|pair| source.choose_level(pair));
    source.missing = flags.missing.or(source.missing);
    source.missing_value = flags.missing_value.or(source.missing_value);
    source.scale = flags.scale.or(source.scale);
    source.as_is |= flags.as_is;
    source.accumulated = flags.accumulated.or(source.accumulated);
    source.map = flags.map.or(source.map);
    source.start_time = flags.from.clone().or(source.start_time);
    source.end_time = flags.until.clone().or(source.end_time);
    source
}
