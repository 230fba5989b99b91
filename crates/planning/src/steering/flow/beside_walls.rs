//! The guide's step from a point that the flow would carry against something barred.
//!
//! There the step cannot be taken in two parts, since the drift alone runs into the barrier that the vehicle steers clear of.
//! So the vehicle tries the eight courses over the ground that lead along the grid, where nothing need be read beside them.

use std::f64::consts::FRAC_1_SQRT_2;

use lull_geometry::Grid;

use super::triangle::along_course;
use crate::steering::guide_row::weights;

const COURSES: [[isize; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];

/// For each point, how far along either axis it can be carried with no danger of jumping a wall. That is one spacing more than
/// the distance to the nearest, since a point that ends beside a wall is noticed anyway.
pub(super) fn room(grid: &Grid, walled: Option<&[bool]>) -> Vec<f32> {
    let Some(walled) = walled else { return vec![f32::INFINITY; grid.area()] };
    let (size, stride) = (grid.size, grid.size + 2);
    let slots: Vec<_> = grid.points().map(|point| (point.j + 1) * stride + point.i + 1).collect();
    let mut room = vec![f32::INFINITY; stride * stride];
    slots.iter().zip(walled).filter(|(_, is_walled)| **is_walled).for_each(|(&slot, _)| room[slot] = 1.0);
    // A distance transform: one pass up the map and one down, each from the four neighbours that it has already been to.
    let behind = [1, size + 1, size + 2, size + 3];
    for &slot in &slots {
        room[slot] = behind.iter().fold(room[slot], |least, back| least.min(room[slot - back] + 1.0));
    }
    for &slot in slots.iter().rev() {
        room[slot] = behind.iter().fold(room[slot], |least, back| least.min(room[slot + back] + 1.0));
    }
    slots.iter().map(|&slot| room[slot]).collect()
}

/// The slice a step later, as it lies around one point.
pub(super) struct Around<'a> {
    pub next: &'a [f32],
    pub stride: usize,
    /// The point's index in the slice.
    pub slot: usize,
}

impl Around<'_> {
    /// The cost at an offset. Assumes that the way there does not lead past the border.
    #[inline]
    fn at(&self, [right, up]: [isize; 2]) -> f32 {
        self.next[self.slot.wrapping_add_signed(up * self.stride as isize + right)]
    }

    /// The least cost to go, for a point that the flow shifts by some spacings. `prices` are those of drifting and of driving.
    #[inline(never)]
    pub fn least_cost(&self, shift: [f32; 2], prices @ [_, driving]: [f32; 2]) -> f32 {
        let mut least = self.with_the_flow(shift, prices);
        // In a flow that it can stem, the vehicle can stay where it is, so no course that leads uphill need be tried.
        let to_beat =
            if shift[0] * shift[0] + shift[1] * shift[1] < 1.0 { self.at([0, 0]) } else { f32::INFINITY };
        least = crate::kernels::least(least, driving + to_beat);
        for course in COURSES.into_iter().filter(|&course| self.at(course) < to_beat) {
            least = crate::kernels::least(least, driving + self.on_course(course, shift));
        }
        least
    }

    /// The least cost at which a step on one course can end.
    #[inline]
    fn on_course(&self, [right, up]: [isize; 2], shift: [f32; 2]) -> f32 {
        let per_length = if right * up == 0 { 1.0 } else { FRAC_1_SQRT_2 };
        let course = [right, up].map(|part| part as f64 * per_length);
        let Some([flow, own]) = along_course(course, shift.map(f64::from), 1.0) else { return f32::INFINITY };
        // By weaving, the vehicle can make good any distance between these two. They are counted in points along the course.
        let [shortest, longest] =
            [(flow - own).max(0.0), flow + own].map(|length| (length * per_length) as f32);
        let (mut least, mut passed, mut here) = (f32::INFINITY, 0, self.at([0, 0]));
        while (passed as f32) < longest {
            let [x, y] = [passed * right, passed * up];
            let ahead = self.at([x + right, y + up]);
            let cuts_a_corner =
                right * up != 0 && self.at([x + right, y]) + self.at([x, y + up]) == f32::INFINITY;
            if ahead == f32::INFINITY || cuts_a_corner {
                break;
            }
            let [from, to] = [shortest, longest].map(|length| length - passed as f32);
            if from <= 1.0 {
                let share = if ahead < here { to.min(1.0) } else { from.max(0.0) };
                let cost = if share == 1.0 { ahead } else { here + share * (ahead - here) };
                // Where `here` is barred the cost is not a number, and is passed over.
                least = crate::kernels::least(least, cost);
            }
            (passed, here) = (passed + 1, ahead);
        }
        least
    }

    /// The cost of going with the flow, and driving just enough to keep off what is barred.
    fn with_the_flow(&self, shift: [f32; 2], [drifting, driving]: [f32; 2]) -> f32 {
        let samples = shift[0].abs().max(shift[1].abs()) as usize + 1;
        let nearest = |at: f32| (at + 0.5f32.copysign(at)) as isize;
        let is_open = |sample| {
            self.at(shift.map(|part| nearest(part * sample as f32 / samples as f32))) < f32::INFINITY
        };
        if !(1..=samples).all(is_open) {
            return f32::INFINITY;
        }
        let ([x, y], signs) = (shift.map(|part| part as isize), shift.map(|part| part.signum() as isize));
        let corners = [[x, y], [x + signs[0], y], [x, y + signs[1]], [x + signs[0], y + signs[1]]];
        let (mut sum, mut open) = (0.0, 0.0);
        for (weight, corner) in
            weights([shift[0] - x as f32, shift[1] - y as f32].map(f32::abs)).into_iter().zip(corners)
        {
            if self.at(corner) < f32::INFINITY {
                (sum, open) = (sum + weight * self.at(corner), open + weight);
            }
        }
        sum / open + open * drifting.min(driving) + (1.0 - open) * driving
    }
}
