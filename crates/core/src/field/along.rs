//! The threat along a straight leg through space and time, by adaptive Simpson's rule.

/// A leg is halved at most this often, which resolves a millionth of it.
const MOST_HALVINGS: u32 = 20;

/// In the tail of a peak the threat grows by a large factor over a short way. Three samples that bend
/// by less than this share of their mean are right to 2e-4 there.
const MOST_BEND: f64 = 0.2;

/// x, y and time.
pub(crate) type Row = [f64; 3];

/// On the map, whatever the times.
pub(crate) fn distance([x, y, _]: Row, [to_x, to_y, _]: Row) -> f64 {
    ((to_x - x).powi(2) + (to_y - y).powi(2)).sqrt()
}

/// The mean threat on a leg, and the most. `threat` gives it at a share of the way.
///
/// Samples alone could miss a thin ridge, so `is_smooth` says whether three are enough between two shares.
pub(crate) fn along(threat: impl Fn(f64) -> f32, is_smooth: impl Fn(f64, f64) -> bool) -> (f64, f32) {
    between(&threat, &is_smooth, [(0.0, threat(0.0)), (1.0, threat(1.0))], MOST_HALVINGS)
}

fn between(
    threat: &impl Fn(f64) -> f32,
    is_smooth: &impl Fn(f64, f64) -> bool,
    [from, to]: [(f64, f32); 2],
    halvings: u32,
) -> (f64, f32) {
    let share = (from.0 + to.0) / 2.0;
    let middle = (share, threat(share));
    let [first, second, third] = [from.1, middle.1, to.1].map(f64::from);
    let mean = (first + 4.0 * second + third) / 6.0;
    if halvings == 0
        || ((first - 2.0 * second + third).abs() <= MOST_BEND * mean + 1e-12 && is_smooth(from.0, to.0))
    {
        return (mean, from.1.max(middle.1).max(to.1));
    }
    let [first, second] =
        [[from, middle], [middle, to]].map(|ends| between(threat, is_smooth, ends, halvings - 1));
    ((first.0 + second.0) / 2.0, first.1.max(second.1))
}
