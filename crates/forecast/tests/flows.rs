//! Winds and currents in CSV files, against the formulas that the files are written from.

use std::f64::consts::TAU;

use lull_forecast::reading::{Geography, Menu, Reading};
use lull_forecast::{Error, Forecast, TableSource};
use lull_geometry::{Grid, Velocity, Waypoint};

/// The factors are those of NIST's Special Publication 811.
const KMH_PER_KNOT: f64 = 1.852;
const DATES: [&str; 2] = ["2024-03-09 06:00", "2024-03-09 12:00"];

/// A header, and a row for each time and each place of a square grid.
fn table(header: &str, times: &[&str], lines: &[f64], cells: impl Fn([f64; 2], usize) -> String) -> String {
    let mut text = format!("{header}\n");
    for (frame, time) in times.iter().enumerate() {
        for place @ [x, y] in lines.iter().flat_map(|&y| lines.iter().map(move |&x| [x, y])) {
            text += format!("{time},{x},{y},{}\n", cells(place, frame)).trim_start_matches(',');
        }
    }
    text
}

/// A table around the equator with the same cells in every row.
fn uniform(columns: &str, cells: &str) -> String {
    table(&format!("time,lon,lat,{columns}"), &DATES, &[-0.5, 0.0, 0.5], |_, _| cells.into())
}

fn open(texts: &[&str], flow: &str, choose: impl Fn(&mut TableSource)) -> (Result<Forecast, Error>, Menu) {
    let (mut source, mut menu) = (TableSource::default(), Menu::default());
    source.flow = Some(flow.to_owned()).filter(|flow| !flow.is_empty());
    choose(&mut source);
    let files: Vec<_> = ["one.csv", "two.csv", "three.csv"]
        .into_iter()
        .zip(texts.iter().map(|text| text.as_bytes()))
        .collect();
    let reading = &mut Reading { source: &source, trip: &[], menu: &mut menu, progress: &mut |_| () };
    (Forecast::read_text(&files, reading, Geography::default()), menu)
}

#[track_caller]
fn read(texts: &[&str], flow: &str) -> Forecast {
    open(texts, flow, |_| ()).0.unwrap()
}

#[track_caller]
fn assert_refused(texts: &[&str], flow: &str, words: &str) {
    let message = open(texts, flow, |_| ()).0.err().expect("it was read").to_string();
    assert!(message.contains(words), "{message}");
}

/// Checks the flow at a place in the table's coordinates, and a time on the map.
#[track_caller]
fn assert_flow(forecast: &Forecast, [x, y, time]: [f64; 3], truth: Velocity) {
    let found = forecast.flow().unwrap().at(forecast.summary().units.to_map([x, y]), time);
    let error = (found[0] - truth[0]).hypot(found[1] - truth[1]);
    assert!(
        error <= 1e-6 * truth[0].hypot(truth[1]),
        "{found:?} is not {truth:?}: {:?}",
        forecast.summary().flow
    );
}

fn has_notice(forecast: &Forecast, words: &str) -> bool {
    forecast.summary().notices.iter().any(|notice| notice.contains(words))
}

#[test]
fn a_flow_that_is_linear_along_each_axis_is_exact_on_uneven_lines_and_times() {
    let truth = |[x, y]: [f64; 2], t: f64| [1.0 + x * y - 0.3 * t * x, 5.0 - 2.0 * x + t * y];
    let cells =
        |place, frame: usize| truth(place, [10.0, 10.1, 14.0][frame]).map(|part| part.to_string()).join(",");
    let text = table("time,x,y,u,v", &["10", "10.1", "14"], &[3.0, 0.0, 0.01, 0.02, 0.7, 2.9], cells);
    let forecast = read(&[&text], "u+v");
    for step in 0..500 {
        let [x, y, t] =
            [0.618_034, 0.414_214, 0.732_051].map(|stride| (f64::from(step) * stride).fract().powi(3));
        assert_flow(&forecast, [3.0 * x, 3.0 * y, 4.0 * t], truth([3.0 * x, 3.0 * y], 10.0 + 4.0 * t));
    }
    assert_flow(&forecast, [1.0, 1.0, 99.0], truth([1.0, 1.0], 14.0));
    assert!(forecast.summary().notices.is_empty() && !forecast.summary().has_threat());
}

