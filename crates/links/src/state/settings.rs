//! Each part of the state as a key and a text. This one table drives both the link and the controls.
//!
//! Stored links depend on these keys and names: add to them, and never change them.

use lull_core::study::Ranges;
use lull_core::{CellModel, Hold, Planner, TravelBy};

use super::pose::{MOST_TILT, MOST_ZOOM};
use super::scenes::Scene;
use super::study_setup::{MOST_RUNS, StudyKind};
use super::values::*;
use super::{Layer, Panel, State, View, drive, flow, is_multires, roads, sequence};

#[derive(Debug)]
pub struct Setting {
    pub key: &'static str,
    pub get: fn(&State) -> String,
    /// Sets the value from a text. The error says what is allowed. Ranges that the core knows are left to
    /// `fitting::checked_scenario`.
    set: fn(&mut State, &str) -> Result<(), String>,
}

/// JavaScript's numbers hold every seed up to this, with room for a study's runs.
pub const LAST_SEED: u64 = 1_000_000_000_000_000;

const MOST_ARRAY_SIDE: u64 = 100_000_000;

pub const VIEWS: [(&str, View); 4] =
    [("explore", View::Explore), ("learn", View::Learn), ("paper", View::Paper), ("study", View::Study)];
/// The figures of the view Paper, in its order. `www/paper.html` has each, with `figure-` before its name as its id.
pub const FIGURES: [&str; 20] = [
    "table-1",
    "truck",
    "1",
    "step-cost",
    "2",
    "recurrence",
    "heuristic",
    "3",
    "4",
    "5",
    "6",
    "7",
    "8",
    "9",
    "prediction",
    "10",
    "table-2",
    "11",
    "12",
    "13",
];
const SEARCHES: [(&str, Option<Planner>); 5] = [
    ("none", None),
    ("no-wait", Some(Planner::NoWait)),
    ("dijkstra", Some(Planner::Dijkstra)),
    ("astar", Some(Planner::Astar)),
    ("sweep", Some(Planner::Optimal)),
];
const PANELS: [(&str, Panel); 5] = [
    ("none", Panel::Closed),
    ("summary", Panel::Summary),
    ("why", Panel::Why),
    ("when", Panel::When),
    ("compare", Panel::Compare),
];
const MODELS: [(&str, CellModel); 2] = [("refined", CellModel::Refined), ("paper", CellModel::Paper)];
const STUDIES: [(&str, StudyKind); 3] = [
    ("uniform", StudyKind::Uniform),
    ("multires", StudyKind::Multires),
    ("any-heading", StudyKind::AnyHeading),
];
const PRESETS: [(&str, Ranges); 2] = [("paper", Ranges::PAPER), ("waiting", Ranges::FAVOUR_WAITING)];
const RATES: [(&str, f64); 5] = [("0.25", 0.25), ("0.5", 0.5), ("1", 1.0), ("2", 2.0), ("4", 4.0)];
const SWITCH: [(&str, bool); 2] = [("0", false), ("1", true)];
const RESOLUTIONS: [(&str, bool); 2] = [("uniform", false), ("multires", true)];
pub const WAYS: [(&str, TravelBy); 3] =
    [("air", TravelBy::Air), ("sea", TravelBy::Sea), ("land", TravelBy::Land)];
const HOLDS: [(&str, Hold); 3] =
    [("anywhere", Hold::Anywhere), ("ends", Hold::Ends), ("nowhere", Hold::Nowhere)];
