//! Scenario files and tables.

use lull_page::{Message, import};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

pub const RAIN: &str = include_str!("../../../../../tests/fixtures/command-line-v1/rain.csv");
pub const SCENARIO: &str = include_str!("../../../../../tests/fixtures/scenario-v1.json");

pub fn preview_lines(tab: &Tab) -> Vec<(&'static str, String)> {
    tab.page.import.preview.as_ref().unwrap().lines()
}

pub fn preview_error(tab: &Tab) -> &str {
    &tab.page.import.preview.as_ref().unwrap().error
}

#[test]
fn an_import_that_fails_names_the_cause_and_loses_nothing() {
    let mut tab = Tab::open("d=4");
    let (state, cost) = (tab.state().clone(), tab.cost());
    tab.play([drop_file("mine.json", &SCENARIO.replace("speed", "sped")), Settle]);
    assert!(tab.notice().starts_with("“mine.json” cannot be opened.") && tab.notice().contains("sped"));

    assert!(preview_error(tab.play([drop_file("rain.nc", "CDF\x01\0\0\0\0"), Settle])).contains("NetCDF"));
    assert!(
        preview_error(tab.play([drop_file("rain.csv", RAIN), Answer(0), Crash(0)])).contains("out of memory")
    );
    tab.play([click("use-table"), Send(Message::Import(import::Message::Closed)), Settle]);
    assert!(tab.page.import.preview.is_none());
    assert_eq!((tab.state(), tab.cost(), tab.history.len()), (&state, cost, 1));
}

#[test]
fn a_question_about_a_table_is_settled_in_the_preview() {
    let two_columns = RAIN.replace('\n', ",1\n").replacen(",1\n", ",wind\n", 1).replacen(",1\n", ",2\n", 9);
    let mut tab = Tab::open("d=3");
    assert!(preview_error(tab.play([drop_file("two.csv", &two_columns), Settle])).contains("wind"));
    assert!(!tab.page.import.has_table_to_use());
    let choice = choose("value", "rain");
    let chosen = tab.play([choice, Settle, click("use-table"), Settle]).cost().unwrap();
    assert_eq!(
        tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), Settle]).cost(),
        Some(chosen)
    );
}

#[test]
fn a_file_that_was_cancelled_does_not_open_when_its_answer_comes() {
    let mut tab = Tab::open("d=3");
    tab.play([
        drop_file("rain.csv", RAIN),
        Answer(0),
        Send(Message::Import(import::Message::Closed)),
        Settle,
    ]);
    assert!(tab.page.import.preview.is_none() && !tab.page.import.has_table_to_use());
}

#[test]
fn a_link_waits_for_its_table() {
    let mut tab = Tab::open("d=3");
    tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), enter("move", "0.3"), Settle]);
    let (cost, address) = (tab.cost(), tab.address().to_owned());
    assert!(tab.play([Reload, Settle]).notice().contains("needs the table “rain.csv”"));
    assert_eq!(tab.address(), address);
    assert_eq!(tab.play([drop_file("rain.csv", RAIN), Settle]).cost(), cost);
    assert_eq!((tab.notice(), tab.address()), ("", &*address));
}

#[test]
fn a_table_with_new_values_under_the_same_name_is_planned_anew() {
    let mut tab = Tab::open("d=3");
    let [first, second] = [RAIN, &RAIN.replace(",0.3\n", ",9\n")].map(|text| {
        tab.play([drop_file("rain.csv", text), Settle, click("use-table"), Settle]).cost().unwrap()
    });
    assert!(second > first);
}
