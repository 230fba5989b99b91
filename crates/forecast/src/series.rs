//! What a reader makes of a file: where its points are, and frames that are read only if they are needed.

use std::ops::Range;
use std::rc::Rc;

use lull_geo::Clock;
use lull_geometry::Progress;
use serde::{Deserialize, Serialize};

use crate::{Error, TableSource};

/// The most values that are read.
pub const MOST_VALUES: f64 = 1e8;
/// Why a grid of one row or one column is refused.
pub const ON_ONE_LINE: &str = "the points lie on one line: a map needs at least two values of x and two of y";

/// One attempt to read a table.
pub struct Reading<'a> {
    /// The user's choices.
    pub source: &'a TableSource,
    /// The places of the trip that are known, in the table's coordinates.
    pub trip: &'a [[f64; 2]],
    /// What there is to choose from. It is filled in even if the attempt fails.
    pub menu: &'a mut Menu,
    /// Is called with the share of the reading that is done.
    pub progress: Progress<'a>,
}

/// What a file offers to choose from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Menu {
    /// The names of a text's columns.
    pub columns: Vec<String>,
    /// The variables that could be the value: each one's name, and a label for people.
    pub values: Vec<[String; 2]>,
    /// The name of each further dimension of the value, and its choices.
    pub levels: Vec<(String, Vec<String>)>,
    /// The pairs of variables that could be the flow: each as a source names it, and a label for people.
    #[serde(default)]
    pub flows: Vec<[String; 2]>,
}

/// A quantity in a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variable {
    /// The name by which it is chosen.
    pub name: String,
    /// What other programs call it.
    pub aliases: Vec<String>,
    /// Its long name, or nothing.
    pub title: String,
    /// Its unit, or nothing.
    pub unit: String,
    /// How many times it is given for.
    pub frames: usize,
}

/// One variable at one level, over time.
#[derive(Clone)]
pub struct Series {
    /// What it is.
    pub variable: Variable,
    /// Where its points are.
    pub places: PointPositions,
    /// What its times are called.
    pub time_name: String,
    /// What they count.
    pub clock: Clock,
    /// What each member is called, if there are several.
    pub members: Vec<String>,
    /// In any order.
    pub frames: Vec<Frame>,
    /// What each value says of its frame's interval.
    pub statistic: Statistic,
    /// How it was read under versions 1 and 2 of the [rules](crate::RULES), which stored scenarios and links may still name.
    pub legacy: LegacyReading,
    /// What the reader had to assume.
    pub notices: Vec<String>,
}

impl Series {
    /// Why this and another cannot be the two parts of a vector, as the end of a sentence about both. `frames` has those of
    /// each member of each.
    pub(crate) fn mismatch(&self, other: &Self, frames: &[Vec<Vec<Frame>>]) -> Option<&'static str> {
        let intervals = |part: usize| frames[part][0].iter().map(|frame| (frame.since, frame.time));
        if !self.places.is_like(&other.places) {
            Some("are on different grids")
        } else if self.clock != other.clock
            || self.statistic != other.statistic
            || !intervals(0).eq(intervals(1))
        {
            Some("are given for different times")
        } else {
            (self.members != other.members).then_some("are given for different members")
        }
    }
}

/// What a value says of the time that it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Statistic {
    /// It holds at one moment.
    #[default]
    Instant,
    /// The same, unless the values rise as totals do. The variable's name suggests that they may.
    PerhapsSum,
    /// It is the total over an interval.
    Sum,
    /// It is the mean over an interval.
    Mean,
    /// It is the most in an interval.
    Maximum,
    /// It is the least in an interval.
    Minimum,
}

/// How earlier versions of the rules read a series. It is kept so that a trip stored under them still departs at the same
/// time.
#[derive(Clone, Copy, Default)]
pub struct LegacyReading {
    /// The first and the last time, where those were not the first and the last frame's `time`.
    pub period: Option<[f64; 2]>,
    /// Whether its values, places or times may have come out wrong.
    pub was_misread: bool,
}

/// Where the points of a grid are. It has axes, degrees or both.
#[derive(Clone, Default)]
pub struct PointPositions {
    /// The number of columns, and of rows.
    pub shape: [usize; 2],
    /// The x of each column and the y of each row, in any order.
    pub axes: Option<Axes>,
    /// The longitude and latitude of each point, row by row.
    pub curved: Option<Curved>,
}

/// The coordinates of a grid's columns and rows.
#[derive(Clone, PartialEq)]
pub struct Axes {
    /// What the file calls x and y.
    pub names: [String; 2],
    /// Their values.
    pub values: [Vec<f64>; 2],
    /// Their one unit, or nothing.
    pub unit: String,
    /// Whether they are longitude and latitude.
    pub are_degrees: bool,
}

/// The places of a grid whose rows need not follow the parallels.
#[derive(Clone)]
pub struct Curved {
    /// What the file calls longitude and latitude.
    pub names: [String; 2],
    /// They are NaN where they are not known.
    pub degrees: Rc<Vec<[f64; 2]>>,
}

impl PointPositions {
    /// Whether the two are the same grid.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&f64, &f64)| a == b || (a.is_nan() && b.is_nan());
        let are_alike = match (&self.curved, &other.curved) {
            (Some(one), Some(other)) => {
                Rc::ptr_eq(&one.degrees, &other.degrees)
                    || one.degrees.as_flattened().iter().zip(other.degrees.as_flattened()).all(is_same)
            }
            (None, None) => {
                self.axes.as_ref().map(|axes| &axes.values) == other.axes.as_ref().map(|axes| &axes.values)
            }
            _ => false,
        };
        are_alike && self.shape == other.shape
    }
}

/// The values at one time.
#[derive(Clone)]
pub struct Frame {
    /// On the series' clock. If the values cover an interval, this is its end.
    pub time: f64,
    /// The index of its member in the series, or 0 if there are no members.
    pub member: usize,
    /// The start of the interval that the values cover, if the file says.
    pub since: Option<f64>,
    /// Where its values are kept. There is no store for a time whose rows were all left out.
    pub store: Option<Rc<dyn Store>>,
    /// The frame's index in its store.
    pub index: usize,
}

/// Some frames of a variable, as a file keeps them.
pub trait Store {
    /// Some columns and rows of some frames: by frame, then by row. What is missing is NaN.
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error>;
}
