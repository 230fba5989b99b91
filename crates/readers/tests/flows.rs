//! Winds and currents in NetCDF and GRIB files, against where xarray, ecCodes and pyproj say that a parcel drifts.
//! `tests/forecasts/write_flows.py` makes the files and those places.

use lull_forecast::reading::{Geography, Menu, Reading, UsualWay};
use lull_forecast::{Error, Forecast, TableSource, TravelBy};
use lull_geometry::{Grid, Place, Source, Waypoint};
use serde::Deserialize;
use serde_json::{Value, json};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/forecasts/flows");
/// The hours between the two places of a probe.
const DRIFT_TIME: f64 = 20.0 / 3600.0;

#[derive(Deserialize)]
struct Case {
    files: Vec<String>,
    source: Value,
    /// A time, and where a parcel is just before and just after it.
    probes: Vec<(String, Place, Place)>,
}

fn cases() -> Vec<Case> {
    serde_json::from_slice(&std::fs::read(format!("{FOLDER}/right-values.json")).unwrap()).unwrap()
}

fn open_source(source: &TableSource) -> (Result<Forecast, Error>, Menu) {
    let files =
        source.file_names().map(|name| Box::new(std::fs::read(format!("{FOLDER}/{name}")).unwrap()) as _);
    let mut menu = Menu::default();
    let reading = &mut Reading { source, trip: &[], menu: &mut menu, progress: &mut |_| () };
    let geography = Geography { usual: UsualWay::ByVariable, ..Geography::default() };
    (lull_readers::open_with(files.collect(), reading, geography), menu)
}

fn open(files: &[impl AsRef<str>], mut source: Value) -> (Result<Forecast, Error>, Menu) {
    let names: Vec<_> = files.iter().map(AsRef::as_ref).collect();
    (source["file"], source["more_files"], source["rules"]) = (json!(names[0]), json!(names[1..]), json!(3));
    open_source(&serde_json::from_value(source).unwrap())
}

#[track_caller]
fn read(files: &[&str], source: Value) -> Forecast {
    open(files, source).0.unwrap()
}

#[track_caller]
fn assert_refused(files: &[&str], source: Value, words: &str) {
    let message = open(files, source).0.err().expect("it was read").to_string();
    assert!(message.contains(words), "{message}");
}

fn line(forecast: &Forecast, label: &str) -> Option<String> {
    forecast.summary().describe().into_iter().find(|line| line.0 == label).map(|line| line.1)
}

/// The greatest error of the flow at every second probe from `first` on, as a share of the greatest speed among them. The
/// even ones are at the file's points and times, and the odd ones half way between.
fn error_of(forecast: &Forecast, case: &Case, first: usize) -> f64 {
    let (units, flow) = (&forecast.summary().units, forecast.flow().unwrap());
    let (mut error, mut fastest) = (0.0f64, 0.0f64);
    for (time, before, after) in case.probes.iter().skip(first).step_by(2) {
        let [before, after] = [before, after].map(|place| units.to_map(*place));
        let [u, v] = [0, 1].map(|axis| (after[axis] - before[axis]) / DRIFT_TIME);
        let place = [0, 1].map(|axis| before[axis].midpoint(after[axis]));
        let found = flow.at(place, units.signed_time(time).unwrap());
        assert!(
            found[0].hypot(found[1]) <= forecast.summary().flow.as_ref().unwrap().strongest * (1.0 + 1e-9)
        );
        (error, fastest) = (error.max((found[0] - u).hypot(found[1] - v)), fastest.max(u.hypot(v)));
    }
    error / fastest
}

fn each_case(check: impl Fn(&Case, &Forecast, &str)) {
    let cases = cases();
    assert_eq!(cases.len(), 42);
    for case in cases {
        let name = format!("{:?} {}", case.files, case.source);
        let forecast =
            open(&case.files, case.source.clone()).0.unwrap_or_else(|error| panic!("{name}: {error}"));
        check(&case, &forecast, &name);
    }
}

#[test]
fn a_parcel_drifts_where_other_tools_say() {
    each_case(|case, forecast, name| {
        let [at_points, between] = [0, 1].map(|first| error_of(forecast, case, first));
        // The tools interpolate east and north, and Lull along its map. Those differ as the square of a cell's size, and
        // the global grid's cells are 15° wide.
        let allowed = if case.files[0] == "global.nc" { 2e-2 } else { 3e-3 };
        assert!(at_points < 1e-3 && between < allowed, "{name}: {at_points} and {between}");
    });
}

