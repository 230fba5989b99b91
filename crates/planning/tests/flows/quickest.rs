//! The quickest way through a flow.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use lull_geometry::{Flow, Place};
use lull_planning::steering::flow::{Hold, Tracks};

use crate::common::*;

/// The time of our track, once it has been checked and timed again.
fn our_time(size: usize, half_width: f64, ends: [Place; 2], deadline: f64, flow: &Arc<dyn Flow>) -> f64 {
    let tracks = Tracks::new(quickest(size, half_width, &ends, deadline), flow.clone(), Hold::Nowhere);
    let track = tracks.find(true, &mut |_| ()).expect("there is a way");
    assert_can_be_driven(track, &**flow);
    let time = timed_again(track, &**flow);
    assert!((time - track.parts.sum()).abs() <= 1e-3 * time, "{time} against {:?}", track.parts);
    time
}

/// The flows and their ends are those that the routetools project compares with. The times are from shooting Zermelo's
/// extremals, with a separate solver. Each map is centred on (0, 0), so the last two flows are shifted.
#[test]
fn the_published_crossings_take_at_most_a_fifth_of_a_percent_longer_than_the_best() {
    let on_the_circle = [[(PI / 6.0).cos(), 0.5], [0.0, 1.0]];
    let circular = flow(|x, y, _| [0.9 * y, -0.9 * x]);
    let sink = flow(|x, y, t| [-0.3 * x - (t - 0.5) * y, (t - 0.5) * x - 0.3 * y]);
    let double_gyre = flow(|x, y, _| {
        let [x, y] = [PI * (x + 1.0), PI * (y + 0.5)];
        [-0.1 * PI * x.sin() * y.cos(), 0.1 * PI * x.cos() * y.sin()]
    });
    let four_vortices = flow(|x, y, _| {
        let [x, y] = [x + 3.0, y + 3.0];
        [(5.0, 1.0, 1.7), (2.0, 2.0, -1.7), (4.0, 4.0, -1.7), (2.0, 5.0, -1.7)].iter().fold(
            [0.0; 2],
            |[u, v], (a, b, spin)| {
                let spin = spin / (3.0 * ((x - a).powi(2) + (y - b).powi(2)) + 1.0);
                [u + spin * (b - y), v + spin * (x - a)]
            },
        )
    });
    let crossings = [
        (circular, 1.5, on_the_circle, 1.9749),
        (sink, 1.5, on_the_circle, 1.0301),
        (double_gyre, 1.0, [[0.5, 0.0], [-0.5, 0.0]], 1.0057),
        (four_vortices, 4.0, [[-3.0, -3.0], [3.0, -1.0]], 8.9495),
    ];
    for (flow, half_width, ends, best) in crossings {
        let gap = our_time(128, half_width, ends, 2.0 * best, &flow) / best - 1.0;
        println!("{:.3} % above {best}", 100.0 * gap);
        assert!((-1e-4..=2e-3).contains(&gap), "{gap} above {best}");
    }
}

/// The earliest time at which any of Zermelo's extremals passes the goal. A fan of them leaves the start, each turning as his
/// equation says, and a new one is put between any two that have drawn apart.
fn zermelo(flow: &dyn Flow, [start, goal]: [Place; 2], half_width: f64, deadline: f64) -> Option<f64> {
    const STEP: f64 = 0.02;
    const GAP: f64 = 0.03;
    let slope = |[x, y, angle]: [f64; 3], t: f64| {
        let ([u, v], (sin, cos)) = (flow.at([x, y], t), angle.sin_cos());
        let [[u_x, v_x], [u_y, v_y]] = [[x + 1e-6, y], [x, y + 1e-6]].map(|near| {
            let near = flow.at(near, t);
            [(near[0] - u) / 1e-6, (near[1] - v) / 1e-6]
        });
        [u + cos, v + sin, sin * sin * v_x + sin * cos * (u_x - v_y) - cos * cos * u_y]
    };
    let advanced = |state: [f64; 3], t: f64| {
        let by = |slope: [f64; 3], time: f64| [0, 1, 2].map(|part| state[part] + slope[part] * time);
        by(slope(by(slope(state, t), STEP / 2.0), t + STEP / 2.0), STEP)
    };
    let side = |[a, b]: [[f64; 3]; 2]| (b[0] - a[0]) * (goal[1] - a[1]) - (b[1] - a[1]) * (goal[0] - a[0]);
    let ray = |index: u32| [start[0], start[1], TAU * f64::from(index) / 256.0];
    let mut front: Vec<_> = (0..256).map(|index| [ray(index), ray(index + 1)]).collect();
    for t in (0..(deadline / STEP) as u32).map(|step| f64::from(step) * STEP) {
        let mut next = Vec::new();
        for before in front {
            let after @ [a, b] = before.map(|state| advanced(state, t));
            let sides = [before, [before[1], b], [b, a], [a, before[0]]].map(side);
            if sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0) {
                return Some(t + STEP * side(before) / (side(before) - side(after)));
            }
            let middle = [0, 1, 2].map(|part| a[part].midpoint(b[part]));
            if middle[0].abs().max(middle[1].abs()) <= half_width {
                let is_wide = (a[0] - b[0]).hypot(a[1] - b[1]) > GAP || (a[2] - b[2]).abs() > 0.1;
                next.extend(if is_wide { vec![[a, middle], [middle, b]] } else { vec![after] });
            }
        }
        front = next;
    }
    None
}

/// The share by which our track through some moving vortices is slower than the best extremal, if any arrives. It may be
/// the quicker, since it can run along the map's edge, where an extremal would leave the map.
fn gap_in_moving_vortices(seed: u64, fastest: f64) -> Option<f64> {
    let (flow, mut draw) = (moving_vortices(seed, fastest), drawing(seed + 1000));
    let ends = [[-3.0, draw(-2.5, 2.5)], [3.0, draw(-2.5, 2.5)]];
    zermelo(&*flow, ends, 4.0, 12.0).map(|best| our_time(128, 4.0, ends, 16.0, &flow) / best - 1.0)
}

#[test]
fn moving_vortices_are_crossed_within_a_percent_of_the_best_extremal() {
    let gaps: Vec<_> = (0..16).filter_map(|seed| gap_in_moving_vortices(seed, 0.8)).collect();
    assert!(gaps.len() >= 12 && gaps.iter().all(|&gap| gap <= 0.01), "{gaps:?}");
}

#[test]
#[ignore = "it prints the figures of docs/flows.md, and takes half a minute"]
fn on_average_they_are_so_even_where_they_outrun_the_vehicle() {
    for fastest in [0.4, 0.8, 1.3] {
        let gaps: Vec<_> = (0..60)
            .filter_map(|seed| Some(100.0 * gap_in_moving_vortices(seed, fastest)?.max(0.0)))
            .collect();
        let (mean, worst) =
            (gaps.iter().sum::<f64>() / gaps.len() as f64, gaps.iter().copied().fold(0.0, f64::max));
        println!("at up to {fastest}: {mean:.2} % above the best on average, and {worst:.2} % at worst");
        assert!(mean <= 1.0);
    }
}
