//! Turns totals since the forecast began into rates.

use super::marks::{Frames, range};

/// Packing rounds each frame by itself, so a total may seem to fall by this share of the highest.
const ROUNDING: f64 = 2e-3;

/// Whether values rise in many frames and fall in none, as only totals do.
pub(super) fn look_like_totals(frames: &Frames) -> bool {
    let [low, high] = range(frames, |_| true);
    let any = |pair: &[Vec<f64>], sign: f64| {
        pair[0].iter().zip(&pair[1]).any(|(then, now)| sign * (now - then) > ROUNDING * high)
    };
    low >= -ROUNDING * high
        && !frames.windows(2).any(|pair| any(pair, -1.0))
        && frames.windows(2).filter(|pair| any(pair, 1.0)).count() >= (frames.len() - 1).min(2)
}

/// Each rise for a unit of time stands at the middle of its interval, and is held out to both ends.
/// `since` says when each total began, where that is known. Returns the times, and how often the count began again unannounced.
pub(super) fn into_rates(frames: &mut Frames, times: &[f64], since: &[Option<f64>]) -> (Vec<f64>, usize) {
    let (mut middles, mut restarts) = (vec![times[0]], 0);
    for index in (1..frames.len()).rev() {
        let (earlier, later) = frames.split_at_mut(index);
        let (before, now) = (&earlier[index - 1], &mut later[0]);
        let sum = |sign: f64| {
            before.iter().zip(&*now).map(|(then, now)| (sign * (now - then)).max(0.0)).sum::<f64>()
        };
        let has_fallen =
            since[index].is_none() && sum(-1.0) > 0.1 * before.iter().map(|then| then.max(0.0)).sum::<f64>();
        restarts += usize::from(has_fallen);
        let own_start =
            since[index].filter(|start| since[index] != since[index - 1] && *start < times[index]);
        let start = own_start.unwrap_or(times[index - 1]);
        for (now, then) in now.iter_mut().zip(before) {
            let rise = *now - if own_start.is_some() || has_fallen { 0.0 } else { *then };
            *now = if rise < 0.0 { 0.0 } else { rise / (times[index] - start) };
        }
        middles.insert(1, start.max(times[index - 1]).midpoint(times[index]));
    }
    frames[0] = frames[1].clone();
    frames.push(frames[frames.len() - 1].clone());
    middles.push(times[times.len() - 1]);
    (middles, restarts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bucket_that_is_emptied_gives_the_same_rates() {
        let times = [3.0, 6.0, 9.0, 12.0];
        let rates = |totals: [f64; 4], since: [Option<f64>; 4]| {
            let mut frames = totals.map(|total| vec![total]).to_vec();
            assert_eq!(into_rates(&mut frames, &times, &since).0, [3.0, 4.5, 7.5, 10.5, 12.0]);
            frames.concat()
        };
        let expected = [2.0, 2.0, 1.0, 4.0, 4.0];
        assert_eq!(rates([3.0, 9.0, 12.0, 24.0], [Some(0.0); 4]), expected);
        assert_eq!(rates([3.0, 9.0, 3.0, 15.0], [0.0, 0.0, 6.0, 6.0].map(Some)), expected);
        assert_eq!(rates([3.0, 9.0, 3.0, 15.0], [None; 4]), expected);
    }
}
