//! Unpacks the chunks of a NetCDF 4 file. HDF5 calls each way of packing a *filter*, and knows it by a registered number.

use std::io::Read;

use hdf5_reader::FilterRegistry;
use hdf5_reader::error::Result;
use hdf5_reader::filters::{
    FILTER_DEFLATE, FILTER_NBIT, FILTER_SCALEOFFSET, FILTER_SHUFFLE, FILTER_SZIP, shuffle,
};

use crate::zstandard;

/// The most bytes that one chunk, or one read, may take once it is decompressed.
pub(super) const MOST_BYTES: usize = 400 << 20;
const FILTER_BZIP2: u16 = 307;
const FILTER_ZSTANDARD: u16 = 32015;

/// The filters of `hdf5-reader` with a quicker shuffle, and Zstandard and bzip2, which newer netCDF libraries can write.
pub(super) fn filters() -> FilterRegistry {
    let mut filters = FilterRegistry::new();
    filters.register(FILTER_SHUFFLE, Box::new(|_, bytes, size| Ok(unshuffled(bytes, size))));
    // Once the shuffle is not its own, the library no longer bounds what the other filters give, so that is done here.
    filters.register(
        FILTER_DEFLATE,
        Box::new(|_, packed, _| bounded(flate2::bufread::ZlibDecoder::new(packed), packed)),
    );
    filters
        .register(FILTER_ZSTANDARD, Box::new(|_, packed, _| bounded(zstandard::Frames::new(packed), packed)));
    filters.register(
        FILTER_BZIP2,
        Box::new(|_, packed, _| bounded(bzip2::bufread::BzDecoder::new(packed), packed)),
    );
    for number in [FILTER_SZIP, FILTER_NBIT, FILTER_SCALEOFFSET] {
        let library = FilterRegistry::new();
        filters.register(
            number,
            Box::new(move |filter, packed, size| {
                library.apply_with_limit(filter, packed, size, Some(MOST_BYTES))
            }),
        );
    }
    filters
}

fn bounded(decoder: impl Read, packed: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(2 * packed.len());
    decoder.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MOST_BYTES {
        Err(std::io::Error::other("a chunk is too large").into())
    } else {
        Ok(bytes)
    }
}

/// Undoes the shuffle, which stores the first byte of every value, then every second byte, and so on.
fn unshuffled(bytes: &[u8], value_size: usize) -> Vec<u8> {
    match value_size {
        2 if bytes.len().is_multiple_of(2) => interleaved::<2>(bytes),
        4 if bytes.len().is_multiple_of(4) => interleaved::<4>(bytes),
        8 if bytes.len().is_multiple_of(8) => interleaved::<8>(bytes),
        _ => shuffle::unshuffle(bytes, value_size),
    }
}

/// The library's loop moves one byte at a time. With the size known, the compiler vectorizes this one.
fn interleaved<const SIZE: usize>(bytes: &[u8]) -> Vec<u8> {
    let count = bytes.len() / SIZE;
    let planes: [&[u8]; SIZE] = std::array::from_fn(|plane| &bytes[plane * count..][..count]);
    let values: Vec<[u8; SIZE]> =
        (0..count).map(|index| std::array::from_fn(|plane| planes[plane][index])).collect();
    values.into_flattened()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shuffle_is_undone_as_the_library_undoes_it() {
        for (length, size) in (0..150).flat_map(|length| (0..10).map(move |size| (length, size))) {
            let bytes: Vec<u8> = (0..length).collect();
            assert_eq!(
                unshuffled(&bytes, size),
                shuffle::unshuffle(&bytes, size),
                "{length} bytes in {size}s"
            );
        }
    }
}
