//! The corners of a track that matter, such as the real turns for a timetable.
//!
//! One corner after another is left out, always the one that matters least, as Visvalingam and Whyatt simplify a line.
//! A corner stays if the short cut past it would touch a barrier or pass the limit.

use super::{LONGEST_LEG, pieces};
use crate::barriers::Place;
use crate::earth::{Azimuthal, wrapped};
use crate::field::{Row, distance};
use crate::{Plan, Problem, Units};

/// In degrees. A helm cannot hold a course more closely.
const LEAST_TURN: f64 = 5.0;
/// In spacings. A corner that is nearer than this to the short cut is no turn, however sharp.
const LEAST_OFFSET: f64 = 0.05;

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub row: Row,
    /// The number of the point to pass that it is, from 1.
    pub point: Option<usize>,
}

fn place([x, y, _]: Row) -> Place {
    [x, y]
}

pub(super) fn stands(from: Row, to: Row) -> bool {
    place(from) == place(to)
}

/// The track's corners, its waits and its points to pass.
pub(super) fn all(plan: &Plan, problem: &Problem) -> Vec<Corner> {
    let mut corners: Vec<_> = plan.track.iter().map(|&row| Corner { row, point: None }).collect();
    let mut first = 0;
    for (number, (&exact, &point)) in problem.scenario.via.iter().zip(&problem.via).enumerate() {
        // A vehicle on the grid passes the point's grid point. One that steers may pass the place itself without turning.
        let passing = |target: Place| {
            (first..corners.len() - 1)
                .find_map(|leg| Some((leg, passes(corners[leg].row, corners[leg + 1].row, target, problem)?)))
        };
        let is_on_grid = plan.track.len() == plan.path.len()
            && place(plan.track[0]) == problem.grid.position(problem.start);
        let targets = if is_on_grid {
            [problem.grid.position(point), exact]
        } else {
            [exact, problem.grid.position(point)]
        };
        let Some((leg, row)) = targets.into_iter().find_map(passing) else { break };
        first = leg + usize::from(row != corners[leg].row);
        if row != corners[first].row {
            corners.insert(first, Corner { row, point: None });
        }
        corners[first].point = Some(number + 1);
    }
    let mut kept: Vec<Corner> = Vec::new();
    for corner in corners {
        if matches!(kept[..], [.., before, last] if last.point.is_none() && goes_straight_on([before.row, last.row, corner.row]))
        {
            kept.pop();
        }
        kept.push(corner);
    }
    kept
}

/// With more corners on each long leg.
pub(super) fn cut_up(corners: &[Corner]) -> Vec<Corner> {
    let of_leg = |leg: &[Corner]| {
        let rest = pieces(leg[0].row, leg[1].row, LONGEST_LEG).skip(1).map(|row| Corner { row, point: None });
        [leg[0]].into_iter().chain(rest)
    };
    corners.windows(2).flat_map(of_leg).chain(corners.last().copied()).collect()
}

/// The row at which a leg passes a place, if it does.
fn passes(from: Row, to: Row, [x, y]: Place, problem: &Problem) -> Option<Row> {
    let ([before, after], rounding) =
        ([from, to].map(|end| distance(end, [x, y, 0.0])), 1e-6 * problem.grid.spacing);
    match () {
        () if before <= rounding => Some(from),
        () if after <= rounding => Some(to),
        () => (before + after - distance(from, to) <= 1e-3 * rounding)
            .then(|| [x, y, from[2] + (to[2] - from[2]) * before / (before + after)]),
    }
}

/// The cross and the dot product of the legs before and after a corner.
fn products([before, corner, after]: [Row; 3]) -> [f64; 2] {
    let [[a, b], [c, d]] =
        [[before, corner], [corner, after]].map(|[from, to]| [to[0] - from[0], to[1] - from[1]]);
    [(a * d - b * c).abs(), a * c + b * d]
}

fn goes_straight_on(rows @ [before, corner, after]: [Row; 3]) -> bool {
    let [cross, dot] = products(rows);
    stands(before, corner) == stands(corner, after) && cross <= 1e-9 * dot
}

