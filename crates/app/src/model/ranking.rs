//! One sort for the whole page: each further copy of the algorithm would be kilobytes to download.

/// The items from the greatest figure to the least. Equals keep their order.
pub fn ranked<T: Copy>(items: Vec<T>, figure: impl Fn(T) -> f64) -> Vec<T> {
    let figures: Vec<_> = items.iter().copied().map(figure).collect();
    descending(&figures).into_iter().map(|index| items[index]).collect()
}

fn descending(figures: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..figures.len()).collect();
    order.sort_by(|&a, &b| figures[b].total_cmp(&figures[a]));
    order
}
