//! Lays the map over a grid: its square, its projection, and the columns and rows that it needs.

mod curved;
mod lines;
mod overlay;
mod square;
mod straight;

use curved::of_mesh;
pub(super) use lines::{in_one_piece, median};
use lull_geo::Units;
use lull_geo::earth::wrapped;
use lull_geometry::polygon::{Place, bounds};
pub(super) use overlay::{Overlay, overlay};
pub(super) use square::MOST_HALF_WIDTH;
use square::is_on_earth;
use straight::of_axes;

use crate::series::{Axes, Curved, ON_ONE_LINE, PointPositions};
use crate::warp::Warp;
use crate::{Error, TableSource};

pub(super) struct Framing {
    /// The units have yet to be given their clock and their spans.
    pub units: Units,
    pub names: [String; 2],
    pub warp: Warp,
    /// The coordinates that the warp gives, of each column and row that is kept. They ascend.
    pub axes: [Vec<f64>; 2],
    /// Which of the file's columns and rows those are.
    pub lines: [Vec<usize>; 2],
    /// Half the width and half the height of what the map shows of the table.
    pub reach: [f64; 2],
    /// The distance between neighbours, along the axis on which they are nearer.
    pub spacing: f64,
    /// The centre and half width of a map around the trip.
    pub square: Option<[f64; 3]>,
    /// The least and the greatest coordinates of all the file's points, on the map or not.
    pub extent: [Place; 2],
}

pub(super) fn frame(places: &PointPositions, source: &TableSource, trip: &[Place]) -> Result<Framing, Error> {
    if places.shape.contains(&0) || places.shape.contains(&1) {
        return Err(Error::bad_table(ON_ONE_LINE));
    }
    match (&places.axes, &places.curved) {
        (Some(axes), None) => of_axes(axes, source, trip),
        (Some(axes), Some(curved)) if prefers_axes(axes, curved, source, trip) => of_axes(axes, source, trip),
        (_, Some(curved)) => match straightened(curved, places.shape) {
            Some(axes) => of_axes(&axes, source, trip),
            None => of_mesh(curved, places.shape, source, trip),
        },
        (None, None) => Err(Error::bad_table("the file does not say where its points are")),
    }
}

/// Whether a grid that has both is to be placed by x and y, and not by longitude and latitude.
fn prefers_axes(axes: &Axes, curved: &Curved, source: &TableSource, trip: &[Place]) -> bool {
    let chosen = [&source.x, &source.y].into_iter().flatten().next();
    if let Some(name) = chosen {
        return axes.names.iter().any(|own| own.eq_ignore_ascii_case(name));
    }
    let corners =
        [0, usize::MAX].map(|end| axes.values.each_ref().map(|values| values[end.min(values.len() - 1)]));
    let [low, high] = bounds(&corners);
    let fits_axes = |place: &Place| (0..2).all(|axis| (low[axis]..=high[axis]).contains(&place[axis]));
    let fits_degrees = |&[x, y]: &Place| {
        let offsets: Vec<_> = known(curved).map(|[east, north]| [wrapped(east - x), north - y]).collect();
        let [low, high] = bounds(&offsets);
        x.abs() <= 360.0
            && (0..2).all(|axis| low[axis] <= 0.0 && high[axis] >= 0.0)
            && offsets.iter().any(|offset| offset[0].abs() < 90.0)
    };
    source.geographic.map_or_else(
        || !trip.is_empty() && trip.iter().all(fits_axes) && !trip.iter().all(fits_degrees),
        |is_geographic| !is_geographic,
    )
}

fn known(curved: &Curved) -> impl Iterator<Item = Place> {
    curved.degrees.iter().copied().filter(is_on_earth)
}

/// Returns plain axes for a grid that is given as curved, if each column has one longitude and each row one latitude.
fn straightened(curved: &Curved, shape @ [width, _]: [usize; 2]) -> Option<Axes> {
    let mut values = shape.map(|count| vec![f64::NAN; count]);
    for (index, place) in curved.degrees.iter().enumerate().filter(|(_, place)| is_on_earth(place)) {
        for (axis, line) in [index % width, index / width].into_iter().enumerate() {
            let earlier = std::mem::replace(&mut values[axis][line], place[axis]);
            if !earlier.is_nan() && earlier != place[axis] {
                return None;
            }
        }
    }
    let is_whole = !values.iter().flatten().any(|at| at.is_nan());
    is_whole.then(|| Axes { names: curved.names.clone(), values, unit: String::new(), are_degrees: true })
}
