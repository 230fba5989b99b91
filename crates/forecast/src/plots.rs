//! Samples a table at all the points of a grid or a picture, and caches the work that is the same from one time to the next.

use std::iter::once;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use lull_geometry::{Grid, indices_of_spans};

use crate::raster::{Raster, TablePosition, mix};

const SIZES_KEPT: usize = 4;
/// A planner that samples only part of each slice goes through the frames several times, so this much of them is kept.
const BYTES_OF_FRAMES_KEPT: usize = 24 << 20;
/// In a [`Frame`], this marks a point whose whole cell is missing, as it is on land in a forecast of waves.
const BLANK: f32 = f32::INFINITY;

/// One of a raster's frames at a plot's points. A level is NaN if only some corners of its cell are missing.
struct Frame {
    raster: Arc<Raster>,
    number: usize,
    levels: Vec<f32>,
}

struct Plot {
    /// The table's cell for each point. Locating them is most of the work of a first picture, so they are kept.
    cells: Vec<TablePosition>,
    frames: Vec<Frame>,
}

impl Plot {
    /// Makes sure that a frame and the next are held, and returns their indices. Once `most` are held, the newest give way,
    /// since each sweep starts again from the earliest.
    fn frames_from(&mut self, raster: &Arc<Raster>, first: usize, most: usize) -> [usize; 2] {
        let is = |frame: &Frame, number| frame.number == number && Arc::ptr_eq(&frame.raster, raster);
        for number in [first, first + 1] {
            if self.frames.iter().any(|frame| is(frame, number)) {
                continue;
            }
            if self.frames.len() >= most {
                let unused = self.frames.iter().rposition(|frame| !is(frame, first) && !is(frame, first + 1));
                unused.into_iter().for_each(|index| _ = self.frames.remove(index));
            }
            let level = |&cell| match raster.level_in(number, cell) {
                level if level.is_nan() && raster.is_blank_in(number, cell) => BLANK,
                level => level,
            };
            self.frames.push(Frame {
                raster: raster.clone(),
                number,
                levels: self.cells.iter().map(level).collect(),
            });
        }
        [first, first + 1]
            .map(|number| self.frames.iter().position(|frame| is(frame, number)).expect("it was just added"))
    }

    /// Fills some runs of a slice's indices with the level at a time.
    fn fill(
        &mut self,
        (raster, time): (&Arc<Raster>, f64),
        parts: impl Iterator<Item = Range<usize>>,
        most_frames: usize,
        slice: &mut [f32],
    ) {
        let when @ Some((first, to_next)) = raster.locate(2, time) else { return slice.fill(1.0) };
        let [now, next] =
            self.frames_from(raster, first, most_frames).map(|index| &self.frames[index].levels);
        for part in parts {
            let mut has_gaps = false;
            let ends = now[part.clone()].iter().zip(&next[part.clone()]);
            for (level, (&now, &next)) in slice[part.clone()].iter_mut().zip(ends) {
                let mixed = mix(now, next, to_next);
                has_gaps |= !mixed.is_finite();
                *level = mixed.clamp(0.0, 1.0);
            }
            for index in if has_gaps { part } else { 0..0 } {
                if [now[index], next[index]] == [BLANK; 2] {
                    slice[index] = raster.stand_in.unwrap_or(1.0).min(1.0);
                } else if !(now[index] + next[index]).is_finite() {
                    slice[index] = raster.level(self.cells[index], when);
                }
            }
        }
    }
}

/// The cached plots of the last few sizes. All of a table's rasters share them, since they lie on one grid.
pub(crate) struct Plots {
    half_width: f64,
    plots: Mutex<Vec<Plot>>,
}

impl Plots {
    pub fn new(half_width: f64) -> Self {
        Self { half_width, plots: Mutex::default() }
    }

    /// Fills `slice` with the level at `size` × `size` points.
    pub fn fill(&self, raster: &Arc<Raster>, size: usize, time: f64, slice: &mut [f32]) {
        self.with(raster, size, |plot| plot.fill((raster, time), once(0..slice.len()), 2, slice))
    }

    /// As [`Plots::fill`], for the columns that `spans` lists for each row.
    pub fn fill_part(&self, raster: &Arc<Raster>, time: f64, spans: &[Range<usize>], slice: &mut [f32]) {
        let (size, most_frames) = (spans.len(), BYTES_OF_FRAMES_KEPT / size_of_val(slice));
        self.with(raster, size, |plot| {
            plot.fill((raster, time), indices_of_spans(spans, size), most_frames, slice)
        })
    }

    pub fn with_cells(&self, raster: &Raster, size: usize, work: impl FnOnce(&[TablePosition])) {
        self.with(raster, size, |plot| work(&plot.cells))
    }

    fn with(&self, raster: &Raster, size: usize, work: impl FnOnce(&mut Plot)) {
        let mut plots = self.plots.lock().expect("no panic is survived");
        let index = plots.iter().position(|plot| plot.cells.len() == size * size).unwrap_or_else(|| {
            let grid = Grid::timeless(size, self.half_width);
            let cells = grid.points().map(|point| raster.cell(grid.position(point))).collect();
            plots.truncate(SIZES_KEPT - 1);
            plots.insert(0, Plot { cells, frames: Vec::new() });
            0
        });
        work(&mut plots[index])
    }
}
