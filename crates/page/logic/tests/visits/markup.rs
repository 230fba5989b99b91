//! Every word in `index.html`, and every key in the help, means something to the page.

use lull_core::Planner;
use lull_page::input::Condition;
use lull_page::input::keyboard::{self, Place};
use lull_page::state::{settings, sliders};
use lull_page::{Message, wording};

use crate::steps::*;
use crate::tab::{INDEX, Tab};

/// Each value that `index.html` gives an attribute.
pub fn values(attribute: &str) -> Vec<&'static str> {
    let values: Vec<_> = INDEX
        .split(&format!(" {attribute}=\""))
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
        .collect();
    assert!(values.len() > 10, "{attribute}");
    values
}

#[test]
fn every_command_is_a_message() {
    values("data-do").into_iter().for_each(|command| assert!(Message::named(command).is_some(), "{command}"));
    assert!(["", "view", "view home", "undo all"].iter().all(|command| Message::named(command).is_none()));
}

#[test]
fn every_planner_has_its_entry_in_the_help() {
    assert!(Planner::ALL.iter().all(|&planner| values("id").contains(&wording::help_entry(planner))));
}

#[test]
fn every_condition_setting_and_knob_is_known() {
    let words = values("data-when").into_iter().flat_map(|words| words.split(' '));
    words.for_each(|word| assert!(Condition::parse(word).is_some(), "{word}"));
    assert!(["tabel", "part:map", "layer:rain"].iter().all(|word| Condition::parse(word).is_none()));
    for key in values("data-key").into_iter().chain(sliders::KNOBS.iter().map(|knob| knob.key)) {
        assert!(settings::find(key).is_some(), "{key}");
    }
    values("data-knob").into_iter().for_each(|key| assert!(sliders::find(key).is_some(), "{key}"));
}

/// Each row of the help: the keys that lead up to it, and then its own with their messages.
pub const KEYS: &[(&str, &str, &[[&str; 2]])] = &[
    ("Space", "", &[[" ", "Playback(Toggle)"]]),
    (",", "", &[[",", "Playback(Step(-1))"]]),
    (".", "", &[[".", "Playback(Step(1))"]]),
    ("W", "", &[["w", "Playback(GoToNextWait)"]]),
    ("N", "", &[["n", "Controls(NewField)"]]),
    ("F", "", &[["f", "SeedSearch(Toggle)"]]),
    ("M", "", &[["m", "Controls(ToggleResolution)"]]),
    ("H", "", &[["h", "Controls(ToggleSteering)"]]),
    ("T", "", &[["t", "Camera(Toggle)"]]),
    ("Q", "", &[["q", "Stepper(Toggle)"]]),
    ("E", "", &[["e", "Tools(ToggleEditing)"]]),
    ("B", "", &[["b", "Tools(ToggleNoGoEditor)"]]),
    ("D", "", &[["d", "Tools(ToggleDriving)"]]),
    ("P", "", &[["p", "Window(TogglePresenting)"]]),
    ("?", "", &[["shift+?", "Window(ShowHelp)"]]),
    (
        "1 to 9",
        "",
        &[
            ["1", "ChooseLayer(Threat)"],
            ["3", "ChooseLayer(CostToGo)"],
            ["7", "ChooseLayer(Expanded(Astar))"],
        ],
    ),
    ("Ctrl+Z, Ctrl+Shift+Z", "", &[["ctrl+z", "Undo"], ["ctrl+shift+z", "Redo"], ["ctrl+y", "Redo"]]),
    ("Ctrl+V", "", &[]),
    ("Esc", "d", &[["escape", "Tools(ToggleDriving)"]]),
    (
        "On the map: arrows",
        "arrowup",
        &[["arrowleft", "MoveProbe(West)"], ["s", "PutAtProbe(Start)"], ["g", "PutAtProbe(Goal)"]],
    ),
    ("+ −, Shift+arrows", "+", &[["+", "Zoom("], ["-", "Zoom("], ["shift+arrowleft", "Camera("]]),
    ("On the 3-D map: arrows", "t", &[["arrowleft", "Camera(Nudge([-1, 0]))"]]),
    (
        "In a search: , . < > Space",
        "q",
        &[
            [",", "Round(false)"],
            [".", "Round(true)"],
            ["shift+<", "Line(false)"],
            ["shift+>", "Line(true)"],
            [" ", "Stepper(Play)"],
        ],
    ),
    ("Page Up, Page Down", "", &[["pageup", "Advance(false)"], ["pagedown", "Advance(true)"]]),
    (
        "Editing: arrows",
        "e",
        &[
            ["arrowup", "Nudge(Centre, [0, 1])"],
            ["shift+arrowright", "Nudge(End, [1, 0])"],
            ["+", "Nudge(Size, [1, 1])"],
            ["-", "Nudge(Size, [-1, -1])"],
        ],
    ),
    (
        "Editing: [ ] A Delete",
        "e",
        &[["[", "SelectNext(-1)"], ["]", "SelectNext(1)"], ["a", "Add(None)"], ["delete", "Editor(Delete)"]],
    ),
    (
        "Barriers: arrows + − [ ] A Delete",
        "b",
        &[
            ["arrowup", "NoGoEditor(Nudge([0, 1]))"],
            ["+", "Resize(true)"],
            ["-", "Resize(false)"],
            ["]", "NoGoEditor(SelectNext(1))"],
            ["a", "AddSquare"],
            ["delete", "NoGoEditor(Delete)"],
        ],
    ),
    ("Barriers: C, Enter", "b", &[["c", "PutCorner"], ["enter", "Finish"]]),
    (
        "Driving: arrows, space",
        "d",
        &[["arrowdown", "Act(South)"], [" ", "Act(Wait)"], ["backspace", "TakeBack"]],
    ),
];

#[test]
fn every_key_in_the_help_is_its_message() {
    assert!(keyboard::help().map(|[keys, _]| keys).eq(KEYS.iter().map(|row| row.0)));
    for (_, before, keys) in KEYS {
        let mut tab = Tab::loading("d=3");
        tab.play([click("add-scene"), key(before)]);
        for [keys, expected] in *keys {
            let message = format!("{:?}", keyboard::message(&tab.page, &stroke(keys, Place::Map)));
            assert!(message.contains(expected), "{keys}: {message}");
        }
    }
}

#[test]
fn keys_are_left_to_what_uses_them_and_do_not_reach_what_is_hidden() {
    let left_alone = [
        ("d=3", "n", Place::TextField),
        ("d=3", "ctrl+z", Place::TextField),
        ("d=3", "n", Place::Select),
        ("d=3", " ", Place::Button),
        ("d=3", "arrowup", Place::Slider),
        ("d=3", "ctrl+p", Place::Map),
        ("d=3", "0", Place::Map),
        ("d=3", "pagedown", Place::Map),
        ("d=3&search=astar", "d", Place::Map),
        ("embed=wait", "n", Place::Map),
        ("embed=wait", "2", Place::Map),
        ("view=learn", "e", Place::Map),
        ("view=study", " ", Place::Elsewhere),
    ];
    for (link, keys, place) in left_alone {
        assert!(
            keyboard::message(&Tab::loading(link).page, &stroke(keys, place)).is_none(),
            "{keys} in {link}"
        );
    }
}
