//! Unpacks the values of a field, by handing its sections to the library that can decode them.
//!
//! Most packings store each value Y as an integer X, with Y = (R + X · 2^E) / 10^D. R is the reference value,
//! E the binary scale factor and D the decimal scale factor. Simple packing writes the integers one after
//! another with a fixed number of bits each, and the other packings compress them.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use grib::Grib2SubmessageDecoder;
use grib_reader::data::decode_field_into;
use grib_reader::{BinaryDataSection, DataRepresentation, ScaledPackingParams};
use lull_forecast::Error;
use lull_forecast::reading::Store;

use super::grid::Grid;
use super::index::{BITMAP_FOLLOWS, BITMAP_HEADER_LENGTH, BITMAP_SECTION, DATA_SECTION, NO_BITMAP, Record};
use super::octets::Octets;

// The data representation templates of GRIB 2 (code table 5.0).
const SIMPLE: u64 = 0;
const COMPLEX: u64 = 2;
const COMPLEX_WITH_DIFFERENCING: u64 = 3;
const JPEG_2000: u64 = 40;
const PNG: u64 = 41;
const CCSDS: u64 = 42;

// The octets of GRIB 2's section 5. Those from 12 to 21 belong to template 5.0, with which all the templates
// above begin.
const SECTION_LENGTH: RangeInclusive<usize> = 1..=4;
const VALUE_COUNT: RangeInclusive<usize> = 6..=9;
const TEMPLATE: RangeInclusive<usize> = 10..=11;
const REFERENCE_VALUE: RangeInclusive<usize> = 12..=15;
const DECIMAL_SCALE: RangeInclusive<usize> = 18..=19;
const BITS_PER_VALUE: usize = 20;
const SIMPLE_SECTION_LENGTH: u32 = 21;
/// The number of groups of values, in templates 5.2 and 5.3.
const GROUP_COUNT: RangeInclusive<usize> = 32..=35;

/// The octets with which GRIB 2's data section begins: four for its length, which `grib-reader` ignores,
/// and one for its number.
const DATA_HEADER: [u8; 5] = [0, 0, 0, 0, DATA_SECTION];

/// The octets of the decimal scale factor in GRIB 1's section 1.
const GRIB1_DECIMAL_SCALE: RangeInclusive<usize> = 27..=28;
/// The number of octets that come before the values in GRIB 1's section 4, if the packing is simple.
const GRIB1_DATA_HEADER_LENGTH: usize = 11;

/// A field whose values are still packed in the file.
pub(super) struct PackedField {
    pub record: Record,
    pub grid: Rc<Grid>,
}

impl Store for PackedField {
    fn read(&self, _: Range<usize>, [columns, rows]: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let (grid, width) = (&self.grid, self.grid.places.shape[0]);
        let mut kept = Vec::with_capacity(columns.len() * rows.len());
        let wanted = if grid.is_by_row() { rows.start * width..rows.end * width } else { 0..grid.points() };
        let (first, values) = self.unpack(wanted)?;
        for j in rows.clone() {
            if grid.is_by_row() {
                kept.extend(values[j * width - first..][columns.clone()].iter().copied().map(f64::from));
            } else {
                kept.extend(columns.clone().map(grid.row(&values, j)).map(f64::from));
            }
        }
        Ok(kept)
    }
}

impl PackedField {
    fn damage(&self, cause: impl ToString) -> Error {
        let cause: String = cause.to_string().chars().take(160).collect();
        self.record.input.refusal(format!(
            "the GRIB file is damaged near byte {} ({cause}): download it again",
            self.record.data.start
        ))
    }

    fn unsupported(&self, packing: &str) -> Error {
        self.record.input.refusal(format!(
            "{packing} is not supported: repack the file with `grib_set -r -s packingType=grid_simple`"
        ))
    }

