//! The paper's two scenarios.
//!
//! Stored seeds depend on the generator and on the order of the draws: neither may change.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{Costs, Peak, Scenario, Shape, Threat, file::VERSION};
use crate::{Multires, NoGo};

const HALF_WIDTH: f64 = 10.0;
const WIDEST_SIGMA: f64 = 2.5;

/// A seed's uniform draws: four for the scenario's numbers, then eight for each peak.
pub(crate) struct Draws {
    /// The draws for the number of peaks, the floor, αw and αm.
    pub numbers: [f64; 4],
    generator: ChaCha8Rng,
}

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self::in_stream(seed, 0)
    }

    /// Each stream of a seed is independent of the others.
    pub fn in_stream(seed: u64, stream: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut draws = Self { numbers: [0.0; 4], generator: ChaCha8Rng::from_seed(key) };
        draws.generator.set_stream(stream);
        draws.numbers = std::array::from_fn(|_| draws.uniform());
        draws
    }

    pub fn uniform(&mut self) -> f64 {
        (self.generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    fn shape(&mut self) -> Shape {
        let [x, y, sigma_x, sigma_y] = [HALF_WIDTH, HALF_WIDTH, WIDEST_SIGMA, WIDEST_SIGMA]
            .map(|reach| reach * (2.0 * self.uniform() - 1.0));
        Shape { weight: 1.0, x, y, sigma_x, sigma_y }
    }
}

impl Peak {
    /// The endless series of random peaks that a seed stands for, on the square [−10, 10]².
    pub fn random(seed: u64) -> impl Iterator<Item = Peak> {
        let mut draws = Draws::new(seed);
        std::iter::repeat_with(move || Peak { from: draws.shape(), to: draws.shape() })
    }
}

impl Scenario {
    /// The paper's random scenario. A seed gives the same one on every platform and in every release.
    ///
    /// ```
    /// # use lull_core::Scenario;
    /// assert_eq!(Scenario::random(7), Scenario::random(7));
    /// assert!((3..=40).contains(&Scenario::random(7).field.peaks.len()));
    /// ```
    pub fn random(seed: u64) -> Self {
        let [peaks, floor, wait, movement] = Draws::new(seed).numbers;
        let peaks = Peak::random(seed).take(3 + (37.0 * peaks).round() as usize).collect();
        Self {
            version: VERSION,
            half_width: HALF_WIDTH,
            horizon: 100.0,
            speed: 1.0,
            grid: 40,
            start: [-HALF_WIDTH; 2],
            goal: [HALF_WIDTH; 2],
            via: Vec::new(),
            costs: Costs { wait: 0.1 * wait, movement, exposure: 1.0 },
            field: Threat::of_peaks(0.1 * floor, peaks),
            multires: Multires::default(),
            any_heading: false,
            no_go: NoGo::default(),
            arrive_by: None,
            update_at: None,
            vehicle: None,
            rival: None,
            truth: None,
            knots: false,
        }
    }

    /// The paper's three peaks on an N × N grid: the middle one fades while the outer two grow.
    pub fn three_peaks(grid: usize) -> Self {
        let peak = |centre, from, to| Peak {
            from: Shape::round(from, centre, 2.0),
            to: Shape::round(to, centre, 2.0),
        };
        let peaks =
            vec![peak([0.0, 0.0], 1.0, 0.0), peak([-6.0, 6.0], 0.5, 1.0), peak([6.0, -6.0], 0.5, 1.0)];
        Self {
            version: VERSION,
            half_width: HALF_WIDTH,
            horizon: 50.0,
            speed: 1.3,
            grid,
            start: [-9.0; 2],
            goal: [9.0; 2],
            via: Vec::new(),
            costs: Costs { wait: 0.0, movement: 0.13, exposure: 1.0 },
            field: Threat::of_peaks(0.0, peaks),
            multires: Multires::default(),
            any_heading: false,
            no_go: NoGo::default(),
            arrive_by: None,
            vehicle: None,
            rival: None,
            truth: None,
            knots: false,
            update_at: None,
        }
    }
}
