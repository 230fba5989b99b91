//! Workers that are slow, late or dead.

use lull_page::document::Change::Ongoing;

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

#[test]
fn a_worker_that_dies_is_replaced() {
    let mut tab = Tab::open("d=4");
    let old = tab.cost();
    tab.play([enter("wait", "0.01"), Crash(0), Frame(16.0)]);
    assert!(tab.notice().contains("crashed") && tab.notice().contains("restarted"));
    assert_eq!((tab.drawn_cost(), tab.cost()), (old, None));
    assert_eq!(tab.play([Settle]).cost(), Tab::open("d=4&wait=0.01").cost());
}

#[test]
fn after_three_failures_the_page_asks_before_it_tries_again() {
    let mut tab = Tab::loading("d=3");
    // A worker that does not announce itself in time counts as failed, even though it might still start.
    tab.play([Crash(0), Crash(0), Frame(31_000.0), Settle]);
    assert!(tab.notice().ends_with("could not be loaded. Your scene is kept."));
    assert_eq!((tab.owing(), tab.cost()), (0, None));
    assert!(tab.play([TakeOffer, Settle]).cost().is_some() && tab.notice().is_empty());
}

#[test]
fn a_fast_drag_asks_one_question_at_a_time_and_shows_no_answer_that_was_overtaken() {
    let mut tab = Tab::open("d=4");
    let old = tab.cost();
    assert_eq!(tab.play((60..80).map(|notch| slide("wait", notch.into(), Ongoing))).owing(), 1);
    tab.play([Answer(0), Frame(16.0)]);
    assert_eq!((tab.drawn_cost(), tab.cost()), (old, None));
    assert!(tab.play([Answer(0), Frame(16.0)]).cost() > old);
}

#[test]
fn a_route_that_lags_a_long_drag_is_drawn_but_not_called_current() {
    let mut tab = Tab::open("d=4");
    let old = tab.cost();
    tab.play([slide("wait", 60.0, Ongoing), slide("wait", 70.0, Ongoing), Answer(0), Frame(200.0)]);
    assert!(tab.drawn_cost() > old && tab.cost().is_none());
}

#[test]
fn a_slow_answer_that_comes_after_a_newer_one_is_dropped() {
    let mut tab = Tab::loading("d=6&vehicle=astar&t=0");
    // The quick plans are drawn, and the slow worker has been given the search.
    tab.play([Answer(0), Answer(0), Frame(200.0), Answer(1)]);
    assert_eq!((tab.owing(), tab.cost()), (2, None));
    tab.play([enter("d", "3"), Answer(0), Answer(0), Answer(0), Frame(16.0)]);
    let newest = tab.cost().unwrap();
    assert_eq!(tab.play([Answer(1), Frame(16.0)]).cost(), Some(newest));
    assert!(tab.play([Settle]).notice().is_empty());
}

#[test]
fn a_study_has_the_same_rows_whichever_worker_is_first_and_whichever_dies() {
    let rows = |tab: &Tab| tab.page.study.run.as_ref().unwrap().uniform.clone();
    let link = "view=study&study-runs=150&study-n=6";
    let mut tab = Tab::loading(link);
    tab.play([Answer(0), Answer(0), Answer(1), Answer(1), Crash(0), Settle]);
    assert_eq!((rows(&tab).len(), rows(&tab)), (150, rows(&Tab::open(link))));
}

#[test]
fn rows_of_a_study_that_was_replaced_are_dropped() {
    let mut tab = Tab::loading("view=study&study-runs=5&study-n=6");
    tab.play([Answer(0), enter("study-seed", "70"), Settle]);
    assert!(tab.page.study.run.as_ref().unwrap().uniform.iter().map(|row| row.seed).eq(70..75));
}

#[test]
fn the_search_for_a_field_gives_way_to_any_change() {
    let mut tab = Tab::open("scene=patient&seed=0&d=4");
    tab.play([click("find"), Answer(0), enter("wait", "0.001"), Settle]);
    assert_eq!((tab.page.seed_search.tried(), tab.state().seed), (None, 0));
    tab.play([click("find"), Settle]);
    assert!(tab.state().seed > 0 && tab.page.planning.current().unwrap().saved_by_waiting() >= 0.02);
}
