//! From coastlines in a table's coordinates to their edges on its map.

use lull_geometry::polygon::{Place, Segment, bounds, crossing, edges, is_within, side};

use super::outline::Drawing;
use crate::Units;
use crate::earth::KM_PER_DEGREE;

/// On a curved map an edge is cut into pieces of at most this many degrees, which are straight to within some metres.
const LONGEST_EDGE: f64 = 0.1;

/// The world's coastlines, from the file that `lull-coastlines` packs, on the square of some half width.
pub fn of_coastlines(file: &[u8], units: &Units, half_width: f64) -> Drawing {
    let edges_in = |is_wanted: &dyn Fn(Segment) -> bool| {
        let lines = lull_coastlines::lines(file).filter(|line| is_wanted(line.bounds()));
        // The file has the land on the right.
        lines
            .flat_map(|line| Vec::from_iter(line.points().windows(2).map(|pair| [pair[1], pair[0]])))
            .collect()
    };
    drawn(&edges_in, units, half_width)
}

/// The coast of some polygons of land, on the square of some half width. Each polygon is an outline and then its holes,
/// and they may overlap.
pub fn of_polygons(polygons: &[Vec<Vec<Place>>], units: &Units, half_width: f64) -> Drawing {
    let mut all = Vec::new();
    for (index, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
        let is_anticlockwise = edges(ring).map(|edge| side(edge, ring[0])).sum::<f64>() > 0.0;
        all.extend(edges(ring).map(|[a, b]| if is_anticlockwise == (index == 0) { [a, b] } else { [b, a] }));
    }
    drawn(
        &|is_wanted| all.iter().copied().filter(|edge| is_wanted(bounds(edge))).collect(),
        units,
        half_width,
    )
}

/// Given a test of bounding boxes, lists at least the edges whose boxes pass it, each with the land on its left.
type EdgesIn<'a> = &'a dyn Fn(&dyn Fn(Segment) -> bool) -> Vec<Segment>;

fn drawn(edges_in: EdgesIn, units: &Units, half_width: f64) -> Drawing {
    let turns: &[f64] = if units.is_geographic() { &[0.0, -360.0, 360.0] } else { &[0.0] };
    let [low, high] = shown(units, half_width);
    let overlaps = |[least, most]: Segment, turn: f64| {
        least[0] + turn <= high[0] && low[0] <= most[0] + turn && least[1] <= high[1] && low[1] <= most[1]
    };
    let mut on_map = Vec::new();
    for edge in edges_in(&|bounds| turns.iter().any(|&turn| overlaps(bounds, turn))) {
        // A flat map of the whole world shows an edge at its seam twice.
        let copies = turns
            .iter()
            .filter(|&&turn| overlaps(bounds(&edge), turn))
            .take(if units.is_azimuthal() { 1 } else { 3 });
        copies.for_each(|turn| project(edge.map(|[x, y]| [x + turn, y]), units, &mut on_map));
    }
    on_map.retain(|edge| {
        let [least, most] = bounds(edge);
        (0..2).all(|axis| least[axis] <= half_width && -half_width <= most[axis])
    });

    // The known place must be well clear of every edge, or the map and the table's own coordinates might put it on different
    // sides of one.
    let is_clear = |place: &Place| !on_map.iter().any(|&edge| is_within(edge, *place, 1e-3 * half_width));
    let mut candidates =
        (1..50).map(|k| [0.007_131, 0.003_717].map(|share| share * f64::from(k) * half_width.min(5000.0)));
    let place = candidates.clone().find(is_clear).or(candidates.next_back()).unwrap_or_default();
    let [x, y] = units.to_table(place);
    // The far north is sea, so the edges that lie straight north of a place say how many polygons hold it.
    let is_north = |[least, most]: Segment| {
        most[1] >= y && turns.iter().any(|turn| (least[0]..=most[0]).contains(&(x + turn)))
    };
    let crossed =
        |edge: Segment| turns.iter().filter_map(move |turn| crossing(edge.map(|[x, y]| [y, x]), x + turn));
    let count = edges_in(&is_north)
        .into_iter()
        .flat_map(crossed)
        .filter(|&(at, _)| at > y)
        .map(|(_, eastward)| -eastward)
        .sum();
    Drawing { edges: on_map, half_width, known: (place, count) }
}

/// A box in the table's coordinates that holds the square.
fn shown(units: &Units, half_width: f64) -> Segment {
    let [x, y] = units.centre();
    let [across, up] = if units.is_azimuthal() {
        // The square's corners lie furthest from its centre.
        let radius = std::f64::consts::SQRT_2 * half_width / KM_PER_DEGREE;
        let holds_pole = y.abs() + radius >= 90.0;
        [
            if holds_pole {
                180.0
            } else {
                (radius.to_radians().sin() / y.to_radians().cos()).asin().to_degrees()
            },
            radius,
        ]
    } else {
        units.stretch().map(|stretch| half_width / stretch)
    };
    let x = if units.is_geographic() { crate::earth::wrapped(x) } else { x };
    [[x - across, y - up], [x + across, y + up]]
}

fn project([from, to]: Segment, units: &Units, on_map: &mut Vec<Segment>) {
    if !units.is_azimuthal() {
        // `Units::to_map` wraps longitudes, so an edge that crosses the seam would be drawn right across the map.
        let ([x, y], [across, up]) = (units.centre(), units.stretch());
        let x = if units.is_geographic() { crate::earth::wrapped(x) } else { x };
        return on_map.push([from, to].map(|end| [(end[0] - x) * across, (end[1] - y) * up]));
    }
    let count =
        ((to[0] - from[0]).abs().max((to[1] - from[1]).abs()) / LONGEST_EDGE).ceil().max(1.0) as usize;
    let mut last = units.to_map(from);
    for piece in 1..=count {
        let share = piece as f64 / count as f64;
        let next = units.to_map([0, 1].map(|axis| from[axis] * (1.0 - share) + to[axis] * share));
        on_map.push([std::mem::replace(&mut last, next), next]);
    }
}
