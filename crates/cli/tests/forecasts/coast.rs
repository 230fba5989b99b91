//! Routes that keep to one side of the coast. The `geo` crate holds them against Natural Earth's own file.

use std::sync::LazyLock;

use geo::{Contains, Distance, Haversine, Intersects, Length, Line, LineString, Point, Polygon};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::common::{folder, lull, report};
use crate::{assert_notice, assert_refused, attempt, gpx_points, number_after, places, plan};

/// The land of western Europe, from the package that the build has fetched, by a reader of the test's own.
static LAND: LazyLock<Vec<Polygon>> = LazyLock::new(|| {
    let file = std::fs::read(concat!(env!("OUT_DIR"), "/node_modules/world-atlas/land-10m.json")).unwrap();
    let topology: Value = serde_json::from_slice(&file).unwrap();
    let pair = |value: &Value| serde_json::from_value::<[f64; 2]>(value.clone()).unwrap();
    let [scale, origin] = ["scale", "translate"].map(|key| pair(&topology["transform"][key]));
    let ring = |arc: &Value| {
        let steps = arc.as_array().unwrap().iter().scan([0.0; 2], |at, step| {
            *at = [0, 1].map(|axis| at[axis] + pair(step)[axis]);
            Some([0, 1].map(|axis| origin[axis] + at[axis] * scale[axis]))
        });
        // Siberia reaches across the date line.
        steps.map(|[x, y]| [if x < -160.0 { x + 360.0 } else { x }, y]).collect::<Vec<_>>()
    };
    let is_in_europe = |ring: &Vec<[f64; 2]>| {
        ring.iter().any(|[x, y]| (-16.0..20.0).contains(x) && (34.0..62.0).contains(y))
    };
    let rings = topology["arcs"].as_array().unwrap().iter().map(ring).filter(is_in_europe);
    rings.map(|ring| Polygon::new(ring.into(), Vec::new())).collect()
});

static COAST: LazyLock<Vec<Line>> = LazyLock::new(|| {
    LAND.iter()
        .flat_map(|land| land.exterior().lines())
        .filter(|edge| edge.start.x.abs() < 25.0 && edge.start.y > 30.0)
        .collect()
});

fn is_land(place: [f64; 2]) -> bool {
    LAND.iter().any(|land| land.contains(&Point::from(place)))
}

fn touches_the_coast(line: &[[f64; 2]]) -> bool {
    let line = LineString::from(line.to_vec());
    COAST.iter().any(|edge| line.intersects(edge))
}

/// In km, to the nearest corner of the coast.
fn offshore(place: [f64; 2]) -> f64 {
    COAST
        .iter()
        .map(|edge| Haversine.distance(Point::from(place), edge.start.into()))
        .fold(f64::MAX, f64::min)
        / 1e3
}

/// A forecast with a value everywhere in a box, in which a belt of bad weather travels east for 100 hours.
fn forecast(name: &str, [west, south, east, north]: [f64; 4]) -> String {
    let mut text = format!("time,lon,lat,{name}\n");
    for (day, i, j) in (0..6).flat_map(|day| (0..25).flat_map(move |i| (0..25).map(move |j| (day, i, j)))) {
        let [x, y] =
            [west + (east - west) * f64::from(i) / 24.0, south + (north - south) * f64::from(j) / 24.0];
        let value = 6.0 + 5.0 * (0.4 * f64::from(i) + 0.2 * f64::from(j) - 1.1 * f64::from(day)).sin();
        text += &format!("2025-03-0{}T00:00Z,{x},{y},{value:.2}\n", day + 1);
    }
    text
}

