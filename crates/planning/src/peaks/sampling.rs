//! Turns sums of peaks into threat: in f32 lanes where that is exact enough, and otherwise in f64.

use std::ops::Range;
use std::sync::Arc;

use lull_geometry::simpson::{HALVINGS_IN_F32, HALVINGS_IN_F64, Integrand};
use lull_geometry::{Grid, Progress, Source, Waypoint};

use super::gaussian::Gaussians;
use super::passing::Passing;
use super::shape::Peak;
use crate::kernels::peaks::extremes::BranchAndBound;
use crate::kernels::peaks::gaussian_simd::{LEAST_SIZE, Summing};
use crate::kernels::peaks::nearby_peaks::NearbyPeaks;
use crate::kernels::peaks::packed_peaks::PackedPeaks;
use crate::kernels::peaks::passing_simd::PassingInLanes;
use crate::map::SampledField;

/// The tails that are left out add up to at most this share of the floor.
const TAIL_SHARE: f64 = 1e-6;
/// A peak is never followed beyond this many σ, even with no floor. Much further out, the product of two tails would
/// underflow in f32.
const FARTHEST_REACH: f64 = 9.0;
/// The most that normalizing is assumed to scale the tallest peak up to. The cut-off for tails needs this guess, since it is
/// chosen before the field's extremes, and so its true scale, are known.
const MOST_ENLARGEMENT: f64 = 4.0;
/// Bounding a box of states takes about as long as sampling this many.
const STATES_FOR_A_BOX: f64 = 60.0;

/// A sum of peaks on top of a floor.
#[derive(Clone, Debug)]
pub struct Peaks {
    /// The peaks as they are forecast.
    pub forecast: Vec<Peak>,
    /// The peaks of each equally likely future, if the forecast may be wrong. The threat is then their mean.
    pub members: Vec<Vec<Peak>>,
    /// No member's peak ends taller than the forecast's by more than this factor.
    pub most_growth: f64,
    /// The threat where there is no peak.
    pub floor: f64,
    /// Whether to scale the sum so that it runs from `floor` to 1.
    pub normalize: bool,
    /// The time at which each peak has its last shape.
    pub horizon: f64,
}

impl Peaks {
    /// The threat on a grid. Only its least and greatest value are found now, and each time slice when it is first read.
    pub fn sample(&self, grid: &Grid, progress: Progress) -> SampledField {
        sample_in_lanes(self, grid, progress).unwrap_or_else(|| sample_plainly(self, grid, progress))
    }

    /// The sum of each member, or of the forecast alone if it has none.
    fn futures(&self, grid: &Grid) -> Vec<Gaussians> {
        let futures =
            if self.members.is_empty() { std::slice::from_ref(&self.forecast) } else { &self.members };
        futures
            .iter()
            .map(|peaks| Gaussians {
                peaks: peaks.clone(),
                half_width: grid.half_width,
                horizon: self.horizon,
            })
            .collect()
    }
}

/// threat = floor + gain × (sum − base)
#[derive(Clone, Copy)]
struct Scale {
    floor: f64,
    gain: f64,
    base: f64,
}

impl Scale {
    fn new(threat: &Peaks, [least, most]: [f64; 2]) -> Self {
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
    /// A sum this small is negligible beside the floor.
    negligible: f64,
}

impl Lanes {
    /// Returns the settings, or `None` if the peaks have almost no weight. `gain` is the field's [`Scale::gain`], if that is
    /// known yet.
    fn new(threat: &Peaks, gain: Option<f64>) -> Option<Self> {
        let weights =
            threat.forecast.iter().map(|peak| peak.from.weight.max(peak.to.weight * threat.most_growth));
        let unit = weights.clone().fold(0.0, f64::max);
        let most_gain = gain.unwrap_or(if threat.normalize { MOST_ENLARGEMENT / unit } else { 1.0 });
        let negligible = TAIL_SHARE * threat.floor / most_gain;
        let tail = negligible / weights.sum::<f64>();
        // Rounded up, so that no platform's logarithm gives another reach.
        let reach = ((-2.0 * tail.min(0.5).ln()).sqrt() * 8.0).ceil() / 8.0;
        (unit > 1e-12).then_some(Self { unit, reach: reach.min(FARTHEST_REACH), negligible })
    }

