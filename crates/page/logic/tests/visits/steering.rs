//! The switch between four directions and any heading.

use lull_core::Planner;
use lull_page::effect::Contents;
use lull_page::{Message, study};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn last_download(tab: &Tab) -> String {
    let Some((_, Contents::Text(text))) = tab.downloads.last() else { panic!() };
    text.clone()
}

#[test]
fn the_rival_the_verdict_the_link_and_the_files_follow_the_switch() {
    let mut tab = Tab::open("d=5");
    let on_grid = tab.cost();
    let steered = tab.play([enter("steering", "any"), Settle]).cost();
    assert!(steered < on_grid && tab.verdict().starts_with("Waiting saves"));
    assert_eq!(tab.state().rival, Planner::AnyHeadingKeepMoving);
    assert_eq!(tab.play([Reload, Settle]).cost(), steered);

    let csv = last_download(tab.play([click("save-csv")]));
    assert!(
        csv.starts_with("time,x,y,action\n0,-9,0,")
            && csv.ends_with(",9,0,arrive\n")
            && csv.contains(",wait\n")
    );
    let file = last_download(tab.play([click("save-scenario")]));
    assert_eq!(tab.play([key("h"), Settle]).cost(), on_grid);
    assert_eq!(tab.play([drop_file("mine.json", &file), Settle]).cost(), steered);
}

#[test]
fn what_needs_the_grid_says_so_and_offers_to_switch() {
    let mut tab = Tab::open("d=3&steering=any");
    assert!(
        tab.play([enter("resolution", "multires")]).notice().contains("needs the grid")
            && tab.state().steers()
    );
    assert_eq!(tab.play([TakeOffer]).state().vehicle, Planner::Multires);
    assert!(tab.play([key("h")]).notice().contains("now off"));

    assert!(
        tab.play([click("drive")]).notice().starts_with("Driving it yourself needs")
            && tab.page.tools.game().is_none()
    );
    assert!(tab.play([TakeOffer, Settle]).page.tools.game().is_some() && !tab.state().steers());
    assert!(tab.play([key("h")]).page.tools.game().is_none());
}

#[test]
fn a_track_is_never_called_the_optimum() {
    assert!(Tab::open("d=4&vehicle=any-heading-keep-moving").verdict().contains("above the best found"));
}

#[test]
fn a_run_of_the_study_opens_with_any_heading() {
    let mut tab = Tab::open("view=study&study=any-heading&study-runs=3&study-n=10");
    let row = tab.page.study.run.as_ref().unwrap().any_heading[2];
    tab.play([Send(Message::Study(study::Message::OpenCase((Some(row.seed), None)))), Settle]);
    assert_eq!(tab.cost(), Some(row.any_heading));
}
