//! A control changes only what it names, or says what else it changed.

use lull_page::document::Change::{Done, Ongoing};
use lull_page::state::settings::LINKED;
use lull_page::tools::pointer::Message::{Lift, Move, Press};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

/// For each setting, some words. A notice that tells of a change to that setting must contain one of them.
const WORDS: [(&str, &[&str]); 13] = [
    ("np", &["NP"]),
    ("wait", &["αw"]),
    ("move", &["αm"]),
    ("floor", &["Floor"]),
    ("n", &["N moved", "Grid points"]),
    ("speed", &["speed"]),
    ("vehicle", &["Vehicle", "Multiresolution"]),
    ("rival", &["Rival", "Multiresolution"]),
    ("truth", &["What comes true"]),
    ("panel", &["Details"]),
    ("study-runs", &["Runs"]),
    ("arrive-by", &["Latest arrival"]),
    ("limit", &["Threat limit"]),
];

/// A use of a control, and the settings that the control stands for.
type Use = (Vec<Step>, Vec<&'static str>);

fn uses() -> impl Strategy<Value = Use> {
    const PLANNERS: [&str; 2] = ["vehicle", "rival"];
    let typed = select(vec![
        ["np", "2"],
        ["np", "7"],
        ["wait", "0.01"],
        ["move", "0.2"],
        ["floor", "0.05"],
        ["speed", "1.5"],
        ["horizon", "45"],
        ["n", "11"],
        ["n", "20"],
        ["start", "-8, 3"],
        ["goal", "7, -2"],
        ["via", "0, 8"],
        ["via", ""],
        ["limit", "0.6"],
        ["limit", "none"],
        ["arrive-by", "38"],
        ["error", "0.3"],
        ["error", "0"],
        ["members", "2"],
        ["members", "4"],
        ["update-at", "6"],
        ["update-at", "none"],
        ["truth", "3"],
        ["truth", "1"],
        ["knots", "1"],
        ["vehicle", "astar"],
        ["vehicle", "optimal"],
        ["vehicle", "multires"],
        ["rival", "dijkstra"],
        ["rival", "multires-no-wait"],
        ["model", "paper"],
        ["layer", "cost"],
        ["panel", "why"],
        ["study", "multires"],
        ["study-runs", "3"],
    ]);
    let slid = (select(vec!["wait", "limit", "arrive-by", "update-at", "error"]), 0..=101u8, 0..=101u8);
    let others: Vec<Use> = vec![
        (vec![enter("seed", "7")], vec!["peaks"]),
        (vec![click("new-field")], vec!["peaks"]),
        (vec![click("find"), Answer(0), Answer(0), Answer(0)], vec!["peaks"]),
        (vec![enter("d", "3")], vec!["n"]),
        (vec![key("m")], PLANNERS.into()),
        (vec![key("h")], PLANNERS.into()),
        (vec![enter("resolution", "uniform")], PLANNERS.into()),
        (vec![click("draw-lots")], vec!["truth"]),
        (vec![click("add-point")], vec!["via"]),
        (vec![click("barriers"), click("add-area"), click("barriers")], vec!["no-go"]),
        (vec![click("search")], vec!["search", "tilt"]),
        (vec![click("drive")], vec![]),
        (vec![click("tilt")], vec!["tilt", "turn"]),
        (vec![click("present")], vec!["present"]),
    ];
    prop_oneof![
        4 => typed.prop_map(|[key, text]| (vec![enter(key, text)], vec![key])),
        2 => slid.prop_map(|(key, from, to)| (vec![slide(key, from.into(), Ongoing), slide(key, to.into(), Done)], vec![key])),
        3 => select(others),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(400) })]

    #[test]
    fn no_control_changes_another_setting_in_silence(
        scene in select(vec!["storms", "three-peaks", "paper", "patient", "still", "gate", "fork"]),
        uses in prop::collection::vec(uses(), 1..25),
    ) {
        let mut tab = Tab::loading(&format!("scene={scene}&n=12&members=4"));
        for (steps, named) in uses {
            let before = tab.play([click("dismiss")]).state().clone();
            tab.play(steps.clone());
            // A search that has found nothing yet would change the field during some later use.
            if tab.page.seed_search.tried().is_some() {
                tab.play([click("find")]);
            }
            let changed = LINKED.iter().filter(|setting| (setting.get)(&before) != (setting.get)(tab.state()));
            for key in changed.map(|setting| setting.key).filter(|key| !named.contains(key)) {
                let words = WORDS.iter().find(|(own, _)| *own == key).map_or(&[][..], |(_, words)| words);
                assert!(words.iter().any(|word| tab.notice().contains(word)), "{steps:?} changed {key}: “{}”", tab.notice());
            }
        }
    }
}

#[test]
fn find_keeps_the_ends_and_so_finds_a_field_beside_an_area_over_the_random_scenes_start() {
    let mut tab = Tab::open("d=4&np=12&move=0.03&no-go=-10_-7_-8_-7_-8_-5_-10_-5");
    let before = tab.state().base.clone();
    tab.play([click("find"), Settle]);
    assert!(tab.page.planning.current().unwrap().saved_by_waiting() > 0.0, "{}", tab.notice());
    let (after, count) = (&tab.state().base, tab.state().peak_count);
    assert_eq!(
        (after.start, after.goal, after.costs, &after.no_go, count),
        (before.start, before.goal, before.costs, &before.no_go, 12)
    );
}

#[test]
fn a_toggle_says_when_it_replaces_a_rival_that_was_chosen() {
    let mut tab = Tab::open("d=3");
    assert_eq!(tab.play([key("m"), key("m")]).notice(), "");
    assert!(
        tab.play([enter("rival", "astar"), key("m")])
            .notice()
            .contains("Rival to “sees coarsely, never stops")
    );
}

#[test]
fn a_drag_that_is_stopped_half_way_does_not_claim_that_nothing_changed() {
    let mut tab = Tab::open("d=3&no-go=-1_-1_1_-1_1_1_-1_1");
    let [press, to] = [Press, Move].map(|kind| move |place| point(kind(mouse_at(place))));
    tab.play([click("barriers"), press([0.0, 0.0]), to([-4.0, 0.0]), to([-9.0, 0.0]), point(Lift)]);
    assert_eq!(tab.state().base.no_go[0][0], [-5.0, -1.0]);
    assert!(
        tab.notice().starts_with("Area 1 has the start inside")
            && tab.notice().ends_with("as far as it could."),
        "{}",
        tab.notice()
    );
}

#[test]
fn a_refusal_names_the_control_and_no_key_of_a_file() {
    let mut tab = Tab::open("d=3&error=0.2");
    for (key, text, name) in [
        ("wait", "-1", "Wait cost αw must"),
        ("move", "-1", "Move cost αm must"),
        ("floor", "7", "Floor must"),
        ("arrive-by", "2", "Latest arrival must"),
        ("update-at", "-2", "Update τ must"),
        ("error", "5", "Forecast error must"),
        ("n", "x", "Grid points N must"),
        ("speed", "0", "Speed v must"),
        ("limit", "1e20", "Threat limit must"),
    ] {
        assert!(tab.play([enter(key, text)]).notice().starts_with(name), "{}", tab.notice());
    }
    for key in ["study-wait", "study-move", "study-floor"] {
        assert!(!tab.play([enter(key, "2 to 1")]).notice().contains(['_', ':']), "{}", tab.notice());
    }
}
