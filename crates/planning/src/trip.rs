//! What is asked of a vehicle, and a planner's answer.

/// Where a vehicle must go, and by when. It sets out at step 0, and stops when it first reaches the goal with every point passed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip<P> {
    /// Where it starts.
    pub start: P,
    /// The places that it must pass on the way, in order.
    pub via: Vec<P>,
    /// Where it ends.
    pub goal: P,
    /// The last step at which it may arrive.
    pub deadline: usize,
}

impl<P: Copy + PartialEq> Trip<P> {
    /// A trip with nothing to pass on the way.
    pub fn new(start: P, goal: P, deadline: usize) -> Self {
        Self { start, via: Vec::new(), goal, deadline }
    }

    /// The start, the places to pass and the goal. The part of the trip from one of these to the next is a *stage*.
    pub fn stops(&self) -> Vec<P> {
        [&[self.start], &self.via[..], &[self.goal]].concat()
    }

    /// For each place to pass, the index at which a path passes it.
    pub fn passing_steps(&self, path: &[P]) -> Vec<usize> {
        let mut steps = Vec::new();
        for (step, &place) in path.iter().enumerate() {
            steps.resize(self.stage_after(steps.len(), place), step);
        }
        steps
    }

    /// The stop at which a stage ends.
    pub(crate) fn target(&self, stage: usize) -> P {
        self.via.get(stage).copied().unwrap_or(self.goal)
    }

    /// The stage of a vehicle that was in `stage`, and has now come to a place.
    #[inline]
    pub(crate) fn stage_after(&self, mut stage: usize, place: P) -> usize {
        while self.via.get(stage) == Some(&place) {
            stage += 1;
        }
        stage
    }
}

/// A way to make a trip.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route<P> {
    /// The sum of its edges' costs.
    pub cost: f64,
    /// The start at step 0, and then the place and the step at which each edge ends.
    pub visits: Vec<(P, usize)>,
}

impl<P: Copy> Route<P> {
    /// The step at which it reaches the goal.
    pub fn arrival(&self) -> usize {
        self.visits.last().map_or(0, |&(_, step)| step)
    }

    /// Its places without their steps. On a grid every edge takes one step, so a place's index is its step.
    pub fn path(&self) -> Vec<P> {
        self.visits.iter().map(|&(place, _)| place).collect()
    }
}
