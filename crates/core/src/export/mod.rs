//! A route as a file for other programs.

mod corners;
mod geojson;
mod gpx;
mod short_route;
pub mod svg;
mod timetable;

pub use geojson::geojson;
pub use gpx::gpx;
pub use timetable::timetable;

use crate::{Units, Waypoint};

/// The warning that goes with every route through a real forecast.
pub const WARNING: &str = "Lull is for teaching and research, not for navigation.";
/// The longest leg to export, in km. Other programs join places by their own kind of line, which strays from the map's on a
/// longer leg.
const LONGEST_LEG: f64 = 25.0;

fn rounded(units: &Units, place: [f64; 2]) -> [f64; 2] {
    units.to_table(place).map(|at| (at * 1e6).round() / 1e6 + 0.0)
}

/// The waypoints of a leg that is cut into pieces of at most `longest`, without its end.
fn pieces(from: Waypoint, to: Waypoint, longest: f64) -> impl Iterator<Item = Waypoint> {
    let count = (from.distance_to(to) / longest).ceil().max(1.0);
    (0..count as usize).map(move |piece| from.towards(to, piece as f64 / count))
}

/// A track's waypoints, with more on each long leg of a curved map.
fn exported_waypoints(track: &[Waypoint], units: &Units) -> Vec<Waypoint> {
    let longest = if units.is_azimuthal() { LONGEST_LEG } else { f64::INFINITY };
    track.windows(2).flat_map(|leg| pieces(leg[0], leg[1], longest)).chain(track.last().copied()).collect()
}

/// Leaves out the flags, in brackets, that a message names for the command line.
#[doc(hidden)]
pub fn without_flags(text: &str) -> String {
    let mut parts = text.split(" (--");
    let first = parts.next().unwrap_or_default();
    parts.fold(first.to_owned(), |words, part| words + part.split_once(')').map_or(part, |(_, rest)| rest))
}
