//! The triangle of velocities: the velocity over the ground is the flow's plus the vehicle's own.

use lull_geometry::Velocity;

pub(super) fn dot(one: [f64; 2], other: [f64; 2]) -> f64 {
    one[0] * other[0] + one[1] * other[1]
}

pub(super) fn norm(vector: [f64; 2]) -> f64 {
    dot(vector, vector).sqrt()
}

/// Where a velocity leads from a place in some time.
pub(super) fn moved(place: [f64; 2], velocity: Velocity, time: f64) -> [f64; 2] {
    [place[0] + velocity[0] * time, place[1] + velocity[1] * time]
}

/// For a course along a unit vector, returns what the flow adds to the speed over the ground, and what the vehicle adds once
/// it has steered enough to cancel the flow across the course. It is `None` if that flow is faster than the vehicle.
///
/// The speed over the ground is their sum. A vehicle that points backwards makes good their difference.
#[inline]
pub(super) fn along_course(course: [f64; 2], flow: Velocity, speed: f64) -> Option<[f64; 2]> {
    let across = course[0] * flow[1] - course[1] * flow[0];
    let left = speed * speed - across * across;
    (left >= 0.0).then(|| [dot(course, flow), left.sqrt()])
}
