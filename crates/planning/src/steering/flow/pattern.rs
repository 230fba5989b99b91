//! A flow that is given by a few numbers, as peaks are for a threat.

use std::f64::consts::TAU;

use lull_geometry::{Flow, Place, Velocity};
use serde::{Deserialize, Serialize};

/// With this many frames to a period, a tide is within 1 % of a straight line between them.
const FRAMES_PER_PERIOD: f64 = 24.0;

/// The sum of an even stream, some vortices and a tide.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern {
    /// The velocity that is the same everywhere, at all times.
    pub stream: Velocity,
    /// Steady vortices.
    pub vortices: Vec<Vortex>,
    /// A tide, and the last time for which it is needed.
    pub tide: Option<(Tide, f64)>,
}

/// A vortex whose velocity at a distance r from its centre is spin·r / (1 + (r / radius)²).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vortex {
    /// The x of its centre.
    pub x: f64,
    /// The y of its centre.
    pub y: f64,
    /// Its angular speed at the centre. A positive one turns anticlockwise.
    pub spin: f64,
    /// The distance at which it runs fastest.
    pub radius: f64,
}

/// A tidal stream to and fro along the x axis, through a strait whose narrows are at x = 0. As much water passes every
/// section of the strait, so the stream is slower where that is wider.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tide {
    /// Its greatest speed, in the middle of the narrows.
    pub rate: f64,
    /// How far it reaches to each side at the narrows. There it has half its speed, and beyond that the water is soon slack.
    pub reach: f64,
    /// At this distance from the narrows the strait is √2 times as wide.
    pub length: f64,
    /// The time from one flood to the next.
    pub period: f64,
    /// A time at which it turns, and begins to run towards greater x.
    pub turns_at: f64,
}

impl Vortex {
    fn at(self, [x, y]: Place) -> Velocity {
        let [right, up] = [x - self.x, y - self.y];
        let area = self.radius * self.radius;
        let spin = self.spin * area / (area + right * right + up * up);
        [-spin * up, spin * right]
    }
}

impl Tide {
    /// The share of its greatest speed at which it runs at a time.
    fn phase(self, time: f64) -> f64 {
        (TAU * (time - self.turns_at) / self.period).sin()
    }

    /// Its velocity at the height of the flood.
    fn at_flood(self, [x, y]: Place) -> Velocity {
        let spread = 1.0 / (self.length * self.length + x * x);
        let narrowing = self.length * spread.sqrt();
        let speed = self.rate * narrowing / (1.0 + (y * narrowing / self.reach).powi(6));
        // The streamlines widen with the strait.
        [speed, speed * x * y * spread]
    }
}

impl Pattern {
    #[inline]
    fn at_phase(&self, place: Place, phase: f64) -> Velocity {
        let add = |sum: Velocity, part: Velocity| [sum[0] + part[0], sum[1] + part[1]];
        let tide = self.tide.map_or([0.0; 2], |(tide, _)| tide.at_flood(place).map(|part| part * phase));
        self.vortices.iter().map(|vortex| vortex.at(place)).fold(add(self.stream, tide), add)
    }

    fn phase(&self, time: f64) -> f64 {
        self.tide.map_or(0.0, |(tide, _)| tide.phase(time))
    }
}

impl Flow for Pattern {
    fn at(&self, place: Place, time: f64) -> Velocity {
        self.at_phase(place, self.phase(time))
    }

    fn frame_times(&self) -> Vec<f64> {
        let Some((tide, horizon)) = self.tide else { return vec![0.0] };
        let interval = tide.period / FRAMES_PER_PERIOD;
        (0..=(horizon / interval).ceil() as usize).map(|frame| frame as f64 * interval).collect()
    }

    fn detail(&self) -> f64 {
        let of_tide = self.tide.map(|(tide, _)| tide.length.min(tide.reach / 2.0));
        self.vortices.iter().map(|vortex| vortex.radius).chain(of_tide).fold(f64::INFINITY, f64::min)
    }

    fn fill(&self, grid: &lull_geometry::Grid, time: f64, [along_x, along_y]: [&mut [f32]; 2]) {
        let phase = self.phase(time);
        for (point, (x, y)) in grid.points().zip(along_x.iter_mut().zip(along_y)) {
            [*x, *y] = self.at_phase(grid.position(point), phase).map(|component| component as f32);
        }
    }
}
