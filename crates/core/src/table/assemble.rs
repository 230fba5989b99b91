//! Puts the rows on a grid, and checks that they do make one.

use super::axis::Axis;
use super::columns::Columns;
use super::raster::Raster;
use super::rows::{MOST_VALUES, Row, Rows, not_a_number, too_many_values};
use super::sheet::{Sheet, quoted};
use super::{TableSource, TableSummary, numbers, times};
use crate::{Error, Units};

/// Numbers that by custom mark a missing value, besides those of 1e30 and more.
const FILL_VALUES: [f64; 8] = [-999.0, -999.9, -9999.0, -9999.9, -99999.0, -999999.0, -32767.0, -32768.0];
const ONTO_A_GRID: &str = "interpolate them onto a grid first, or choose other columns";

struct Layout<'a> {
    sheet: &'a Sheet<'a>,
    rows: &'a Rows,
    /// x, y and time.
    axes: [Axis; 3],
}

pub(super) fn assemble(
    sheet: &Sheet,
    columns: &Columns,
    rows: &Rows,
    source: &TableSource,
) -> Result<(TableSummary, Raster), Error> {
    let [x_limit, y_limit] = if columns.geographic { [360.0, 90.0] } else { [1e12; 2] };
    let xs = coordinates(sheet, rows, 0, columns.x, x_limit)?;
    let ys = coordinates(sheet, rows, 1, columns.y, y_limit)?;
    let (times, clock) =
        times::read(sheet, rows, &columns.units[columns.time[columns.time.len() - 1]], source.date_order)?;
    let across = if columns.geographic { Axis::of_longitudes(&xs) } else { Axis::new(&xs) };
    let layout = Layout { sheet, rows, axes: [across, Axis::new(&ys), Axis::new(&times)] };
    layout.check_shape()?;
    layout.check_grid()?;
    let (value_range, fill_value) = value_range(&rows.rows)?;
    let (levels, missing) = layout.levels(value_range)?;

    let shape = layout.shape();
    let [xs, ys, times] = layout.axes.map(|axis| axis.values);
    let centre = [&xs, &ys].map(|values| values[0].midpoint(values[values.len() - 1]));
    let mut units = Units {
        centre,
        geographic: columns.geographic,
        length: length_unit(columns)?,
        clock,
        spans: [0.0; 2],
    };
    let on_map = |values: Vec<f64>, axis: usize| -> Vec<f64> {
        values.iter().map(|at| (at - centre[axis]) * units.stretch()[axis]).collect()
    };
    let axes = [on_map(xs, 0), on_map(ys, 1), times];
    let (reach, horizon) = ([-axes[0][0], -axes[1][0]], axes[2][shape[2] - 1]);
    units.spans = [2.0 * reach[0].max(reach[1]), horizon];
    if !units.spans.iter().chain(&[units.spans[0] / horizon]).all(|span| (1e-8..1e11).contains(span)) {
        return Err(Error::bad_table(
            "the extent, the duration and their ratio must be from 1e-8 to 1e11: use other units",
        ));
    }

    let name = |column: usize| Some(sheet.names[column].clone());
    let time = columns.time.iter().filter_map(|&column| name(column)).collect::<Vec<_>>().join("+");
    let (x, y, value) = (name(columns.x), name(columns.y), name(columns.value));
    let source =
        TableSource { time: Some(time), x, y, value, geographic: Some(columns.geographic), ..source.clone() };
    let (value_unit, columns) = (columns.units[columns.value].clone(), sheet.names.clone());
    let summary = TableSummary {
        source,
        columns,
        units,
        value_unit,
        value_range,
        reach,
        horizon,
        shape,
        missing,
        fill_value,
    };
    Ok((summary, Raster { axes, levels }))
}

fn coordinates(
    sheet: &Sheet,
    rows: &Rows,
    axis: usize,
    column: usize,
    limit: f64,
) -> Result<Vec<f64>, Error> {
    let parse = |(cell, offset): &(String, usize)| match numbers::parse(cell, rows.decimal) {
        Some(number) if number.abs() <= limit => Ok(number),
        Some(_) => {
            let remedy = "check the columns, and whether they are degrees (--geographic true|false)";
            Err(sheet.error_at(
                *offset,
                format!(
                    "{} in the column {} is not within ±{limit}: {remedy}",
                    quoted(cell),
                    quoted(&sheet.names[column])
                ),
            ))
        }
        None => Err(not_a_number(sheet, column, cell, *offset, rows.decimal)),
    };
    rows.spellings[axis].cells.iter().map(parse).collect()
}

