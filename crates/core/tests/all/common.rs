//! What the test files share: small random scenarios, and the model written out independently.

use geo::{Intersects, Line, LineString, Polygon, Rect};
use lull_core::{Costs, Peak, Plan, Point, Scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-5 * expected.abs() + 1e-12, "found {found}, expected {expected}");
}

#[track_caller]
pub fn assert_at_most(lower: f64, higher: f64) {
    assert!(lower <= higher * (1.0 + 1e-5) + 1e-12, "{lower} is above {higher}");
}

fn price(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 2 => 0.0..most / 20.0, 2 => 0.0..most]
}

/// Valid scenarios with any trip, zero prices, tight horizons, and fields normalized or not.
pub fn scenarios(sizes: impl Strategy<Value = usize>) -> impl Strategy<Value = Scenario> {
    let place = || [-10.0..=10.0, -10.0..=10.0];
    let costs = (price(0.1), price(1.0), prop_oneof![1 => Just(0.0), 9 => 0.1..3.0]);
    let field = (any::<u64>(), 0..25usize, price(0.1), any::<bool>());
    (sizes, place(), place(), 10.0..110.0, costs, field)
        .prop_map(
            |(size, start, goal, horizon, (wait, movement, exposure), (seed, peaks, floor, normalize))| {
                let mut scenario = Scenario::random(seed);
                (scenario.grid, scenario.start, scenario.goal, scenario.horizon) =
                    (size, start, goal, horizon);
                scenario.costs = Costs { wait, movement, exposure };
                scenario.field.peaks = Peak::random(seed).take(peaks).collect();
                (scenario.field.floor, scenario.field.normalize) = (floor, normalize);
                scenario
            },
        )
        .prop_filter("the goal must be in reach", |scenario| scenario.validate().is_ok())
}

/// Stars with any number of points, and walls that are far thinner than any grid.
fn polygon() -> impl Strategy<Value = Vec<[f64; 2]>> {
    let place = || [-11.0..11.0, -11.0..11.0f64];
    let star = (place(), prop::collection::vec(0.3..4.0f64, 3..9)).prop_map(|([x, y], radii)| {
        let angle = |index: usize| std::f64::consts::TAU * index as f64 / radii.len() as f64 + x;
        radii
            .iter()
            .enumerate()
            .map(|(index, radius)| [x + radius * angle(index).cos(), y + radius * angle(index).sin()])
            .collect()
    });
    let wall = (place(), place()).prop_map(|([a, b], [c, d])| vec![[a, b], [c, d], [c + 1e-4, d + 2e-4]]);
    prop_oneof![star, wall]
}

/// The same scenarios with polygons, a limit, or both.
pub fn barred_scenarios(sizes: impl Strategy<Value = usize>) -> impl Strategy<Value = Scenario> {
    (scenarios(sizes), prop::collection::vec(polygon(), 0..5), prop::option::of(0.05..0.7))
        .prop_map(|(mut scenario, polygons, limit)| {
            (scenario.no_go, scenario.field.limit) = (polygons.into(), limit);
            scenario
        })
        .prop_filter("no end may be in a polygon", |scenario| {
            scenario.has_barriers() && scenario.validate().is_ok()
        })
}

fn sum_of_peaks(scenario: &Scenario, [x, y, time]: [f64; 3]) -> f64 {
    let share = time / scenario.horizon;
    let mix = |from: f64, to: f64| from * (1.0 - share) + to * share;
    let term = |offset: f64, sigma: f64| offset.powi(2) / (2.0 * sigma.powi(2).max(1e-18));
    let height = |Peak { from, to }: &Peak| {
        let along_x = term(x - mix(from.x, to.x), mix(from.sigma_x, to.sigma_x));
        let along_y = term(y - mix(from.y, to.y), mix(from.sigma_y, to.sigma_y));
        mix(from.weight, to.weight) * (-along_x - along_y).exp()
    };
    scenario.field.peaks.iter().map(height).sum()
}

