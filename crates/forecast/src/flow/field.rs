//! A flow's velocities on its own grid, and linear interpolation between them.

use std::sync::Mutex;

use lull_geometry::{Flow, Grid, Place, Velocity, Waypoint};

use super::locator::{Axis, Between, Locator, mix};
use crate::warp::Warp;

const GRIDS_KEPT: usize = 3;

/// One frame's velocities along the map's x and y, row by row. Both components are NaN where the flow is not known.
pub(crate) type Velocities = Vec<[f32; 2]>;

pub(crate) struct FlowField {
    locator: Locator,
    /// The frames' times on the map. A steady flow has one frame, and its axis a second line that nothing uses.
    times: Axis,
    pub frames: Vec<Velocities>,
    /// The distance on the map between neighbours, along the axis on which they are nearer.
    pub spacing: f64,
    plots: Mutex<Vec<Plot>>,
}

/// The flow at the points of a grid, in the two frames that were last asked for.
struct Plot {
    grid: Grid,
    frames: [(usize, Velocities); 2],
}

impl FlowField {
    /// `axes` has the coordinates of the columns and of the rows, as `warp` gives them, and the frames' times.
    pub fn new(
        axes: [Vec<f64>; 3],
        warp: Warp,
        frames: Vec<Velocities>,
        spacing: f64,
        half_width: f64,
    ) -> Self {
        let [xs, ys, mut times] = axes;
        if let [only] = times[..] {
            times.push(only + 1.0);
        }
        Self {
            locator: Locator::new([xs, ys], warp, half_width),
            times: Axis::new(times),
            frames,
            spacing,
            plots: Mutex::default(),
        }
    }

    /// As they were given to [`FlowField::new`].
    pub fn axes(&self) -> [Vec<f64>; 3] {
        [self.locator.axes[0].lines.clone(), self.locator.axes[1].lines.clone(), self.frame_times()]
    }

    pub fn warp(&self) -> &Warp {
        &self.locator.warp
    }

    /// The frames before and after a time, and the share of the way from one to the other.
    #[inline]
    fn frames_around(&self, time: f64) -> ([usize; 2], f64) {
        let (frame, to_next) = self.times.nearest(time);
        ([frame, (frame + 1).min(self.frames.len() - 1)], to_next)
    }

    #[inline]
    fn corners(&self, frame: usize, [(i, _), (j, _)]: [Between; 2]) -> [Velocity; 4] {
        let width = self.locator.axes[0].lines.len();
        let from_first = &self.frames[frame][j * width + i..][..width + 2];
        [0, 1, width, width + 1].map(|step| from_first[step].map(f64::from))
    }

    #[inline]
    fn in_frame(&self, frame: usize, cell @ [(_, right), (_, up)]: [Between; 2]) -> Velocity {
        let corners @ [a, b, c, d] = self.corners(frame, cell);
        let velocity = mix(mix(a, b, right), mix(c, d, right), up);
        if velocity[0].is_nan() { blend_known(corners, right, up) } else { velocity }
    }

    /// Whether the point of the data that is nearest to a place has a value, in each frame that counts at the time.
    pub fn has_data(&self, at: Waypoint) -> bool {
        let (frames, to_next) = self.frames_around(at.t);
        self.locator.cell(at.place()).is_some_and(|cell @ [(_, right), (_, up)]| {
            let nearest = usize::from(right >= 0.5) + 2 * usize::from(up >= 0.5);
            let is_known = |frame: usize| !self.corners(frame, cell)[nearest][0].is_nan();
            (to_next == 1.0 || is_known(frames[0])) && (to_next == 0.0 || is_known(frames[1]))
        })
    }

    fn plotted(&self, grid: &Grid, frame: usize) -> (usize, Velocities) {
        let cells = grid.points().map(|point| self.locator.cell(grid.position(point)));
        let velocity = |cell| self.in_frame(frame, cell).map(|component| component as f32);
        (frame, cells.map(|cell| cell.map_or([0.0; 2], velocity)).collect())
    }
}

/// Interpolates between the corners that are known. With none, the air or the water is still.
#[cold]
fn blend_known(corners: [Velocity; 4], right: f64, up: f64) -> Velocity {
    let weights = [(1.0 - right) * (1.0 - up), right * (1.0 - up), (1.0 - right) * up, right * up];
    let (mut sum, mut total) = ([0.0; 2], 0.0);
    for (corner, weight) in corners.into_iter().zip(weights).filter(|(corner, _)| !corner[0].is_nan()) {
        (sum, total) = ([sum[0] + weight * corner[0], sum[1] + weight * corner[1]], total + weight);
    }
    if total > 0.0 { sum.map(|component| component / total) } else { [0.0; 2] }
}

impl Flow for FlowField {
    fn at(&self, place: Place, time: f64) -> Velocity {
        let Some(cell) = self.locator.cell(place) else { return [0.0; 2] };
        let ([now, next], to_next) = self.frames_around(time);
        mix(self.in_frame(now, cell), self.in_frame(next, cell), to_next)
    }

    fn frame_times(&self) -> Vec<f64> {
        self.times.lines[..self.frames.len()].to_vec()
    }

    fn detail(&self) -> f64 {
        self.spacing
    }

    fn fill(&self, grid: &Grid, time: f64, [along_x, along_y]: [&mut [f32]; 2]) {
        let (wanted, to_next) = self.frames_around(time);
        let mut plots = self.plots.lock().expect("no panic is survived");
        let index = plots.iter().position(|plot| plot.grid == *grid).unwrap_or_else(|| {
            plots.truncate(GRIDS_KEPT - 1);
            plots.insert(0, Plot { grid: *grid, frames: wanted.map(|frame| self.plotted(grid, frame)) });
            0
        });
        let frames = &mut plots[index].frames;
        // A sweep moves on by one frame at a time, forwards or backwards, so one of the two is usually there already.
        if frames[1].0 == wanted[0] || frames[0].0 == wanted[1] {
            frames.swap(0, 1);
        }
        for (plotted, frame) in frames.iter_mut().zip(wanted).filter(|(plotted, frame)| plotted.0 != *frame) {
            *plotted = self.plotted(grid, frame);
        }
        let share = to_next as f32;
        for ((x, y), (now, next)) in along_x.iter_mut().zip(along_y).zip(frames[0].1.iter().zip(&frames[1].1))
        {
            (*x, *y) = (now[0] + (next[0] - now[0]) * share, now[1] + (next[1] - now[1]) * share);
        }
    }
}
