//! Each part of the state as a key and a text. This one table drives both the link and the controls.
//!
//! Stored links depend on these keys and names: add to them, and never change them.

use std::ops::RangeInclusive;

use lull_core::study::Ranges;
use lull_core::{CellModel, NoGo, Peak, Planner, Shape};

use super::scenes::Scene;
use super::study_setup::{MOST_RUNS, StudyKind};
use super::{Layer, Panel, State, View, is_multires};

#[derive(Debug)]
pub struct Setting {
    pub key: &'static str,
    pub get: fn(&State) -> String,
    /// Fails with what is allowed. Ranges that the core knows are left to [`State::checked_scenario`].
    set: fn(&mut State, &str) -> Result<(), String>,
}

/// JavaScript's numbers hold every seed up to this, with room for a study's runs.
pub const LAST_SEED: u64 = 1_000_000_000_000_000;

pub const NO_LIMIT: &str = "none";
/// A link with more corners than this would be too long to pass on, and says `omitted` in their place.
const MOST_LINKED_CORNERS: usize = 5000;
pub(super) const OMITTED: &str = "omitted";

pub const VIEWS: [(&str, View); 3] =
    [("explore", View::Explore), ("learn", View::Learn), ("study", View::Study)];
const PANELS: [(&str, Panel); 3] =
    [("summary", Panel::Summary), ("why", Panel::Why), ("compare", Panel::Compare)];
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
const STEERINGS: [(&str, bool); 2] = [("grid", false), ("any", true)];
pub const LAYERS: [(&str, Layer); 7] = [
    ("threat", Layer::Threat),
    ("waiting", Layer::Waiting),
    ("cost", Layer::CostToGo),
    ("arrows", Layer::Arrows),
    ("test", Layer::LocalTest),
    ("dijkstra", Layer::Expanded(Planner::Dijkstra)),
    ("astar", Layer::Expanded(Planner::Astar)),
];
/// What an embedding link may show beside the map.
pub const EMBED_PARTS: [(&str, &str); 15] = [
    ("scene", "Scene"),
    ("np", "Peaks NP"),
    ("wait", "Wait cost"),
    ("move", "Move cost"),
    ("d", "Resolution D"),
    ("resolution", "Uniform or multiresolution"),
    ("steering", "Four directions or any heading"),
    ("limit", "Threat limit"),
    ("fields", "New field buttons"),
    ("more", "More"),
    ("layer", "Map layers"),
    ("tools", "Edit and drive"),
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
    setting!("np", peak_count, whole 0..=500),
    setting!("wait", base.costs.wait, number),
    setting!("move", base.costs.movement, number),
    setting!("exposure", base.costs.exposure, number),
    setting!("floor", base.field.floor, number),
    setting!("normalize", base.field.normalize, one of SWITCH),
    setting!("half-width", base.half_width, number),
    setting!("speed", base.speed, number),
    setting!("horizon", base.horizon, number),
    setting!("n", base.grid, whole 2..=256),
    setting!("start", base.start, pair),
    setting!("goal", base.goal, pair),
    setting!("model", base.multires.model, one of MODELS),
    setting!("window", base.multires.window, whole 1..=128),
    setting!("order", base.multires.order, whole 0..=2),
    setting!("vehicle", vehicle, ToString::to_string, planner),
    setting!("rival", rival, ToString::to_string, planner),
    setting!("layer", layer, one of LAYERS),
    setting!("true-field", true_field, one of SWITCH),
    setting!("panel", panel, one of PANELS),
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
    setting!("table", base.field.table, |table| serde_json::to_string(table).unwrap_or_default(), |text| {
        serde_json::from_str(text).map_err(|_| "a table's description".to_owned())
    }),
    setting!(
        "limit",
        base.field.limit,
        |limit: &Option<f64>| limit.map_or(NO_LIMIT.into(), |limit| limit.to_string()),
        limit
    ),
    setting!("no-go", base.no_go, show_areas, areas),
    setting!("peaks", base.field.peaks, |peaks: &Vec<_>| show_peaks(peaks), peaks),
];

/// Controls that set several of the above at once.
const DERIVED: &[Setting] = &[
    Setting {
        key: "scene",
        get: |state| name_of(&Scene::NAMES, &state.scene),
        set: |state, text| {
            named(&Scene::NAMES, text).map(|scene| state.load_scene(scene, scene.first_seed()))
        },
    },
    Setting {
        key: "seed",
        get: |state| state.seed.to_string(),
        set: |state, text| whole(text, 0..=LAST_SEED).map(|seed| state.reseed(seed)),
    },
    Setting {
        key: "d",
        get: |state| (((state.base.grid as f64).log2() * 10.0).round() / 10.0).to_string(),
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
    Setting {
        key: "study-preset",
        get: |state| name_of(&PRESETS, &state.study.ranges),
        set: |state, text| named(&PRESETS, text).map(|ranges| state.study.ranges = ranges),
    },
];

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

pub fn refusal(key: &str, allowed: &str, text: &str) -> String {
    format!("`{key}`: must be {allowed}, not {}", shortened(text))
}

fn shortened(text: &str) -> String {
    let cut = text.char_indices().nth(30).map_or(text.len(), |(at, _)| at);
    format!("“{}{}”", &text[..cut], if cut < text.len() { "…" } else { "" })
}

pub fn name_of<T: PartialEq>(names: &[(&str, T)], value: &T) -> String {
    names.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name).to_owned()
}

