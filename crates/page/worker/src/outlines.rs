//! Where each member's threat crosses one level, by marching squares.

use lull_core::Field;
use lull_protocol::Outlines;

/// The samples along a side of the map, for a few members and for many.
const SIZES: [usize; 2] = [56, 40];
const MANY: usize = 25;

/// Outlines every member at a time, at the level that is `share` of the way up the threat's range.
pub fn of_members(field: &Field, time: f64, share: f64) -> Outlines {
    let ([least, most], size) = (field.range(), SIZES[usize::from(field.members() > MANY)]);
    let mut outlines = Outlines::default();
    for member in (0..field.members()).map(|index| field.unsampled_member(index)) {
        let mut picture = member.picture(size, time);
        // Places with no data are left out, so that the edge of the data is not drawn as an outline.
        field.fill_blanks(size, &mut picture, f32::NAN);
        trace(&picture, size, least + (most - least) * share as f32, &mut outlines);
    }
    outlines
}

fn trace(picture: &[f32], size: usize, level: f32, outlines: &mut Outlines) {
    for (i, j) in (0..size - 1).flat_map(|j| (0..size - 1).map(move |i| (i, j))) {
        let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
        let heights = corners.map(|[i, j]| picture[j * size + i] - level);
        let crossing = |side: usize| {
            let (next, here, there) = ((side + 1) % 4, heights[side], heights[(side + 1) % 4]);
            let along = |axis: usize| {
                let [from, to] = [side, next].map(|corner| corners[corner][axis] as f32);
                (from + (to - from) * here / (here - there)) / (size - 1) as f32
            };
            ((here > 0.0) != (there > 0.0)).then(|| [along(0), along(1)])
        };
        if heights.iter().any(|height| (*height > 0.0) != (heights[0] > 0.0))
            && !heights.iter().any(|height| height.is_nan())
        {
            let mut crossings = (0..4).filter_map(crossing);
            while let Some((from, to)) = crossings.next().zip(crossings.next()) {
                outlines.push([from, to]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_is_outlined_by_a_circle() {
        let radius = |[x, y]: [f64; 2]| (x - 0.5).hypot(y - 0.5);
        let cone: Vec<_> =
            (0..41 * 41).map(|at| radius([at % 41, at / 41].map(|at| f64::from(at) / 40.0)) as f32).collect();
        let mut outlines = Outlines::default();
        trace(&cone, 41, 0.31, &mut outlines);
        assert!(outlines.lines().flatten().all(|end| (radius(end) - 0.31).abs() < 1e-3));
        let length: f64 = outlines.lines().map(|[from, to]| (to[0] - from[0]).hypot(to[1] - from[1])).sum();
        assert!((length / (0.31 * std::f64::consts::TAU) - 1.0).abs() < 3e-3);
    }
}
