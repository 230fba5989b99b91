//! An instructor's sequence of scenes.

use lull_page::Message;
use lull_page::document::Change;
use lull_page::effect::Contents;
use lull_page::sequence::{self, opening_link};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

const SEQUENCE: &str = include_str!("../../../../../tests/fixtures/sequence-v1.json");
const TEXT: &str = "<b>Ünd</b> & 50 % #1; \"so\" ";

fn send(message: sequence::Message) -> Step {
    Send(Message::Sequence(message))
}

/// Each scene's text and cost, from the one that shows to the last.
fn go_through(tab: &mut Tab) -> Vec<(String, Option<f64>)> {
    let rest = tab.state().sequence.shown..tab.state().sequence.entries.len();
    let visit = |_| {
        let seen = (tab.play([Settle]).state().sequence.current().unwrap().text.clone(), tab.cost());
        tab.play([key("pagedown")]);
        seen
    };
    rest.map(visit).collect()
}

#[test]
fn a_sequence_is_made_and_passed_on_as_a_link_or_as_a_file() {
    let mut tab = Tab::open("d=3");
    let storms = tab.play([click("edit-sequence"), click("add-scene")]).cost();
    let gate =
        tab.play([enter("scene", "gate"), enter("d", "4"), key("t"), click("add-scene"), Settle]).cost();
    tab.play([
        send(sequence::Message::Write(1, TEXT.into(), Change::Done)),
        send(sequence::Message::Swap(0)),
    ]);
    let expected = [(TEXT.to_owned(), gate), (String::new(), storms)];

    let mut student = Tab::open("");
    student.play([Go(opening_link(tab.state()).unwrap())]);
    assert!(student.state().pose.is_tilted());
    assert_eq!(go_through(&mut student), expected);
    assert_eq!(go_through(student.play([Settle, Reload, key("pageup")])), expected);

    let Some((_, Contents::Text(file))) = tab.play([click("save-sequence")]).downloads.pop() else {
        panic!()
    };
    assert_eq!(go_through(Tab::open("d=3").play([drop_file("talk.json", &file), Settle])), expected);
    assert!(tab.play([click("close-sequence")]).state().sequence.entries.is_empty());
    assert_eq!(tab.play([click("undo")]).state().sequence.entries.len(), 2);
}

#[test]
fn back_keeps_every_scene_of_a_sequence_that_is_being_made() {
    let mut tab = Tab::open("d=3");
    tab.play([click("edit-sequence")]);
    for scene in ["still", "three-peaks"] {
        tab.play([enter("scene", scene), enter("d", "3"), click("add-scene"), Settle]);
    }
    for (step, scene) in
        [(Back, "still"), (Back, "storms"), (Forward, "still"), (Go("v=1&scene=paper&d=3".into()), "paper")]
    {
        let state = tab.play([step, Settle]).state();
        assert_eq!((state.get("scene").unwrap().as_str(), state.sequence.entries.len()), (scene, 2));
    }
    assert_eq!(tab.play([Reload, Settle]).state().sequence.entries.len(), 2);
}

#[test]
fn a_sequence_goes_through_a_scene_that_lacks_its_file_a_lesson_and_a_study() {
    let needy: serde_json::Value =
        serde_json::from_str(include_str!("../../../../../tests/fixtures/release-2/island-link.json"))
            .unwrap();
    let links = [
        needy["link"].as_str().unwrap(),
        "v=1&view=learn&lesson=gate",
        "v=1&view=study&study-runs=2&study-n=6",
        "v=1&scene=still&d=3",
    ];
    for first in 0..2 {
        let scenes: Vec<_> = links[first..].iter().map(|link| serde_json::json!({ "link": link })).collect();
        let mut author = Tab::open("d=3");
        author.play([
            drop_file("talk.json", &serde_json::json!({ "version": 1, "scenes": scenes }).to_string()),
            Settle,
        ]);
        let mut student = Tab::open("d=3");
        student.play([Go(opening_link(author.state()).unwrap()), Settle]);
        for tab in [&mut author, &mut student] {
            if first == 0 {
                assert!(tab.notice().contains("needs the table “island.nc”"));
                tab.play([key("pagedown"), Settle]);
            }
            for expected in [["learn", "gate", "2000"], ["study", "gate", "2"], ["explore", "still", "2"]] {
                assert_eq!(
                    ["view", "scene", "study-runs"].map(|key| tab.state().get(key).unwrap()),
                    expected
                );
                assert!(tab.state().is_in_sequence());
                tab.play([key("pagedown"), Settle]);
            }
        }
    }
}

#[test]
fn version_1_opens_whole_and_outlasts_a_lesson() {
    let mut tab = Tab::open("d=3");
    tab.play([drop_file("talk.json", SEQUENCE), Settle, click("view learn"), Settle, click("view explore")]);
    let seen = go_through(&mut tab);
    assert_eq!(seen[0].0, "Time rises: a wait is a vertical stroke.");
    assert_eq!(
        seen.iter().map(|(_, cost)| format!("{:.3}", cost.unwrap())).collect::<Vec<_>>(),
        ["1.551", "1.596"]
    );
}

#[test]
fn a_damaged_file_is_refused_by_name_and_loses_nothing() {
    let scenes =
        |count| format!(r#"{{"version":1,"scenes":[{}]}}"#, vec![r#"{"link":"v=1"}"#; count].join(","));
    let cases = [
        (SEQUENCE.replace("d=3", "d=30"), "link of scene 2"),
        (SEQUENCE.replace("\"version\": 1", "\"version\": 2"), "newer release"),
        (SEQUENCE.replace("\"text\"", "\"txet\""), "txet"),
        (SEQUENCE.replace("rises", &"x".repeat(500)), "400 letters"),
        (SEQUENCE[..90].into(), "line 5"),
        (scenes(0), "no scenes"),
        (scenes(5000), "50 scenes"),
    ];
    let mut tab = Tab::open("d=3&scene=still");
    let state = tab.state().clone();
    for (file, cause) in cases {
        assert!(
            tab.play([drop_file("talk.json", &file), Settle]).notice().contains(cause),
            "{}",
            tab.notice()
        );
        assert_eq!(tab.state(), &state);
    }
}
