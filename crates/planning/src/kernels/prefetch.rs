//! Asks for the threat before it is needed.
//!
//! A sweep reads a short run of each row, and the processor cannot guess where the next run lies. Without help, it spends
//! most of its time waiting for memory.

/// Whether [`prefetch`] does anything. WebAssembly has no instruction for it.
pub(super) const CAN_PREFETCH: bool = cfg!(target_arch = "x86_64");

/// Starts to bring a value into the cache, if the slice has it, and does not wait for it.
#[inline(always)]
pub(super) fn prefetch(slice: &[f32], index: usize) {
    #[cfg(target_arch = "x86_64")]
    slice.get(index).into_iter().for_each(safe_arch::prefetch_t0);
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (slice, index);
}

/// Brings values into the cache by reading them. The loop is so short that the processor overlaps far more of these reads
/// than it can in a sweep.
pub(super) fn preload(slice: &[f32], indices: impl Iterator<Item = usize>) {
    std::hint::black_box(indices.fold(0, |all, index| all ^ slice[index].to_bits()));
}
