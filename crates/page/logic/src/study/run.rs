//! One run of a study: what is left to run, and the rows so far.

use std::collections::VecDeque;

use lull_core::study::{
    AnyHeadingRow, AnyHeadingTally, Claim, MultiresRow, MultiresTally, SearchRow, UniformRow, UniformTally,
};
use lull_protocol::{Batch, Rows, Runs};

use super::prediction::Prediction;
use crate::numbers::ranked;
use crate::state::study_setup::{StudyKind, StudySetup};

/// A batch of the uniform study covers about this many states, which takes some tens of milliseconds.
const STATES_PER_BATCH: u64 = 12_000_000;

fn all_runs(setup: &StudySetup) -> VecDeque<Runs> {
    if setup.kind == StudyKind::Multires {
        return MultiresRow::cases(setup.seed, setup.runs)
            .map(|case| Runs::Multires(setup.model, case))
            .collect();
    }
    // With any heading a state takes about ten times as long.
    let work = if setup.kind == StudyKind::AnyHeading { 50 } else { 5 } * setup.ranges.grid.pow(3) as u64;
    let (end, size) = (setup.seed + setup.runs, (STATES_PER_BATCH / work).clamp(1, 50));
    let batches = (0..setup.runs.div_ceil(size))
        .map(|batch| setup.seed + batch * size)
        .map(|first| first..(first + size).min(end));
    if setup.kind == StudyKind::AnyHeading {
        return batches.map(Runs::AnyHeading).collect();
    }
    let slow =
        (0..SearchRow::sample_size(&setup.ranges, setup.runs)).map(|run| Runs::Searches(setup.seed + run));
    batches.map(Runs::Uniform).chain(slow).collect()
}

fn merge<Row>(known: &mut Vec<Row>, batch: Vec<Row>, seed: fn(&Row) -> u64) {
    let at = known.partition_point(|row| batch.first().is_some_and(|first| seed(row) < seed(first)));
    known.splice(at..at, batch);
}

#[derive(Default)]
pub struct StudyRun {
    pub setup: StudySetup,
    waiting: VecDeque<Runs>,
    pub uniform: Vec<UniformRow>,
    pub searches: Vec<SearchRow>,
    pub multires: Vec<MultiresRow>,
    pub any_heading: Vec<AnyHeadingRow>,
    /// Whether waiting can be predicted from the uniform rows, once they have all come.
    pub prediction: Option<Prediction>,
    started_at: f64,
    /// When every run but the sample of slow searches was done.
    runs_done_at: Option<f64>,
    ended_at: Option<f64>,
}

impl StudyRun {
    pub fn new(setup: StudySetup, now: f64) -> Self {
        Self { waiting: all_runs(&setup), setup, started_at: now, ..Self::default() }
    }

    pub fn is_running(&self) -> bool {
        self.ended_at.is_none()
    }

    pub fn row_count(&self) -> usize {
        self.uniform.len() + self.searches.len() + self.multires.len() + self.any_heading.len()
    }

    pub fn next_batch(&mut self) -> Option<Batch> {
        self.waiting.pop_front().map(|runs| Batch { ranges: self.setup.ranges, runs })
    }

    /// Takes back the batch of a worker that failed.
    pub fn put_back(&mut self, batch: Batch) {
        self.waiting.push_front(batch.runs);
    }

    pub fn stop(&mut self, now: f64) {
        self.waiting.clear();
        self.ended_at = self.ended_at.or(Some(now));
    }

    /// Rows are kept in order, so that they do not depend on which worker was quicker.
    pub fn take(&mut self, rows: Rows, now: f64) {
        match rows {
            Rows::Uniform(rows) => merge(&mut self.uniform, rows, |row| row.seed),
            Rows::AnyHeading(rows) => merge(&mut self.any_heading, rows, |row| row.seed),
            Rows::Searches(row) => {
                self.searches.insert(self.searches.partition_point(|known| known.seed < row.seed), row)
            }
            Rows::Multires(row) => {
                let order = |row: &MultiresRow| (row.seed.unwrap_or(u64::MAX), row.depth);
                self.multires.insert(self.multires.partition_point(|known| order(known) < order(&row)), row);
            }
        }
        let ([done, all], [searched, sample]) = (self.runs(), self.sample());
        if done == all && self.runs_done_at.is_none() {
            (self.runs_done_at, self.prediction) = (Some(now), Prediction::of(&self.uniform));
        }
        if done == all && searched == sample {
            self.stop(now);
        }
    }