    /// False for a field of broad or distant peaks, where normalizing would enlarge the errors.
    fn is_exact_enough(self, scale: Scale) -> bool {
        let is_enlarged = scale.gain * self.unit > MOST_ENLARGEMENT && scale.gain != 1.0;
        let cancels = scale.gain * scale.base > (5.0 * scale.floor).max(1e-3);
        let looks_constant = scale.gain == 0.0;
        !(is_enlarged || cancels || looks_constant)
    }

    fn summing(self, Scale { floor, gain, base }: Scale) -> Summing {
        Summing {
            reach: self.reach,
            offset: (floor - gain * base) as f32,
            gain: (gain * self.unit) as f32,
            floor: floor as f32,
        }
    }

    /// Widens a least and a greatest sum to those of some peaks on a grid.
    fn widen(self, extremes: [f64; 2], gaussians: &Gaussians, grid: &Grid) -> [f64; 2] {
        let points = PackedPeaks::new(gaussians, self.unit);
        let bounded = BranchAndBound::new(gaussians, &points, grid).widen(
            extremes,
            self.negligible,
            (grid.states() / STATES_FOR_A_BOX) as usize,
        );
        bounded.unwrap_or_else(|| self.widen_by_sampling(extremes, &points, grid))
    }

    fn widen_by_sampling(self, mut extremes: [f64; 2], points: &PackedPeaks, grid: &Grid) -> [f64; 2] {
        let summing = self.summing(Scale { floor: 0.0, gain: 1.0 / self.unit, base: 0.0 });
        let mut slice = vec![0.0; grid.area()];
        for step in 0..=grid.steps {
            summing.fill(points, grid.size, grid.time(step), None, &mut slice);
            // Floats that are not negative sort as their bits do, and the compiler can vectorize a comparison of integers.
            let bits = slice.iter().fold([u32::MAX, 0], |[least, most], sum| {
                [least.min(sum.to_bits()), most.max(sum.to_bits())]
            });
            extremes = bits
                .map(|bits| f64::from(f32::from_bits(bits)) * self.unit)
                .into_iter()
                .fold(extremes, widen);
        }
        extremes
    }
}

struct PeakSource {
    gaussians: Gaussians,
    scale: Scale,
    lanes: Option<(Summing, PackedPeaks)>,
    nearby: NearbyPeaks,
}

impl Source for PeakSource {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        match &self.lanes {
            Some((summing, points)) if size >= LEAST_SIZE => summing.fill(points, size, time, None, slice),
            _ => {
                let sums = self.gaussians.sums(size, time);
                slice.iter_mut().zip(sums).for_each(|(threat, sum)| *threat = self.scale.apply(sum));
            }
        }
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        self.scale.apply(match &self.lanes {
            Some((_, points)) => points.sum_at(position, time),
            None => self.gaussians.sum_at(position, time),
        })
    }

    fn can_fill_part(&self) -> bool {
        self.lanes.is_some()
    }

    fn fill_part(&self, time: f64, spans: &[Range<usize>], slice: &mut [f32]) {
        match &self.lanes {
            Some((summing, points)) => summing.fill(points, spans.len(), time, Some(spans), slice),
            None => self.fill(spans.len(), time, slice),
        }
    }

    fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32) {
        if let Some((summing, points)) = &self.lanes {
            let near = self.nearby.around(&self.gaussians, [from, to], summing.reach, points.unit);
            let found = PassingInLanes::with(points, near.unwrap_or(&points.fours), [from, to], |passing| {
                let leg = Integrand {
                    threat: |share| self.scale.apply(passing.sum(share)),
                    is_smooth: |from, to| passing.is_smooth(from, to),
                    bound: |_, _| f32::INFINITY,
                };
                leg.integrate(HALVINGS_IN_F32)
            });
            // Otherwise the leg meets a peak that is too thin for f32, and is read again in f64.
            if found.1.is_finite() {
                return found;
            }
        }
        let passing = Passing::new(&self.gaussians, from, to);
        let leg = Integrand {
            threat: |share| self.scale.apply(passing.sum(share)),
            is_smooth: |from, to| passing.is_smooth(from, to),
            bound: |from, to| self.scale.apply(passing.most_sum(from, to)),
        };
        leg.integrate(HALVINGS_IN_F64)
    }
}

fn widen([least, most]: [f64; 2], value: f64) -> [f64; 2] {
    [least.min(value), most.max(value)]
}

/// Returns the field whose threat is the mean of the `futures`. If there are several, each is also a member of the field.
fn samples(
    threat: &Peaks,
    grid: &Grid,
    futures: Vec<Gaussians>,
    extremes: [f64; 2],
    lanes: Option<Lanes>,
) -> SampledField {
    let scale = Scale::new(threat, extremes);
    let source = |gaussians| {
        let lanes = lanes.map(|lanes| (lanes.summing(scale), PackedPeaks::new(&gaussians, lanes.unit)));
        Arc::new(PeakSource { gaussians, scale, lanes, nearby: NearbyPeaks::default() }) as _
    };
    let (mean, has_members) = (source(Gaussians::mean(&futures)), futures.len() > 1);
    let members = futures.into_iter().filter(|_| has_members).map(source).collect();
    SampledField::new(*grid, mean, members, extremes.map(|sum| scale.apply(sum)))
}

fn sample_in_lanes(threat: &Peaks, grid: &Grid, progress: Progress) -> Option<SampledField> {
    let lanes = Lanes::new(threat, None).filter(|_| grid.size >= LEAST_SIZE)?;
    let (futures, mut extremes) = (threat.futures(grid), [f64::INFINITY, 0.0]);
    for (index, gaussians) in futures.iter().enumerate() {
        progress(index as f64 / futures.len() as f64);
        extremes = lanes.widen(extremes, gaussians, grid);
    }
    let scale = Scale::new(threat, extremes);
    lanes
        .is_exact_enough(scale)
        .then(|| samples(threat, grid, futures, extremes, Lanes::new(threat, Some(scale.gain))))
}