#[test]
fn a_flow_is_the_same_when_it_is_unpacked_reopened_or_drawn_on_a_grid() {
    each_case(|_, forecast, name| {
        let (summary, flow) = (forecast.summary(), forecast.flow().unwrap());
        let grid = Grid::timeless(21, summary.half_width());
        let unpacked = Forecast::unpack(&forecast.pack()).unwrap();
        let reopened = open_source(&summary.source).0.unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((unpacked.summary(), &reopened.summary().source), (summary, &summary.source), "{name}");
        assert_eq!(reopened.summary().describe(), summary.describe(), "{name}");
        let others = [unpacked.scaled(grid, 0.1)[0].flow().unwrap(), reopened.flow().unwrap()];
        let (mut xs, mut ys) = (vec![0.0; grid.area()], vec![0.0; grid.area()]);
        for time in [0.7, 4.0, 1.0, -5.0, 50.0] {
            flow.fill(&grid, time, [&mut xs, &mut ys]);
            for (index, place) in grid.points().map(|point| grid.position(point)).enumerate() {
                let [u, v] = flow.at(place, time);
                assert!(others.iter().all(|other| other.at(place, time) == [u, v]), "{name}");
                let error = (f64::from(xs[index]) - u).hypot(f64::from(ys[index]) - v);
                assert!(error < 1e-6 * summary.flow.as_ref().unwrap().strongest, "{name}");
            }
        }
        for far in [1.01 * summary.half_width(), 2.0016e4, 1e30, f64::INFINITY, f64::NAN] {
            assert!(flow.at([far, 0.0], far).iter().all(|component| component.is_finite()), "{name}");
        }
    });
}

#[test]
fn the_menu_offers_each_pair_and_no_other() {
    let flows =
        |files: &[&str]| Vec::from_iter(open(files, json!({})).1.flows.into_iter().map(|[_, label]| label));
    assert_eq!(flows(&["../several.nc"]), ["Wind (u+v)"]);
    assert_eq!(flows(&["roms-centres-only.nc"]), ["Current (u+v)"]);
    assert_eq!(flows(&["current-direction.grib2"]), ["Current (spc+dirc)"]);
    assert_eq!(
        flows(&["directions.nc"]),
        ["Wind (a1+a2)", "Wind (b1+b2)", "Current (c1+c2)", "Current (d1+d2)"]
    );
    assert_eq!(flows(&["rain.csv", "steady.nc", "lambert.grib"]), ["Current (uo+vo)", "Wind (u10+v10)"]);
    assert!(flows(&["../classic.nc"]).is_empty());
    assert_refused(&["rain.csv", "lambert.grib"], json!({}), "(--flow u10+v10)");
}

#[test]
fn with_no_other_variable_the_threat_is_the_floor_and_the_land_is_the_flows() {
    let forecast = read(&["roms.nc"], json!({"flow": "u+v"}));
    let summary = forecast.summary();
    assert!(!summary.has_threat() && line(&forecast, "Values").is_none());
    assert_eq!((summary.source.by, summary.horizon), (Some(TravelBy::Sea), 6.0));
    // The file's mask has eight points of land. Those in the channel have no u at all, and are water.
    assert_eq!(summary.missing, 8 * 3);
    let grid = Grid::timeless(30, summary.half_width());
    let (scaled, mut slice) = (&forecast.scaled(grid, 0.25)[0], vec![0.0; grid.area()]);
    scaled.fill(grid.size, 2.0, &mut slice);
    assert!(slice.iter().all(|&threat| threat == 0.25) && scaled.range() == [0.25; 2]);
    assert_eq!(scaled.highest_value(&[Waypoint { x: 0.0, y: 0.0, t: 1.0 }]), None);

    let currents = read(&["currents.nc"], json!({"flow": "uo+vo", "select": ["depth=10"]}));
    assert!(currents.locate([10.0, 50.0]).is_err() && currents.locate([9.0, 50.0]).is_ok());
    assert_eq!(read(&["lambert.grib"], json!({"flow": "u10+v10"})).summary().source.by, None);
}

