//! A trip through a flow, and that flow sampled on the grid.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use lull_geometry::Flow;
use serde::{Deserialize, Serialize};

use crate::map::MapProblem;

/// Frames past this much memory are sampled again whenever they are needed.
const KEPT_BYTES: usize = 32 << 20;

/// Where a vehicle in a flow may stand still over the ground, at anchor or parked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hold {
    /// At any place that is not barred.
    #[default]
    Anywhere,
    /// Only at the start, before it sets out. The trip is over once it is at the goal.
    Ends,
    /// Nowhere, like an aircraft. It waits by drifting or circling.
    Nowhere,
}

/// A trip across a map, for a vehicle that a flow carries.
pub(super) struct FlowProblem {
    pub map: MapProblem,
    pub flow: Arc<dyn Flow>,
    pub hold: Hold,
    /// When the flow's frames are. There is at most one to a step.
    pub frame_times: Vec<f64>,
    frames: Vec<OnceLock<Box<[f32]>>>,
}

impl FlowProblem {
    pub fn new(map: MapProblem, flow: Arc<dyn Flow>, hold: Hold) -> Self {
        let mut frame_times = flow.frame_times();
        frame_times.dedup_by(|next, kept| *next - *kept < map.grid.step_time);
        let kept = frame_times.len().min(KEPT_BYTES / (2 * map.grid.area() * size_of::<f32>()));
        Self { map, flow, hold, frame_times, frames: vec![OnceLock::new(); kept] }
    }

    /// How many spacings the flow of one frame carries each grid point in a step: all those along x, then all those along y.
    pub fn frame(&self, index: usize) -> Cow<'_, [f32]> {
        let sample = || {
            let grid = &self.map.grid;
            let mut shifts = vec![0.0; 2 * grid.area()];
            let (along_x, along_y) = shifts.split_at_mut(grid.area());
            self.flow.fill(grid, self.frame_times[index], [along_x, along_y]);
            let per_speed = (1.0 / self.map.exact.speed) as f32;
            shifts.iter_mut().for_each(|shift| *shift *= per_speed);
            shifts
        };
        match self.frames.get(index) {
            Some(kept) => Cow::Borrowed(kept.get_or_init(|| sample().into())),
            None => Cow::Owned(sample()),
        }
    }

    /// Whether the flow carries nothing, at any grid point or time.
    pub fn is_still(&self) -> bool {
        (0..self.frame_times.len()).all(|index| self.frame(index).iter().all(|&shift| shift == 0.0))
    }
}
