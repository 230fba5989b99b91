//! Running totals of the multiresolution study, and the paper's claims set against them.

use std::collections::BTreeMap;

use super::MultiresRow;
use super::claim::{Claim, NOTICEABLE, Share, TIMING_LEEWAY, claim, judged_if_enough, percent};

#[derive(Clone, Debug, Default)]
struct AtDepth {
    runs: u64,
    mistakes: u64,
    gaps: f64,
    worst_gap: f64,
    waiting_ms: f64,
    no_wait_drive_ms: f64,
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
        totals.no_wait_drive_ms += row.multires_no_wait_ms;
    }

    /// The paper's claims that can be checked against the rows so far.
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
            let [few, many] = [fine, coarse].map(|totals| Share(totals.mistakes, totals.runs));
            let (coarse_gap, fine_gap) = (mean_gap(coarse), mean_gap(fine));
            let [waiting, without_waits] = self
                .depths
                .values()
                .fold([0.0; 2], |[a, b], totals| [a + totals.waiting_ms, b + totals.no_wait_drive_ms]);
            let slowdown = waiting / without_waits.max(1e-3);
            let random = vec![
                claim(
                    "The vehicle waits by mistake",
                    "sometimes, and less often as D grows",
                    by_depth(|totals| Share(totals.mistakes, totals.runs).text()),
                    // A trend is judged only where the intervals do not meet.
                    (few.agrees_with(many) == Some(false)).then(|| few.interval()[0] < many.interval()[0]),
                )
                .or_else("no clear trend"),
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
                    (fine_gap.max(coarse_gap) > 1.5 * fine_gap.min(coarse_gap))
                        .then_some(fine_gap > coarse_gap),
                )
                .or_else("no clear trend"),
                claim(
                    "Allowing waits slows a drive",
                    "hardly at all",
                    format!("{slowdown:.2} times as long"),
                    Some(slowdown <= 1.3),
                ),
            ];
            claims = judged_if_enough(random, fine.runs, 100);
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
                    format!("{:.1} times as long", 1.0 / against(row.optimal_ms.max(1e-3))),
                    None,
                )
                .or_else("no claim"),
            ]);
        }
        claims
    }
}