#[test]
fn the_trip_has_the_times_that_both_files_cover() {
    let forecast = read(&["rain.csv", "own-clock.nc"], json!({"flow": "u10+v10"}));
    let summary = forecast.summary();
    assert_eq!((summary.units.timestamp(0.0), summary.horizon), ("2024-03-10T01:00:00+02:00".into(), 4.0));
    assert_eq!(forecast.flow().unwrap().frame_times(), [0.0, 1.5, 4.0]);
    assert!(summary.has_threat() && summary.flow.as_ref().unwrap().is_wind);
    assert_refused(
        &["../awkward/gale.grb2", "own-clock.nc"],
        json!({"flow": "u10+v10"}),
        "no time in common",
    );
    assert_refused(&["rain.csv", "south-polar.grib2"], json!({"flow": "u10+v10"}), "the same region");
}

#[test]
fn a_steady_flow_takes_the_threats_period_or_the_users() {
    assert_refused(&["steady.nc"], json!({"flow": "uo+vo"}), "(--until 24)");
    let alone = read(&["steady.nc"], json!({"flow": "uo+vo", "end_time": "24"}));
    let dated =
        read(&["steady.nc"], json!({"flow": "uo+vo", "start_time": "2025-01-01 06:00", "end_time": "18:00"}));
    let beside = read(&["../regular.grib2", "steady.nc"], json!({"flow": "uo+vo"}));
    assert_eq!([&alone, &dated, &beside].map(|forecast| forecast.summary().horizon), [24.0, 12.0, 6.0]);
    assert_eq!(dated.summary().units.timestamp(0.0), "2025-01-01T06:00:00Z");
    // These are the formulas of `write_flows.py`, at the map's centre.
    let truth = [0.6 + 0.5 * (21.0f64 + 55.0).sin(), -0.4 + 0.5 * (13.0f64 - 115.0).cos()];
    for forecast in [alone, dated, beside] {
        let flow = forecast.flow().unwrap();
        assert_eq!(flow.frame_times(), [0.0]);
        assert!((0..2).all(|axis| (flow.at([0.0; 2], 5.0)[axis] - 3.6 * truth[axis]).abs() < 1e-6));
    }
}

#[test]
fn the_threat_and_the_flow_each_have_their_own_levels_and_members() {
    let files = ["../members.nc", "currents.nc"];
    assert_refused(&files, json!({"flow": "uo+vo"}), "(--select depth=VALUE)");
    assert_eq!(read(&files, json!({"flow": "uo+vo", "select": ["depth=10"]})).summary().members.len(), 2);
    let idle = read(&files, json!({"flow": "uo+vo", "select": ["depth=10", "height=80"]}));
    assert!(idle.summary().notices.iter().any(|notice| notice.contains("“height=80” selects nothing")));

    let files = ["../members.nc", "members.nc"];
    let mean = read(&files, json!({"flow": "u10+v10"}));
    assert!(mean.summary().notices.iter().any(|notice| notice.contains("(--select flow-member=0)")));
    let one = read(&files, json!({"flow": "u10+v10", "select": ["flow-member=0"]}));
    let alone = read(&["members.nc"], json!({"flow": "u10+v10", "select": ["number=0"]}));
    assert_eq!((one.summary().members.len(), &one.summary().flow), (2, &alone.summary().flow));
    assert_ne!(one.summary().flow, mean.summary().flow);
}

#[test]
fn what_is_unclear_or_no_flow_is_refused() {
    let (result, menu) = open(&["unnamed.nc"], json!({"flow": "u+v"}));
    assert!(result.err().unwrap().to_string().contains("(--flow u+v:earth, or :grid)"));
    assert_eq!(Vec::from_iter(menu.flows.iter().map(|[name, _]| name)), ["u+v", "u+v:earth", "u+v:grid"]);
    assert_refused(&["directions.nc"], json!({"flow": "a1+a2"}), "or “none” (--value-column)");
    assert_refused(
        &["../several.nc"],
        json!({"flow": "swh+mwd:from", "value": "none"}),
        "not known as a speed",
    );
    assert_refused(&["wrf.nc"], json!({"flow": "U10+V", "value": "none"}), "on different grids");
    assert_refused(&["wrf.nc"], json!({"flow": "U10+U"}), "both eastward");
    assert_refused(&["wrf.nc"], json!({"flow": "u100+v100"}), "“U10+V10”");
    assert_refused(
        &["lambert.grib", "own-clock.nc"],
        json!({"flow": "u10+v10"}),
        "more than one of the files",
    );
}
