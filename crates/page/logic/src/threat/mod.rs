//! Pictures of the threat: snapshots around the playhead for the flat map, and a volume for the 3-D view.

use std::collections::BTreeMap;

use lull_protocol::{Query, Snapshot, Subject, ask};

use crate::answers::{About, AnswerSlot, Needs, PerSubject};
use crate::plans::Plans;
use crate::playback::Playback;
use crate::state::State;

/// The page holds no more snapshots of one field than this.
const MOST_SNAPSHOTS: usize = 32;

pub struct Threat {
    /// The snapshots by their frame numbers.
    pub snapshots: PerSubject<BTreeMap<usize, Snapshot>>,
    pub volume: AnswerSlot<ask::Volume>,
}

impl Default for Threat {
    fn default() -> Self {
        let is_alike = Subject::looks_like;
        Self { snapshots: PerSubject::shared_if(is_alike), volume: PerSubject::shared_if(is_alike) }
    }
}

impl Threat {
    pub(crate) fn ask(&self, plans: &Plans, state: &State, playback: &Playback, needs: &mut Needs) {
        if state.is_on_roads() {
            return;
        }
        if state.pose.is_tilted() || state.is_stepping() {
            needs.essential.extend(self.volume.lacking(plans, ask::Volume {}));
        }
        if !self.lacking_frames(&plans.subject, playback, 8).is_empty() {
            // Only two are asked for at a time, since a slider has to wait while they are drawn.
            let frames = self.lacking_frames(&plans.subject, playback, 12).into_iter().take(2).collect();
            needs.extra.push(ask::Snapshots { frames }.question());
        }
    }

    /// Those of the next `count` frames that the playhead needs and that have no snapshot yet.
    pub(crate) fn lacking_frames(&self, subject: &Subject, playback: &Playback, count: usize) -> Vec<usize> {
        let held = self.snapshots.get(subject);
        playback
            .frames(subject, count)
            .filter(|frame| held.is_none_or(|held| !held.contains_key(frame)))
            .collect()
    }

    /// Adds snapshots. If there are then too many, drops those that are furthest in time from the new ones.
    pub(crate) fn add_snapshots(&mut self, about: About, snapshots: Vec<Snapshot>) {
        self.snapshots.update(about, |held| {
            let (mut held, newest) = (held.unwrap_or_default(), snapshots.first().map_or(0, |new| new.frame));
            held.extend(snapshots.into_iter().map(|snapshot| (snapshot.frame, snapshot)));
            while held.len() > MOST_SNAPSHOTS {
                let furthest = held.keys().copied().max_by_key(|frame| frame.abs_diff(newest));
                held.remove(&furthest.unwrap_or_default());
            }
            held
        });
    }
}