fn sample_plainly(threat: &Peaks, grid: &Grid, progress: Progress) -> SampledField {
    let (futures, mut extremes) = (threat.futures(grid), [f64::INFINITY, 0.0]);
    for step in 0..=grid.steps {
        let sums = futures.iter().flat_map(|gaussians| gaussians.sums(grid.size, grid.time(step)));
        extremes = sums.fold(extremes, widen);
        progress(step as f64 / (grid.steps + 1) as f64);
    }
    samples(threat, grid, futures, extremes, None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures;

    fn case(seed: u64, size: usize) -> (Peaks, Grid) {
        let peaks = fixtures::peaks(seed, 5 + 4 * (seed as usize % 24));
        (Peaks { normalize: !seed.is_multiple_of(3), ..peaks }, fixtures::grid(size))
    }

    #[test]
    fn lanes_agree_with_the_plain_sums_in_slices_and_at_points() {
        for (seed, size) in (0..24).zip([8, 9, 13, 16, 31, 40].into_iter().cycle()) {
            let (mut peaks, grid) = case(seed, size);
            if seed % 8 == 1 {
                peaks.members = fixtures::members(&peaks, 20);
            }
            let tuned =
                sample_in_lanes(&peaks, &grid, &mut |_| ()).expect("the paper's fields suit the lanes");
            let plain = sample_plainly(&peaks, &grid, &mut |_| ());
            for (step, point) in
                (0..=grid.steps).flat_map(|step| grid.points().map(move |point| (step, point)))
            {
                let plain = plain.at(point, step);
                for tuned in [tuned.at(point, step), tuned.threat_at(grid.position(point), grid.time(step))] {
                    assert!((tuned - plain).abs() <= 3e-6 * plain, "seed {seed}: {tuned} against {plain}");
                }
            }
        }
    }

    #[test]
    fn lanes_agree_with_the_plain_sums_along_legs() {
        for seed in 0..24 {
            let (peaks, grid) = case(seed, 16);
            let [tuned, plain] = [
                sample_in_lanes(&peaks, &grid, &mut |_| ()).unwrap(),
                sample_plainly(&peaks, &grid, &mut |_| ()),
            ];
            for (index, Peak { from, to }) in Peak::random(seed + 100).take(30).enumerate() {
                let (time, share) = (3.0 * index as f64, [1.0, 0.02, 0.0][index % 3]);
                let end = [
                    from.x + (to.x - from.x) * share,
                    from.y + (to.y - from.y) * share,
                    time + 0.5 + 5.0 * share,
                ];
                let [tuned, plain] =
                    [&tuned, &plain].map(|own| own.along([from.x, from.y, time].into(), end.into()).0);
                assert!((tuned - plain).abs() <= 1e-4 * plain, "seed {seed}: {tuned} against {plain}");
            }
        }
    }

    #[test]
    fn bounds_find_the_extremes_that_sampling_does() {
        for (seed, size) in (0..120).zip([33, 40, 64].into_iter().cycle()) {
            let (mut peaks, grid) = case(seed, size);
            peaks.floor *= f64::from(seed % 4 != 0);
            for (peak, other) in peaks.forecast.iter_mut().zip(Peak::random(seed + 1)) {
                match seed % 5 {
                    0 => peak.to = peak.from,
                    1 => (peak.from.weight, peak.to.weight) = (other.from.x.abs(), other.to.x.max(0.0)),
                    2 => {
                        (peak.from.sigma_x, peak.to.sigma_x) =
                            (peak.from.sigma_x / 50.0, peak.to.sigma_x / 50.0)
                    }
                    _ => {}
                }
            }
            let (gaussians, none) = (&peaks.futures(&grid)[0], [f64::INFINITY, 0.0]);
            let lanes = Lanes::new(&peaks, None).unwrap();
            let points = PackedPeaks::new(gaussians, lanes.unit);
            let found = BranchAndBound::new(gaussians, &points, &grid)
                .widen(none, lanes.negligible, usize::MAX)
                .unwrap();
            for (found, sampled) in found.into_iter().zip(lanes.widen_by_sampling(none, &points, &grid)) {
                assert!(
                    (found - sampled).abs() <= 3e-6 * sampled + 2.0 * lanes.negligible + 1e-15,
                    "seed {seed}: {found} against {sampled}"
                );
            }
        }
    }

    #[test]
    fn part_of_a_slice_is_as_it_is_in_the_whole() {
        for (seed, size) in (0..30).zip([8, 9, 13, 30, 43].into_iter().cycle()) {
            let (peaks, grid) = case(seed, size);
            let field = peaks.sample(&grid, &mut |_| ());
            let spans: Vec<_> = (0..size)
                .map(|j| (j * 7 + seed as usize) % size..(j * j + 3 * seed as usize) % (size + 1))
                .collect();
            let (whole, mut part) = (field.slice(5), vec![f32::NAN; size * size]);
            field.fill_part(5, &spans, &mut part);
            let mut indices =
                spans.into_iter().enumerate().flat_map(|(j, span)| span.map(move |i| j * size + i));
            assert!(indices.all(|index| part[index] == whole[index]), "seed {seed}");
        }
    }
}
