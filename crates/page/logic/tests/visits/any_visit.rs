//! Any list of steps at all. The tab itself checks each frame for a stale result or picture.

use lull_core::Planner;
use lull_page::document::Change;
use lull_page::state::link;
use lull_page::state::settings::LINKED;
use lull_page::tools::{self, editor, game, pointer};
use lull_page::{
    Message, controls, export, import, lessons, playback, sequence, sharing, stepper, study, window,
};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::barriers::WALL;
use crate::files::{RAIN, SCENARIO};
use crate::markup::{KEYS, values};
use crate::steps::*;
use crate::tab::Tab;

/// Small grids and a short study keep a visit quick.
const SMALL: &str = "members=3&study-runs=2&study-n=6&n=";

fn typed() -> impl Strategy<Value = Step> {
    let sensible = select(vec![
        ["scene", "still"],
        ["scene", "paper"],
        ["scene", "gate"],
        ["scene", "fork"],
        ["scene", "truck"],
        ["step", "20"],
        ["express", "60"],
        ["error", "0.3"],
        ["error", "0"],
        ["update-at", "6"],
        ["truth", "1"],
        ["steering", "any"],
        ["limit", "0.2"],
        ["study", "any-heading"],
        ["n", "2"],
        ["n", "11"],
        ["seed", "7"],
        ["goal", "-9, 0"],
        ["start", "1, 1"],
        ["speed", "2"],
        ["horizon", "19"],
        ["panel", "why"],
        ["panel", "when"],
        ["arrive-by", "30"],
        ["layer", "corridor"],
        ["beside", "no-wait"],
        ["search", "sweep"],
        ["panel", "compare"],
        ["heuristic", "3 * move * manhattan"],
        ["heuristic", "dx +"],
        ["search", "astar"],
        ["model", "paper"],
        ["study-preset", "waiting"],
    ]);
    let anything =
        (select(LINKED.iter().map(|setting| setting.key).collect::<Vec<_>>()), "[-0-9.,e]{0,2}|\\PC{0,5}");
    prop_oneof![3 => sensible.prop_map(|[key, text]| enter(key, text)), 1 => anything.prop_map(|(key, text)| enter(key, &text))]
}

fn slid() -> impl Strategy<Value = Step> {
    let position = prop_oneof![
        (select(vec!["wait", "move", "exposure", "floor", "limit", "arrive-by", "update-at"]), 0..=101),
        (Just("np"), 1..9),
        (Just("d"), 3..5)
    ];
    (position, select(vec![Change::Ongoing, Change::Done]))
        .prop_map(|((key, at), change)| slide(key, f64::from(at), change))
}

fn pointed() -> impl Strategy<Value = Step> {
    // The places are the first scene's ends, one of its peaks, and anywhere on or off the map.
    let place = || {
        prop_oneof![select(vec![[-9.0, 0.0], [9.0, 0.0], [-2.9, -6.6]]), [-12.0..12.0, -12.0..12.0]]
            .prop_map(mouse_at)
    };
    prop_oneof![
        place().prop_map(pointer::Message::Press),
        place().prop_map(pointer::Message::Move),
        place().prop_map(|touch| pointer::Message::DoubleClick(touch.pixel)),
        select(vec![pointer::Message::Lift, pointer::Message::Leave]),
    ]
    .prop_map(point)
}

