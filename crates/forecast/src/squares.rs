//! On a grid that is much coarser than the data, each point stands for the square around it. A point
//! alone could miss a thin front or a small island.

use std::iter::once;
use std::ops::Range;
use std::sync::Arc;

use lull_geometry::{Grid, Squares, indices_of_spans};

use crate::raster::{self, Between, Raster, mix, nearest};

/// Samples along a side of the map. It bounds the work where the data is finer still.
const MOST_SAMPLES: usize = 4096;

pub(crate) fn is_coarse(raster: &Raster, grid: &Grid) -> bool {
    grid.spacing > 1.5 * (1.0 + 1e-9) * raster.spacing
}

/// Calls `visit` for each grid point with its index, and the table's cells at sample places spread over its square. The
/// samples are close enough to miss none of the data.
pub(crate) fn each(raster: &Raster, grid: &Grid, mut visit: impl FnMut(usize, &[[Between; 2]])) {
    let count = ((1.5 * grid.spacing / raster.spacing).ceil() as usize).max(6).min(MOST_SAMPLES / grid.size);
    let mut cells = Vec::new();
    for point in grid.points() {
        let [xs, ys] = grid.position(point).map(|centre| {
            let spread = (0..count)
                .map(move |sample| centre + grid.spacing * ((sample as f64 + 0.5) / count as f64 - 0.5));
            spread.filter(|at| at.abs() <= grid.half_width)
        });
        cells.clear();
        cells.extend(ys.flat_map(|y| xs.clone().filter_map(move |x| raster.cell([x, y]))));
        visit(grid.index(point), &cells);
    }
}

/// The mean and the worst threat in each square, for each of the table's frames.
#[derive(Clone)]
pub(crate) struct Averaged {
    times: Vec<f64>,
    held_until: Vec<f64>,
    means: Vec<Vec<f32>>,
    worst: Vec<Vec<f32>>,
}

impl Averaged {
    /// One for each raster. `is_land` marks the table's points that never have a value. The rasters lie on one grid, so each square's points are found only once.
    pub fn all(
        is_land: &[bool],
        rasters: &[Arc<Raster>],
        grid: &Grid,
        threat: impl Fn(f32) -> f32,
    ) -> Vec<Self> {
        let (raster, missing) = (&*rasters[0], rasters[0].stand_in.unwrap_or(1.0));
        let highest = vec![vec![threat(1.0); grid.area()]; raster.levels.len()];
        let mut all = vec![
            Self {
                times: raster.axes[2].clone(),
                held_until: raster.held_until.clone(),
                means: highest.clone(),
                worst: highest
            };
            rasters.len()
        ];
        // For each of the table's points, its weight in this square's mean, and whether it is the nearest point to any of
        // the square's samples.
        let (mut shares, mut touched) = (vec![(0.0f32, false); is_land.len()], Vec::new());
        each(raster, grid, |square, cells| {
            for &[(i, right), (j, up)] in cells {
                for (across, above) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                    let (index, weight) = (
                        (j + above) * raster.width() + i + across,
                        [1.0 - right, right][across] * [1.0 - up, up][above],
                    );
                    if weight > 0.0 && (raster.stand_in.is_some() || !is_land[index]) {
                        touched.extend((shares[index].0 == 0.0).then_some(index));
                        shares[index].0 += weight;
                        shares[index].1 |= [nearest((0, right)), nearest((0, up))] == [across, above];
                    }
                }
            }
            let points: Vec<_> =
                touched.drain(..).map(|index| (index, std::mem::take(&mut shares[index]))).collect();
            let total: f64 = points.iter().map(|(_, (weight, _))| f64::from(*weight)).sum();
            let frames = all
                .iter_mut()
                .zip(rasters)
                .flat_map(|(own, raster)| own.means.iter_mut().zip(&mut own.worst).zip(&raster.levels));
            for ((means, worst), levels) in frames.filter(|_| total > 0.0) {
                let (mut sum, mut most) = (0.0, 0.0f32);
                for &(index, (weight, is_nearest)) in &points {
                    let level = if levels[index].is_nan() { missing } else { levels[index].clamp(0.0, 1.0) };
                    (sum, most) =
                        (sum + f64::from(weight * level), if is_nearest { most.max(level) } else { most });
                }
                let mean = ((sum / total) as f32).min(1.0);
                (means[square], worst[square]) = (threat(mean), threat(most.max(mean)));
            }
        });
        all
    }

    fn when(&self, time: f64) -> Between {
        raster::between(&self.times, &self.held_until, time)
    }

    fn at(&self, frames: &[Vec<f32>], index: usize, time: f64) -> f32 {
        let (frame, to_next) = self.when(time);
        between(frames[frame][index], frames[frame + 1][index], to_next)
    }

    /// Fills some runs of a slice's indices.
    fn fill(
        &self,
        frames: &[Vec<f32>],
        time: f64,
        parts: impl Iterator<Item = Range<usize>>,
        slice: &mut [f32],
    ) {
        let (frame, to_next) = self.when(time);
        for part in parts {
            let ends = frames[frame][part.clone()].iter().zip(&frames[frame + 1][part.clone()]);
            for (threat, (&now, &next)) in slice[part].iter_mut().zip(ends) {
                *threat = between(now, next, to_next);
            }
        }
    }
}

/// Interpolates between two frames' threats. The result is clamped, so that rounding cannot take it out of the field's
/// range.
#[inline]
fn between(now: f32, next: f32, to_next: f32) -> f32 {
    // `min` and `max` take care over NaN, which is slow in wasm, and none of these is NaN.
    let (low, high) = if now < next { (now, next) } else { (next, now) };
    let threat = mix(now, next, to_next);
    let threat = if threat < low { low } else { threat };
    if high < threat { high } else { threat }
}

impl Squares for Averaged {
    fn mean(&self, index: usize, time: f64) -> f32 {
        self.at(&self.means, index, time)
    }

    fn worst(&self, index: usize, time: f64) -> f32 {
        self.at(&self.worst, index, time)
    }

    fn fill_means(&self, time: f64, slice: &mut [f32]) {
        self.fill(&self.means, time, once(0..slice.len()), slice)
    }

    fn fill_part_of_means(&self, time: f64, spans: &[Range<usize>], slice: &mut [f32]) {
        self.fill(&self.means, time, indices_of_spans(spans, spans.len()), slice)
    }

    fn fill_worst(&self, time: f64, slice: &mut [f32]) {
        self.fill(&self.worst, time, once(0..slice.len()), slice)
    }
}
