//! Puts the rows on a grid, and checks that they do make one.

use std::ops::Range;

use lull_geo::text::{number, quoted};

use super::axis::Axis;
use super::columns::Columns;
use super::rows::{JOINT, Row, Rows, too_many_values};
use super::sheet::{MOST_LEVELS, Sheet};
use super::values::Pick;
use crate::levels::choose_level;
use crate::series::{MOST_VALUES, ON_ONE_LINE, Reading, Store};
use crate::{Error, Missing, TableSource};

const ONTO_A_GRID: &str = "interpolate them onto a grid first, or choose other columns";

#[derive(Clone)]
pub(super) struct Lattice<'a> {
    pub sheet: &'a Sheet<'a>,
    pub rows: &'a Rows,
    /// x, y and time.
    pub axes: [Axis; 3],
    /// Each row's member, and how many there are. A single forecast has no list, and counts as one.
    pub members: (&'a [u16], usize),
}

/// Every value: by member, then by frame, then by row.
pub(super) struct Cube {
    values: Vec<f64>,
    pub shape: [usize; 3],
}

impl Store for Cube {
    fn read(&self, frames: Range<usize>, [columns, rows]: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let [width, height, _] = self.shape;
        let lines = frames.flat_map(|frame| rows.clone().map(move |j| (frame * height + j) * width));
        Ok(lines.flat_map(|start| &self.values[start..][columns.clone()]).copied().collect())
    }
}

