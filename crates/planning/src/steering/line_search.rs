//! Finds how much of one change to a track is best.

/// Tries a change by the amounts −1 and 1, by the amount at the bottom of the parabola through those costs, and any `other`
/// candidate. Returns the cheapest, if it is cheaper than no change. The parabola's bottom is not tried if it promises to
/// gain less than `least_promise`.
pub(super) fn line_search<T>(
    price: &dyn Fn(&[T]) -> f64,
    change: &dyn Fn(f64) -> Vec<T>,
    other: Option<Vec<T>>,
    least_promise: f64,
) -> Option<Vec<T>> {
    let priced = |candidate: Vec<T>| (price(&candidate), candidate);
    let mut tried: Vec<_> = [0.0, -1.0, 1.0].map(change).into_iter().chain(other).map(priced).collect();
    let [middle, below, above] = [0, 1, 2].map(|index| tried[index].0);
    let curvature = below + above - 2.0 * middle;
    let amount = match curvature {
        // One probe hit a barrier or the deadline. Unless the other one gained, try a shorter move towards the blocked
        // side.
        f64::INFINITY => {
            if below.min(above) < middle {
                0.0
            } else if above.is_finite() {
                -0.3
            } else {
                0.3
            }
        }
        _ => ((below - above) / (2.0 * curvature.max(f64::MIN_POSITIVE))).clamp(-4.0, 4.0),
    };
    let promise = (amount * (below - above)).abs() / 4.0;
    if amount.abs() > 0.02 && (curvature.is_infinite() || promise > least_promise) {
        tried.push(priced(change(amount)));
    }
    let cheaper = tried.into_iter().filter(|(cost, _)| *cost < middle);
    cheaper.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
