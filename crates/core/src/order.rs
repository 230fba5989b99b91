//! One sort for the core and the page: each further copy of the algorithm is kilobytes to download.

/// The numbers' indices, from that of the least. Equals keep their order.
// Hidden, since it is there for the page and is no part of what is released.
#[doc(hidden)]
pub fn ascending(numbers: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..numbers.len()).collect();
    order.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    order
}
