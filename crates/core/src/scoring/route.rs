//! A route as it was read from a file: steps on the grid, or a track with any heading.

use lull_forecast::reading::opens_with_brace;
use lull_geo::text::{decode, quoted, tidy_json};
use lull_planning::score::FaultKind;
use serde::Deserialize;

use super::columns::{Columns, Row, number};
use super::fault_in_words;
use crate::{Grid, Planner, Point, Problem, Waypoint};

/// A place or a time in a file may have been rounded by this share of a spacing, or of a step.
const ROUNDING: f64 = 0.2;
/// A track is taken for a route on the grid only if it is this much nearer to one.
const ROUNDING_OF_A_TRACK: f64 = 0.02;

/// A route that has been read, and has yet to be marked.
#[derive(Clone, Debug)]
pub struct Route {
    pub(super) rows: Rows,
    /// The line of the file that each row is on. JSON has none.
    pub(super) lines: Vec<usize>,
    /// The first row that does not fit the grid or its steps, and why. `rows` stops before it.
    pub(super) misfit: Option<(usize, String)>,
}

#[derive(Clone, Debug)]
pub(super) enum Rows {
    Path(Vec<Point>),
    Track(Vec<Waypoint>),
}

/// The part of `lull plan --json` that is the route.
#[derive(Deserialize)]
struct Printed {
    /// It may name a planner that is not one of ours.
    planner: Option<String>,
    path: Option<Vec<[f64; 2]>>,
    track: Option<Vec<[f64; 3]>>,
}

impl Route {
    /// The size of the largest route file.
    pub const MOST_BYTES: usize = 16 << 20;

    /// Whether a file is meant as a route, and not as a scenario or a table.
    pub fn is_meant(bytes: &[u8]) -> bool {
        if opens_with_brace(bytes) {
            return serde_json::from_str(&tidy_json(bytes))
                .is_ok_and(|Printed { path, track, .. }| path.is_some() || track.is_some());
        }
        let text = decode(bytes);
        Columns::find(&text).is_some_and(|columns| columns.are_of_a_route(&text))
    }

    /// Reads a CSV file, or the JSON of `lull plan`, as a route for a problem. The error says why that cannot be done.
    pub fn read(bytes: &[u8], problem: &Problem) -> Result<Self, String> {
        if bytes.len() > Self::MOST_BYTES {
            return Err("a route file may be at most 16 MB".into());
        }
        if opens_with_brace(bytes) {
            return Self::of_json(&tidy_json(bytes), problem);
        }
        let text = decode(bytes);
        let columns = Columns::find(&text).ok_or_else(|| why_no_header(&text))?;
        let (rows, grid, units) = (columns.rows(&text)?, problem.map.grid(), problem.units());
        let lines = rows.iter().map(|row| row.line).collect();
        let route = match columns.time.filter(|_| !columns.counts_points) {
            Some(column) => Self::of_track(
                rows.iter().map(|row| waypoint(row, column, problem)).collect::<Result<_, _>>()?,
                lines,
                problem,
            ),
            None => {
                let in_spacings = |row: &Row| {
                    if columns.counts_points { row.place } else { grid.spacings(units.to_map(row.place)) }
                };
                let mut route = Self::of_steps(rows.iter().map(in_spacings), lines, grid);
                if let Some(misfit) = columns.step.and_then(|column| first_skipped_step(&rows, column)) {
                    route.stop_at(misfit);
                }
                route
            }
        };
        Ok(route)
    }

    /// Its point at each step, unless it is a track with any heading.
    pub fn path(&self) -> Option<&[Point]> {
        if let Rows::Path(path) = &self.rows { Some(path) } else { None }
    }

    fn of_json(json: &str, problem: &Problem) -> Result<Self, String> {
        const FORM: &str = "a route in JSON needs the `path` or the `track` that `lull plan --json` prints";
        let Printed { planner, path, track } =
            serde_json::from_str(json).map_err(|error| format!("{FORM} ({error})"))?;
        let steers = planner.and_then(|name| name.parse().ok()).is_some_and(Planner::steers);
        match (path, track) {
            (_, Some(track)) if steers && !problem.scenario.is_an_array() => Ok(Self {
                rows: Rows::Track(track.into_iter().map(Into::into).collect()),
                lines: Vec::new(),
                misfit: None,
            }),
            (Some(path), _) => Ok(Self::of_steps(path.into_iter(), Vec::new(), problem.map.grid())),
            (None, Some(track)) => {
                Ok(Self::of_track(track.into_iter().map(Into::into).collect(), Vec::new(), problem))
            }
            (None, None) => Err(FORM.into()),
        }
    }

    /// A route with a row for each step. Its places are counted in spacings from the grid's corner.
    fn of_steps(places: impl Iterator<Item = [f64; 2]>, lines: Vec<usize>, grid: &Grid) -> Self {
        let mut path = Vec::new();
        let misfit = places
            .into_iter()
            .try_for_each(|place| point_at(place, ROUNDING, grid).map(|point| path.push(point)));
        Self { misfit: misfit.err().map(|why| (path.len(), why.into())), rows: Rows::Path(path), lines }
    }

