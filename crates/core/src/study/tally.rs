//! Running totals of a study's rows, and the paper's claims set against them.

use std::collections::BTreeMap;

use super::{MultiresRow, SearchRow, UniformRow};

/// A saving counts if it is above this share, 0.01 %.
const NOTICEABLE: f64 = 1e-4;
const LARGE: f64 = 0.05;
/// The paper timed other code on another machine, so a third of its speed-up bears it out.
const TIMING_LEEWAY: f64 = 3.0;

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
}

fn claim(subject: &'static str, paper: &'static str, found: String, agrees: Option<bool>) -> Claim {
    Claim { subject, paper, found, agrees }
}

fn percent(share: f64) -> String {
    format!("{:.1} %", 100.0 * share)
}

/// Some cases out of many.
#[derive(Clone, Copy)]
struct Share(u64, u64);

impl Share {
    fn interval(self) -> [f64; 2] {
        const Z: f64 = 1.96;
        let (hits, all) = (self.0 as f64, self.1.max(1) as f64);
        let spread = Z * (hits * (all - hits) / all + Z * Z / 4.0).sqrt();
        [-spread, spread].map(|side| ((hits + Z * Z / 2.0 + side) / (all + Z * Z)).clamp(0.0, 1.0))
    }

    /// The paper's share is a sample too, so the two agree if their intervals meet.
    fn agrees_with(self, paper: Share) -> Option<bool> {
        let ([low, high], [paper_low, paper_high]) = (self.interval(), paper.interval());
        (self.1 > 0).then_some(low <= paper_high && paper_low <= high)
    }

