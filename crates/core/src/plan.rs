//! A planner's answer: the path, what it costs, and where it waits.

use serde::{Deserialize, Serialize};

use crate::{Point, Problem};

/// A route with its costs, summed in f64.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The sum of the three parts.
    pub cost: f64,
    /// What the cost is made of.
    pub parts: CostParts,
    /// Each stretch of standing still, in order.
    pub waits: Vec<Wait>,
    /// One point for each step, the start included.
    pub path: Vec<Point>,
    /// The threat met at each point of the path.
    pub threat: Vec<f32>,
    /// The states that a search expanded. A sweep has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expanded: Option<u64>,
    /// The most cells that a multiresolution vehicle used in one search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cells: Option<usize>,
}

/// A cost, split by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CostParts {
    /// For the threat met, moving or not.
    pub exposure: f64,
    /// For the distance driven.
    pub moving: f64,
    /// For the time spent standing still.
    pub waiting: f64,
}

/// One stretch of standing still.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Wait {
    /// Where, on the grid.
    pub point: Point,
    /// Where, as x and y.
    pub position: [f64; 2],
    /// The step at which it begins.
    pub step: usize,
    /// How many steps it lasts.
    pub steps: usize,
    /// The time at which it begins.
    pub time: f64,
    /// How long it lasts.
    pub duration: f64,
}

impl Plan {
    /// Prices a path, which may stop short of the goal. Assumes that it stays on the grid and
    /// within the horizon, and that each point is the one before it or a neighbour.
    pub fn along(problem: &Problem, path: Vec<Point>) -> Self {
        let Problem { field, grid, prices, .. } = problem;
        let threat: Vec<_> = path.iter().enumerate().map(|(step, &point)| field.at(point, step)).collect();
        let mut waits = Vec::new();
        let mut step = 0;
        for stay in path.chunk_by(|a, b| a == b) {
            let (point, steps) = (stay[0], stay.len() - 1);
            if steps > 0 {
                let (position, time, duration) = (grid.position(point), grid.time(step), grid.time(steps));
                waits.push(Wait { point, position, step, steps, time, duration });
            }
            step += stay.len();
        }
        let waited: usize = waits.iter().map(|wait| wait.steps).sum();
        let parts = CostParts {
            exposure: prices.exposure * threat.iter().skip(1).fold(0.0, |sum, &met| sum + f64::from(met)),
            moving: prices.movement * (path.len().saturating_sub(1) - waited) as f64,
            waiting: prices.wait * waited as f64,
        };
        Self {
            cost: parts.exposure + parts.moving + parts.waiting,
            parts,
            waits,
            path,
            threat,
            expanded: None,
            cells: None,
        }
    }

    /// The time spent standing still.
    pub fn time_waited(&self) -> f64 {
        self.waits.iter().fold(0.0, |sum, wait| sum + wait.duration)
    }
}
