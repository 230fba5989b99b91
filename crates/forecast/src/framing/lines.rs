//! The columns or rows of a grid, in order.

use lull_geometry::ascending;

/// A grid's coordinates along one axis in ascending order, each with the index of its column or row in the file.
pub(super) type Lines = Vec<(f64, usize)>;

pub fn median(values: Vec<f64>) -> f64 {
    ascending(&values).get(values.len() / 2).map_or(f64::NAN, |&middle| values[middle])
}

/// Returns the longitudes, with 360 added to some so that an area across the date line or the prime meridian stays in one
/// piece. The circle is cut at its widest gap. A global grid has no wide gap, and is returned unchanged.
pub fn in_one_piece(longitudes: &[f64]) -> Vec<f64> {
    let sorted = sorted(longitudes);
    let outside = sorted[0].0 + 360.0 - sorted[sorted.len() - 1].0;
    let gaps = sorted.windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].0));
    let widest = gaps.fold((0.0, sorted[0].0), |widest, gap| if gap.0 > widest.0 { gap } else { widest });
    let is_split = widest.0 > 1.5 * outside && (widest.0 > 1.5 * usual_gap(&sorted) || widest.0 > 180.0);
    longitudes.iter().map(|&at| if is_split && at < widest.1 { at + 360.0 } else { at }).collect()
}

pub(super) fn sorted(values: &[f64]) -> Lines {
    let mut lines: Lines = ascending(values).into_iter().map(|line| (values[line], line)).collect();
    lines.dedup_by(|next, kept| next.0 - kept.0 <= 1e-12 * kept.0.abs());
    lines
}

pub(super) fn usual_gap(lines: &Lines) -> f64 {
    median(lines.windows(2).map(|pair| pair[1].0 - pair[0].0).collect())
}

pub(super) fn ends(lines: &Lines) -> [f64; 2] {
    [lines[0].0, lines[lines.len() - 1].0]
}

/// The lines between two values, and the next on each side. There are at least two.
pub(super) fn reaching(lines: &Lines, low: f64, high: f64) -> Lines {
    let start = lines.partition_point(|line| line.0 <= low).saturating_sub(1).min(lines.len() - 2);
    lines[start..(lines.partition_point(|line| line.0 < high) + 1).clamp(start + 2, lines.len())].to_vec()
}
