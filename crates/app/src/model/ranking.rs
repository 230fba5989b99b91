//! One sort for the whole page: each further copy of the algorithm would be kilobytes to download.

/// The items from the greatest figure to the least. Equals keep their order.
pub fn ranked<T: Copy>(items: Vec<T>, figure: impl Fn(T) -> f64) -> Vec<T> {
    let figures: Vec<_> = items.iter().copied().map(|item| -figure(item)).collect();
    lull_core::ascending(&figures).into_iter().map(|index| items[index]).collect()
}
