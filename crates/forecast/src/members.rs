//! The members of an ensemble, which are read side by side and so share one scale.

use std::collections::BTreeSet;

use lull_geo::text::quoted;

use crate::fill_values::Frames;
use crate::levels::choose_level;
use crate::series::{Frame, Reading, Series};
use crate::variables::plain;
use crate::{Error, Missing, TableSource, period};

/// The most members that a forecast may have.
pub const MOST_MEMBERS: usize = 100;

/// What files call the dimension or the column of members.
pub const MEMBER_NAMES: [&str; 7] =
    ["number", "member", "realization", "ensemble", "realisation", "ensemble_member", "ens"];

/// Whether a dimension or a column of this name counts members.
pub fn names_members(name: &str) -> bool {
    MEMBER_NAMES.iter().any(|known| plain(known) == plain(name))
}

/// Returns the index of the member that the user has selected, or `None` if all are to be read. `name` is the file's word
/// for a member.
pub fn selected_member(name: &str, labels: &[String], reading: &mut Reading) -> Result<Option<usize>, Error> {
    let chosen = choose_level(&[&[name], &MEMBER_NAMES[..]].concat(), labels, reading);
    if reading.has_selected(&MEMBER_NAMES) || reading.has_selected(&[name]) {
        return chosen.map(Some);
    }
    check_count(labels.len(), &format!("keep fewer, or choose one (--select {name}=VALUE)")).map(|()| None)
}

fn check_count(count: usize, remedy: &str) -> Result<(), Error> {
    if count <= MOST_MEMBERS {
        return Ok(());
    }
    Err(Error::PastLimit(format!("there are more than {MOST_MEMBERS} members, which is the limit: {remedy}")))
}

impl Series {
    /// Numbers the members from 0, since they are told apart only by their files, and says so.
    pub fn number_members_by_file(&mut self, count: usize) -> Result<(), Error> {
        self.members = (0..count).map(|member| member.to_string()).collect();
        self.notices.push(format!(
            "The files cover the same times, and are taken as {count} equally likely members."
        ));
        check_count(count, "give fewer files")
    }

    /// Each member's frames in order of time. Fails unless they all have the same times.
    pub(crate) fn frames_by_member(&self) -> Result<Vec<Vec<Frame>>, Error> {
        check_count(self.members.len(), "give fewer files")?;
        let mut members = vec![Vec::new(); self.members.len().max(1)];
        self.frames.iter().for_each(|frame| members[frame.member].push(frame.clone()));
        let times =
            |frames: &[Frame]| frames.iter().map(|frame| frame.time.to_bits()).collect::<BTreeSet<_>>();
        let all = times(&self.frames);
        for (label, own) in self.members.iter().zip(&members) {
            if let Some(&lacking) = all.difference(&times(own)).next() {
                return Err(self.lacks(label, f64::from_bits(lacking)));
            }
        }
        members.iter().map(|frames| period::in_order(frames, &self.clock)).collect()
    }

    /// Fails if a member has no value at a time when others have, unless the user has said what that stands for.
    pub(crate) fn check_members(
        &self,
        frames: &Frames,
        times: &[f64],
        source: &TableSource,
    ) -> Result<(), Error> {
        if self.members.is_empty() || matches!(source.missing, Some(Missing::Value(_))) {
            return Ok(());
        }
        let is_empty = |values: &[f64]| values.iter().all(|value| value.is_nan());
        for (frame, &time) in frames.iter().zip(times).filter(|(frame, _)| !is_empty(frame)) {
            if let Some(member) = frame.chunks_exact(frame.len() / self.members.len()).position(is_empty) {
                return Err(self.lacks(&self.members[member], time));
            }
        }
        Ok(())
    }

    fn lacks(&self, label: &str, time: f64) -> Error {
        Error::bad_table(format!(
            "member {} has no values for {}, and others have: the members must cover the same times",
            quoted(label),
            self.clock.timestamp(time)
        ))
    }
}

/// One member's frames, each row by row.
pub(crate) type Levels = Vec<Vec<f32>>;

/// Gives all members the same gaps, since only then is the mean of their interpolations the interpolation of their mean.
///
/// A value that only some members lack becomes `stand_in`, or the highest level if that is `None`. But with no stand-in, a
/// point that some member lacks in every frame is land, and becomes missing in all. Returns how many values were changed.
pub(crate) fn share_gaps(members: &mut [Levels], stand_in: Option<f32>) -> usize {
    let mut changed = 0;
    for point in 0..members[0][0].len() {
        let is_land = stand_in.is_none()
            && members.iter().any(|member| member.iter().all(|frame| frame[point].is_nan()));
        for frame in 0..members[0].len() {
            if members.iter().all(|member| member[frame][point].is_nan()) {
                continue;
            }
            for level in members
                .iter_mut()
                .map(|member| &mut member[frame][point])
                .filter(|level| level.is_nan() != is_land)
            {
                *level = if is_land { f32::NAN } else { stand_in.unwrap_or(1.0) };
                changed += 1;
            }
        }
    }
    changed
}

/// The mean of the members' levels. Each is clipped to the range 0 to 1 first, so that the result is the mean of their
/// threats.
pub(crate) fn mean(members: &[Levels]) -> Levels {
    let at = |frame: usize, point: usize| {
        let total: f64 = members.iter().map(|member| f64::from(member[frame][point].clamp(0.0, 1.0))).sum();
        (total / members.len() as f64) as f32
    };
    (0..members[0].len())
        .map(|frame| (0..members[0][0].len()).map(|point| at(frame, point)).collect())
        .collect()
}
