//! The paper's random peaks.
//!
//! Stored seeds depend on the generator and on the order of the draws: neither may change.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::shape::{Peak, Shape};

const HALF_WIDTH: f64 = 10.0;
const WIDEST_SIGMA: f64 = 2.5;

/// A seed's uniform draws: four for the scenario's numbers, then eight for each peak.
pub struct Draws {
    /// The draws for the number of peaks, the floor, αw and αm.
    pub numbers: [f64; 4],
    generator: ChaCha8Rng,
}

impl Draws {
    /// The draws of a seed.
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

    /// The next draw, from 0 up to 1.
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
