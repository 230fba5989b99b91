//! Finds the header of a route's CSV file, and splits its rows into cells, however the file was saved.

use lull_forecast::reading::cells;
use lull_geo::text::quoted;

/// A space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// The header is looked for among this many lines that are not blank.
const HEADER_LINES: usize = 100;

/// The names that may stand for a place, and whether they count grid points. The first pair that a file has is used.
const PLACES: [([&[&str]; 2], bool); 4] = [
    ([&["i"], &["j"]], true),
    ([&["column", "col"], &["row"]], true),
    ([&["x"], &["y"]], false),
    ([&["longitude", "lon", "long", "lng"], &["latitude", "lat"]], false),
];
const TIMES: [&str; 5] = ["time", "t", "datetime", "timestamp", "date"];
const STEPS: [&str; 2] = ["step", "k"];

pub(super) struct Columns {
    separator: char,
    /// The index of the header's line.
    line: usize,
    names: Vec<String>,
    pub place: [usize; 2],
    /// Whether a place is given as its grid point, and not by its coordinates.
    pub counts_points: bool,
    pub time: Option<usize>,
    pub step: Option<usize>,
}

/// A row of the file that holds a place.
pub(super) struct Row {
    /// Its line, counted from 1.
    pub line: usize,
    pub place: [f64; 2],
    pub cells: Vec<String>,
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let all = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    all.enumerate().filter(|(_, line)| !line.trim().is_empty())
}

fn split(line: &str, separator: char) -> Vec<String> {
    match separator {
        ' ' => line.split_whitespace().map(|cell| cell.trim_matches('"').into()).collect(),
        _ => cells(line, separator as u8),
    }
}

/// A finite number, with either decimal mark.
pub(super) fn number(cell: &str) -> Option<f64> {
    let tidied = || cell.replace(',', ".").replace('−', "-").parse().ok();
    cell.parse().ok().or_else(tidied).filter(|number: &f64| number.is_finite())
}

impl Columns {
    pub fn find(text: &str) -> Option<Self> {
        // NumPy writes a header as a comment, so a comment may be one. A true header below it is preferred.
        let candidates = |as_comment: bool| {
            let own =
                lines(text).take(HEADER_LINES).filter(move |(_, line)| line.starts_with('#') == as_comment);
            own.filter_map(|(index, line)| {
                SEPARATORS.into_iter().find_map(|separator| Self::of(index, line, separator))
            })
        };
        // A title may happen to name x and y, so the header is the last line to do so before the first row.
        let mut all = candidates(false).chain(candidates(true));
        all.find(|columns| columns.is_followed_by_a_row(text)).or_else(|| candidates(false).next())
    }

    fn of(line: usize, header: &str, separator: char) -> Option<Self> {
        let plain = |cell: String| cell.split(['(', '[']).next().unwrap_or_default().trim().to_lowercase();
        let names: Vec<_> = split(header.trim_start_matches('#'), separator).into_iter().map(plain).collect();
        let find = |wanted: &[&str]| names.iter().position(|name| wanted.contains(&name.as_str()));
        let (place, counts_points) = PLACES
            .into_iter()
            .find_map(|([x, y], counts_points)| Some(([find(x)?, find(y)?], counts_points)))?;
        let (time, step) = (find(&TIMES), find(&STEPS));
        Some(Self { separator, line, names, place, counts_points, time, step })
    }

    /// Whether a row comes within two lines, which leaves room for a row of units, and before any other header.
    fn is_followed_by_a_row(&self, text: &str) -> bool {
        let is_header = |line| SEPARATORS.into_iter().any(|separator| Self::of(0, line, separator).is_some());
        let next = self.body(text).take(2).take_while(|(_, line)| !is_header(line));
        next.into_iter().any(|(_, line)| self.place_in(&self.cells(line)).is_some())
    }

    fn body<'a>(&self, text: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
        let is_comment = |line: &str| {
            line.starts_with("//")
                || line.starts_with("# ")
                || line.starts_with('#') && !line.contains(['!', '/', '?'])
        };
        let has_a_cell =
            |line: &str| line.contains(|c: char| !SEPARATORS.contains(&c) && !matches!(c, '"' | '\u{1a}'));
        lines(text).filter(move |(index, line)| *index > self.line && !is_comment(line) && has_a_cell(line))
    }

    fn cells(&self, line: &str) -> Vec<String> {
        // `numpy.savetxt` parts the rows by spaces unless it is told otherwise, whatever its header has.
        split(line, if line.contains(self.separator) { self.separator } else { ' ' })
    }

    fn place_in(&self, cells: &[String]) -> Option<[f64; 2]> {
        Some([number(cells.get(self.place[0])?)?, number(cells.get(self.place[1])?)?])
    }

    /// The rows that hold a place. Titles, units, repeats of the header and a footer are passed over, but any other
    /// row must hold a place, since leaving it out would change the route.
    pub fn rows(&self, text: &str) -> Result<Vec<Row>, String> {
        let (mut rows, mut unread) = (Vec::new(), None);
        for (index, line) in self.body(text) {
            let cells = self.cells(line);
            let filled = || cells.iter().filter(|cell| !cell.is_empty());
            let is_title = !line.contains(self.separator)
                && !line.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                || filled().count() == 1
                    && cells.first().is_some_and(|first| first.starts_with(char::is_alphabetic));
            match (self.place_in(&cells), &unread) {
                (Some(_), Some(message)) => return Err(String::clone(message)),
                (Some(_), None) if cells.iter().skip(self.names.len()).any(|cell| !cell.is_empty()) => {
                    return Err(format!(
                        "line {} has more cells than the header has names: name every column, and with decimal commas part the cells by semicolons",
                        index + 1
                    ));
                }
                (Some(place), None) => rows.push(Row { line: index + 1, place, cells }),
                (None, None) if !is_title && Self::of(0, line, self.separator).is_none() => {
                    let [x, y] = self.place.map(|column| &self.names[column]);
                    let message =
                        format!("line {} needs numbers for {x} and {y}, and is {}", index + 1, quoted(line));
                    // A row of units has no number, and a footer begins with a word.
                    let own = if rows.is_empty() { &cells[..] } else { &cells[..cells.len().min(1)] };
                    if own.iter().any(|cell| number(cell).is_some()) {
                        return Err(message);
                    }
                    unread = (!rows.is_empty()).then_some(message);
                }
                (None, _) => {}
            }
        }
        if rows.is_empty() { Err("the file has a header, and no row with a place".into()) } else { Ok(rows) }
    }

    /// Whether the file is a route, and not a table of threats. A table has a column of values, and lists many places
    /// for each time.
    pub fn are_of_a_route(&self, text: &str) -> bool {
        let Some(clock) = self.step.or(self.time) else {
            let is_plain = |name: &&String| !["", "index", "action", "unnamed: 0"].contains(&name.as_str());
            return self.names.iter().filter(is_plain).count() == 2;
        };
        let mut times: Vec<_> =
            self.body(text).filter_map(|(_, line)| self.cells(line).into_iter().nth(clock)).collect();
        let count = times.len();
        times.sort();
        times.dedup();
        2 * times.len() > count
    }
}