pub fn named<T: Copy>(names: &[(&str, T)], text: &str) -> Result<T, String> {
    let list = || names.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    names
        .iter()
        .find(|(name, _)| *name == text)
        .map(|(_, value)| *value)
        .ok_or_else(|| format!("one of {}", list()))
}

fn planner(text: &str) -> Result<Planner, String> {
    named(&Planner::ALL.iter().map(|&planner| (planner.name(), planner)).collect::<Vec<_>>(), text)
}

/// Takes a decimal comma and a true minus sign too.
pub fn number(text: &str) -> Result<f64, String> {
    let parsed = text.trim().replace(',', ".").replace('−', "-").parse().ok();
    parsed.filter(|number: &f64| number.is_finite()).ok_or_else(|| "a number".into())
}

pub fn whole(text: &str, range: RangeInclusive<u64>) -> Result<u64, String> {
    let parsed = text.trim().parse().ok().filter(|number| range.contains(number));
    parsed.ok_or_else(|| format!("a whole number from {} to {}", range.start(), range.end()))
}

/// "1,2", or with decimal commas "1,5; 2" and "1,5 to 2".
pub fn pair(text: &str) -> Result<[f64; 2], String> {
    let halves = [" to ", ";", ", ", ","]
        .into_iter()
        .find_map(|mark| text.split_once(mark).filter(|(_, rest)| !rest.contains(mark)));
    halves
        .and_then(|(first, second)| Some([number(first).ok()?, number(second).ok()?]))
        .ok_or_else(|| "two numbers, such as 0, 1.5".into())
}

fn limit(text: &str) -> Result<Option<f64>, String> {
    let is_none = text.is_empty() || text.eq_ignore_ascii_case(NO_LIMIT);
    (!is_none).then(|| number(text).map_err(|_| "a number, or none".into())).transpose()
}

pub fn fits_in_a_link(no_go: &NoGo) -> bool {
    no_go.corners() <= MOST_LINKED_CORNERS
}

fn show_areas(no_go: &NoGo) -> String {
    if fits_in_a_link(no_go) {
        show_groups(no_go.iter().map(|area| area.as_flattened().to_vec()).collect())
    } else {
        OMITTED.into()
    }
}

fn areas(text: &str) -> Result<NoGo, String> {
    let area = |numbers: Vec<f64>| {
        matches!(numbers.as_chunks::<2>(), (_, [])).then(|| numbers.as_chunks().0.to_vec())
    };
    let areas: Option<Vec<_>> =
        groups(if text == OMITTED { "" } else { text }).map(|numbers| area(numbers?)).collect();
    areas.map(NoGo::from).ok_or_else(|| "x and y for each corner".into())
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

/// With `_` between numbers and `*` between groups: none of it needs escaping.
fn show_groups(groups: Vec<Vec<f64>>) -> String {
    let show = |numbers: &Vec<f64>| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join("_");
    groups.iter().map(show).collect::<Vec<_>>().join("*")
}

fn groups(text: &str) -> impl Iterator<Item = Option<Vec<f64>>> {
    text.split_terminator('*').map(|group| group.split('_').map(|text| number(text).ok()).collect())
}

fn show_peaks(peaks: &[Peak]) -> String {
    let numbers = |Shape { weight, x, y, sigma_x, sigma_y }| [weight, x, y, sigma_x, sigma_y];
    show_groups(peaks.iter().map(|peak| [numbers(peak.from), numbers(peak.to)].concat()).collect())
}

fn peaks(text: &str) -> Result<Vec<Peak>, String> {
    let peak = |numbers: Vec<f64>| {
        let (&[from, to], []) = numbers.as_chunks() else { return None };
        let shape = |[weight, x, y, sigma_x, sigma_y]: [f64; 5]| Shape { weight, x, y, sigma_x, sigma_y };
        Some(Peak { from: shape(from), to: shape(to) })
    };
    groups(text)
        .map(|numbers| peak(numbers?))
        .collect::<Option<_>>()
        .ok_or_else(|| "ten numbers for each peak".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_values_are_read_as_people_write_them() {
        assert_eq!([" 0,5", "−2", "1e-3"].map(|text| number(text).unwrap()), [0.5, -2.0, 0.001]);
        assert!(["1.5,2", "1,5; 2", "1,5 to 2", "1,5, 2"].iter().all(|text| pair(text) == Ok([1.5, 2.0])));
        assert!(["1,5,2", "1", "a, b", "inf, 0"].iter().all(|text| pair(text).is_err()));
    }

    #[test]
    fn a_refusal_names_the_key_and_what_is_allowed() {
        assert_eq!(
            State::default().set("n", "300").unwrap_err(),
            "`n`: must be a whole number from 2 to 256, not “300”"
        );
    }
}
