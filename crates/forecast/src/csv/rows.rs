//! Reads the rows. Times and coordinates repeat, so each distinct text, or *spelling*, is kept once and parsed later.

use std::collections::HashMap;

use csv::StringRecord;
use lull_geo::text::quoted;
use lull_geometry::Progress;

use super::columns::Columns;
use super::numbers::{self, Evidence};
use super::roles::time_in;
use super::sheet::{SHRINK, Sheet, clean};
use super::values::Pick;
use crate::series::MOST_VALUES;
use crate::{DecimalMark, Error, TableSource};

/// Where a time is spread over several columns, this stands between their cells in its spelling.
pub(super) const JOINT: char = '\u{1f}';

/// The different cells of one column, in order of first appearance.
#[derive(Default)]
pub(super) struct Spellings {
    /// Each cell, and the offset of the first row that has it.
    pub cells: Vec<(String, usize)>,
    numbers: HashMap<String, u32>,
    last: u32,
}

impl Spellings {
    fn number(&mut self, cell: &str, offset: usize) -> u32 {
        // In a sorted table a cell usually has the same spelling as the last one, or the next, so those are tried before the
        // hash map.
        let nearby = [self.last, self.last + 1]
            .into_iter()
            .find(|&n| self.cells.get(n as usize).is_some_and(|known| known.0 == cell));
        self.last = nearby.or_else(|| self.numbers.get(cell).copied()).unwrap_or_else(|| {
            let number = self.cells.len() as u32;
            self.cells.push((cell.to_owned(), offset));
            self.numbers.insert(cell.to_owned(), number);
            number
        });
        self.last
    }
}

pub(super) struct Row {
    /// The indices of its x, y and time in [`Rows::spellings`].
    pub keys: [u32; 3],
    pub offset: u32,
    /// NaN if it is missing.
    pub value: f64,
}

pub(super) struct Rows {
    pub rows: Vec<Row>,
    /// The index of each row's member, if there are any members.
    pub members: Vec<u16>,
    /// The spellings of x, of y and of time.
    pub spellings: [Spellings; 3],
    /// The longitude and latitude that go with each pair of spellings of x and y, if they stand beside them.
    pub degrees: HashMap<[u32; 2], [f64; 2]>,
    pub decimal: DecimalMark,
}

pub(super) fn read(
    sheet: &Sheet,
    columns: &Columns,
    pick: &Pick,
    source: &TableSource,
    progress: Progress,
) -> Result<Rows, Error> {
    let decimal = source.decimal.map_or_else(|| find_decimal_mark(sheet, columns, pick), Ok)?;
    let (mut rows, mut degrees, mut time) = (Vec::new(), HashMap::new(), String::new());
    let mut spellings: [Spellings; 3] = Default::default();
    let (mut members, mut member) = (Vec::new(), 0);
    let named_time = |&column: &usize| {
        time_in(&sheet.names[column]).filter(|_| columns.time.is_empty() && !columns.is_timeless)
    };
    let named_times: Vec<_> = pick.columns.iter().map(named_time).collect();
    sheet.each_row(|row, offset| {
        if columns.unit_row.as_ref().is_some_and(|units| row.iter().map(clean).eq(units)) {
            return Ok(true);
        }
        let cell = |column: usize| clean(row.get(column).unwrap_or(""));
        if is_a_summary(row, columns) {
            return Err(sheet.error_at(
                offset,
                "this looks like a row of totals, and has no place of its own: remove it",
            ));
        }
        check_width(sheet, columns, pick, row, offset)?;
        if pick.filters.iter().any(|(column, label)| cell(*column) != label) {
            return Ok(true);
        }
        let number = |column: usize| match cell(column) {
            text if numbers::is_missing(text) => Ok(f64::NAN),
            text => numbers::parse(text, decimal)
                .ok_or_else(|| not_a_number(sheet, column, text, offset, decimal)),
        };
        let [across, up, when] = &mut spellings;
        let place @ [x, y] = [across.number(cell(columns.x), offset), up.number(cell(columns.y), offset)];
        if let Some([east, north]) = columns.degrees.filter(|_| !degrees.contains_key(&place)) {
            degrees.insert(place, [number(east)?, number(north)?]);
        }
        time.clear();
        for (part, &column) in columns.time.iter().enumerate() {
            time.extend((part > 0).then_some(JOINT));
            time += cell(column);
        }
        for (&column, named) in pick.columns.iter().zip(&named_times) {
            let keys = [x, y, when.number(named.as_ref().map_or(&time, |(_, time)| time), offset)];
            rows.push(Row { keys, offset: offset as u32, value: number(column)? });
        }
        if let Some((column, labels)) = &pick.members {
            // A row's member is usually that of the row before, or the next one, so the search starts there.
            let mut likely = (member..labels.len()).chain(0..member);
            member = likely.find(|&index| labels[index] == cell(*column)).unwrap_or(member);
            members.resize(rows.len(), member as u16);
        }
        // Several spellings may be one number, so the exact limit is applied later.
        if across.cells.len() as f64 * up.cells.len() as f64 > MOST_VALUES {
            return Err(too_many_values([across, up, when].map(|axis| axis.cells.len())));
        }
        if rows.len() % 16_384 == 0 {
            progress(offset as f64 / sheet.text.len() as f64);
        }
        Ok(true)
    })?;
    if rows.is_empty() {
        return Err(Error::bad_table("the table has a header and no rows"));
    }
    Ok(Rows { rows, members, spellings, degrees, decimal })
}

