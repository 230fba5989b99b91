//! Opens the user's files, and makes a sample one.

use std::fmt::Write;

use lull_core::roads::RoadScenario;
use lull_core::scoring::Route;
use lull_core::{Error, Field, NoGo, Peak, Scenario, Shape, Table};
use lull_forecast::Forecast;
use lull_forecast::reading::{
    Bytes, Format, Geography, Menu, Reading, UNREADABLE, checksum, is_numpy_array, opens_with_brace,
};
use lull_protocol::{BLANKS_SIZE, OpenedTable, Opening, Reply, Trip};

use crate::host::{Host, Response};

const MOST_ARRAY_SIDE: usize = 4000;
const MOST_ARRAY_PLACES: usize = 1_000_000;

/// Reads some files as one table.
type Reader = fn(Vec<Box<dyn Bytes>>, &mut Reading, Geography) -> Result<Forecast, lull_forecast::Error>;

pub fn first_bytes(file: &dyn Bytes, most: usize) -> Result<Vec<u8>, Error> {
    let bytes = file.part(0..file.size().min(most as u64));
    bytes.ok_or_else(|| Error::Unreadable(UNREADABLE.into()))
}

/// What comes with a request to open some files.
struct Attached {
    files: Vec<Box<dyn Bytes>>,
    land: Option<Box<dyn Bytes>>,
    coastlines: Option<Box<dyn Bytes>>,
}

impl Attached {
    fn to(opening: &Opening, host: &dyn Host) -> Self {
        let mut files = host.attachments();
        let coastlines = files.pop_if(|_| opening.has_coastlines);
        let land = files.pop_if(|_| opening.source.land.is_some());
        Self { files, land, coastlines }
    }
}

/// Opens any file but those that need `lull-readers`.
pub fn open(opening: &Opening, host: &mut dyn Host) -> Result<Response, Error> {
    let Attached { files, .. } = Attached::to(opening, host);
    let heads =
        files.iter().map(|file| first_bytes(&**file, Format::SNIFF_BYTES)).collect::<Result<Vec<_>, _>>()?;
    if files.iter().any(|file| is_a_route(&**file)) {
        return Ok((Reply::Routes, None));
    }
    let (name, units) = (opening.source.file.to_lowercase(), &opening.units);
    let has_json = heads.iter().any(|head| opens_with_brace(head)) || name.ends_with("json");
    if has_json && files.len() > 1 {
        let remedy = "open a JSON file by itself: a scenario file first, and then the table that it asks for";
        return Err(Error::Unreadable(remedy.into()));
    }
    if heads.iter().any(|head| Format::of(head) != Format::Text || is_numpy_array(head)) {
        return Ok((Reply::NeedsReaders, None));
    }
    if has_json {
        let bytes = first_bytes(&*files[0], Scenario::MOST_BYTES.max(NoGo::MOST_BYTES) + 1)?;
        // GeoJSON is often saved as .json. It always has a `type`, and a scenario never does.
        let reply = if RoadScenario::is_meant(&bytes) && !has_key(&bytes, b"\"features\"") {
            crate::roads::open(&bytes)?
        } else if name.ends_with(".geojson") || has_key(&bytes, b"\"type\"") {
            let (areas, notice) = NoGo::read_geojson(&bytes, units)?;
            Reply::Areas(areas, notice)
        } else if has_key(&bytes, b"\"scenes\"") {
            Reply::Sequence(lull_geo::text::tidy_json(&bytes))
        } else {
            Reply::Scenario(Box::new(Scenario::from_bytes(&bytes)?))
        };
        return Ok((reply, None));
    }
    Ok(open_table(opening, host, |files, reading, geography| {
        Forecast::load_text(
            &Vec::from_iter(reading.source.file_names().zip(files.iter().map(|file| &**file))),
            reading,
            geography,
        )
    }))
}

/// A table may be very large, so the whole of a text is looked at only if its beginning looks like a route.
fn is_a_route(file: &dyn Bytes) -> bool {
    const GLANCE_BYTES: usize = 1 << 15;
    let looks_like_one = |head: Vec<u8>| {
        Format::of(&head) == Format::Text && (opens_with_brace(&head) || Route::is_meant(&head))
    };
    file.size() <= Route::MOST_BYTES as u64
        && first_bytes(file, GLANCE_BYTES).is_ok_and(looks_like_one)
        && first_bytes(file, Route::MOST_BYTES).is_ok_and(|bytes| Route::is_meant(&bytes))
}

