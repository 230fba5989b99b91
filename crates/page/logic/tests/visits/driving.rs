//! The first minute: the plain page, a person's drive, and the link that challenges a friend.

use lull_core::{Plan, Planner, Problem};
use lull_page::state::{Panel, link};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

/// Waits for some steps, and then drives straight to the goal of the first scene at D = 3.
fn drive(tab: &mut Tab, waits: usize) -> &mut Tab {
    tab.play(vec![key(" "); waits]).play(vec![key("arrowright"); 7]).play([Settle, Frame(500.0)])
}

fn cost_after(tab: &Tab, waits: usize) -> String {
    let path = (0..=waits + 7).map(|step| [step.saturating_sub(waits), 4].into()).collect();
    lull_page::numbers::figure(Plan::along(&Problem::new(&tab.state().scenario()).unwrap(), path).cost)
}

#[test]
fn an_empty_address_is_plain_and_a_link_opens_with_its_details() {
    assert!(link::decode("").unwrap().state.is_plain());
    assert_eq!(link::decode("v=1&scene=storms").unwrap().state.panel, Panel::Summary);
    let mut tab = Tab::open("panel=none");
    assert_eq!(
        tab.verdict().replace('\u{a0}', " "),
        "It waits, and pays 42 % less | It stands still for 28.9 s in all, and pays 1.62; the grey rival, which never waits, pays 2.80."
    );
    assert!(tab.play([click("details"), Settle]).verdict().contains("at (−6.2, 1.1)"));
}

#[test]
fn a_finished_drive_tilts_the_map_and_its_link_is_a_challenge() {
    let mut tab = Tab::open("d=3");
    drive(tab.play([click("drive"), Settle]), 2);
    assert!(tab.verdict().contains(&format!("Your cost is {}", cost_after(&tab, 2))), "{}", tab.verdict());
    assert!(tab.state().pose.is_tilted() && tab.address().contains("drive=2P7E"));

    let mut friend = Tab::open("d=3");
    friend.play([Go(tab.address().into()), Settle]);
    assert!(
        friend.verdict().contains(&format!("which paid {}", cost_after(&tab, 2))),
        "{}",
        friend.verdict()
    );
    assert!(
        drive(&mut friend, 10).verdict().contains("the grey drive")
            && friend.address().contains("drive=10P7E")
    );
    assert!(friend.verdict().contains(&format!("Your cost is {}", cost_after(&tab, 10))));
    let watched = friend.play([click("restart"), Settle, click("watch-ghost"), Settle]).verdict();
    assert!(watched.contains(&format!("Its cost is {}", cost_after(&tab, 2))), "{watched}");
    let again = tab.play([click("restart"), Settle]).verdict();
    assert!(again.contains(&format!("last try is the grey drive, which paid {}", cost_after(&tab, 2))));

    tab.play([click("drive"), Settle, Frame(500.0)]);
    assert!(!tab.state().pose.is_tilted() && !tab.address().contains("drive="));
}

#[test]
fn a_driver_is_told_when_there_is_no_way_to_the_goal() {
    let verdict = Tab::open("scene=gate&d=4&limit=0.003").play([click("drive"), Settle]).verdict();
    assert!(verdict.starts_with("No drive can reach the goal") && verdict.contains("limit"), "{verdict}");
}

#[test]
fn a_drive_that_does_not_fit_its_scene_is_dropped_with_a_message() {
    for settings in
        ["d=3&drive=6E", "d=3&drive=1W7E", "d=3&drive=99P7E", "d=3&drive=8E", "scene=gate&d=4&drive=13E5N"]
    {
        let tab = Tab::open(settings);
        assert!(
            tab.notice().contains("does not reach the goal") && tab.state().drive.is_empty(),
            "{settings}"
        );
    }
    let mut tab = Tab::open("d=3&drive=7E");
    assert!(tab.play([enter("wait", "0.1"), Settle]).state().drive.is_empty());
}

#[test]
fn compare_lists_four_planners_until_it_is_asked_for_all() {
    let mut tab = Tab::open("d=3&panel=compare&vehicle=pruned");
    let listed = |tab: &Tab| tab.page.planning.current().unwrap().compared(tab.state());
    assert_eq!(listed(&tab), [Planner::Optimal, Planner::Pruned, Planner::KeepMoving, Planner::NoWait]);
    assert!(tab.page.planning.current().unwrap().plan(Planner::Astar).is_none());
    assert_eq!(listed(tab.play([enter("all-planners", "1"), Settle])).len(), Planner::ALL.len() - 1);
}

#[test]
fn the_stepper_opens_with_an_axis_of_time_and_leaves_the_map_as_it_was() {
    let mut tab = Tab::open("d=3");
    assert!(tab.play([click("search")]).state().pose.is_tilted());
    assert!(!tab.play([click("search")]).state().pose.is_tilted());
    assert!(tab.play([click("tilt"), click("search"), click("search")]).state().pose.is_tilted());
}
