//! A diagram that a worker lays out and the page only paints. The code of the diagrams then stays out of the first
//! download, and can be tested with no browser.

use lull_core::Planner;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// What a colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Rule,
    Rival,
    /// The accent colour. It is used for waiting and for nothing else.
    Wait,
    Threat,
    Searched,
    /// States that a search has reached and not yet expanded. Also a route that is drawn only for comparison.
    Frontier,
    /// Places where the threat is over the limit.
    Closed,
    /// What a vehicle suffers from the threat.
    Hurt,
    /// Wind or a current.
    Flow,
}

/// What to draw of a subject, and how the reader has set it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sketch {
    /// The diagram's name.
    pub diagram: String,
    /// The width and the height to fill, in pixels.
    pub size: [f64; 2],
    /// The vehicle and its rival.
    pub planners: [Planner; 2],
    /// The playhead, in quarters of a step. It is 0 unless the diagram [follows it](Drawing::follows_playhead).
    pub quarter_steps: usize,
    /// The diagram's own numbers, such as where its vehicle has been dragged to.
    pub dials: [f64; 4],
    /// The name of the term of an equation that is being pointed at, if any is.
    pub lit: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Drawing {
    /// What to paint, from the bottom up.
    pub marks: Vec<Mark>,
    pub grips: Vec<Grip>,
    /// Figures for the text around the diagram, each after its name.
    pub values: Vec<[String; 2]>,
    /// Whether the diagram must be drawn again as the playhead moves.
    pub follows_playhead: bool,
    /// If time runs across the diagram, the x of time 0 and of the horizon, between which the page draws the playhead.
    pub time_axis: Option<[f64; 2]>,
}

/// A form with its points, its colour and its opacity. Points are in pixels from the top left corner.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mark(pub Form, pub Vec<[f64; 2]>, pub Ink, pub f64);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Form {
    /// A line of some width through the points.
    Line(f64),
    Dashes(f64),
    Polygon,
    /// A dot of some radius at each point.
    Dots(f64),
    /// Text, the share of its width that lies to the left of the point, and its size.
    Text(String, f64, f64),
    /// Bold text on a label of the mark's colour, and the share of its width that lies to the left of the point.
    Label(String, f64),
    /// Levels of threat, row by row from the bottom, between a top left and a bottom right corner. With them come the
    /// number of columns, and whether the picture is smooth.
    Threat(ByteBuf, usize, bool),
    /// A vehicle at the first point, which points towards the second.
    Vehicle,
}

/// A rectangle in which a press or a drag turns a dial.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Grip {
    /// The left, top, width and height.
    pub area: [f64; 4],
    pub dial: usize,
    /// 0 if the dial follows x, and 1 if it follows y.
    pub axis: usize,
    /// The dial's values at the area's left and right, or at its top and bottom.
    pub range: [f64; 2],
}
