//! Tables as people save them, and as they get them wrong.

use lull_core::{
    DateOrder, DecimalMark, Error, Field, Missing, Planner, Point, Problem, Scenario, Table, TableSource,
};
use proptest::prelude::*;

use crate::common::{assert_close, seeded};

const XS: [f64; 5] = [-2.5, -1.0, 0.5, 2.0, 3.5];
const YS: [f64; 4] = [10.0, 11.0, 13.0, 14.5];
const TIMES: [&str; 3] = ["2020-10-31 23:00:00", "2020-10-31 23:30:00", "2020-11-01 01:00:00"];

/// The rows of a small table with uneven axes, each written by `write` from its frame, x, y and value.
fn rows(write: impl Fn(usize, f64, f64, f64) -> String) -> Vec<String> {
    let row = |n: usize| write(n / 20, XS[n % 5], YS[n / 5 % 4], (n * 37 % 23) as f64 / 4.0);
    (0..60).map(row).collect()
}

fn file(header: &str, write: impl Fn(usize, f64, f64, f64) -> String) -> String {
    format!("{header}\n{}\n", rows(write).join("\n"))
}

fn with_times(times: [&str; 3]) -> String {
    file("time,x,y,rain", |frame, x, y, value| format!("{},{x},{y},{value}", times[frame]))
}

fn clean() -> String {
    with_times(TIMES)
}

