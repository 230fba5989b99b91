//! Reads the part of each frame that the map needs.

use std::ops::Range;
use std::rc::Rc;

use lull_geometry::Progress;

use crate::Error;
use crate::fill_values::Frames;
use crate::series::{Frame, Store};

/// The most values, and the most frames, that are read in one batch. Frames are read in batches since a file may pack many
/// into one chunk.
const BATCH: [usize; 2] = [4_000_000, 96];
const FIRST_BATCH: usize = 8;

/// Reads the `needed` frames of every member. In each frame that is returned, the members' values follow one another.
pub(crate) fn gather_members(
    members: &[Vec<Frame>],
    needed: Range<usize>,
    lines: &[Vec<usize>; 2],
    progress: Progress,
) -> Result<Frames, Error> {
    let mut frames = Frames::new();
    for (member, own) in members.iter().enumerate() {
        let own = gather(&own[needed.clone()], lines, &mut |share| {
            progress((member as f64 + share) / members.len() as f64)
        })?;
        if member == 0 {
            frames = own;
            frames.iter_mut().for_each(|frame| frame.reserve_exact(frame.len() * (members.len() - 1)));
        } else {
            frames.iter_mut().zip(own).for_each(|(frame, own)| frame.extend(own));
        }
    }
    Ok(frames)
}

/// Reads some columns and rows of each frame.
fn gather(frames: &[Frame], lines: &[Vec<usize>; 2], progress: Progress) -> Result<Frames, Error> {
    let window: [Range<usize>; 2] = lines
        .each_ref()
        .map(|lines| lines.iter().copied().min().unwrap_or(0)..lines.iter().max().map_or(0, |last| last + 1));
    let area = window[0].len() * window[1].len();
    let follows = |a: &Frame, b: &Frame| {
        b.index == a.index + 1
            && a.store.as_ref().zip(b.store.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b))
    };
    let mut gathered = Vec::new();
    while let Some(run) = frames[gathered.len()..].chunk_by(follows).next() {
        // The first batches are short, so that progress shows at once.
        let most = (BATCH[0] / area).clamp(1, BATCH[1]).min(gathered.len().max(FIRST_BATCH));
        let batch = &run[..most.min(run.len())];
        let read = |store: &Rc<dyn Store>| store.read(batch[0].index..batch[0].index + batch.len(), &window);
        let values = batch[0].store.as_ref().map_or_else(|| Ok(vec![f64::NAN; area]), read)?;
        if values.len() != area * batch.len() {
            return Err(Error::bad_table("a frame has the wrong number of values: the file may be damaged"));
        }
        for frame in values.chunks_exact(area) {
            let mut kept = Vec::with_capacity(lines[0].len() * lines[1].len());
            for row in lines[1].iter().map(|j| &frame[(j - window[1].start) * window[0].len()..]) {
                kept.extend(lines[0].iter().map(|i| row[i - window[0].start]));
            }
            gathered.push(kept);
        }
        progress(gathered.len() as f64 / frames.len() as f64);
    }
    Ok(gathered)
}
