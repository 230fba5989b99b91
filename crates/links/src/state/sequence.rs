//! An instructor's scenes, each with a line of text, and how a link holds them.

use serde::{Deserialize, Serialize};

pub const MOST_ENTRIES: usize = 50;
pub const MOST_LETTERS: usize = 400;
/// A sequence may take this many bytes. Browsers and mail programs would not pass on a longer link.
const MOST_BYTES: usize = 100_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequence {
    pub entries: Vec<Entry>,
    /// The entry that was last opened, counted from 0.
    pub shown: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    #[serde(default)]
    pub text: String,
    /// The scene, as the part of a link after `#`.
    pub link: String,
}

impl Entry {
    /// Whether the entry's link opens in the view of this name.
    pub fn opens_in(&self, view: &str) -> bool {
        form_urlencoded::parse(self.link.as_bytes()).any(|(key, value)| key == "view" && value == view)
    }
}

impl Sequence {
    pub fn current(&self) -> Option<&Entry> {
        self.entries.get(self.shown)
    }

    pub fn check(&self) -> Result<(), String> {
        let bytes: usize = self.entries.iter().map(|entry| entry.link.len() + entry.text.len()).sum();
        if self.entries.len() > MOST_ENTRIES || bytes > MOST_BYTES {
            Err(format!("a sequence can hold {MOST_ENTRIES} scenes, and 100 KB in all"))
        } else if self.entries.iter().any(|entry| entry.text.chars().count() > MOST_LETTERS) {
            Err(format!("a scene's text can have {MOST_LETTERS} letters"))
        } else if self.shown >= self.entries.len().max(1) {
            Err(format!("the sequence has no scene {}", self.shown + 1))
        } else {
            Ok(())
        }
    }
}

/// The text with each line break, or other control character, turned into a space.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A line for each entry: its link, a space, its text, and a `;` that keeps any space at the end.
pub(super) fn show(entries: &[Entry]) -> String {
    entries.iter().map(|Entry { text, link }| format!("{link} {text};")).collect::<Vec<_>>().join("\n")
}

pub(super) fn parse(text: &str) -> Result<Vec<Entry>, String> {
    let entry = |line: &str| {
        let (link, text) = line.strip_suffix(';')?.split_once(' ').filter(|(link, _)| !link.is_empty())?;
        Some(Entry { text: one_line(text), link: link.into() })
    };
    text.lines().map(entry).collect::<Option<_>>().ok_or_else(|| "a sequence that the page has made".into())
}
