//! The members of a field: equally likely futures, of which it is the mean. None is kept sampled.

use std::sync::Arc;

use super::{Field, Row, Samples};
use crate::sweep::least;

impl Field {
    /// How many members its forecast has. A single forecast has none.
    #[inline]
    pub fn members(&self) -> usize {
        self.samples.members.len()
    }

    /// One member alone, counted from 0, on the scale that they all share. Panics if there is no such member.
    pub fn member(&self, index: usize) -> Self {
        let samples = Samples::of(self.samples.members[index].clone(), &self.grid, self.range());
        Self { samples: Arc::new(samples), ..self.clone() }
    }

    /// The same, but sampled only where it is asked, each time.
    #[doc(hidden)]
    pub fn unsampled_member(&self, index: usize) -> Self {
        let samples = Samples::unkept(self.samples.members[index].clone(), self.range());
        Self { samples: Arc::new(samples), ..self.clone() }
    }

    pub(super) fn worst_of_members(&self) -> &[Vec<f32>] {
        self.samples.worst.get_or_init(|| {
            let mut worst = vec![vec![0.0f32; self.grid.area()]; self.grid.steps + 1];
            for member in (0..self.members()).map(|index| self.unsampled_member(index)) {
                for (step, worst) in worst.iter_mut().enumerate() {
                    let own = member.worst_slice(step).unwrap_or_else(|| member.slice(step));
                    worst.iter_mut().zip(own.iter()).for_each(|(worst, own)| *worst = -least(-*worst, -own));
                }
            }
            worst
        })
    }

    /// The most threat that any member has on a straight leg.
    pub(crate) fn most_in_members(&self, from: Row, to: Row) -> f32 {
        self.samples.members.iter().map(|member| member.along(from, to).1).fold(0.0, f32::max)
    }
}
