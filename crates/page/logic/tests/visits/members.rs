//! Forecasts that may be wrong.

use lull_core::Planner;
use lull_page::controls::trip;
use lull_page::document::Change;
use lull_page::members::worth_of_knowing;
use lull_page::wording::layer_note;

use crate::forecasts::sailing;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn worth(tab: &Tab) -> String {
    worth_of_knowing(tab.page.planning.shown().unwrap(), &tab.page.members).replace('\u{a0}', " ")
}

fn cast(tab: &Tab) -> [Planner; 2] {
    [tab.state().vehicle, tab.state().rival]
}

#[test]
fn forecast_error_brings_members_and_at_0_leaves_the_scene_as_it_was() {
    let mut tab = Tab::open("d=4");
    let (cost, verdict) = (tab.cost(), tab.verdict());
    assert_eq!(worth(&tab), "");
    tab.play([slide("error", 40.0, Change::Done), Settle]);
    assert!(worth(&tab).contains("Drag the update") && tab.verdict().contains("On average it pays"));
    let blind = tab.cost();
    tab.play([slide("update-at", 10.0, Change::Done), click("draw-lots"), enter("truth", "none"), Settle]);
    assert!(tab.cost() < blind && cast(&tab) == [Planner::Informed, Planner::Optimal]);
    tab.play([enter("truth", "3"), slide("error", 0.0, Change::Done), Settle]);
    assert_eq!((tab.cost(), tab.verdict(), tab.state().truth), (cost, verdict, None));
}

#[test]
fn at_the_fork_it_waits_to_find_out_unless_the_update_is_too_late() {
    let mut tab = Tab::open("scene=fork&d=5");
    assert!(tab.verdict().starts_with("Finding out saves") && tab.verdict().contains("which way to go"));
    assert!(tab.verdict().replace('\u{a0}', " ").contains("t = 12.3"), "{}", tab.verdict());
    assert!(
        [
            "Trusting one forecast",
            "The update at t = 12.0, heard at t = 12.3, is worth",
            "foresight would be worth"
        ]
        .iter()
        .all(|part| worth(&tab).contains(part))
    );
    assert!(tab.play([enter("update-at", "35"), Settle]).verdict().starts_with("Finding out does not help"));
    assert!(tab.play([enter("update-at", "0"), Settle]).verdict().starts_with("Finding out saves"));
    assert_eq!(
        cast(tab.play([slide("update-at", 101.0, Change::Done), Settle])),
        [Planner::Optimal, Planner::NoWait]
    );
    assert!(tab.play([enter("update-at", "-1")]).notice().contains("no earlier than the start"));
}

#[test]
fn the_truth_is_drawn_priced_played_and_kept_in_the_link() {
    let mut tab = Tab::open("scene=fork&d=5&t=20");
    let picture = |tab: &Tab| {
        tab.page.threat.snapshots.get(&tab.page.planning.shown().unwrap().subject).unwrap()[&200]
            .levels
            .clone()
    };
    let mean = picture(&tab);
    let costs = tab.page.members.get(&tab.page.planning.shown().unwrap().subject).unwrap().informed.clone();
    tab.play([click("draw-lots"), Settle]);
    let truth = tab.state().truth.unwrap();
    assert!(tab.page.playback.is_playing && tab.verdict().contains(&format!("With member {truth} true")));
    assert_eq!(tab.play([Reload, Settle]).cost(), Some(costs[truth]));
    assert!(picture(tab.play([Go(format!("v=1&scene=fork&d=5&t=20&truth={truth}")), Settle])) != mean);
}

#[test]
fn whatever_cannot_use_the_members_says_which_field_it_used() {
    let mut tab = Tab::open("scene=fork&d=4&truth=2");
    assert!(
        tab.play([enter("steering", "any"), Settle])
            .verdict()
            .contains("planned on the mean of the 20 members")
    );
    tab.play([enter("steering", "grid"), enter("layer", "cost"), Settle]);
    assert!(layer_note(tab.page.planning.shown().unwrap(), tab.state()).contains("members' mean"));
    assert!(
        tab.play([click("drive"), Settle]).notice().contains("members' mean") && tab.state().truth.is_none()
    );
    assert!(tab.play([click("drive"), Settle, click("save-csv")]).notice().contains("ends at the update"));
}

#[test]
fn a_files_members_take_an_update_on_its_own_clock() {
    let mut tab = sailing(&["members.nc"]);
    assert!(tab.verdict().contains("met in any member"));
    tab.play([enter("update-at", "23:30"), Settle]);
    assert_eq!(
        (trip::text("update-at", &tab.page.document), cast(&tab)[0]),
        ("2024-03-09 23:30".into(), Planner::Informed)
    );
    assert!(tab.play([enter("truth", "1"), Settle]).verdict().contains("With member 2 true"));
}
