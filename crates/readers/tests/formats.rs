//! Files that netCDF4 and ecCodes wrote, each of one known field. `tests/forecasts/write.py` makes them.

use std::path::Path;

use lull_core::reading::{Bytes, Menu, Reading};
use lull_core::{Error, Plan, Planner, Problem, Table, TableSource};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/forecasts");
const TRIP: [[f64; 2]; 2] = [[9.0, 49.8], [11.0, 50.3]];

fn truth([x, y]: [f64; 2], hours: f64) -> f64 {
    20.0 + 2.0 * (x - 10.0) - 3.0 * (y - 50.0) + 0.5 * hours
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(FOLDER).join(name)).unwrap()
}

fn fixtures() -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(FOLDER)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| name.contains(".nc") || name.contains(".grib"));
    names.sort();
    names
}

fn open(files: Vec<Box<dyn Bytes>>, choose: impl Fn(&mut TableSource)) -> (Result<Table, Error>, Menu) {
    let (mut source, mut menu) = (TableSource::default(), Menu::default());
    source.more_files = (1..files.len()).map(|number| format!("file {number}")).collect();
    choose(&mut source);
    (
        lull_readers::open(
            files,
            &mut Reading { source: &source, trip: &TRIP, menu: &mut menu, progress: &mut |_| () },
        ),
        menu,
    )
}

fn read(names: &[&str], choose: impl Fn(&mut TableSource)) -> Result<Table, Error> {
    open(names.iter().map(|name| Box::new(bytes(name)) as _).collect(), choose).0
}

fn refusal(names: &[&str], choose: impl Fn(&mut TableSource)) -> String {
    read(names, choose).err().expect("it was read").to_string()
}

fn plan(table: &Table) -> Result<Plan, Error> {
    let mut scenario = table.scenario();
    (scenario.start, scenario.goal) =
        (table.locate("the start", TRIP[0])?, table.locate("the goal", TRIP[1])?);
    (scenario.grid, scenario.speed) = (32, 90.0);
    Planner::Optimal.plan(&Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ())?)?)
}

/// Checks the values on a route, where `counts` says so.
#[track_caller]
fn assert_true(name: &str, table: &Table, counts: impl Fn([f64; 2], f64) -> bool) -> Plan {
    let (plan, units) =
        (plan(table).unwrap_or_else(|error| panic!("{name}: {error}")), &table.summary().units);
    assert_eq!(
        (units.timestamp(0.0), table.summary().horizon),
        ("2024-03-09T22:00:00Z".into(), 6.0),
        "{name}"
    );
    let rows = plan
        .track
        .iter()
        .zip(&plan.values)
        .map(|(&[x, y, hours], value)| (units.to_table([x, y]), hours, value.unwrap()));
    let checked = rows.filter(|&(place, hours, _)| counts(place, hours)).inspect(|&(place, hours, value)| {
        // The reduced grid has 12 bits, and between the points of a curved one the field is not quite linear.
        assert!((value - truth(place, hours)).abs() < 0.02, "{name}: {value} at {place:?} after {hours} h");
    });
    assert!(checked.count() >= 3, "{name}");
    plan
}

#[test]
fn every_layout_packing_and_grid_gives_the_true_values() {
    let special = ["hour-", "island", "several", "members", "totals", "stations", "spectral"];
    let plain: Vec<_> =
        fixtures().into_iter().filter(|name| !special.iter().any(|start| name.starts_with(start))).collect();
    assert_eq!(plain.len(), 36);
    for name in plain {
        assert_true(
            &name,
            &read(&[&name], |_| ()).unwrap_or_else(|error| panic!("{name}: {error}")),
            |_, _| true,
        );
    }
}