const STEERINGS: [(&str, bool); 2] = [("grid", false), ("any", true)];
pub const LAYERS: [(&str, Layer); 9] = [
    ("threat", Layer::Threat),
    ("waiting", Layer::Waiting),
    ("cost", Layer::CostToGo),
    ("arrows", Layer::Arrows),
    ("test", Layer::LocalTest),
    ("dijkstra", Layer::Expanded(Planner::Dijkstra)),
    ("astar", Layer::Expanded(Planner::Astar)),
    ("corridor", Layer::Corridor),
    ("tracks", Layer::Tracks),
];
/// What an embedding link may show beside the map.
pub const EMBED_PARTS: [(&str, &str); 17] = [
    ("scene", "Scene"),
    ("np", "Peaks NP"),
    ("wait", "Wait cost"),
    ("move", "Move cost"),
    ("d", "Resolution D"),
    ("resolution", "Uniform or multiresolution"),
    ("steering", "Four directions or any heading"),
    ("limit", "Threat limit"),
    ("flow", "Flow strength"),
    ("fields", "New field buttons"),
    ("more", "More"),
    ("layer", "Map layers"),
    ("tilt", "The 3-D button"),
    ("tools", "Tools"),
    ("timeline", "Timeline"),
    ("verdict", "Verdict"),
    ("charts", "Charts"),
];

/// A setting that is one field of the state, with how to show it and how to parse it.
macro_rules! setting {
    ($key:literal, $($field:ident).+, one of $names:expr) => {
        setting!($key, $($field).+, |value| name_of(&$names, value), |text| named(&$names, text))
    };
    ($key:literal, $($field:ident).+, whole $range:expr) => {
        setting!($key, $($field).+, ToString::to_string, |text| whole(text, $range).map(|number| number as _))
    };
    ($key:literal, $($field:ident).+, number) => {
        setting!($key, $($field).+, ToString::to_string, number)
    };
    ($key:literal, $($field:ident).+, pair) => {
        setting!($key, $($field).+, |[first, second]: &[f64; 2]| format!("{first},{second}"), pair)
    };
    ($key:literal, $($field:ident).+, $show:expr, $parse:expr) => {
        Setting {
            key: $key,
            get: |state| $show(&state.$($field).+),
            set: |state, text| $parse(text).map(|value| state.$($field).+ = value),
        }
    };
}

