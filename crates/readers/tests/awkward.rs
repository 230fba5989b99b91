//! Forecasts that are easy to misread, against the values that ecCodes, netCDF4 and xarray find in them.
//! `tests/forecasts/write_awkward.py` makes both.

use std::collections::BTreeSet;
use std::io::{Cursor, Write};

use lull_core::reading::{Bytes, Menu, Reading};
use lull_core::{Error, Table, TableSource};
use serde::Deserialize;
use zip::write::{SimpleFileOptions, ZipWriter};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/forecasts/awkward");

#[derive(Deserialize)]
struct Case {
    files: Vec<String>,
    value: Option<String>,
    period: [String; 2],
    members: usize,
    /// The member, the longitude and latitude, the time, and the value unless it is missing.
    samples: Vec<(usize, f64, f64, String, Option<f64>)>,
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{FOLDER}/{name}")).unwrap()
}

fn open(files: Vec<Vec<u8>>, trip: &[[f64; 2]], choose: impl Fn(&mut TableSource)) -> Result<Table, Error> {
    let mut source = TableSource::default();
    source.more_files = (1..files.len()).map(|number| format!("file {number}")).collect();
    choose(&mut source);
    let files = files.into_iter().map(|file| Box::new(file) as Box<dyn Bytes>).collect();
    lull_readers::open(
        files,
        &mut Reading { source: &source, trip, menu: &mut Menu::default(), progress: &mut |_| () },
    )
}

fn read(name: &str) -> Table {
    open(vec![bytes(name)], &[], |_| ()).unwrap()
}

fn refusal(file: Vec<u8>) -> String {
    open(vec![file], &[], |_| ()).err().expect("it was read").to_string()
}

fn cases() -> Vec<Case> {
    serde_json::from_slice(&bytes("right-values.json")).unwrap()
}

/// Checks the samples that lie within the table's times, and says how many there were.
fn check(case: &Case, choose: impl Fn(&mut TableSource)) -> (Table, usize) {
    let (name, trip) = (&case.files[0], [[case.samples[0].1, case.samples[0].2]]);
    let table = open(case.files.iter().map(|name| bytes(name)).collect(), &trip, |source| {
        source.value = case.value.clone();
        choose(source)
    });
    let table = Table::from(
        lull_forecast::Forecast::unpack(
            &table.unwrap_or_else(|error| panic!("{name}: {error}")).forecast().pack(),
        )
        .unwrap(),
    );
    let (mut scenario, summary) = (table.scenario(), table.summary());
    scenario.field.floor = 0.0;
    let (field, [low, high]) = (table.sample(&scenario, &mut |_| ()).unwrap(), summary.value_range);
    assert_eq!(field.members().max(1), case.members, "{name}");
    let mut checked = 0;
    for &(member, x, y, ref time, expected) in &case.samples {
        let Some(hours) = summary.units.time(time, None).ok().filter(|&hours| hours <= summary.horizon)
        else {
            continue;
        };
        checked += 1;
        let Some(expected) = expected else {
            assert!(
                table.locate("it", [x, y]).unwrap_err().to_string().contains("never has a value"),
                "{name}"
            );
            continue;
        };
        let own = if case.members > 1 { field.member(member) } else { field.clone() };
        let value = low + f64::from(own.threat_at(summary.units.to_map([x, y]), hours)) * (high - low);
        assert!(
            (value - expected).abs() <= 2e-5 * high,
            "{name}: {value} at {x}, {y} and {time}, not {expected}"
        );
    }
    (table, checked)
}

#[test]
fn every_file_has_its_right_values_times_and_members() {
    let mut unchecked: BTreeSet<_> = std::fs::read_dir(FOLDER)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    for case in cases() {
        let (table, checked) = check(&case, |_| ());
        let period =
            [0.0, table.summary().horizon].map(|time| table.summary().units.timestamp(time).replace('Z', ""));
        assert_eq!((period, checked), (case.period, case.samples.len()), "{}", case.files[0]);
        unchecked.retain(|name| !case.files.contains(name));
    }
    assert_eq!(Vec::from_iter(unchecked), ["right-values.json"]);
}

#[test]
fn a_part_of_the_period_has_the_same_values() {
    for case in
        cases().iter().filter(|case| case.samples.len() > 10 && case.period[0][..10] != case.period[1][..10])
    {
        for [from, until] in [["4", "17"], ["9", "20.5"]] {
            let (_, checked) = check(case, |source| {
                (source.start_time, source.end_time) = (Some(from.into()), Some(until.into()))
            });
            assert!(checked > 0, "{}", case.files[0]);
        }
    }
}

