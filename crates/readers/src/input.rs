//! A file, from which any part can be read without loading the rest.

use std::io::Read;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use flate2::read::MultiGzDecoder;
use lull_core::reading::{Bytes, Format, quoted};
use lull_core::{Error, TableSource};

use crate::refusal;

/// Small reads are served from the last few blocks of this size, since each read is slow in a browser.
const BLOCK: u64 = 1 << 15;
const BLOCKS_KEPT: usize = 4;
/// A gzipped file cannot be read in parts, so all of it is held in memory.
const MOST_UNPACKED: u64 = 400_000_000;

pub(crate) struct Input {
    bytes: Box<dyn Bytes>,
    /// Messages name it only if there are several.
    name: Option<String>,
    /// Its place among the files.
    pub number: usize,
    pub format: Format,
    blocks: Mutex<Vec<(u64, Vec<u8>)>>,
}

impl Input {
    pub fn all(files: Vec<Box<dyn Bytes>>, source: &TableSource) -> Result<Vec<Arc<Self>>, Error> {
        let (mut names, has_several) = (source.file_names(), files.len() > 1);
        let mut room = MOST_UNPACKED;
        let open = |(number, bytes)| {
            let input = Self::new(bytes, names.next().filter(|_| has_several).cloned())?;
            Ok(Arc::new(Self {
                number,
                ..if input.format == Format::Gzip { input.unpacked(&mut room)? } else { input }
            }))
        };
        files.into_iter().enumerate().map(open).collect()
    }

    fn new(bytes: Box<dyn Bytes>, name: Option<String>) -> Result<Self, Error> {
        let input = Self { bytes, name, number: 0, format: Format::Text, blocks: Mutex::default() };
        Ok(Self { format: Format::of(&input.read_up_to(0, Format::TELLING_BYTES)?), ..input })
    }

    fn unpacked(self, room: &mut u64) -> Result<Self, Error> {
        let too_large = || {
            Error::PastLimit("gzipped files may hold at most 400 MB: unpack them first, and only the part that is needed is read".into())
        };
        let packed = self.read(0..if self.len() <= *room { self.len() } else { return Err(too_large()) })?;
        let mut bytes = Vec::new();
        let read = MultiGzDecoder::new(&packed[..]).take(*room + 1).read_to_end(&mut bytes);
        read.map_err(|error| self.refusal(format!("the gzipped file is damaged or cut off ({error})")))?;
        *room = room.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
        Self::new(Box::new(bytes), self.name)
    }

    pub fn len(&self) -> u64 {
        self.bytes.size()
    }

    pub fn read_up_to(&self, start: u64, length: usize) -> Result<Vec<u8>, Error> {
        self.read(start..self.len().min(start + length as u64))
    }

    pub fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        if range.end > self.len() || range.start > range.end {
            return Err(self.cut_off(range.end));
        }
        let part = |range| {
            self.bytes
                .part(range)
                .ok_or_else(|| self.refusal("the file could not be read: it may have been moved or changed"))
        };
        if range.end - range.start > BLOCK / 2 {
            return part(range);
        }
        let mut blocks = self.blocks.lock().map_err(|_| self.refusal(crate::CRASHED))?;
        let holds = |(start, block): &(u64, Vec<u8>)| {
            *start <= range.start && range.end <= start + block.len() as u64
        };
        if !blocks.iter().any(holds) {
            blocks.truncate(BLOCKS_KEPT - 1);
            blocks.insert(0, (range.start, part(range.start..self.len().min(range.start + BLOCK))?));
        }
        let (start, block) =
            blocks.iter().find(|block| holds(block)).ok_or_else(|| self.cut_off(range.end))?;
        Ok(block[(range.start - start) as usize..(range.end - start) as usize].to_vec())
    }

    pub fn cut_off(&self, end: u64) -> Error {
        self.refusal(format!(
            "the file is cut off or damaged: it has {} bytes, and claims at least {end}. Download it again",
            self.len()
        ))
    }

    pub fn refusal(&self, cause: impl AsRef<str>) -> Error {
        refusal(format!(
            "{}{}",
            self.name.as_ref().map(|name| format!("{}: ", quoted(name))).unwrap_or_default(),
            cause.as_ref()
        ))
    }
}