#[test]
fn the_boat_goes_round_an_island_however_it_is_marked() {
    let names: Vec<_> = fixtures().into_iter().filter(|name| name.starts_with("island")).collect();
    assert_eq!(names.len(), 6);
    for name in names {
        let table = read(&[&name], |_| ()).unwrap();
        let plan = assert_true(&name, &table, |[x, _], _| (x - 10.0).abs() > 0.5);
        let places = plan.track.iter().map(|&[x, y, _]| table.summary().units.to_table([x, y]));
        assert!(places.clone().all(|[x, y]| (x - 10.0).abs() > 0.25 || (y - 50.0).abs() > 0.75), "{name}");
        assert_eq!(table.summary().missing, 9, "{name}");
    }
}

#[test]
fn a_file_for_each_hour_makes_one_forecast_in_any_order() {
    for names in [["hour-3.nc", "hour-6.nc", "hour-0.nc"], ["hour-6.grib2", "hour-0.grib2", "hour-3.grib2"]] {
        assert_true(names[0], &read(&names, |_| ()).unwrap(), |_, _| true);
        assert!(refusal(&names[..1], |_| ()).contains("single frame"));
    }
    assert!(
        refusal(&["hour-0.nc", "hour-3.grib2"], |_| ())
            .contains("“file 1”: it is not of the first file's format")
    );
    assert!(refusal(&["classic.nc", "curved.nc"], |_| ()).contains("its grid is not"));
    assert!(refusal(&["hour-0.grib2", "members-file-2.grib2"], |_| ()).contains("two different fields"));
}

#[test]
fn totals_become_rates_if_the_file_says_that_they_are_totals() {
    for name in ["totals.nc", "totals.grib2"] {
        let table = read(&[name], |_| ()).unwrap();
        assert_true(name, &table, |_, hours| (1.5..=4.5).contains(&hours));
        assert!(table.summary().value_unit.ends_with("/h"));
        assert_eq!(
            read(&[name], |source| source.accumulated = Some(false)).unwrap().summary().value_range[0],
            0.0
        );
    }
}

#[test]
fn variables_and_levels_are_offered_by_their_long_names_and_never_guessed() {
    let (table, menu) = open(vec![Box::new(bytes("several.nc"))], |_| ());
    let offered: Vec<_> = menu.values.iter().map(|[name, label]| format!("{name}: {label}")).collect();
    assert_eq!(
        offered,
        ["u+v: Speed of wind (m/s)", "swh: Wave height (m)", "mwd: Mean wave direction (degree)"]
    );
    assert!(table.err().unwrap().to_string().contains("--value-column"));

    let wind = |level: &'static str| {
        move |source: &mut TableSource| {
            source.value = Some("U+V".into());
            source.choose_level(level);
        }
    };
    assert!(
        refusal(&["several.nc"], wind("level="))
            .contains("“500 hPa”, “850 hPa”. Choose one (--select level=VALUE)")
    );
    assert!(refusal(&["several.nc"], wind("level=700")).contains("“700”"));
    assert_true("wind", &read(&["several.nc"], wind("level=850")).unwrap(), |_, _| true);
    assert!(refusal(&["members.grib2"], |source| source.choose_level("colour=1")).contains("“colour”"));
    assert_true(
        "member",
        &read(&["members.grib2"], |source| source.choose_level("member=1")).unwrap(),
        |_, _| true,
    );
}

