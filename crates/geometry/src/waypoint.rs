//! A place at a moment.

use crate::Place;

/// Where a vehicle is at a moment. A track is a list of waypoints, and a leg is the straight line between two of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Waypoint {
    /// Its x on the map.
    pub x: f64,
    /// Its y on the map.
    pub y: f64,
    /// Its time.
    pub t: f64,
}

impl Waypoint {
    /// The waypoint at a place and a time.
    #[inline]
    pub fn new([x, y]: Place, t: f64) -> Self {
        Self { x, y, t }
    }

    /// Its x and y.
    #[inline]
    pub fn place(self) -> Place {
        [self.x, self.y]
    }

    /// The distance to another waypoint on the map, whatever their times.
    #[inline]
    pub fn distance_to(self, other: Self) -> f64 {
        crate::polygon::distance(self.place(), other.place())
    }

    /// The waypoint that lies a share of the way along the leg to another.
    #[inline]
    pub fn towards(self, other: Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + (to - from) * share;
        Self { x: between(self.x, other.x), y: between(self.y, other.y), t: between(self.t, other.t) }
    }
}

impl From<[f64; 3]> for Waypoint {
    #[inline]
    fn from([x, y, t]: [f64; 3]) -> Self {
        Self { x, y, t }
    }
}

impl From<Waypoint> for [f64; 3] {
    #[inline]
    fn from(Waypoint { x, y, t }: Waypoint) -> Self {
        [x, y, t]
    }
}