#[test]
fn a_moving_vortex_keeps_its_resolution() {
    let truth = |[x, y]: [f64; 2], t: f64| {
        let [right, up] = [x - 2.0 - 0.2 * t, y - 2.0];
        [-up, right].map(|part| part / (3.0 * (right * right + up * up) + 1.0))
    };
    let (lines, times) = (Vec::from_iter((0..=160).map(|line| f64::from(line) / 40.0)), ["0", "0.1", "0.2"]);
    let cells =
        |place, frame: usize| truth(place, frame as f64 / 10.0).map(|part| part.to_string()).join(",");
    let forecast = read(&[&table("t,x,y,u,v", &times, &lines, cells)], "u+v");
    let flow = forecast.flow().unwrap();
    assert!((flow.detail() - 0.025).abs() < 1e-12);
    // Its greatest speed is 1/√12, and no second derivative is over 2.6. Linear interpolation is out by at most an eighth
    // of that times the square of each step: along x, along y, and the 0.02 that it moves between frames.
    assert!((forecast.summary().flow.as_ref().unwrap().strongest - 12f64.sqrt().recip()).abs() < 1e-5);
    let allowed = 2.6 / 8.0 * (2.0 * 0.025f64.powi(2) + 0.02f64.powi(2));
    for step in 0..5000 {
        let [x, y, t] = [0.618_034, 0.414_214, 0.732_051].map(|stride| (f64::from(step) * stride).fract());
        let (found, truth) =
            (flow.at([4.0 * x - 2.0, 4.0 * y - 2.0], 0.2 * t), truth([4.0 * x, 4.0 * y], 0.2 * t));
        assert!((0..2).all(|axis| (found[axis] - truth[axis]).abs() < allowed));
    }
}

#[test]
fn a_unit_is_converted_however_it_is_written() {
    let cases = [
        ("u (m/s),v (m/s)", "u+v", 3.6),
        ("U [m s-1],V [m s-1]", "u+v", 3.6),
        ("u (m s⁻¹),v", "u (m s⁻¹)+v", 3.6),
        ("u_ms,v_ms", "u_ms+v_ms", 3.6),
        ("u_cm_s,v_cm_s", "u_cm_s+v_cm_s", 0.036),
        ("u (centimeter/s),v (cm/s)", "u+v", 0.036),
        ("east knots,north knots", "east knots+north knots", KMH_PER_KNOT),
        ("east (kt),north (kt)", "east+north", KMH_PER_KNOT),
        ("u (km/h),v (km/h)", "u+v", 1.0),
        ("u (mph),v (mph)", "u+v", 1.609_344),
        ("u (ft/s),v (ft/s)", "u+v", 1.097_28),
        ("u,v", "u+v:kn", KMH_PER_KNOT),
        ("u (Bft),v (Bft)", "u+v:m/s", 3.6),
    ];
    for (columns, flow, factor) in cases {
        let forecast = read(&[&uniform(columns, "2,-1")], flow);
        assert_flow(&forecast, [0.0, 0.0, 1.0], [2.0 * factor, -factor]);
        assert!(forecast.summary().notices.is_empty(), "{columns}");
    }
    assert_flow(&read(&[&uniform("u (kn),v (m/s)", "2,-1")], "u+v"), [0.0; 3], [2.0 * KMH_PER_KNOT, -3.6]);
    let with_row =
        uniform("u,v", "2,-1").replacen('\n', "\nUTC,degrees_east,degrees_north,cm s-1,cm s-1\n", 1);
    assert_flow(&read(&[&with_row], "u+v"), [0.0; 3], [0.072, -0.036]);
    let with_dashes = uniform("u (kn),v (kn)", "2,0").replacen('\n', "\n,-,-,-,-\n", 1);
    assert_flow(&read(&[&with_dashes], "u+v"), [0.0; 3], [2.0 * KMH_PER_KNOT, 0.0]);
    let in_metres =
        table("time (min),x (m),y (m),u (kn),v (kn)", &["0", "9"], &[0.0, 500.0], |_, _| "6,0".into());
    assert_flow(&read(&[&in_metres], "u+v"), [0.0; 3], [185.2, 0.0]);
}