impl Lattice<'_> {
    fn shape(&self) -> [usize; 3] {
        self.axes.each_ref().map(|axis| axis.values.len())
    }

    pub fn indices(&self, row: &Row) -> [usize; 3] {
        std::array::from_fn(|axis| self.axes[axis].indices[row.keys[axis] as usize])
    }

    fn spelling(&self, row: &Row, axis: usize) -> String {
        quoted(&self.rows.spellings[axis].cells[row.keys[axis] as usize].0.replace(JOINT, " "))
    }

    fn error_at(&self, row: &Row, message: String) -> Error {
        self.sheet.error_at(row.offset as usize, message)
    }

    /// How many rows there are at each value of each axis.
    pub fn counts(&self) -> [Vec<usize>; 3] {
        let mut counts = self.shape().map(|length| vec![0; length]);
        for row in &self.rows.rows {
            counts.iter_mut().zip(self.indices(row)).for_each(|(counts, index)| counts[index] += 1);
        }
        counts
    }

    fn size(&self) -> f64 {
        self.shape().iter().chain([&self.members.1]).map(|&count| count as f64).product()
    }

    /// Merges coordinates that differ only by rounding, and inserts the grid lines that have no rows at all. Returns true if
    /// the result can be trusted to be a grid however sparse it is: it is evenly spaced, and the user has given a value for
    /// missing places.
    pub fn mend(&mut self, source: &TableSource, notices: &mut Vec<String>) -> bool {
        let is_sparse = |layout: &Self| (layout.rows.rows.len() as f64) < layout.size();
        if is_sparse(self) {
            let (counts, mut merged) = (self.counts(), self.clone());
            (0..2).for_each(|axis| {
                merged.axes[axis] =
                    self.axes[axis].without_jitter(&counts[axis]).unwrap_or(self.axes[axis].clone())
            });
            // If merging gives one place two values at one time, the points were really distinct, so they are kept apart.
            if merged.shape() != self.shape()
                && merged.size() <= MOST_VALUES
                && (merged.cube().is_ok() || self.size() > MOST_VALUES || self.cube().is_err())
            {
                *self = merged;
            }
        }
        let (has_gaps, is_told) = (is_sparse(self), matches!(source.missing, Some(Missing::Value(_))));
        let mut is_even = true;
        for (axis, name) in self.axes.iter_mut().zip(["x", "y", "time"]) {
            let steps = axis.steps().filter(|steps| steps.iter().sum::<usize>() <= 20 * steps.len());
            is_even &= steps.is_some() || name == "time";
            let Some(mut steps) = steps else { continue };
            // A forecast's steps often lengthen towards its end.
            let last = if name == "time" {
                steps.iter().rposition(|&steps| steps == 1).unwrap_or(0)
            } else {
                steps.len()
            };
            steps[last..].fill(1);
            let Some(wide) = steps.iter().position(|&steps| steps > 1) else { continue };
            let is_mostly_even = 4 * steps.iter().filter(|&&steps| steps > 1).count() <= steps.len();
            if is_told && (has_gaps || name != "time") || name != "time" && has_gaps && is_mostly_even {
                axis.fill_gaps(&steps);
            } else if name != "time" && is_mostly_even {
                let [from, to] = [wide, wide + 1].map(|index| number(axis.values[index], 6));
                notices.push(format!("There is no row with {name} between {from} and {to}, so values there are interpolated. If that is land, give it rows with empty values."));
            }
        }
        is_told && is_even
    }

    /// A flow `may_be_steady`, and a threat may not.
    pub fn check_shape(&self, may_be_steady: bool) -> Result<(), Error> {
        let (shape, first) = (self.shape(), &self.rows.rows[0]);
        let cause = match shape {
            [_, _, 1] if !may_be_steady => format!(
                "every row has the time {}, which is a single frame: a plan needs at least two times",
                self.spelling(first, 2)
            ),
            [1, _, _] | [_, 1, _] => ON_ONE_LINE.into(),
            [across, up, frames] if self.size() > MOST_VALUES => {
                return Err(too_many_values([across, up, frames * self.members.1]));
            }
            _ => return Ok(()),
        };
        Err(self.error_at(first, cause))
    }

    /// Rows may be absent, as over land in a table of the sea, but the rest must be in rows and columns.
    pub fn check_grid(&self) -> Result<(), Error> {
        let [across, up, _] = self.shape();
        let mut is_present = vec![false; across * up];
        self.rows
            .rows
            .iter()
            .map(|row| self.indices(row))
            .for_each(|[i, j, _]| is_present[j * across + i] = true);
        let counts = self.counts();
        let is_alone = |row: &&Row| {
            let [i, j, _] = self.indices(row);
            let has = |i: usize, j: usize| i < across && j < up && is_present[j * across + i];
            !((has(i + 1, j) || has(i.wrapping_sub(1), j)) && (has(i, j + 1) || has(i, j.wrapping_sub(1))))
        };
        let mut alone = self.rows.rows.iter().filter(is_alone);
        if let Some(row) = alone.next().filter(|_| 2 * (alone.count() + 1) > self.rows.rows.len()) {
            let (x, y) = (self.spelling(row, 0), self.spelling(row, 1));
            return Err(self.error_at(row, format!("the points are not on a grid; x {x}, y {y} has no neighbours in its row and column: {ONTO_A_GRID}")));
        }
        for (axis, name) in ["x", "y", "time"].into_iter().enumerate() {
            let stray = self.axes[axis].stray(&counts[axis]);
            if let Some(row) =
                stray.and_then(|index| self.rows.rows.iter().find(|row| self.indices(row)[axis] == index))
            {
                let cell = self.spelling(row, axis);
                return Err(self.error_at(
                    row,
                    format!("{name} {cell} is not on the grid of the other rows: correct or remove it"),
                ));
            }
        }
        Ok(())
    }

    /// Returns all the values on the grid. The error is two rows that give one time and place different values. Empty cells
    /// are ignored.
    pub fn cube(&self) -> Result<Cube, [&Row; 2]> {
        let shape @ [across, up, frames] = self.shape();
        let mut values = vec![f64::NAN; across * up * frames * self.members.1];
        let place = |(number, row): (usize, &Row)| {
            let ([i, j, frame], member) =
                (self.indices(row), self.members.0.get(number).map_or(0, |&member| usize::from(member)));
            ((member * frames + frame) * up + j) * across + i
        };
        let given = || self.rows.rows.iter().enumerate().filter(|(_, row)| !row.value.is_nan());
        for own @ (_, row) in given() {
            let earlier = std::mem::replace(&mut values[place(own)], row.value);
            if !earlier.is_nan() && earlier != row.value {
                return Err([given().find(|&other| place(other) == place(own)).unwrap_or(own).1, row]);
            }
        }
        Ok(Cube { values, shape })
    }

    /// Returns the error for two conflicting rows. If some column tells them apart, it asks the user to select one of that
    /// column's values.
    pub fn duplicate(
        &self,
        pair @ [first, second]: [&Row; 2],
        columns: &Columns,
        pick: &Pick,
        reading: &mut Reading,
    ) -> Error {
        let [one, other] = pair.map(|row| self.sheet.row_at(row.offset as usize));
        let is_free =
            |column: &usize| ![columns.x, columns.y].contains(column) && !pick.columns.contains(column);
        let differing = (0..self.sheet.names.len())
            .filter(|&column| is_free(&column) && one.get(column) != other.get(column));
        let levels = differing.filter_map(|column| Some((column, self.sheet.labels(column).ok()?)));
        let fewest = levels
            .filter(|(_, labels)| labels.len() <= MOST_LEVELS)
            .min_by_key(|(column, labels)| (columns.roles[*column].is_none(), labels.len()));
        let question = fewest
            .and_then(|(column, labels)| choose_level(&[&self.sheet.names[column]], &labels, reading).err());
        let remedy = question.map_or(
            "keep one row for each, or name the members of an ensemble in a column “member”".into(),
            |question| question.to_string(),
        );
        let line = self.sheet.line(first.offset as usize);
        self.error_at(second, format!("this duplicate of the time and place on line {line} has another value ({} against {}): {remedy}", second.value, first.value))
    }

    /// A notice, if the table ends in a frame that has under half the values of the one before it.
    pub fn notice_if_cut_off(&self) -> Option<String> {
        // A cut-off file loses its last rows, which hold the earliest time if the rows run backwards in time.
        let last_row = self.rows.rows.last().filter(|_| self.shape()[2] > 1)?;
        let last = match self.indices(last_row)[2] {
            0 if self.indices(&self.rows.rows[0])[2] > 0 => 0,
            _ => self.shape()[2] - 1,
        };
        let mut values_by_time = vec![0; self.shape()[2]];
        let given = self.rows.rows.iter().filter(|row| !row.value.is_nan());
        given.for_each(|row| values_by_time[self.indices(row)[2]] += 1);
        let (own, usual) = (values_by_time[last], values_by_time[if last == 0 { 1 } else { last - 1 }]);
        (own > 0 && 2 * own < usual).then(|| {
            format!("The last frame has only {own} values, and the one before it has {usual}: the file may be cut off.")
        })
    }

    /// The longitude and latitude of each point, row by row.
    pub fn degrees(&self) -> Vec<[f64; 2]> {
        let [across, up, _] = self.shape();
        let mut degrees = vec![[f64::NAN; 2]; across * up];
        for row in &self.rows.rows {
            let [i, j, _] = self.indices(row);
            if degrees[j * across + i][0].is_nan() {
                degrees[j * across + i] = self.rows.degrees[&[row.keys[0], row.keys[1]]];
            }
        }
        degrees
    }
}
