//! Lists a file's fields from their headers, without reading their values.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use grib_reader::indicator::Indicator;
use lull_core::{Error, Progress};

use super::octets::Octets;
use super::product::Product;
use crate::input::Input;

/// A bulletin's heading or some padding may stand between messages.
const STRETCH: usize = 8192;
const LONGEST_HEADER: u64 = 1 << 20;
const MOST_RECORDS: usize = 500_000;
/// These stand in a bitmap's section in place of a bitmap.
const SAME_AS_BEFORE: u8 = 254;
const NO_BITMAP: u8 = 255;

/// One field: what it is, and where its values are.
#[derive(Clone)]
pub(super) struct Record {
    pub input: Arc<Input>,
    pub edition: u8,
    pub product: Rc<Product>,
    /// The section that describes its grid.
    pub grid: Rc<[u8]>,
    /// The section that says how the values are packed. In GRIB 1 it is the product's, which holds their scale.
    pub packing: Rc<[u8]>,
    /// The bits that say which points have a value.
    pub bitmap: Option<Range<u64>>,
    /// The section of values.
    pub data: Range<u64>,
}

impl Record {
    /// Whether the two hold the same values, as when a file was given twice.
    pub fn repeats(&self, other: &Self) -> bool {
        self.packing == other.packing
            && self.input.read(self.data.clone()).ok() == other.input.read(other.data.clone()).ok()
    }
}

struct Scanner<'a> {
    input: &'a Arc<Input>,
    records: &'a mut Vec<Record>,
    /// Why some field was passed over.
    skipped: Option<String>,
}

/// Adds a file's fields, and says why any were passed over.
pub(super) fn scan(
    input: &Arc<Input>,
    records: &mut Vec<Record>,
    progress: Progress,
) -> Result<Option<String>, Error> {
    let (mut scanner, mut at) = (Scanner { input, records, skipped: None }, 0);
    while at < input.len() {
        let head = input.read_up_to(at, STRETCH)?;
        match head.windows(4).position(|bytes| bytes == b"GRIB") {
            Some(0) => at = scanner.message(at, &head)?,
            Some(gap) => at += gap as u64,
            // A message whose first bytes are spoilt would otherwise be a frame that is silently lost.
            None if head.windows(4).any(|bytes| bytes == b"7777") => return Err(scanner.damage(at)),
            None => at += STRETCH as u64 - 3,
        }
        if scanner.records.len() > MOST_RECORDS {
            return Err(Error::PastLimit("the files hold over 500,000 fields, which is the limit".into()));
        }
        progress(at as f64 / input.len() as f64);
    }
    Ok(scanner.skipped)
}

impl Scanner<'_> {
    fn damage(&self, at: u64) -> Error {
        self.input.refusal(format!("the GRIB file is damaged near byte {at}: download it again"))
    }

    /// Returns where the message ends.
    fn message(&mut self, start: u64, head: &[u8]) -> Result<u64, Error> {
        let indicator = match (Indicator::parse(head), head.get(7)) {
            (Some(indicator), _) => indicator,
            (None, Some(edition @ (0 | 3))) => {
                return Err(self.input.refusal(format!("GRIB edition {edition} is not supported")));
            }
            (None, _) => {
                return Err(if head.len() < 16 {
                    self.input.cut_off(start + 16)
                } else {
                    self.damage(start)
                });
            }
        };
        let end = start.saturating_add(indicator.total_length);
        if indicator.total_length < 20 || self.input.read(end - 4..end)? != b"7777" {
            return Err(self.damage(start));
        }
        if indicator.edition == 1 {
            self.first_edition(start + 8..end - 4)
        } else {
            self.second_edition(start + 16..end - 4, indicator.discipline)
        }?;
        Ok(end)
    }

    /// Takes the next section off the rest of a message. Its length is in its first `width` octets.
    fn section(&self, rest: &mut Range<u64>, width: usize) -> Result<Range<u64>, Error> {
        let (start, length) =
            (rest.start, Octets(&self.input.read_up_to(rest.start, width)?).unsigned(1, width));
        rest.start += length;
        if length <= width as u64 || rest.start > rest.end {
            Err(self.damage(start))
        } else {
            Ok(start..rest.start)
        }
    }

    fn header(&self, section: Range<u64>) -> Result<Rc<[u8]>, Error> {
        if section.end - section.start > LONGEST_HEADER {
            Err(self.damage(section.start))
        } else {
            Ok(self.input.read(section)?.into())
        }
    }

    fn add(
        &mut self,
        product: Result<Product, String>,
        edition: u8,
        [grid, packing]: [Rc<[u8]>; 2],
        bitmap: Option<Range<u64>>,
        data: Range<u64>,
    ) {
        // Thousands of fields may share one long description of their grid.
        let grid =
            self.records.last().map(|last| last.grid.clone()).filter(|last| *last == grid).unwrap_or(grid);
        match product {
            Ok(product) => self.records.push(Record {
                input: self.input.clone(),
                edition,
                product: Rc::new(product),
                grid,
                packing,
                bitmap,
                data,
            }),
            Err(cause) => self.skipped = Some(cause),
        }
    }

    fn first_edition(&mut self, mut rest: Range<u64>) -> Result<(), Error> {
        let definition = self.header(self.section(&mut rest, 3)?)?;
        let flags = Octets(&definition).byte(8);
        if flags & 0x80 == 0 {
            self.skipped = Some("GRIB 1 grids that are known only by their number are not supported".into());
            return Ok(());
        }
        let grid = self.header(self.section(&mut rest, 3)?)?;
        let bitmap = (flags & 0x40 != 0).then(|| self.section(&mut rest, 3)).transpose()?;
        if let Some(bitmap) = &bitmap
            && self.input.read(bitmap.start + 4..bitmap.start + 6)? != [0, 0]
        {
            return Err(self
                .input
                .refusal("GRIB 1 bitmaps that are known only by their number are not supported"));
        }
        self.add(
            Product::of_first_edition(Octets(&definition)),
            1,
            [grid, definition],
            bitmap.map(|bits| bits.start + 6..bits.end),
            rest,
        );
        Ok(())
    }

    fn second_edition(&mut self, mut rest: Range<u64>, discipline: u8) -> Result<(), Error> {
        // The newest section of each number holds until another comes.
        let (mut headers, mut bitmap, mut last_bitmap): ([Option<Rc<[u8]>>; 6], _, _) = Default::default();
        while !rest.is_empty() {
            let section = self.section(&mut rest, 4)?;
            let head = self.input.read_up_to(section.start, 6)?;
            match (Octets(&head).byte(5), Octets(&head).byte(6), &headers) {
                (2, ..) => {}
                (number @ 1..=5, ..) => headers[usize::from(number)] = Some(self.header(section)?),
                (6, NO_BITMAP, _) => bitmap = None,
                (6, SAME_AS_BEFORE, _) if Option::is_some(&last_bitmap) => bitmap = last_bitmap.clone(),
                (6, 0, _) => {
                    (bitmap, last_bitmap) =
                        (Some(section.start + 6..section.end), Some(section.start + 6..section.end))
                }
                (6, ..) => {
                    return Err(self
                        .input
                        .refusal("GRIB bitmaps that are not in the message are not supported"));
                }
                (7, _, [_, Some(origin), _, Some(grid), Some(product), Some(packing)]) => {
                    let product = Product::of_second_edition(discipline, Octets(origin), Octets(product));
                    self.add(product, 2, [grid.clone(), packing.clone()], bitmap.clone(), section);
                }
                _ => return Err(self.damage(section.start)),
            }
        }
        Ok(())
    }
}