    /// Unpacks a run of points that includes the `wanted` ones. Returns the index of the run's first point,
    /// and the values, with NaN where the bitmap says that there is none.
    fn unpack(&self, wanted: Range<usize>) -> Result<(usize, Vec<f32>), Error> {
        let (Record { input, edition, packing, bitmap, data, .. }, points) =
            (&self.record, self.grid.points());
        let bits = bitmap.clone().map(|bits| input.read(bits)).transpose()?;
        if bits.as_ref().is_some_and(|bits| bits.len() < points.div_ceil(8)) {
            return Err(self.damage("its bitmap is too short"));
        }
        // Only points that have a value are packed, so this is also the index of a point's packed value.
        let present_before = |point: usize| bits.as_ref().map_or(point, |bits| count_ones(bits, point));
        let template = Octets(packing).unsigned(TEMPLATE);
        let (representation, header_length) = if *edition == 1 {
            (self.grib1_representation(present_before(points))?, GRIB1_DATA_HEADER_LENGTH)
        } else if Octets(packing).unsigned(VALUE_COUNT) != present_before(points) as u64 {
            return Err(self.damage("it has the wrong number of values"));
        } else if is_constant(Octets(packing)) {
            (self.as_simple(0)?, DATA_HEADER.len())
        } else if template == PNG {
            return Ok((0, self.decode_png(bits)?));
        } else if matches!(template, JPEG_2000 | CCSDS) {
            return Ok((0, self.decompress(template, bits)?));
        } else {
            (DataRepresentation::parse(packing).map_err(|error| self.damage(error))?, DATA_HEADER.len())
        };

        let payload = data.start + header_length as u64..data.end;
        let (first, count, representation, payload) = match representation {
            DataRepresentation::Unsupported(template) => {
                return Err(self.unsupported(&format!("GRIB's packing 5.{template}")));
            }
            // Every value has the same number of bits, so a part of the field can be unpacked alone. That
            // part must begin on a whole byte of both the bitmap and the values. If no such point is found
            // shortly before the wanted ones, the part begins at point 0.
            DataRepresentation::SimplePacking(simple) => {
                let first = (0..=wanted.start / 8)
                    .rev()
                    .map(|byte| 8 * byte)
                    .take(if bits.is_some() { 64 } else { 1 })
                    .find(|&point| present_before(point) % 8 == 0)
                    .unwrap_or(0);
                let [from, to] = [first, wanted.end].map(present_before);
                let byte = |value: usize| {
                    payload.start + (value as u64 * u64::from(simple.bits_per_value)).div_ceil(8)
                };
                if byte(present_before(points)) > payload.end {
                    return Err(self.damage("it has too few values"));
                }
                let part = DataRepresentation::SimplePacking(ScaledPackingParams {
                    encoded_values: to - from,
                    // A field with no bits per value is constant. Like ecCodes and NCEP's library, take its
                    // reference value as it stands, without the decimal scale factor.
                    decimal_scale: if simple.bits_per_value == 0 { 0 } else { simple.decimal_scale },
                    ..simple
                });
                (first, wanted.end - first, part, byte(from)..byte(to))
            }
            other => (0, points, other, payload),
        };
        let (section, mut values) = ([&DATA_HEADER, &input.read(payload)?[..]].concat(), vec![0.0; count]);
        let bits = bits.as_ref().map(|bits| &bits[first / 8..(first + count).div_ceil(8)]);
        decode_field_into(&section, &representation, bits, count, &mut values)
            .map_err(|error| self.damage(error))?;
        Ok((first, values))
    }

    /// Reads how the `value_count` values of a GRIB 1 field are packed from its section 4, the data section.
    fn grib1_representation(&self, value_count: usize) -> Result<DataRepresentation, Error> {
        // The flags of code table 11.
        const SPHERICAL_HARMONICS: u8 = 0x80;
        const SECOND_ORDER: u8 = 0x40;
        const MORE_FLAGS: u8 = 0x10;
        let Record { input, packing, data, .. } = &self.record;
        let head = input.read_up_to(data.start, GRIB1_DATA_HEADER_LENGTH)?;
        let flags = Octets(&head).byte(4);
        // The description of second-order packing goes on past the header, so it needs the whole section.
        let section = if flags & SECOND_ORDER == 0 { head } else { input.read(data.clone())? };
        let decimal_scale = Octets(packing).signed(GRIB1_DECIMAL_SCALE) as i16;
        match BinaryDataSection::parse(&section, decimal_scale, value_count) {
            Ok((_, representation)) => Ok(representation),
            Err(error) if flags & (SPHERICAL_HARMONICS | SECOND_ORDER | MORE_FLAGS) == 0 => {
                Err(self.damage(error))
            }
            Err(_) => Err(self.unsupported("this kind of GRIB 1 second-order or spectral packing")),
        }
    }

    /// Rewrites the field's section 5 as simple packing with the given number of bits per value. The
    /// reference value and the scale factors stay as they are.
    fn as_simple(&self, bits_per_value: u8) -> Result<DataRepresentation, Error> {
        let start = self.record.packing.get(..SIMPLE_SECTION_LENGTH as usize);
        let mut section = start.ok_or_else(|| self.damage("its packing is cut off"))?.to_vec();
        let indices = |octets: RangeInclusive<usize>| octets.start() - 1..*octets.end();
        section[indices(SECTION_LENGTH)].copy_from_slice(&SIMPLE_SECTION_LENGTH.to_be_bytes());
        section[indices(TEMPLATE)].copy_from_slice(&(SIMPLE as u16).to_be_bytes());
        section[BITS_PER_VALUE - 1] = bits_per_value;
        DataRepresentation::parse(&section).map_err(|error| self.damage(error))
    }