/// What a link holds besides its scene and seed, in the order in which it is applied.
pub const LINKED: &[Setting] = &[
    setting!("view", view, one of VIEWS),
    setting!("lesson", lesson, String::clone, |text: &str| Ok::<_, String>(text.to_owned())),
    setting!("figure", figure, |figure: &Option<&str>| figure.unwrap_or(NO_LIMIT).into(), |text| {
        (text != NO_LIMIT).then(|| named(&FIGURES.map(|name| (name, name)), text)).transpose()
    }),
    Setting { key: "roads", get: roads::show_file, set: roads::set_file },
    Setting {
        key: "step",
        get: |state| state.roads.as_ref().map_or(1.0, |roads| roads.step).to_string(),
        set: roads::set_step,
    },
    Setting {
        key: "express",
        get: |state| show_limit(&state.roads.as_ref().and_then(|roads| roads.express)),
        set: roads::set_express,
    },
    setting!("np", peak_count, whole 0..=500),
    setting!("wait", base.costs.wait, number),
    setting!("move", base.costs.movement, number),
    setting!("exposure", base.costs.exposure, number),
    setting!("floor", base.field.floor, number),
    setting!("normalize", base.field.normalize, one of SWITCH),
    setting!("half-width", base.half_width, number),
    setting!("speed", base.speed, number),
    setting!("horizon", base.horizon, number),
    Setting {
        key: "n",
        get: |state| state.base.grid.to_string(),
        // An array's grid may be of any size. The table that says so comes later in a link, so `fitting` checks that.
        set: |state, text| {
            let size = whole(text, 2..=256).or_else(|allowed| {
                whole(text, 2..=MOST_ARRAY_SIDE).ok().filter(|_| state.scene == Scene::Own).ok_or(allowed)
            })?;
            state.base.grid = size as usize;
            Ok(())
        },
    },
    setting!("start", base.start, pair),
    setting!("goal", base.goal, pair),
    setting!("via", base.via, |via: &Vec<_>| show_places(via), places),
    setting!("knots", in_knots, one of SWITCH),
    setting!("model", base.multires.model, one of MODELS),
    setting!("window", base.multires.window, whole 1..=128),
    setting!("order", base.multires.order, whole 0..=2),
    setting!("vehicle", vehicle, ToString::to_string, planner),
    setting!("rival", rival, ToString::to_string, planner),
    setting!("layer", layer, one of LAYERS),
    setting!("true-field", true_field, one of SWITCH),
    setting!("panel", panel, one of PANELS),
    setting!("all-planners", all_planners, one of SWITCH),
    setting!("rate", playback_rate, one of RATES),
    setting!("present", presenting, one of SWITCH),
    setting!("embed", embed, show_parts, parts),
    Setting {
        key: "study",
        get: |state| name_of(&STUDIES, &state.study.kind),
        set: |state, text| named(&STUDIES, text).map(|kind| state.study.switch_to(kind)),
    },
    setting!("study-runs", study.runs, whole 1..=MOST_RUNS),
    setting!("study-seed", study.seed, whole 0..=LAST_SEED),
    setting!("study-n", study.ranges.grid, whole 2..=128),
    setting!("study-wait", study.ranges.wait, pair),
    setting!("study-move", study.ranges.movement, pair),
    setting!("study-floor", study.ranges.floor, pair),
    setting!("study-model", study.model, one of MODELS),
    setting!("table", base.field.table, show_table, table),
    setting!("limit", base.field.limit, show_limit, limit),
    setting!("arrive-by", base.arrive_by, show_limit, limit),
    setting!("flow", base.flow.strength, number),
    setting!("hold", base.flow.hold, one of HOLDS),
    setting!("stream", base.flow.stream, pair),
    setting!(
        "vortices",
        base.flow.vortices,
        |vortices: &Vec<_>| flow::show_vortices(vortices),
        flow::vortices
    ),
    setting!("tide", base.flow.tide, flow::show_tide, flow::tide),
    setting!("error", base.field.error.size, number),
    setting!("members", base.field.error.members, whole 2..=100),
    setting!("update-at", base.update_at, show_limit, limit),
    setting!("truth", truth, |truth: &Option<usize>| show_limit(&truth.map(|truth| truth as f64)), |text| {
        (text != NO_LIMIT).then(|| whole(text, 0..=99).map(|truth| truth as usize)).transpose()
    }),
    setting!("within", within, ToString::to_string, |text| between(text, [0.0, 100.0])),
    setting!("tilt", pose.tilt, ToString::to_string, |text| between(text, [0.0, MOST_TILT])),
    setting!("turn", pose.turn, ToString::to_string, |text| between(text, [-180.0, 180.0])),
    setting!("zoom", pose.zoom, ToString::to_string, |text| between(text, [1.0, MOST_ZOOM])),
    setting!("pan", pose.pan, pair),
    setting!("search", search, one of SEARCHES),
    setting!("beside", beside, one of SEARCHES),
    setting!("heuristic", heuristic, String::clone, formula),
    setting!("search-step", pose.search.round, whole 0..=1_000_000),
    setting!("search-line", pose.search.line, whole 0..=1_000_000),
    setting!("drive", drive, |actions: &Vec<_>| drive::show(actions), drive::parse),
    setting!("no-go", base.no_go, show_areas, areas),
    setting!("peaks", base.field.peaks, |peaks: &Vec<_>| show_peaks(peaks), peaks),
    setting!("sequence-at", sequence.shown, |index| format!("{}", index + 1), |text| {
        whole(text, 1..=sequence::MOST_ENTRIES as u64).map(|number| number as usize - 1)
    }),
    setting!("sequence", sequence.entries, |entries: &Vec<_>| sequence::show(entries), sequence::parse),
];

