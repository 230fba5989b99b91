//! How the scene is being looked at. A link keeps this, and undo leaves it alone.

/// The tilt that the 3-D button goes to, and the most there can be, in degrees from straight down.
pub const USUAL_TILT: f64 = 70.0;
pub const MOST_TILT: f64 = 85.0;
pub const MOST_ZOOM: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// Degrees from looking straight down. At 0 the map is flat, and with any tilt time rises from it.
    pub tilt: f64,
    /// Degrees anticlockwise about the axis of time, from −180 to 180. It shows only with a tilt.
    pub turn: f64,
    /// `zoom` is how many times the flat map is enlarged. `pan` is the place at the middle of the view, in the map's
    /// half widths.
    pub zoom: f64,
    pub pan: [f64; 2],
    pub search: Position,
}

/// How far a search has been stepped through.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// How many rounds have been begun. A round is one expansion, or one slice of a sweep.
    pub round: usize,
    /// How many of that round's events have happened, or 0 if all have.
    pub line: usize,
}

impl Default for Pose {
    fn default() -> Self {
        Self { tilt: 0.0, turn: -20.0, zoom: 1.0, pan: [0.0; 2], search: Position::default() }
    }
}

impl Pose {
    pub fn is_tilted(&self) -> bool {
        self.tilt > 0.0
    }

    /// The pose with another place at the middle of the view, as far as the view stays on the map.
    pub fn panned_to(self, pan: [f64; 2]) -> Self {
        let room = 1.0 - 1.0 / self.zoom;
        Self { pan: pan.map(|at| ((at * 1e4).round() / 1e4).clamp(-room, room) + 0.0), ..self }
    }

    /// The pose enlarged by a factor. The place `about`, in the map's half widths, stays where it is on the screen.
    pub fn zoomed(self, factor: f64, about: [f64; 2]) -> Self {
        let zoom = ((self.zoom * factor * 1e3).round() / 1e3).clamp(1.0, MOST_ZOOM);
        Self { zoom, ..self }
            .panned_to([0, 1].map(|axis| about[axis] + (self.pan[axis] - about[axis]) * self.zoom / zoom))
    }

    /// The pose turned and tilted further by some degrees. The tilt stops short of flat, since on the flat map the same
    /// drag would mean something else.
    pub fn swung(self, [turn, tilt]: [f64; 2]) -> Self {
        Self {
            turn: (self.turn + turn + 180.0).round().rem_euclid(360.0) - 180.0,
            tilt: (self.tilt + tilt).round().clamp(5.0, MOST_TILT),
            ..self
        }
    }
}
