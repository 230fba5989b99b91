//! Sliders, the map, undo and the address.

use lull_page::document::Change::{Done, Ongoing};
use lull_page::drawn_routes::Role;
use lull_page::effect::{Contents, Recording};
use lull_page::state::link;
use lull_page::tools::pointer::Message::{DoubleClick, Lift, Move, Press};
use lull_page::{Message, address, playback, study};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

#[test]
fn a_drag_is_undone_as_one() {
    let mut tab = Tab::open("d=4");
    let first = tab.cost().unwrap();
    tab.play([slide("wait", 50.0, Ongoing), Answer(0), Frame(16.0), slide("wait", 70.0, Ongoing)]);
    tab.play([slide("wait", 101.0, Ongoing), slide("wait", 101.0, Done), Settle]);
    let dragged = tab.cost().unwrap();
    assert!(dragged > first && tab.address().contains("wait=1&"));

    assert_eq!(tab.play([click("undo"), Settle]).cost(), Some(first));
    assert_eq!(tab.page.document.can_undo_and_redo(), [false, true]);
    assert!(!tab.address().contains("wait="));
    assert_eq!(tab.play([key("ctrl+shift+z"), Settle]).cost(), Some(dragged));
    assert_eq!(tab.history.len(), 1);
}

#[test]
fn the_goal_is_dragged_and_the_address_waits_until_it_is_let_go() {
    let mut tab = Tab::open("n=21");
    tab.play([point(Press(mouse_at([9.0, 0.2]))), point(Move(mouse_at([6.0, 3.0]))), Settle]);
    tab.play([point(Move(mouse_at([4.1, -7.8]))), Settle]);
    assert_eq!((tab.state().base.goal, tab.address()), ([4.0, -8.0], "v=1&n=21"));
    assert!(tab.play([point(Lift)]).address().ends_with("goal=4,-8"));
    assert_eq!(tab.play([click("undo")]).state().base.goal, [9.0, 0.0]);
}

#[test]
fn a_peak_is_added_dragged_and_deleted() {
    let mut tab = Tab::open("scene=still&d=4");
    let first = tab.cost();
    tab.play([key("e"), point(DoubleClick(mouse_at([0.0, 5.0]).pixel))]);
    tab.play([point(Press(mouse_at([0.0, 5.0]))), point(Move(mouse_at([-1.0, 2.0]))), point(Lift), Settle]);
    let peak = tab.state().scenario().field.peaks[3];
    assert_eq!([peak.from.x, peak.from.y, peak.to.y], [-1.0, 2.0, -4.0]);
    assert_ne!(tab.cost(), first);
    assert_eq!(tab.play([key("delete"), Settle]).cost(), first);
    assert!(tab.play([key("escape")]).page.playback.is_playing && tab.page.tools.editor().is_none());
}

#[test]
fn back_returns_to_the_scene_as_it_was_left() {
    let mut tab = Tab::open("d=4");
    // The second change comes too soon to be written, until the jump needs it.
    tab.play([
        enter("wait", "0.5"),
        enter("wait", "0.01"),
        enter("scene", "three-peaks"),
        enter("d", "3"),
        Settle,
    ]);
    let (second, entries) = (tab.cost(), tab.history.clone());
    assert_eq!(tab.play([Back, Settle]).cost(), Tab::open("d=4&wait=0.01").cost());
    assert_eq!(tab.play([Forward, Settle]).cost(), second);
    assert_eq!(tab.play([Reload, Settle]).cost(), second);
    assert_eq!((entries.len(), &tab.history), (2, &entries));
}

#[test]
fn an_embedded_page_adds_nothing_to_the_history() {
    let mut tab = Tab::open("d=3&embed=scene");
    assert!(tab.play([enter("scene", "still")]).address().contains("scene=still"));
    assert_eq!(tab.history.len(), 1);
}

#[test]
fn an_address_that_the_browser_refused_is_written_again() {
    let mut tab = Tab::open("d=3");
    tab.play([enter("wait", "0.5")]).history[0].clear();
    tab.play([Send(Message::Address(address::Message::Refused { was_new_entry: false })), Frame(500.0)]);
    assert!(tab.address().contains("wait=0.5"));
    assert_eq!(tab.history.len(), 1);
    tab.play([Send(Message::Address(address::Message::Refused { was_new_entry: true })), Frame(500.0)]);
    assert_eq!(tab.history.len(), 2);
}

