//! Reads one grid in the order of another grid that has the same points. For example, one global grid may
//! begin at longitude 0° and the other at 180°.

use std::ops::Range;
use std::rc::Rc;

use lull_forecast::Error;
use lull_forecast::reading::{PointPositions, Store};
use lull_geometry::ascending;

/// Two coordinates count as equal if they differ by at most this fraction of the grid's smallest step.
const RELATIVE_TOLERANCE: f64 = 0.01;

/// For each column and each row of the wanted grid, its index in the stored grid. The lists are absent if the
/// two grids are in the same order already.
#[derive(Clone)]
pub(crate) struct Alignment(Option<Rc<[Vec<usize>; 2]>>);

impl Alignment {
    /// Returns `None` unless the `stored` grid has exactly the points of the `wanted` one. A stored grid that
    /// goes round the globe may also repeat its first column at its end.
    pub fn of(stored: &PointPositions, wanted: &PointPositions) -> Option<Self> {
        if stored.is_like(wanted) {
            return Some(Self(None));
        }
        let ([from, to], None, None) =
            ([stored.axes.as_ref()?, wanted.axes.as_ref()?], &stored.curved, &wanted.curved)
        else {
            return None;
        };
        let lines = |axis: usize| {
            let period = (axis == 0 && from.are_degrees && to.are_degrees).then_some(360.0);
            matching_indices(&from.values[axis], &to.values[axis], period)
        };
        Some(Self(Some(Rc::new([lines(0)?, lines(1)?]))))
    }

    /// Wraps a store on the stored grid so that it can be read as if it were on the wanted grid.
    pub fn apply(&self, store: Rc<dyn Store>) -> Rc<dyn Store> {
        self.0.clone().map_or(store.clone(), |lines| Rc::new(Aligned { store, lines }))
    }
}

/// Finds the index in `stored` of each wanted coordinate. Coordinates that differ by a whole `period`, such
/// as 360° of longitude, count as equal.
fn matching_indices(stored: &[f64], wanted: &[f64], period: Option<f64>) -> Option<Vec<usize>> {
    let gaps = wanted.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let tolerance = RELATIVE_TOLERANCE * gaps.fold(f64::INFINITY, f64::min);
    let reduced = |at: f64| period.map_or(at, |period| (at + 2.0 * tolerance).rem_euclid(period));
    let keys: Vec<_> = stored.iter().copied().map(reduced).collect();
    let order = ascending(&keys);
    let find = |&at: &f64| {
        let index = *order.get(order.partition_point(|&index| keys[index] < reduced(at) - tolerance))?;
        ((keys[index] - reduced(at)).abs() <= tolerance).then_some(index)
    };
    // A grid that goes round the globe may repeat its first column at its end.
    let repeats = period
        .is_some_and(|period| ((stored[stored.len() - 1] - stored[0]).abs() - period).abs() <= tolerance);
    (stored.len() <= wanted.len() + usize::from(repeats)).then(|| wanted.iter().map(find).collect())?
}

struct Aligned {
    store: Rc<dyn Store>,
    lines: Rc<[Vec<usize>; 2]>,
}

impl Store for Aligned {
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let [columns, rows] = [0, 1].map(|axis| &self.lines[axis][window[axis].clone()]);
        let stored = [columns, rows].map(|lines| {
            lines.iter().copied().min().unwrap_or(0)..lines.iter().max().map_or(0, |last| last + 1)
        });
        let values = self.store.read(frames, &stored)?;
        let mut kept = Vec::new();
        for frame in values.chunks_exact(stored[0].len() * stored[1].len()) {
            for row in rows.iter().map(|j| &frame[(j - stored[1].start) * stored[0].len()..]) {
                kept.extend(columns.iter().map(|i| row[i - stored[0].start]));
            }
        }
        Ok(kept)
    }
}
