//! Which study is asked for, and with what ranges.

use lull_core::CellModel;
use lull_core::study::{MultiresRow, Ranges};

use super::State;
use super::scenes::Scene;

/// The page keeps every row for its charts. The command line has no such limit.
pub const MOST_RUNS: u64 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StudyKind {
    Uniform,
    Multires,
    AnyHeading,
}

/// One run of a study: its seed, or none for the three peaks, and in the multiresolution study its resolution D.
pub type Case = (Option<u64>, Option<u32>);

#[derive(Clone, Debug, PartialEq)]
pub struct StudySetup {
    pub kind: StudyKind,
    pub runs: u64,
    pub seed: u64,
    pub ranges: Ranges,
    pub model: CellModel,
}

impl Default for StudySetup {
    fn default() -> Self {
        Self {
            kind: StudyKind::Uniform,
            runs: 2000,
            seed: 0,
            ranges: Ranges::PAPER,
            model: CellModel::Refined,
        }
    }
}

impl StudySetup {
    /// Switches to another study. Each opens with the paper's number of runs, or with as many as take a few seconds.
    pub fn switch_to(&mut self, kind: StudyKind) {
        if kind != self.kind {
            (self.kind, self.runs) = (
                kind,
                match kind {
                    StudyKind::Uniform => 2000,
                    StudyKind::Multires => 100,
                    StudyKind::AnyHeading => 300,
                },
            );
        }
    }

    /// The state in which Explore shows one run.
    pub fn state_of(&self, (seed, depth): Case) -> State {
        let mut state =
            State::of(if seed.is_some() { Scene::Paper } else { Scene::ThreePeaks }, seed.unwrap_or(0));
        let scenario = match depth {
            Some(depth) => MultiresRow::scenario(&self.ranges, self.model, (seed, depth)),
            None => self.ranges.scenario(state.seed),
        };
        let peaks = std::mem::take(&mut state.base.field.peaks);
        state.base = scenario;
        state.base.field.peaks = peaks;
        state.use_multires(depth.is_some());
        state.use_steering(self.kind == StudyKind::AnyHeading && depth.is_none());
        state
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_opens_as_the_very_scenario() {
        let setup =
            StudySetup { ranges: Ranges::FAVOUR_WAITING, model: CellModel::Paper, ..StudySetup::default() };
        assert_eq!(setup.state_of((Some(4), None)).scenario(), setup.ranges.scenario(4));
        for case @ (seed, depth) in [(Some(4), 5), (None, 7)] {
            assert_eq!(
                setup.state_of((seed, Some(depth))).scenario(),
                MultiresRow::scenario(&setup.ranges, setup.model, case)
            );
        }
    }
}
