//! A table's text, split into rows and cells.

use csv::{ReaderBuilder, StringRecord};

use crate::Error;

pub(super) const MOST_ROWS: usize = 5_000_000;
pub(super) const SHRINK: &str = "crop the area, or keep fewer points or times";

/// A table's text, with its header found.
pub(super) struct Sheet<'a> {
    pub text: &'a str,
    pub separator: u8,
    /// The columns' names. No two are the same, and none is empty.
    pub names: Vec<String>,
    /// Where the rows after the header begin.
    pub body: usize,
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
            let offset = self.body + row.position().map_or(0, |position| position.byte() as usize);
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

    fn repeats_header(&self, row: &StringRecord) -> bool {
        row.len() == self.names.len()
            && row.iter().zip(&self.names).skip(1).all(|(cell, name)| cell.trim() == name)
    }

    /// The number of the line on which the row at `offset` starts.
    pub fn line(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let start = offset + bytes[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let ends_line =
            |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        1 + (0..start).filter(ends_line).count()
    }

    pub fn error_at(&self, offset: usize, message: impl AsRef<str>) -> Error {
        Error::bad_table(format!("line {}: {}", self.line(offset), message.as_ref()))
    }

    /// Counting lines is far quicker than reading them, so a file that is too long is refused at once.
    pub fn refuse_too_many_rows(&self) -> Result<(), Error> {
        let body = &self.text.as_bytes()[self.body..];
        let line_ends = |end: u8| body.iter().filter(|&&byte| byte == end).count();
        if line_ends(b'\n').max(line_ends(b'\r')) <= MOST_ROWS {
            return Ok(());
        }
        let is_data = |line: &&[u8]| !line.starts_with(b"#") && line.iter().any(u8::is_ascii_digit);
        match body.split(|byte| b"\r\n".contains(byte)).filter(is_data).count() {
            ..=MOST_ROWS => Ok(()),
            rows => Err(Error::PastLimit(format!(
                "the table has {rows} rows, and the limit is 5 million: {SHRINK}"
            ))),
        }
    }
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The trimmed cells of one line.
pub(super) fn cells(line: &str, separator: u8) -> Vec<String> {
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
        Some(first) if first.starts_with('#') => !first.eq_ignore_ascii_case("#n/a"),
        Some(first) => {
            first.starts_with("//")
                || (!first.starts_with(|c: char| c.is_ascii_digit()) && filled.next().is_none())
        }
    }
}

/// A cell as a message shows it.
pub(super) fn quoted(cell: &str) -> String {
    let shown: String = cell.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("“{shown}{}”", if cell.chars().nth(40).is_some() { "…" } else { "" })
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    const CONVERT: &str = "turn it into CSV, for example with xarray's to_dataframe().to_csv()";
    let (kind, remedy) = match bytes {
        [b'P', b'K', 3, 4, ..] => {
            ("a spreadsheet's binary file or a zip archive", "save the sheet as CSV, or unpack the archive")
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("a spreadsheet's binary file", "save the sheet as CSV"),
        [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..] => ("a NetCDF or HDF file", CONVERT),
        [b'G', b'R', b'I', b'B', _, _, _, 1 | 2, ..] => ("a GRIB file", CONVERT),
        [b'P', b'A', b'R', b'1', ..] => ("a Parquet file", "write it as CSV"),
        [0x1F, 0x8B, ..] => ("a compressed file", "unpack it first"),
        _ if crate::text::decode(&bytes[..bytes.len().min(4096)]).contains('\0') => {
            ("a binary file", "save the table as CSV")
        }
        _ => return Ok(()),
    };
    Err(Error::bad_table(format!("this is {kind}, not a table of text: {remedy}")))
}
