//! Tells running totals from other values by how they rise and fall, for files that do not say.

use crate::fill_values::{Frames, range};

/// A file packs each frame with its own rounding, so a running total may seem to fall by this share of the highest value.
pub(crate) const ROUNDING: f64 = 2e-3;
/// A running total is taken to have been reset if it falls by more than this share from one frame to the next.
const LOST_AT_A_RESET: f64 = 0.1;
/// If nothing in the file suggests totals, a fall must exceed this larger share to look like a reset.
const UNHINTED_RESET_LOSS: f64 = 0.4;

/// The share of the total in `before` that is lost by `now`. Only the places that fell are counted, so gains elsewhere do
/// not offset them.
fn lost(before: &[f64], now: &[f64]) -> f64 {
    let falls: f64 = before.iter().zip(now).map(|(then, now)| (then - now).max(0.0)).sum();
    falls / before.iter().map(|then| then.max(0.0)).sum::<f64>()
}

pub(crate) fn is_reset(before: &[f64], now: &[f64]) -> bool {
    lost(before, now) > LOST_AT_A_RESET
}

/// Whether the values look like running totals: they rise everywhere, except at occasional resets. Without `has_hint`, a
/// reset must be a large fall.
pub(crate) fn look_like_running_totals(frames: &Frames, times: &[f64], has_hint: bool) -> bool {
    let [low, high] = range(frames, |_| true);
    let exceeds = |more: &[f64], less: &[f64], factor: f64| {
        more.iter().zip(less).any(|(more, less)| more - factor * less > ROUNDING * high)
    };
    // Sums over separate periods also rise when the periods lengthen, so a rise counts only if it exceeds that lengthening.
    let lengthening = |k: usize| match k {
        1 => 1.0,
        _ => ((times[k] - times[k - 1]) / (times[k - 1] - times[k - 2])).max(1.0),
    };
    let (falls, others): (Vec<_>, Vec<_>) =
        (1..frames.len()).partition(|&k| exceeds(&frames[k - 1], &frames[k], 1.0));
    let rises = others.into_iter().filter(|&k| exceeds(&frames[k], &frames[k - 1], lengthening(k))).count();
    let least_loss = if has_hint { LOST_AT_A_RESET } else { UNHINTED_RESET_LOSS };
    let are_resets = falls.iter().all(|&k| lost(&frames[k - 1], &frames[k]) > least_loss);
    low >= -ROUNDING * high
        && rises >= (frames.len() - 1).min(2)
        && falls.windows(2).all(|pair| pair[1] > pair[0] + 1)
        && (are_resets && falls.len() <= rises || has_hint && 4 * falls.len() <= rises)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn look_so(values: &[f64], times: &[f64], has_hint: bool) -> bool {
        look_like_running_totals(&values.iter().map(|&value| vec![value]).collect(), times, has_hint)
    }

    #[test]
    fn running_totals_are_told_from_sums_for_each_period() {
        let even = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
        assert!(look_so(&[1.0, 2.0, 2.0, 4.0, 5.0, 7.0], &even, false));
        assert!(look_so(&[1.0, 2.0, 3.0, 1.0, 2.0, 3.0], &even, false));
        assert!(!look_so(&[1.0, 2.0, 3.0, 2.5, 3.0, 4.0], &even, false));
        assert!(!look_so(&[1.0, 3.0, 5.0, 3.0, 1.0, 2.0], &even, true));
        // Steady rain, over periods that lengthen twice.
        assert!(!look_so(&[1.0, 1.0, 3.0, 3.0, 6.0, 6.0], &[1.0, 2.0, 5.0, 8.0, 14.0, 20.0], true));
    }
}
