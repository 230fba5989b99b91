//! All that a figure shows, in the map's own lengths, with (0, 0) at its middle.

use lull_geometry::Place;
use serde::{Deserialize, Serialize};

use crate::{Plan, Units};

/// What a route is to the figure, which decides how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// The route that the figure is about. Its waits are marked.
    Vehicle,
    /// A route that races it.
    Rival,
    /// The best route, beside one that may miss it.
    Best,
    /// One of many routes that are drawn thinly, with no vehicle.
    Other,
}

/// A route in a figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub(super) role: Role,
    pub(super) label: String,
    pub(super) track: Vec<[f64; 3]>,
    /// When each drift begins and ends.
    #[serde(default)]
    pub(super) drifts: Vec<[f64; 2]>,
}

impl Line {
    /// A route with its name in the legend, and its rows of x, y and time. Routes that share a name share a key.
    pub fn new(role: Role, label: &str, track: Vec<[f64; 3]>) -> Self {
        Self { role, label: label.into(), track, drifts: Vec::new() }
    }

    /// As [`Line::new`], for a plan. A track alone cannot tell where its vehicle drifts.
    pub fn of_plan(role: Role, label: &str, plan: &Plan) -> Self {
        let drifts = plan.waits.iter().filter(|wait| wait.drifts_to.is_some());
        let drifts = drifts.map(|wait| [wait.time, wait.time + wait.duration]).collect();
        Self { drifts, ..Self::new(role, label, plan.track.clone()) }
    }
}

pub(super) struct Figure<'a> {
    /// Half the map's width, and half its height.
    pub reach: [f64; 2],
    pub panels: Vec<Panel>,
    pub shade: Shade,
    /// The labels along x and along y, each with where it stands.
    pub ticks: [Vec<(f64, String)>; 2],
    pub areas: &'a [Vec<Place>],
    pub coast: &'a [[Place; 2]],
    pub places: Vec<(String, Place)>,
    /// The most important comes first.
    pub lines: &'a [Line],
    /// How a duration reads. With none, it is a number of steps.
    pub units: Option<&'a Units>,
    pub note: &'a str,
}

/// The map at one moment.
pub(super) struct Panel {
    pub time: f64,
    pub caption: String,
    pub ground: Ground,
    /// The tail and the head of each arrow that shows a flow.
    pub arrows: Vec<[Place; 2]>,
}

pub(super) enum Ground {
    Raster(Raster),
    /// The two ends of each road, and its threat.
    Links(Vec<([Place; 2], f32)>),
}

pub(super) struct Raster {
    /// Row by row from the least y. A threat that is not finite is barred.
    pub threats: Vec<f32>,
    pub columns: usize,
    /// Whether it is a sample of a smooth threat. If not, each value is drawn as a square.
    pub is_smooth: bool,
}

/// The colour scale, which is the same in every panel.
pub(super) struct Shade {
    /// The least and the greatest threat.
    pub range: [f64; 2],
    /// A position on the scale, raised to this power, gives the position in the range.
    pub power: i32,
    pub limit: Option<f32>,
    pub title: String,
    /// What the two ends of the range are in the user's own unit.
    pub values: [f64; 2],
}

/// One stretch of standing still.
pub(super) struct Stay {
    pub place: Place,
    pub from: f64,
    pub until: f64,
}

pub(super) fn waits(track: &[[f64; 3]]) -> Vec<Stay> {
    let stay = |rows: &[[f64; 3]]| Stay {
        place: [rows[0][0], rows[0][1]],
        from: rows[0][2],
        until: rows[rows.len() - 1][2],
    };
    track.chunk_by(|a, b| a[..2] == b[..2]).map(stay).filter(|stay| stay.until > stay.from).collect()
}
