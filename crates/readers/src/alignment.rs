//! Reads a grid in the order of another that has the same points, as when one begins at 0° and the other at 180°.

use std::ops::Range;
use std::rc::Rc;

use lull_core::reading::{Places, Store};
use lull_core::{Error, ascending};

/// Two lines are the same if they are nearer than this share of the gap between lines.
const ROUNDING: f64 = 0.01;

/// For each column and each row of one grid, which of another's it is.
#[derive(Clone)]
pub(crate) struct Alignment(Option<Rc<[Vec<usize>; 2]>>);

impl Alignment {
    /// There is none unless `own` has every point of `wanted`, and no more than a repeat of one.
    pub fn of(own: &Places, wanted: &Places) -> Option<Self> {
        if own.is_like(wanted) {
            return Some(Self(None));
        }
        let ([from, to], None, None) =
            ([own.axes.as_ref()?, wanted.axes.as_ref()?], &own.curved, &wanted.curved)
        else {
            return None;
        };
        let lines = |axis: usize| {
            let turn = (axis == 0 && from.are_degrees && to.are_degrees).then_some(360.0);
            matching(&from.values[axis], &to.values[axis], turn)
        };
        Some(Self(Some(Rc::new([lines(0)?, lines(1)?]))))
    }

    pub fn apply(&self, store: Rc<dyn Store>) -> Rc<dyn Store> {
        self.0.clone().map_or(store.clone(), |lines| Rc::new(Aligned { store, lines }))
    }
}

/// Where each wanted value is among `own`. Values that differ by a whole `turn` are the same.
fn matching(own: &[f64], wanted: &[f64], turn: Option<f64>) -> Option<Vec<usize>> {
    let gaps = wanted.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let tolerance = ROUNDING * gaps.fold(f64::INFINITY, f64::min);
    let reduced = |at: f64| turn.map_or(at, |turn| (at + 2.0 * tolerance).rem_euclid(turn));
    let keys: Vec<_> = own.iter().copied().map(reduced).collect();
    let order = ascending(&keys);
    let find = |&at: &f64| {
        let index = *order.get(order.partition_point(|&index| keys[index] < reduced(at) - tolerance))?;
        ((keys[index] - reduced(at)).abs() <= tolerance).then_some(index)
    };
    // A grid round the globe may repeat its first column.
    let repeats = turn.is_some_and(|turn| ((own[own.len() - 1] - own[0]).abs() - turn).abs() <= tolerance);
    (own.len() <= wanted.len() + usize::from(repeats)).then(|| wanted.iter().map(find).collect())?
}

struct Aligned {
    store: Rc<dyn Store>,
    lines: Rc<[Vec<usize>; 2]>,
}

impl Store for Aligned {
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let [columns, rows] = [0, 1].map(|axis| &self.lines[axis][window[axis].clone()]);
        let own = [columns, rows].map(|lines| {
            lines.iter().copied().min().unwrap_or(0)..lines.iter().max().map_or(0, |last| last + 1)
        });
        let values = self.store.read(frames, &own)?;
        let mut kept = Vec::new();
        for frame in values.chunks_exact(own[0].len() * own[1].len()) {
            for row in rows.iter().map(|j| &frame[(j - own[1].start) * own[0].len()..]) {
                kept.extend(columns.iter().map(|i| row[i - own[0].start]));
            }
        }
        Ok(kept)
    }
}
