//! While a price changes, the live worker goes to and fro between a large scene and its draft. Laying a forecast on a
//! grid takes longer than the draft's plans, so it keeps both fields.

use lull_core::Field;
use lull_protocol::{DRAFT_SIZE, Subject};

/// The field of the one of those two that is not in use.
#[derive(Default)]
pub struct OtherGrid(Option<(Subject, Field)>);

impl OtherGrid {
    /// Takes the field that was last in use, and returns the one for `subject` if that is at hand.
    ///
    /// Any field that serves neither grid is freed here, so that it is never in memory beside the next.
    pub fn exchange(&mut self, last: Option<(Subject, Field)>, subject: &Subject) -> Option<Field> {
        let mut found = None;
        for (own, field) in [self.0.take(), last].into_iter().flatten() {
            if own.has_field_of(subject) {
                found = Some(field);
            } else if differs_only_by_drafting(&own, subject) {
                self.0 = Some((own, field));
            }
        }
        found
    }
}

fn differs_only_by_drafting(one: &Subject, other: &Subject) -> bool {
    let mut regridded = one.clone();
    regridded.scenario.grid = other.scenario.grid;
    one.scenario.grid.min(other.scenario.grid) == DRAFT_SIZE && regridded.has_field_of(other)
}
