//! A file's bytes, and its format, which is recognized from the bytes and not from the file's name.

use std::ops::Range;

/// The contents of a file.
pub trait Bytes: Send + Sync {
    /// How many bytes there are.
    fn size(&self) -> u64;
    /// The bytes in a range, which must lie within the file. It is `None` if the file can no longer be read.
    fn part(&self, range: Range<u64>) -> Option<Vec<u8>>;
}

impl Bytes for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn part(&self, range: Range<u64>) -> Option<Vec<u8>> {
        self.get(range.start as usize..range.end as usize).map(<[u8]>::to_vec)
    }
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// NetCDF 3, or the HDF5 that NetCDF 4 is.
    NetCdf,
    /// GRIB 1 or 2.
    Grib,
    /// One file, compressed with gzip.
    Gzip,
    /// The same with bzip2.
    Bzip2,
    /// The same with xz.
    Xz,
    /// The same with Zstandard.
    Zstandard,
    /// Any number of files.
    Zip,
    /// A tar archive. It is recognized only so that the refusal can name it.
    Tar,
    /// Anything else is tried as text.
    Text,
}

impl Format {
    /// The format can be recognized from this many bytes at the start of a file.
    pub const SNIFF_BYTES: usize = 4096;

    /// The format of a file that begins with these bytes.
    pub fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(Self::SNIFF_BYTES)];
        // HDF5's signature may come after a "user block", and GRIB's after the heading of a weather bulletin.
        let is_hdf = |start: usize| head.get(start..start + 4) == Some(b"\x89HDF");
        match head {
            // An array's numbers could look like any signature.
            _ if is_numpy_array(head) => Self::Text,
            [0x1F, 0x8B, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, ..] => Self::Bzip2,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstandard,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            // A 7z or RAR archive may hold an uncompressed GRIB file, and must not be mistaken for one. The CSV reader
            // refuses it by name.
            [b'7', b'z', 0xBC, 0xAF, ..] | [b'R', b'a', b'r', b'!', 0x1A, ..] => Self::Text,
            _ if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) => Self::Tar,
            [b'C', b'D', b'F', 1 | 2 | 5, ..] => Self::NetCdf,
            _ if [0, 512, 1024, 2048].into_iter().any(is_hdf) => Self::NetCdf,
            _ if head.windows(8).any(|run| run.starts_with(b"GRIB") && run[7] <= 3) => Self::Grib,
            _ => Self::Text,
        }
    }

    /// Whether it holds other files.
    pub fn is_archive(self) -> bool {
        !matches!(self, Self::NetCdf | Self::Grib | Self::Text)
    }
}

/// What is said of a file whose bytes cannot be had.
pub const UNREADABLE: &str = "the file could not be read: it may have been moved or changed";

/// What a library's panic on a damaged file is reported as.
pub const CRASHED: &str = "the reader could not make sense of this file, which may be damaged or cut off";

/// Whether a file's first bytes are those of NumPy's `.npy`. [`Format`] has no name for that, and takes it for text.
pub fn is_numpy_array(head: &[u8]) -> bool {
    head.starts_with(b"\x93NUMPY")
}

/// Whether a file's first bytes are those of JSON, in any encoding.
pub fn opens_with_brace(head: &[u8]) -> bool {
    head.iter().take(64).find(|byte| byte.is_ascii_graphic()) == Some(&b'{')
}
