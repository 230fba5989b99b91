//! What the page is told of a forecast's members.

use lull_core::{Point, TableSummary};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// What each plan costs if each member is true. A list is empty if there is no such plan.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outlook {
    pub blind: Vec<f64>,
    pub informed: Vec<f64>,
    /// It is infinite where barriers leave no way.
    pub foresight: Vec<f64>,
    pub branches: Vec<Branch>,
    /// The step at which they part.
    pub fork: usize,
}

impl Outlook {
    /// Whether any member's trip goes on after the update.
    pub fn has_branches(&self) -> bool {
        self.branches.iter().any(|branch| branch.last_step() > self.fork)
    }
}

/// A whole path, as a byte for each column and row.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branch(ByteBuf);

impl Branch {
    pub fn new(path: &[Point]) -> Self {
        Self(path.iter().flat_map(|point| [point.i as u8, point.j as u8]).collect::<Vec<_>>().into())
    }

    pub fn last_step(&self) -> usize {
        self.0.len() / 2 - 1
    }

    /// A vehicle that has arrived stays.
    pub fn at(&self, step: usize) -> Point {
        self.0.as_chunks::<2>().0[step.min(self.last_step())].map(usize::from).into()
    }
}

/// Short lines. Each end is x and y, as shares of the map's side in two bytes each.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outlines(ByteBuf);

impl Outlines {
    /// The share of the threat's range at which members are outlined: a good way from what is usual to the worst.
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