pub fn open_table(opening: &Opening, host: &mut dyn Host, read: Reader) -> Response {
    let (Attached { files, land, coastlines }, mut menu) = (Attached::to(opening, host), Menu::default());
    let mut source = opening.source.clone();
    source.checksum = Some(checksum(&files));
    let opened = || {
        let land = land.map(|file| first_bytes(&*file, NoGo::MOST_BYTES + 1)).transpose()?;
        let coastlines = coastlines.map_or(Ok(Vec::new()), |file| first_bytes(&*file, usize::MAX))?;
        let geography =
            Geography { coastlines: &coastlines, own_land: land.as_deref(), usual: opening.usual_way };
        let (trip, progress) = (&opening.trip.places(), &mut |share| host.report(share));
        let table = read(files, &mut Reading { source: &source, trip, menu: &mut menu, progress }, geography)
            .map(Table::from)?;
        check_array(&table)?;
        Ok::<_, Error>((trip_across(&table, &opening.trip)?, table))
    };
    match opened() {
        Ok(((scenario, notices), table)) => {
            let blanks = Some(table.forecast().blanks(BLANKS_SIZE))
                .filter(|blanks| blanks.contains(&true))
                .unwrap_or_default();
            let (mut summary, blanks) =
                (table.summary().clone(), blanks.into_iter().map(u8::from).collect::<Vec<_>>().into());
            summary.notices.extend(notices);
            (
                Reply::Table(Box::new(OpenedTable { summary, scenario, menu, blanks })),
                Some(table.forecast().pack()),
            )
        }
        Err(error) => (Reply::Refused { message: error.to_string(), menu }, None),
    }
}

/// The page draws a layer with a pixel for each place of an array, and keeps some dozens of its slices.
fn check_array(table: &Table) -> Result<(), Error> {
    match table.summary().source.array {
        Some([rows, columns])
            if rows.max(columns) > MOST_ARRAY_SIDE || rows * columns > MOST_ARRAY_PLACES =>
        {
            Err(Error::PastLimit(format!(
                "the array has {rows} rows and {columns} columns, and the page takes at most 4000 of either, and a million places: \
             crop it, or plan it with lull plan or from Python"
            )))
        }
        Some(_) => table.scenario().validate(),
        None => Ok(()),
    }
}

/// The scenario for a trip across a table, with a notice for each of the trip's places that had to be moved onto the
/// map.
fn trip_across(table: &Table, trip: &Trip) -> Result<(Scenario, Vec<String>), Error> {
    let (mut scenario, mut notices) = (table.scenario(), Vec::new());
    let mut locate = |name: &str, place| {
        let (position, notice) = table.locate_with_notice(name, place)?;
        notices.extend(notice);
        Ok::<_, Error>(position)
    };
    if !trip.is_empty() {
        scenario.start = trip.start.map_or(Ok(scenario.start), |start| locate("the start", start))?;
        scenario.goal = trip.goal.map_or(Ok(scenario.goal), |goal| locate("the goal", goal))?;
        scenario.via = trip.via.iter().map(|&place| locate("the point", place)).collect::<Result<_, _>>()?;
        table.fit_speed(&mut scenario);
    }
    table.fit_grid(&mut scenario);
    Ok((scenario, notices))
}

/// Whether a JSON file has a key, in any letter case. Zero bytes are ignored, since UTF-16 puts one beside each letter.
fn has_key(json: &[u8], key: &[u8]) -> bool {
    let text: Vec<_> =
        json.iter().copied().filter(|byte| *byte != 0 && !byte.is_ascii_whitespace()).collect();
    text.windows(key.len() + 1)
        .any(|run| run[..key.len()].eq_ignore_ascii_case(key) && run[key.len()] == b':')
}

/// A made-up squall that crosses a stretch of sea in six hours, as a forecast would give it.
pub fn sample_table() -> Result<String, Error> {
    const COLUMNS: usize = 41;
    const FRAMES: usize = 25;
    let squall = |x, y, weight, sigma_y| Shape { weight, x, y, sigma_x: 1.3, sigma_y };
    let mut scenario = Scenario::three_peaks(COLUMNS);
    scenario.field.peaks = vec![
        Peak { from: squall(-1.0, -3.0, 1.0, 5.0), to: squall(2.0, 30.0, 0.7, 5.0) },
        Peak { from: Shape::round(0.3, [6.0, -9.0], 1.5), to: Shape::round(0.6, [9.0, -5.0], 1.2) },
    ];
    let field = Field::sample(&scenario, &mut |_| ())?;
    let mut text = String::from("time,latitude,longitude,rain (mm/h)\n");
    for frame in 0..FRAMES {
        let time = format!("2024-05-17T{:02}:{:02}:00Z", 5 + frame / 4, frame % 4 * 15);
        let picture = field.picture(COLUMNS, scenario.horizon * frame as f64 / (FRAMES - 1) as f64);
        for (index, threat) in picture.into_iter().enumerate() {
            let (longitude, latitude) =
                (-6.5 + 0.075 * (index % COLUMNS) as f64, 44.5 + 0.05 * (index / COLUMNS) as f64);
            _ = writeln!(text, "{time},{latitude:.2},{longitude:.3},{:.1}", (60.0 * threat).max(0.0));
        }
    }
    Ok(text)
}
