//! A vehicle that the flow in a table carries.

use serde_json::Value;

use crate::*;

/// A table with no units, from a formula for u and v. It has 81 × 81 points from −4 to 4, and a frame for each time.
fn table(times: impl Iterator<Item = f64>, flow: impl Fn(f64, f64, f64) -> [f64; 2]) -> String {
    let mut text = String::from("time,x,y,u,v\n");
    for time in times {
        for [x, y] in
            (0..81 * 81).map(|index| [index % 81, index / 81].map(|count| f64::from(count - 40) / 10.0))
        {
            let [u, v] = flow(x, y, time);
            text += &format!("{time},{x},{y},{u:.6},{v:.6}\n");
        }
    }
    text
}

fn number(report: &Value, key: &str) -> f64 {
    report[key].as_f64().unwrap()
}

/// Techy's sink is linear in place and time, so a table holds it exactly. Zermelo's extremal takes 1.0301.
#[test]
fn the_quickest_track_through_a_table_can_be_driven_in_the_true_flow() {
    let sink = |x: f64, y: f64, t: f64| [-0.3 * x - (t - 0.5) * y, (t - 0.5) * x - 0.3 * y];
    let flags = "--flow u+v --quickest --speed 1 --grid 128 --start 0.866025,0.5 --goal 0,1";
    let report = plan(&table([0.0, 2.0].into_iter(), sink), flags);
    assert!(report["planner"] == "any-heading" && (number(&report, "cost") / 1.0301 - 1.0).abs() < 2e-3);
    let track: Vec<[f64; 3]> = serde_json::from_value(report["track"].clone()).unwrap();
    assert_eq!(report["legs"], Value::from(vec!["power"; track.len() - 1]));
    for leg in track.windows(2) {
        let ([x, y, t], [to_x, to_y, until]) = (leg[0], leg[1]);
        let [u, v] = sink(x, y, t);
        assert!((((to_x - x) / (until - t) - u).hypot((to_y - y) / (until - t) - v) - 1.0).abs() <= 0.01);
    }
}

#[test]
fn a_tide_is_waited_out_at_anchor_or_before_leaving() {
    // The stream is foul at 2 until t = 4, and fair at 2 from t = 5.
    let tide =
        table([0.0, 4.0, 5.0, 12.0].into_iter(), |_, _, time| [if time < 4.5 { -2.0 } else { 2.0 }, 0.0]);
    let trip = "--flow u+v --quickest --speed 1 --grid 41 --start=-3,0 --goal 3,0";
    // From t = 4.25 the boat makes way, and by t = 5 it has made 1.125. The other 4.875 take a third of that.
    for hold in ["anywhere", "ends"] {
        let report = plan(&tide, &format!("{trip} --hold {hold}"));
        assert!(
            report["legs"][0] == "hold" && (number(&report, "cost") / 6.625 - 1.0).abs() < 2e-3,
            "{}",
            report["cost"]
        );
    }
    assert_refused(&tide, &format!("{trip} --hold nowhere"), &["the flow is too strong", "(--hold)"]);
    let later = plan(&tide, &format!("{trip} --best-departure"));
    assert!(
        (number(&later, "cost") - 2.0).abs() < 1e-3 && (4.8..5.5).contains(&number(&later, "departure")),
        "{}",
        later["departure"]
    );
    assert_eq!(later["track"][0][2], later["departure"]);
}

#[test]
fn what_cannot_take_a_flow_says_so() {
    let stream = table([0.0, 12.0].into_iter(), |_, _, _| [0.5, 0.0]);
    assert_refused(
        &stream,
        "--flow u+v --planner optimal",
        &["`optimal` keeps to the grid", "use `any-heading`"],
    );
    assert_eq!(plan(&stream, "--flow u+v --planner optimal --flow-strength 0")["planner"], "optimal");
    assert_refused(&stream, "--hold ends", &["need a flow", "--flow"]);
    assert_refused(
        &stream,
        "--planner astar --best-departure",
        &["cannot choose when to leave", "`optimal`"],
    );
    let folder = common::folder(&[("route.csv", "x,y,time\n-9,0,0\n9,0,18\n")]);
    let marked = common::lull(&folder, "score --link v=1&scene=tide route.csv").unwrap_err();
    assert!(marked.contains("cannot be marked in a flow"), "{marked}");
}

#[test]
fn a_figure_shows_the_flow_and_the_drift() {
    let svg = common::lull(&common::folder(&[]), "plan --link v=1&scene=tide --svg").unwrap();
    assert!(svg.contains(">flow</text>") && svg.contains(">drift</text>"));
}
