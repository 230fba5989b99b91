//! Plane geometry. A polygon is its corners in order, and the last joins the first.

/// An x and a y on the map.
pub type Place = [f64; 2];
/// The straight line between two places.
pub type Segment = [Place; 2];

/// Routes keep this share of the map's half width away from a polygon, so that no rounding puts them inside.
pub const CLEARANCE: f64 = 1e-7;

/// The straight distance between two places.
#[inline]
pub fn distance(from: Place, to: Place) -> f64 {
    ((to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2)).sqrt()
}

/// The length of the way that leads straight from each place to the next.
pub fn length(way: &[Place]) -> f64 {
    way.windows(2).map(|leg| distance(leg[0], leg[1])).sum()
}

/// A polygon's sides, in order.
#[inline]
pub fn edges(polygon: &[Place]) -> impl Iterator<Item = Segment> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Twice the area of the triangle that a segment and a place make. It is positive if the place is to the left of the segment.
#[inline]
pub fn side([a, b]: Segment, [x, y]: Place) -> f64 {
    (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])
}

/// Returns the x at which an edge crosses the horizontal line at `y`, with 1 if the edge goes up and −1 if it goes down. An
/// end on the line counts as below it, so that two edges that meet there cross it once.
#[inline]
pub fn crossing([a, b]: Segment, y: f64) -> Option<(f64, i32)> {
    let x = || a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]);
    ((a[1] <= y) != (b[1] <= y)).then(|| (x(), if b[1] > y { 1 } else { -1 }))
}

/// Whether the outline winds round a place. Where it overlaps itself, that is inside too.
#[inline]
pub fn surrounds(polygon: &[Place], [x, y]: Place) -> bool {
    let to_the_left = edges(polygon).filter_map(|edge| crossing(edge, y)).filter(|(at, _)| *at < x);
    to_the_left.map(|(_, turn)| turn).sum::<i32>() != 0
}

/// Whether a place is within `reach` of a segment.
#[inline]
pub fn is_within([a, b]: Segment, [x, y]: Place, reach: f64) -> bool {
    let ([dx, dy], [px, py]) = ([b[0] - a[0], b[1] - a[1]], [x - a[0], y - a[1]]);
    let share = ((px * dx + py * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (px - share * dx).powi(2) + (py - share * dy).powi(2) <= reach * reach
}

/// Whether two segments cross, or come within `reach` of each other.
#[inline]
pub fn meet(one: Segment, other: Segment, reach: f64) -> bool {
    let splits = |line: Segment, [a, b]: Segment| side(line, a) * side(line, b) < 0.0;
    let touches = |segment: Segment, ends: Segment| ends.iter().any(|&end| is_within(segment, end, reach));
    (splits(one, other) && splits(other, one)) || touches(one, other) || touches(other, one)
}

/// The least x and y of some places, and the greatest.
#[inline]
pub fn bounds(places: &[Place]) -> Segment {
    let widen = |[low, high]: Segment, place: &Place| {
        [[0, 1].map(|axis| place[axis].min(low[axis])), [0, 1].map(|axis| place[axis].max(high[axis]))]
    };
    places.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}

/// Fails unless some corners make a polygon that has an inside. The error completes a sentence about the polygon.
pub fn check(polygon: &[Place]) -> Result<(), &'static str> {
    if polygon.len() < 3 {
        return Err("has fewer than three corners");
    }
    if !polygon.as_flattened().iter().all(|at| at.abs() <= 1e12) {
        return Err("has a corner beyond ±1e12");
    }
    let first_edge = edges(polygon).find(|[from, to]| from != to);
    let has_area = first_edge.is_some_and(|edge| polygon.iter().any(|&corner| side(edge, corner) != 0.0));
    if has_area { Ok(()) } else { Err("has all its corners on one line: give it some width") }
}