/// Checks that a track is legal but for the limit, and gives its cost and the most threat that it
/// meets, from many close samples. The `geo` crate judges the polygons.
#[track_caller]
pub fn price_track(scenario: &Scenario, track: &[[f64; 3]], threat: impl Fn([f64; 3]) -> f64) -> (f64, f64) {
    let (mut cost, mut worst, costs) = (0.0, threat(track[0]), scenario.costs);
    assert!(track[0][2] == 0.0 && track[track.len() - 1][2] <= scenario.horizon * (1.0 + 1e-9));
    assert!(track.iter().all(|[x, y, _]| x.abs().max(y.abs()) <= scenario.half_width * (1.0 + 1e-9)));
    for leg in track.windows(2) {
        let ([x, y, time], [to_x, to_y, to_time]) = (leg[0], leg[1]);
        let (length, duration) = ((to_x - x).hypot(to_y - y), to_time - time);
        assert!(
            duration > 0.0 && (length == 0.0 || (length / duration / scenario.speed - 1.0).abs() < 1e-6),
            "{leg:?}"
        );
        assert!(
            !polygons(scenario).any(|polygon| polygon.intersects(&Line::new([x, y], [to_x, to_y]))),
            "{leg:?}"
        );
        let count = (duration * scenario.speed / scenario.half_width * 5000.0).ceil();
        let at = |index: f64| {
            threat([0, 1, 2].map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * index / count))
        };
        let met: Vec<_> = (0..count as usize).map(|index| at(index as f64 + 0.5)).collect();
        // A σ that passes through zero leaves a ridge as thin as these samples are apart, so look closer there.
        let mean_near = |index: usize| {
            let [before, after] = [index.saturating_sub(1), (index + 1).min(met.len() - 1)].map(|at| met[at]);
            if (before + after - 2.0 * met[index]).abs() <= 0.01 * met[index] + 1e-9 {
                return met[index];
            }
            (0..100).map(|part| at(index as f64 + (f64::from(part) + 0.5) / 100.0)).sum::<f64>() / 100.0
        };
        cost += if length == 0.0 { costs.wait * duration } else { costs.movement * length };
        cost += costs.exposure * duration * (0..met.len()).map(mean_near).sum::<f64>() / count;
        worst = met.into_iter().fold(worst, f64::max);
    }
    (cost, worst)
}

fn polygons(scenario: &Scenario) -> impl Iterator<Item = Polygon> {
    scenario.no_go.iter().map(|corners| Polygon::new(LineString::from(corners.clone()), Vec::new()))
}

/// The model's formulas in f64, with one exponential for each peak, point and step.
pub struct Model {
    pub scenario: Scenario,
    pub steps: usize,
    pub start: Point,
    pub goal: Point,
    spacing: f64,
    /// The least and the greatest sum of peaks on the grid.
    extremes: [f64; 2],
    sums: Vec<f64>,
    threat: Vec<f64>,
    barred: Vec<bool>,
}

impl Model {
    pub fn new(scenario: &Scenario) -> Self {
        let (size, width) = (scenario.grid, scenario.half_width);
        let spacing = 2.0 * width / (size - 1) as f64;
        let steps = (scenario.horizon * scenario.speed / spacing + 1e-9) as usize;
        let position =
            |index: usize| [index % size, index / size % size].map(|at| at as f64 * spacing - width);
        let row = |state: usize| {
            [position(state)[0], position(state)[1], (state / size / size) as f64 * spacing / scenario.speed]
        };
        let sums: Vec<f64> =
            (0..size * size * (steps + 1)).map(|state| sum_of_peaks(scenario, row(state))).collect();
        let extremes =
            [sums.iter().copied().fold(f64::INFINITY, f64::min), sums.iter().copied().fold(0.0, f64::max)];
        let meets_polygon = |[x, y]: [f64; 2]| {
            let square =
                Rect::new([x - spacing / 2.0, y - spacing / 2.0], [x + spacing / 2.0, y + spacing / 2.0]);
            polygons(scenario).any(|polygon| polygon.intersects(&square))
        };
        let barred: Vec<_> = (0..size * size).map(position).map(meets_polygon).collect();
        let end_point = |place @ [x, y]: [f64; 2]| {
            let own = Point::from(place.map(|x| ((x + width) / spacing + 0.5) as usize));
            let is_in_sight = |index: &usize| {
                !polygons(scenario).any(|polygon| polygon.intersects(&Line::new(place, position(*index))))
            };
            let away = |index: &usize| (position(*index)[0] - x).hypot(position(*index)[1] - y);
            let free = (0..size * size)
                .filter(|&index| barred[own.j * size + own.i] && !barred[index])
                .filter(is_in_sight);
            free.min_by(|a, b| away(a).total_cmp(&away(b)))
                .map_or(own, |index| Point { i: index % size, j: index / size })
        };
        let (start, goal) = (end_point(scenario.start), end_point(scenario.goal));
        let mut model = Self {
            scenario: scenario.clone(),
            steps,
            start,
            goal,
            spacing,
            extremes,
            sums,
            threat: Vec::new(),
            barred,
        };
        model.threat = model.sums.iter().map(|&sum| model.scale(sum)).collect();
        model
    }

