//! Adding, choosing, changing and deleting peaks.

mod handles;

pub use handles::Handle;
use handles::new_peak;
use lull_core::{Action, Peak};

use crate::document::{Change, Document};
use crate::geometry::{Pixel, Viewport};
use crate::outbox::Outbox;

/// A key moves a handle by this share of the map's half width.
const NUDGE: f64 = 0.04;

#[derive(Clone, Debug)]
pub enum Message {
    Select(usize),
    /// Select the peak that is so many places further on in the list.
    SelectNext(isize),
    /// Add a peak, at a place on the map if one is given.
    Add(Option<[f64; 2]>),
    Delete,
    /// Move a handle of the selected peak a little, by the signs of x and y.
    Nudge(Handle, [isize; 2]),
}

pub(super) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "add-peak" => Message::Add(None),
        "delete-peak" => Message::Delete,
        _ => return None,
    })
}

pub(super) fn for_key(key: &str, arrow: Option<Action>, is_shifted: bool) -> Option<Message> {
    Some(match key {
        "+" | "=" => Message::Nudge(Handle::Size, [1; 2]),
        "-" => Message::Nudge(Handle::Size, [-1; 2]),
        "[" => Message::SelectNext(-1),
        "]" => Message::SelectNext(1),
        "a" => Message::Add(None),
        "delete" | "backspace" => Message::Delete,
        _ => Message::Nudge(if is_shifted { Handle::End } else { Handle::Centre }, arrow?.offset()),
    })
}

/// A handle that is being dragged, with its peak as it was when the drag began.
#[derive(Clone, Copy)]
pub(super) struct PeakGrip {
    pub index: usize,
    handle: Handle,
    peak: Peak,
}

impl PeakGrip {
    pub fn drag(self, [from, to]: [Pixel; 2], view: &Viewport, document: &mut Document, out: &mut Outbox) {
        let (Self { index, handle, peak }, [x, y]) = (self, view.position(to));
        // If the peak ends up off the map, its handle is drawn on the edge. Dragging that handle brings the true end to
        // the pointer.
        let end = [peak.to.x, peak.to.y];
        let origin = if handle == Handle::End && view.clamp(end) != end { end } else { view.position(from) };
        let dragged = handle.dragged(peak, [x - origin[0], y - origin[1]], view.half_width);
        replace_peak(Change::Ongoing, index, dragged, document, out);
    }
}

#[derive(Default)]
pub struct Editor {
    pub selected: usize,
}

impl Editor {
    pub(super) fn update(&mut self, message: Message, document: &mut Document, out: &mut Outbox) {
        let (peaks, half_width) = (&document.scenario().field.peaks, document.scenario().half_width);
        let (count, selected) = (peaks.len(), self.selected);
        match message {
            Message::Select(index) => self.selected = index,
            Message::SelectNext(by) => {
                self.selected = (selected + count).saturating_add_signed(by) % count.max(1)
            }
            Message::Add(position) => {
                // Peaks that are added without a pointer are spread out, so that each can be taken hold of.
                let spread = [((count % 7) as f64 - 3.0) * 0.15 * half_width, 0.3 * half_width];
                let peak = new_peak(peaks, position.unwrap_or(spread), half_width);
                if document.edit(Change::Done, out, |state| state.edit_peaks(|peaks| peaks.push(peak))) {
                    self.selected = count;
                }
            }
            Message::Delete | Message::Nudge(..) if selected >= count => {}
            Message::Delete => {
                document
                    .edit(Change::Done, out, |state| state.edit_peaks(|peaks| _ = peaks.remove(selected)));
                self.selected = selected.saturating_sub(1);
            }
            Message::Nudge(handle, signs) => {
                let by = signs.map(|sign| sign as f64 * NUDGE * half_width);
                replace_peak(
                    Change::Done,
                    selected,
                    handle.dragged(peaks[selected], by, half_width),
                    document,
                    out,
                );
            }
        }
    }

    /// Every handle of the selected peak, and then the centre of each, with where they are drawn.
    pub(super) fn grips(&self, peaks: &[Peak], view: &Viewport) -> impl Iterator<Item = (PeakGrip, Pixel)> {
        let own = Handle::ALL.map(|handle| (self.selected, handle));
        let handles = own.into_iter().chain((0..peaks.len()).map(|index| (index, Handle::Centre)));
        handles.filter_map(|(index, handle)| {
            let peak = *peaks.get(index)?;
            Some((PeakGrip { index, handle, peak }, handle.pixel(&peak, view)))
        })
    }
}

fn replace_peak(change: Change, index: usize, peak: Peak, document: &mut Document, out: &mut Outbox) {
    document.edit(change, out, |state| {
        state.edit_peaks(|peaks| peaks.get_mut(index).into_iter().for_each(|old| *old = peak))
    });
}