/// The messages that the views' own buttons and the browser send.
fn other_message() -> impl Strategy<Value = Message> {
    prop_oneof![
        select(Planner::ALL).prop_map(|planner| Message::Controls(controls::Message::ChooseVehicle(planner))),
        (0.0..120.0).prop_map(|time| Message::Playback(playback::Message::Scrub(time))),
        (0..4usize).prop_map(|index| Message::Playback(playback::Message::GoToWait(index))),
        any::<bool>().prop_map(|prefers| Message::Playback(playback::Message::PreferStillness(prefers))),
        (0..9usize).prop_map(|index| Message::Tools(tools::Message::Editor(editor::Message::Select(index)))),
        (0..4usize).prop_map(|option| Message::Lessons(lessons::Message::Predict(option))),
        (0..99usize).prop_map(|round| Message::Stepper(stepper::Message::GoTo(round))),
        (0..3usize, "\\PC{0,6}[\n; ]?").prop_flat_map(|(index, text)| {
            use sequence::Message::*;
            select(vec![
                Write(index, text, Change::Ongoing),
                Replace(index),
                Swap(index),
                Delete(index),
                Show(index),
            ])
            .prop_map(Message::Sequence)
        }),
        select(vec![
            Message::Lessons(lessons::Message::Open("third-dimension".into())),
            Message::Import(import::Message::Choose("value".into(), "x".into())),
            Message::Import(import::Message::Choose("geographic".into(), "degrees".into())),
            Message::Import(import::Message::Closed),
            Message::Study(study::Message::OpenCase((Some(5), None))),
            Message::Study(study::Message::OpenCase((None, Some(4)))),
            Message::Sharing(sharing::Message::Embed("np", true)),
            Message::Export(export::Message::CannotRecord),
            Message::Tools(tools::Message::Game(game::Message::Release)),
            Message::Window(window::Message::LeftFullScreen),
        ]),
    ]
}

fn step() -> impl Strategy<Value = Step> {
    let keys: Vec<_> = KEYS.iter().flat_map(|row| row.2).map(|[keys, _]| *keys).collect();
    let files = vec![
        ("rain.csv", RAIN.to_owned()),
        ("rain.csv", RAIN.replace(",0.3\n", ",9\n")),
        ("wall.geojson", WALL.into()),
        ("roads.json", crate::roads::ROADS.into()),
        ("cut.csv", RAIN[..40].into()),
        ("trip.json", SCENARIO.replace("40", "9")),
        ("needy.json", include_str!("../../../../../tests/fixtures/table-scenario-v1.json").into()),
    ];
    let links = select(vec![
        "9&resolution=multires",
        "8&view=learn",
        "8&t=30&layer=cost",
        "8&embed=wait",
        "8&drive=3P7E",
        "8&view=paper",
        "12&scene=gate",
        "8&steering=any",
        "8&tilt=50&search=no-wait&search-step=9&search-line=2",
        "0",
    ]);
    prop_oneof![
        6 => select(values("data-do")).prop_map(click),
        6 => select(keys).prop_map(key),
        3 => typed(),
        3 => slid(),
        4 => pointed(),
        3 => other_message().prop_map(Step::Send),
        2 => select(files).prop_map(|(name, text)| drop_file(name, &text)),
        1 => Just(click("use-table")),
        10 => (0..5usize).prop_map(Step::Answer),
        1 => (0..5usize).prop_map(Step::Crash),
        8 => select(vec![1.0, 16.0, 200.0, 500.0]).prop_map(Step::Frame),
        2 => Just(Step::Settle),
        1 => links.prop_map(|link| Step::Go(format!("v=1&{SMALL}{link}"))),
        2 => select(vec![Step::Back, Step::Forward, Step::Reload, Step::TakeOffer]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn no_visit_panics_or_loses_its_link_or_shows_a_stale_result(steps in prop::collection::vec(step(), 0..80)) {
        let mut tab = Tab::open(&format!("{SMALL}8"));
        for step in steps {
            let state = tab.play([step]).state();
            assert_eq!(&link::decode(&link::encode(state, None)).unwrap().state, state);
        }
        let retry = Step::Send(Message::Workers(lull_page::workers::Message::Retry));
        tab.play([point(pointer::Message::Lift), retry, Step::Settle, Step::Frame(500.0)]);
        if tab.owns_address && !tab.page.address.is_held() {
            assert_eq!(&link::decode(tab.address()).unwrap().state, tab.state());
        }
        assert!(!tab.state().has_map() || tab.page.planning.is_settled(tab.state().vehicle));
    }
}
