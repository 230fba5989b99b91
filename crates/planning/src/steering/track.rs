//! A track, as the corners at which the vehicle turns or waits.

use lull_geometry::{Place, Point, Waypoint};

use crate::map::{CostParts, MapProblem};

/// A corner of a track. The times follow from the corners, since the speed is fixed.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub at: Place,
    /// The vehicle stands here until this time, if it has come earlier.
    pub until: f64,
}

impl Corner {
    /// A corner with no wait.
    pub fn passing(at: Place) -> Self {
        Self { at, until: f64::NEG_INFINITY }
    }
}

/// A legal way from the start to the goal.
#[derive(Clone)]
pub struct Track {
    pub(super) corners: Vec<Corner>,
    /// What it costs, by cause.
    pub parts: CostParts,
    pub(super) cost: f64,
    /// The highest threat that it meets.
    pub worst: f32,
    /// What the guide expected the trip to cost, if the track was found with a guide.
    pub(super) estimate: Option<f64>,
}

/// A path on the grid, joined to the exact places of the trip.
pub(super) fn corners_of(path: &[Point], MapProblem { exact, trip, grid, .. }: &MapProblem) -> Vec<Corner> {
    let (mut corners, passing) = (vec![Corner::passing(exact.start())], trip.passing_steps(path));
    for (step, &point) in path.iter().enumerate() {
        extend(&mut corners, Waypoint::new(grid.position(point), grid.time(step)));
        for (&place, _) in exact.stops[1..].iter().zip(&passing).filter(|(_, passing)| **passing == step) {
            corners.extend([place, grid.position(point)].map(Corner::passing));
        }
    }
    corners.push(Corner::passing(exact.goal()));
    corners
}

/// Adds a waypoint: as a wait if it is at the last corner, and else as a new corner.
pub(super) fn extend(corners: &mut Vec<Corner>, waypoint: Waypoint) {
    match corners.last_mut() {
        Some(last) if last.at == waypoint.place() => last.until = waypoint.t,
        _ => corners.push(Corner::passing(waypoint.place())),
    }
}

impl Track {
    pub(super) fn waits(&self) -> bool {
        self.corners.iter().any(|corner| corner.until > 0.0)
    }
}