/// Controls that set several of the above at once.
const DERIVED: &[Setting] = &[
    Setting {
        key: "scene",
        get: |state| name_of(&Scene::NAMES, &state.scene),
        set: |state, text| {
            let scene = named(&Scene::NAMES, text)?;
            // Any heading came with the flow, and goes with it.
            if state.base.is_carried() {
                state.use_steering(false);
            }
            state.load_scene(scene, scene.first_seed());
            Ok(())
        },
    },
    Setting {
        key: "seed",
        get: |state| state.seed.to_string(),
        set: |state, text| whole(text, 0..=LAST_SEED).map(|seed| state.reseed(seed)),
    },
    Setting {
        key: "d",
        get: |state| (state.base.grid as f64).log2().to_string(),
        set: |state, text| whole(text, 3..=8).map(|depth| state.base.grid = 1 << depth),
    },
    Setting {
        key: "resolution",
        get: |state| name_of(&RESOLUTIONS, &is_multires(state.vehicle)),
        set: |state, text| named(&RESOLUTIONS, text).map(|multires| state.use_multires(multires)),
    },
    Setting {
        key: "steering",
        get: |state| name_of(&STEERINGS, &state.steers()),
        set: |state, text| named(&STEERINGS, text).map(|steers| state.use_steering(steers)),
    },
    // Changing one of these three makes the page read the table again, which `controls::trip` does. They are listed
    // here only so that their controls can show them.
    Setting {
        key: "by",
        get: |state| {
            let way = state.table_source().and_then(|table| table.by);
            name_of(&WAYS, &way.unwrap_or(TravelBy::Air))
        },
        set: set_by_the_table,
    },
    Setting {
        key: "margin",
        get: |state| state.table_source().and_then(|table| table.margin.clone()).unwrap_or_default(),
        set: set_by_the_table,
    },
    Setting {
        key: "leave",
        get: |state| state.table_source().and_then(|table| table.start_time.clone()).unwrap_or_default(),
        set: set_by_the_table,
    },
    Setting {
        key: "study-preset",
        get: |state| name_of(&PRESETS, &state.study.ranges),
        set: |state, text| named(&PRESETS, text).map(|ranges| state.study.ranges = ranges),
    },
];

fn set_by_the_table(_: &mut State, _: &str) -> Result<(), String> {
    Err("given in the table's description".into())
}

pub fn find(key: &str) -> Option<&'static Setting> {
    LINKED.iter().chain(DERIVED).find(|setting| setting.key == key)
}

impl Setting {
    /// Fails with a message that names the key and what is allowed.
    pub fn apply(&self, state: &mut State, text: &str) -> Result<(), String> {
        (self.set)(state, text.trim()).map_err(|allowed| refusal(self.key, &allowed, text))
    }
}

impl State {
    pub fn get(&self, key: &str) -> Option<String> {
        find(key).map(|setting| (setting.get)(self))
    }

    pub fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        find(key).ok_or_else(|| format!("there is no setting {}", shortened(key)))?.apply(self, text)
    }
}

fn show_parts(parts: &Option<Vec<String>>) -> String {
    parts.as_ref().map_or("no".into(), |parts| parts.join(","))
}

fn parts(text: &str) -> Result<Option<Vec<String>>, String> {
    let names = EMBED_PARTS.map(|(name, _)| (name, name));
    let parts =
        text.split(',').filter(|part| !part.is_empty()).map(|part| named(&names, part).map(String::from));
    (text != "no").then(|| parts.collect()).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stepper_offers_just_the_planners_that_can_be_traced() {
        for &planner in Planner::ALL {
            let is_offered = SEARCHES.iter().any(|&(_, search)| search == Some(planner));
            assert_eq!(is_offered, planner.specs().can_be_traced, "{planner}");
        }
    }

    #[test]
    fn a_refusal_names_the_key_and_what_is_allowed() {
        assert_eq!(
            State::default().set("n", "300").unwrap_err(),
            "`n`: must be a whole number from 2 to 256, not “300”"
        );
    }
}