pub(super) fn too_many_values([across, up, frames]: [usize; 3]) -> Error {
    Error::PastLimit(format!(
        "{across} values of x, {up} of y and {frames} times make a grid past the limit of 100 million values: \
         {SHRINK}; if the points are not on a grid, interpolate them onto one"
    ))
}

/// Whether a row is one that a spreadsheet puts under a table: numbers with a word such as "Total", or with nothing beside them.
fn is_a_summary(row: &StringRecord, columns: &Columns) -> bool {
    const WORDS: [&str; 14] = [
        "total",
        "totals",
        "subtotal",
        "sum",
        "all",
        "mean",
        "average",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "ergebnis",
        "somme",
        "suma",
        "totaal",
    ];
    let has_digit = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_digit());
    let mut keys = [columns.x, columns.y]
        .into_iter()
        .chain(columns.time.first().copied())
        .map(|column| row.get(column).unwrap_or(""));
    let says_so = |cell: &str| {
        cell.split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&word.to_lowercase().as_str()))
    };
    !keys.clone().all(has_digit)
        && row.iter().any(has_digit)
        && (row.iter().any(says_so) || keys.all(|cell| clean(cell).is_empty()))
}

fn check_width(
    sheet: &Sheet,
    columns: &Columns,
    pick: &Pick,
    row: &StringRecord,
    offset: usize,
) -> Result<(), Error> {
    let width = sheet.names.len();
    // Editors trim the tabs before empty cells at a line's end.
    let lacks =
        |column: &usize| *column >= row.len() && (!pick.columns.contains(column) || sheet.separator != b'\t');
    let remedy = if [columns.x, columns.y].iter().chain(&pick.columns).chain(&columns.time).any(lacks) {
        "complete or remove the row; the file may be cut off"
    } else if row.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
        "put quotes around a cell that holds the separator, such as a decimal comma"
    } else {
        return Ok(());
    };
    Err(sheet.error_at(offset, format!("the header has {width} cells and this row {}: {remedy}", row.len())))
}

pub(super) fn not_a_number(
    sheet: &Sheet,
    column: usize,
    cell: &str,
    offset: usize,
    decimal: DecimalMark,
) -> Error {
    let mark = if decimal == DecimalMark::Point { "point" } else { "comma" };
    let (cell, name) = (quoted(cell), quoted(&sheet.names[column]));
    sheet.error_at(offset, format!("{cell} in the column {name} is not a number with a decimal {mark}: correct it, or choose another column"))
}

/// Reads on until some number shows which mark the file uses.
fn find_decimal_mark(sheet: &Sheet, columns: &Columns, pick: &Pick) -> Result<DecimalMark, Error> {
    let (mut shown, mut doubt) = (None, None);
    sheet.each_row(|row, offset| {
        for cell in [columns.x, columns.y, pick.columns[0]]
            .into_iter()
            .chain(columns.time.first().copied())
            .filter_map(|column| row.get(column))
            .map(clean)
        {
            match numbers::evidence(cell) {
                Evidence::Shows(mark) => shown = shown.or(Some(mark)),
                // Only a file with semicolons is likely to group its digits with points.
                Evidence::Ambiguous if doubt.is_none() && (cell.contains(',') || sheet.separator == b';') => {
                    doubt = Some((quoted(cell), offset));
                }
                _ => {}
            }
        }
        Ok(shown.is_none())
    })?;
    match (shown, doubt) {
        (None, Some((cell, offset))) => Err(sheet.error_at(
            offset,
            format!("{cell} could be a fraction or a number of thousands. Choose the decimal mark (--decimal point|comma)"),
        )),
        _ => Ok(shown.unwrap_or(DecimalMark::Point)),
    }
}
