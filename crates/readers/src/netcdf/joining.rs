//! Makes one series of several files. They follow each other in time, or are the members of an ensemble, or both.

use lull_core::Error;
use lull_core::reading::{Formerly, Frame, Series, Statistic};

use crate::refusal;

/// One member's frames, a file at a time.
struct Member {
    label: Option<String>,
    files: Vec<Vec<Frame>>,
}

fn beginning(frames: &[Frame]) -> f64 {
    frames.iter().map(|frame| frame.time).fold(f64::INFINITY, f64::min)
}

pub(super) fn join(parts: Vec<Series>) -> Result<Series, Error> {
    let beginnings: Vec<_> = parts.iter().map(|part| beginning(&part.frames)).collect();
    let has_members = parts.iter().any(|part| part.members.len() > 1)
        || (1..parts.len()).any(|index| beginnings[..index].contains(&beginnings[index]));
    let (mut members, mut is_by_file) = (Vec::<Member>::new(), false);
    for (part, begins) in parts.iter().zip(beginnings) {
        for (index, frames) in part.frames.chunk_by(|a, b| a.member == b.member).enumerate() {
            let label = part.members.get(index).filter(|_| has_members).cloned();
            match members.iter_mut().find(|member| member.label == label) {
                Some(member) if member.files.iter().all(|file| beginning(file) != begins) => {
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
        return Err(refusal(
            "some files begin at the same time, and do not say which member they hold: give one forecast, or one file for each member",
        ));
    }

    let periods = parts.iter().filter_map(|part| part.formerly.period);
    let formerly = Formerly {
        period: periods.reduce(|[first, last], [from, until]| [first.min(from), last.max(until)]),
        was_misread: parts.iter().any(|part| part.formerly.was_misread),
    };
    // The file of step 0 may call an instant what the others give for intervals.
    let statistic =
        parts.iter().map(|part| part.statistic).find(|own| *own != Statistic::Instant).unwrap_or_default();
    let mut whole =
        Series { formerly, statistic, ..parts.into_iter().next().ok_or_else(|| refusal(crate::CRASHED))? };
    whole.members =
        members.iter().filter(|_| members.len() > 1).filter_map(|member| member.label.clone()).collect();
    if is_by_file {
        whole.number_members_by_file(members.len())?;
    }
    let given: usize = members.iter().flat_map(|member| &member.files).map(Vec::len).sum();
    let numbered = |(member, own): (usize, Member)| {
        newest(own.files).into_iter().map(move |frame| Frame { member, ..frame })
    };
    whole.frames = members.into_iter().enumerate().flat_map(numbered).collect();
    if whole.frames.len() < given {
        whole
            .notices
            .push("Some times are in two files, and are taken from the one that begins later.".into());
    }
    Ok(whole)
}

/// Where two files meet, the one that begins later holds the newer forecast.
fn newest(mut files: Vec<Vec<Frame>>) -> Vec<Frame> {
    files.sort_by(|a, b| beginning(a).total_cmp(&beginning(b)));
    files.into_iter().fold(Vec::new(), |mut frames, mut newer| {
        frames.retain(|older| newer.iter().all(|newer| newer.time != older.time));
        frames.append(&mut newer);
        frames
    })
}
