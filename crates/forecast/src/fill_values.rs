//! Finds the numbers that are not measurements: *marks*, which are fill values such as −9999 that stand for missing data,
//! and spikes.

use crate::TableSource;

/// Common marks. Each is treated as missing if it lies outside the range of the other values, as is any value of size 1e30
/// or more.
const CUSTOMARY: [f64; 8] = [-999.0, -999.9, -9999.0, -9999.9, -99999.0, -999999.0, -32767.0, -32768.0];
/// At most this many other marks are guessed. A file may have one for land and another for no coverage, above or below its
/// data.
const MOST_MARKS: usize = 4;
const MOST_SPIKES: usize = 10;

pub(crate) type Frames = Vec<Vec<f64>>;

/// The lowest and the highest of the values that pass a test. The first is the greater if none does.
pub(crate) fn range(frames: &Frames, passes: impl Fn(f64) -> bool) -> [f64; 2] {
    let [mut low, mut high] = [f64::INFINITY, f64::NEG_INFINITY];
    for &value in frames.iter().flatten() {
        if (value < low || value > high) && passes(value) {
            [low, high] = [low.min(value), high.max(value)];
        }
    }
    [low, high]
}

/// Replaces every mark with NaN. Returns one of the marks that were guessed, if any were.
pub(crate) fn blank(frames: &mut Frames, source: &TableSource) -> Option<f64> {
    if let Some(mark) = source.missing_value {
        // The file may hold it in single precision.
        let marked = frames.iter_mut().flatten().filter(|value| (**value - mark).abs() <= 1e-6 * mark.abs());
        marked.for_each(|value| *value = f64::NAN);
    }
    let all = range(frames, |_| true);
    let [low, high] = range(frames, |value| !CUSTOMARY.contains(&value) && value.abs() < 1e30);
    let mut kept = range(frames, |value| (low - 0.2 * (high - low)..=high).contains(&value));
    for _ in 0..if source.has_first_rules() { 0 } else { MOST_MARKS } {
        let inner =
            |side: usize| range(frames, |value| (kept[0]..=kept[1]).contains(&value) && value != kept[side]);
        let suspects = (0..2).filter(|&side| is_round(kept[side])).map(|side| (kept[side], inner(side)));
        let Some((_, rest)) = { suspects }.find(|&(value, rest)| is_far(value, rest)) else { break };
        kept = rest;
    }
    let marked = frames.iter_mut().flatten().filter(|value| **value < kept[0] || **value > kept[1]);
    marked.for_each(|value| *value = f64::NAN);
    (0..2).find(|&side| all[side] != kept[side]).map(|side| all[side])
}

/// Whether a number looks chosen and not measured, as 9999, −8888, 65535 and 1e20 do.
fn is_round(value: f64) -> bool {
    let size = value.abs();
    let digits = format!("{size:.5e}").replace('.', "");
    let digits = digits.split('e').next().unwrap_or_default().trim_end_matches('0');
    let repeats = digits.len() >= if digits.starts_with('9') { 2 } else { 4 }
        && digits.chars().all(|digit| digits.starts_with(digit));
    let is_near_a_power = (size / 10f64.powf(size.log10().round()) - 1.0).abs() < 2e-3
        && (digits != "1" || !(0.0..1e4).contains(&value));
    let ends_a_type = [15, 16, 31, 32].into_iter().any(|bits| (size / 2f64.powi(bits) - 1.0).abs() < 1e-4);
    size.is_finite()
        && size >= 99.0
        && (repeats || is_near_a_power || ends_a_type || size >= 1e15 || (digits.len() <= 2 && size >= 1e6))
}

fn is_far(value: f64, [low, high]: [f64; 2]) -> bool {
    // A second mark on the other side must not hide this one.
    let size = if value > high {
        if is_round(low) && low < 0.0 { high.abs() } else { high.abs().max(high - low) }
    } else {
        low.min(0.0).abs()
    };
    let is_among_positives = value < 0.0 && low >= 0.0;
    low <= high
        && (is_among_positives
            || (value.abs() >= 4.0 * size
                && (low < high || value.abs() > 900.0)
                && (value > high || value < 0.0)))
}

/// Returns the range of the values without their spikes, if there are any: a few values so extreme that the rest would all
/// get nearly the same threat.
pub(crate) fn without_spikes(frames: &Frames, [low, high]: [f64; 2]) -> Option<[f64; 2]> {
    let count = frames.iter().map(Vec::len).sum::<usize>();
    let edge = |sign: f64, far_end: f64| {
        // The furthest values on this side, the furthest first.
        let mut furthest = vec![0.0; (count / 20).clamp(1, MOST_SPIKES) + 1];
        for distance in frames.iter().flatten().map(|value| sign * (value - far_end)) {
            if distance > furthest[furthest.len() - 1] {
                furthest.insert(furthest.partition_point(|&known| known >= distance), distance);
                furthest.pop();
            }
        }
        let gap = furthest.windows(2).rfind(|pair| pair[1] > 0.0 && pair[0] > 5.0 * pair[1]);
        gap.map(|pair| far_end + sign * pair[1])
    };
    edge(1.0, low).map(|top| [low, top]).or_else(|| edge(-1.0, high).map(|bottom| [bottom, high]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mark_among(values: &[f64]) -> Option<f64> {
        blank(&mut vec![values.to_vec()], &TableSource::default())
    }

    #[test]
    fn a_round_number_far_from_the_rest_is_a_mark_on_either_side() {
        let marks =
            [9999.0, 999.9, 99.0, 9998.9, 1e20, 1.000_000_02e20, 9.999e20, 1e10, 65535.0, 32767.0, 9.969e36];
        for mark in marks.into_iter().flat_map(|mark| [mark, -mark]).chain([-8888.0, -1000.0, -9.99e8]) {
            assert_eq!(mark_among(&[0.0, 3.5, mark, 17.2]), Some(mark));
        }
        let mut two = vec![vec![-4.0, 9999.0, 3.5, -99.0, 1e20]];
        blank(&mut two, &TableSource::default());
        assert_eq!(range(&two, |_| true), [-4.0, 3.5]);
    }

    #[test]
    fn a_round_measurement_is_kept() {
        let measured = [
            [1010.0, 1012.0, 999.0],
            [20.0, 64.0, 99.0],
            [0.0, 0.0, 1000.0],
            [0.0, 0.5, 100.0],
            [200.0, 8000.0, 9999.0],
            [-80.0, -20.0, -99.0],
            [0.0, 17.0, 4321.5],
        ];
        assert_eq!(measured.map(|values| mark_among(&values)), [None; 7]);
    }
}
