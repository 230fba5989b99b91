//! Decompresses Zstandard, which is used both for whole files and for the chunks inside NetCDF files.

use std::io::{self, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

/// Reads all the frames of a Zstandard stream, one after another. The reader in `ruzstd` stops after the
/// first frame, which would lose the rest of the data without an error.
pub(crate) struct Frames<'a> {
    rest: &'a [u8],
    current: Option<StreamingDecoder<&'a [u8], FrameDecoder>>,
}

impl<'a> Frames<'a> {
    pub fn new(packed: &'a [u8]) -> Self {
        Self { rest: packed, current: None }
    }
}

impl Read for Frames<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(frame) = &mut self.current {
                match frame.read(buffer)? {
                    0 if !buffer.is_empty() => self.rest = frame.get_ref(),
                    count => return Ok(count),
                }
                let stated = frame.decoder.get_checksum_from_data();
                if stated.is_some() && stated != frame.decoder.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
                self.current = None;
            }
            if self.rest.is_empty() {
                return Ok(0);
            }
            match StreamingDecoder::new(self.rest) {
                Ok(frame) => self.current = Some(frame),
                // A skippable frame holds no compressed data. Its content follows a header of eight bytes: a
                // magic number and the content's length.
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => {
                    self.rest = self.rest[8..].get(length as usize..).ok_or(io::ErrorKind::UnexpectedEof)?
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}
