//! What the page is told of a forecast's members.

use lull_core::{Point, TableSummary};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// What three kinds of plan cost in each member, if that member comes true. A list is empty if there is no such plan.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct MemberCosts {
    /// The costs of the plan that is made on the members' mean, and never changed.
    pub blind: Vec<f64>,
    /// The costs of the plan that learns the true member at the update.
    pub informed: Vec<f64>,
    /// The costs of a vehicle that knows the true member from the start. A cost is infinite where barriers leave no
    /// way.
    pub foresight: Vec<f64>,
    pub branches: Vec<Branch>,
    /// The step at which the update comes, and the branches part.
    pub fork: usize,
}

impl MemberCosts {
    /// The step at which the longest branch arrives, unless every trip is over by the update.
    pub fn last_step(&self) -> Option<usize> {
        self.branches.iter().map(Branch::last_step).max().filter(|&step| step > self.fork)
    }
}

/// One member's whole path from the start, packed as two bytes for each step: the column and the row.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branch(ByteBuf);

impl Branch {
    pub fn new(path: &[Point]) -> Self {
        Self(path.iter().flat_map(|point| [point.i as u8, point.j as u8]).collect::<Vec<_>>().into())
    }

    pub fn last_step(&self) -> usize {
        self.0.len() / 2 - 1
    }

    /// The grid point at a step. A vehicle that has arrived stays on its last point.
    pub fn at(&self, step: usize) -> Point {
        self.0.as_chunks::<2>().0[step.min(self.last_step())].map(usize::from).into()
    }
}

/// The members' outlines, as short line segments. Each end is an x and a y, packed in two bytes each as a share of the
/// map's side.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outlines(ByteBuf);

impl Outlines {
    /// The share of the threat's range at which the members are outlined. It lies about a third of the way from the
    /// usual threat to the worst.
    pub fn share(table: Option<&TableSummary>) -> f64 {
        let usual = table
            .map_or(0.0, |TableSummary { mean, value_range: [low, high], .. }| (mean - low) / (high - low));
        let usual = if usual.is_finite() { usual.clamp(0.0, 1.0) } else { 0.0 };
        usual + 0.35 * (1.0 - usual)
    }

    pub fn push(&mut self, line: [[f32; 2]; 2]) {
        self.0.extend(line.as_flattened().iter().flat_map(|share| ((share * 65535.0) as u16).to_le_bytes()));
    }

    pub fn lines(&self) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let lines = self.0.as_chunks::<2>().0.as_chunks::<2>().0.as_chunks::<2>().0.iter();
        lines.map(|line| line.map(|end| end.map(|bytes| f64::from(u16::from_le_bytes(bytes)) / 65535.0)))
    }
}
