//! The map as an SVG figure with its legend: one moment, or a strip of four.
//!
//! Each function here gathers a `Figure` from one kind of world, and `drawing` turns that into text.
//!
//! ```
//! use lull_core::export::svg::{self, Line, Role};
//! use lull_core::{Planner, Problem, Scenario};
//!
//! let problem = Problem::new(&Scenario::three_peaks(16))?;
//! let plan = Planner::Optimal.plan(&problem)?;
//! let strip = svg::of_problem(&problem, &[Line::new(Role::Vehicle, "the optimum", plan.track)], None);
//! assert_eq!(strip.matches("<image").count(), 4);
//! # Ok::<(), lull_core::Error>(())
//! ```

mod drawing;
mod figure;
mod legend;
mod palette;

use figure::{Figure, Ground, Panel, Raster, Shade};
pub use figure::{Line, Role};
use lull_geometry::Place;
use lull_planning::roads::Profile;

use crate::roads::RoadScenario;
use crate::{Grid, Problem};

/// A threat that can be sampled anywhere is drawn with this many pixels along each side.
const PICTURE_SIZE: usize = 320;
/// A larger array is drawn from every second, third, … row and column.
const MOST_ARRAY_PIXELS: usize = 1200;

/// A flow is shown by this many arrows along each side.
const ARROWS: usize = 14;

/// The four times that a strip shows of a track: its start, its end, and two between. Those are the middles of its two
/// longest waits, as far as it has any.
pub fn four_moments(track: &[[f64; 3]]) -> [f64; 4] {
    let (end, mut waits) = (track.last().map_or(0.0, |row| row[2]), figure::waits(track));
    waits.sort_by(|a, b| (b.until - b.from).total_cmp(&(a.until - a.from)));
    let middles: Vec<_> = waits.iter().map(|wait| wait.from.midpoint(wait.until)).collect();
    let [one, other] = match middles[..] {
        [] => [end / 3.0, 2.0 * end / 3.0],
        [only] => [only, if only > end / 2.0 { only / 2.0 } else { only.midpoint(end) }],
        [first, second, ..] => [first, second],
    };
    [0.0, one.min(other), one.max(other), end]
}

/// The given moment, or else four of the first line's.
fn moments(lines: &[Line], moment: Option<f64>) -> Vec<f64> {
    moment
        .map_or_else(|| four_moments(lines.first().map_or(&[], |line| &line.track)).into(), |time| vec![time])
}

/// A problem's map with some routes on it, at one `moment`, or else at four.
pub fn of_problem(problem: &Problem, lines: &[Line], moment: Option<f64>) -> String {
    let (Problem { field, scenario, .. }, grid, units) = (problem, problem.field.grid(), problem.units());
    let is_array = scenario.is_an_array();
    let pixels = Grid::timeless(PICTURE_SIZE, grid.half_width);
    let mut is_barred = problem
        .passage
        .land
        .as_ref()
        .map_or(vec![false; pixels.area()], |land| land.barred(&pixels).to_vec());
    field.fill_blanks(PICTURE_SIZE, &mut is_barred, true);
    let panel = |time: f64| {
        let time = if is_array { time.round() } else { time }.clamp(0.0, scenario.horizon);
        let raster = if is_array {
            Raster::of_array(&field.slice((time as usize).min(grid.steps)), grid.shape())
        } else {
            let threats = field.picture(PICTURE_SIZE, time).into_iter().zip(&is_barred);
            let threats =
                threats.map(|(threat, &is_barred)| if is_barred { f32::INFINITY } else { threat }).collect();
            Raster { threats, columns: PICTURE_SIZE, is_smooth: true }
        };
        let caption = format!("{} {}", units.date(time), units.zone().unwrap_or_default());
        Panel { time, caption, ground: Ground::Raster(raster), arrows: arrows(problem, time) }
    };
    let (summary, range) = (field.summary(), field.range().map(f64::from));
    let reach = grid.reach().map(|reach| if is_array { reach + 0.5 } else { reach });
    let stops: Vec<_> = match scenario.any_heading {
        true => scenario.stops(),
        false => problem.map.trip().stops().into_iter().map(|point| grid.position(point)).collect(),
    };
    let tick = |axis: usize, at: f64| {
        let mut place = grid.reach().map(|reach| -reach);
        place[axis] = at;
        (at, std::mem::take(&mut units.coordinates(place)[axis]))
    };
    drawing::draw(&Figure {
        reach,
        panels: moments(lines, moment).into_iter().map(panel).collect(),
        shade: Shade {
            range,
            power: summary.map_or(2, |table| table.colour_power()),
            limit: problem.limit(),
            title: summary.map_or("threat".into(), |table| titled(&table.title, &table.value_unit)),
            values: summary.map_or(range, |table| table.value_range),
        },
        ticks: [0, 1].map(|axis| [-1.0, 1.0].map(|side| tick(axis, side * grid.reach()[axis])).into()),
        areas: &scenario.no_go,
        coast: field.table().map_or(&[], |table| table.coastline()),
        places: named_stops(&stops),
        lines,
        units: Some(&units),
        note: if units.is_geographic() { super::WARNING } else { "" },
    })
}