    /// Rows with times are a track. But if they keep to the grid and its steps, and the trip is meant for the grid, they
    /// are a route on it, which may list only its turns.
    fn of_track(track: Vec<Waypoint>, lines: Vec<usize>, problem: &Problem) -> Self {
        let on_grid = Self::along_the_grid(&track, &lines, problem);
        let scenario = &problem.scenario;
        if scenario.is_an_array() || on_grid.misfit.is_none() && !scenario.any_heading {
            return on_grid;
        }
        Self { rows: Rows::Track(track), lines, misfit: None }
    }

    fn along_the_grid(track: &[Waypoint], own_lines: &[usize], problem: &Problem) -> Self {
        let (grid, mut path, mut lines) = (problem.map.grid(), Vec::<Point>::new(), Vec::new());
        let slack = ROUNDING_OF_A_TRACK + problem.units().timestamp_rounding() / grid.step_time;
        let misfit = track.iter().enumerate().try_for_each(|(row, waypoint)| {
            let line = own_lines.get(row);
            lines.extend(line);
            let to = point_at(grid.spacings(waypoint.place()), ROUNDING_OF_A_TRACK, grid)?;
            let (exact, from) = (waypoint.t / grid.step_time, path.last().copied().unwrap_or(to));
            // One step past the deadline is enough to be found late.
            let count = (exact.round().min(grid.steps as f64 + 1.0) as usize + 1).saturating_sub(path.len());
            if (exact - exact.round()).abs() > slack || count == 0 || path.is_empty() && exact.round() != 0.0
            {
                return Err("is not at the time of a step that follows");
            }
            if from != to && (from.moves_to(to) != count || from.i != to.i && from.j != to.j) {
                return Err(fault_in_words(FaultKind::Jump));
            }
            let towards = |from: usize, to: usize, moves: usize| {
                if to < from { from - moves } else { to.min(from + moves) }
            };
            path.extend(
                (1..=count)
                    .map(|moves| Point { i: towards(from.i, to.i, moves), j: towards(from.j, to.j, moves) }),
            );
            lines.extend(line.into_iter().cycle().take(count - 1));
            Ok(())
        });
        Self { misfit: misfit.err().map(|why| (path.len(), why.into())), rows: Rows::Path(path), lines }
    }

    /// Ends a route on the grid at a misfit, unless it has an earlier one.
    fn stop_at(&mut self, misfit: (usize, String)) {
        if let Rows::Path(path) = &mut self.rows
            && misfit.0 < path.len()
        {
            path.truncate(misfit.0);
            self.misfit = Some(misfit);
        }
    }
}

fn why_no_header(text: &str) -> &'static str {
    if text.trim().is_empty() {
        "the file is empty"
    } else if text.contains('\0') {
        "this is not a text file: save the route as CSV"
    } else {
        "no header names the columns: begin the file with a line such as i,j or row,column or x,y"
    }
}

/// The grid point at a place that is counted in spacings. The error completes a sentence about its row.
fn point_at(place: [f64; 2], rounding: f64, grid: &Grid) -> Result<Point, &'static str> {
    let [i, j] = place.map(f64::round);
    let [columns, rows] = grid.shape().map(|count| count as f64);
    if !(0.0..columns).contains(&i) || !(0.0..rows).contains(&j) {
        return Err(fault_in_words(FaultKind::Outside));
    }
    if (place[0] - i).abs().max((place[1] - j).abs()) > rounding {
        return Err("is between grid points. A track with any heading needs the columns x, y and time");
    }
    Ok(Point { i: i as usize, j: j as usize })
}

fn waypoint(row: &Row, column: usize, problem: &Problem) -> Result<Waypoint, String> {
    let (units, cell) = (problem.units(), row.cells.get(column).map_or("", String::as_str));
    let plain = number(cell).map(|number| number.to_string());
    let time = units.signed_time(plain.as_deref().unwrap_or(cell));
    let time = time.map_err(|allowed| {
        format!("the time on line {} must be {allowed}, not {}", row.line, quoted(cell))
    })?;
    Ok(Waypoint::new(units.to_map(row.place), time))
}

/// The first row whose number does not follow that of the row before. The rows may be numbered from 0 or from 1.
fn first_skipped_step(rows: &[Row], column: usize) -> Option<(usize, String)> {
    let numbered = |row: &Row| number(row.cells.get(column)?);
    let first = if numbered(&rows[0]) == Some(1.0) { 1.0 } else { 0.0 };
    rows.iter().enumerate().find_map(|(index, row)| {
        let own = numbered(row).filter(|&own| own != first + index as f64)?;
        Some((index, format!("is numbered {own}, and a route needs a row for each step, in order")))
    })
}
