//! Flows and trips for the tests, and checks of a track that share no code with the planner.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use lull_geometry::{Flow, Grid, Place, Velocity};
use lull_planning::map::{Costs, MapProblem, MapTrip, MapWorld};
use lull_planning::peaks::{Peak, Peaks};
use lull_planning::steering::flow::{LegKind, Track};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// With these prices, at speed 1, the cost is the time.
pub const QUICKEST: Costs = Costs { wait: 1.0, movement: 1.0, exposure: 0.0 };

struct Formula<F>(F);

impl<F: Fn(f64, f64, f64) -> Velocity + Send + Sync + RefUnwindSafe> Flow for Formula<F> {
    fn at(&self, [x, y]: Place, time: f64) -> Velocity {
        self.0(x, y, time)
    }

    fn frame_times(&self) -> Vec<f64> {
        (0..200).map(|frame| f64::from(frame) / 4.0).collect()
    }

    fn detail(&self) -> f64 {
        0.3
    }
}

/// The flow that is a function of x, y and t.
pub fn flow(
    formula: impl Fn(f64, f64, f64) -> Velocity + Send + Sync + RefUnwindSafe + 'static,
) -> Arc<dyn Flow> {
    Arc::new(Formula(formula))
}

/// Draws numbers between two bounds.
pub fn drawing(seed: u64) -> impl FnMut(f64, f64) -> f64 {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    move |least, most| least + (most - least) * f64::from(random.next_u32()) / f64::from(u32::MAX)
}

/// Six vortices that wander over a map of half width 4. Each runs at up to `fastest`.
pub fn moving_vortices(seed: u64, fastest: f64) -> Arc<dyn Flow> {
    let mut draw = drawing(seed);
    let vortices = [0; 6].map(|_| {
        let (centre, velocity) = ([0; 2].map(|_| draw(-3.0, 3.0)), [0; 2].map(|_| draw(-0.25, 0.25)));
        (centre, velocity, draw(0.5, 1.2), (draw(0.4, 1.0) * fastest).copysign(draw(-1.0, 1.0)))
    });
    flow(move |x, y, t| {
        vortices.iter().fold([0.0; 2], |[u, v], &(centre, velocity, radius, speed)| {
            let [right, up] = [x - centre[0] - velocity[0] * t, y - centre[1] - velocity[1] * t];
            let spin = 2.0 * speed * radius / (radius * radius + right * right + up * up);
            [u - spin * up, v + spin * right]
        })
    })
}

pub fn world(grid: Grid, peaks: Vec<Peak>, costs: Costs) -> MapWorld {
    let horizon = grid.time(grid.steps + 1);
    let peaks = Peaks {
        forecast: peaks,
        members: Vec::new(),
        most_growth: 1.0,
        floor: 0.01,
        normalize: true,
        horizon,
    };
    MapWorld::new(peaks.sample(&grid, &mut |_| ()), costs)
}

/// The trip through some stops at speed 1, for which the cost is the time.
pub fn quickest(size: usize, half_width: f64, stops: &[Place], deadline: f64) -> MapProblem {
    let world = world(Grid::new(size, half_width, deadline, 1.0), Vec::new(), QUICKEST);
    MapProblem::new(world, MapTrip { stops: stops.to_vec(), speed: 1.0, deadline })
}

/// Asserts that at speed 1 every leg can be driven as its kind says, at eleven places along it.
pub fn assert_can_be_driven(track: &Track, flow: &dyn Flow) {
    assert_eq!(track.legs.len() + 1, track.waypoints.len());
    for (leg, kind) in track.waypoints.windows(2).zip(&track.legs) {
        let (from, to) = (leg[0], leg[1]);
        assert!(to.t > from.t);
        for at in (0..=10).map(|tenth| from.towards(to, f64::from(tenth) / 10.0)) {
            let [u, v] = flow.at(at.place(), at.t);
            let needed = ((to.x - from.x) / (to.t - from.t) - u).hypot((to.y - from.y) / (to.t - from.t) - v);
            match kind {
                LegKind::Power => assert!((needed - 1.0).abs() <= 0.01, "power needs {needed} at {at:?}"),
                LegKind::Drift => assert!(needed <= 0.01, "a drift needs {needed} at {at:?}"),
                _ => assert_eq!(from.place(), to.place()),
            }
        }
    }
}

/// When a vehicle arrives if it keeps to a track's line at full speed, and takes no notice of the track's own times.
pub fn timed_again(track: &Track, flow: &dyn Flow) -> f64 {
    const PIECES: u32 = 16;
    let mut time = 0.0;
    for (leg, own) in track.waypoints.windows(2).zip(&track.own_velocities) {
        let length = leg[0].distance_to(leg[1]);
        let [along_x, along_y] = [leg[1].x - leg[0].x, leg[1].y - leg[0].y].map(|part| part / length);
        // A vehicle that is swept along may point backwards.
        let forwards = (own[0] * along_x + own[1] * along_y).signum();
        for piece in 0..PIECES {
            let place = leg[0].towards(leg[1], (f64::from(piece) + 0.5) / f64::from(PIECES)).place();
            let duration = |time: f64| {
                let [u, v] = flow.at(place, time);
                let across = u * along_y - v * along_x;
                length
                    / f64::from(PIECES)
                    / (u * along_x + v * along_y + forwards * (1.0 - across * across).max(0.0).sqrt())
            };
            time += duration(time + duration(time) / 2.0);
        }
    }
    time
}
