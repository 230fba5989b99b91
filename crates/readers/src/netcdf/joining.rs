//! Joins the series of several files into one. The files may follow each other in time, or hold different
//! members of an ensemble, or both.

use lull_forecast::Error;
use lull_forecast::reading::{Frame, LegacyReading, Series, Statistic};

/// The frames of one member, grouped by the file that they come from.
struct Member {
    label: Option<String>,
    files: Vec<Vec<Frame>>,
}

fn start_time(frames: &[Frame]) -> f64 {
    frames.iter().map(|frame| frame.time).fold(f64::INFINITY, f64::min)
}

/// Joins `parts`, which has one series for each file. Files that start at the same time are taken for
/// different members.
pub(super) fn join(parts: Vec<Series>) -> Result<Series, Error> {
    let start_times: Vec<_> = parts.iter().map(|part| start_time(&part.frames)).collect();
    let has_members = parts.iter().any(|part| part.members.len() > 1)
        || (1..parts.len()).any(|index| start_times[..index].contains(&start_times[index]));
    let (mut members, mut is_by_file) = (Vec::<Member>::new(), false);
    for (part, begins) in parts.iter().zip(start_times) {
        for (index, frames) in part.frames.chunk_by(|a, b| a.member == b.member).enumerate() {
            let label = part.members.get(index).filter(|_| has_members).cloned();
            match members.iter_mut().find(|member| member.label == label) {
                Some(member) if member.files.iter().all(|file| start_time(file) != begins) => {
                    member.files.push(frames.to_vec())
                }
                known => {
                    is_by_file |= known.is_some();
                    members.push(Member { label, files: vec![frames.to_vec()] });
                }
            }
        }
    }
    is_by_file |= members.len() > 1 && members.iter().any(|member| member.label.is_none());
    if is_by_file && members.iter().any(|member| member.files.len() > 1) {
        return Err(Error::bad_table(
            "some files begin at the same time, and do not say which member they hold: give one forecast, or one file for each member",
        ));
    }

    let periods = parts.iter().filter_map(|part| part.legacy.period);
    let legacy = LegacyReading {
        period: periods.reduce(|[first, last], [from, until]| [first.min(from), last.max(until)]),
        was_misread: parts.iter().any(|part| part.legacy.was_misread),
    };
    // The file for step 0 may mark its values as instants although the other files hold sums or means, so any
    // other statistic takes precedence.
    let statistic =
        parts.iter().map(|part| part.statistic).find(|own| *own != Statistic::Instant).unwrap_or_default();
    let mut whole = Series {
        legacy,
        statistic,
        ..parts.into_iter().next().ok_or_else(|| Error::bad_table(crate::CRASHED))?
    };
    whole.members =
        members.iter().filter(|_| members.len() > 1).filter_map(|member| member.label.clone()).collect();
    if is_by_file {
        whole.number_members_by_file(members.len())?;
    }
    let given: usize = members.iter().flat_map(|member| &member.files).map(Vec::len).sum();
    let numbered = |(member, own): (usize, Member)| {
        merge_preferring_newer(own.files).into_iter().map(move |frame| Frame { member, ..frame })
    };
    whole.frames = members.into_iter().enumerate().flat_map(numbered).collect();
    if whole.frames.len() < given {
        whole
            .notices
            .push("Some times are in two files, and are taken from the one that begins later.".into());
    }
    Ok(whole)
}

/// Merges the files of one member. A time that is in two files is taken from the file that starts later,
/// because that file holds the newer forecast.
fn merge_preferring_newer(mut files: Vec<Vec<Frame>>) -> Vec<Frame> {
    files.sort_by(|a, b| start_time(a).total_cmp(&start_time(b)));
    files.into_iter().fold(Vec::new(), |mut frames, mut newer| {
        frames.retain(|older| newer.iter().all(|newer| newer.time != older.time));
        frames.append(&mut newer);
        frames
    })
}
