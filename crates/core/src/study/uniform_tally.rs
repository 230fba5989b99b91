//! Running totals of the uniform study, and the paper's claims set against them.

use super::claim::{Claim, FEWEST_CASES, NOTICEABLE, Share, TIMING_LEEWAY, claim, judged_if_enough, percent};
use super::{SearchRow, UniformRow};

const LARGE: f64 = 0.05;

/// The totals of the uniform study. Its size does not grow with the rows.
#[derive(Clone, Debug, Default)]
pub struct UniformTally {
    runs: u64,
    beaten: u64,
    beaten_widely: u64,
    beaten_by_waiting: u64,
    largest: f64,
    /// What waiting saves against never stopping, in the run with the `largest` saving.
    waiting_in_largest: f64,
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
        let against_moving = super::saving(row.keep_moving, row.optimal);
        self.runs += 1;
        self.beaten += u64::from(saving > NOTICEABLE);
        self.beaten_widely += u64::from(saving > LARGE);
        self.beaten_by_waiting += u64::from(by_waiting > NOTICEABLE);
        if saving > self.largest {
            (self.largest, self.waiting_in_largest) = (saving, against_moving);
        }
        self.largest_by_waiting = self.largest_by_waiting.max(against_moving);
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

    /// The paper's claims that can be checked against the rows so far.
    pub fn claims(&self) -> Vec<Claim> {
        let share = |subject, paper, ours: Share, theirs| {
            claim(subject, paper, ours.text(), ours.agrees_with(theirs))
        };
        let against_moving = |share: f64| format!("{:.2} % against never stopping", 100.0 * share);
        let widely = Share(self.beaten_widely, self.runs);
        let mut claims = vec![
            share(
                "The vehicle that ignores the clock (no-wait) is beaten",
                "156 of 2000: 7.8 %",
                Share(self.beaten, self.runs),
                Share(156, 2000),
            ),
            claim("… by over 5 %", "under 1 % of runs", widely.text(), Some(widely.interval()[0] < 0.01)),
            claim("The largest saving against it", "25 %", percent(self.largest), None)
                .or_else("one run: no test"),
            claim(
                "… in that run, waiting itself saves",
                "all of it",
                against_moving(self.waiting_in_largest),
                (self.beaten > 0).then_some(self.waiting_in_largest > 0.9 * self.largest),
            ),
            claim(
                "The most that waiting itself saves, in any run",
                "not told apart",
                against_moving(self.largest_by_waiting),
                None,
            )
            .or_else("no claim"),
            claim(
                "Where no-wait is beaten, waiting plays a part",
                "always",
                Share(self.beaten_by_waiting, self.beaten).text(),
                (self.beaten > 0).then_some(self.beaten_by_waiting == self.beaten),
            ),
            share(
                "Where no-wait is beaten, the local test beats it too",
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
                let found = format!(
                    "{time:.1} times in time, {states:.1} in states; on the first {} runs only",
                    self.searches
                );
                if self.searches < FEWEST_CASES {
                    return claim(subject, paper, found, None).or_else("too few timed");
                }
                // A browser's clock cannot tell shorter times apart.
                let is_measurable = self.milliseconds[cheaper] >= 1.0;
                claim(subject, paper, found, is_measurable.then_some(time * TIMING_LEEWAY >= theirs))
                    .or_else("too quick to time")
            };
            claims.push(ratio("Waiting slows Dijkstra's search", "30 to 300 times", 2, 30.0));
            claims.push(ratio("The local test speeds it up", "14 times: 78.7 s to 5.47 s", 1, 14.0));
        }
        judged_if_enough(claims, self.runs, 2000)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_speed_up_gets_no_verdict_from_a_few_timed_searches() {
        let verdict = |searches| {
            let tally = UniformTally {
                runs: 2000,
                searches,
                milliseconds: [900.0, 20.0, 10.0, 10.0],
                ..Default::default()
            };
            tally.claims().last().unwrap().verdict()
        };
        assert_eq!([2, 29, 30].map(verdict), ["too few timed", "too few timed", "agrees"]);
    }
}