#[test]
fn a_refused_value_is_named_and_changes_nothing() {
    let mut tab = Tab::open("d=4");
    let (state, cost) = (tab.state().clone(), tab.cost());
    tab.play([enter("horizon", "5"), Settle]);
    assert!(
        tab.notice().contains("horizon must be at least") && tab.notice().ends_with("Nothing was changed.")
    );
    assert_eq!((tab.state(), tab.cost(), tab.page.document.can_undo_and_redo()), (&state, cost, [false; 2]));
    assert_eq!(tab.play([key("escape")]).notice(), "");
}

#[test]
fn a_link_whose_n_has_to_move_says_so() {
    let mut tab = Tab::open("n=13&resolution=multires");
    assert_eq!(
        tab.notice(),
        "Multiresolution needs N to be a power of two, so N moved from 13 to 16 (D = 4)."
    );
    assert_eq!(tab.play([Go("v=1&n=13".into())]).notice(), "");
    assert!(tab.play([Back]).notice().contains("from 13 to 16"));
}

#[test]
fn a_pause_goes_into_the_link() {
    let mut tab = Tab::open("n=21");
    tab.play([Send(Message::Playback(playback::Message::Scrub(9.5))), key("."), Settle, Reload, Settle]);
    assert_eq!(tab.page.playback.paused_at(), Some(10.0));
}

#[test]
fn a_held_action_repeats_and_a_new_scene_restarts_the_drive() {
    let mut tab = Tab::open("n=21");
    let steps = |tab: &Tab| tab.page.tools.game().unwrap().step();
    assert_eq!(steps(tab.play([click("drive"), point(Press(mouse_at([5.0, 0.0]))), Frame(300.0)])), 1);
    assert_eq!(steps(tab.play([Frame(60.0), Frame(60.0), Frame(60.0)])), 3);
    assert_eq!(steps(tab.play([enter("wait", "0.01"), Frame(16.0)])), 0);
    assert_eq!(tab.notice(), "The scene has changed, so your drive starts again.");
}

#[test]
fn a_route_that_no_planner_made_is_listed_for_drawing() {
    let mut tab = Tab::open("d=3");
    tab.play([click("drive"), Settle, click("go-north"), click("wait"), Settle]);
    let plans = tab.page.planning.current().unwrap();
    let [route] = &tab.page.drawn_routes(plans)[..] else { panic!("one route") };
    let plan = route.plan.unwrap();
    assert_eq!((route.role, route.label, plan.track.len(), plan.waits.len()), (Role::Vehicle, "you", 3, 1));
    assert!(plans.outcomes.values().flatten().all(|planned| planned.plan.track != plan.track));
}

#[test]
fn a_video_is_saved_at_the_trips_end_and_dropped_by_anything_that_stops_the_trip() {
    let mut tab = Tab::open("d=3&rate=4");
    tab.play([click("save-video")]).play(vec![Frame(100.0); 75]);
    assert_eq!((&tab.recordings[..], tab.notice()), (&[Recording::Start, Recording::Save][..], ""));
    for spoiler in [key(" "), key("e"), enter("wait", "0.5"), TakeOffer] {
        tab.play([Settle, click("save-video"), Frame(16.0), spoiler, Frame(16.0)]);
        assert_eq!(tab.recordings.last(), Some(&Recording::Discard));
        assert!(tab.notice().contains("no video was saved"));
    }
}

#[test]
fn only_the_newest_route_is_exported() {
    let mut tab = Tab::open("d=3");
    assert!(tab.play([enter("wait", "0.5"), click("save-csv")]).notice().contains("no finished route"));
    tab.play([Settle, click("save-csv")]);
    assert!(matches!(&tab.downloads[..], [(_, Contents::Text(csv))] if csv.starts_with("step,time")));
    assert!(
        Tab::open("scene=gate&d=4&limit=0.003").play([click("save-csv")]).notice().contains("finds no route")
    );
}

#[test]
fn every_run_of_a_study_has_a_link() {
    let mut tab = Tab::open("view=study&study-runs=3&study-n=8&study-seed=1000000000000000");
    let last = tab.page.study.run.as_ref().unwrap().uniform[2];
    tab.play([Send(Message::Study(study::Message::OpenCase((Some(last.seed), None)))), Settle]);
    assert!((tab.cost().unwrap() / last.optimal - 1.0).abs() < 1e-5);
    assert_eq!(&link::decode(tab.address()).unwrap().state, tab.state());
}