#[test]
fn the_name_the_unit_and_the_rule_say_what_the_values_are() {
    let expected = [
        ("tprate.grib2", "Total precipitation rate", "kg/m²/s", ""),
        ("hmax-new.grib2", "Highest single wave", "m", ""),
        ("spread.grib2", "Wind gust, ensemble spread, as a standard deviation", "m/s", ""),
        ("gust-components.grib2", "Speed of gust", "m/s", ""),
        ("gusts.grib", "Wind gust", "m/s", "maxima over intervals, so each holds for its whole interval"),
        ("calm.grb2", "Wind gust", "m/s", "2025-03-04T00:00:00Z is dropped for being all zeros"),
        ("periods.grb2", "Total precipitation", "mm/h", "in mm per hour"),
        ("means.grb2", "Precipitation rate", "kg/m²/s", "means over intervals that overlap"),
        ("daily-totals.nc", "v", "mm/h", "since the last reset"),
    ];
    for (name, title, unit, notice) in expected {
        let summary = read(name).summary().clone();
        assert_eq!([&summary.title, &summary.value_unit], [title, unit]);
        assert!(
            summary.notices.concat().contains(notice) && summary.notices.is_empty() == notice.is_empty(),
            "{:?}",
            summary.notices
        );
    }
    assert_eq!(read("paired-members.grib2").summary().members, ["0", "-1", "+1"]);
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzipped(contents: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(contents).unwrap();
    encoder.finish().unwrap()
}

fn zstandard(contents: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(contents, ruzstd::encoding::CompressionLevel::Fastest)
}

#[test]
fn an_archive_reads_like_what_it_holds() {
    let (plain, range) = (bytes("plain.grb2"), read("plain.grb2").summary().value_range);
    let (first, second) = plain.split_at(700);
    let with_notes =
        zipped(&[("README.txt", b"Licence: 1,2,3"), ("a.grb2", &plain), ("__MACOSX/._a.grb2", b"\0\x05")]);
    for archive in [
        with_notes,
        [zstandard(first), zstandard(second)].concat(),
        [gzipped(first), gzipped(second)].concat(),
    ] {
        let summary = open(vec![archive], &[], |_| ()).unwrap().summary().clone();
        assert_eq!((summary.value_range, summary.horizon), (range, 24.0));
    }
    let members = ["member-0.csv", "member-1.csv", "member-2.csv"].map(|name| (name, bytes(name)));
    let archive = zipped(&members.each_ref().map(|(name, text)| (*name, &text[..])));
    assert_eq!(open(vec![archive], &[], |_| ()).unwrap().summary().members.len(), 3);
}

#[test]
fn an_archive_that_is_nested_has_paths_or_is_too_large_is_refused() {
    let plain = bytes("plain.grb2");
    let tar = [&[0; 257][..], b"ustar\0", &[0; 249], &plain].concat();
    for nested in [
        zipped(&[("a.zip", &bytes("download.nc"))]),
        zipped(&[("a.gz", &gzipped(&plain))]),
        gzipped(&bytes("sail.grb.bz2")),
        gzipped(&tar),
    ] {
        assert!(refusal(nested).contains("holds another archive"));
    }
    for name in ["../a.grb2", "/tmp/a.grb2", "folder/a.grb2", "C:\\a.grb2"] {
        assert!(refusal(zipped(&[(name, &plain)])).contains("has a path in the name"), "{name}");
    }
    assert!(
        refusal(zipped(&[("[Content_Types].xml", b"<a/>"), ("xl/a.xml", b"<a/>")]))
            .contains("save the sheet as CSV")
    );

    // Many streams follow each other in one file, so that the test need not compress 400 MB.
    let ten_megabytes = [&plain[..], &vec![0; 10_000_000]].concat();
    assert!(refusal(gzipped(&ten_megabytes).repeat(41)).contains("at most 400 MB"));
    let mut claims_much = zipped(&[("a.grb2", &plain)]);
    let directory = claims_much.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    claims_much[directory + 24..][..4].copy_from_slice(&500_000_000u32.to_le_bytes());
    assert!(refusal(claims_much).contains("at most 400 MB"));
}

#[test]
fn a_cut_off_archive_is_refused() {
    for whole in ["sail.grb.bz2", "sail.grb.xz", "download.nc"]
        .map(bytes)
        .into_iter()
        .chain([zstandard(&bytes("plain.grb2"))])
    {
        for length in (40..whole.len()).step_by(97) {
            assert!(refusal(whole[..length].to_vec()).contains("cut off"), "{length}");
        }
    }
}
