//! Zstandard, which compresses whole files and the chunks of NetCDF files.

use std::io::{self, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

/// Reads every frame of a stream. The library's own reader stops after the first, which would lose the rest in silence.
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
                // Such a frame holds a note, after its mark and its length.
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