#[test]
fn a_unit_is_never_guessed_in_silence() {
    let (forecast, menu) = open(&[&uniform("u,v", "2,-1")], "u+v", |_| ());
    assert!(has_notice(
        forecast.as_ref().unwrap(),
        "taken to be in m/s. If it is not, say what it is (--flow u+v:kn)"
    ));
    assert_flow(&forecast.unwrap(), [0.0; 3], [7.2, -3.6]);
    assert!(menu.flows.iter().any(|[name, _]| name == "u+v:cm/s"));
    assert_refused(&[&uniform("u (Bft),v (Bft)", "2,-1")], "u+v", "(--flow u+v:kn)");
    assert_refused(&[&uniform("u,v", "2,-1")], "u+v:furlongs", "a unit such as m/s");

    let unitless = table("time,lon,lat,u (m/s),v (m/s)", &["0", "9"], &[-1.0, 0.0, 1.0], |_, _| "2,0".into());
    assert!(has_notice(&read(&[&unitless], "u+v"), "(--time-unit hours)"));
    let mended = open(&[&unitless], "u+v", |source| source.time_unit = Some("hours".into())).0.unwrap();
    assert_flow(&mended, [0.0; 3], [7.2, 0.0]);
}

#[test]
fn a_wind_is_named_by_where_it_comes_from_and_a_current_by_where_it_goes() {
    let (to, from) = ([5.0, 75f64.sqrt()], [-5.0, -75f64.sqrt()]);
    let cases = [
        ("wind_speed_10m (km/h),wind_direction_10m (°)", "wind_speed_10m+wind_direction_10m", from),
        ("windspeed (km/h),winddir", "winddir+windspeed", from),
        ("TWS (km/h),TWD", "TWS+TWD", from),
        (
            "ocean_current_velocity (km/h),ocean_current_direction",
            "ocean_current_velocity+ocean_current_direction",
            to,
        ),
        ("wind speed (km/h),wind direction to", "wind speed+wind direction to", to),
        ("current speed (km/h),currentDirFrom", "current speed+currentDirFrom", from),
        ("current speed (km/h),direction from north", "current speed+direction from north", to),
        ("speed (km/h),direction", "speed+direction:from", from),
        ("wind speed,theta", "wind speed+theta:to:km/h", to),
    ];
    for (columns, flow, truth) in cases {
        assert_flow(&read(&[&uniform(columns, "10,30")], flow), [0.0; 3], truth);
    }
    let in_radians = uniform("speed (km/h),direction (rad)", &format!("10,{}", TAU / 12.0));
    assert_flow(&read(&[&in_radians], "speed+direction:to"), [0.0; 3], to);
    assert_refused(
        &[&uniform("speed,direction", "10,30")],
        "speed+direction",
        "(--flow speed+direction:from, or :to)",
    );
    assert_refused(&[&uniform("speed,theta", "10,30")], "speed+theta", "not known to be a direction");
    assert_refused(&[&uniform("u,v", "10,30")], "u+v:from", "neither “from” nor “to”");
    assert_refused(
        &[&uniform("u,wind direction", "10,30")],
        "u+wind direction",
        "a component and a direction",
    );

    // Half way from 350° to 10° is north, and not south.
    let cells = |_, frame: usize| ["10,350", "10,10"][frame].into();
    let veering = table("time,lon,lat,speed (km/h),dir", &DATES, &[-0.5, 0.0, 0.5], cells);
    assert_flow(&read(&[&veering], "speed+dir:to"), [0.0, 0.0, 3.0], [0.0, 10.0 * 10f64.to_radians().cos()]);
}

#[test]
fn components_in_the_wrong_order_are_put_right() {
    for [east, north] in [
        ["u", "v"],
        ["U10", "V10"],
        ["vx", "vy"],
        ["v_east", "v_north"],
        ["water_u", "water_v"],
        ["u", "northward"],
    ] {
        let forecast = read(&[&uniform(&format!("{east},{north}"), "2,-1")], &format!("{north}+{east}:km/h"));
        assert_flow(&forecast, [0.0; 3], [2.0, -1.0]);
        assert!(has_notice(&forecast, "in that order"));
        assert_eq!(forecast.summary().source.flow, Some(format!("{east}+{north}:km/h")));
    }
    assert_refused(&[&uniform("u,v", "2,-1")], "u+u", "are the same");
    assert_refused(&[&uniform("u,v", "2,-1")], "u", "two names with a plus between them: choose “u+v”");
}