fn length_unit(columns: &Columns) -> Result<String, Error> {
    match (columns.units[columns.x].as_str(), columns.units[columns.y].as_str()) {
        _ if columns.geographic => Ok("km".into()),
        (unit, "") | ("", unit) => Ok(unit.into()),
        (x, y) if x.to_lowercase().starts_with("deg") && y.to_lowercase().starts_with("deg") => {
            Ok("°".into())
        }
        (x, y) if x.eq_ignore_ascii_case(y) => Ok(x.into()),
        (x, y) => Err(Error::bad_table(format!(
            "x is in {} and y in {}: convert them to one unit",
            quoted(x),
            quoted(y)
        ))),
    }
}

/// The lowest and highest value, and a fill value that lies far outside them.
fn value_range(rows: &[Row]) -> Result<([f64; 2], Option<f64>), Error> {
    let is_fill = |value: &f64| FILL_VALUES.contains(value) || value.abs() >= 1e30;
    let values = || rows.iter().map(|row| row.value).filter(|value| !value.is_nan());
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let [low, high] =
        values().filter(|value| !is_fill(value)).fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    if low > high {
        return Err(Error::bad_table("every value is missing: choose another value column (--value-column)"));
    }
    let is_near = |value: &f64| (low - 0.2 * (high - low)..=high).contains(value);
    Ok((values().filter(is_near).fold([low, high], widen), values().find(|value| !is_near(value))))
}

impl Layout<'_> {
    fn shape(&self) -> [usize; 3] {
        self.axes.each_ref().map(|axis| axis.values.len())
    }

    fn indices(&self, row: &Row) -> [usize; 3] {
        std::array::from_fn(|axis| self.axes[axis].indices[row.keys[axis] as usize])
    }

    fn spelling(&self, row: &Row, axis: usize) -> String {
        quoted(&self.rows.spellings[axis].cells[row.keys[axis] as usize].0)
    }

    fn error_at(&self, row: &Row, message: String) -> Error {
        self.sheet.error_at(row.offset as usize, message)
    }

    fn check_shape(&self) -> Result<(), Error> {
        let (shape, first) = (self.shape(), &self.rows.rows[0]);
        let cause = match shape {
            [_, _, 1] => format!(
                "every row has the time {}, which is a single frame: a plan needs at least two times",
                self.spelling(first, 2)
            ),
            [1, _, _] | [_, 1, _] => {
                "the points lie on one line: a map needs at least two values of x and two of y".into()
            }
            _ if shape.iter().map(|&count| count as f64).product::<f64>() > MOST_VALUES => {
                return Err(too_many_values(shape));
            }
            _ => return Ok(()),
        };
        Err(self.error_at(first, cause))
    }

    /// Rows may be absent, as over land in a table of the sea, but the rest must be in rows and columns.
    fn check_grid(&self) -> Result<(), Error> {
        let [across, up, _] = self.shape();
        let mut is_present = vec![false; across * up];
        let mut counts = self.shape().map(|length| vec![0; length]);
        for indices @ [i, j, _] in self.rows.rows.iter().map(|row| self.indices(row)) {
            is_present[j * across + i] = true;
            counts.iter_mut().zip(indices).for_each(|(counts, index)| counts[index] += 1);
        }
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

    /// The values scaled to run from 0 to 1, with 1 for those that are missing, and how many those are.
    fn levels(&self, [low, high]: [f64; 2]) -> Result<(Vec<f32>, usize), Error> {
        const ABSENT: f32 = -1.0;
        const MISSING: f32 = -2.0;
        let [across, up, frames] = self.shape();
        let mut levels = vec![ABSENT; across * up * frames];
        for row in &self.rows.rows {
            let indices @ [i, j, frame] = self.indices(row);
            let level = match row.value {
                value if !(low..=high).contains(&value) => MISSING,
                value if high > low => ((value - low) / (high - low)) as f32,
                _ => 0.0,
            };
            let earlier = std::mem::replace(&mut levels[(frame * up + j) * across + i], level);
            if earlier != ABSENT && earlier != level {
                let first = self.rows.rows.iter().find(|other| self.indices(other) == indices).unwrap_or(row);
                return Err(self.error_at(
                    row,
                    format!(
                        "this duplicate of the time and place on line {} has another value ({} against {}): \
                     keep one row for each, for example one level or one ensemble member",
                        self.sheet.line(first.offset as usize),
                        row.value,
                        first.value
                    ),
                ));
            }
        }
        let missing = levels.iter_mut().filter(|level| **level < 0.0).map(|level| *level = 1.0).count();
        Ok((levels, missing))
    }
}
