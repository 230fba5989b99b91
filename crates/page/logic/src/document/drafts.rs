//! Remembers the earlier forms of the sequence that the user is making. The browser's history holds links with those
//! forms, and going Back to one must not undo the edits made since.

use crate::numbers::checksum;
use crate::state::sequence::Sequence;

#[derive(Default)]
pub(super) struct Drafts {
    checksums: Vec<u32>,
}

fn checksum_of(sequence: &Sequence) -> u32 {
    let text: String =
        sequence.entries.iter().flat_map(|entry| [&entry.link, "\n", &entry.text, "\n"]).collect();
    checksum(text.as_bytes())
}

impl Drafts {
    pub fn record(&mut self, before: &Sequence, after: &Sequence) {
        if before.entries != after.entries {
            self.checksums.extend([before, after].map(checksum_of));
        }
    }

    /// Whether the `present` sequence should replace that of a link. It should if it is being made in this visit, and
    /// the `linked` one is empty or an earlier form of it.
    pub fn supersedes(&self, present: &Sequence, linked: &Sequence) -> bool {
        let is_draft = |sequence| self.checksums.contains(&checksum_of(sequence));
        let is_being_made = !present.entries.is_empty() && is_draft(present);
        is_being_made && linked.entries != present.entries && (linked.entries.is_empty() || is_draft(linked))
    }
}
