//! What every kind of barred ground shares: the grid points that it bars, and the search for a place beside it.

use std::sync::{Arc, Mutex};

use lull_geometry::{Action, Grid, Obstacle, Place, Point};

/// Ground that a route may not touch, with the words that messages have for it.
pub trait BarredGround: Obstacle {
    /// Returns why a trip cannot use a place, naming the nearest place that it can use. It is `None` for a free place.
    fn objection(&self, place: Place) -> Option<String>;
    /// What a message calls the ground, such as "the land".
    fn name(&self) -> String;
    /// A sentence on what may help if the ground leaves no way even on the finest grid.
    fn remedy(&self) -> String;
}

const GRIDS_KEPT: usize = 8;
/// A search for the nearest place looks at this many circles.
const CIRCLES: usize = 40;

/// The points that are barred on each size of grid that has been asked for lately.
#[derive(Default)]
pub(crate) struct BarredGrids(Mutex<Vec<Arc<[bool]>>>);

impl BarredGrids {
    pub fn get_or_make(&self, grid: &Grid, make: impl FnOnce() -> Vec<bool>) -> Arc<[bool]> {
        let mut known = self.0.lock().expect("no panic is survived");
        let found = known.iter().find(|barred| barred.len() == grid.area()).cloned();
        found.unwrap_or_else(|| {
            known.truncate(GRIDS_KEPT - 1);
            known.insert(0, make().into());
            known[0].clone()
        })
    }
}

/// Returns which points are barred: those that are `ashore`, and those from which a move to a neighbour hits ground in its
/// first half. So no move between two free points crosses ground. Only the moves from a point that `is_near_ground` are
/// checked.
pub(crate) fn with_cut_moves(
    ashore: &[bool],
    grid: &Grid,
    is_near_ground: impl Fn(Point) -> bool,
    is_clear: impl Fn(Place, Place) -> bool,
) -> Vec<bool> {
    let is_cut = |point, action| {
        let next = grid.after(point, action).filter(|&next| !ashore[grid.index(next)]);
        next.is_some_and(|next| {
            let [from, to] = [point, next].map(|point| grid.position(point));
            !is_clear(from, [0, 1].map(|axis| from[axis].midpoint(to[axis])))
        })
    };
    let is_barred = |point| {
        ashore[grid.index(point)]
            || is_near_ground(point) && Action::MOVES.into_iter().any(|action| is_cut(point, action))
    };
    grid.points().map(is_barred).collect()
}

/// About the nearest place that `is_wanted`, at a distance from `least` to `most`.
pub(crate) fn nearest_place(
    [x, y]: Place,
    [least, most]: [f64; 2],
    is_wanted: impl Fn(Place) -> bool,
) -> Option<Place> {
    let circle = |number: usize| {
        let (radius, count) = (most * number as f64 / CIRCLES as f64, 6 * number);
        (0..if radius < least { 0 } else { count }).map(move |k| {
            let (sin, cos) = (std::f64::consts::TAU * k as f64 / count as f64).sin_cos();
            [x + radius * cos, y + radius * sin]
        })
    };
    (1..=CIRCLES).flat_map(circle).find(|&place| is_wanted(place))
}

/// The union of two kinds of barred ground: one side of the drawn coast, and the places where the table has no data.
pub(crate) struct Both {
    pub shore: Arc<dyn BarredGround>,
    pub gaps: Arc<dyn BarredGround>,
    /// False if the gaps are only what lies outside the data. Messages then need not name them.
    pub has_inner_gaps: bool,
}

impl Obstacle for Both {
    fn barred(&self, grid: &Grid) -> Arc<[bool]> {
        self.shore.barred(grid).iter().zip(&*self.gaps.barred(grid)).map(|(one, other)| one | other).collect()
    }

    fn is_clear(&self, from: Place, to: Place) -> bool {
        self.shore.is_clear(from, to) && self.gaps.is_clear(from, to)
    }
}

impl BarredGround for Both {
    /// At a place with no data, the nearest place that has data is better advice than the nearest water.
    fn objection(&self, place: Place) -> Option<String> {
        self.gaps.objection(place).or_else(|| self.shore.objection(place))
    }

    fn name(&self) -> String {
        if self.has_inner_gaps {
            format!("{} and {}", self.shore.name(), self.gaps.name())
        } else {
            self.shore.name()
        }
    }

    fn remedy(&self) -> String {
        let gaps = "; to cross places with no data, say what they stand for (--missing)";
        self.shore.remedy() + if self.has_inner_gaps { gaps } else { "" }
    }
}
