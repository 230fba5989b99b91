//! Turns sums of peaks into threat: in f32 lanes where that is exact enough, and otherwise in f64.

use std::sync::Arc;

use super::gaussian::Gaussians;
use super::gaussian_simd::{LEAST_SIZE, Summer};
use super::passing::Passing;
use super::{Row, Samples, Source, along, kept_slices};
use crate::{Progress, Scenario, Threat};

/// The tails that are left out add up to at most this share of the floor.
const TAIL_SHARE: f64 = 1e-6;
/// With no floor, tails are kept as far as f32 can hold their product.
const FARTHEST_REACH: f64 = 9.0;
/// Tails are cut before the extremes are known. This is how far normalizing may then enlarge the tallest peak.
const MOST_ENLARGEMENT: f64 = 4.0;

/// threat = floor + gain × (sum − base)
#[derive(Clone, Copy)]
struct Scale {
    floor: f64,
    gain: f64,
    base: f64,
}

impl Scale {
    fn new(threat: &Threat, [least, most]: [f64; 2]) -> Self {
        let floor = threat.floor;
        if !threat.normalize {
            return Self { floor, gain: 1.0, base: 0.0 };
        }
        let is_constant = most - least <= (1e-12 * most).max(1e-300);
        Self { floor, gain: if is_constant { 0.0 } else { (1.0 - floor) / (most - least) }, base: least }
    }

    fn apply(self, sum: f64) -> f32 {
        (self.floor + self.gain * (sum - self.base).max(0.0)) as f32
    }
}

/// How the SIMD kernel is set for one scenario.
#[derive(Clone, Copy)]
struct Lanes {
    /// The tallest peak's weight, in units of which the kernel sums.
    unit: f64,
    /// How many σ from its centre a peak is followed.
    reach: f64,
}

impl Lanes {
    fn new(threat: &Threat) -> Option<Self> {
        let weights =
            threat.peaks.iter().map(|peak| peak.from.weight.max(peak.to.weight * threat.error.most_growth()));
        let unit = weights.clone().fold(0.0, f64::max);
        let most_gain = if threat.normalize { MOST_ENLARGEMENT / unit } else { 1.0 };
        let tail = TAIL_SHARE * threat.floor / (most_gain * weights.sum::<f64>());
        // Rounded up, so that no platform's logarithm gives another reach.
        let reach = ((-2.0 * tail.min(0.5).ln()).sqrt() * 8.0).ceil() / 8.0;
        (unit > 1e-12).then_some(Self { unit, reach: reach.min(FARTHEST_REACH) })
    }

    /// False for a field of broad or distant peaks, where normalizing would enlarge the errors.
    fn is_exact_enough(self, scale: Scale) -> bool {
        let is_enlarged = scale.gain * self.unit > MOST_ENLARGEMENT && scale.gain != 1.0;
        let cancels = scale.gain * scale.base > (5.0 * scale.floor).max(1e-3);
        let looks_constant = scale.gain == 0.0;
        !(is_enlarged || cancels || looks_constant)
    }

    fn rescale(self, scale: Scale, slice: &mut [f32]) {
        let (floor, gain, base) =
            (scale.floor as f32, (scale.gain * self.unit) as f32, (scale.base / self.unit) as f32);
        slice.iter_mut().for_each(|sum| *sum = floor + gain * (*sum - base));
    }
}

struct Peaks {
    gaussians: Gaussians,
    scale: Scale,
    lanes: Option<Lanes>,
}

impl Source for Peaks {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        match self.lanes {
            Some(lanes) if size >= LEAST_SIZE => {
                Summer::new(&self.gaussians, size, lanes.unit, lanes.reach).fill(time, slice);
                lanes.rescale(self.scale, slice);
            }
            _ => {
                let sums = self.gaussians.sums(size, time);
                slice.iter_mut().zip(sums).for_each(|(threat, sum)| *threat = self.scale.apply(sum));
            }
        }
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        self.scale.apply(self.gaussians.sum_at(position, time, self.reach()))
    }

    fn along(&self, from: Row, to: Row) -> (f64, f32) {
        let passing = Passing::new(&self.gaussians, from, to, self.reach());
        along(|share| self.scale.apply(passing.sum(share)), |from, to| passing.is_smooth(from, to))
    }
}

impl Peaks {
    fn reach(&self) -> f64 {
        self.lanes.map_or(f64::INFINITY, |lanes| lanes.reach)
    }
}

pub(super) fn sample(scenario: &Scenario, progress: Progress) -> Samples {
    sample_in_lanes(scenario, progress).unwrap_or_else(|| sample_plainly(scenario, progress))
}

