//! Lists a file's fields from their headers, without reading their values.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use grib_reader::grib1::bitmap_table_reference;
use grib_reader::indicator::Indicator;
use lull_forecast::Error;
use lull_geometry::Progress;

use super::octets::Octets;
use super::product::Product;
use crate::input::Input;

/// The search for the next message reads this many bytes at a time. A search is needed because padding or
/// the heading of a bulletin may stand between messages.
const SEARCH_BYTES: usize = 8192;
const LONGEST_HEADER: u64 = 1 << 20;
const MOST_RECORDS: usize = 500_000;

/// The first four octets of every message.
const START_MARKER: &[u8] = b"GRIB";
/// The last four octets of every message.
const END_MARKER: &[u8] = b"7777";
// The lengths of section 0, the indicator section, in octets.
const GRIB1_INDICATOR_LENGTH: u64 = 8;
const GRIB2_INDICATOR_LENGTH: u64 = 16;
/// In both editions, this many octets of the bitmap section come before the bitmap itself.
pub(super) const BITMAP_HEADER_LENGTH: u64 = 6;

// The numbers of the sections of GRIB 2.
const IDENTIFICATION_SECTION: u8 = 1;
const LOCAL_USE_SECTION: u8 = 2;
const REPRESENTATION_SECTION: u8 = 5;
pub(super) const BITMAP_SECTION: u8 = 6;
pub(super) const DATA_SECTION: u8 = 7;

// The bitmap indicators of GRIB 2 (code table 6.0).
pub(super) const BITMAP_FOLLOWS: u8 = 0;
const PREVIOUS_BITMAP: u8 = 254;
pub(super) const NO_BITMAP: u8 = 255;

/// One field: what it is, and where in the file its values are.
#[derive(Clone)]
pub(super) struct Record {
    pub input: Arc<Input>,
    pub edition: u8,
    pub product: Rc<Product>,
    /// The section that defines the grid.
    pub grid: Rc<[u8]>,
    /// In GRIB 2, the data representation section, which says how the values are packed. GRIB 1 has no such
    /// section, so this is its product definition section, which holds the decimal scale factor.
    pub packing: Rc<[u8]>,
    /// The byte range of the bitmap, which has one bit for each point that is set if the point has a value.
    pub bitmap: Option<Range<u64>>,
    /// The byte range of the data section, which holds the packed values.
    pub data: Range<u64>,
}

impl Record {
    /// Whether both records hold the same packed values, as they do when a file is given twice.
    pub fn repeats(&self, other: &Self) -> bool {
        self.packing == other.packing
            && self.input.read(self.data.clone()).ok() == other.input.read(other.data.clone()).ok()
    }
}

/// The distinct valid times of some records, as the bits of their numbers.
pub(super) fn valid_times(records: &[&Record]) -> BTreeSet<u64> {
    records.iter().map(|record| record.product.time.to_bits()).collect()
}

struct Scanner<'a> {
    input: &'a Arc<Input>,
    records: &'a mut Vec<Record>,
    /// If any field has been skipped, the reason for the latest one.
    skipped: Option<String>,
}

