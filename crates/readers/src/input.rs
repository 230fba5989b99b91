//! A file, from which any part can be read without loading the rest.

use std::ops::Range;
use std::sync::Mutex;

use lull_forecast::Error;
use lull_forecast::reading::{Bytes, Format, UNREADABLE, is_numpy_array};
use lull_geo::text::quoted;

/// Small reads are served from the last few blocks of this size, since each read is slow in a browser.
const BLOCK: u64 = 1 << 15;
const BLOCKS_KEPT: usize = 4;

pub(crate) struct Input {
    pub bytes: Box<dyn Bytes>,
    pub name: String,
    /// Messages name it only if it is one of several.
    pub is_one_of_several: bool,
    /// Its place among the files.
    pub number: usize,
    pub format: Format,
    /// Whether it is an array that NumPy has saved. Its `format` is then that of any unknown file: text.
    pub is_array: bool,
    blocks: Mutex<Vec<(u64, Vec<u8>)>>,
}

impl Input {
    pub fn new(bytes: Box<dyn Bytes>, name: String, is_one_of_several: bool) -> Result<Self, Error> {
        let input = Self {
            bytes,
            name,
            is_one_of_several,
            number: 0,
            format: Format::Text,
            is_array: false,
            blocks: Mutex::default(),
        };
        let head = input.read_up_to(0, Format::SNIFF_BYTES)?;
        Ok(Self { format: Format::of(&head), is_array: is_numpy_array(&head), ..input })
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
        let part = |range| self.bytes.part(range).ok_or_else(|| self.refusal(UNREADABLE));
        // The lock also keeps two threads from seeking in one file at once.
        let mut blocks = self.blocks.lock().map_err(|_| self.refusal(crate::CRASHED))?;
        if range.end - range.start > BLOCK / 2 {
            return part(range);
        }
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
        let name = if self.is_one_of_several { format!("{}: ", quoted(&self.name)) } else { String::new() };
        Error::bad_table(name + cause.as_ref())
    }
}
