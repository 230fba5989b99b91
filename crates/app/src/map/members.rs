//! The members of a forecast: their outlines, and the routes into which a trunk fans out at the update.

use lull_protocol::{Branch, Outlook};

use super::marks;
use super::picture::{Picture, Row};
use crate::surface::Pen;
use crate::theme::Ink;

/// Whether the vehicle has learnt which member is true, so that the others no longer matter.
fn is_known(&Picture { results, time, .. }: &Picture) -> bool {
    results.subject.truth.is_some() && results.subject.scenario.update_at.is_some_and(|update| time >= update)
}

pub(super) fn draw_outlines(picture: &Picture, frame: f64) {
    let Picture { surface, view, results, .. } = picture;
    let nearest = results.snapshots.iter().min_by_key(|(own, _)| own.abs_diff(frame.round() as usize));
    let Some((_, snapshot)) = nearest.filter(|_| results.outlook.is_some() && !is_known(picture)) else {
        return;
    };
    let [left, top, side, _] = view.whole();
    surface.context.begin_path();
    for line in snapshot.outlines.lines() {
        surface.add_line(line.map(|[x, y]| [left + side * x, top + side * (1.0 - y)]));
    }
    // Thousands of round ends would be slow to draw.
    surface.context.set_line_cap("butt");
    surface.stroke(Pen(Ink::Text, 0.3, 0.8, &[]));
    surface.context.set_line_cap("round");
}

pub(super) struct Fan<'a> {
    picture: &'a Picture<'a>,
    outlook: &'a Outlook,
}

impl<'a> Fan<'a> {
    pub fn of(picture: &'a Picture) -> Option<Self> {
        let outlook = picture.results.outlook.as_ref()?;
        outlook.has_branches().then_some(Self { picture, outlook })
    }

    fn row(&self, branch: &Branch, step: usize) -> Row {
        let grid = &self.picture.results.grid;
        let [x, y] = grid.position(branch.at(step));
        [x, y, grid.time(step.min(branch.last_step()))]
    }

    /// Each is faint, so that a way that many share is stronger.
    pub fn draw_lines(&self) {
        let (picture, Outlook { branches, fork, .. }) = (self.picture, self.outlook);
        let opacity = (1.8 / (branches.len() as f64).sqrt()).min(0.8)
            * if picture.results.subject.truth.is_some() { 0.5 } else { 1.0 };
        for branch in branches.iter().filter(|_| !is_known(picture)) {
            let track: Vec<_> = (*fork..=branch.last_step()).map(|step| self.row(branch, step)).collect();
            picture.surface.trace(picture.corners(&track));
            picture.surface.stroke(Pen(Ink::Frontier, opacity, 2.0, &[]));
        }
    }

    /// Once the update has come, and no member is picked, there is a vehicle on each branch. Says whether that is so.
    pub fn draw_vehicles(&self) -> bool {
        let picture @ &Picture { surface, results, time, .. } = self.picture;
        let steps = time / results.grid.step_time;
        let has_split = results.subject.truth.is_none() && steps > self.outlook.fork as f64;
        for branch in self.outlook.branches.iter().filter(|_| has_split) {
            let [from, to] = [0, 1].map(|later| self.row(branch, steps as usize + later));
            let [x, y, now] = [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * steps.fract());
            surface.trace_circle(picture.place([x, y], now), 4.0);
            surface.stamp(if from[..2] == to[..2] && from[2] < to[2] { Ink::Wait } else { Ink::Text });
        }
        has_split
    }

    pub fn draw_fork(&self) {
        let [x, y, time] = self.row(&self.outlook.branches[0], self.outlook.fork);
        self.picture.surface.trace_shape(self.picture.place([x, y], time), 6.5, &marks::TRIANGLE);
        self.picture.surface.stamp(Ink::Frontier);
    }
}
