//! The subject that the page asks about, and the values that the answers are made of.

use lull_core::scoring::Mistake;
use lull_core::{Cell, Grid, Plan, Planner, Point, Scenario};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::packing::{PackedPlan, PackedSubject};
use crate::{MemberCosts, Outlines, RoadMap, Roads};

/// A snapshot has this many pixels along each side, whatever the grid.
pub const SNAPSHOT_SIZE: usize = 256;
/// The space-time picture's pixels along time and along the route.
pub const SPACE_TIME_SIZE: [usize; 2] = [160, 96];
/// A volume has this many samples along x, along y, and from time 0 to the horizon.
pub const VOLUME_SIZE: usize = 64;
/// A draft is planned on a grid of this size.
pub const DRAFT_SIZE: usize = 64;
const LARGE_STATES: f64 = 4e6;
/// The planners that are quick enough to run on every change.
pub const QUICK_PLANNERS: [Planner; 3] = [Planner::Optimal, Planner::KeepMoving, Planner::NoWait];

/// The best planner that may wait, and the best that may not, for a scenario's way of steering.
pub fn waiting_and_not(scenario: &Scenario) -> [Planner; 2] {
    let best = if scenario.any_heading { Planner::AnyHeading } else { Planner::Optimal };
    [best, best.without_waits()]
}

/// The planners whose plans come with every change of a scenario.
pub fn live_planners(scenario: &Scenario) -> impl Iterator<Item = Planner> + use<> {
    let steering = scenario.any_heading.then_some([Planner::AnyHeadingKeepMoving, Planner::AnyHeading]);
    QUICK_PLANNERS.into_iter().chain(steering.into_iter().flatten())
}

/// Whether a scenario's plans take several frames to compute. If so, a draft is shown first, and plans that are not on
/// the map are computed last.
pub fn is_large(scenario: &Scenario) -> bool {
    scenario.grid >= 2 * DRAFT_SIZE && scenario.lattice().states() > LARGE_STATES
}

/// When a vehicle would arrive if it drove each stage directly, ignoring any barriers. A flow may carry it there at any
/// time, so then this is 0.
pub fn earliest_arrival(scenario: &Scenario, steers: bool) -> f64 {
    let (grid, stops) = (scenario.lattice(), scenario.stops());
    let stages = stops.windows(2);
    if scenario.is_carried() {
        0.0
    } else if steers {
        stages.map(|ends| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1])).sum::<f64>()
            / scenario.speed
    } else {
        grid.time(stages.map(|ends| grid.snap(ends[0]).moves_to(grid.snap(ends[1]))).sum())
    }
}

/// What a question is about: a scenario, the page's number for the table that it needs, and the member that comes true.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "PackedSubject", into = "PackedSubject")]
pub struct Subject {
    pub scenario: Scenario,
    pub table: Option<u32>,
    /// The member that comes true, if one has been picked. It is shown in place of the mean, and plans are priced in it.
    pub truth: Option<usize>,
    /// With roads, the scenario has no field. It gives the prices, the horizon, and the steps by which the trip is played.
    pub roads: Option<Roads>,
}

impl Subject {
    pub fn of_peaks(scenario: Scenario) -> Self {
        Self { scenario, table: None, truth: None, roads: None }
    }

    /// Snapshots are numbered from 0 at the start to this at the horizon. They are closer than the
    /// steps of a coarse grid, so that the threat moves smoothly.
    pub fn last_frame(&self) -> usize {
        self.scenario.lattice().steps.max(400)
    }

    /// Whether two subjects share one field. They may still differ in their prices, their barriers, their trip and the
    /// member that comes true.
    pub fn has_field_of(&self, other: &Subject) -> bool {
        self.table == other.table && self.scenario.has_field_of(&other.scenario)
    }

    /// Whether two subjects have the same pictures of the threat.
    pub fn looks_like(&self, other: &Subject) -> bool {
        self.truth == other.truth && self.has_field_of(other)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum OverlayKind {
    BestActions,
    CostToGo,
    LocalTest,
    /// What a multiresolution vehicle at this point knows.
    Knowledge(Point),
}

/// The first answer about a subject: all that the map needs to show it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved {
    /// The least and the greatest threat.
    pub range: [f32; 2],
    /// The threat limit, on the scale of `range`.
    pub limit: Option<f32>,
    /// The grid points at which the grid planners start and end.
    pub ends: [Point; 2],
    pub outcomes: Vec<(Planner, Outcome)>,
    pub by_member: Option<MemberCosts>,
    pub snapshots: Vec<Snapshot>,
    pub roads: Option<Box<RoadMap>>,
}

/// A plan, or why there is none.
pub type Outcome = Result<Timed, String>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "PackedPlan", into = "PackedPlan")]
pub struct Timed {
    pub plan: Plan,
    /// The computing time. It includes sampling any part of the field that no earlier planner had sampled.
    pub milliseconds: f64,
}

/// The threat's [level](crate::Shading::level) at each pixel, row by row from the least y.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub frame: usize,
    pub levels: ByteBuf,
    /// The outlines of all the members, if the field has any.
    pub outlines: Outlines,
}

/// For each waypoint of a track, the distance that has been driven up to it.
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
    /// The best action at each point, as an index into [`lull_core::Action::ALL`]. An index past the end means that there is none.
    BestActions(ByteBuf),
    /// The cost to go from each point: from 0 for no cost to 254 for the `dearest`, or else [`OUT_OF_REACH`].
    CostToGo { levels: ByteBuf, dearest: f64 },
    /// Where the paper's local test allows a wait: 1 if it holds for some neighbours, 2 if for all, and otherwise 0.
    LocalTest(ByteBuf),
    /// What a multiresolution vehicle knows: the cells for which it has a single value, and the two ends of each
    /// crossing by which it knows the other cells. Each comes with its threat's [level](crate::Shading::level).
    Knowledge { cells: Vec<(Cell, u8)>, crossings: Vec<([Point; 2], u8)> },
}

pub const OUT_OF_REACH: u8 = 255;

/// The places and times that some route near the optimum passes through.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Corridor {
    pub states: StateSet,
    /// For each grid point, 1 if the corridor passes it at any step.
    pub places: ByteBuf,
    /// The corridor as a volume for the 3-D view: 255 inside it, and 0 outside.
    pub volume: ByteBuf,
    /// How many states are in the corridor, and how many lie on any route at all.
    pub counts: [u64; 2],
}

/// A set of states, held as one bit for each grid point at each step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StateSet {
    area: usize,
    bits: ByteBuf,
}

impl StateSet {
    pub fn new(grid: &Grid) -> Self {
        let area = grid.area();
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
    pub worst: Option<Mistake>,
    /// The path up to and including its first barred step, if it has one. `plan` stops short of that step.
    pub barred: Option<Vec<Point>>,
}