#[test]
fn the_threat_is_the_one_other_column_or_is_asked_for() {
    let cells = |[x, y]: [f64; 2], frame| format!("3,4,{x},{},a", y + frame as f64);
    let text = table("time,x,y,u,v,rain,fog,model", &["0", "1"], &[0.0, 1.0], cells);
    assert_refused(&[&text], "u+v", "“rain”, “fog”");
    let range = |value: &str| {
        let forecast = open(&[&text], "u+v", |source| source.value = Some(value.into())).0.unwrap();
        forecast.summary().has_threat().then_some(forecast.summary().value_range)
    };
    assert_eq!(["fog", "u+v", "none"].map(range), [Some([0.0, 2.0]), Some([5.0, 5.0]), None]);
    let one =
        table("time,x,y,u,v,rain,depth,model", &["0", "1"], &[0.0, 1.0], |[x, _], _| format!("3,4,{x},0,a"));
    assert_eq!(read(&[&one], "u+v").summary().source.value.as_deref(), Some("rain"));
}

#[test]
fn a_second_file_has_its_own_columns_grid_units_and_clock() {
    let rain =
        table("time (h),x (km),y (km),rain", &["0", "2", "4"], &[0.0, 5.0, 10.0], |[x, _], _| x.to_string());
    let cells = |[x, _]: [f64; 2], frame| format!("{},{frame}", x / 1e3);
    let wind =
        table("t (min),easting (m),northing (m),u (m/s),v (m/s)", &["60", "300"], &[-1e3, 4e3, 7e3], cells);
    assert!(open(&[&rain, &wind], "", |_| ()).0.err().unwrap().to_string().ends_with("(--flow u+v)"));
    let forecast = read(&[&wind, &rain], "u+v");
    assert_eq!((forecast.summary().units.timestamp(0.0), forecast.summary().horizon), ("1".into(), 3.0));
    assert_flow(&forecast, [2.0, 3.0, 1.0], [7.2, 0.9]);
    let reopened = open(&[&wind, &rain], "", |source| *source = forecast.summary().source.clone()).0.unwrap();
    assert_eq!(reopened.summary(), forecast.summary());

    // The flow's last points stand for half a cell beyond them, up to x = 8.5. Further on the air is still.
    assert_flow(&forecast, [8.4, 3.0, 0.0], [25.2, 0.0]);
    assert_flow(&forecast, [8.6, 3.0, 0.0], [0.0; 2]);
    let scaled = &forecast.scaled(Grid::timeless(8, 5.0), 0.0)[0];
    let notices =
        |x: f64| scaled.notices(&[Waypoint { x: -5.0, y: 0.0, t: 0.0 }, Waypoint { x, y: 0.0, t: 2.0 }], &[]);
    assert!(notices(3.0).is_empty() && notices(5.0)[0].contains("where the flow has no data"));

    assert_refused(&[&rain, &uniform("u,v", "1,1")], "u+v", "not on one clock");
    assert_refused(
        &[&uniform("rain", "1"), &wind.replace("t (min)", "time (minutes since 2024-03-09 06:00)")],
        "u+v",
        "plain x and y",
    );
}

#[test]
fn degrees_are_never_taken_for_lengths_nor_lengths_for_degrees() {
    let in_lengths = |columns: &str, cells: &str| uniform(columns, cells).replace("lon,lat", "x,y");
    let files = [uniform("rain", "1"), in_lengths("u,v", "1,2")];
    assert_refused(&[&files[0], &files[1]], "u+v", "(--geographic true)");
    assert_refused(&[&in_lengths("rain", "1"), &uniform("u,v", "1,2")], "u+v", "(--geographic true)");
    let mended = open(&[&files[0], &files[1]], "u+v:km/h", |source| source.geographic = Some(true));
    assert_flow(&mended.0.unwrap(), [0.0; 3], [1.0, 2.0]);
}

#[test]
fn a_grid_whose_x_runs_north_is_turned_and_a_mirrored_one_is_told() {
    let grid = |west: f64| {
        let cells = |[x, y]: [f64; 2], _| format!("{},{},3,1", -west * y / 100.0, x / 100.0);
        table("time,x,y,lon,lat,u (km/h),v (km/h)", &DATES, &[-1.0, 0.0, 1.0], cells)
    };
    assert_refused(&[&grid(1.0)], "u+v", "(--flow u+v:earth, or :grid)");
    let turned = read(&[&grid(1.0)], "u+v:grid");
    assert_flow(&turned, [0.0; 3], [-1.0, 3.0]);
    assert!(turned.summary().notices.is_empty() && has_notice(&read(&[&grid(-1.0)], "u+v:grid"), "flipped"));
    let on_plane =
        open(&[&grid(1.0).replace("km/h", "")], "u+v:earth", |source| source.geographic = Some(false));
    assert_flow(&on_plane.0.unwrap(), [0.0; 3], [1.0, -3.0]);
}

