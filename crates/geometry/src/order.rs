//! One sort for all of Lull, since each further copy of the algorithm is kilobytes for the page to download.

/// The indices of some numbers, from that of the least to that of the greatest. Equal numbers keep their order.
pub fn ascending(numbers: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..numbers.len()).collect();
    order.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    order
}
