//! What the page can ask about one scenario.

use lull_core::{Action, Cell, Decision, Grid, Plan, Planner, Point, Scenario};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::packing::{PackedPlan, PackedSubject};
use crate::{Outlines, Outlook, PackedEvents};

/// A snapshot has this many pixels along each side, whatever the grid.
pub const SNAPSHOT_SIZE: usize = 256;
/// The space-time picture's pixels along time and along the route.
pub const SPACE_TIME_SIZE: [usize; 2] = [160, 96];
/// A volume has this many samples along x, along y, and from time 0 to the horizon.
pub const VOLUME_SIZE: usize = 64;
/// A draft is planned on a grid of this size.
pub const DRAFT_SIZE: usize = 64;
const LARGE_STATES: usize = 4_000_000;
/// The planners that are quick enough to run on every change.
pub const QUICK_PLANNERS: [Planner; 3] = [Planner::Optimal, Planner::KeepMoving, Planner::NoWait];

/// The best planner that may wait, and the best that may not, for a scenario's way of steering.
pub fn waiting_and_not(scenario: &Scenario) -> [Planner; 2] {
    if scenario.any_heading {
        [Planner::AnyHeading, Planner::AnyHeadingKeepMoving]
    } else {
        [Planner::Optimal, Planner::KeepMoving]
    }
}

/// The planners whose plans come with every change of a scenario.
pub fn live_planners(scenario: &Scenario) -> impl Iterator<Item = Planner> + use<> {
    let steering = scenario.any_heading.then_some([Planner::AnyHeadingKeepMoving, Planner::AnyHeading]);
    QUICK_PLANNERS.into_iter().chain(steering.into_iter().flatten())
}

/// Whether its plans take several frames. Then a draft is shown first, and what is not on the map comes last.
pub fn is_large(scenario: &Scenario) -> bool {
    scenario.grid >= 2 * DRAFT_SIZE && scenario.grid.pow(2) * scenario.lattice().steps > LARGE_STATES
}

/// When a vehicle that drives straight there would arrive, barriers apart.
pub fn earliest_arrival(scenario: &Scenario, steers: bool) -> f64 {
    let (grid, stops) = (scenario.lattice(), scenario.stops());
    let legs = stops.windows(2);
    if steers {
        legs.map(|leg| (leg[1][0] - leg[0][0]).hypot(leg[1][1] - leg[0][1])).sum::<f64>() / scenario.speed
    } else {
        grid.time(legs.map(|leg| grid.snap(leg[0]).moves_to(grid.snap(leg[1]))).sum())
    }
}

/// A scenario, with the page's number for the table that it needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "PackedSubject", into = "PackedSubject")]
pub struct Subject {
    pub scenario: Scenario,
    pub table: Option<u32>,
    /// The member that comes true, if one has been picked. It is shown in place of the mean, and plans are priced in it.
    pub truth: Option<usize>,
}

impl Subject {
    pub fn of_peaks(scenario: Scenario) -> Self {
        Self { scenario, table: None, truth: None }
    }

    /// Snapshots are numbered from 0 at the start to this at the horizon. They are closer than the
    /// steps of a coarse grid, so that the threat moves smoothly.
    pub fn last_frame(&self) -> usize {
        self.scenario.lattice().steps.max(400)
    }

    /// Whether the two differ at most in their prices, their barriers, their trip and the member that comes true.
    pub fn has_field_of(&self, other: &Subject) -> bool {
        self.table == other.table && self.scenario.has_field_of(&other.scenario)
    }

