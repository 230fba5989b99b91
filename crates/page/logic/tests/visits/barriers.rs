//! No-go areas and the limit.

use lull_page::document::Change::Done;
use lull_page::tools::pointer::Message::{Lift, Move, Press};

use crate::files::RAIN;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

pub const WALL: &str = r#"{"type":"Polygon","coordinates":[[[0,-1],[0.1,-1],[0.1,9],[0,9],[0,-1]]]}"#;

fn drag(from: [f64; 2], to: [f64; 2]) -> [Step; 3] {
    [point(Press(mouse_at(from))), point(Move(mouse_at(to))), point(Lift)]
}

fn areas(tab: &Tab) -> &[Vec<[f64; 2]>] {
    &tab.state().base.no_go
}

#[test]
fn an_area_is_pulled_out_moved_reshaped_and_deleted_and_each_is_one_undo() {
    let mut tab = Tab::open("scene=still&d=4");
    let open = tab.cost();
    tab.play([click("barriers")]).play(drag([-1.0, -2.0], [1.0, 9.9])).play([Settle]);
    assert_eq!(areas(&tab), [[[-1.0, -2.0], [1.0, -2.0], [1.0, 10.0], [-1.0, 10.0]]]);
    assert!(tab.cost() > open && tab.address().ends_with("no-go=-1_-2_1_-2_1_10_-1_10"));
    tab.play(drag([0.0, 3.0], [2.0, 3.0])).play(drag([1.0, -2.0], [0.0, -5.0]));
    assert_eq!(areas(&tab)[0][..2], [[0.0, -5.0], [3.0, -2.0]]);
    assert_eq!(tab.play([key("delete"), Settle]).cost(), open);
    assert_eq!(areas(tab.play([click("undo"), click("undo"), click("undo")]))[0][0], [-1.0, -2.0]);
}

#[test]
fn an_area_is_drawn_corner_by_corner_with_clicks_or_keys() {
    let mut tab = Tab::open("d=3");
    tab.play([key("b")])
        .play([[1.0, 5.0], [5.0, 5.0], [3.0, 8.0], [1.1, 5.0]].into_iter().flat_map(|at| drag(at, at)));
    assert_eq!(areas(&tab), [[[1.0, 5.0], [5.0, 5.0], [3.0, 8.0]]]);

    tab.play(["b", "b", "c", "arrowright", "c", "enter"].map(key));
    assert!(tab.notice().contains("three corners"));
    tab.play(["arrowup", "c", "enter", "arrowleft"].map(key));
    assert_eq!(areas(&tab)[1], [[-0.4, 0.0], [0.0, 0.0], [0.0, 0.4]]);
    assert!(tab.play(["c", "escape"].map(key)).page.tools.no_go_editor().unwrap().draft.is_empty());
}

#[test]
fn an_area_over_an_end_is_refused() {
    let mut tab = Tab::open("d=3");
    tab.play([key("b")]).play(drag([7.0, -3.0], [10.0, 3.0]));
    assert!(areas(&tab).is_empty() && tab.notice().contains("Area 1 has the goal inside it"));
}

#[test]
fn a_dropped_file_adds_its_areas_whatever_it_is_called() {
    let mut tab = Tab::open("d=4");
    tab.play([drop_file("wall.geojson", WALL), Settle, drop_file("wall.JSON", WALL), Settle]);
    assert_eq!(areas(&tab).len(), 2);
    tab.play([drop_file("line.geojson", &WALL.replace("Polygon", "MultiLineString")), Settle]);
    assert!(areas(&tab).len() == 2 && tab.notice().contains("is a MultiLineString"));
}