const EUROPE: [f64; 4] = [-15.0, 35.0, 19.0, 61.0];
const BRITTANY: [f64; 4] = [-6.5, 46.5, -1.0, 50.0];
const ROUND_BRITTANY: &str = "--start=-3,49 --goal=-3.5,47.4 --speed 9kn --move 1";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::with_cases(60) })]

    /// The maps are of the Danish straits, Brittany and the Hebrides, which are flat, and round trips anywhere in western Europe.
    #[test]
    fn no_exported_route_touches_the_coastline(
        region in prop::sample::select(vec![[9.0, 53.5, 15.0, 57.5], BRITTANY, [-8.5, 55.0, -4.5, 59.0], EUROPE]),
        shares in prop::collection::vec(prop::array::uniform2(0.02..0.98), 40),
    ) {
        let places = shares.iter().map(|[x, y]| [region[0] + (region[2] - region[0]) * x, region[1] + (region[3] - region[1]) * y]);
        let at_sea: Vec<_> = places.filter(|&place| !is_land(place)).collect();
        // Only a trip with land in its way tests anything.
        let trips = at_sea.iter().flat_map(|&start| at_sea.iter().map(move |&goal| [start, goal]));
        let [[a, b], [c, d]] = trips.into_iter().find(|trip| touches_the_coast(trip)).unwrap();
        let folder = folder(&[("t.csv", &forecast("wind", region))]);
        for planner in ["optimal", "any-heading"] {
            let speed = if region == EUROPE { 70 } else { 14 };
            let trip = format!("--table t.csv --start={a},{b} --goal={c},{d} --by sea --speed {speed} --planner {planner}");
            if let Err(message) = lull(&folder, &format!("plan {trip} --gpx a.gpx --geojson a.json --csv a.csv")) {
                // An inland sea or a fjord may be shut off, if the message says that the grid may be the cause.
                assert!(message.contains("For a strait that is narrower still"), "{trip}: {message}");
                continue;
            }
            let [gpx, geojson, timetable] = ["a.gpx", "a.json", "a.csv"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
            let line = serde_json::from_str::<Value>(&geojson).unwrap()["features"][0]["geometry"]["coordinates"].clone();
            let rows = timetable.lines().skip(1).map(|row| [1, 2].map(|cell| row.split(',').nth(cell).unwrap().parse().unwrap()));
            let route = gpx_points(&gpx, "rtept");
            assert!((2..=30).contains(&route.len()) && !gpx.contains("more than its track"), "{trip}");
            let lines = [gpx_points(&gpx, "trkpt"), route, serde_json::from_value(line).unwrap(), rows.collect()];
            for (kind, line) in lines.iter().enumerate() {
                assert!(!is_land(line[0]) && !touches_the_coast(line), "{trip}: export {kind} in {region:?}");
            }
        }
    }
}

#[test]
fn waves_keep_to_the_sea_and_wind_is_told_how_far_it_runs_overland() {
    for name in ["VHM0", "Significant wave height", "current speed", "sea_ice_area_fraction"] {
        assert!(!touches_the_coast(&places(&plan(&forecast(name, BRITTANY), ROUND_BRITTANY))), "{name}");
    }
    let folder = folder(&[("t.csv", &forecast("wind", BRITTANY))]);
    let told = report(&folder, &format!("--table t.csv {ROUND_BRITTANY} --gpx a.gpx"));
    assert_notice(&told, "(--by sea)");
    let tenths = |leg: &[[f64; 2]]| {
        let (from, to) = (leg[0], leg[1]);
        let at = move |k: i32| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(k) / 10.0);
        (0..10)
            .filter(move |&k| is_land(at(k)))
            .map(move |k| Haversine.length(&Line::new(at(k), at(k + 1))) / 1e3)
    };
    let (stated, sampled) = (
        number_after("The route runs ", &told["notices"].to_string()),
        places(&told).windows(2).flat_map(tenths).sum::<f64>(),
    );
    assert!(sampled > 50.0 && (stated - sampled).abs() < 3.0, "{stated} against {sampled}");
    assert!(
        std::fs::read_to_string(folder.path().join("a.gpx"))
            .unwrap()
            .contains(&format!("runs {stated} km overland"))
    );

    let flown = report(&folder, &format!("--table t.csv {ROUND_BRITTANY} --by air"));
    assert_eq!((&flown["cost"], flown["notices"].to_string().contains("overland")), (&told["cost"], false));
}

#[test]
fn by_land_the_sea_is_barred_and_waves_on_a_lake_bar_nothing() {
    let driven =
        places(&plan(&forecast("rain", BRITTANY), "--start=-1.55,49.5 --goal=-4,48.55 --by land --speed 20"));
    assert!(is_land(driven[0]) && !touches_the_coast(&driven));
    assert_notice(&plan(&forecast("waves", [6.2, 46.2, 6.9, 46.5]), ""), "as on a lake");
}

#[test]
fn a_harbour_moves_to_open_water_and_a_town_inland_is_refused() {
    let (table, brest, lisbon) = (forecast("wind", EUROPE), [-4.49, 48.39], [-9.14, 38.72]);
    assert!(is_land(brest) && is_land(lisbon));
    let report = plan(&table, "--start=-4.49,48.39 --goal=-9.14,38.72 --by sea --planner any-heading");
    assert_notice(&report, "The start is on land as the coast is drawn, so it is moved to open water");
    let track = places(&report);
    assert!(Haversine.distance(Point::from(brest), Point::from(track[0])) < 5e3 && !is_land(track[0]));

    let message = attempt(&table, "--start=-1.68,48.11 --goal=-9.14,38.72 --by sea").unwrap_err();
    let water = message.split("there is water at ").nth(1).unwrap().split(", ").next().unwrap();
    plan(&table, &format!("--start={water} --goal=-9.14,38.72 --by sea"));
}

