//! Land, seams, poles and curved grids.

use serde_json::Value;

use crate::common::{folder, report};
use crate::{assert_notice, assert_refused, places, plan};

/// Two frames, `hours` apart, of `size` points. Each is placed by `place`, and has no value where `value` is NaN.
fn table(
    hours: u32,
    size: [u32; 2],
    place: impl Fn(f64, f64) -> [f64; 2],
    value: impl Fn([f64; 2]) -> f64,
) -> String {
    let points = (0..size[0] * size[1]).map(|n| place(f64::from(n % size[0]), f64::from(n / size[0])));
    let rows: Vec<_> = points.map(|at| format!("{},{},{}\n", at[0], at[1], value(at))).collect();
    let frame = |hour: u32| {
        rows.iter().map(move |row| format!("2024-03-{:02} {:02}:00,{row}", 1 + hour / 24, hour % 24))
    };
    String::from("time,lon,lat,waves\n") + &[0, hours].into_iter().flat_map(frame).collect::<String>()
}

/// A sea of 1° × 1° on the equator, with a point every 0.01°.
fn sea(value: impl Fn([f64; 2]) -> f64) -> String {
    table(12, [101, 101], |i, j| [i / 100.0, (j - 50.0) / 100.0], value)
}

fn swell([x, y]: [f64; 2]) -> f64 {
    2.0 + (y * y + 0.1 * x)
}

fn globe(west: f64) -> String {
    table(240, [72, 37], |i, j| [west + 5.0 * i, 5.0 * j - 90.0], smooth)
}

fn smooth([lon, lat]: [f64; 2]) -> f64 {
    5.0 + lat.to_radians().cos() * (lon + 40.0).to_radians().sin()
}

fn haversine(from: [f64; 2], to: [f64; 2]) -> f64 {
    let half = |axis: usize| ((to[axis] - from[axis]).to_radians() / 2.0).sin().powi(2);
    2.0 * 6371.0088
        * (half(1) + from[1].to_radians().cos() * to[1].to_radians().cos() * half(0)).sqrt().asin()
}

/// Many places along the route, since what is thin lies between its rows.
fn densely(report: &Value) -> Vec<[f64; 2]> {
    let between = |leg: &[[f64; 2]], share: f64| {
        [0, 1].map(|axis| leg[0][axis] + share * (leg[1][axis] - leg[0][axis]))
    };
    places(report)
        .windows(2)
        .flat_map(|leg| (0..=500).map(move |part| between(leg, f64::from(part) / 500.0)))
        .collect()
}

#[track_caller]
fn assert_values(report: &Value, truth: fn([f64; 2]) -> f64, tolerance: f64) {
    for (place, value) in places(report).into_iter().zip(report["values"].as_array().unwrap()) {
        assert!((value.as_f64().unwrap() - truth(place)).abs() < tolerance, "{value} at {place:?}");
    }
}

#[test]
fn no_planner_crosses_an_island_that_is_thinner_than_the_grid() {
    let is_land = |[x, y]: [f64; 2]| (x - 0.47).abs() < 0.0049 && y.abs() < 0.3049;
    let table = sea(|at| if is_land(at) { f64::NAN } else { swell(at) });
    for planner in ["optimal", "astar", "keep-moving", "no-wait", "multires", "any-heading"] {
        let report =
            plan(&table, &format!("--start 0,0 --goal 1,0 --speed 40 --grid 16 --planner {planner}"));
        assert!(!densely(&report).into_iter().any(is_land), "{planner}");
    }
    assert_notice(&plan(&table, "--start 0,0 --goal 1,0 --speed 40 --move 1"), "against a chart");
    let told = plan(&table, "--start 0,0 --goal 1,0 --speed 40 --grid 16 --missing 0");
    assert!(densely(&told).into_iter().any(is_land));
}

#[test]
fn a_narrow_channel_is_found_or_the_grid_is_blamed() {
    let is_land = |[x, y]: [f64; 2]| (x - 0.5).abs() < 0.1049 && (y - 0.2).abs() > 0.0151;
    let table = sea(|at| if is_land(at) { f64::NAN } else { swell(at) });
    assert!(!densely(&plan(&table, "--start 0,0 --goal 1,0 --speed 20")).into_iter().any(is_land));
    assert_refused(&table, "--start 0,0 --goal 1,0 --speed 20 --grid 12", &["grid"]);
}

#[test]
fn a_thin_front_is_met_and_barred_on_a_coarse_grid() {
    let is_front = |[x, y]: [f64; 2]| (x - 0.5).abs() < 0.001 && y < 0.3;
    let [calm, front] = [0.0, 9.0].map(|height| {
        sea(|at| {
            if at == [0.0, -0.5] {
                9.0
            } else if is_front(at) {
                height
            } else {
                0.0
            }
        })
    });
    let trip = "--start 0,0 --goal 1,0 --speed 40 --grid 16";
    let [clear, met] = [&calm, &front].map(|table| plan(table, trip)["cost"].as_f64().unwrap());
    assert!(met > 1.01 * clear, "{met} against {clear}");
    assert!(!densely(&plan(&front, &format!("{trip} --move 1 --limit 5"))).into_iter().any(is_front));
}

