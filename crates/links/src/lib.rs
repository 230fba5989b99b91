//! Opens a link to Lull's page as the scenario that the page shows.
//!
//! ```
//! use lull_core::Scenario;
//!
//! let scene = lull_links::open("https://example.org/lull/#v=1&scene=paper&seed=3")?;
//! assert_eq!(Scenario::from_bytes(scene.file.as_bytes()), Ok(Scenario::random(3)));
//! # Ok::<(), String>(())
//! ```
#![warn(missing_docs)]

// The page is built on the same state, so that it and the command line cannot read a link differently. The state is
// the page's own business, and may change in any release.
#[doc(hidden)]
pub mod state;

use state::scenes::Scene;
use state::{View, link};

/// The scene of a link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkedScene {
    /// The text of its scenario file, with a field or with roads, as the page would export it.
    pub file: String,
    /// What had to be changed or left out for the link to open.
    pub notice: Option<String>,
}

/// The names by which a link calls the page's prepared scenes.
pub fn scene_names() -> impl Iterator<Item = &'static str> {
    Scene::NAMES.into_iter().filter(|&(_, scene)| scene != Scene::Own).map(|(name, _)| name)
}

/// Opens a whole address, or its part from `#` onwards. The error says what is wrong with it.
pub fn open(address: &str) -> Result<LinkedScene, String> {
    let address = address.trim().trim_matches(['<', '>', '"']);
    // An address with no `#` is that of the page as it first opens.
    let fragment = address
        .split_once('#')
        .map_or(if address.contains("://") { "" } else { address }, |(_, fragment)| fragment);
    if address.is_empty() {
        return Err("it is empty".into());
    }
    let link::Link { state, names_scene, remark, .. } = link::decode(fragment)?;
    if !state.has_map() {
        return Err(
            "it is to a view with no map: open a scene in Explore, and copy its link from Share".into()
        );
    }
    if state.view == View::Learn && !names_scene {
        return Err(
            "it leaves its scene to a lesson: open it in the page, and copy the link from Share".into()
        );
    }
    let file = match &state.roads {
        Some(roads) => {
            roads.scenario(state.base.costs, state.base.horizon).map_err(|error| error.to_string())?.to_json()
        }
        None => state.scenario_file().to_json(),
    };
    Ok(LinkedScene { file, notice: remark })
}