#[test]
fn beside_a_gap_the_known_corners_count_and_a_track_through_it_is_told() {
    let cells =
        |[x, y]: [f64; 2], _| if x >= 2.0 { format!("{y},-9999,") } else { format!("{y},{},1", x + y) };
    let forecast =
        read(&[&table("time,x,y,rain,u,v", &["0", "1"], &[0.0, 1.0, 2.0, 3.0, 4.0], cells)], "u+v");
    assert_flow(&forecast, [1.9, 0.5, 0.5], [1.5, 1.0]);
    assert_flow(&forecast, [2.5, 0.5, 0.5], [0.0; 2]);
    let scaled = &forecast.scaled(Grid::timeless(8, 2.0), 0.0)[0];
    let is_told = |x: f64| {
        let notices =
            scaled.notices(&[Waypoint { x: -2.0, y: 0.0, t: 0.0 }, Waypoint { x, y: 0.0, t: 1.0 }], &[]);
        notices.iter().any(|notice| notice.contains("where the flow has no data"))
    };
    assert_eq!([-0.6, -0.2, 2.0].map(is_told), [false, true, true]);
}

#[test]
fn a_steady_flow_needs_no_times() {
    let cells = |[x, y]: [f64; 2], _| format!("{y},{}", -x);
    let texts =
        [table("x,y,u,v", &[""], &[-1.0, 1.0], cells), table("t,x,y,u,v", &["0"], &[-1.0, 1.0], cells)];
    for text in &texts {
        assert_eq!(open(&[text], "", |_| ()).1.flows, [["u+v", "u+v"]]);
        assert_refused(&[text], "u+v", "(--until 24)");
        let forecast = open(&[text], "u+v", |source| source.end_time = Some("3".into())).0.unwrap();
        assert_flow(&forecast, [0.5, 0.25, 2.0], [0.25, -0.5]);
        let reopened = open(&[text], "", |source| *source = forecast.summary().source.clone()).0.unwrap();
        assert_eq!((reopened.summary(), forecast.summary().horizon), (forecast.summary(), 3.0));
        let rain = table("time,x,y,rain", &["5", "7"], &[-1.0, 1.0], |[x, _], _| x.to_string());
        assert_flow(&read(&[&rain, text], "u+v"), [0.5, 0.25, 2.0], [0.25, -0.5]);
    }
    let with_rain = table("x,y,u,v,rain", &[""], &[-1.0, 1.0], |[x, _], _| format!("1,1,{x}"));
    let forecast = open(&[&with_rain], "u+v", |source| source.end_time = Some("3".into())).0.unwrap();
    assert!(has_notice(&forecast, "“rain” is not taken as the threat"));
}

#[test]
fn components_may_be_in_rows_of_their_own_at_several_levels() {
    let rows = |name: &str, level: u8, value: f64| {
        table("", &DATES, &[-0.5, 0.0, 0.5], |[x, _], _| format!("{name},{level},{}", value + x))
    };
    let text = [
        "time,lon,lat,variable,level,value (km/h)".into(),
        rows("UGRD", 10, 1.0),
        rows("VGRD", 10, 2.0),
        rows("UGRD", 80, 3.0),
        rows("VGRD", 80, 4.0),
    ]
    .concat();
    assert_refused(&[&text], "UGRD+VGRD", "(--select level=VALUE)");
    let forecast = open(&[&text], "UGRD+VGRD", |source| source.choose_level("level=80")).0.unwrap();
    assert_flow(&forecast, [0.0; 3], [3.0, 4.0]);
}

#[test]
fn a_column_that_could_not_be_the_threat_is_named() {
    let notices = |columns, cells| read(&[&uniform(columns, cells)], "u+v").summary().notices.join(" ");
    assert!(notices("waves,u (m/s),v (m/s)", "1.5 m,1,0").contains("If “waves” was meant"));
    assert!(!notices("u (m/s),v (m/s)", "1,0").contains("was meant"));
}
