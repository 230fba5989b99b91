//! What people type, and what they take away: places, units, dates, and files for a plotter.

use serde_json::Value;

use crate::common::{lull, report};
use crate::{assert_notice, assert_refused, folder_with, gpx_points, number_after, places, plan};

const CROSSING: &str = "--table plain.grb2 --start=-29.5,40.5 --goal=-26.5,42.5";

#[test]
fn a_place_may_be_written_as_sailors_do() {
    let folder = folder_with("channel.grb2", &[]);
    let [plain, lettered, in_minutes] = ["-0.5,50.1", "50.1N,0.5W", "50°06'N0°30'W"]
        .map(|start| report(&folder, &format!("--table channel.grb2 --goal 1.2,50.5 --start={start}")));
    assert!(plain == lettered && plain == in_minutes);
}

#[test]
fn an_end_is_on_the_data_within_half_a_cell_and_beyond_that_is_told_the_extent() {
    let folder = folder_with("plain.grb2", &[]);
    for (map, start, moved) in [
        ("whole", "-30.24,41", [-30.0, 41.0]),
        ("whole", "-29,43.2", [-29.0, 43.0]),
        ("trip", "-30.2,39.8", [-30.0, 40.0]),
    ] {
        let report = report(
            &folder,
            &format!(
                "--table plain.grb2 --start={start} --goal=-28,41.5 --map {map} --speed 30 --planner any-heading"
            ),
        );
        assert_notice(&report, "within half a cell");
        assert!(places(&report)[0].iter().zip(moved).all(|(a, b)| (a - b).abs() < 1e-6), "{start}");
    }
    let [outside, swapped] = ["-30.3,41", "41,-29"]
        .map(|start| lull(&folder, &format!("plan --table plain.grb2 --start={start}")).unwrap_err());
    assert!(
        outside.contains("longitude -30 to -26, and from latitude 40 to 43") && !outside.contains("swapped"),
        "{outside}"
    );
    assert!(swapped.contains("look swapped. The longitude comes first: -29,41"), "{swapped}");
}

#[test]
fn a_forecast_that_ends_too_soon_names_the_least_speed_in_knots_and_whether_any_heading_would_do() {
    let folder = folder_with("plain.grb2", &[]);
    let at = |speed: f64, more: &str| lull(&folder, &format!("plan {CROSSING} --speed {speed}kn{more}"));
    let message = at(3.0, "").unwrap_err();
    assert!(message.contains("the forecast ends too soon") && message.contains("at 3 kn"), "{message}");
    let [on_the_grid, steering] =
        ["`speed` at least ", " kn, or "].map(|words| number_after(words, &message));
    // The trip is 334 km in a straight line, and the forecast 24 hours long.
    assert!((steering - 334.4 / 1.852 / 24.0).abs() < 0.01, "{message}");
    assert!(at(on_the_grid, "").unwrap().contains(&format!("at speed {on_the_grid} kn")));
    assert!(at(steering, "").unwrap_err().contains("any heading, which would do"));
    at(steering, " --planner any-heading").unwrap();
}

#[test]
fn a_limit_takes_a_unit_and_the_advice_comes_back_in_it() {
    let folder = folder_with("plain.grb2", &[]);
    let with = |limit: &str| lull(&folder, &format!("plan {CROSSING} --speed 20kn --limit {limit}"));
    let message = with("8kn").unwrap_err();
    assert!(message.contains("the limit of 8 kn") && message.trim_end().ends_with(" kn"), "{message}");
    let [knots, own] =
        [message, with("4").unwrap_err()].map(|message| number_after("opens one is ", &message));
    assert!((knots * 1852.0 / 3600.0 / own - 1.0).abs() < 1e-3);
    assert!(
        with(&format!("{knots}kn"))
            .unwrap()
            .lines()
            .any(|line| line.starts_with("Worst") && line.contains(" kn"))
    );
    assert!(with("2m").unwrap_err().contains("--limit must be a number in m/s"));
}

#[test]
fn the_latest_arrival_may_be_a_date() {
    let folder = folder_with("plain.grb2", &[]);
    let [hours, others @ ..] = ["14", "2025-03-04T16:00", "04.03.2025_16:00", "16:00", "2025030416"]
        .map(|time| report(&folder, &format!("{CROSSING} --speed 20kn --from 2 --arrive-by {time}")));
    assert!(others.iter().all(|report| *report == hours));
}

