//! The planners, and the one table that says what each can do. Checks, dispatch, the page and the manual all follow from it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Waiting};

/// A way to find a route. Their costs always obey optimal ≤ pruned-any ≤ pruned ≤ keep-moving ≤ no-wait.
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

/// The algorithm behind a planner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The forward recurrence, as one sweep over time.
    Sweep,
    /// Dijkstra's search over (point, step) pairs. A planner with no [`SizeLimit`] uses the sweep instead on a grid that is
    /// too large for the search.
    Dijkstra,
    /// A* over (point, step) pairs.
    Astar,
    /// Dijkstra's search over points alone.
    NoWait,
    /// Planning again and again, on cells that grow with distance.
    Multires,
    /// A backward sweep with 16 headings, a beam search, and a polish.
    AnyHeading,
    /// The backward recurrence in each member of a forecast.
    Members,
}

/// What a planner needs of a scenario's size, beyond what every scenario must keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeLimit {
    /// Nothing more.
    None,
    /// At most 16 million (point, step) states.
    States,
    /// N a power of two, and at most 6 million (cell, step) states.
    Cells,
    /// At most 20,000 steps.
    Steps,
}

/// What a planner can do. Every planner obeys no-go areas, a limit and a latest arrival.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlannerSpecs {
    /// Its name on the command line and in links.
    pub name: &'static str,
    /// How it works.
    pub method: Method,
    /// When its vehicle may wait.
    pub waiting: Waiting,
    /// Whether no route in four directions is cheaper than its own, for a vehicle that knows what this one does.
    pub is_optimal: bool,
    /// Whether it can pass points on the way.
    pub passes_points: bool,
    /// Whether [`Planner::trace`] can follow it.
    pub can_be_traced: bool,
    /// Whether it can plan on [roads](crate::roads).
    pub works_on_roads: bool,
    /// Whether it can plan on an array, which has a threat only at its points and steps.
    pub works_on_arrays: bool,
    /// Whether it can plan for a vehicle that wind or a current carries.
    pub takes_a_flow: bool,
    /// How large a scenario it takes.
    pub size_limit: SizeLimit,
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

    /// What it can do.
    #[rustfmt::skip]
    pub const fn specs(self) -> PlannerSpecs {
        use {Method::*, SizeLimit::*, Waiting::*};
        let (name, method, waiting, is_optimal, passes_points, can_be_traced, works_on_roads, works_on_arrays, takes_a_flow, size_limit) = match self {
            //                            name                       method      waiting                 optimal points traced roads  arrays flow   limit
            Self::Optimal              => ("optimal",                 Sweep,      Always,                 true,  true,  true,  true,  true,  false, None),
            Self::Dijkstra             => ("dijkstra",                Dijkstra,   Always,                 true,  false, true,  true,  true,  false, States),
            Self::Astar                => ("astar",                   Astar,      Always,                 true,  false, true,  true,  true,  false, States),
            Self::PrunedAny            => ("pruned-any",              Dijkstra,   IfAnyNeighbourPasses,   false, false, false, false, true,  false, None),
            Self::Pruned               => ("pruned",                  Dijkstra,   IfEveryNeighbourPasses, false, false, false, false, true,  false, None),
            Self::KeepMoving           => ("keep-moving",             Sweep,      Never,                  false, true,  false, true,  true,  false, None),
            Self::NoWait               => ("no-wait",                 NoWait,     Never,                  false, true,  true,  true,  true,  false, None),
            Self::Multires             => ("multires",                Multires,   Always,                 false, false, false, false, false, false, Cells),
            Self::MultiresNoWait       => ("multires-no-wait",        Multires,   Never,                  false, false, false, false, false, false, Cells),
            Self::AnyHeading           => ("any-heading",             AnyHeading, Always,                 false, true,  false, false, false, true,  Steps),
            Self::AnyHeadingKeepMoving => ("any-heading-keep-moving", AnyHeading, Never,                  false, true,  false, false, false, true,  Steps),
            Self::Informed             => ("informed",                Members,    Always,                 true,  true,  false, false, true,  false, None),
        };
        PlannerSpecs { name, method, waiting, is_optimal, passes_points, can_be_traced, works_on_roads, works_on_arrays, takes_a_flow, size_limit }
    }

    /// Its name on the command line and in links.
    pub fn name(self) -> &'static str {
        self.specs().name
    }

    /// Whether its vehicle can drive in any direction, and not only along the grid.
    pub fn steers(self) -> bool {
        self.specs().method == Method::AnyHeading
    }

    /// The planner for the same kind of vehicle, forbidden to wait. The difference between their costs is what waiting
    /// saves.
    pub fn without_waits(self) -> Self {
        let method = match self.specs().method {
            own @ (Method::Multires | Method::AnyHeading) => own,
            _ => Method::Sweep,
        };
        let is_twin =
            |other: &Self| (other.specs().method, other.specs().waiting) == (method, Waiting::Never);
        Self::ALL.iter().copied().find(is_twin).unwrap_or(self)
    }

    /// The names of the planners that pass a test, with commas between them.
    pub(crate) fn names_where(test: impl Fn(PlannerSpecs) -> bool) -> String {
        Self::ALL
            .iter()
            .filter(|planner| test(planner.specs()))
            .map(|planner| planner.name())
            .collect::<Vec<_>>()
            .join(", ")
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
            Error::bad_key("planner", format!("must be one of {}", Self::names_where(|_| true)))
        })
    }
}
