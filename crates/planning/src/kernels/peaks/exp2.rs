//! A vector exponential for bells.

use wide::{f32x4, u32x4};

/// 2ʳ is 1 + r × this polynomial, for |r| ≤ ½. It is fitted for the least worst relative error.
#[allow(clippy::approx_constant, reason = "the fit is near ln 2, and better than it")]
const FIT: [f32; 5] = [0.693_147, 0.240_222_42, 0.055_507_336, 0.009_671_517, 0.001_326_473_7];

/// Holds the constants. A browser builds a vector constant anew at each use, which costs more than
/// the arithmetic, so they are hidden from the compiler and read once.
pub(crate) struct Exp2 {
    /// Adding 1.5 × 2²³ rounds to a whole number, and leaves that number in the low bits.
    rounder: f32x4,
    /// Bells are cut off at 2⁻⁶⁰, so that the product of two is never a slow denormal.
    cut_off: f32x4,
    one: f32x4,
    fit: [f32x4; 5],
}

impl Exp2 {
    pub fn new() -> Self {
        std::hint::black_box(Self {
            rounder: f32x4::splat(12_582_912.0),
            cut_off: f32x4::splat(60.0),
            one: f32x4::ONE,
            fit: FIT.map(f32x4::splat),
        })
    }

    /// 2 to the power of −x, for x ≥ 0, to a relative 3e-7.
    #[inline(always)]
    pub fn of_minus(&self, x: f32x4) -> f32x4 {
        let rounded = self.rounder - x;
        let r = (self.rounder - rounded) - x;
        let [a, b, c, d, e] = self.fit;
        let series = self.one + r * (a + r * (b + r * (c + r * (d + r * e))));
        let whole: u32x4 = rounded.to_bits() << 23u32;
        f32x4::from_bits(series.to_bits() + whole) & x.simd_lt(self.cut_off)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_as_exact_as_it_says() {
        let of_minus = |x: f32| f64::from(Exp2::new().of_minus(f32x4::splat(x)).to_array()[0]);
        for x in (0..60_000).map(|thousandths| thousandths as f32 / 1000.0) {
            assert!((of_minus(x) * f64::from(x).exp2() - 1.0).abs() < 3e-7, "{x}");
        }
        assert_eq!([0.0, 60.0, f32::INFINITY].map(of_minus), [1.0, 0.0, 0.0]);
    }
}
