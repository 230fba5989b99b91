//! The lessons.

use lull_page::state::View;
use lull_page::{Message, lessons};

use crate::files::RAIN;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn predict(option: usize) -> Step {
    Send(Message::Lessons(lessons::Message::Predict(option)))
}

/// The open lesson's id, the prediction, and whether the answer shows.
fn progress(tab: &Tab) -> (&str, Option<usize>, bool) {
    let (course, state) = (&tab.page.course, tab.state());
    (&course.current(state).unwrap().id, course.prediction(state), course.is_revealed(state))
}

#[test]
fn a_lesson_is_predicted_tried_and_answered_and_then_the_users_scene_comes_back() {
    let mut tab = Tab::open("scene=three-peaks&d=3");
    let own = tab.cost();
    assert_eq!(progress(tab.play([click("view learn"), Settle])), ("why-wait", None, false));
    let readout = |tab: &Tab| {
        tab.page.course.current(tab.state()).unwrap().readout(tab.page.planning.current().unwrap())
    };
    assert!(readout(tab.play([predict(2)])).starts_with("Stops: 2."));
    assert!(readout(tab.play([enter("goal", "1, 0"), Settle])).starts_with("Stops: 1."));
    assert_eq!(progress(tab.play([click("reveal")])), ("why-wait", Some(2), true));

    assert_eq!(progress(tab.play([click("next-lesson"), Settle])), ("prices", None, false));
    assert_eq!((tab.state().base.goal, tab.page.document.can_undo_and_redo()), ([9.0, 0.0], [false; 2]));
    assert_eq!(progress(tab.play([Back, Settle])), ("why-wait", Some(2), true));
    assert_eq!(tab.play([click("view explore"), Settle]).cost(), own);
}

#[test]
fn a_reload_keeps_the_prediction_and_the_scene_that_was_set_aside() {
    let mut tab = Tab::open("scene=three-peaks&d=3");
    let own = tab.cost();
    tab.play([click("view learn"), Settle, predict(3), Reload, Settle]);
    assert_eq!(progress(&tab), ("why-wait", Some(3), false));
    assert_eq!(progress(tab.play([click("reveal"), Reload, Settle])), ("why-wait", Some(3), true));

    let mut classmate = Tab::open("");
    assert_eq!(progress(classmate.play([Go(tab.address().into()), Settle])), ("why-wait", None, false));
    assert_eq!(tab.play([click("view explore"), Settle]).cost(), own);
}

#[test]
fn after_a_reload_the_scene_that_was_set_aside_asks_for_its_table() {
    let mut tab = Tab::open("d=3");
    let own = tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), Settle]).cost();
    tab.play([click("view learn"), Settle, Reload, Settle, click("view explore")]);
    assert!(tab.state().view == View::Explore && tab.notice().contains("needs the table “rain.csv”"));
    assert_eq!(tab.play([drop_file("rain.csv", RAIN), Settle]).cost(), own);
}

#[test]
fn lessons_that_are_missing_are_reported_and_fetched_again() {
    let mut tab = Tab::loading("view=learn&lesson=gone&d=3");
    let lessons = tab.lessons.take();
    assert!(tab.play([Settle]).notice().contains("could not be fetched"));
    tab.lessons = lessons;
    tab.play([click("view explore"), click("view learn"), Settle]);
    assert!(progress(&tab).0 == "why-wait" && tab.notice().contains("a lesson that is not here"));
}
