//! Tries the next seeds, a few at a time.

use lull_protocol::Subject;

use crate::state::State;
use crate::state::settings::LAST_SEED;

/// The search ends at a field where waiting saves the share `ENOUGH`, or after `MOST_SEEDS` seeds.
const ENOUGH: f64 = 0.02;
pub const MOST_SEEDS: u64 = 1600;
const BATCH: u64 = 16;

pub struct Search {
    from: State,
    pub tried: u64,
    /// The best seed so far, and what waiting saves on it.
    best: Option<(u64, f64)>,
}

impl Search {
    pub fn new(from: State) -> Self {
        Self { from, tried: 0, best: None }
    }

    fn seed(&self, index: u64) -> u64 {
        (self.from.seed + 1 + self.tried + index) % LAST_SEED
    }

    /// The next scenarios to try, and the saving that they must beat.
    pub fn batch(&self) -> (Vec<Subject>, f64) {
        let scenario = |index| {
            let mut state = self.from.clone();
            state.new_field(self.seed(index));
            Subject::of_peaks(state.scenario())
        };
        ((0..BATCH).map(scenario).collect(), self.best.map_or(5e-4, |(_, saved)| saved))
    }

    /// Takes the best field of a batch. Returns nothing while the search goes on, and at its end the best seed, if any
    /// was found.
    pub fn take(&mut self, found: Option<(usize, f64)>) -> Option<Option<u64>> {
        self.best = found.map(|(index, saved)| (self.seed(index as u64), saved)).or(self.best);
        self.tried += BATCH;
        let is_over = self.tried >= MOST_SEEDS || self.best.is_some_and(|(_, saved)| saved >= ENOUGH);
        is_over.then(|| self.best.map(|(seed, _)| seed))
    }
}
