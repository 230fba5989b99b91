//! A route as a file for other programs. It is shared by the page and `lull`, and may change in any release.

mod corners;
mod geojson;
mod gpx;
mod short_route;
mod timetable;

use crate::Units;
use crate::field::Row;
pub use geojson::geojson;
pub use gpx::gpx;
pub use timetable::timetable;

/// What every route through a real forecast comes with.
pub const WARNING: &str = "Lull is for teaching and research, not for navigation.";
/// Other programs join places by lines of their own, which stray from the map's if they are longer than this many km.
const LONGEST_LEG: f64 = 25.0;

fn rounded(units: &Units, [x, y, _]: Row) -> [f64; 2] {
    units.to_table([x, y]).map(|at| (at * 1e6).round() / 1e6 + 0.0)
}

/// The rows of a leg that is cut into pieces of at most `longest`, without its end.
fn pieces(from: Row, to: Row, longest: f64) -> impl Iterator<Item = Row> {
    let count = (crate::field::distance(from, to) / longest).ceil().max(1.0);
    (0..count as usize)
        .map(move |piece| [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * piece as f64 / count))
}

/// A track's rows, with more on each long leg of a curved map.
#[inline]
fn exported_rows(track: &[Row], units: &Units) -> Vec<Row> {
    let longest = if units.is_azimuthal { LONGEST_LEG } else { f64::INFINITY };
    track.windows(2).flat_map(|leg| pieces(leg[0], leg[1], longest)).chain(track.last().copied()).collect()
}

/// Leaves out the flags, in brackets, that a message names for the command line.
pub fn without_flags(text: &str) -> String {
    let mut parts = text.split(" (--");
    let first = parts.next().unwrap_or_default();
    parts.fold(first.to_owned(), |words, part| words + part.split_once(')').map_or(part, |(_, rest)| rest))
}
