//! The least time that a search with our bound could take: that of reading the states which the bound cannot rule out.

use lull_core::{Field, Scenario};

use crate::rival::recurrence::Recurrence;

/// The processor reads memory in lines of this many values.
const VALUES_IN_A_LINE: usize = 16;

/// For each step, the points from which one value is read for each line of memory that holds such a state.
pub struct Reading(Vec<Vec<u32>>);

impl Reading {
    /// Returns the reading, and the share of the plain recurrence's states that the bound leaves in.
    pub fn new(scenario: &Scenario, field: &Field) -> (Self, f64) {
        let (mut steps, swept) = Recurrence::default().states_left_in(scenario, field);
        let share = steps.iter().map(Vec::len).sum::<usize>() as f64 / swept as f64;
        for (step, points) in steps.iter_mut().enumerate() {
            let first = field.slice(step).as_ptr().addr() / size_of::<f32>();
            points.dedup_by_key(|point| (first + *point as usize) / VALUES_IN_A_LINE);
        }
        (Self(steps), share)
    }

    /// Reads them, and does nothing else.
    pub fn run(&self, field: &Field) -> u32 {
        let mut bits = 0;
        for (step, points) in self.0.iter().enumerate() {
            let slice = field.slice(step);
            bits = points.iter().fold(bits, |bits, &point| bits ^ slice[point as usize].to_bits());
        }
        bits
    }
}
