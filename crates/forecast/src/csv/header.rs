//! Finds the separator, and the row of column names among any titles and comments.

use std::borrow::Cow;

use lull_geo::text;

use super::layouts;
use super::numbers::is_number;
use super::roles::{Role, split_name, time_in};
use super::sheet::{self, Sheet, cells};
use crate::series::{Reading, Variable};
use crate::variables::tidy_unit;
use crate::{Error, TableSource};

/// The header is looked for in this many lines, skipping any longer than `LONGEST_LINE` bytes, within the first
/// `BYTES_SEARCHED` bytes.
const LINES_SEARCHED: usize = 300;
const LONGEST_LINE: usize = 100_000;
const BYTES_SEARCHED: usize = 4_000_000;
const LEAST_COLUMNS: usize = 4;
/// Pairing takes a time that grows as the square of the number of columns.
const MOST_COLUMNS_PAIRED: usize = 200;
const SEPARATORS: [u8; 4] = *b",|;\t";

struct Line {
    cells: Vec<String>,
    /// Where the next line begins.
    end: usize,
    is_comment: bool,
}

impl Line {
    fn is_data(&self) -> bool {
        !self.is_comment
            && self.cells.len() >= LEAST_COLUMNS
            && self.cells.iter().filter(|cell| is_number(cell)).count() >= 2
    }

    /// How many of time, x and y it names.
    fn roles(&self, source: &TableSource) -> usize {
        let wanted = [
            (&source.time, [Role::Time, Role::Date]),
            (&source.x, [Role::X, Role::Longitude]),
            (&source.y, [Role::Y, Role::Latitude]),
        ];
        let is_named = |(chosen, roles): &&(&Option<String>, [Role; 2])| {
            self.cells.iter().any(|cell| {
                chosen.as_ref() == Some(cell) || Role::of(cell).is_some_and(|role| roles.contains(&role))
            })
        };
        wanted.iter().filter(is_named).count()
    }
}

/// The whole lines in which a header is looked for.
fn head(text: &str) -> &str {
    let end = text
        .as_bytes()
        .get(..BYTES_SEARCHED)
        .and_then(|head| head.iter().rposition(|byte| b"\r\n".contains(byte)));
    end.map_or(text, |end| &text[..=end])
}

fn first_lines(text: &str, separator: u8) -> Vec<Line> {
    let mut end = 0;
    let lines = text.split_inclusive(['\n', '\r']).map(|line| {
        end += line.len();
        (line.trim_end_matches(['\n', '\r']), end)
    });
    // NumPy writes its header as a comment.
    let split = |(line, end): (&str, usize)| Line {
        cells: cells(line.trim_start_matches('#'), separator),
        end,
        is_comment: line.starts_with('#'),
    };
    lines
        .filter(|(line, _)| !line.trim().is_empty() && line.len() <= LONGEST_LINE)
        .take(LINES_SEARCHED)
        .map(split)
        .collect()
}

/// The index of the header, and how many roles it names.
fn best_line(lines: &[Line], source: &TableSource) -> Option<(usize, usize)> {
    let mut best = None;
    for (index, line) in lines.iter().enumerate() {
        if best.is_some() && line.is_data() {
            return best;
        }
        let roles = line.roles(source);
        if line.cells.len() >= LEAST_COLUMNS - 1 && roles >= best.map_or(2, |(_, roles)| roles) {
            best = Some((index, roles));
        }
    }
    // With names that we do not know, the header is the first full row of words before the data.
    best.or_else(|| {
        let data = lines.iter().position(Line::is_data)?;
        let is_full = |line: &Line| {
            line.cells.iter().filter(|cell| !cell.is_empty()).count() + 1 >= lines[data].cells.len()
        };
        Some(((data.saturating_sub(2)..data).find(|&index| is_full(&lines[index]))?, 0))
    })
}

/// Decodes a file and finds its header. The flows that its columns' names suggest go on the menu at once, since a steady
/// one has no times, and so cannot be read until it is chosen.
pub(super) fn sheet_of<'a>(bytes: &'a [u8], reading: &mut Reading) -> Result<Sheet<'a>, Error> {
    sheet::refuse_binary(bytes)?;
    let text = text::decode(bytes);
    sheet::refuse_padding(&text)?;
    let sheet = find(text, reading.source)?;
    let variable = |name: &String| Variable {
        name: name.clone(),
        unit: tidy_unit(&split_name(name).1),
        ..Variable::default()
    };
    let unnamed = sheet.names.iter().filter(|name| Role::of(name).is_none() && time_in(name).is_none());
    reading.menu.offer_flows(&Vec::from_iter(unnamed.take(MOST_COLUMNS_PAIRED).map(variable)));
    Ok(sheet)
}

fn find<'a>(text: Cow<'a, str>, source: &TableSource) -> Result<Sheet<'a>, Error> {
    if text.trim().is_empty() {
        return Err(Error::bad_table("the file is empty"));
    }
    for separator in SEPARATORS {
        if let Some(names) = layouts::wgrib2_names(head(&text), separator) {
            return Ok(Sheet { text, separator, names, body: 0, files: Vec::new() });
        }
    }
    let text = SEPARATORS
        .into_iter()
        .filter(|&separator| layouts::with_sites_joined(head(&text), separator).is_some())
        .find_map(|separator| layouts::with_sites_joined(&text, separator))
        .map_or(text, Cow::Owned);
    let (text, (separator, names, body)) = match in_separated(&text, source) {
        Some(found) => (text, found),
        None => {
            // `with_tabs` works line by line, so an offset found in the converted head also holds in the whole converted
            // text.
            let found = in_separated(&layouts::with_tabs(head(&text)), source).ok_or_else(|| {
                Error::bad_table(
                    "no row of column names was found: the table needs a header such as time,x,y,value, \
                     then one row for each time and place, with commas, semicolons, tabs or spaces between the cells",
                )
            })?;
            (Cow::Owned(layouts::with_tabs(&text)), found)
        }
    };
    Ok(Sheet { text, separator, names, body, files: Vec::new() })
}

/// The separator, the columns' names, and where the rows begin.
fn in_separated(text: &str, source: &TableSource) -> Option<(u8, Vec<String>, usize)> {
    let candidates = SEPARATORS.into_iter().filter_map(|separator| {
        let lines = first_lines(head(text), separator);
        let (index, roles) = best_line(&lines, source)?;
        Some((roles, separator, lines, index))
    });
    let (_, separator, lines, index) = candidates.max_by_key(|candidate| candidate.0)?;
    let mut names = lines[index].cells.clone();
    // R leaves out the header of its row names, which count from 1.
    let rows: Vec<_> = lines[index + 1..].iter().filter(|line| line.is_data()).take(3).collect();
    let has_row_name = |(row, number): (&&Line, usize)| {
        row.cells.len() == names.len() + 1 && row.cells[0] == number.to_string()
    };
    if rows.len() == 3 && rows.iter().zip(1..).all(has_row_name) {
        names.insert(0, String::new());
    }
    Some((separator, distinct(&names), lines[index].end))
}

/// Gives each column a name by which it can be chosen.
fn distinct(names: &[String]) -> Vec<String> {
    let rename = |(index, name): (usize, &String)| match name.as_str() {
        "" => format!("unnamed {}", index + 1),
        _ if names[..index].contains(name) => format!("{name} ({})", index + 1),
        _ => name.replace(char::is_control, " "),
    };
    names.iter().enumerate().map(rename).collect()
}
