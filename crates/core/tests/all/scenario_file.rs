//! Scenario files as people save them, and as they get them wrong.

use lull_core::{Error, Peak, Planner, Point, Problem, Scenario};
use proptest::prelude::*;

use crate::common::{assert_close, seeded};

const FILE: &str = include_str!("../../../../tests/fixtures/scenario-v1.json");

fn clean() -> Scenario {
    Scenario::from_bytes(FILE.as_bytes()).unwrap()
}

#[test]
fn a_version_1_file_keeps_its_meaning() {
    let scenario = clean();
    assert_eq!((scenario.grid, scenario.costs.movement, scenario.field.peaks[0].to.weight), (40, 0.3, 0.0));
    let cost = Planner::Optimal.plan(&Problem::new(&scenario).unwrap()).unwrap().cost;
    assert_close(cost, crate::common::Model::new(&scenario).optimum(true));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{FILE}");
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(FILE, u16::to_le_bytes),
        utf16(FILE, u16::to_be_bytes),
        [b"# Caf\xe9 \x96 a title\n\n", FILE.as_bytes()].concat(),
        format!("\n\n// a comment\n{FILE}\n\n").into_bytes(),
        FILE.replace('\n', "\r\n").into_bytes(),
        format!("# a title\n{FILE}").replace('\n', "\r").into_bytes(),
        FILE.to_uppercase().replace("TRUE", "true").into_bytes(),
        FILE.replace("40", "40.0").into_bytes(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(Scenario::from_bytes(form), Ok(clean()), "form {index}");
    }
}

#[test]
fn a_mistake_is_named_with_what_is_allowed() {
    let mistakes = [
        ("\"wait\"", "\"wiat\"", ["costs.wiat", "`wait`, `move`, `exposure`"]),
        ("\"speed\": 1,", "", ["`speed`: is missing", "a number"]),
        ("\"speed\": 1,", "\"speed\": 1, \"Speed\": 2,", ["duplicate", "speed"]),
        ("\"grid\": 40", "\"grid\": \"many\"", ["`grid`", "2 to 256"]),
        ("\"grid\": 40", "\"grid\": 40.5", ["`grid`", "whole number"]),
        ("\"grid\": 40", "\"grid\": 257", ["`grid`", "2 to 256"]),
        ("\"grid\": 40", "\"grid\": -3", ["`grid`", "2 to 256"]),
        ("\"speed\": 1", "\"speed\": 0", ["`speed`", "1e-9"]),
        ("\"speed\": 1", "\"speed\": 1e999", ["`speed`", "1e12"]),
        ("\"speed\": 1", "\"speed\": 1e9", ["100,000", "`horizon`"]),
        ("\"speed\": 1, \"grid\": 40", "\"speed\": 2, \"grid\": 256", ["100 million", "`grid`"]),
        ("\"weight\": 0", "\"weight\": -1", ["field.peaks[0].to.weight", "from 0"]),
        ("\"floor\": 0.02", "\"floor\": 2", ["field.floor", "0 to 1"]),
        ("0.02", "0,02", ["not valid JSON", "line"]),
        ("[10, 10]", "[10, 11]", ["`goal`", "half_width"]),
        ("[10, 10]", "[10]", ["`goal`", "pair"]),
        ("\"version\": 1", "\"version\": 2, \"wind\": 3", ["`version`", "update"]),
        ("\"horizon\": 100", "\"horizon\": 30", ["at least 40", "at least 1.3334"]),
    ];
    for (right, wrong, expected) in mistakes {
        let message = Scenario::from_bytes(FILE.replace(right, wrong).as_bytes()).unwrap_err().to_string();
        assert!(expected.iter().all(|part| message.contains(part)), "{wrong}: {message}");
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let padded = FILE.to_owned() + &" ".repeat(Scenario::MOST_BYTES);
    assert!(matches!(Scenario::from_bytes(padded.as_bytes()), Err(Error::PastLimit(_))));
    let mut scenario = clean();
    scenario.field.peaks = Peak::random(0).take(500).collect();
    assert_eq!(Scenario::from_bytes(scenario.to_json().as_bytes()).as_ref(), Ok(&scenario));
    scenario.field.peaks.push(scenario.field.peaks[0]);
    assert!(scenario.validate().unwrap_err().to_string().contains("at most 500"));
}

#[test]
fn a_tie_snaps_up() {
    assert_eq!(clean().lattice().snap([0.0, -10.0]), Point { i: 20, j: 0 });
}

#[test]
fn a_seed_keeps_its_scenario() {
    let stored = Scenario::from_bytes(include_bytes!("../../../../tests/fixtures/seed-1.json")).unwrap();
    assert_eq!(Scenario::random(1), stored);
    assert!(Peak::random(1).take(60).collect::<Vec<_>>().starts_with(&stored.field.peaks));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn damage_gives_a_valid_scenario_or_a_message(edits in prop::collection::vec((0..FILE.len(), any::<u8>()), 1..4), cut in 0..FILE.len() * 4) {
        let mut bytes = FILE.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        bytes.truncate(cut);
        match Scenario::from_bytes(&bytes) {
            Ok(scenario) => assert_eq!(scenario.validate(), Ok(())),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }

    #[test]
    fn noise_is_refused(bytes: Vec<u8>, opens: bool) {
        let bytes = [&b"{\""[..2 * usize::from(opens)], &bytes].concat();
        assert!(Scenario::from_bytes(&bytes).is_err());
    }

    #[test]
    fn the_advice_on_a_short_horizon_works(size in 2..60usize, horizon in 0.1..39.0, speed in 0.01..1.0) {
        let mut scenario = clean();
        (scenario.grid, scenario.horizon, scenario.speed) = (size, horizon, speed);
        let Err(Error::HorizonTooShort { horizon: longer, speed: faster }) = scenario.validate() else { panic!("accepted") };
        for (horizon, speed, works) in [(longer, speed, true), (horizon, faster, true), (longer * 0.999, speed, false)] {
            (scenario.horizon, scenario.speed) = (horizon, speed);
            assert_eq!(scenario.validate().is_ok(), works);
        }
    }
}
