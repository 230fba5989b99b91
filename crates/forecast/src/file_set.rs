//! What a reader offers of some files: their variables, and each of those as a series.

use std::rc::Rc;

use crate::Error;
use crate::series::{Reading, Series, Variable};

/// What the times of a steady flow are called, if its file has none.
pub const NO_TIMES: &str = "(none)";

/// Some files of one format.
pub trait FileSet {
    /// All that lies on a grid.
    fn variables(&self) -> Vec<Variable>;

    /// One of those, at the level that is chosen.
    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error>;

    /// The same for one of a flow's two variables. It may have a single frame. If it has no time at all, that frame is at
    /// 0 on a clock with no unit, and its times are called [`NO_TIMES`].
    fn flow_part(&self, variable: &Variable, reading: &mut Reading) -> Result<(Series, Orientation), Error>;
}

/// The axes along which the components of a vector are given.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Basis {
    /// East and north.
    Earth,
    /// The x and y of the file's grid, which on a projected, rotated or curved grid are not east and north.
    Grid,
}

/// What a file says of the way in which a component points.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Orientation {
    /// It is `None` if the file's format does not say. The variable's name may.
    pub basis: Option<Basis>,
    /// Whether x falls from each column to the next, if the file says so in another way than by a list of x.
    pub is_x_reversed: Option<bool>,
    /// The angles that the file gives of its grid, if any.
    pub angles: Option<GridAngles>,
    /// Whether the file's x and y are those of a map projection.
    pub is_projected: bool,
}

/// The angle from east to a grid's x axis at each of its points, counterclockwise.
#[derive(Clone)]
pub struct GridAngles {
    /// The number of columns, and of rows.
    pub shape: [usize; 2],
    /// Row by row.
    pub radians: Rc<Vec<f64>>,
}
