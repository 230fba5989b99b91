//! HDF5's shuffle filter, which stores every value's first byte, then every second, and so on.
//! The library's own loop cannot be vectorized, and took a fifth of the time of opening a large file.

use hdf5_reader::FilterRegistry;
use hdf5_reader::filters::{FILTER_SHUFFLE, shuffle};

pub(super) fn filters() -> FilterRegistry {
    let mut filters = FilterRegistry::new();
    filters.register(FILTER_SHUFFLE, Box::new(|_, bytes, width| Ok(unshuffle(bytes, width))));
    filters
}

fn unshuffle(bytes: &[u8], width: usize) -> Vec<u8> {
    match width {
        2 if bytes.len().is_multiple_of(2) => interleave::<2>(bytes),
        4 if bytes.len().is_multiple_of(4) => interleave::<4>(bytes),
        _ => shuffle::unshuffle(bytes, width),
    }
}

fn interleave<const WIDTH: usize>(bytes: &[u8]) -> Vec<u8> {
    let count = bytes.len() / WIDTH;
    let planes: [_; WIDTH] = std::array::from_fn(|plane| &bytes[plane * count..][..count]);
    (0..count).map(|index| planes.map(|plane| plane[index])).collect::<Vec<_>>().into_flattened()
}

#[test]
fn it_agrees_with_the_library() {
    let bytes: Vec<u8> = (0..=255).collect();
    for (length, width) in (0..=256).flat_map(|length| [1, 2, 4, 8].map(|width| (length, width))) {
        assert_eq!(unshuffle(&bytes[..length], width), shuffle::unshuffle(&bytes[..length], width));
    }
}
