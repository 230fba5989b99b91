//! The prepared scenes. A link holds only what differs from its scene, so no scene may change.

use lull_core::{Costs, Peak, Scenario, Shape, Tide, Vortex};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    Storms,
    ThreePeaks,
    Paper,
    /// A random field with weights that favour waiting.
    Patient,
    /// Nothing moves, so waiting is useless.
    Still,
    /// A wall with one gap, which storms shut and open.
    Gate,
    /// An island, and a storm that may go to either side of it.
    Fork,
    /// A strait whose stream is faster than the boat, with a bay to anchor in.
    Tide,
    /// The four vortices of Ferraro, Martín de Diego and Sato Martín de Almagro (2021), moved to the middle of the map.
    Vortices,
    /// The paper's opening example, on roads.
    Truck,
    /// A scenario or a table that was opened from a file.
    Own,
}

/// A peak that keeps its shape as it travels.
fn storm([sigma_x, sigma_y]: [f64; 2], from: [f64; 2], to: [f64; 2]) -> Peak {
    let at = |[x, y]: [f64; 2]| Shape { weight: 1.0, x, y, sigma_x, sigma_y };
    Peak { from: at(from), to: at(to) }
}

impl Scene {
    pub const NAMES: [(&str, Scene); 11] = [
        ("storms", Self::Storms),
        ("three-peaks", Self::ThreePeaks),
        ("paper", Self::Paper),
        ("patient", Self::Patient),
        ("still", Self::Still),
        ("gate", Self::Gate),
        ("fork", Self::Fork),
        ("tide", Self::Tide),
        ("vortices", Self::Vortices),
        ("truck", Self::Truck),
        ("own", Self::Own),
    ];

    /// The seed that a scene opens with. For the random scenes it is chosen so that the best route waits.
    pub fn first_seed(self) -> u64 {
        match self {
            Self::Paper => 1600,
            Self::Patient => 858,
            _ => 0,
        }
    }

    /// The scenario with the scene's designed peaks, and the number of peaks in all.
    pub fn build(self, seed: u64) -> (Scenario, usize) {
        let mut scenario = match self {
            Self::Paper | Self::Patient => Scenario::random(seed),
            Self::Truck => road_stand_in(Costs { wait: 0.3, movement: 1.0, exposure: 2.0 }, 300.0),
            _ => Scenario::three_peaks(64),
        };
        match self {
            Self::Storms => cross(
                &mut scenario,
                vec![
                    storm([1.1, 1.9], [-2.9, -6.6], [-2.9, 38.4]),
                    storm([0.9, 5.0], [6.1, 18.0], [6.1, -19.8]),
                    storm([1.2, 2.6], [-8.2, -7.3], [-6.1, 3.6]),
                ],
            ),
            Self::Still => {
                let hills = [([1.2, 3.0], [-4.0, -2.0]), ([1.2, 3.0], [3.5, 3.0]), ([1.5, 1.5], [5.0, -8.0])];
                cross(&mut scenario, hills.map(|(sigma, at)| storm(sigma, at, at)).into());
            }
            Self::Gate => {
                let pair = [-7.5, -23.0].map(|y| storm([1.2, 3.2], [0.0, y], [0.0, y + 25.0]));
                cross(
                    &mut scenario,
                    pair.into_iter().chain([storm([1.6, 2.4], [-12.0, -7.0], [-12.0, -7.0])]).collect(),
                );
                let wall = |from: f64, to: f64| vec![[-0.6, from], [0.6, from], [0.6, to], [-0.6, to]];
                (scenario.start, scenario.goal) = ([-9.0, -4.0], [9.0, 4.0]);
                (scenario.no_go, scenario.field.limit) =
                    (vec![wall(-10.0, -2.0), wall(2.0, 10.0)].into(), Some(0.3));
            }
            Self::Fork => {
                let growing = |weight, sigma_y| Shape { weight, x: 3.0, y: 0.0, sigma_x: 2.0, sigma_y };
                // A haze lies over the start, so that the fork is the calmest place to wait.
                let haze = Shape { weight: 0.2, x: -13.0, y: 0.0, sigma_x: 2.2, sigma_y: 3.0 };
                cross(
                    &mut scenario,
                    vec![
                        Peak { from: growing(0.6, 1.2), to: growing(1.0, 3.0) },
                        Peak { from: haze, to: haze },
                    ],
                );
                let island =
                    vec![[-4.5, 0.0], [-1.5, 3.0], [4.5, 3.0], [7.5, 0.0], [4.5, -3.0], [-1.5, -3.0]];
                (scenario.horizon, scenario.costs.movement, scenario.no_go) =
                    (40.0, 0.03, vec![island].into());
                (scenario.field.error.size, scenario.update_at) = (0.8, Some(12.0));
            }
            Self::Tide => tidal_strait(&mut scenario),
            Self::Vortices => four_vortices(&mut scenario),
            Self::Patient => {
                (scenario.grid, scenario.field.floor) = (64, 0.002);
                // The ends are moved inwards, since from corner to corner most routes would creep along the map's edge.
                (scenario.start, scenario.goal) = ([-9.0, -6.0], [9.0, 6.0]);
                scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
            }
            Self::ThreePeaks | Self::Paper | Self::Truck | Self::Own => {}
        }
        let count = match self {
            Self::Patient => 20,
            Self::Own => 0,
            _ => scenario.field.peaks.len(),
        };
        if matches!(self, Self::Paper | Self::Patient | Self::Own) {
            scenario.field.peaks.clear();
        }
        (scenario, count)
    }

