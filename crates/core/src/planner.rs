//! The planners by name, as scenario files, links and flags give them. `planners` has what they do.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// A way to find a route. Always: optimal ≤ pruned-any ≤ pruned ≤ keep-moving ≤ no-wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Planner {
    /// The exact optimum with waiting, by one sweep over time.
    Optimal,
    /// The same optimum, by Dijkstra's search over (point, step) pairs.
    Dijkstra,
    /// The same optimum, by A* with the paper's heuristic.
    Astar,
    /// Waits only where the paper's local test holds for at least one neighbour.
    PrunedAny,
    /// Waits only where the paper's local test holds for every neighbour.
    Pruned,
    /// The exact optimum when waiting is forbidden.
    KeepMoving,
    /// The paper's cheap baseline: Dijkstra's search over points alone.
    NoWait,
    /// A vehicle that sees far things coarsely, and plans again as it drives. See [`Drive`](crate::Drive).
    Multires,
    /// The same vehicle, forbidden to wait.
    MultiresNoWait,
    /// A vehicle that can drive in any direction. Its track is close to the best, and not exact.
    AnyHeading,
    /// The same vehicle, forbidden to wait. It never costs less than [`Planner::AnyHeading`].
    AnyHeadingKeepMoving,
    /// A vehicle that learns at the scenario's `update_at` which member is true. Its plan is the
    /// [trunk](crate::Informed::trunk). With no members or no update, it is [`Planner::Optimal`].
    Informed,
}

impl Planner {
    /// Every planner.
    pub const ALL: &[Planner] = &[
        Self::Optimal,
        Self::Dijkstra,
        Self::Astar,
        Self::PrunedAny,
        Self::Pruned,
        Self::KeepMoving,
        Self::NoWait,
        Self::Multires,
        Self::MultiresNoWait,
        Self::AnyHeading,
        Self::AnyHeadingKeepMoving,
        Self::Informed,
    ];

    /// Its name on the command line and in links.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Dijkstra => "dijkstra",
            Self::Astar => "astar",
            Self::PrunedAny => "pruned-any",
            Self::Pruned => "pruned",
            Self::KeepMoving => "keep-moving",
            Self::NoWait => "no-wait",
            Self::Multires => "multires",
            Self::MultiresNoWait => "multires-no-wait",
            Self::AnyHeading => "any-heading",
            Self::AnyHeadingKeepMoving => "any-heading-keep-moving",
            Self::Informed => "informed",
        }
    }

    /// Whether its vehicle can drive in any direction, and not only along the grid.
    pub fn steers(self) -> bool {
        matches!(self, Self::AnyHeading | Self::AnyHeadingKeepMoving)
    }
}

impl fmt::Display for Planner {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Planner {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|planner| planner.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|planner| planner.name()).collect();
            Error::bad_key("planner", format!("must be one of {}", names.join(", ")))
        })
    }
}
