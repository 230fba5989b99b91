//! From a sheet's rows to a series of frames.

use std::rc::Rc;

use lull_geo::Clock;
use lull_geo::text::quoted;

use super::axis::Axis;
use super::columns::{Columns, IN_THE_HEADER};
use super::lattice::Lattice;
use super::rows::{Rows, not_a_number};
use super::sheet::Sheet;
use super::values::Pick;
use super::{member_files, numbers, times};
use crate::file_set::NO_TIMES;
use crate::framing::in_one_piece;
use crate::series::{Axes, Curved, Frame, LegacyReading, PointPositions, Reading, Series, Statistic};
use crate::{Error, Missing};

pub(super) fn assemble(
    sheet: &Sheet,
    columns: &Columns,
    pick: Pick,
    rows: &Rows,
    reading: &mut Reading,
) -> Result<Series, Error> {
    let (source, mut notices) = (reading.source, Vec::new());
    let [x_limit, y_limit] = if columns.geographic { [360.0, 90.0] } else { [1e12; 2] };
    let xs = coordinates(sheet, rows, 0, columns.x, x_limit)?;
    let ys = coordinates(sheet, rows, 1, columns.y, y_limit)?;
    let (times, clock) = match columns.is_timeless {
        true => (vec![0.0], Clock::Numbers { first: 0.0, unit: String::new() }),
        false => times::read(sheet, columns, rows, source, &mut notices)?,
    };
    let across = Axis::new(&if columns.geographic { in_one_piece(&xs) } else { xs });
    let mut lattice =
        Lattice { sheet, rows, axes: [across, Axis::new(&ys), Axis::new(&times)], members: (&[], 1) };
    let labels = pick.members.as_ref().map_or(Vec::new(), |(_, labels)| labels.clone());
    let by_file = if labels.is_empty() {
        member_files::by_file(&lattice, columns, &pick.columns, &pick.filters)?
    } else {
        None
    };
    let members = by_file.as_ref().unwrap_or(&rows.members);
    let count = members.iter().max().map_or(1, |&last| usize::from(last) + 1).max(labels.len());
    lattice.members = (members, count);
    let is_whole = !source.has_first_rules() && lattice.mend(source, &mut notices);
    lattice.check_shape(source.flow.is_some())?;
    if !is_whole {
        lattice.check_grid()?;
    }
    let cube = lattice.cube().map_err(|pair| lattice.duplicate(pair, columns, &pick, reading))?;

    // If missing rows stand for a number, such as no rain, a nearly empty last frame is normal and does not suggest a
    // cut-off file.
    let is_sparse_by_design = matches!(source.missing, Some(Missing::Value(_)));
    notices.extend(lattice.notice_if_cut_off().filter(|_| !is_sparse_by_design));

    let (store, counts) = (Rc::new(cube), lattice.counts());
    let times = &lattice.axes[2].values;
    let frame = |index: usize| Frame {
        time: times[index % times.len()],
        member: index / times.len(),
        since: None,
        store: (counts[2][index % times.len()] > 0).then(|| store.clone() as _),
        index,
    };
    let name = |column: usize| sheet.names[column].clone();
    let axes = Axes {
        names: [columns.x, columns.y].map(name),
        values: [0, 1].map(|axis| lattice.axes[axis].values.clone()),
        unit: length_unit(columns)?,
        are_degrees: columns.geographic,
    };
    if source.geographic.is_none() && columns.degrees.is_none() && look_like_degrees(&axes) {
        notices.push(format!(
            "{} and {} are read as plain lengths, though they could be degrees of longitude and latitude. If they are, say so (--geographic true).",
            quoted(&axes.names[0]),
            quoted(&axes.names[1])
        ));
    }
    let time_name = columns.time.iter().map(|&column| name(column)).collect::<Vec<_>>().join("+");
    let mut series = Series {
        variable: pick.variable,
        places: PointPositions {
            shape: [store.shape[0], store.shape[1]],
            axes: Some(axes),
            curved: columns
                .degrees
                .map(|pair| Curved { names: pair.map(name), degrees: Rc::new(lattice.degrees()) }),
        },
        time_name: match () {
            () if columns.is_timeless => NO_TIMES.into(),
            () if time_name.is_empty() => IN_THE_HEADER.into(),
            () => time_name,
        },
        clock,
        members: labels,
        frames: (0..count * times.len()).map(frame).collect(),
        statistic: Statistic::Instant,
        legacy: LegacyReading::default(),
        notices,
    };
    by_file.map_or(Ok(()), |_| series.number_members_by_file(count))?;
    Ok(series)
}

/// Whether axes with no unit could be longitude and latitude: they are in range, and either span the globe or do not both
/// start near 0, as plain lengths usually do.
fn look_like_degrees(Axes { values: [xs, ys], unit, are_degrees, .. }: &Axes) -> bool {
    let is_about_zero = |values: &Vec<f64>| values[0] <= 1.0 && values[values.len() - 1] >= 0.0;
    let are_within = xs.iter().all(|x| (-180.0..=360.0).contains(x)) && ys.iter().all(|y| y.abs() <= 90.0);
    let is_global = xs[xs.len() - 1] - xs[0] > 340.0;
    !are_degrees && unit.is_empty() && are_within && (is_global || !(is_about_zero(xs) && is_about_zero(ys)))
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