#[test]
fn areas_that_no_link_can_hold_are_missed_aloud() {
    let corner = |index: i32| [(f64::from(index) / 1000.0).cos(), (f64::from(index) / 1000.0).sin()];
    let file =
        format!(r#"{{"type":"Polygon","coordinates":[{:?}]}}"#, (0..6000).map(corner).collect::<Vec<_>>());
    let mut tab = Tab::open("d=4");
    assert!(tab.play([drop_file("coast.geojson", &file), Settle]).address().ends_with("no-go=omitted"));
    assert!(tab.play([Reload, Settle]).notice().contains("the route ignores them"));
}

#[test]
fn a_limit_that_shuts_every_way_gets_the_least_that_opens_one() {
    let mut tab = Tab::open("scene=gate&d=5");
    let waiting = tab.cost();
    tab.play([slide("limit", 5.0, Done), Settle]);
    assert!(tab.cost().is_none() && tab.verdict().starts_with("No way through"));
    let least = tab.verdict().rsplit(' ').next().unwrap().trim_end_matches('.').to_owned();
    assert!(tab.play([enter("limit", &least), Settle]).cost() >= waiting);
    assert_eq!(tab.play([slide("limit", 101.0, Done)]).state().base.field.limit, None);
}

#[test]
fn a_tables_limit_is_in_its_own_unit() {
    let mut tab = Tab::open("d=3");
    tab.play([
        drop_file("rain.csv", RAIN),
        Settle,
        click("use-table"),
        key("b"),
        slide("limit", 100.0, Done),
        Settle,
    ]);
    assert_eq!(tab.state().base.field.limit, Some(tab.page.document.threat_range()[1]));
    assert!(tab.state().base.field.limit > Some(20.0) && tab.cost().is_some());
}

#[test]
fn what_is_hatched_is_what_is_over_the_limit_on_either_colour_scale() {
    // A wind rises evenly to the east, and rain only at the far edge.
    for (rise, power) in [(1, 1), (8, 2)] {
        let value = |east: f64| 20.0 * east.powi(rise);
        let row = |n: i32| {
            format!("{},{},{},{}\n", n / 121 * 60, n % 11, n / 11 % 11, value(f64::from(n % 11) / 10.0))
        };
        let table = format!("t,x,y,value\n{}", (0..242).map(row).collect::<String>());
        let mut tab = Tab::open("d=5");
        tab.play([drop_file("table.csv", &table), Settle, click("use-table"), key("b"), Settle]);
        tab.play([enter("limit", &value(0.8).to_string()), Settle]);
        let plans = tab.page.planning.shown().unwrap();
        let (levels, most) = (
            &tab.page.threat.snapshots.get(&plans.subject).unwrap()[&0].levels,
            plans.shading().level(plans.limit.unwrap()),
        );
        let hatched = levels.iter().filter(|&&level| level > most).count() as f64 / levels.len() as f64;
        assert_eq!(plans.shading().power, power);
        assert!((hatched - 0.2).abs() < 0.03, "{hatched} of the map is hatched");
    }
}

#[test]
fn a_driver_is_stopped_at_a_wall() {
    let mut tab = Tab::open("scene=gate&n=21&limit=none");
    tab.play([click("drive")]).play(vec![key("arrowright"); 12]).play([Settle]);
    assert_eq!(tab.page.tools.game().unwrap().path.last().unwrap().i, 8);
    assert!(tab.verdict().contains("That is barred"));
}

#[test]
fn multiresolution_obeys_the_barriers_of_the_scenes_that_have_them() {
    for scene in ["gate", "fork"] {
        let mut tab = Tab::open(&format!("scene={scene}&d=5"));
        tab.play([enter("resolution", "multires"), Settle]);
        let plans = tab.page.planning.current().unwrap();
        let problem = lull_core::Problem::new(&plans.subject.scenario).unwrap();
        assert_eq!(
            plans.plan(lull_core::Planner::Multires),
            Some(&lull_core::Planner::Multires.plan(&problem).unwrap()),
            "{scene}"
        );
    }
}

#[test]
fn at_the_gate_the_papers_model_turns_back_and_the_page_says_why() {
    let notices = |model: &str| {
        let tab = Tab::open(&format!("scene=gate&resolution=multires&model={model}"));
        tab.page.planning.current().unwrap().plan(lull_core::Planner::Multires).unwrap().notices.concat()
    };
    assert!(notices("paper").contains("hide a threat over the limit"));
    assert_eq!(notices("refined"), "");
}

#[test]
fn a_multiresolution_vehicle_that_is_trapped_or_cannot_set_out_says_why() {
    let verdict = |seed| {
        Tab::open(&format!("scene=patient&seed={seed}&d=5&limit=0.05&resolution=multires&model=paper"))
            .verdict()
    };
    assert!((0..20).map(verdict).any(|verdict| verdict.contains("led it into a dead end")));
    let shut = Tab::open("scene=gate&d=5&resolution=multires&limit=0.001");
    assert!(shut.verdict().contains("No way through"), "{}", shut.verdict());
}