    pub fn story(self) -> &'static str {
        match self {
            Self::Storms => "Two storms cross the way, and a third closes in from behind.",
            Self::ThreePeaks => "The middle peak fades while the outer two grow.",
            Self::Paper => "With the paper's weights only one field in twelve shows a wait.",
            Self::Patient => "Waiting and driving are cheap, so most fields reward patience.",
            Self::Still => "These peaks never move, so a wait could gain nothing.",
            Self::Gate => "Storms shut the wall's one gap, and it opens only between them.",
            Self::Fork => {
                "A storm may leave the island to the left or the right. The next forecast will tell."
            }
            Self::Tide => {
                "In the narrows the tide outruns the boat. The fairway is busy, and the bay is calm."
            }
            Self::Vortices => "Four whirlpools, and only time counts. The quickest way is far from straight.",
            Self::Truck => {
                "A truck drives from Springfield to Boston in the morning rush, and may wait at a rest area."
            }
            Self::Own => "Opened from your file, which never leaves this browser.",
        }
    }
}

/// The scenario that stands in for roads: a trip of no length, on the smallest grid, with no threat.
pub(super) fn road_stand_in(costs: Costs, horizon: f64) -> Scenario {
    let mut scenario = Scenario::three_peaks(2);
    scenario.field.peaks.clear();
    (scenario.costs, scenario.horizon, scenario.goal) = (costs, horizon, scenario.start);
    scenario
}

fn tidal_strait(scenario: &mut Scenario) {
    // The one peak lies still along the strait. It stands for the ships in the fairway.
    cross(scenario, vec![storm([40.0, 2.0], [0.0; 2], [0.0; 2])]);
    scenario.flow.tide = Some(Tide { rate: 1.8, reach: 3.0, length: 8.0, period: 48.0, turns_at: 24.0 });
    (scenario.horizon, scenario.costs.exposure) = (45.0, 0.15);
    let bay = [
        [-7.8, 3.3],
        [-7.3, 3.8],
        [-7.6, 5.8],
        [-6.7, 7.6],
        [-5.0, 8.0],
        [-3.5, 7.0],
        [-3.1, 5.0],
        [-3.4, 3.2],
    ];
    let eastern_shore = [[-3.0, 2.7], [0.0, 2.4], [3.0, 2.7], [6.5, 3.3], [10.0, 3.9], [10.0, 10.0]];
    let coast = |middle: &[[f64; 2]]| [&[[-10.0, 10.0], [-10.0, 3.9]], middle, &eastern_shore].concat();
    let south = coast(&[[-6.5, 3.3]]).into_iter().map(|[x, y]| [x, -y]).collect();
    scenario.no_go = vec![coast(&bay), south].into();
}

fn four_vortices(scenario: &mut Scenario) {
    let vortex = |(x, y, spin)| Vortex { x, y, spin, radius: 3f64.sqrt().recip() };
    scenario.flow.vortices =
        [(2.0, -2.0, 1.7), (-1.0, -1.0, -1.7), (1.0, 1.0, -1.7), (-1.0, 2.0, -1.7)].map(vortex).into();
    (scenario.half_width, scenario.horizon, scenario.speed) = (4.0, 12.0, 1.0);
    (scenario.start, scenario.goal) = ([-3.0, -3.0], [3.0, -1.0]);
    // There is no threat, so with these prices the cost is the time.
    scenario.costs = Costs { wait: 1.0, movement: 1.0, exposure: 1.0 };
    scenario.field.peaks.clear();
}

/// A trip from west to east past the given peaks.
fn cross(scenario: &mut Scenario, peaks: Vec<Peak>) {
    (scenario.start, scenario.goal, scenario.speed) = ([-9.0, 0.0], [9.0, 0.0], 1.0);
    scenario.costs = Costs { wait: 0.002, movement: 0.06, exposure: 1.0 };
    (scenario.field.floor, scenario.field.peaks) = (0.002, peaks);
}