/// Arrows on the free ground, centred on a lattice. A flow as fast as the vehicle spans half the gap between them.
fn arrows(problem: &Problem, time: f64) -> Vec<[Place; 2]> {
    let Some(flow) = problem.flow().filter(|_| problem.scenario.is_carried()) else { return Vec::new() };
    let lattice = Grid::timeless(ARROWS, problem.scenario.half_width * (1.0 - 1.0 / ARROWS as f64));
    let is_free =
        |place: &Place| problem.walls().is_none_or(|walls| !walls.bars(problem.map.grid().snap(*place)));
    let arrow = |place: Place| {
        let velocity = flow.at(place, time).map(|part| part / problem.scenario.speed);
        let speed = velocity[0].hypot(velocity[1]);
        let reach = lattice.spacing / (2.0 * speed.max(2.0));
        (speed > 0.04)
            .then(|| [-reach, reach].map(|reach| [0, 1].map(|axis| place[axis] + reach * velocity[axis])))
    };
    lattice.points().map(|point| lattice.position(point)).filter(is_free).filter_map(arrow).collect()
}

/// Some slices of an array, each with its step, and some routes across it. `shape` is the rows and the columns, and a
/// line's track has the column as its x, the row as its y, and the step as its time.
pub fn of_array(
    slices: &[(usize, &[f32])],
    [rows, columns]: [usize; 2],
    lines: &[Line],
    [start, goal]: [[usize; 2]; 2],
) -> String {
    let middle = [columns, rows].map(|count| (count as f64 - 1.0) / 2.0);
    let centred = |line: &Line| {
        let track = line.track.iter().map(|&[x, y, time]| [x - middle[0], y - middle[1], time]).collect();
        Line::new(line.role, &line.label, track)
    };
    let open = slices.iter().flat_map(|(_, slice)| *slice).copied().filter(|threat| threat.is_finite());
    let range = [open.clone().reduce(f32::min), open.reduce(f32::max)].map(|end| end.map_or(0.0, f64::from));
    let panel = |&(step, slice): &(usize, &[f32])| Panel {
        time: step as f64,
        caption: format!("step {step}"),
        ground: Ground::Raster(Raster::of_array(slice, [columns, rows])),
        arrows: Vec::new(),
    };
    drawing::draw(&Figure {
        reach: middle.map(|middle| middle + 0.5),
        panels: slices.iter().map(panel).collect(),
        shade: Shade { range, power: 2, limit: None, title: "threat".into(), values: range },
        ticks: middle.map(|middle| vec![(-middle, "0".into()), (middle, (2.0 * middle).to_string())]),
        areas: &[],
        coast: &[],
        places: named_stops(
            &[start, goal].map(|[row, column]| [column as f64 - middle[0], row as f64 - middle[1]]),
        ),
        lines: &lines.iter().map(centred).collect::<Vec<_>>(),
        units: None,
        note: "",
    })
}

/// A road network with some routes on it, at one `moment`, or else at four. A line's track runs through the places' own `at`.
pub fn of_roads(scenario: &RoadScenario, lines: &[Line], moment: Option<f64>) -> String {
    let (roads, units) = (&scenario.roads, scenario.roads.units());
    let [low, high] =
        lull_geometry::polygon::bounds(&Vec::from_iter(roads.places.iter().map(|place| place.at)));
    let centred = |at: Place| [0, 1].map(|axis| at[axis] - low[axis].midpoint(high[axis]));
    // The margin leaves room for the places' names.
    let margin = 0.16 * (high[0] - low[0]).max(high[1] - low[1]).max(1e-9);
    let position =
        |name: &str| roads.places.iter().find(|place| place.name == name).map(|place| centred(place.at));
    let links = |time: f64| {
        let drawn = roads.links.iter().filter_map(|link| {
            let threat = Profile::new(link.threat.clone()).map_or(0.0, |profile| profile.at(time));
            Some(([position(&link.from)?, position(&link.to)?], threat as f32))
        });
        Ground::Links(drawn.collect())
    };
    let most = roads.links.iter().flat_map(|link| &link.threat).fold(0.0, |most, row| row[1].max(most));
    let moved = |line: &Line| {
        let track = line.track.iter().map(|&[x, y, time]| [centred([x, y])[0], centred([x, y])[1], time]);
        Line::new(line.role, &line.label, track.collect())
    };
    let panel =
        |time: f64| Panel { time, caption: units.moment(time), ground: links(time), arrows: Vec::new() };
    drawing::draw(&Figure {
        reach: [0, 1].map(|axis| (high[axis] - low[axis]) / 2.0 + margin),
        panels: moments(lines, moment).into_iter().map(panel).collect(),
        shade: Shade {
            range: [0.0, most],
            power: 2,
            limit: None,
            title: "threat".into(),
            values: [0.0, most],
        },
        ticks: Default::default(),
        areas: &[],
        coast: &[],
        places: roads.places.iter().map(|place| (place.name.clone(), centred(place.at))).collect(),
        lines: &lines.iter().map(moved).collect::<Vec<_>>(),
        units: Some(&units),
        note: &roads.note,
    })
}

fn titled(title: &str, unit: &str) -> String {
    // A column of a CSV file often has its unit in its name already.
    let is_named = [format!("({unit})"), format!("[{unit}]")].iter().any(|ending| title.ends_with(ending));
    if unit.is_empty() || is_named { title.into() } else { format!("{title} ({unit})") }
}

fn named_stops(stops: &[Place]) -> Vec<(String, Place)> {
    let name = |index: usize| match index {
        0 => "Start".into(),
        _ if index + 1 == stops.len() => "Goal".into(),
        _ => index.to_string(),
    };
    stops.iter().enumerate().map(|(index, &place)| (name(index), place)).collect()
}

impl Raster {
    fn of_array(slice: &[f32], [columns, rows]: [usize; 2]) -> Self {
        let [across, up] = [columns, rows].map(|count| count.div_ceil(MOST_ARRAY_PIXELS));
        let threats = slice.chunks_exact(columns).step_by(up).flat_map(|row| row.iter().step_by(across));
        Self { threats: threats.copied().collect(), columns: columns.div_ceil(across), is_smooth: false }
    }
}
