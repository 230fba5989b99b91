//! The members of a forecast: their outlines, and their routes. All members share one route, the trunk, until the
//! update. There it fans out into a branch for each member.

use lull_protocol::{Branch, MemberCosts};

use super::marks;
use super::picture::{Picture, Row};
use crate::surface::Pen;
use crate::theme::Ink;

/// Whether the vehicle has learnt which member is true, so that the others no longer matter.
fn is_known(&Picture { plans, time, .. }: &Picture) -> bool {
    plans.subject.truth.is_some() && plans.subject.scenario.update_at.is_some_and(|update| time >= update)
}

pub(super) fn draw_outlines(picture: &Picture, frame: f64) {
    let Picture { surface, view, page, plans, .. } = picture;
    let snapshots = page.threat.snapshots.get(&plans.subject).into_iter().flatten();
    let nearest = snapshots.min_by_key(|(own, _)| own.abs_diff(frame.round() as usize));
    let Some((_, snapshot)) = nearest.filter(|_| plans.has_member_costs && !is_known(picture)) else {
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
    by_member: &'a MemberCosts,
}

impl<'a> Fan<'a> {
    pub fn of(picture: &'a Picture) -> Option<Self> {
        let by_member = picture.page.members.get(&picture.plans.subject)?;
        by_member.last_step().and(Some(Self { picture, by_member }))
    }

    fn row(&self, branch: &Branch, step: usize) -> Row {
        let grid = &self.picture.plans.grid;
        let [x, y] = grid.position(branch.at(step));
        [x, y, grid.time(step.min(branch.last_step()))]
    }

    /// Draws the branches. Each is faint, so that a way that many members share stands out.
    pub fn draw_lines(&self) {
        let (picture, MemberCosts { branches, fork, .. }) = (self.picture, self.by_member);
        let opacity = (1.8 / (branches.len() as f64).sqrt()).min(0.8)
            * if picture.plans.subject.truth.is_some() { 0.5 } else { 1.0 };
        for branch in branches.iter().filter(|_| !is_known(picture)) {
            let track: Vec<_> = (*fork..=branch.last_step()).map(|step| self.row(branch, step)).collect();
            picture.surface.trace(picture.corners(&track));
            picture.surface.stroke(Pen(Ink::Frontier, opacity, 2.0, &[]));
        }
    }

    /// Draws a vehicle on each branch, if the update has come and no member is picked as true. Returns whether it drew
    /// them.
    pub fn draw_vehicles(&self) -> bool {
        let picture @ &Picture { surface, plans, time, .. } = self.picture;
        let steps = time / plans.grid.step_time;
        let has_split = plans.subject.truth.is_none() && steps > self.by_member.fork as f64;
        for branch in self.by_member.branches.iter().filter(|_| has_split) {
            let [from, to] = [0, 1].map(|ahead| self.row(branch, steps as usize + ahead));
            let [x, y, now] = [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * steps.fract());
            surface.trace_circle(picture.place([x, y], now), 4.0);
            surface.stamp(if from[..2] == to[..2] && from[2] < to[2] { Ink::Wait } else { Ink::Text });
        }
        has_split
    }

    pub fn draw_fork(&self) {
        let [x, y, time] = self.row(&self.by_member.branches[0], self.by_member.fork);
        self.picture.surface.trace_shape(self.picture.place([x, y], time), 6.5, &marks::TRIANGLE);
        self.picture.surface.stamp(Ink::Frontier);
    }
}