/// Leaves out corners, the least important first, for as long as `goes_on` with those that are left and that importance.
/// A corner that has no `importance` stays.
pub(super) fn thin(
    corners: &mut Vec<Corner>,
    importance: &dyn Fn([Row; 3]) -> Option<f64>,
    goes_on: &mut dyn FnMut(&[Corner], f64) -> bool,
) {
    let rate = |corners: &[Corner], index: usize| match corners.get(index.wrapping_sub(1)..index + 2) {
        Some(&[before, Corner { row, point: None }, after]) => {
            importance([before.row, row, after.row]).unwrap_or(f64::INFINITY)
        }
        _ => f64::INFINITY,
    };
    let mut rated: Vec<_> = (0..corners.len()).map(|index| rate(corners, index)).collect();
    while let Some(least) = (0..rated.len()).min_by(|&a, &b| rated[a].total_cmp(&rated[b])) {
        if rated[least].is_infinite() || !goes_on(corners, rated[least]) {
            break;
        }
        _ = (corners.remove(least), rated.remove(least));
        (rated[least - 1], rated[least]) = (rate(corners, least - 1), rate(corners, least));
    }
}

/// Whether the short cut past a corner is as safe as the way through it.
pub(super) fn may_cut(problem: &Problem, rows: [Row; 3]) -> bool {
    is_as_safe(problem, [rows[0], rows[2]], rows)
}

/// Whether a leg is as safe as the way through a corner.
pub(super) fn is_as_safe(problem: &Problem, [from, to]: [Row; 2], [before, corner, after]: [Row; 3]) -> bool {
    let table = problem.field.survey();
    let crosses_land = |from: Place, to: Place| table.is_some_and(|table| table.crosses_land(from, to));
    let was_afloat =
        !crosses_land(place(before), place(corner)) && !crosses_land(place(corner), place(after));
    let is_clear = |leg: &[Place]| {
        problem.barriers.as_ref().is_none_or(|barriers| barriers.walls.is_clear(leg[0], leg[1]))
            && !(was_afloat && crosses_land(leg[0], leg[1]))
    };
    let lines = || {
        table
            .map(|table| lines_on_a_chart(place(from), place(to), &table.summary().units))
            .unwrap_or_default()
    };
    let most = |from, to| problem.along(from, to).1;
    is_clear(&[place(from), place(to)])
        && lines().iter().all(|line| line.windows(2).all(is_clear))
        && problem
            .limit()
            .is_none_or(|limit| most(from, to) <= limit.max(most(before, corner)).max(most(corner, after)))
}

/// The lines by which other programs may join two places, on the map: straight in degrees, the rhumb line and the great circle.
fn lines_on_a_chart(from: Place, to: Place, units: &Units) -> Vec<Vec<Place>> {
    let count = (units.distance(from, to) / LONGEST_LEG - 1e-6).ceil();
    if !units.is_geographic() || count <= 1.0 {
        return Vec::new();
    }
    let [start @ [x, y], end] = [from, to].map(|place| units.to_table(place));
    let (eastward, globe) = (wrapped(end[0] - x), Azimuthal::about(start));
    let [low, high] = [y, end[1]].map(|latitude| latitude.clamp(-89.99, 89.99).to_radians().tan().asinh());
    let lines: [&dyn Fn(f64) -> Place; 3] = [
        &|share| [x + eastward * share, y + (end[1] - y) * share],
        &|share| [x + eastward * share, (low + (high - low) * share).sinh().atan().to_degrees()],
        &|share| globe.invert(globe.project(end).map(|at| at * share)),
    ];
    lines
        .map(|line| (0..=count as usize).map(|piece| units.to_map(line(piece as f64 / count))).collect())
        .into()
}

/// The start, each real turn, the two ends of each wait, each point to pass, and the goal.
pub(super) fn turns(plan: &Plan, problem: &Problem) -> Vec<Corner> {
    let turn = |rows @ [before, corner, after]: [Row; 3]| {
        let [cross, dot] = products(rows);
        let angle = cross.atan2(dot).to_degrees();
        let is_slight = angle < LEAST_TURN
            || dot >= 0.0 && cross < LEAST_OFFSET * problem.grid.spacing * distance(before, after);
        (!stands(before, corner) && !stands(corner, after) && is_slight && may_cut(problem, rows))
            .then_some(angle)
    };
    let mut corners = all(plan, problem);
    // A leg that is straight on a curved map may have to be steered in parts, to clear a cape.
    if problem.field.survey().is_some_and(|table| table.summary().units.is_azimuthal) {
        corners = cut_up(&corners);
    }
    thin(&mut corners, &turn, &mut |_, _| true);
    corners
}
