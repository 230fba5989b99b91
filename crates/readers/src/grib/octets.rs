//! Reads the numbers in a section of a message by their octet numbers in the WMO Manual on Codes.
//!
//! An octet is a byte. The Manual counts from 1 at the start of each section and includes both ends of a
//! range, so its "octets 31–34" are `31..=34` here.

use std::ops::RangeInclusive;

/// The bytes of one section.
///
/// GRIB marks a missing number by setting all its bits. Octets past the end of the section are read as all
/// ones, so a section that is too short yields missing numbers and never a panic.
#[derive(Clone, Copy)]
pub(super) struct Octets<'a>(pub &'a [u8]);

impl Octets<'_> {
    /// Drops the first `count` octets, so that octet `count + 1` becomes octet 1.
    pub fn skip(self, count: usize) -> Self {
        Self(self.0.get(count..).unwrap_or_default())
    }

    pub fn byte(self, octet: usize) -> u8 {
        self.0.get(octet - 1).copied().unwrap_or(u8::MAX)
    }

    /// Reads an unsigned integer, whose most significant octet comes first.
    pub fn unsigned(self, octets: RangeInclusive<usize>) -> u64 {
        octets.fold(0, |number, octet| number << 8 | u64::from(self.byte(octet)))
    }

    pub fn is_missing(self, mut octets: RangeInclusive<usize>) -> bool {
        octets.all(|octet| self.byte(octet) == u8::MAX)
    }

    /// Reads a signed integer. GRIB does not use two's complement: the first bit is the sign, and the other
    /// bits are the magnitude.
    pub fn signed(self, octets: RangeInclusive<usize>) -> f64 {
        let (sign, number) = (1 << (8 * octets.clone().count() - 1), self.unsigned(octets));
        if number & sign == 0 { number as f64 } else { -((number ^ sign) as f64) }
    }

    /// Reads a decimal number of GRIB 2, or `None` if it is missing. The first octet is the "scale factor"
    /// F and the others are the "scaled value" V, which together stand for V / 10^F.
    pub fn scaled(self, octets: RangeInclusive<usize>) -> Option<f64> {
        let (first, last) = octets.into_inner();
        let factor = if self.is_missing(first..=first) { 0.0 } else { self.signed(first..=first) };
        (!self.is_missing(first + 1..=last)).then(|| self.signed(first + 1..=last) / 10f64.powf(factor))
    }

    /// Reads `count` unsigned integers of `width` octets each, beginning at the octet `first`.
    pub fn list(self, first: usize, width: usize, count: usize) -> Vec<usize> {
        (0..count).map(|index| self.skip(first - 1 + width * index).unsigned(1..=width) as usize).collect()
    }
}
