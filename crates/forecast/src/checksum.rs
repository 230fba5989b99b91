//! A checksum that tells a forecast's files from others with the same names. Links and scenario files store it, so the
//! algorithm must not change.

use crate::format::Bytes;

/// Files of up to this many bytes in all are read whole. Of larger ones, pieces are read that add up to about as much.
const MOST_BYTES: u64 = 1 << 22;
const PIECE: u64 = 1 << 16;

static CRC_32: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// The CRC-32 of each file's size and contents, in order, as eight hexadecimal digits.
pub fn checksum(files: &[Box<dyn Bytes>]) -> String {
    let (mut digest, total) = (CRC_32.digest(), files.iter().map(|file| file.size()).sum::<u64>());
    let stride = PIECE * total.div_ceil(MOST_BYTES).max(1);
    for file in files {
        digest.update(&file.size().to_le_bytes());
        for start in (0..file.size().div_ceil(stride)).map(|piece| piece * stride) {
            // A file that cannot be read is refused by its reader, which can say why.
            digest.update(&file.part(start..file.size().min(start + PIECE)).unwrap_or_default());
        }
    }
    format!("{:08x}", digest.finalize())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(files: &[&[u8]]) -> String {
        checksum(&files.iter().map(|bytes| Box::new(bytes.to_vec()) as _).collect::<Vec<_>>())
    }

    /// The expected values are from Python's `zlib.crc32`.
    #[test]
    fn stored_checksums_keep_their_meaning() {
        assert_eq!(of(&[b"rain", b"wind"]), "bc134a14");
        let large: Vec<_> = (0..10_000_000u32).map(|index| (index % 251) as u8).collect();
        assert_eq!(of(&[&large]), "8670bd3c");
    }
}