/// Appends a file's fields to `records`. If any field had to be skipped, returns the reason for the last one.
pub(super) fn scan(
    input: &Arc<Input>,
    records: &mut Vec<Record>,
    progress: Progress,
) -> Result<Option<String>, Error> {
    let (mut scanner, mut at) = (Scanner { input, records, skipped: None }, 0);
    while at < input.len() {
        let head = input.read_up_to(at, SEARCH_BYTES)?;
        match head.windows(4).position(|bytes| bytes == START_MARKER) {
            Some(0) => at = scanner.message(at, &head)?,
            Some(gap) => at += gap as u64,
            // An end marker without a start marker is a message whose beginning is damaged. Skipping it would
            // lose a frame without any warning.
            None if head.windows(4).any(|bytes| bytes == END_MARKER) => return Err(scanner.damage(at)),
            // Successive reads overlap, in case a marker of four bytes lies across their boundary.
            None => at += SEARCH_BYTES as u64 - 3,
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

    /// Indexes the message that begins at the byte `start`, and returns the position of its end. `head` holds
    /// the first bytes of the message.
    fn message(&mut self, start: u64, head: &[u8]) -> Result<u64, Error> {
        let indicator = match (Indicator::parse(head), Indicator::edition(head)) {
            (Some(indicator), _) => indicator,
            (None, Some(edition @ (0 | 3))) => {
                return Err(self.input.refusal(format!("GRIB edition {edition} is not supported")));
            }
            (None, _) => {
                return Err(if (head.len() as u64) < GRIB2_INDICATOR_LENGTH {
                    self.input.cut_off(start + GRIB2_INDICATOR_LENGTH)
                } else {
                    self.damage(start)
                });
            }
        };
        let end = start.saturating_add(indicator.total_length);
        let marker_length = END_MARKER.len() as u64;
        if indicator.total_length < GRIB2_INDICATOR_LENGTH + marker_length
            || self.input.read(end - marker_length..end)? != END_MARKER
        {
            return Err(self.damage(start));
        }
        if indicator.edition == 1 {
            self.grib1_sections(start + GRIB1_INDICATOR_LENGTH..end - marker_length)
        } else {
            self.grib2_sections(start + GRIB2_INDICATOR_LENGTH..end - marker_length, indicator.discipline)
        }?;
        Ok(end)
    }

    /// Removes the next section from `rest`, the unread part of a message, and returns the section's byte
    /// range. A section states its length in its first `width` octets: three in GRIB 1, and four in GRIB 2.
    fn section(&self, rest: &mut Range<u64>, width: usize) -> Result<Range<u64>, Error> {
        let (start, length) =
            (rest.start, Octets(&self.input.read_up_to(rest.start, width)?).unsigned(1..=width));
        rest.start += length;
        if length <= width as u64 || rest.start > rest.end {
            Err(self.damage(start))
        } else {
            Ok(start..rest.start)
        }
    }

    /// Loads a section that describes a field. Such a section is short unless the file is damaged.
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
        // Thousands of fields may have the same long grid section, so successive records share one copy.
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

    /// Indexes the one field of a GRIB 1 message. The sections are the product definition, the grid
    /// description, the bitmap and the data, of which the second and the third are optional.
    fn grib1_sections(&mut self, mut rest: Range<u64>) -> Result<(), Error> {
        // The flags of code table 1, which say whether the optional sections are present.
        const HAS_GRID: u8 = 0x80;
        const HAS_BITMAP: u8 = 0x40;
        let definition = self.header(self.section(&mut rest, 3)?)?;
        let flags = Octets(&definition).byte(8);
        if flags & HAS_GRID == 0 {
            self.skipped = Some("GRIB 1 grids that are known only by their number are not supported".into());
            return Ok(());
        }
        let grid = self.header(self.section(&mut rest, 3)?)?;
        let bitmap = (flags & HAS_BITMAP != 0).then(|| self.section(&mut rest, 3)).transpose()?;
        // A table reference other than 0 names a bitmap that the centre has published elsewhere.
        if let Some(bitmap) = &bitmap
            && bitmap_table_reference(&self.input.read(bitmap.start..bitmap.start + BITMAP_HEADER_LENGTH)?)
                .ok()
                != Some(0)
        {
            return Err(self
                .input
                .refusal("GRIB 1 bitmaps that are known only by their number are not supported"));
        }
        self.add(
            Product::from_grib1(Octets(&definition)),
            1,
            [grid, definition],
            bitmap.map(|bits| bits.start + BITMAP_HEADER_LENGTH..bits.end),
            rest,
        );
        Ok(())
    }

    /// Indexes the fields of a GRIB 2 message. Each data section is one field, and is described by the
    /// latest section of each other number that came before it.
    fn grib2_sections(&mut self, mut rest: Range<u64>, discipline: u8) -> Result<(), Error> {
        // `headers` is indexed by the number of the section.
        let (mut headers, mut bitmap, mut last_bitmap): ([Option<Rc<[u8]>>; 6], _, _) = Default::default();
        while !rest.is_empty() {
            let section = self.section(&mut rest, 4)?;
            let head = self.input.read_up_to(section.start, BITMAP_HEADER_LENGTH as usize)?;
            let [section_number, bitmap_indicator] = [5, 6].map(|octet| Octets(&head).byte(octet));
            match (section_number, bitmap_indicator, &headers) {
                (LOCAL_USE_SECTION, ..) => {}
                (IDENTIFICATION_SECTION..=REPRESENTATION_SECTION, ..) => {
                    headers[usize::from(section_number)] = Some(self.header(section)?)
                }
                (BITMAP_SECTION, NO_BITMAP, _) => bitmap = None,
                (BITMAP_SECTION, PREVIOUS_BITMAP, _) if Option::is_some(&last_bitmap) => {
                    bitmap = last_bitmap.clone()
                }
                (BITMAP_SECTION, BITMAP_FOLLOWS, _) => {
                    bitmap = Some(section.start + BITMAP_HEADER_LENGTH..section.end);
                    last_bitmap = bitmap.clone();
                }
                (BITMAP_SECTION, ..) => {
                    return Err(self
                        .input
                        .refusal("GRIB bitmaps that are not in the message are not supported"));
                }
                (DATA_SECTION, _, [_, Some(identification), _, Some(grid), Some(product), Some(packing)]) => {
                    let product = Product::from_grib2(discipline, Octets(identification), Octets(product));
                    self.add(product, 2, [grid.clone(), packing.clone()], bitmap.clone(), section);
                }
                _ => return Err(self.damage(section.start)),
            }
        }
        Ok(())
    }
}
