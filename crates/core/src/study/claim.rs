//! One of the paper's findings beside ours, and how the two are compared.

/// A saving counts if it is above this share, 0.01 %.
pub(super) const NOTICEABLE: f64 = 1e-4;
/// A speed-up agrees with the paper's if it is at most this many times smaller, since the paper timed other code on another
/// machine.
pub(super) const TIMING_LEEWAY: f64 = 3.0;
pub(super) const FEWEST_CASES: u64 = 30;

/// One of the paper's findings beside this run's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Claim {
    /// What is measured.
    pub subject: &'static str,
    /// What the paper reports.
    pub paper: &'static str,
    /// What this run found. A share comes with its 95 % Wilson interval.
    pub found: String,
    /// Whether this run bears the paper out, where that can be said.
    pub agrees: Option<bool>,
    /// Why that cannot be said, if it cannot.
    undecided: &'static str,
}

impl Claim {
    /// "agrees", "differs", or in a few words why it is neither.
    pub fn verdict(&self) -> &'static str {
        self.agrees.map_or(self.undecided, |agrees| if agrees { "agrees" } else { "differs" })
    }

    pub(super) fn or_else(self, undecided: &'static str) -> Self {
        Self { undecided, ..self }
    }
}

/// A small sample has such wide intervals that it would agree with anything. So there are no
/// verdicts until there are half as many runs as the paper had.
pub(super) fn judged_if_enough(claims: Vec<Claim>, runs: u64, papers_runs: u64) -> Vec<Claim> {
    let withhold = |claim| Claim { agrees: None, undecided: "too few runs", ..claim };
    if 2 * runs >= papers_runs { claims } else { claims.into_iter().map(withhold).collect() }
}

pub(super) fn claim(
    subject: &'static str,
    paper: &'static str,
    found: String,
    agrees: Option<bool>,
) -> Claim {
    Claim { subject, paper, found, agrees, undecided: "too few cases" }
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.1} %", 100.0 * share)
}

/// The 95 % Wilson interval of a share, from its count of `hits` out of `all`.
#[doc(hidden)]
pub fn wilson_interval(hits: u64, all: u64) -> [f64; 2] {
    Share(hits, all).interval()
}

/// Some cases out of many.
#[derive(Clone, Copy)]
pub(super) struct Share(pub u64, pub u64);

impl Share {
    pub fn interval(self) -> [f64; 2] {
        const Z: f64 = 1.96;
        let (hits, all) = (self.0 as f64, self.1.max(1) as f64);
        let spread = Z * (hits * (all - hits) / all + Z * Z / 4.0).sqrt();
        [-spread, spread].map(|side| ((hits + Z * Z / 2.0 + side) / (all + Z * Z)).clamp(0.0, 1.0))
    }

    /// Whether this share agrees with the paper's. That is a sample too, so the two agree if their 95 % intervals overlap.
    /// With few cases they nearly always overlap, so an overlap then gives `None`.
    pub fn agrees_with(self, paper: Share) -> Option<bool> {
        let ([low, high], [paper_low, paper_high]) = (self.interval(), paper.interval());
        let meet = low <= paper_high && paper_low <= high;
        (!meet || self.1 >= FEWEST_CASES).then_some(meet)
    }

    pub fn text(self) -> String {
        let (Self(hits, all), [low, high]) = (self, self.interval());
        if all == 0 {
            return "no such case".into();
        }
        format!(
            "{hits} of {all}: {} ({:.1} to {})",
            percent(hits as f64 / all as f64),
            100.0 * low,
            percent(high)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        assert_eq!(Share(81, 263).text(), "81 of 263: 30.8 % (25.5 to 36.6 %)");
        assert_eq!(Share(0, 20).text(), "0 of 20: 0.0 % (0.0 to 16.1 %)");
    }
}
