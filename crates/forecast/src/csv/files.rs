//! Text files of which some hold a flow. Those with the same columns make one table, and the others tables of their own.

use lull_geo::text::quoted;

use super::columns::{self, Columns};
use super::header::sheet_of;
use super::sheet::Sheet;
use super::values::{self, Pick};
use super::{assemble, rows};
use crate::file_set::{FileSet, Orientation};
use crate::series::{Reading, Series, Variable};
use crate::{Error, TableSource};

pub(crate) struct TextFiles<'a> {
    sheet: Sheet<'a>,
    /// The user's choices of columns, as far as they are about this table.
    source: TableSource,
    variables: Vec<Variable>,
}

/// `is_alone` is whether there are no files of other formats.
pub(crate) fn tables<'a>(
    files: &[(&str, &'a [u8])],
    is_alone: bool,
    reading: &mut Reading,
) -> Result<Vec<TextFiles<'a>>, Error> {
    let has_several = files.len() > 1 || !is_alone;
    let named = |name: &str, error: Error| match error {
        Error::BadTable { message, .. } if has_several && !message.starts_with('“') => {
            Error::bad_table(format!("{}: {message}", quoted(name)))
        }
        error => error,
    };
    let mut sheets: Vec<(&str, Sheet)> = Vec::new();
    for &(name, bytes) in files {
        let sheet = sheet_of(bytes, reading).map_err(|error| named(name, error))?;
        let is_alike = |other: &Sheet| {
            other.names.len() == sheet.names.len() && other.names.iter().all(|name| sheet.named(name).is_ok())
        };
        match sheets.iter_mut().find(|(_, other)| is_alike(other)) {
            Some((first, other)) => other.append(first, name, &sheet).map_err(|error| named(name, error))?,
            None => sheets.push((name, sheet)),
        }
    }
    for name in sheets.iter().flat_map(|(_, sheet)| &sheet.names) {
        if !reading.menu.columns.contains(name) {
            reading.menu.columns.push(name.clone());
        }
    }
    let is_alone = is_alone && sheets.len() == 1;
    let table = |(name, sheet)| TextFiles::new(sheet, is_alone, reading).map_err(|error| named(name, error));
    sheets.into_iter().map(table).collect()
}

impl<'a> TextFiles<'a> {
    fn new(sheet: Sheet<'a>, is_alone: bool, reading: &mut Reading) -> Result<Self, Error> {
        sheet.refuse_too_many_rows()?;
        let mut source = reading.source.clone();
        for chosen in [&mut source.time, &mut source.x, &mut source.y].into_iter().filter(|_| !is_alone) {
            chosen.take_if(|name| {
                sheet.named(name).is_err() && name.split('+').any(|part| sheet.named(part).is_err())
            });
        }
        let columns = columns::choose(&sheet, &source)?;
        let is_steady =
            columns.is_timeless || !columns.time.is_empty() && !sheet.tells_apart(&[], &columns.time, &[])?;
        let variable = |pick: Pick| Variable { frames: if is_steady { 1 } else { 2 }, ..pick.variable };
        let variables = values::picks(&sheet, &columns, reading)?.into_iter().map(variable).collect();
        Ok(Self { sheet, source, variables })
    }

    /// If the table has both pairs of coordinates, x and y are tried first, as they are for a table with no flow.
    fn read(&self, columns: &Columns, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        let mut read_on = |columns: &Columns| {
            // The columns that the user has chosen as the threat must be found again, though the flow's source names none.
            let source = TableSource { value: self.source.value.clone(), ..reading.source.clone() };
            let reading = &mut Reading {
                source: &source,
                trip: reading.trip,
                menu: reading.menu,
                progress: reading.progress,
            };
            let mut picks = values::picks(&self.sheet, columns, reading)?.into_iter();
            let pick = picks.find(|pick| pick.variable.name == variable.name);
            let pick = pick
                .ok_or_else(|| Error::bad_table(format!("there is no column {}", quoted(&variable.name))))?;
            let rows = rows::read(&self.sheet, columns, &pick, &source, reading.progress)?;
            assemble::assemble(&self.sheet, columns, pick, &rows, reading)
        };
        read_on(columns).or_else(|error| match columns.by_degrees() {
            Some(columns) => read_on(&columns).map_err(|_| error),
            None => Err(error),
        })
    }
}

impl FileSet for TextFiles<'_> {
    fn variables(&self) -> Vec<Variable> {
        self.variables.clone()
    }

    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        let columns = columns::choose(&self.sheet, &self.source)?;
        if columns.is_timeless {
            return Err(Error::bad_table(format!(
                "{} has no times, and a threat needs at least two: choose the column of times (--time-column), or no threat (--value-column none)",
                quoted(&variable.name)
            )));
        }
        self.read(&columns, variable, reading)
    }

    fn flow_part(&self, variable: &Variable, reading: &mut Reading) -> Result<(Series, Orientation), Error> {
        // Longitude and latitude beside x and y say where north is, so they are read even for a map in x and y.
        let open = TableSource { x: None, y: None, geographic: None, ..self.source.clone() };
        let chosen = columns::choose(&self.sheet, &self.source)?;
        let with_degrees = columns::choose(&self.sheet, &open)
            .ok()
            .filter(|both| both.degrees.is_some() && [both.x, both.y] == [chosen.x, chosen.y]);
        Ok((self.read(&with_degrees.unwrap_or(chosen), variable, reading)?, Orientation::default()))
    }
}
