//! Adding, choosing, changing and deleting peaks.

use lull_core::Peak;

use crate::app::{App, Change, Tool};
use crate::dom;
use crate::model::peak_editor::{Handle, new_peak};

/// A key moves a handle by this share of the map's half width.
const NUDGE: f64 = 0.04;

pub fn install() {
    dom::listen(&dom::get("peak-list"), "change", |app, _| {
        app.tool = Tool::Edit(dom::value(&dom::get("peak-list")).parse().unwrap_or(0));
        app.redraw();
    });
}

impl App {
    fn peaks(&self) -> &[Peak] {
        &self.pipeline.wanted.scenario.field.peaks
    }

    fn selected_peak(&self) -> Option<(usize, Peak)> {
        let Tool::Edit(index) = self.tool else { return None };
        Some((index, *self.peaks().get(index)?))
    }

    pub fn add_peak(&mut self, position: Option<[f64; 2]>) {
        let (half_width, index) = (self.state.base.half_width, self.peaks().len());
        // Peaks that are added without a pointer are spread out, so that each can be taken hold of.
        let spread = [((index % 7) as f64 - 3.0) * 0.15 * half_width, 0.3 * half_width];
        let peak = new_peak(self.peaks(), position.unwrap_or(spread), half_width);
        if matches!(self.tool, Tool::Edit(_))
            && self.edit(Change::Done, |state| state.edit_peaks(|peaks| peaks.push(peak)))
        {
            self.tool = Tool::Edit(index);
        }
    }

    pub fn delete_peak(&mut self) {
        if let Some((index, _)) = self.selected_peak() {
            self.edit(Change::Done, |state| state.edit_peaks(|peaks| _ = peaks.remove(index)));
            self.tool = Tool::Edit(index.saturating_sub(1));
        }
    }

    pub fn replace_peak(&mut self, change: Change, index: usize, peak: Peak) {
        self.edit(change, |state| {
            state.edit_peaks(|peaks| peaks.get_mut(index).into_iter().for_each(|old| *old = peak))
        });
    }

    pub fn nudge_peak(&mut self, handle: Handle, direction: [isize; 2]) {
        if let Some((index, peak)) = self.selected_peak() {
            let half_width = self.state.base.half_width;
            self.replace_peak(
                Change::Done,
                index,
                handle.dragged(peak, direction.map(|sign| sign as f64 * NUDGE * half_width), half_width),
            );
        }
    }

    pub fn select_next_peak(&mut self, by: isize) {
        if let (Tool::Edit(index), count @ 1..) = (&self.tool, self.peaks().len()) {
            self.tool = Tool::Edit((index + count).saturating_add_signed(by) % count);
            self.redraw();
        }
    }

    pub fn show_editor(&self) {
        let Tool::Edit(selected) = self.tool else { return };
        let options: Vec<_> =
            (0..self.peaks().len()).map(|index| (index.to_string(), format!("Peak {}", index + 1))).collect();
        dom::set_options("peak-list", &options, &selected.to_string());
        dom::set_flag(&dom::get("delete-peak"), "disabled", self.selected_peak().is_none());
    }
}
