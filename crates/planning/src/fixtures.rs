//! Random fields and trips for the tests, on the paper's map.

use lull_geometry::{Grid, Place};

use crate::map::{Costs, MapProblem, MapTrip, MapWorld, SampledField};
use crate::peaks::{Draws, Peak, Peaks};

/// With these prices, waiting often pays.
pub const CHEAP_WAITING: Costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
pub const CORNERS: [Place; 2] = [[-10.0; 2], [10.0; 2]];

pub fn grid(size: usize) -> Grid {
    Grid::new(size, 10.0, 100.0, 1.0)
}

pub fn peaks(seed: u64, count: usize) -> Peaks {
    let (forecast, floor) = (Peak::random(seed).take(count).collect(), 0.1 * Draws::new(seed).numbers[1]);
    Peaks { forecast, members: Vec::new(), most_growth: 1.0, floor, normalize: true, horizon: 100.0 }
}

/// Futures in which the peaks end further and further to the east.
pub fn members(peaks: &Peaks, count: usize) -> Vec<Vec<Peak>> {
    let shifted = |by: usize| {
        let mut peaks = peaks.forecast.clone();
        peaks.iter_mut().for_each(|peak| peak.to.x += 0.3 * by as f64);
        peaks
    };
    (0..count).map(shifted).collect()
}

pub fn field(seed: u64, size: usize) -> SampledField {
    Peaks { floor: 0.002, ..peaks(seed, 3 + seed as usize % 38) }.sample(&grid(size), &mut |_| ())
}

/// Two places on the map.
pub fn ends(seed: u64) -> [Place; 2] {
    let Peak { from, to } = Peak::random(seed + 1000).next().unwrap();
    [[from.x, from.y], [to.x, to.y]]
}

pub fn problem(field: SampledField, costs: Costs, limit: Option<f32>, ends: [Place; 2]) -> MapProblem {
    let world = MapWorld::new(field, costs).with_barriers(&[], None, limit);
    MapProblem::new(world, MapTrip { stops: ends.into(), speed: 1.0, deadline: 100.0 })
}
