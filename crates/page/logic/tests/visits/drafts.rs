//! On a large grid, a route from a coarser one is shown first.

use lull_page::document::Change;
use lull_page::progress::Progress;
use lull_protocol::{Question, Request};

use crate::files::RAIN;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

/// A scene that is just large enough to get a draft, with a trip that is quick to plan.
const LARGE: &str = "n=128&goal=-6,0";

fn shown_size(tab: &Tab) -> (usize, bool) {
    (tab.page.planning.shown().unwrap().grid.size, tab.page.planning.is_provisional())
}

#[test]
fn a_draft_is_marked_and_then_replaced() {
    let mut tab = Tab::open(LARGE);
    assert_eq!(shown_size(&tab), (128, false));
    assert_eq!(shown_size(tab.play([slide("move", 60.0, Change::Done), Answer(0), Frame(16.0)])), (64, true));
    assert_eq!(tab.cost(), None);
    assert_eq!(shown_size(tab.play([Answer(0), Frame(16.0)])), (128, false));
    assert!(tab.play([Settle]).page.planning.shown().unwrap().plan(lull_core::Planner::KeepMoving).is_some());
}

#[test]
fn neither_a_late_draft_nor_an_overtaken_plan_replaces_a_newer_picture() {
    let mut tab = Tab::open(LARGE);
    let (there, away) = (|| slide("move", 60.0, Change::Ongoing), || slide("move", 70.0, Change::Ongoing));
    tab.play([there(), Answer(0), Frame(16.0), away(), there()]);
    assert_eq!(shown_size(tab.play([Answer(1), Frame(16.0), Answer(0), Frame(200.0)])), (128, false));
    tab.play([Settle, slide("move", 50.0, Change::Ongoing), Answer(0), away(), Answer(0), Frame(16.0)]);
    let newest = tab.drawn_cost();
    assert_eq!(tab.play([Answer(0), Frame(200.0)]).drawn_cost(), newest);
    assert_eq!(shown_size(tab.play([enter("n", "64"), Settle])), (64, false));
}

#[test]
fn a_gap_that_only_the_fine_grid_has_is_not_called_shut() {
    let wall = "no-go=-8_-11_-7.5_-11_-7.5_-0.2_-8_-0.2*-8_0.2_-7.5_0.2_-7.5_11_-8_11";
    let mut tab = Tab::open(&format!("{LARGE}&{wall}"));
    assert!(tab.cost().is_some());
    assert_eq!(
        shown_size(tab.play([slide("move", 60.0, Change::Done), Answer(0), Frame(200.0)])),
        (128, false)
    );
}

#[test]
fn a_forecast_has_a_draft_too() {
    let mut tab = Tab::open("d=3");
    tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), enter("d", "8"), Settle]);
    assert_eq!(shown_size(&tab), (256, false));
    assert_eq!(shown_size(tab.play([slide("move", 60.0, Change::Done), Answer(0), Frame(16.0)])), (64, true));
    assert_eq!(shown_size(tab.play([Settle])), (256, false));
}

#[test]
fn two_workers_share_two_large_drives_and_long_work_shows_a_bar() {
    let mut tab = Tab::open("n=128&start=-9,-9&goal=-5,-6&resolution=multires");
    assert_eq!(tab.progress(), Progress::Idle);
    assert_eq!(tab.play([slide("move", 60.0, Change::Done), Frame(300.0)]).progress(), Progress::Unknown);
    tab.play([Answer(0), Frame(16.0)]);
    let driven = [&tab.page.workers.live, &tab.page.workers.slow].map(|worker| {
        match &*worker.job().unwrap().request {
            Request::Ask(_, Question::Drive(asked)) => Some(asked.planner),
            _ => None,
        }
    });
    assert_eq!(driven[1], Some(lull_core::Planner::MultiresNoWait));
    assert_ne!(driven[0], driven[1]);
    assert!(tab.play([Settle]).cost().is_some());
    assert_eq!(tab.progress(), Progress::Idle);
}
