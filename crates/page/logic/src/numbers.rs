//! Numbers as people read them.

pub use lull_links::state::values::{checksum, to_digits};

/// How many significant digits tell apart the values in a range. A range that is narrow and far from zero needs more.
pub fn digits_for([least, most]: [f64; 2]) -> usize {
    ((2.0 + (most.abs().max(least.abs()) / (most - least)).log10()) as usize).clamp(2, 6)
}

/// The smallest number of the form 1, 2 or 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power).into_iter().find(|step| *step >= least).unwrap_or(least)
}

/// A cost to four significant digits.
pub fn figure(value: f64) -> String {
    with_digits(value, 4)
}

/// A cost to three significant digits, for a first look.
pub fn brief_figure(value: f64) -> String {
    with_digits(value, 3)
}

fn with_digits(value: f64, digits: usize) -> String {
    let after_first = digits - 1;
    match value.abs() {
        0.0 => "0".into(),
        size @ 1e-5..1e7 => {
            format!("{value:.*}", (after_first as f64 - size.log10().floor()).max(0.0) as usize)
        }
        _ => format!("{value:.after_first$e}"),
    }
}

/// A share, with two significant digits where it is small.
pub fn percent(share: f64) -> String {
    let value = 100.0 * share.abs();
    let sign = if share < 0.0 { "−" } else { "" };
    match value {
        0.0 => "0\u{a0}%".into(),
        ..0.01 => "under 0.01\u{a0}%".into(),
        ..9.95 => format!("{sign}{}\u{a0}%", to_digits(value, 2)),
        _ => format!("{sign}{value:.0}\u{a0}%"),
    }
}

/// A whole number with its digits in groups.
pub fn count(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", count(number / 1000), number % 1000) }
}

/// The items from the greatest figure to the least. Equals keep their order.
pub fn ranked<T: Copy>(items: Vec<T>, figure: impl Fn(T) -> f64) -> Vec<T> {
    let figures: Vec<_> = items.iter().copied().map(|item| -figure(item)).collect();
    lull_geometry::ascending(&figures).into_iter().map(|index| items[index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_the_digits_that_matter() {
        assert_eq!([5.247279, 0.055080, 1234.5678].map(figure), ["5.247", "0.05508", "1235"]);
        assert_eq!(
            [0.2584, 0.0443, -0.00251].map(|share| percent(share).replace('\u{a0}', " ")),
            ["26 %", "4.4 %", "−0.25 %"]
        );
        assert_eq!(count(1_002_030), "1,002,030");
    }
}