fn widen([least, most]: [f64; 2], value: f64) -> [f64; 2] {
    [least.min(value), most.max(value)]
}

/// The mean of the futures as a source, and each of them if there are several.
fn sources(
    futures: Vec<Gaussians>,
    scale: Scale,
    lanes: Option<Lanes>,
) -> (Arc<dyn Source>, impl Iterator<Item = Arc<dyn Source>>) {
    let source = move |gaussians| Arc::new(Peaks { gaussians, scale, lanes }) as _;
    let has_members = futures.len() > 1;
    (source(Gaussians::mean(&futures)), futures.into_iter().filter(move |_| has_members).map(source))
}

fn sample_in_lanes(scenario: &Scenario, progress: Progress) -> Option<Samples> {
    let grid = scenario.lattice();
    let lanes = Lanes::new(&scenario.field).filter(|_| grid.size >= LEAST_SIZE)?;
    let futures = Gaussians::of(scenario);
    let mut kept: Vec<_> =
        (0..kept_slices(&grid)).map(|_| vec![0.0; grid.area()].into_boxed_slice()).collect();
    let (mut spare, mut extremes) = (vec![0.0; grid.area()], [f64::INFINITY, 0.0]);
    for (index, gaussians) in futures.iter().enumerate() {
        let mut summer = Summer::new(gaussians, grid.size, lanes.unit, lanes.reach);
        for step in 0..=grid.steps {
            let sums = match kept.get_mut(step) {
                Some(slice) if index == 0 => summer.fill(grid.time(step), slice),
                total => {
                    let sums = summer.fill(grid.time(step), &mut spare);
                    let total = total.map_or(&mut [][..], |slice| slice);
                    total.iter_mut().zip(&spare).for_each(|(total, own)| *total += own);
                    sums
                }
            };
            extremes = sums.map(|sum| f64::from(sum) * lanes.unit).into_iter().fold(extremes, widen);
            progress((index as f64 + step as f64 / (grid.steps + 1) as f64) / futures.len() as f64);
        }
    }
    let scale = Scale::new(&scenario.field, extremes);
    if !lanes.is_exact_enough(scale) {
        return None;
    }
    if futures.len() > 1 {
        // Rounding must not take a mean below the least of what it is made of.
        let (count, least) = (futures.len() as f32, (extremes[0] / lanes.unit) as f32);
        kept.iter_mut().flatten().for_each(|total| *total = (*total / count).max(least));
    }
    kept.iter_mut().for_each(|slice| lanes.rescale(scale, slice));
    let (mean, members) = sources(futures, scale, Some(lanes));
    Some(Samples::new(mean, kept, extremes.map(|sum| scale.apply(sum))).with_members(members))
}

fn sample_plainly(scenario: &Scenario, progress: Progress) -> Samples {
    let grid = scenario.lattice();
    let futures = Gaussians::of(scenario);
    let mut extremes = [f64::INFINITY, 0.0];
    for step in 0..=grid.steps {
        let sums = futures.iter().flat_map(|gaussians| gaussians.sums(grid.size, grid.time(step)));
        extremes = sums.fold(extremes, widen);
        progress(0.5 * step as f64 / (grid.steps + 1) as f64);
    }
    let scale = Scale::new(&scenario.field, extremes);
    let range = extremes.map(|sum| scale.apply(sum));
    let (mean, members) = sources(futures, scale, None);
    Samples::of(mean, &grid, range, &mut |share| progress(0.5 + 0.5 * share)).with_members(members)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Peak;

    #[test]
    fn lanes_agree_with_the_plain_sums() {
        for (seed, size) in (0..24).zip([8, 9, 13, 16, 31, 40].into_iter().cycle()) {
            let mut scenario = Scenario::random(seed);
            scenario.grid = size;
            scenario.field.normalize = seed % 3 != 0;
            scenario.field.peaks = Peak::random(seed).take(5 + 4 * seed as usize).collect();
            scenario.field.error.size = if seed % 8 == 1 { 0.4 } else { 0.0 };
            let tuned = sample_in_lanes(&scenario, &mut |_| ()).expect("the paper's fields suit the lanes");
            let plain = sample_plainly(&scenario, &mut |_| ());
            assert_eq!(tuned.kept.len(), plain.kept.len());
            for (tuned, plain) in tuned.kept.concat().into_iter().zip(plain.kept.concat()) {
                assert!((tuned - plain).abs() <= 3e-6 * plain, "seed {seed}: {tuned} against {plain}");
            }
        }
    }
}
