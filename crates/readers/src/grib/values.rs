//! Unpacks a field's values.

use std::ops::Range;
use std::rc::Rc;

use grib::Grib2SubmessageDecoder;
use grib_reader::data::decode_field_into;
use grib_reader::{BinaryDataSection, DataRepresentation, ScaledPackingParams};
use lull_core::Error;
use lull_core::reading::Store;

use super::grid::Grid;
use super::index::Record;
use super::octets::Octets;

const JPEG_2000: u64 = 40;
const PNG: u64 = 41;
const CCSDS: u64 = 42;

pub(super) struct Packed {
    pub record: Record,
    pub grid: Rc<Grid>,
}

impl Store for Packed {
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

impl Packed {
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

    /// The values of at least the wanted points, and the first point that they are of.
    fn unpack(&self, wanted: Range<usize>) -> Result<(usize, Vec<f32>), Error> {
        let (Record { input, edition, packing, bitmap, data, .. }, points) =
            (&self.record, self.grid.points());
        let bits = bitmap.clone().map(|bits| input.read(bits)).transpose()?;
        if bits.as_ref().is_some_and(|bits| bits.len() < points.div_ceil(8)) {
            return Err(self.damage("its bitmap is too short"));
        }
        let present_before = |point: usize| bits.as_ref().map_or(point, |bits| count_ones(bits, point));
        let (representation, header) = if *edition == 1 {
            // Only second-order packing has more than a short header.
            let head = input.read_up_to(data.start, 11)?;
            let section = if Octets(&head).byte(4) & 0x40 == 0 { head } else { input.read(data.clone())? };
            let parsed = BinaryDataSection::parse(
                &section,
                Octets(packing).signed(27, 2) as i16,
                present_before(points),
            );
            let is_plain = Octets(&section).byte(4) & 0xd0 == 0;
            (
                parsed
                    .map_err(|error| {
                        if is_plain {
                            self.damage(error)
                        } else {
                            self.unsupported("this kind of GRIB 1 second-order or spectral packing")
                        }
                    })?
                    .1,
                11,
            )
        } else if Octets(packing).unsigned(6, 4) != present_before(points) as u64 {
            return Err(self.damage("it has the wrong number of values"));
        } else if is_constant(Octets(packing)) {
            (self.as_simple(0)?, 5)
        } else if Octets(packing).unsigned(10, 2) == PNG {
            return Ok((0, self.decode_png(bits)?));
        } else if let template @ (JPEG_2000 | CCSDS) = Octets(packing).unsigned(10, 2) {
            return Ok((0, self.decompress(template, bits)?));
        } else {
            (DataRepresentation::parse(packing).map_err(|error| self.damage(error))?, 5)
        };

        let payload = data.start + header..data.end;
        let (first, count, representation, payload) = match representation {
            DataRepresentation::Unsupported(template) => {
                return Err(self.unsupported(&format!("GRIB's packing 5.{template}")));
            }
            // Each value has the same width, so a part can be read alone if it begins on a whole byte.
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
                    // ecCodes and NCEP's library take a constant field's value as it stands, whatever its scale.
                    decimal_scale: if simple.bits_per_value == 0 { 0 } else { simple.decimal_scale },
                    ..simple
                });
                (first, wanted.end - first, part, byte(from)..byte(to))
            }
            other => (0, points, other, payload),
        };
        let (section, mut values) =
            ([&[0, 0, 0, 0, 7], &input.read(payload)?[..]].concat(), vec![0.0; count]);
        let bits = bits.as_ref().map(|bits| &bits[first / 8..(first + count).div_ceil(8)]);
        decode_field_into(&section, &representation, bits, count, &mut values)
            .map_err(|error| self.damage(error))?;
        Ok((first, values))
    }

    /// Every packing begins as the simple one does, with the numbers that turn an integer into a value.
    fn as_simple(&self, bits_per_value: u8) -> Result<DataRepresentation, Error> {
        let mut section =
            self.record.packing.get(..21).ok_or_else(|| self.damage("its packing is cut off"))?.to_vec();
        (section[9], section[10], section[19]) = (0, 0, bits_per_value);
        section[..4].copy_from_slice(&21u32.to_be_bytes());
        DataRepresentation::parse(&section).map_err(|error| self.damage(error))
    }

    /// An image has 1, 2, 4, 8, 16, 24 or 32 bits for each pixel, whatever the message says that its values need.
    fn decode_png(&self, bits: Option<Vec<u8>>) -> Result<Vec<f32>, Error> {
        let (data, points) = (self.record.input.read(self.record.data.clone())?, self.grid.points());
        let image = std::io::Cursor::new(data.get(5..).unwrap_or_default());
        let mut reader = png::Decoder::new(image).read_info().map_err(|error| self.damage(error))?;
        let ((width, height), depth) = (reader.info().size(), reader.info().bits_per_pixel());
        if u64::from(width) * u64::from(height) > points as u64 || depth > 32 {
            return Err(self.damage("its image is larger than its grid"));
        }
        let mut section = vec![0, 0, 0, 0, 7];
        while let Some(row) = reader.next_row().map_err(|error| self.damage(error))? {
            if depth < 8 {
                // Each row is padded to a whole byte, so small pixels are given a byte each.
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

    fn decompress(&self, template: u64, bits: Option<Vec<u8>>) -> Result<Vec<f32>, Error> {
        let (data, points) = (self.record.input.read(self.record.data.clone())?, self.grid.points());
        // An image states its own size, and its decoder would take the memory for whatever that is.
        let side = |first: usize| Octets(&data).unsigned(5 + first, 4);
        let pixels = match template {
            JPEG_2000 if data.get(5..9) == Some(&[0xff, 0x4f, 0xff, 0x51]) => side(9) * side(13),
            _ => 0,
        };
        if pixels > points as u64 || Octets(&self.record.packing).byte(20) > 32 {
            return Err(self.damage("its image is larger than its grid"));
        }
        let flag = if bits.is_some() { 0 } else { 255 };
        let bits = bits.map(|bits| bits[..points.div_ceil(8)].to_vec()).unwrap_or_default();
        let bitmap = [&(6 + bits.len() as u32).to_be_bytes()[..], &[6, flag], &bits].concat();
        let decoder = Grib2SubmessageDecoder::new(points, self.record.packing.to_vec(), bitmap, data)
            .map_err(|error| self.damage(error))?;
        let values: Vec<_> = decoder.dispatch().map_err(|error| self.damage(error))?.take(points).collect();
        if values.len() == points { Ok(values) } else { Err(self.damage("it has too few values")) }
    }
}

/// Whether a GRIB 2 field is one value throughout: it has no bits for each value, or with complex packing no groups.
fn is_constant(packing: Octets) -> bool {
    match packing.unsigned(10, 2) {
        0 | JPEG_2000 | PNG | CCSDS => packing.byte(20) == 0,
        2 | 3 => packing.unsigned(32, 4) == 0,
        _ => false,
    }
}

/// Earlier rules scaled a constant field, and took an image's depth from the message.
pub(super) fn was_misread(Record { edition, packing, data, .. }: &Record) -> bool {
    let packing = Octets(packing);
    match edition {
        1 => packing.unsigned(27, 2) != 0 && data.end - data.start <= 12,
        _ if is_constant(packing) => packing.unsigned(18, 2) != 0 && packing.unsigned(12, 4) != 0,
        _ => packing.unsigned(10, 2) == PNG && !packing.byte(20).is_multiple_of(8),
    }
}

/// How many of the first bits are set.
fn count_ones(bytes: &[u8], bits: usize) -> usize {
    let rest = bytes.get(bits / 8).map_or(0, |byte| (u16::from(*byte) >> (8 - bits % 8)).count_ones());
    (bytes[..bits / 8].iter().map(|byte| byte.count_ones()).sum::<u32>() + rest) as usize
}
