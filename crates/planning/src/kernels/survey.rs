//! One pass over an array, for all that must be known of its values before a sweep.
//!
//! The pass reads every value, and a sweep reads only those that a route could use, so this is much of a plan's time.

use multiversion::multiversion;

/// Values are taken in runs of this many, so that one odd value slows only its own run.
const RUN: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Survey {
    /// The least value that is a number, or the greatest f32 if there is none below that.
    pub least: f32,
    /// The greatest finite value, or 0 if there is none above that.
    pub most: f32,
    /// Whether any value is infinite or NaN.
    pub has_barriers: bool,
    pub has_nan: bool,
}

impl Survey {
    const OF_NOTHING: Self = Self { least: f32::MAX, most: 0.0, has_barriers: false, has_nan: false };

    fn and(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            has_barriers: self.has_barriers | other.has_barriers,
            has_nan: self.has_nan | other.has_nan,
        }
    }
}

pub(crate) fn survey(values: &[f32]) -> Survey {
    survey_as(values, |value| value)
}

/// As [`survey`], for the values once they are rounded to f32. The greatest is kept just short of infinity, or of 0, if it
/// would round to that, so that it shows in the range.
pub(crate) fn survey_f64(values: &[f64]) -> Survey {
    const MOST: f64 = f32::MAX as f64;
    let mut survey =
        survey_as(values, |value| if (value > MOST) & (value < f64::INFINITY) { MOST } else { value } as f32);
    if survey.most == 0.0 && values.iter().any(|&value| value > 0.0 && value.is_finite()) {
        survey.most = f32::MIN_POSITIVE;
    }
    survey
}

fn survey_as<T: Copy>(values: &[T], rounded: impl Fn(T) -> f32 + Copy) -> Survey {
    let of_run =
        |run: &[T]| by_bits(run, rounded).unwrap_or_else(|| plainly(run.iter().copied().map(rounded)));
    values.chunks(RUN).map(of_run).fold(Survey::OF_NOTHING, Survey::and)
}

fn plainly(values: impl Iterator<Item = f32>) -> Survey {
    let of_one = |value: f32| Survey {
        least: value,
        most: if value.is_finite() { value } else { 0.0 },
        has_barriers: !value.is_finite(),
        has_nan: value.is_nan(),
    };
    values.map(of_one).fold(Survey::OF_NOTHING, Survey::and)
}

/// Floats with no minus sign are in the same order as their bits, with infinity and then NaN last. The compiler can
/// vectorize a search among whole numbers, but not among floats. Returns `None` if a value has a minus sign.
#[multiversion(targets("x86_64+avx2"))]
fn by_bits<T: Copy, F: Fn(T) -> f32>(values: &[T], rounded: F) -> Option<Survey> {
    const INFINITY: u32 = f32::INFINITY.to_bits();
    let (mut least, mut top, mut most) = (u32::MAX, 0, 0);
    // This must stay a plain loop. `fold` is not compiled for AVX2, so it would make a slow call for each value.
    for &value in values {
        let bits = rounded(value).to_bits();
        (least, top) = (least.min(bits), top.max(bits));
        most = most.max(if bits < INFINITY { bits } else { 0 });
    }
    f32::from_bits(top).is_sign_positive().then(|| Survey {
        least: f32::from_bits(least.min(f32::MAX.to_bits())),
        most: f32::from_bits(most),
        has_barriers: top >= INFINITY,
        has_nan: top > INFINITY,
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn it_agrees_with_its_plain_form(
            mut values in prop::collection::vec(0.0..1e6f32, 1..3 * RUN),
            odd in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize), 0..3),
        ) {
            for (at, which) in odd {
                *at.get_mut(&mut values) = [f32::NAN, -f32::NAN, f32::INFINITY, -0.0, -2.0, 0.0][which];
            }
            prop_assert_eq!(survey(&values), plainly(values.into_iter()));
        }
    }
}
