//! What the test files share: small random scenarios, and the model written out independently.
#![allow(dead_code, reason = "each test file uses only a part")]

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

/// The model's formulas in f64, with one exponential for each peak, point and step.
pub struct Model {
    pub scenario: Scenario,
    pub steps: usize,
    pub start: Point,
    pub goal: Point,
    spacing: f64,
    threat: Vec<f64>,
}

impl Model {
    pub fn new(scenario: &Scenario) -> Self {
        let (size, width) = (scenario.grid, scenario.half_width);
        let spacing = 2.0 * width / (size - 1) as f64;
        let steps = (scenario.horizon * scenario.speed / spacing + 1e-9) as usize;
        let sum = |state: usize| -> f64 {
            let [x, y] = [state % size, state / size % size].map(|index| index as f64 * spacing - width);
            let share = (state / size / size) as f64 * spacing / scenario.speed / scenario.horizon;
            let mix = |from: f64, to: f64| from * (1.0 - share) + to * share;
            let term = |offset: f64, sigma: f64| offset.powi(2) / (2.0 * sigma.powi(2).max(1e-18));
            let height = |Peak { from, to }: &Peak| {
                let along_x = term(x - mix(from.x, to.x), mix(from.sigma_x, to.sigma_x));
                let along_y = term(y - mix(from.y, to.y), mix(from.sigma_y, to.sigma_y));
                mix(from.weight, to.weight) * (-along_x - along_y).exp()
            };
            scenario.field.peaks.iter().map(height).sum()
        };
        let sums: Vec<f64> = (0..size * size * (steps + 1)).map(sum).collect();
        let least = sums.iter().copied().fold(f64::INFINITY, f64::min);
        let most = sums.iter().copied().fold(0.0, f64::max);
        let floor = scenario.field.floor;
        let scale = |sum: &f64| match scenario.field.normalize {
            true if most > least => floor + (1.0 - floor) * (sum - least) / (most - least),
            true => floor,
            false => floor + sum,
        };
        let snap = |place: [f64; 2]| Point::from(place.map(|x| ((x + width) / spacing + 0.5) as usize));
        let (start, goal) = (snap(scenario.start), snap(scenario.goal));
        Self {
            scenario: scenario.clone(),
            steps,
            start,
            goal,
            spacing,
            threat: sums.iter().map(scale).collect(),
        }
    }

    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        let Scenario { grid: size, costs, speed, .. } = self.scenario;
        let step_time = self.spacing / speed;
        let effort = if from == to { costs.wait * step_time } else { costs.movement * self.spacing };
        effort + costs.exposure * step_time * self.threat[((step + 1) * size + to.j) * size + to.i]
    }

    /// The optimum by the `pathfinding` crate's Dijkstra. Costs travel as bits, which order as they do.
    pub fn optimum(&self, may_wait: bool) -> f64 {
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
                .filter(move |next| next.i < size && next.j < size && step < self.steps)
                .map(move |next| {
                    ((next, step + 1), Cost(self.step_cost(Point { i, j }, next, step).abs().to_bits()))
                })
        };
        let found =
            pathfinding::prelude::dijkstra(&(self.start, 0), successors, |state| state.0 == self.goal);
        f64::from_bits(found.unwrap().1.0)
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