    fn text(self) -> String {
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

/// The totals of the uniform study. Its size does not grow with the rows.
#[derive(Clone, Debug, Default)]
pub struct UniformTally {
    runs: u64,
    beaten: u64,
    beaten_widely: u64,
    beaten_by_waiting: u64,
    largest: f64,
    largest_by_waiting: f64,
    found_by_test: u64,
    found_widely_by_test: u64,
    waits_found_by_test: u64,
    searches: u64,
    expanded: [f64; 4],
    milliseconds: [f64; 4],
}

impl UniformTally {
    /// Counts one run.
    pub fn add(&mut self, row: &UniformRow) {
        let (saving, by_waiting, by_test) =
            (row.saving(row.optimal), row.saving_by_waiting(), row.saving(row.pruned));
        self.runs += 1;
        self.beaten += u64::from(saving > NOTICEABLE);
        self.beaten_widely += u64::from(saving > LARGE);
        self.beaten_by_waiting += u64::from(by_waiting > NOTICEABLE);
        self.largest = self.largest.max(saving);
        self.largest_by_waiting = self.largest_by_waiting.max(by_waiting);
        self.found_by_test += u64::from(by_test > NOTICEABLE);
        self.found_widely_by_test += u64::from(by_test > NOTICEABLE && saving > LARGE);
        self.waits_found_by_test += u64::from(by_test - row.saving(row.keep_moving) > NOTICEABLE);
    }

    /// Counts one run of the paper's searches.
    pub fn add_searches(&mut self, row: &SearchRow) {
        self.searches += 1;
        for planner in 0..SearchRow::PLANNERS.len() {
            self.expanded[planner] += row.expanded[planner] as f64;
            self.milliseconds[planner] += row.milliseconds[planner];
        }
    }

    /// The claims that the rows so far speak to.
    pub fn claims(&self) -> Vec<Claim> {
        let share = |subject, paper, ours: Share, theirs| {
            claim(subject, paper, ours.text(), ours.agrees_with(theirs))
        };
        let widely = Share(self.beaten_widely, self.runs);
        let mut claims = vec![
            share("no-wait is beaten", "156 of 2000: 7.8 %", Share(self.beaten, self.runs), Share(156, 2000)),
            claim("… by over 5 %", "under 1 % of runs", widely.text(), Some(widely.interval()[0] < 0.01)),
            claim("The largest saving", "25 %", percent(self.largest), None),
            claim(
                "… of which waiting itself saves",
                "all of it",
                format!("at most {} in any run", percent(self.largest_by_waiting)),
                (self.beaten > 0).then_some(self.largest_by_waiting > 0.9 * self.largest),
            ),
            claim(
                "Where no-wait is beaten, waiting plays a part",
                "always",
                Share(self.beaten_by_waiting, self.beaten).text(),
                None,
            ),
            share(
                "… the local test beats it too",
                "13 of 156: 8.3 %",
                Share(self.found_by_test, self.beaten),
                Share(13, 156),
            ),
            // The paper gives no counts here; 4 of 7 is the least sample that makes 57 %.
            share(
                "… among savings of over 5 %",
                "57 %",
                Share(self.found_widely_by_test, self.beaten_widely),
                Share(4, 7),
            ),
            share(
                "The local test's gains come from a wait",
                "always",
                Share(self.waits_found_by_test, self.found_by_test),
                Share(13, 13),
            ),
        ];
        if self.searches > 0 {
            let ratio = |subject, paper, cheaper: usize, theirs: f64| {
                let [time, states] =
                    [self.milliseconds, self.expanded].map(|sums| sums[0] / sums[cheaper].max(1e-3));
                let found =
                    format!("{time:.1} times in time, {states:.1} in states ({} runs)", self.searches);
                claim(subject, paper, found, Some(time * TIMING_LEEWAY >= theirs))
            };
            claims.push(ratio("Waiting slows Dijkstra's search", "30 to 300 times", 2, 30.0));
            claims.push(ratio("The local test speeds it up", "14 times: 78.7 s to 5.47 s", 1, 14.0));
        }
        claims
    }
}

#[derive(Clone, Debug, Default)]
struct AtDepth {
    runs: u64,
    mistakes: u64,
    gaps: f64,
    worst_gap: f64,
    waiting_ms: f64,
    hasty_ms: f64,
}

/// The totals of the multiresolution study. Its size does not grow with the rows.
#[derive(Clone, Debug, Default)]
pub struct MultiresTally {
    depths: BTreeMap<u32, AtDepth>,
    finest_three_peaks: Option<MultiresRow>,
}

impl MultiresTally {
    /// Counts one run.
    pub fn add(&mut self, row: &MultiresRow) {
        if row.seed.is_none() {
            if row.depth == 7 {
                self.finest_three_peaks = Some(*row);
            }
            return;
        }
        let totals = self.depths.entry(row.depth).or_default();
        totals.runs += 1;
        totals.mistakes += u64::from(row.saving() < -NOTICEABLE);
        totals.gaps += row.gap();
        totals.worst_gap = totals.worst_gap.max(row.gap());
        totals.waiting_ms += row.multires_ms;
        totals.hasty_ms += row.multires_no_wait_ms;
    }

    /// The claims that the rows so far speak to.
    pub fn claims(&self) -> Vec<Claim> {
        let mut claims = Vec::new();
        let by_depth = |text: fn(&AtDepth) -> String| {
            self.depths
                .iter()
                .map(|(depth, totals)| format!("D = {depth}: {}", text(totals)))
                .collect::<Vec<_>>()
                .join("; ")
        };
        let mean_gap = |totals: &AtDepth| totals.gaps / totals.runs as f64;
        if let (Some(coarse), Some(fine)) = (self.depths.values().next(), self.depths.values().last()) {
            let mistakes = self.depths.values().any(|totals| totals.mistakes > 0);
            let [waiting, hasty] = self
                .depths
                .values()
                .fold([0.0; 2], |[a, b], totals| [a + totals.waiting_ms, b + totals.hasty_ms]);
            let slowdown = waiting / hasty.max(1e-3);
            claims.extend([
                claim(
                    "The vehicle waits by mistake",
                    "sometimes, and less often as D grows",
                    by_depth(|totals| Share(totals.mistakes, totals.runs).text()),
                    Some(mistakes && fine.mistakes * coarse.runs < coarse.mistakes * fine.runs),
                ),
                claim(
                    "The gap to the optimum",
                    "grows with D",
                    by_depth(|totals| {
                        format!(
                            "mean {:.2} %, worst {}",
                            100.0 * totals.gaps / totals.runs as f64,
                            percent(totals.worst_gap)
                        )
                    }),
                    Some(mean_gap(fine) > 1.2 * mean_gap(coarse)),
                ),
                claim(
                    "Allowing waits slows a drive",
                    "hardly at all",
                    format!("{slowdown:.2} times as long"),
                    Some(slowdown <= 1.3),
                ),
            ]);
        }
        if let Some(row) = self.finest_three_peaks {
            let against = |uniform: f64| uniform / row.multires_ms.max(1e-3);
            let speedup = against(row.dijkstra_ms.unwrap_or(0.0));
            claims.extend([
                claim(
                    "Three peaks at D = 7: the gap",
                    "about 1 % at most",
                    format!("{:.2} %", 100.0 * row.gap()),
                    Some(row.gap() <= 0.0105),
                ),
                claim(
                    "… a drive against Dijkstra's search",
                    "about 10 times as fast",
                    format!("{speedup:.1} times as fast"),
                    Some(speedup * TIMING_LEEWAY >= 10.0),
                ),
                claim(
                    "… a drive against the exact sweep",
                    "not measured",
                    format!("{:.1} times as slow", 1.0 / against(row.optimal_ms.max(1e-3))),
                    None,
                ),
            ]);
        }
        claims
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
