//! A person's own routes, heuristic and arrays.

use lull_core::Planner;
use lull_page::drawn_routes::Role;
use lull_page::effect::Contents;
use lull_page::{Message, controls, marking};

use crate::files::{RAIN, preview_error, preview_lines};
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

const PLUME: &[u8] = include_bytes!("../../../../../tests/fixtures/plume.npy");

fn saved(tab: &mut Tab, command: &str) -> String {
    match tab.play([click(command), Settle]).downloads.pop() {
        Some((_, Contents::Text(text))) => text,
        _ => panic!("{command} saved no text: {}", tab.notice()),
    }
}

fn roles(tab: &Tab) -> Vec<Role> {
    tab.page.drawn_routes(tab.page.planning.shown().unwrap()).iter().map(|route| route.role).collect()
}

fn type_in(formula: &str) -> Step {
    Send(Message::Controls(controls::Message::TypeHeuristic(formula.into())))
}

fn with_plume(settings: &str) -> Tab {
    let mut tab = Tab::open(settings);
    tab.play([drop_files(&[("plume.npy", PLUME)]), Settle, click("use-table"), Settle]);
    tab
}

#[test]
fn a_saved_drive_gets_the_verdict_that_it_got_in_the_game() {
    let mut tab = Tab::open("d=3");
    tab.play([click("drive"), Settle]).play([(); 7].map(|()| click("go-east"))).play([Settle]);
    let (driven, file) = (tab.verdict(), saved(&mut tab, "save-drive"));
    let dropped = tab.play([drop_file("mine.csv", &file), Settle]).verdict();
    assert!(driven.contains("above the optimum") && tab.page.import.preview.is_none());
    assert_eq!(dropped.replace("“mine.csv” is legal. Its", "Your").replace("It lost", "You lost"), driven);
}

#[test]
fn a_class_is_marked_again_when_the_scene_changes() {
    let mut tab = Tab::open("d=4");
    let best = saved(&mut tab, "save-csv");
    let short = &best[..best.trim_end().rfind('\n').unwrap()];
    tab.play([
        drop_files(&[
            ("essay.pdf", b"%PDF\0"),
            ("best.csv", best.as_bytes()),
            ("short.csv", short.as_bytes()),
            ("x.json", b"{"),
        ]),
        Settle,
    ]);
    assert!(tab.verdict().starts_with("“essay.pdf” cannot be read"));
    assert_eq!(roles(&tab), [Role::Best, Role::Other, Role::Other]);
    let choose = |index| Send(Message::Marking(marking::Message::Choose(index)));
    assert!(tab.play([choose(2), Settle]).verdict().contains("is the last, and is not at the goal"));
    assert_eq!(roles(&tab), [Role::Illegal, Role::Best, Role::Other]);
    assert!(tab.play([choose(1), Settle]).verdict().starts_with("It matched the optimum"));
    assert!(!tab.play([enter("wait", "1")]).page.is_settled());
    assert!(tab.play([Settle]).verdict().contains("above the optimum") && tab.page.is_settled());
    assert_eq!(saved(&mut tab, "save-marks").lines().count(), 5);
    assert!(saved(&mut tab, "save-strip").contains(">the other routes<"));

    tab.play([drop_file("short.csv", &best), Settle]);
    assert_eq!(saved(&mut tab, "save-marks").matches(",true,").count(), 2);
    tab.play([click("close-routes"), Settle]);
    assert_eq!(roles(&tab), [Role::Vehicle, Role::Rival]);
}

#[test]
fn an_exported_route_is_legal_with_any_heading_and_through_a_table() {
    for (settings, table) in
        [("d=4&steering=any", None), ("d=3", Some(RAIN)), ("d=3&steering=any", Some(RAIN))]
    {
        let mut tab = Tab::open(settings);
        table
            .into_iter()
            .for_each(|text| _ = tab.play([drop_file("rain.csv", text), Settle, click("use-table"), Settle]));
        let file = saved(&mut tab, "save-csv");
        tab.play([drop_file("lull-route.csv", &file), Settle]);
        let gap: f64 =
            saved(&mut tab, "save-marks").lines().nth(1).unwrap().split(',').nth(4).unwrap().parse().unwrap();
        assert!(gap.abs() < 0.1, "{settings}: {}", tab.verdict());
    }
}