fn read_with(bytes: impl AsRef<[u8]>, choose: impl Fn(&mut TableSource)) -> Result<Table, Error> {
    let mut source = TableSource::default();
    choose(&mut source);
    Table::read(bytes.as_ref(), &source, &mut |_| ())
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Table {
    read_with(&bytes, |_| ())
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

/// All that a planner would see of a table.
fn samples(table: &Table) -> (f64, f64, Vec<f32>) {
    let mut scenario = table.scenario();
    (scenario.grid, scenario.speed) = (13, 8.0 * scenario.half_width / scenario.horizon);
    let field = table.sample(&scenario, &mut |_| ()).unwrap();
    (
        scenario.half_width,
        scenario.horizon,
        (0..=field.grid().steps).flat_map(|step| field.slice(step).to_vec()).collect(),
    )
}

#[track_caller]
fn assert_same(found: &Table, expected: &Table) {
    let (found, expected) = (samples(found), samples(expected));
    assert_close(found.0, expected.0);
    assert_close(found.1, expected.1);
    assert!(
        found.2.len() == expected.2.len()
            && found.2.iter().zip(&expected.2).all(|(a, b)| (a - b).abs() < 1e-6)
    );
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    let message = read_with(bytes, |_| ()).err().expect("the table was read").to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn values_are_scaled_and_interpolated_and_outside_is_the_highest() {
    let table =
        read("t,x,y,v\n0,0,0,10\n0,4,0,30\n0,0,2,10\n0,4,2,50\n2,0,0,20\n2,4,0,30\n2,0,2,\n2,4,2,50\n");
    let mut scenario = table.scenario();
    (scenario.grid, scenario.speed, scenario.field.floor) = (5, 3.0, 0.2);
    let field = table.sample(&scenario, &mut |_| ()).unwrap();
    let expected = [
        ([0, 1], 0, 10.0),
        ([2, 1], 0, 20.0),
        ([2, 2], 0, 25.0),
        ([0, 1], 3, 15.0),
        ([0, 3], 6, 50.0),
        ([0, 0], 0, 50.0),
    ];
    for (point, step, value) in expected {
        assert_close(field.at(Point::from(point), step).into(), 0.2 + 0.8 * (value - 10.0) / 40.0);
    }
    assert_eq!(table.summary().missing, 1);
}

#[test]
fn a_table_written_from_peaks_gives_their_plan_back() {
    let original = Scenario::three_peaks(14);
    let (field, grid) = (Field::sample(&original, &mut |_| ()).unwrap(), original.lattice());
    let mut text = String::from("t,x,y,threat\n");
    for (step, point) in (0..=grid.steps).flat_map(|step| grid.points().map(move |point| (step, point))) {
        let [x, y] = grid.position(point);
        text += &format!("{},{x},{y},{}\n", grid.time(step), field.at(point, step));
    }
    let table = read(text);
    let mut scenario = table.scenario();
    (scenario.start, scenario.goal, scenario.speed) = (original.start, original.goal, original.speed);
    (scenario.costs, scenario.field.floor) = (original.costs, original.field.floor);
    let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
    let [found, expected] =
        [problem, Problem::new(&original).unwrap()].map(|problem| Planner::Optimal.plan(&problem).unwrap());
    assert_close(found.cost, expected.cost);
    assert_close(found.time_waited(), expected.time_waited());
}

#[test]
fn any_encoding_and_line_end_reads_the_same() {
    let text = clean().replace("rain", "débit µ€");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    let forms = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        marked.into_bytes(),
        text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ];
    for form in forms {
        assert_same(&read(&form), &read(clean()));
        assert_eq!(read(form).summary().source.value.as_deref(), Some("débit µ€"));
    }
}

#[test]
fn any_layout_reads_the_same() {
    let plain = |frame: usize, x, y, value| format!("{},{x},{y},{value}", TIMES[frame]);
    let numbered = |header: &str, first: usize, write: fn(usize) -> String| {
        let lines: Vec<_> =
            rows(plain).iter().enumerate().map(|(n, row)| format!("{},{row}", write(first + n))).collect();
        format!("{header}\n{}\n", lines.join("\n"))
    };
    let shuffled: Vec<_> = (0..60).map(|n| rows(plain)[n * 17 % 60].clone()).collect();
    let descending: Vec<_> = rows(plain).into_iter().rev().collect();
    let forms = [
        clean().replace(',', ";"),
        clean().replace(',', "\t"),
        clean().replace(',', ";").replace('.', ","),
        clean().replace(',', "\t").replace('.', ","),
        clean().replace(',', " , "),
        clean().replace('\n', ",\n"),
        clean().to_uppercase(),
        clean().replace("-2.5", "−2.5"),
        format!(
            "sep=,\nRain by time, x, y\nMade on,2020-11-02,,\n\n# a \"comment\n{}\n,,,\nSource: radar\n",
            clean()
        ),
        format!("# {}", clean()),
        clean().replace("\n2020-11", "\n\n# one more\n2020-11"),
        clean() + &clean(),
        file("time,x,y,rain\nUTC,km,km,mm/h", plain),
        file("Time (UTC),x_km,Y [km],rain (mm/h)", plain),
        file("rain,y,time,x", |frame, x, y, value| format!("{value},{y},{},{x}", TIMES[frame])),
        file("time,x,y,rain", |frame, x, y, value| {
            format!("{},\"{x}\",\"{y:?}\",\"{value}\"", TIMES[frame]).replace('.', ",")
        }),
        file("date,time,x,y,rain", |frame, x, y, value| {
            format!("{},{x},{y},{value}", TIMES[frame].replace(' ', ","))
        }),
        file("time,valid_time,x,y,rain", |frame, x, y, value| {
            format!("2020-10-31,{}", plain(frame, x, y, value))
        }),
        file("station,quality,altitude,time,x,y,rain", |frame, x, y, value| {
            format!("Mt {x},1,0.0,{}", plain(frame, x, y, value))
        }),
        file("time,x,y,2 metre temperature", plain),
        file("time,x,y,0", plain),
        numbered("...1,time,x,y,rain", 0, |n| (n * 17 % 60).to_string()),
        numbered(",time,x,y,rain", 0, |n| n.to_string()),
        numbered("X,time,x,y,rain", 1, |n| n.to_string()),
        numbered("n,time,x,y,rain", 1, |n| n.to_string()),
        numbered("\"time\",\"x\",\"y\",\"rain\"", 1, |n| format!("\"{n}\"")),
        format!("time,x,y,rain\n{}", shuffled.join("\n")),
        format!("time,x,y,rain\n{}", descending.join("\n")),
    ];
    for form in forms {
        println!("{}", &form[..120]);
        assert_same(&read(form), &read(clean()));
    }
}

#[test]
fn any_spelling_of_time_reads_the_same() {
    let spellings = [
        ["2020-10-31T23:00:00Z", "2020-10-31T23:30:00.000Z", "2020-11-01T01:00Z"],
        ["2020-10-31T23:00+10:00", "2020-10-31 13:30:00+0000", "2020-10-31T10:00-05"],
        ["2020/10/31 23:00 AEST", "2020/10/31 23:30 AEST", "2020/11/1 1:00 AEST"],
        ["31.10.2020 23:00", "31.10.2020 23:30", "01.11.2020 01:00"],
        ["10/31/20 11:00 PM", "10/31/20 11:30 PM", "11/1/20 1:00 AM"],
        ["31-Oct-2020 23:00", "31 October 2020 23:30", "\"Nov 1st, 2020 01:00\""],
        ["Sat Oct 31 23:00:00 2020", "\"Sat, 31 Oct 2020 23:30\"", "Sun Nov  1 01:00:00 2020"],
        ["202010312300", "20201031T233000", "2020110101"],
    ];
    for times in spellings {
        let table = read(with_times(times));
        assert_same(&table, &read(clean()));
        assert_eq!(table.summary().units.moment(0.5), "23:30", "{times:?}");
    }
    for times in [
        ["0", "0.5", "2"],
        ["1e2", "100.5", "102"],
        ["5:00", "5:30", "7:00"],
        ["0 days 00:00:00", "0 days 00:30:00", "0 days 02:00:00"],
    ] {
        assert_same(&read(with_times(times)), &read(clean()));
    }
    let counted =
        read(with_times(["60", "90", "180"]).replace("time", "time (minutes since 2020-10-31 22:00)"));
    assert_eq!(counted.summary().units.timestamp(2.0), "2020-11-01T01:00:00");
    assert_eq!(counted.summary().units.duration(5.0 / 3.0), "1 h 40 min");
}

#[test]
fn any_mark_for_a_missing_value_counts_as_the_highest() {
    let row = "2020-10-31 23:00:00,-1,10,3.5\n";
    let highest = |source: &mut TableSource| source.missing = Some(Missing::Highest);
    let expected = read(clean().replace(row, &row.replace("3.5", "5.5")));
    let marks =
        ["", "NaN", "nan", "NA", "#N/A", "null", "-9999", "9.96921e36"].map(|mark| row.replace("3.5", mark));
    for replacement in marks.iter().map(String::as_str).chain([""]) {
        let table = read_with(clean().replace(row, replacement), highest).unwrap();
        assert_same(&table, &expected);
        assert_eq!(table.summary().missing, 1);
    }
}

#[test]
fn longitudes_stay_in_one_piece() {
    let around = |centre: f64, least: f64| {
        let longitude = |x: f64| (centre + x - least).rem_euclid(360.0) + least;
        read(file("time,lat,lon,rain", |frame, x, y, value| {
            format!("{},{y},{},{value}", TIMES[frame], longitude(x))
        }))
    };
    let expected = around(20.0, -180.0);
    assert_close(expected.summary().reach[0], 3.0 * 111.19508 * 12.25f64.to_radians().cos());
    for (centre, least, middle) in
        [(0.0, 0.0, 0.5), (180.0, -180.0, -179.5), (180.0, 0.0, -179.5), (300.0, 0.0, -59.5)]
    {
        let table = around(centre, least);
        assert_same(&table, &expected);
        assert_eq!(table.summary().units.to_table([0.0; 2]), [middle, 12.25]);
        assert_close(table.summary().units.to_map([middle - 3.0, 12.25])[0], -table.summary().reach[0]);
    }
}

#[test]
fn what_is_ambiguous_is_asked_and_the_answer_is_used() {
    let swappable = with_times(["01/02/2024", "02/02/2024", "03/02/2024"]);
    assert_refused(&swappable, &["line 2", "01/02/2024", "--date-order"]);
    let days = |order| {
        read_with(&swappable, |source| source.date_order = Some(order)).unwrap().summary().horizon / 24.0
    };
    assert_eq!([DateOrder::DayFirst, DateOrder::MonthFirst].map(days), [2.0, 60.0]);

    let two = file("time,x,y,wind,rain", |frame, x, y, value| {
        format!("{},{x},{y},{},{value}", TIMES[frame], x * y)
    });
    assert_refused(&two, &["line 1", "“wind”, “rain”", "--value-column"]);
    assert_same(&read_with(two, |source| source.value = Some("Rain".into())).unwrap(), &read(clean()));

    let grouped = file("t\tx\ty\tv", |frame, x, y, value| {
        format!("{frame}\t{}\t{}\t1,{}", 2.0 * x, 2.0 * y, 100.0 + 4.0 * value)
    });
    assert_refused(&grouped, &["line 2", "1,100", "--decimal"]);
    let least =
        |mark| read_with(&grouped, |source| source.decimal = Some(mark)).unwrap().summary().value_range[0];
    assert_eq!([DecimalMark::Point, DecimalMark::Comma].map(least), [1100.0, 1.1]);

    let unknown = clean().replace("time,x,y", "when,a,b");
    assert!(
        matches!(read_with(&unknown, |_| ()), Err(Error::BadTable { columns, .. }) if columns == ["when", "a", "b", "rain"])
    );
    let named = |source: &mut TableSource| {
        [source.time, source.x, source.y] = ["when", "a", "b"].map(|name| Some(name.into()))
    };
    assert_same(&read_with(unknown, named).unwrap(), &read(clean()));
}

#[test]
fn what_is_wrong_is_named_with_its_line() {
    let with_row = |row: &str| format!("{}2020-10-31 23:00:00,{row}\n", clean());
    assert_refused(with_row("-1,10,4").replace('\n', "\r\n"), &["line 62", "duplicate", "line 3"]);
    assert_refused(with_row("-0.6,10,4"), &["line 62", "“-0.6” is not on the grid"]);
    assert_refused(with_row("350,10,4"), &["line 62", "“350” is not on the grid"]);
    assert_refused(with_row("-1,10,heavy").replace('\n', "\r"), &["line 62", "“heavy”", "“rain”"]);
    assert_refused(with_row("-1,10,inf"), &["line 62", "“inf”"]);
    assert_refused(with_row("-1,10,3,5"), &["line 62", "4 cells and this row 5"]);
    assert_refused(clean() + "#REF!,-1,10,4\n", &["line 62", "#REF!"]);
    assert_refused(with_row("-1"), &["line 62", "cut off"]);
    assert_refused(with_row(",10,4"), &["line 62", "“x”"]);
    assert_refused(clean().replacen(",0.5,", ",\"0.5,", 1), &["line 4", "quotation mark"]);
    assert_refused(clean().replace("11-01", "11-31"), &["line 42", "2020-11-31"]);
    assert_refused(clean().replace("01:00:00", "01:00:00Z"), &["line 42", "one clock"]);
    assert_refused(with_times(["23:00", "23:30", "01:00"]), &["midnight"]);
    assert_refused(with_times([TIMES[0]; 3]), &["single frame"]);
    assert_refused(
        file("t,x,y,v", |frame, x, y, value| {
            format!("{frame},{},{},{value}", (7.0 * x * y).sin(), (x + y * y).cos())
        }),
        &["not on a grid"],
    );
    assert_refused(
        file("t,lon,lat,v", |frame, x, y, value| format!("{frame},{x},{},{value}", 10.0 * y)),
        &["line 2", "±90"],
    );
    assert_refused(clean().replace("x,y", "x_km,y_m"), &["one unit"]);
    assert_refused("", &["empty"]);
    assert_refused("time,x,y,rain\n", &["no rows"]);
    assert_refused("just some words", &["column names"]);
    assert_refused(b"PK\x03\x04\x14\0", &["spreadsheet", "CSV"]);
    assert_refused(b"CDF\x01\0\0", &["NetCDF", "xarray"]);
    assert_refused(b"\x89HDF\r\n\x1a\n", &["NetCDF"]);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    assert!(Table::check_size(200_000_001).unwrap_err().to_string().contains("200 MB"));
    assert_refused(String::from("t,x,y,v\n") + &"0,0,0,0\n".repeat(5_000_001), &["5 million"]);
    let diagonal: String = (0..500).map(|n| format!("{n},{n},{n},1\n")).collect();
    assert_refused(String::from("t,x,y,v\n") + &diagonal, &["100 million"]);
}

#[test]
fn a_scenario_file_names_its_table() {
    let stored =
        Scenario::from_bytes(include_bytes!("../../../../tests/fixtures/table-scenario-v1.json")).unwrap();
    assert!(Problem::new(&stored).err().unwrap().to_string().contains("“rain.csv”"));
    let table = Table::read(clean().as_bytes(), stored.field.table.as_ref().unwrap(), &mut |_| ()).unwrap();
    assert_eq!(table.sample(&stored, &mut |_| ()).unwrap().grid().steps, 16);
    assert_same(&Table::from(lull_forecast::Forecast::unpack(&table.forecast().pack()).unwrap()), &table);
    assert!(read(clean().replace("3.5,", "9.5,")).sample(&stored, &mut |_| ()).is_err());
}

/// A table that is read must also plan, unless its gaps shut the way, and describe itself.
fn read_or_refuse(bytes: &[u8]) {
    match read_with(bytes, |_| ()) {
        Ok(table) => {
            let scenario = table.scenario();
            let problem =
                Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
            match Planner::Optimal.plan(&problem) {
                Ok(plan) => assert!(plan.cost.is_finite()),
                Err(error) => assert!(matches!(error, Error::Blocked(_)), "{error}"),
            }
            assert!(table.summary().describe().iter().all(|(_, text)| !text.is_empty()));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_bytes_make_the_reader_panic(bytes: Vec<u8>, has_header: bool) {
        read_or_refuse(&[if has_header { &b"time,lon,lat,v\n"[..] } else { b"" }, &bytes].concat());
    }

    #[test]
    fn no_damage_makes_the_reader_panic(edits in prop::collection::vec((0..1500usize, prop_oneof![any::<u8>(), prop::sample::select(&b"0123456789,;\n\"-.:e#"[..])]), 1..4)) {
        let mut bytes = clean().into_bytes();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        read_or_refuse(&bytes);
    }

    #[test]
    fn no_cell_makes_the_reader_panic(cell in "(2020|19|[0-9]{1,4}|[-+:/. TZé]|oct|pm|utc| days |e30){1,9}", old in prop::sample::select(&[TIMES[2], "14.5", "3.5"][..])) {
        read_or_refuse(clean().replace(old, &cell).as_bytes());
    }
}
