//! How the scene is being looked at. A link keeps this, and undo leaves it alone.

/// The tilt that the 3-D button goes to, and the most there can be, in degrees from straight down.
pub const USUAL_TILT: f64 = 70.0;
pub const MOST_TILT: f64 = 85.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// At 0 the map is flat. Past that, time rises from it.
    pub tilt: f64,
    /// Degrees anticlockwise about the axis of time, from −180 to 180. It shows only with a tilt.
    pub turn: f64,
    pub search: Position,
}

/// How far a search has been stepped through.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// The expansions, or a sweep's slices, that have been begun.
    pub round: usize,
    /// How many of that round's events have happened, or 0 if all have.
    pub line: usize,
}

impl Default for Pose {
    fn default() -> Self {
        Self { tilt: 0.0, turn: -20.0, search: Position::default() }
    }
}

impl Pose {
    pub fn is_tilted(&self) -> bool {
        self.tilt > 0.0
    }

    /// Turned and tilted further by some degrees. It stops short of flat, where a drag would mean something else.
    pub fn swung(self, [turn, tilt]: [f64; 2]) -> Self {
        Self {
            turn: (self.turn + turn + 180.0).round().rem_euclid(360.0) - 180.0,
            tilt: (self.tilt + tilt).round().clamp(5.0, MOST_TILT),
            ..self
        }
    }
}
