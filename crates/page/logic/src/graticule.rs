//! The marks by which a real map is read: round coordinates along its edges, meridians and parallels, and a scale bar.

use lull_core::Units;
use lull_geo::earth::wrapped;

use crate::geometry::{Pixel, Viewport, distance};
use crate::numbers::{round_step, to_digits};

/// Marks are about this many pixels apart.
const ROOM: f64 = 95.0;
const SAMPLES: usize = 96;

/// The longitude and latitude at the middle of a view, and how far from them anything in it can be, with some to spare.
pub(crate) fn degrees_shown(units: &Units, view: &Viewport) -> [[f64; 2]; 2] {
    const CELLS: usize = 12;
    let place = |i: usize, j: usize| {
        units.to_table(view.position([
            view.left + view.side * i as f64 / CELLS as f64,
            view.top + view.side * j as f64 / CELLS as f64,
        ]))
    };
    let (centre, mut reach) = (place(CELLS / 2, CELLS / 2), [0.0f64; 2]);
    for [x, y] in (0..=CELLS).flat_map(|i| (0..=CELLS).map(move |j| place(i, j))) {
        reach = [reach[0].max(wrapped(x - centre[0]).abs()), reach[1].max((y - centre[1]).abs())];
    }
    [centre, reach.map(|reach| 1.2 * reach + 0.3)]
}

/// How far apart the marks of x and of y are, in the table's coordinates.
fn steps(units: &Units, view: &Viewport) -> [f64; 2] {
    let length = ROOM / view.scale() * 0.75;
    if !units.is_geographic() {
        return [round_step(if units.is_whole() { length.max(1.0) } else { length }); 2];
    }
    let [centre, reach] = degrees_shown(units, view);
    let across = (2.0 * reach[0].min(180.0) / 1.2 - 0.5).max(0.0) * 0.75 * ROOM / view.side;
    let in_degrees = |least: f64| {
        [10.0, 15.0, 30.0]
            .into_iter()
            .find(|step| least > 5.0 && *step >= least)
            .unwrap_or(round_step(least).min(60.0))
    };
    [
        in_degrees(across.max(length / 111.0).min(length / 111.0 / centre[1].to_radians().cos().max(0.05))),
        in_degrees(length / 111.0),
    ]
}

/// The round coordinates along the bottom edge (axis 0) or the left one, each with how far across or down the canvas it is.
pub fn ticks(units: &Units, view: &Viewport, axis: usize) -> Vec<(f64, String)> {
    let (step, mut ticks) = (steps(units, view)[axis], Vec::<(f64, String)>::new());
    let length = [view.width, view.height][axis];
    let along = |sample: usize| [view.left, view.top][axis] + length * sample as f64 / SAMPLES as f64;
    let value = |sample| {
        units.to_table(
            view.position([[along(sample), view.top + view.height], [view.left, along(sample)]][axis]),
        )[axis]
    };
    let values: Vec<_> = (0..=SAMPLES).map(value).collect();
    for (sample, pair) in values.windows(2).enumerate() {
        let (from, change) = (pair[0], pair[1] - pair[0]);
        let change = if units.is_geographic() { wrapped(change) } else { change };
        let round = ((from + change / 2.0) / step).round() * step;
        let share = (round - from) / change;
        let at = along(sample) + share * length / SAMPLES as f64;
        let is_apart = ticks.last().is_none_or(|last| at - last.0 > [0.6, 0.25][axis] * ROOM);
        if (-1e-6..=1.0 + 1e-6).contains(&share)
            && is_apart
            && !(units.is_geographic() && round.abs() > [360.0, 90.0][axis])
        {
            ticks.push((at, label(to_digits(round, 10), axis, units)));
        }
    }
    ticks
}

fn label(value: f64, axis: usize, units: &Units) -> String {
    match if units.is_geographic() && axis == 0 { wrapped(value) } else { value } + 0.0 {
        value if !units.is_geographic() => value.to_string().replace('-', "−"),
        value @ (0.0 | 180.0 | -180.0) => format!("{}°", value.abs()),
        value => format!(
            "{}° {}",
            to_digits(value.abs(), 8),
            [['E', 'W'], ['N', 'S']][axis][usize::from(value < 0.0)]
        ),
    }
}

/// The meridians and parallels that [`ticks`] names.
pub fn lines(units: &Units, view: &Viewport) -> Vec<Vec<Pixel>> {
    let ([centre, reach], steps, mut lines) = (degrees_shown(units, view), steps(units, view), Vec::new());
    let ranges = [
        [centre[0] - reach[0].min(180.0), centre[0] + reach[0].min(180.0)],
        [(centre[1] - reach[1]).max(-90.0), (centre[1] + reach[1]).min(90.0)],
    ];
    for (axis, step) in steps.into_iter().enumerate() {
        let ([first, last], [from, to]) = (ranges[axis].map(|end| end / step), ranges[1 - axis]);
        for line in (first.ceil() as i64..=last.floor() as i64).take(2000) {
            let place = |sample: usize| {
                let pair = [line as f64 * step, from + (to - from) * sample as f64 / SAMPLES as f64];
                view.pixel(units.to_map([pair[axis], pair[1 - axis]]))
            };
            let pixels: Vec<_> = (0..=SAMPLES).map(place).collect();
            lines.extend(pixels.chunk_by(|a, b| distance(*a, *b) < 0.3 * view.whole()[2]).map(<[_]>::to_vec));
        }
    }
    lines
}

/// The scale bar: a round length, as it measures at the middle of the view, in pixels and in words. There is none if
/// lengths have no unit.
pub fn scale_bar(units: &Units, view: &Viewport, in_knots: bool) -> Option<(f64, String)> {
    let (unit, name) = match units.length_unit() {
        "" | "°" => return None,
        "km" if in_knots => (1.852, "nmi"),
        name => (1.0, name),
    };
    // A flat map of degrees stretches lengths towards the poles, so a pixel's true length is measured.
    let pixel = 1.0 / view.scale();
    let true_pixel = units.distance(view.centre, [view.centre[0] + pixel, view.centre[1]]);
    let count = round_step(0.09 * view.side * true_pixel / unit);
    (count > 0.0).then(|| (count * unit / true_pixel, format!("{} {name}", to_digits(count, 3))))
}