#[test]
fn members_are_read_from_numbers_a_dimension_or_files() {
    let parts = ["members-1-part-1.nc", "members-2-part-0.nc", "members-1-part-0.nc", "members-2-part-1.nc"];
    let forms: [(&[&str], _); 5] = [
        (&["members.grib2"], ["1", "2"]),
        (&["members.nc"], ["1", "2"]),
        (&parts, ["1", "2"]),
        (&["members-file-1.nc", "members-file-2.nc"], ["0", "1"]),
        (&["regular.grib2", "members-file-2.grib2"], ["0", "1"]),
    ];
    for (names, labels) in forms {
        let read = read(names, |_| ()).unwrap_or_else(|error| panic!("{names:?}: {error}"));
        for table in [Table::from(lull_forecast::Forecast::unpack(&read.forecast().pack()).unwrap()), read] {
            assert_eq!(table.summary().members, labels);
            let (scenario, units) = (table.scenario(), &table.summary().units);
            let problem =
                Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
            let blind = Planner::Optimal.plan(&problem).unwrap();
            let [first, second] = [0, 1].map(|member| Planner::Optimal.outcome_in(member, &blind, &problem));
            for (plan, times) in [(&first, 1.0), (&blind, 1.5), (&second, 2.0)] {
                for (&[x, y, hours], value) in plan.track.iter().zip(&plan.values) {
                    assert!(
                        (value.unwrap() - times * truth(units.to_table([x, y]), hours)).abs() < 0.02,
                        "{names:?}"
                    );
                }
            }
        }
    }
    assert_true(
        "selected",
        &read(&["members.nc"], |source| source.choose_level("number=1")).unwrap(),
        |_, _| true,
    );
    assert!(refusal(&parts[..3], |_| ()).contains("member “2” has no values for 2024-03-10T04:00"));
    assert!(refusal(&["classic.nc"; 101], |_| ()).contains("more than 100 members"));
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    assert!(refusal(&["spectral.grib2"], |_| ()).contains("spherical harmonics"));
    assert!(refusal(&["stations.nc"], |_| ()).contains("Stations"));
}

#[test]
fn a_cut_off_file_is_refused_or_loses_nothing() {
    for name in ["classic.nc", "classic.nc.gz", "island.nc", "regular.grib", "island-shared-bitmap.grib2"] {
        let (whole, expected) = (bytes(name), plan(&read(&[name], |_| ()).unwrap()).unwrap());
        // Cut between two messages, a GRIB file is simply a shorter one.
        let lengths = (0..whole.len()).step_by(7).filter(|&length| {
            !whole[length.saturating_sub(3)..].windows(4).take(4).any(|run| run == b"GRIB")
        });
        for length in lengths {
            if let (Ok(table), _) = open(vec![Box::new(whole[..length].to_vec())], |_| ()) {
                assert_eq!(plan(&table).unwrap(), expected, "{name} cut at {length}");
            }
        }
    }
}

/// A file that counts the bytes that are asked of it.
struct Counted(Vec<u8>, std::sync::Arc<std::sync::atomic::AtomicU64>);

impl Bytes for Counted {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn part(&self, range: std::ops::Range<u64>) -> Option<Vec<u8>> {
        self.1.fetch_add(range.end - range.start, std::sync::atomic::Ordering::Relaxed);
        self.0.part(range)
    }
}

#[test]
fn only_what_is_needed_is_read() {
    // The classic format ends with its last variable, so more bytes after that are never needed.
    let (padded, count) = ([bytes("classic.nc"), vec![0; 10 << 20]].concat(), std::sync::Arc::default());
    open(vec![Box::new(Counted(padded, std::sync::Arc::clone(&count)))], |_| ()).0.unwrap();
    assert!(count.load(std::sync::atomic::Ordering::Relaxed) < 100_000);
    let table = read(&["reduced.grib2"], |source| source.start_time = Some("01:30".into())).unwrap();
    assert!(matches!(table.summary().shape, [..=32, ..=24, 2]), "{:?}", table.summary().shape);
    assert_eq!(table.summary().units.timestamp(0.0), "2024-03-10T01:30:00Z");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(4000) })]

    /// A library's panic is caught and becomes a message. One of ours in planning fails the test.
    #[test]
    fn a_damaged_file_gets_a_message_or_a_plan(
        name in prop::sample::select(fixtures()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<bool>(), prop_oneof![any::<u8>(), Just(0xff), Just(0x7f), Just(0)]), 1..4),
    ) {
        let mut file = bytes(&name);
        for (at, is_in_header, byte) in edits {
            let length = if is_in_header { file.len().min(250) } else { file.len() };
            file[at.index(length)] = byte;
        }
        match open(vec![Box::new(file)], |_| ()).0.and_then(|table| plan(&table)) {
            Ok(plan) => assert!(plan.cost.is_finite()),
            Err(error) => assert!(error.to_string().len() > 10),
        }
    }
}