    /// How many runs are done, and how many there are in all.
    fn runs(&self) -> [u64; 2] {
        match self.setup.kind {
            StudyKind::Uniform => [self.uniform.len() as u64, self.setup.runs],
            StudyKind::AnyHeading => [self.any_heading.len() as u64, self.setup.runs],
            StudyKind::Multires => [self.multires.len(), MultiresRow::cases(0, self.setup.runs).count()]
                .map(|count| count as u64),
        }
    }

    /// How many runs of the sample of slow searches are done, and how many there are in all.
    fn sample(&self) -> [u64; 2] {
        let is_taken = self.setup.kind == StudyKind::Uniform;
        [
            self.searches.len() as u64,
            if is_taken { SearchRow::sample_size(&self.setup.ranges, self.setup.runs) } else { 0 },
        ]
    }

    /// How far a run that is under way has got, with no word of its time.
    pub fn count_so_far(&self) -> String {
        let (work, [done, all]) = match self.runs_done_at {
            None => ("running", self.runs()),
            Some(_) => ("timing the paper's searches", self.sample()),
        };
        format!("Still {work}: {done} of {all} runs.")
    }

    /// The share that is done, first of the runs and then of the sample of slow searches, with a sentence that says so.
    pub fn progress(&self, now: f64) -> (f64, String) {
        let (counts @ [done, all], since) =
            self.runs_done_at.map_or((self.runs(), self.started_at), |at| (self.sample(), at));
        let left = match done {
            0 => String::new(),
            _ => format!(
                ", about {:.0} s left",
                ((now - since) / 1e3 * (all - done) as f64 / done as f64).ceil()
            ),
        };
        let plural = if self.runs()[1] == 1 { "" } else { "s" };
        let finished =
            |at: f64| format!("{} run{plural} in {:.1} s.", self.runs()[1], (at - self.started_at) / 1e3);
        let sentence = match (self.runs_done_at, self.is_running(), counts) {
            (None, true, _) => format!("{done} of {all} runs{left}."),
            (None, false, _) => format!(
                "Stopped after {done} of {all} runs. The results so far are kept, and a chart that has none is left out."
            ),
            (Some(at), _, [_, 0]) => finished(at),
            (Some(at), true, _) => {
                format!("{} Timing the paper's searches: {done} of {all}{left}.", finished(at))
            }
            (Some(at), false, _) => {
                format!("{} The paper's searches were timed on the first {done}.", finished(at))
            }
        };
        (if all == 0 { 1.0 } else { done as f64 / all as f64 }, sentence)
    }

    pub fn claims(&self) -> Vec<Claim> {
        if self.setup.kind == StudyKind::Multires {
            let mut tally = MultiresTally::default();
            self.multires.iter().for_each(|row| tally.add(row));
            return tally.claims();
        }
        if self.setup.kind == StudyKind::AnyHeading {
            let mut tally = AnyHeadingTally::default();
            self.any_heading.iter().for_each(|row| tally.add(row));
            return tally.claims();
        }
        let mut tally = UniformTally::default();
        self.uniform.iter().for_each(|row| tally.add(row));
        self.searches.iter().for_each(|row| tally.add_searches(row));
        tally.claims()
    }

    /// The runs in which no-wait is beaten, the largest saving first.
    pub fn largest_savings(&self) -> Vec<&UniformRow> {
        let beaten = self.uniform.iter().filter(|row| row.saving(row.optimal) > 1e-4);
        ranked(beaten.collect(), |row| row.saving(row.optimal))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_out_the_same_in_whatever_order_they_arrive() {
        let mut setup = StudySetup { runs: 120, seed: 9, ..StudySetup::default() };
        setup.ranges.grid = 6;
        let mut study = StudyRun::new(setup.clone(), 0.0);
        let batches: Vec<_> = std::iter::from_fn(|| study.next_batch()).collect();
        for Batch { ranges, runs } in batches.into_iter().rev() {
            assert!(study.is_running());
            let rows = match runs {
                Runs::Uniform(seeds) => {
                    Rows::Uniform(seeds.map(|seed| UniformRow::run(&ranges, seed).unwrap()).collect())
                }
                Runs::Searches(seed) => Rows::Searches(SearchRow::run(&ranges, seed, &|| 0.0).unwrap()),
                _ => unreachable!(),
            };
            study.take(rows, 1500.0);
        }
        assert!(study.uniform.iter().map(|row| row.seed).eq(9..129));
        assert_eq!(
            study.progress(9e9).1,
            "120 runs in 1.5 s. The paper's searches were timed on the first 100."
        );
    }
}
