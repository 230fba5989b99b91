//! An array of threats with no coordinates, which is used as it is: a step for each slice, and a grid point for each value.

use std::sync::Arc;

use lull_geo::text::number;
use lull_geo::{Clock, Projection, Units};
use lull_geometry::{Grid, Place, Point};

use crate::ground::FirstTrip;
use crate::series::{MOST_VALUES, Variable};
use crate::{Error, TableSource, TableSummary};

/// Threats are held in single precision. Beyond this range their sums would overflow, or they would all round to 0.
const USABLE: [f32; 2] = [1e-30, 1e30];

/// A three-dimensional array, as a reader gathers it.
pub struct ArrayValues {
    /// The lengths of its axes, in the order in which the values come.
    lengths: [usize; 3],
    values: Vec<f32>,
}

impl ArrayValues {
    /// Makes room for an array. Fails, before taking any memory, unless it has three axes and is within the limit.
    pub fn new(lengths: &[u64]) -> Result<Self, Error> {
        let shape = Vec::from_iter(lengths.iter().map(u64::to_string)).join(", ");
        let &[times, rows, columns] = lengths else {
            return Err(Error::bad_table(format!(
                "the array has the shape ({shape}), and a threat needs three axes: threat[step, row, column]"
            )));
        };
        let count = times as f64 * rows as f64 * columns as f64;
        if count > MOST_VALUES {
            return Err(Error::PastLimit(format!(
                "an array of the shape ({shape}) is past the limit of 100 million values: crop it, or keep fewer steps"
            )));
        }
        if count == 0.0 {
            return Err(Error::bad_table(format!("the array is empty: it has the shape ({shape})")));
        }
        let lengths = [times, rows, columns].map(|length| length as usize);
        Ok(Self { lengths, values: Vec::with_capacity(count as usize) })
    }

    /// Adds the next values, with the last axis changing fastest.
    pub fn extend(&mut self, values: impl IntoIterator<Item = f64>) {
        // A finite value must not round to infinity, which would bar its place, nor one above 0 to 0.
        let narrowed = |value: f64| match value as f32 {
            0.0 if value > 0.0 => f32::MIN_POSITIVE,
            f32::INFINITY if value.is_finite() => f32::MAX,
            narrow => narrow,
        };
        self.values.extend(values.into_iter().map(narrowed));
    }

    /// The array with its axes in another order: `axes` names those of the steps, the rows and the columns.
    pub fn transposed(self, axes: [usize; 3]) -> Self {
        if axes == [0, 1, 2] {
            return self;
        }
        let strides = [self.lengths[1] * self.lengths[2], self.lengths[2], 1];
        let (lengths, [per_step, per_row, per_column]) =
            (axes.map(|axis| self.lengths[axis]), axes.map(|axis| strides[axis]));
        let mut values = Vec::with_capacity(self.values.len());
        for first in
            (0..lengths[0]).flat_map(|step| (0..lengths[1]).map(move |row| step * per_step + row * per_row))
        {
            values.extend(self.values[first..].iter().step_by(per_column).take(lengths[2]));
        }
        Self { lengths, values }
    }

    /// Checks the values, and returns them with infinity at each barred place.
    pub(crate) fn finish(
        self,
        variable: &Variable,
        source: &TableSource,
    ) -> Result<(TableSummary, Arc<Vec<f32>>), Error> {
        refuse_choices_for_tables(source)?;
        let Self { lengths: [times, rows, columns], mut values } = self;
        if times < 2 {
            return Err(Error::bad_table(
                "the array has one slice, and a plan needs at least two: its first axis must be that of the steps",
            ));
        }
        let mark = source.missing_value.map(|mark| mark as f32);
        let (mut least, mut most, mut sum, mut barred) = (f32::INFINITY, 0.0f32, 0.0, 0);
        for (index, value) in values.iter_mut().enumerate() {
            if value.is_nan() || *value == f32::INFINITY || Some(*value) == mark {
                (*value, barred) = (f32::INFINITY, barred + 1);
            } else if (0.0..=USABLE[1]).contains(value) {
                (least, most, sum) = (least.min(*value), most.max(*value), sum + f64::from(*value));
            } else {
                let rule = if *value < 0.0 { "may not be negative" } else { "may be at most 1e30" };
                return Err(Error::bad_table(format!(
                    "the value at step {}, row {}, column {} is {}, and a threat {rule}. If it marks a barred place, say so (--missing-value)",
                    index / (rows * columns),
                    index / columns % rows,
                    index % columns,
                    number(f64::from(*value), 7)
                )));
            }
        }
        if barred == values.len() {
            return Err(Error::bad_table(
                "every value of the array is infinite or NaN, so every place is barred",
            ));
        }
        if most > 0.0 && most < USABLE[0] {
            return Err(Error::bad_table(
                "every value of the array is below 1e-30: multiply it by a large number",
            ));
        }
        let (reach, horizon) = ([columns, rows].map(|count| (count - 1) as f64 / 2.0), (times - 1) as f64);
        let units = Units::about(reach, Projection::Lengths(String::new()));
        let mut summary = TableSummary {
            source: TableSource {
                array: Some([rows, columns]),
                as_is: false,
                value: Some(variable.name.clone()).filter(|name| !name.is_empty()),
                ..source.clone()
            },
            columns: Vec::new(),
            units: units.clone(),
            title: [&variable.title, &variable.name, "threat"]
                .into_iter()
                .find(|name| !name.is_empty())
                .unwrap_or_default()
                .into(),
            value_unit: variable.unit.clone(),
            value_range: [least + 0.0, most].map(f64::from),
            mean: sum / (values.len() - barred) as f64,
            reach,
            horizon,
            shape: [columns, rows, times],
            members: Vec::new(),
            missing: barred,
            fill_value: source.missing_value,
            flow: None,
            notices: Vec::new(),
            extent: [[0.0; 2], reach.map(|half| 2.0 * half)],
            spacing: 1.0,
            typed: Default::default(),
        };
        summary.units = units
            .spanning(summary.half_width(), Clock::Numbers { first: 0.0, unit: "steps".into() }, horizon)
            .in_whole_numbers();
        Ok((summary, Arc::new(values)))
    }
}

