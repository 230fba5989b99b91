//! Numbers in a section, by the octets at which the WMO's manual lists them. The first is 1.

#[derive(Clone, Copy)]
pub(super) struct Octets<'a>(pub &'a [u8]);

impl Octets<'_> {
    /// What lies past the section's end is all ones, which stands for a missing number.
    pub fn unsigned(self, first: usize, count: usize) -> u64 {
        (first - 1..first - 1 + count)
            .fold(0, |number, at| number << 8 | u64::from(self.0.get(at).copied().unwrap_or(u8::MAX)))
    }

    pub fn byte(self, at: usize) -> u8 {
        self.unsigned(at, 1) as u8
    }

    pub fn is_missing(self, first: usize, count: usize) -> bool {
        self.unsigned(first, count).count_ones() as usize == 8 * count
    }

    /// The first bit is the sign, and the rest the size.
    pub fn signed(self, first: usize, count: usize) -> f64 {
        let (number, sign) = (self.unsigned(first, count), 1 << (8 * count - 1));
        if number & sign == 0 { number as f64 } else { -((number ^ sign) as f64) }
    }

    /// A power of ten to divide by, and then four octets.
    pub fn scaled(self, first: usize) -> Option<f64> {
        let power = if self.is_missing(first, 1) { 0.0 } else { self.signed(first, 1) };
        (!self.is_missing(first + 1, 4)).then(|| self.signed(first + 1, 4) / 10f64.powf(power))
    }
}