#[test]
fn gpx_has_its_times_in_utc_and_says_what_it_assumed() {
    let text = include_str!("../../../../tests/forecasts/awkward/zone-none.csv");
    let folder = folder_with("zone-none.csv", &[("a&b.csv", &text.replace(":00,", ":00+10:00,"))]);
    for (name, first, is_assumed) in
        [("zone-none.csv", "2025-03-04T00:00:00Z", true), ("a&b.csv", "2025-03-03T14:00:00Z", false)]
    {
        let report = report(&folder, &format!("--table {name} --gpx a.gpx"));
        let gpx = std::fs::read_to_string(folder.path().join("a.gpx")).unwrap();
        assert!(
            gpx.contains(&format!("<time>{first}</time>"))
                && gpx.split("</time>").all(|part| !part.contains("<time>") || part.ends_with('Z'))
        );
        assert_eq!(
            [report["notices"].to_string(), gpx.clone()].map(|text| text.contains("taken to be UTC")),
            [is_assumed; 2]
        );
        assert_eq!(
            gpx.matches(&format!("through {} (wind)</name>", name.replace('&', "&amp;"))).count(),
            2,
            "{gpx}"
        );
    }
}

/// The forecast is a formula, so the exposure of any timed line is known without the planner.
#[test]
fn the_short_route_costs_what_the_track_does() {
    let value = |x: f64, y: f64, hours: f64| 5.0 + 3.0 * (2.0 * x + 0.3 * hours).sin() * (3.0 * y).cos();
    let mut table = String::from("time,lon,lat,wind\n");
    for (hours, i, j) in
        (0..24).flat_map(|hours| (0..61).flat_map(move |i| (0..61).map(move |j| (hours, i, j))))
    {
        let [x, y] = [-30.0 + 0.05 * f64::from(i), 0.05 * f64::from(j)];
        table += &format!("2025-03-04T{hours:02}:00Z,{x:.2},{y:.2},{:.4}\n", value(x, y, hours.into()));
    }
    let folder = crate::common::folder(&[("t.csv", &table)]);
    for planner in ["optimal", "any-heading"] {
        report(
            &folder,
            &format!(
                "--table t.csv --start=-29.8,0.2 --goal=-27.2,2.8 --speed 40 --wait 0 --move 0 --planner {planner} --gpx a.gpx"
            ),
        );
        let gpx = std::fs::read_to_string(folder.path().join("a.gpx")).unwrap();
        let [route, track] = ["rtept", "trkpt"].map(|tag| {
            let clock = |rest: &str| {
                rest.split_once("04T").unwrap().1[..8]
                    .split(':')
                    .fold(0.0, |sum, part| 60.0 * sum + part.parse::<f64>().unwrap())
            };
            let times: Vec<_> =
                gpx.split(&format!("<{tag} ")).skip(1).map(|rest| clock(rest) / 3600.0).collect();
            let rows: Vec<_> =
                gpx_points(&gpx, tag).into_iter().zip(times).map(|([x, y], hours)| [x, y, hours]).collect();
            let exposure = |leg: &[[f64; 3]]| {
                let at = |k: i32| {
                    [0, 1, 2].map(|axis| {
                        leg[0][axis] + (leg[1][axis] - leg[0][axis]) * (f64::from(k) + 0.5) / 200.0
                    })
                };
                (0..200).map(at).map(|[x, y, hours]| value(x, y, hours) - 2.0).sum::<f64>()
                    * (leg[1][2] - leg[0][2])
            };
            (rows.len(), rows.windows(2).map(exposure).sum::<f64>())
        });
        assert!(
            route.0 <= 30 && track.0 > 30 && (route.1 / track.1 - 1.0).abs() < 0.01,
            "{planner}: {route:?} {track:?}"
        );
    }
}