fn refuse_choices_for_tables(source: &TableSource) -> Result<(), Error> {
    let choices = [
        ("--time-column", source.time.is_some()),
        ("--x-column", source.x.is_some()),
        ("--y-column", source.y.is_some()),
        ("--geographic", source.geographic.is_some()),
        ("--time-unit", source.time_unit.is_some()),
        ("--select", !source.select.is_empty()),
        ("--missing", source.missing.is_some()),
        ("--scale", source.scale.is_some()),
        ("--accumulated", source.accumulated.is_some()),
        ("--map", source.map.is_some()),
        ("--from", source.start_time.is_some()),
        ("--until", source.end_time.is_some()),
        ("--by", source.by.is_some()),
        ("--margin", source.margin.is_some()),
        ("--land", source.land.is_some()),
    ];
    choices.into_iter().find(|(_, is_made)| *is_made).map_or(Ok(()), |(flag, _)| {
        Err(Error::bad_table(format!(
            "an array is used as it is, so leave out the choices that are for a table ({flag})"
        )))
    })
}

/// The grid of an array: its points are 1 apart, and each slice is a step.
fn grid_of(summary: &TableSummary) -> Grid {
    let [columns, rows, _] = summary.shape;
    Grid::new(columns.max(rows).max(2), summary.half_width(), summary.horizon, 1.0).cut_to([columns, rows])
}

/// Where a column and a row are on the map. The error completes a sentence about the place.
pub(crate) fn locate(summary: &TableSummary, place: Place) -> Result<Place, String> {
    let [last_column, last_row] = summary.extent[1];
    if summary.holds(place) && place.iter().all(|at| at.fract() == 0.0) {
        return Ok(summary.units.to_map(place));
    }
    Err(format!(
        "must be a column from 0 to {last_column} and a row from 0 to {last_row}, in that order{}",
        summary.hint_if_swapped(place)
    ))
}

/// A trip along the array's longer side, from the middle of one edge to the middle of the other, or as near to that as
/// the barred places and the steps allow.
pub(crate) fn first_trip(summary: &TableSummary, values: &[f32]) -> FirstTrip {
    let (grid, [columns, rows, _]) = (grid_of(summary), summary.shape);
    let [from, to] = match columns >= rows {
        true => [0, columns - 1].map(|i| Point { i, j: rows / 2 }),
        false => [0, rows - 1].map(|j| Point { i: columns / 2, j }),
    };
    let open_at_first = grid.points().filter(|&point| values[grid.index(point)].is_finite());
    let start = open_at_first.min_by_key(|point| point.moves_to(from)).unwrap_or(from);
    // The places where the vehicle can be are followed from step to step.
    let (mut reached, mut goal) = (vec![false; grid.area()], start);
    reached[grid.index(start)] = true;
    for slice in values.chunks_exact(grid.area()).skip(1) {
        let before = reached.clone();
        for (index, point) in grid.points().enumerate() {
            let has_way_in =
                || before[index] || grid.neighbours(point).any(|other| before[grid.index(other)]);
            reached[index] = slice[index].is_finite() && has_way_in();
            if reached[index] && point.moves_to(to) < goal.moves_to(to) {
                goal = point;
            }
        }
        if goal == to {
            break;
        }
    }
    FirstTrip {
        size: grid.size,
        ends: [start, goal].map(|end| grid.position(end)),
        length: start.moves_to(goal) as f64,
    }
}
