//! Samples a table at all the points of a grid or a picture, and caches the work that is the same from one time to the next.

use std::sync::{Arc, Mutex};

use lull_geometry::Grid;

use crate::raster::{Raster, TablePosition, mix};

const SIZES_KEPT: usize = 4;

struct Plot {
    /// The table's cell for each point. Locating them is most of the work of a first picture, so they are kept.
    cells: Vec<TablePosition>,
    /// The raster and the frame that were last asked for, and the levels in that frame and the next.
    last: Option<(Arc<Raster>, usize)>,
    levels: [Vec<f32>; 2],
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
        let when @ Some((frame, to_next)) = raster.locate(2, time) else { return slice.fill(1.0) };
        self.with(raster, size, |Plot { cells, last, levels }| {
            if !last.as_ref().is_some_and(|last| Arc::ptr_eq(&last.0, raster) && last.1 == frame) {
                *levels = [frame, frame + 1]
                    .map(|frame| cells.iter().map(|&cell| raster.level_in(frame, cell)).collect());
                *last = Some((raster.clone(), frame));
            }
            let mut has_gaps = false;
            for (level, (&now, &next)) in slice.iter_mut().zip(levels[0].iter().zip(&levels[1])) {
                *level = mix(now, next, to_next).clamp(0.0, 1.0);
                has_gaps |= level.is_nan();
            }
            if has_gaps {
                let beside_gaps = slice.iter_mut().zip(&*cells).filter(|(level, _)| level.is_nan());
                beside_gaps.for_each(|(level, &cell)| *level = raster.level(cell, when));
            }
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
            plots.insert(0, Plot { cells, last: None, levels: Default::default() });
            0
        });
        work(&mut plots[index])
    }
}