#[test]
fn routes_are_refused_on_roads_and_a_figure_is_not() {
    let mut tab = Tab::open("scene=truck");
    assert!(
        tab.play([drop_file("mine.csv", "i,j\n0,0\n"), Settle]).notice().contains("this scene has roads")
    );
    assert!(saved(&mut tab, "save-svg").contains(">Boston<"));
}

#[test]
fn a_typed_heuristic_is_tried_stepped_through_and_linked() {
    let mut tab = Tab::open("d=3&search=astar");
    let rounds = |tab: &Tab| {
        tab.page.stepper.replays.get(tab.page.planning.shown().unwrap(), Planner::Astar).unwrap().last_round()
    };
    let report = |tab: &Tab| tab.page.heuristic.report(tab.state());
    let papers = rounds(&tab);
    assert!(rounds(tab.play([type_in("move * manhattan"), Settle])) < papers);
    assert!(report(&tab).ends_with("the optimum. It never overestimates."));
    assert!(report(tab.play([type_in("9 * move * manhattan"), Settle])).contains("It overestimates in"));
    let (before, address) = (report(&tab), tab.address().to_owned());
    assert!(address.contains("heuristic=9") && report(tab.play([Reload, Settle])) == before);
    assert!(report(tab.play([type_in("move * far"), Settle])).starts_with("There is no “far”"));
    assert_eq!([rounds(&tab), rounds(tab.play([type_in("dx"), Settle, type_in(""), Settle]))], [papers; 2]);
    assert!(tab.play([type_in(&"1".repeat(201)), Settle]).notice().contains("at most 200"));
}

#[test]
fn an_array_opens_as_it_is_whatever_was_chosen_before() {
    for settings in ["d=3", "d=4&steering=any", "d=4&resolution=multires", "d=3&search=astar"] {
        // The cost is that of `tests/python/model.py`.
        assert!((with_plume(settings).cost().unwrap() / 63.9 - 1.0).abs() < 1e-5, "{settings}");
    }
    let mut tab = with_plume("d=3");
    let cost = tab.cost();
    assert!(tab.play([Reload, Settle]).notice().contains("plume.npy"));
    assert_eq!(tab.play([drop_files(&[("plume.npy", PLUME)]), Settle]).cost(), cost);
    assert!(tab.play([key("m"), Settle]).notice().contains("an array has none there"));
    assert!(tab.play([enter("goal", "3, 6"), Settle]).notice().contains("12 columns and 5 rows"));
    assert!(tab.play([enter("goal", "3, 9"), Settle]).notice().contains("look swapped"));
    for layer in ["cost", "arrows", "corridor", "test", "astar"] {
        assert_eq!(tab.play([enter("layer", layer), Settle]).cost(), cost);
    }
    assert!(tab.play([click("search"), Settle]).state().is_stepping());
    assert!(preview_error(tab.play([drop_files(&[("cut.npy", &PLUME[..999])]), Settle])).contains("cut off"));
}

#[test]
fn a_table_s_values_can_be_used_as_they_are() {
    let mut tab = Tab::open("d=3");
    tab.play([drop_file("rain.csv", RAIN), Settle]);
    let scaling = |tab: &Tab| preview_lines(tab).into_iter().find(|line| line.0 == "Threat").unwrap().1;
    assert!(scaling(&tab).contains("rescaled"));
    assert!(scaling(tab.play([choose("as-is", "1"), Settle])).contains("as they are"));
    let plans = tab.play([click("use-table"), Settle]).page.planning.shown().unwrap();
    assert_eq!(plans.range, plans.table.as_ref().unwrap().value_range.map(|value| value as f32));
}