#[test]
fn an_end_on_land_or_outside_names_a_place_that_works() {
    let table = sea(|at| if at[0] < 0.2 { f64::NAN } else { swell(at) });
    for (end, cause) in [("0.1,0.1", "never has a value"), ("0.5,0.9", "outside the data")] {
        let message = crate::attempt(&table, &format!("--start {end} --goal 1,0")).unwrap_err();
        assert!(message.contains(cause), "{message}");
        let advised = message.split_once("nearest usable place is ").unwrap().1.split(", ").next().unwrap();
        plan(&table, &format!("--start {advised} --goal 1,0"));
    }
}

#[test]
fn a_straight_run_has_its_length_on_the_earth_across_any_seam_or_pole() {
    let trips = [
        ([-20.0, 45.0], [20.0, 45.0]),
        ([165.0, -30.0], [-160.0, -20.0]),
        ([10.0, 78.0], [-172.0, 75.0]),
        ([60.0, -80.0], [-100.0, -85.0]),
        ([-74.0, 40.7], [-9.1, 38.7]),
    ];
    for (west, (start, goal)) in [0.0, -180.0].into_iter().flat_map(|west| trips.map(|trip| (west, trip))) {
        let ends = format!("--start={},{} --goal={},{} --by air", start[0], start[1], goal[0], goal[1]);
        let report = plan(
            &globe(west),
            &format!("{ends} --speed 100 --move 100 --wait 1 --grid 32 --planner any-heading"),
        );
        let hours = report["track"].as_array().unwrap().last().unwrap()[2].as_f64().unwrap();
        assert!((100.0 * hours / haversine(start, goal) - 1.0).abs() < 0.005, "{ends}: {hours} h");
        assert!(
            haversine(places(&report)[0], start) < 0.1
                && haversine(*places(&report).last().unwrap(), goal) < 0.1
        );
        // Between points that are 5° apart, a straight line is this far from the curve.
        assert_values(&plan(&globe(west), &format!("{ends} --speed 100 --grid 32")), smooth, 0.002);
    }
}

#[test]
fn a_curved_grid_is_placed_by_its_longitudes_and_latitudes() {
    let slope = |[x, y]: [f64; 2]| 3.0 + x - 0.5 * (y - 50.0);
    let fan = |i: f64, j: f64| {
        let (sin, cos) = (0.01 * (i - 10.0)).sin_cos();
        [(20.0 - 0.2 * j) * sin, 68.0 - (20.0 - 0.2 * j) * cos]
    };
    let bare = table(12, [21, 21], fan, slope);
    assert_refused(&bare, "--grid 24", &["not on a grid"]);
    let numbered =
        bare.lines().skip(1).enumerate().map(|(n, row)| format!("{},{},{row}\n", n % 21, n / 21 % 21));
    let table = String::from("x,y,time,lon,lat,waves\n") + &numbered.collect::<String>();
    assert_values(&plan(&table, "--start=-1.2,49 --goal 1.2,51 --speed 90 --grid 24"), slope, 1e-3);
    assert_refused(&table, "--start=-1.95,51.9 --goal 1.2,51", &["outside the data"]);
}

#[test]
fn degrees_in_columns_named_x_and_y_are_noticed() {
    let table = table(12, [6, 5], |i, j| [10.0 + i / 4.0, 54.0 + j / 4.0], swell).replace("lon,lat", "x,y");
    assert_notice(&plan(&table, "--grid 8"), "--geographic");
}

#[test]
fn a_route_through_a_gap_in_time_says_so() {
    let table = table(12, [5, 2], |i, j| [i, j], swell)
        .replace("01 00:00,2,0,2.2", "01 00:00,2,0,")
        .replace("01 00:00,2,1,3.2", "01 00:00,2,1,");
    let report = plan(&table, "--start 0,0.5 --goal 4,0.5 --speed 100 --grid 17 --wait 100 --move 100");
    assert!(report["values"].as_array().unwrap().contains(&Value::Null));
    assert_notice(&report, "% of");
}

#[test]
fn a_stored_scenario_is_read_by_the_rules_that_it_was_made_with() {
    let table = sea(|at| if (at[0] - 0.5).abs() < 0.02 && at[1] < 0.4 { f64::NAN } else { swell(at) });
    let stored = include_str!("../../../../tests/fixtures/forecast-scenario-v1.json");
    let mut first: Value = serde_json::from_str(stored).unwrap();
    first["field"]["table"] = serde_json::json!({ "file": "t.csv" });
    let folder = folder(&[("t.csv", &table), ("new.json", stored), ("first.json", &first.to_string())]);
    let crosses = |name: &str| {
        let report = report(&folder, &format!("{name} --table t.csv"));
        assert!(places(&report).iter().any(|&place| haversine(place, [0.2, -0.2]) < 4.0));
        densely(&report).iter().any(|[x, y]| (x - 0.5).abs() < 0.01 && *y < 0.39)
    };
    assert_eq!(["first.json", "new.json"].map(crosses), [true, false]);
}