    /// Whether the two have the same snapshots.
    pub fn looks_like(&self, other: &Subject) -> bool {
        self.truth == other.truth && self.has_field_of(other)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// The plans of the [`live_planners`] and of a vehicle that learns, and snapshots to show with them.
    Solve {
        frames: Vec<usize>,
    },
    /// The same, of a scenario that stands in for a [large](is_large) one.
    Draft {
        frames: Vec<usize>,
    },
    Snapshots {
        frames: Vec<usize>,
    },
    /// One planner's plan, and perhaps which states it expanded.
    Plan {
        planner: Planner,
        trace: bool,
    },
    /// A multiresolution drive's next few decisions, after the `known` ones.
    Drive {
        planner: Planner,
        known: usize,
    },
    Overlay {
        kind: OverlayKind,
        step: usize,
    },
    Choices {
        point: Point,
        step: usize,
    },
    Departures,
    Arrivals,
    Volume,
    /// The states of all routes that cost at most this share more than the optimum.
    Corridor(f64),
    Trace(Planner),
    SpaceTime {
        track: Vec<[f64; 3]>,
    },
    /// What a path that a person drove has cost so far.
    Judge {
        path: Vec<Point>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum OverlayKind {
    BestActions,
    CostToGo,
    LocalTest,
    /// What a multiresolution vehicle at this point knows.
    Knowledge(Point),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Solved {
        range: [f32; 2],
        /// The limit, on the scale of `range`.
        limit: Option<f32>,
        /// Where the grid planners start and end.
        ends: [Point; 2],
        outcomes: Vec<(Planner, Outcome)>,
        outlook: Option<Outlook>,
        snapshots: Vec<Snapshot>,
    },
    Snapshots(Vec<Snapshot>),
    Planned {
        planner: Planner,
        outcome: Outcome,
        expanded: Option<StateSet>,
    },
    /// `so_far` prices the path up to the last of the decisions.
    Driven {
        planner: Planner,
        decisions: Vec<Decision>,
        so_far: Timed,
    },
    Overlay(Overlay),
    /// The full cost of each of [`Action::ALL`].
    Choices([f64; 5]),
    /// The trip's cost for each step of departure. It is infinite where barriers leave no way.
    Departures(Vec<f64>),
    /// Latest arrivals, each with the trip's cost, whatever the scenario's own latest arrival is.
    Arrivals(Vec<[f64; 2]>),
    /// The threat's [level](crate::Shading::level) through all of space and time, slice by slice.
    Volume(ByteBuf),
    Corridor(Corridor),
    Traced(PackedEvents, Outcome),
    /// Threat levels by distance along the track, and within that by time up to the horizon.
    SpaceTime(ByteBuf),
    Judged(Judgement),
}

/// A plan, or why there is none.
pub type Outcome = Result<Timed, String>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "PackedPlan", into = "PackedPlan")]
pub struct Timed {
    pub plan: Plan,
    /// The computing time, with that of sampling what no other planner has.
    pub milliseconds: f64,
}

/// The threat's [level](crate::Shading::level) at each pixel, row by row from the least y.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub frame: usize,
    pub levels: ByteBuf,
    /// Those of all the members.
    pub outlines: Outlines,
}

/// The distance that has been driven by each row of a track.
pub fn distances_along(track: &[[f64; 3]]) -> Vec<f64> {
    let mut driven = vec![0.0];
    track.windows(2).for_each(|leg| {
        driven.push(driven[driven.len() - 1] + (leg[1][0] - leg[0][0]).hypot(leg[1][1] - leg[0][1]))
    });
    driven
}

/// What a map layer shows at one step. The buffers hold a byte for each grid point.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Overlay {
    /// An index into [`Action::ALL`], or past its end where there is none.
    BestActions(ByteBuf),
    /// From 0 to 254 for `dearest`, or [`OUT_OF_REACH`].
    CostToGo { levels: ByteBuf, dearest: f64 },
    /// 1 where the test holds for some neighbours, and 2 for all.
    LocalTest(ByteBuf),
    /// The cells that the vehicle knows by one value, and the ends of the crossings by which it knows the others.
    /// Each has its threat's [level](crate::Shading::level).
    Knowledge { cells: Vec<(Cell, u8)>, crossings: Vec<([Point; 2], u8)> },
}

pub const OUT_OF_REACH: u8 = 255;

/// The places and times that some route near the optimum passes through.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Corridor {
    pub states: StateSet,
    /// For each point, 1 if it is passed at any step.
    pub places: ByteBuf,
    /// A volume that is 255 wherever it holds such a state.
    pub volume: ByteBuf,
    /// How many such states there are, and how many lie on any route at all.
    pub counts: [u64; 2],
}

/// A bit for each point of each step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StateSet {
    area: usize,
    bits: ByteBuf,
}

impl StateSet {
    pub fn new(grid: &Grid) -> Self {
        let area = grid.size * grid.size;
        Self { area, bits: vec![0; (area * (grid.steps + 1)).div_ceil(8)].into() }
    }

    /// `index` is the point's place in a time slice.
    pub fn insert(&mut self, index: usize, step: usize) {
        let state = step * self.area + index;
        self.bits[state / 8] |= 1 << (state % 8);
    }

    pub fn contains(&self, index: usize, step: usize) -> bool {
        let state = step * self.area + index;
        self.bits[state / 8] >> (state % 8) & 1 == 1
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Judgement {
    pub plan: Plan,
    /// The step at which most was lost, if any was.
    pub worst: Option<Slip>,
    /// The path up to and with its first barred step, if it has one. `plan` stops short of that step.
    pub barred: Option<Vec<Point>>,
}

/// A step that was not the best.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Slip {
    pub step: usize,
    pub taken: Action,
    pub best: Action,
    pub loss: f64,
}
