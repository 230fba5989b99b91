//! Plane geometry. A polygon is its corners in order, and the last joins the first.

pub(crate) type Place = [f64; 2];
pub(crate) type Segment = [Place; 2];

pub(crate) fn edges(polygon: &[Place]) -> impl Iterator<Item = Segment> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Twice the triangle's area: positive if the place is to the left of the segment.
pub(crate) fn side([a, b]: Segment, [x, y]: Place) -> f64 {
    (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])
}

/// Where an edge crosses the line at a height, and 1 if it does so upwards or else −1. An end on
/// the line counts as below it, so that two edges that meet there cross it once.
pub(crate) fn crossing([a, b]: Segment, y: f64) -> Option<(f64, i32)> {
    let x = || a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]);
    ((a[1] <= y) != (b[1] <= y)).then(|| (x(), if b[1] > y { 1 } else { -1 }))
}

/// Whether the outline winds round a place. Where it overlaps itself, that is inside too.
pub(super) fn surrounds(polygon: &[Place], [x, y]: Place) -> bool {
    let to_the_left = edges(polygon).filter_map(|edge| crossing(edge, y)).filter(|(at, _)| *at < x);
    to_the_left.map(|(_, turn)| turn).sum::<i32>() != 0
}

pub(crate) fn is_within([a, b]: Segment, [x, y]: Place, reach: f64) -> bool {
    let ([dx, dy], [px, py]) = ([b[0] - a[0], b[1] - a[1]], [x - a[0], y - a[1]]);
    let share = ((px * dx + py * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (px - share * dx).powi(2) + (py - share * dy).powi(2) <= reach * reach
}

/// Whether two segments cross, or come within `reach` of each other.
pub(crate) fn meet(one: Segment, other: Segment, reach: f64) -> bool {
    let splits = |line: Segment, [a, b]: Segment| side(line, a) * side(line, b) < 0.0;
    let touches = |segment: Segment, ends: Segment| ends.iter().any(|&end| is_within(segment, end, reach));
    (splits(one, other) && splits(other, one)) || touches(one, other) || touches(other, one)
}

/// The least x and y of some places, and the greatest.
pub(crate) fn bounds(places: &[Place]) -> Segment {
    let widen = |[low, high]: Segment, place: &Place| {
        [[0, 1].map(|axis| place[axis].min(low[axis])), [0, 1].map(|axis| place[axis].max(high[axis]))]
    };
    places.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}
