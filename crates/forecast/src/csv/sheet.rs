//! A table's text, split into rows and cells.

use std::borrow::Cow;
use std::collections::HashMap;

use csv::{ReaderBuilder, StringRecord};
use lull_geo::text::{listed, quoted};

use super::numbers::is_number;
use crate::Error;
use crate::format::{Format, is_numpy_array};

pub(super) const MOST_ROWS: usize = 5_000_000;
pub(crate) const SHRINK: &str = "crop the area, or keep fewer points or times";

const MOST_LINE_BYTES: usize = 4_000_000;
const MOST_PADDING_BYTES: usize = 32_000_000;

/// A column with more different cells than this holds data, and no levels or members.
pub(super) const MOST_LEVELS: usize = 200;

/// [`Sheet::tells_apart`] remembers at most this many different rows.
const ROWS_WATCHED: usize = 2000;

/// A table's text, with its header found.
pub(super) struct Sheet<'a> {
    pub text: Cow<'a, str>,
    pub separator: u8,
    /// The columns' names. No two are the same, and none is empty.
    pub names: Vec<String>,
    /// Where the rows after the header begin.
    pub body: usize,
    /// If the text is that of several files, where each begins, and its name.
    pub files: Vec<(usize, String)>,
}

impl Sheet<'_> {
    /// Calls `visit` with each row after the header and its place in the text, until that returns
    /// false. Blank, comment and title rows, and repeats of the header, are passed over.
    pub fn each_row(
        &self,
        mut visit: impl FnMut(&StringRecord, usize) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut reader = reader(&self.text[self.body..], self.separator);
        let mut row = StringRecord::new();
        while reader.read_record(&mut row).map_err(|error| Error::bad_table(error.to_string()))? {
            // The reader's position is before any blank lines, and so may be in the file before.
            let before = self.body + row.position().map_or(0, |position| position.byte() as usize);
            let offset =
                before + self.text[before..].bytes().take_while(|byte| b"\r\n".contains(byte)).count();
            let is_short = row.len() < self.names.len();
            let is_prose = is_prose(&row);
            if (is_short || is_prose) && row.as_slice().contains(['\n', '\r']) {
                return Err(
                    self.error_at(offset, "a quotation mark is opened and not closed: close or remove it")
                );
            }
            if !is_prose && !self.repeats_header(&row) && !visit(&row, offset)? {
                break;
            }
        }
        Ok(())
    }

    /// As [`Sheet::each_row`], but also passes over a row of units, which has no number at all.
    pub fn each_data_row(
        &self,
        mut visit: impl FnMut(&StringRecord, usize) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        self.each_row(|row, offset| {
            if row.iter().any(|cell| is_number(clean(cell))) { visit(row, offset) } else { Ok(true) }
        })
    }

    /// A column's different cells in order of appearance, up to one more than [`MOST_LEVELS`].
    pub fn labels(&self, column: usize) -> Result<Vec<String>, Error> {
        let mut labels: Vec<String> = Vec::new();
        self.each_data_row(|row, _| {
            let cell = clean(row.get(column).unwrap_or(""));
            if !labels.iter().rev().any(|label| label == cell) {
                labels.push(cell.into());
            }
            Ok(labels.len() <= MOST_LEVELS)
        })?;
        Ok(labels)
    }

    /// Whether two rows that pass the filters agree in the `same` columns, and differ in the `others`.
    pub fn tells_apart(
        &self,
        same: &[usize],
        others: &[usize],
        filters: &[(usize, String)],
    ) -> Result<bool, Error> {
        let (mut watched, mut does) = (HashMap::new(), false);
        self.each_data_row(|row, _| {
            let cell = |column: usize| clean(row.get(column).unwrap_or(""));
            let joined =
                |columns: &[usize]| columns.iter().flat_map(|&at| [cell(at), ","]).collect::<String>();
            if filters.iter().all(|(column, label)| cell(*column) == label) {
                let key = joined(same);
                match watched.get(&key) {
                    Some(first) => does = *first != joined(others),
                    None if watched.len() < ROWS_WATCHED => _ = watched.insert(key, joined(others)),
                    None => {}
                }
            }
            Ok(!does && !others.is_empty())
        })?;
        Ok(does)
    }

    /// The cells of the row at an offset.
    pub fn row_at(&self, offset: usize) -> Vec<String> {
        cells(&self.text[offset..], self.separator)
    }

    /// An offset in the header.
    pub fn header(&self) -> usize {
        self.text[..self.body].trim_end().len().saturating_sub(1)
    }

    pub fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(columns.into_iter().map(|column| quoted(&self.names[column])))
    }

    pub fn named(&self, name: &str) -> Result<usize, Error> {
        let loosely = || self.names.iter().position(|own| own.to_lowercase() == name.trim().to_lowercase());
        self.names.iter().position(|own| own == name).or_else(loosely).ok_or_else(|| {
            Error::bad_table(format!(
                "there is no column {}: choose among {}",
                quoted(name),
                self.list(0..self.names.len())
            ))
        })
    }

    /// Adds the rows of another file, which must have the same columns, in any order.
    pub fn append(&mut self, first_name: &str, name: &str, other: &Sheet) -> Result<(), Error> {
        let order = self.names.iter().map(|name| other.named(name)).collect::<Result<Vec<_>, _>>();
        let order = order
            .map_err(|_| Error::bad_table(format!("its columns are not those of {}", quoted(first_name))))?;
        if self.files.is_empty() {
            self.files.push((0, first_name.into()));
        }
        let (separator, text) = (char::from(self.separator).to_string(), self.text.to_mut());
        text.push('\n');
        self.files.push((text.len(), name.into()));
        *text += &"\n".repeat(other.line(other.header()));
        if other.separator == self.separator && other.names == self.names {
            *text += &other.text[other.body..];
            return Ok(());
        }
        other.each_row(|row, _| {
            let cells: Vec<_> = order
                .iter()
                .map(|&column| format!("\"{}\"", clean(row.get(column).unwrap_or("")).replace('"', "\"\"")))
                .collect();
            text.extend([&cells.join(&separator), "\n"]);
            Ok(true)
        })
    }

    fn file_at(&self, offset: usize) -> Option<&(usize, String)> {
        self.files.iter().rfind(|(start, _)| *start <= offset)
    }

    fn repeats_header(&self, row: &StringRecord) -> bool {
        row.len() == self.names.len()
            && row.iter().zip(&self.names).skip(1).all(|(cell, name)| cell.trim() == name)
    }

    /// The number of the line on which the row at `offset` starts, within its file.
    pub fn line(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let start = offset + bytes[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let ends_line =
            |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        1 + (self.file_at(start).map_or(0, |file| file.0)..start).filter(ends_line).count()
    }

    pub fn error_at(&self, offset: usize, message: impl AsRef<str>) -> Error {
        let file =
            self.file_at(offset + 1).map(|(_, name)| format!("{}, ", quoted(name))).unwrap_or_default();
        Error::bad_table(format!("{file}line {}: {}", self.line(offset), message.as_ref()))
    }

    /// Counting lines is far quicker than reading them, so a file that is too long is refused at once.
    pub fn refuse_too_many_rows(&self) -> Result<(), Error> {
        let body = &self.text.as_bytes()[self.body..];
        let line_ends = |end: u8| body.iter().filter(|&&byte| byte == end).count();
        if line_ends(b'\n').max(line_ends(b'\r')) <= MOST_ROWS {
            return Ok(());
        }
        match lines(body).filter(|line| may_be_data(line)).count() {
            ..=MOST_ROWS => Ok(()),
            rows => Err(Error::PastLimit(format!(
                "the table has {rows} rows, and the limit is 5 million: {SHRINK}"
            ))),
        }
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\r' | b'\n'))
}

fn may_be_data(line: &[u8]) -> bool {
    !line.starts_with(b"#") && !line.starts_with(b"//") && line.iter().any(u8::is_ascii_digit)
}

/// Fails early on a text with a huge line, or with a huge amount of lines that are not data. It is no table, and splitting
/// it into cells would take long.
pub(super) fn refuse_padding(text: &str) -> Result<(), Error> {
    let mut padding = 0;
    for line in lines(text.as_bytes()) {
        if line.len() > MOST_LINE_BYTES {
            return Err(Error::PastLimit(
                "the file has a line of over 4 MB: a table needs a line for each time and place".into(),
            ));
        }
        padding += if may_be_data(line) { 0 } else { line.len() + 1 };
        if padding > MOST_PADDING_BYTES {
            return Err(Error::PastLimit(
                "the file has over 32 MB of lines that are blank, are comments or hold no number: remove those".into(),
            ));
        }
    }
    Ok(())
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The trimmed cells of the row that some text begins with.
pub fn cells(line: &str, separator: u8) -> Vec<String> {
    // Setting up a reader takes far longer than splitting a line, and only quotes need one.
    let first = line.split(['\n', '\r']).find(|first| !first.is_empty());
    if let Some(plain) = first.filter(|first| !first.contains(['"', '\u{feff}'])) {
        return plain.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut row = StringRecord::new();
    let was_read = reader(line, separator).read_record(&mut row).unwrap_or(false);
    row.iter().filter(|_| was_read).map(|cell| clean(cell).to_owned()).collect()
}

/// A cell without the spaces around it, or the quotes that a space before them left in place.
pub(super) fn clean(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// A blank row, a comment, or a title: words in one cell alone.
fn is_prose(row: &StringRecord) -> bool {
    let mut filled = row.iter().map(str::trim).filter(|cell| !cell.is_empty());
    match filled.next() {
        None | Some("\u{1a}") => true,
        // A spreadsheet's error values begin with `#` too, but are not comments.
        Some(first) if first.starts_with('#') => !["#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?"]
            .iter()
            .any(|error| first.eq_ignore_ascii_case(error)),
        Some(first) => {
            first.starts_with("//")
                || (!first.starts_with(|c: char| c.is_ascii_digit()) && filled.next().is_none())
        }
    }
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    const CONVERT: &str = "read it with lull-readers, or turn it into CSV with xarray";
    let (kind, remedy) = match bytes {
        [b'P', b'K', 3, 4, ..] => {
            ("a spreadsheet's binary file or a zip archive", "save the sheet as CSV, or unpack the archive")
        }
        [b'7', b'z', 0xBC, 0xAF, ..] | [b'R', b'a', b'r', b'!', 0x1A, ..] => {
            ("a 7z or RAR archive", "unpack it first")
        }
        _ if Format::of(bytes) == Format::Tar => ("a tar archive", "unpack it first"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("a spreadsheet's binary file", "save the sheet as CSV"),
        _ if Format::of(bytes) == Format::NetCdf => ("a NetCDF or HDF file", CONVERT),
        _ if Format::of(bytes) == Format::Grib => ("a GRIB file", CONVERT),
        _ if is_numpy_array(bytes) => ("a NumPy array", "read it with lull-readers"),
        [0x80, 2..=5, ..] => ("a Python pickle, which is never loaded", "save the array with numpy.save"),
        [b'P', b'A', b'R', b'1', ..] => ("a Parquet file", "write it as CSV"),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            ("a TIFF file", "convert it to NetCDF")
        }
        [0x0E, 0x03, 0x13, 0x01, ..] => ("an HDF4 file", "convert it to NetCDF"),
        [b'B', b'U', b'F', b'R', 0, ..] => ("a BUFR file of observations", "give a forecast on a grid"),
        _ if Format::of(bytes).is_archive() => ("a compressed file", "unpack it first"),
        _ if lull_geo::text::decode(&bytes[..bytes.len().min(4096)]).contains('\0') => {
            ("a binary file", "give NetCDF or GRIB, or save the table as CSV")
        }
        _ => return Ok(()),
    };
    Err(Error::bad_table(format!("this is {kind}, not a table of text: {remedy}")))
}