#[test]
fn the_timetable_has_real_turns_points_to_pass_and_units() {
    let folder = folder_with("plain.grb2", &[]);
    for planner in ["optimal", "any-heading"] {
        // The point lies on the straight line between the ends, which so high a price of moving makes the best way.
        let trip = format!(
            "--table plain.grb2 --start=-29.5,41.5 --via=-28,41.5 --goal=-26.5,41.5 --grid 33 --speed 12kn --limit 60kn --planner {planner}"
        );
        let straight = lull(&folder, &format!("plan {trip} --move 9 --wait 9 --csv")).unwrap();
        let rows: Vec<Vec<_>> = straight.lines().map(|line| line.split(',').collect()).collect();
        assert_eq!(rows[0][6..], ["distance", "value", "distance (nmi)", "value (kn)", "point to pass"]);
        assert_eq!((rows.len(), rows[2][1], rows[2][10]), (4, "-28", "1"), "{straight}");
        let [km, speed, miles, knots] = [6, 7, 8, 9].map(|cell| rows[1][cell].parse::<f64>().unwrap());
        assert!((km / miles - 1.852).abs() < 2e-3 && (speed / knots - 1.852 / 3.6).abs() < 1e-3);
    }
    let flags = format!("{CROSSING} --speed 20kn --planner any-heading-keep-moving");
    let curved = lull(&folder, &format!("plan {flags} --csv")).unwrap();
    let headings: Vec<f64> = curved.lines().filter_map(|line| line.split(',').nth(5)?.parse().ok()).collect();
    assert!(
        headings.len() + 1 < places(&report(&folder, &flags)).len()
            && headings.windows(2).all(|pair| (pair[0] - pair[1]).abs() >= 3.0),
        "{curved}"
    );
}

#[test]
fn geojson_is_cut_at_the_date_line_with_no_leg_lost() {
    let folder = folder_with("ll-date.grib", &[]);
    for (trip, first) in
        [("--start=178.5,49 --goal=-178.5,51", 180.0), ("--start=-178.5,49 --goal=178.5,51", -180.0)]
    {
        for more in ["--grid 32", "--grid 33", "--planner any-heading"] {
            let text =
                lull(&folder, &format!("plan --table ll-date.grib {trip} {more} --speed 150 --geojson"))
                    .unwrap();
            let file: Value = serde_json::from_str(&text).unwrap();
            let lines = file["features"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|feature| feature["properties"]["kind"] == "route");
            let lines: Vec<Vec<[f64; 2]>> = lines
                .map(|line| serde_json::from_value(line["geometry"]["coordinates"].clone()).unwrap())
                .collect();
            let [before, after] = &lines[..] else { panic!("{text}") };
            assert_eq!([before[before.len() - 1], after[0]], [[first, after[0][1]], [-first, after[0][1]]]);
            assert!(
                lines.iter().flat_map(|line| line.windows(2)).all(|leg| (leg[0][0] - leg[1][0]).abs() < 4.0)
            );
        }
    }
}

#[test]
fn an_area_that_spans_over_180_degrees_is_named_whether_or_not_it_holds_an_end() {
    let area = r#"{"type":"Polygon","coordinates":[[[179.2,-18.5],[-179.2,-18.5],[-179.2,-17],[179.2,-17],[179.2,-18.5]]]}"#;
    let folder = folder_with("fiji.grb2", &[("a.json", area)]);
    assert!(lull(&folder, "plan --table fiji.grb2 --no-go a.json").unwrap_err().contains("spans over 180°"));
    assert_notice(
        &report(&folder, "--table fiji.grb2 --no-go a.json --start 178.2,-16.2 --goal=-178.2,-16.2"),
        "split it",
    );
}

/// Three days of four rows and four columns, with each date written as `date` does.
fn days(date: impl Fn(usize) -> String) -> String {
    let row = |n: usize| format!("{},{},{},{}\n", date(1 + n / 16), n % 4, n / 4 % 4, n * 7 % 5);
    format!("time,x,y,rain\n{}", (0..48).map(row).collect::<String>())
}

#[test]
fn a_dotted_date_is_day_first_and_one_with_slashes_is_still_asked_about() {
    let clean = plan(&days(|day| format!("2025-04-0{day}")), "");
    assert_eq!(plan(&days(|day| format!("0{day}.04.2025")), ""), clean);
    assert_eq!(plan(&days(|day| format!("{day}.4.25 00:00")), ""), clean);
    assert_refused(&days(|day| format!("0{day}/04/2025")), "", &["--date-order"]);
}

#[test]
fn a_row_of_totals_is_named_and_a_last_frame_that_is_mostly_missing_may_be_cut_off() {
    let table = days(|day| format!("2025-04-0{day}"));
    for row in ["Total,,,96", ",,,96", "Grand total,72,72,96", "Summe,96", ",,Mean,2"] {
        assert_refused(&format!("{table}{row}\n"), "", &["line 50", "row of totals"]);
    }
    let first_rows = |count: usize| table.lines().take(count + 1).collect::<Vec<_>>().join("\n");
    assert_notice(&plan(&first_rows(37), ""), "may be cut off");
    assert!(!plan(&first_rows(46), "")["notices"].to_string().contains("cut off"));
}