    /// Unpacks template 5.41, in which the integers are the pixels of a PNG image.
    ///
    /// A pixel has 1, 2, 4, 8, 16, 24 or 32 bits, which may be more than the bits per value stated in section
    /// 5. The PNG decoders of `grib` and `grib-reader` both rely on the stated number, so the image is
    /// decoded here, and its pixels are then unpacked as simple packing.
    fn decode_png(&self, bits: Option<Vec<u8>>) -> Result<Vec<f32>, Error> {
        let (data, points) = (self.record.input.read(self.record.data.clone())?, self.grid.points());
        let image = std::io::Cursor::new(data.get(DATA_HEADER.len()..).unwrap_or_default());
        let mut reader = png::Decoder::new(image).read_info().map_err(|error| self.damage(error))?;
        let ((width, height), depth) = (reader.info().size(), reader.info().bits_per_pixel());
        if u64::from(width) * u64::from(height) > points as u64 || depth > 32 {
            return Err(self.damage("its image is larger than its grid"));
        }
        let mut section = DATA_HEADER.to_vec();
        while let Some(row) = reader.next_row().map_err(|error| self.damage(error))? {
            if depth < 8 {
                // PNG pads each row to a whole byte, and simple packing has no padding. Giving each small
                // pixel a byte of its own removes the padding.
                let pixel = |at: usize| row.data()[at * depth / 8] << (at * depth % 8) >> (8 - depth);
                section.extend((0..width as usize).map(pixel));
            } else {
                section.extend(row.data());
            }
        }
        let (representation, mut values) = (self.as_simple(depth.max(8) as u8)?, vec![0.0; points]);
        let bits = bits.as_ref().map(|bits| &bits[..points.div_ceil(8)]);
        decode_field_into(&section, &representation, bits, points, &mut values)
            .map_err(|error| self.damage(error))?;
        Ok(values)
    }

    /// Unpacks templates 5.40 (JPEG 2000) and 5.42 (CCSDS) with the `grib` crate, whose decoders are in Rust.
    fn decompress(&self, template: u64, bits: Option<Vec<u8>>) -> Result<Vec<f32>, Error> {
        let (data, points) = (self.record.input.read(self.record.data.clone())?, self.grid.points());
        // The decoder allocates memory for whatever size an image claims, so that size is checked first.
        // A JPEG 2000 code stream opens with the markers SOC and SIZ, and soon gives the width and the height.
        const SOC_AND_SIZ: [u8; 4] = [0xff, 0x4f, 0xff, 0x51];
        let stream = Octets(&data).skip(DATA_HEADER.len());
        let [width, height] = [9..=12, 13..=16].map(|octets| stream.unsigned(octets));
        let pixels =
            if template == JPEG_2000 && stream.0.starts_with(&SOC_AND_SIZ) { width * height } else { 0 };
        if pixels > points as u64 || Octets(&self.record.packing).byte(BITS_PER_VALUE) > 32 {
            return Err(self.damage("its image is larger than its grid"));
        }
        // The decoder takes whole sections, so the bitmap is given its header again.
        let indicator = if bits.is_some() { BITMAP_FOLLOWS } else { NO_BITMAP };
        let bits = bits.map(|bits| bits[..points.div_ceil(8)].to_vec()).unwrap_or_default();
        let length = BITMAP_HEADER_LENGTH as u32 + bits.len() as u32;
        let bitmap = [&length.to_be_bytes()[..], &[BITMAP_SECTION, indicator], &bits].concat();
        let decoder = Grib2SubmessageDecoder::new(points, self.record.packing.to_vec(), bitmap, data)
            .map_err(|error| self.damage(error))?;
        let values: Vec<_> = decoder.dispatch().map_err(|error| self.damage(error))?.take(points).collect();
        if values.len() == points { Ok(values) } else { Err(self.damage("it has too few values")) }
    }
}

/// Whether a GRIB 2 field has the same value at every point. Such a field has zero bits per value or, with
/// complex packing, zero groups.
fn is_constant(packing: Octets) -> bool {
    match packing.unsigned(TEMPLATE) {
        SIMPLE | JPEG_2000 | PNG | CCSDS => packing.byte(BITS_PER_VALUE) == 0,
        COMPLEX | COMPLEX_WITH_DIFFERENCING => packing.unsigned(GROUP_COUNT) == 0,
        _ => false,
    }
}

/// Whether a scenario saved with `rules` 1 or 2 may have got wrong values from this field. Those rules
/// applied the decimal scale factor to a constant field, and took the depth of a PNG image from section 5.
pub(super) fn was_misread(Record { edition, packing, data, .. }: &Record) -> bool {
    let packing = Octets(packing);
    match edition {
        // The data section of a constant GRIB 1 field has only its header and one octet of padding.
        1 => {
            packing.unsigned(GRIB1_DECIMAL_SCALE) != 0
                && data.end - data.start <= GRIB1_DATA_HEADER_LENGTH as u64 + 1
        }
        _ if is_constant(packing) => {
            packing.unsigned(DECIMAL_SCALE) != 0 && packing.unsigned(REFERENCE_VALUE) != 0
        }
        _ => packing.unsigned(TEMPLATE) == PNG && !packing.byte(BITS_PER_VALUE).is_multiple_of(8),
    }
}

/// Counts the ones among the first `bits` bits of a bitmap. In each byte the most significant bit comes
/// first.
fn count_ones(bytes: &[u8], bits: usize) -> usize {
    let rest = bytes.get(bits / 8).map_or(0, |byte| (u16::from(*byte) >> (8 - bits % 8)).count_ones());
    (bytes[..bits / 8].iter().map(|byte| byte.count_ones()).sum::<u32>() + rest) as usize
}