#[test]
fn a_harbour_up_a_channel_that_is_far_narrower_than_the_grid_is_left_by_that_channel() {
    let report = plan(
        &forecast("wind", [-90.0, 10.0, 20.0, 70.0]),
        "--start=-74,40.7 --goal=-9.14,38.72 --by sea --speed 90 --planner any-heading",
    );
    assert_notice(&report, "The start is in a channel that is narrower than the grid");
    assert!(Haversine.distance(Point::new(-74.0, 40.7), places(&report)[0].into()) < 80e3);
}

#[test]
fn a_margin_holds_except_near_an_end() {
    for planner in ["optimal", "any-heading"] {
        let flags = format!("--start=-2.02,48.66 --goal=-3.5,47.4 --speed 9kn --by sea --planner {planner}");
        let least = |more: &str| {
            let track = places(&plan(&forecast("wind", BRITTANY), &format!("{flags}{more}")));
            let far_from_the_start = track
                .iter()
                .filter(|&&place| Haversine.distance(Point::new(-2.02, 48.66), place.into()) > 25e3);
            far_from_the_start.map(|&place| offshore(place)).fold(f64::MAX, f64::min)
        };
        assert!(least("") < 5.0 && least(" --margin 4nmi") >= 4.0 * 1.852, "{planner}");
    }
    assert_refused(&forecast("wind", BRITTANY), "--margin 3kn", &["--margin", "nmi"]);
}

/// A wall across the map with a gap of so many degrees. Two of its polygons overlap, and are wound opposite ways.
fn wall(gap: f64) -> String {
    let part = |[south, north]: [f64; 2]| {
        format!("[[[-28.1,{south}],[-27.9,{south}],[-27.9,{north}],[-28.1,{north}],[-28.1,{south}]]]")
    };
    let parts = [[38.0, 41.0], [42.0, 40.5], [42.0 + gap, 45.0]].map(part).join(",");
    format!(r#"{{"type":"MultiPolygon","coordinates":[{parts}]}}"#)
}

#[test]
fn a_coast_of_ones_own_is_barred_and_the_grid_is_made_finer_for_its_strait() {
    let (wide, narrow, shut) = (wall(0.3), wall(0.017), wall(0.001));
    let folder = folder(&[
        ("t.csv", &forecast("wind", [-30.0, 40.0, -26.0, 43.0])),
        ("wide.json", &wide),
        ("narrow.json", &narrow),
        ("shut.json", &shut),
    ]);
    let trip = "--table t.csv --start=-29,40.6 --goal=-27,40.6 --speed 6 --land";
    for (name, grid) in [("wide.json", 100), ("narrow.json", 128)] {
        let report = report(&folder, &format!("{trip} {name}"));
        assert_eq!(report["grid"], grid);
        assert!(places(&report).iter().all(|[x, y]| (x + 28.0).abs() > 0.1 || *y > 42.0 && *y < 42.3));
    }
    assert!(
        lull(&folder, &format!("plan {trip} narrow.json --grid 32")).unwrap_err().contains("a finer `grid`")
    );
    assert!(
        lull(&folder, &format!("plan {trip} shut.json")).unwrap_err().contains("closes a channel of under")
    );
}

#[test]
fn a_route_over_land_that_ones_own_coast_leaves_out_gets_a_notice() {
    let islet = r#"{"type":"Polygon","coordinates":[[[-6,49],[-5.9,49],[-6,49.1],[-6,49]]]}"#;
    let folder = folder(&[("t.csv", &forecast("wind", BRITTANY)), ("islet.json", islet)]);
    assert_notice(
        &report(&folder, &format!("--table t.csv {ROUND_BRITTANY} --land islet.json")),
        "over land that lies outside “islet.json”",
    );
}

#[test]
fn the_coast_is_found_across_the_date_line_and_at_the_poles() {
    // Taveuni lies on the date line, and Antarctica goes round the pole.
    let fiji = forecast("wind", [178.0, -18.0, 182.0, -15.0]);
    assert_notice(
        &plan(&fiji, "--start 179.7,-16.9 --goal=-179.7,-16.85 --planner any-heading --move 9"),
        "overland",
    );
    assert_refused(&fiji, "--start 178.3,-17.8 --by sea", &["is on land"]);
    assert_refused(
        &forecast("wind", [-180.0, -90.0, 165.0, -60.0]),
        "--start 0,-89 --goal 0,-65 --by sea",
        &["--start 0,-89 is on land"],
    );
    plan(&forecast("wind", [-180.0, 60.0, 165.0, 90.0]), "--start 0,80 --goal 179,80 --by sea");
}
