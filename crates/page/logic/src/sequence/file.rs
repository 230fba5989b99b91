//! A sequence as a file. This is a stored format: add to it, and never change it.

use serde::{Deserialize, Serialize};

use crate::state::link;
use crate::state::sequence::{Entry, MOST_ENTRIES, one_line};

const VERSION: f64 = 1.0;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: serde_json::Number,
    scenes: Vec<Entry>,
}

pub(super) fn write(entries: &[Entry]) -> String {
    let file = File { version: (VERSION as u32).into(), scenes: entries.to_vec() };
    serde_json::to_string_pretty(&file).expect("it has only text keys") + "\n"
}

/// Reads a sequence's file. Every scene's link is decoded once, so that a damaged one is found now and not in front of
/// a class.
pub(super) fn read(json: &str) -> Result<Vec<Entry>, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    if serde_json::from_str(json).is_ok_and(|Versioned { version }| version > VERSION) {
        return Err("it comes from a newer release of Lull".into());
    }
    let File { scenes, .. } =
        serde_json::from_str(json).map_err(|error| error.to_string().replace("field `", "key `"))?;
    let tidy = |(Entry { text, link }, number): (Entry, usize)| {
        // A whole address may have been pasted in.
        let link = link.trim().rsplit('#').next().unwrap_or("").replace(char::is_whitespace, "+");
        let opened = if link.is_empty() { Err("it is empty".into()) } else { link::decode(&link) };
        opened.map_err(|cause| format!("the link of scene {number} cannot be opened: {cause}"))?;
        Ok(Entry { text: one_line(&text), link })
    };
    // Only one entry more than the limit is read, which is enough for the limit to refuse the file.
    let entries: Vec<_> =
        scenes.into_iter().zip(1..=MOST_ENTRIES + 1).map(tidy).collect::<Result<_, String>>()?;
    if entries.is_empty() { Err("it has no scenes".into()) } else { Ok(entries) }
}
