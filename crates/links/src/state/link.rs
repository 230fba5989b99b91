//! The state as the part of a link after `#`: a checksum, a version, and what differs from the scene.
//!
//! The checksum comes first, so that a link that is cut off still has it. A link that a person
//! writes may leave it out.

use super::scenes::Scene;
use super::settings::{LAST_SEED, LINKED};
use super::study_setup::MOST_RUNS;
use super::values::{OMITTED, named, number, refusal, whole};
use super::{State, fitting, flow};

const VERSION: &str = "1";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub state: State,
    /// The time at which playback stands, if it is paused.
    pub paused_at: Option<f64>,
    /// False if the link leaves the scene to its lesson.
    pub names_scene: bool,
    /// What had to be changed for the link to open.
    pub remark: Option<String>,
}

impl Link {
    pub fn to(state: State) -> Self {
        Self { state, paused_at: None, names_scene: true, remark: None }
    }
}

type Pairs = Vec<(String, String)>;

/// A link's checksum. It is taken over the decoded text, since mail and chat programs escape links in their own ways.
fn checksum(pairs: &[(String, String)]) -> String {
    let text: String = pairs.iter().flat_map(|(key, value)| [key, "=", value, "&"]).collect();
    format!("{:08x}", super::values::checksum(text.as_bytes()))
}

pub fn encode(state: &State, paused_at: Option<f64>) -> String {
    encode_with(&["scene", "seed"], state, paused_at)
}

/// Like [`encode`], for a link that may leave the scene to its lesson.
pub fn encode_link(Link { state, paused_at, names_scene, .. }: &Link) -> String {
    encode_with(if *names_scene { &["scene", "seed"] } else { &["seed"] }, state, *paused_at)
}

fn encode_with(first_keys: &[&str], state: &State, paused_at: Option<f64>) -> String {
    let mut pairs: Pairs = vec![("v".into(), VERSION.into())];
    pairs.extend(first_keys.iter().map(|&key| (key.into(), state.get(key).unwrap_or_default())));
    // Each written setting is also applied to `decoded`, as opening the link would, because one setting may change
    // another's default.
    let mut decoded = State::of(state.scene, state.seed);
    for setting in LINKED {
        let value = (setting.get)(state);
        if value != (setting.get)(&decoded) {
            _ = decoded.set(setting.key, &value);
            pairs.push((setting.key.into(), value));
        }
    }
    pairs.extend(paused_at.map(|time| ("t".into(), (time as f32).to_string())));
    let mut text = form_urlencoded::Serializer::new(String::new());
    text.append_pair("sum", &checksum(&pairs)).extend_pairs(&pairs).finish().replace("%2C", ",")
}

pub fn decode(fragment: &str) -> Result<Link, String> {
    let mut pairs: Pairs =
        form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).into_owned().collect();
    if pairs.is_empty() {
        return Ok(Link::default());
    }
    if pairs[0].0 == "sum" && pairs.remove(0).1 != checksum(&pairs) {
        return Err("it was cut off or changed. If you edited it on purpose, remove its sum=… part".into());
    }
    let mut take = |key: &str| Some(pairs.remove(pairs.iter().position(|pair| pair.0 == key)?).1);
    match take("v").as_deref() {
        Some(VERSION) => {}
        Some(_) => return Err("it comes from a newer release of Lull. Reload to update".into()),
        None => return Err("it has no version, v=1".into()),
    }
    let scene = take("scene")
        .map(|text| named(&Scene::NAMES, &text).map_err(|allowed| refusal("scene", &allowed, &text)))
        .transpose()?;
    // A study that starts at the last seed has runs beyond that seed, and each of them must open as a scene.
    let seed = take("seed")
        .map(|text| {
            whole(&text, 0..=LAST_SEED + MOST_RUNS).map_err(|allowed| refusal("seed", &allowed, &text))
        })
        .transpose()?;
    let paused_at =
        take("t").map(|text| number(&text).map_err(|allowed| refusal("t", &allowed, &text))).transpose()?;
    let base = scene.unwrap_or(State::default().scene);
    let mut state = State::of(base, seed.unwrap_or(base.first_seed()));
    pairs.iter().try_for_each(|(key, value)| state.set(key, value))?;
    // A link that a person writes may add a flow, and leave it to imply the vehicle.
    if !pairs
        .iter()
        .any(|(key, _)| ["vehicle", "rival", "steering", "resolution", "search"].contains(&key.as_str()))
    {
        flow::steer_through(&mut state);
    }
    let omission = pairs.iter().any(|(key, value)| key == "no-go" && value == OMITTED).then(|| {
        "This scene's no-go areas were too many for a link, so the route ignores them. Drop their file on the page again.".into()
    });
    let remark = omission.or(fitting::settle(&mut state));
    fitting::checked_scenario(&state)?;
    Ok(Link { state, paused_at, names_scene: scene.is_some(), remark })
}

#[cfg(test)]
mod tests {
    use lull_core::Scenario;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn edited() -> State {
        let mut state = State::of(Scene::Paper, 5);
        state.edit_peaks(|peaks| peaks.truncate(2));
        let choices = [
            ("np", "7"),
            ("start", "-1.5,2"),
            ("resolution", "multires"),
            ("n", "32"),
            ("study", "multires"),
            ("study-runs", "2000"),
            ("embed", ""),
            ("lesson", "a&b=%ü"),
        ];
        choices.into_iter().for_each(|(key, value)| state.set(key, value).unwrap());
        state
    }

    #[test]
    fn a_link_holds_the_whole_state() {
        let mut with_table = State::default();
        with_table.load_scenario(
            Scenario::from_bytes(include_bytes!("../../../../tests/fixtures/table-scenario-v1.json"))
                .unwrap(),
        );
        for state in [State::default(), edited(), with_table] {
            assert_eq!(
                decode(&encode(&state, Some(2.5))),
                Ok(Link { paused_at: Some(2.5), ..Link::to(state) })
            );
        }
    }

    #[test]
    fn every_cut_is_noticed() {
        let link = encode(&edited(), None);
        assert!((1..link.len()).all(|length| decode(&link[..length]).is_err()));
    }

    #[test]
    fn a_link_may_be_written_by_hand_or_escaped_again() {
        assert_eq!(decode("#v=1&scene=still&d=4").unwrap().state.base.grid, 16);
        assert_eq!(
            decode(&encode(&edited(), None).replace(',', "%2c").replace('*', "%2A")).unwrap().state,
            edited()
        );
        assert!(decode("v=2&wind=3").unwrap_err().contains("newer"));
        assert!(decode("v=1&wait=-1").unwrap_err().contains("costs.wait"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn any_link_gives_a_usable_state_or_a_message(choices in prop::collection::vec((0..LINKED.len(), "[-0-9.,_*e]{0,6}|multires|astar|\\PC{0,40}"), 0..3)) {
            let pairs: String = choices.iter().map(|(index, value)| format!("&{}={value}", LINKED[*index].key)).collect();
            match decode(&format!("v=1{pairs}")) {
                Ok(link) => assert_eq!(decode(&encode(&link.state, None)).unwrap().state, link.state),
                Err(message) => assert!(!message.is_empty()),
            }
        }
    }
}