    /// One for each member of the scenario's forecast error, scaled together.
    pub fn of_members(scenario: &Scenario) -> Vec<Self> {
        let alone = |member| {
            let mut own = scenario.clone();
            (own.field.peaks, own.field.error) = (scenario.peaks_of_member(member), Default::default());
            Self::new(&own)
        };
        let mut models: Vec<_> = (0..scenario.field.error.count()).map(alone).collect();
        let extremes =
            models.iter().map(|model| model.extremes).reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]).unwrap();
        for model in &mut models {
            model.extremes = extremes;
            model.threat = model.sums.iter().map(|&sum| model.scale(sum)).collect();
        }
        models
    }

    fn scale(&self, sum: f64) -> f64 {
        let ([least, most], floor) = (self.extremes, self.scenario.field.floor);
        match self.scenario.field.normalize {
            true if most > least => floor + (1.0 - floor) * (sum - least).max(0.0) / (most - least),
            true => floor,
            false => floor + sum,
        }
    }

    pub fn threat_at(&self, row: [f64; 3]) -> f64 {
        self.scale(sum_of_peaks(&self.scenario, row))
    }

    /// The greatest threat on the grid, less the least.
    pub fn threat_span(&self) -> f64 {
        self.scale(self.extremes[1]) - self.scale(self.extremes[0])
    }

    pub fn is_open(&self, Point { i, j }: Point, step: usize) -> bool {
        let size = self.scenario.grid;
        !self.barred[j * size + i]
            && self
                .scenario
                .field
                .limit
                .is_none_or(|limit| self.threat[(step * size + j) * size + i] <= limit)
    }

    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        let Scenario { grid: size, costs, speed, .. } = self.scenario;
        let step_time = self.spacing / speed;
        let effort = if from == to { costs.wait * step_time } else { costs.movement * self.spacing };
        effort + costs.exposure * step_time * self.threat[((step + 1) * size + to.j) * size + to.i]
    }

    pub fn optimum(&self, may_wait: bool) -> f64 {
        self.optimum_if_any(may_wait).unwrap()
    }

    /// The optimum by the `pathfinding` crate's Dijkstra. Costs travel as bits, which order as they do.
    pub fn optimum_if_any(&self, may_wait: bool) -> Option<f64> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        struct Cost(u64);
        impl std::ops::Add for Cost {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self((f64::from_bits(self.0) + f64::from_bits(other.0)).to_bits())
            }
        }
        impl pathfinding::num_traits::Zero for Cost {
            fn zero() -> Self {
                Self(0)
            }
            fn is_zero(&self) -> bool {
                self.0 == 0
            }
        }
        let size = self.scenario.grid;
        let successors = |&(Point { i, j }, step): &(Point, usize)| {
            [[i + 1, j], [i.wrapping_sub(1), j], [i, j + 1], [i, j.wrapping_sub(1)], [i, j]]
                .into_iter()
                .take(if may_wait { 5 } else { 4 })
                .map(Point::from)
                .filter(move |next| {
                    next.i < size && next.j < size && step < self.steps && self.is_open(*next, step + 1)
                })
                .map(move |next| {
                    ((next, step + 1), Cost(self.step_cost(Point { i, j }, next, step).abs().to_bits()))
                })
        };
        let found =
            pathfinding::prelude::dijkstra(&(self.start, 0), successors, |state| state.0 == self.goal);
        found.filter(|_| self.is_open(self.start, 0)).map(|(_, cost)| f64::from_bits(cost.0))
    }

    /// Checks that the path is legal, and that the plan tells the truth about it.
    #[track_caller]
    pub fn check(&self, plan: &Plan) {
        let path = &plan.path;
        assert_eq!(path[0], self.start);
        assert_eq!(path.iter().position(|&point| point == self.goal), Some(path.len() - 1));
        assert!(path.len() <= self.steps + 1);
        assert!(path.iter().all(|point| point.i.max(point.j) < self.scenario.grid));
        assert!(path.windows(2).all(|pair| pair[0].moves_to(pair[1]) <= 1));
        assert!(path.iter().enumerate().all(|(step, &point)| self.is_open(point, step)));
        let place =
            |point: &Point| [point.i, point.j].map(|at| at as f64 * self.spacing - self.scenario.half_width);
        assert!(path.iter().map(place).eq(plan.track.iter().map(|&[x, y, _]| [x, y])));
        // With no threat to sample, this checks only that the track is legal.
        price_track(&self.scenario, &plan.track, |_| 0.0);
        let cost =
            path.windows(2).enumerate().map(|(step, pair)| self.step_cost(pair[0], pair[1], step)).sum();
        assert_close(plan.cost, cost);
        assert_close(plan.parts.exposure + plan.parts.moving + plan.parts.waiting, cost);
        let stood: Vec<_> = (0..path.len() - 1).filter(|&step| path[step] == path[step + 1]).collect();
        let listed: Vec<_> = plan.waits.iter().flat_map(|wait| wait.step..wait.step + wait.steps).collect();
        assert_eq!(stood, listed);
        assert_close(plan.parts.waiting, self.scenario.costs.wait * plan.time_waited());
    }
}
