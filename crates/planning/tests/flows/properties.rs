//! What holds of every track, on seeded trips.

use lull_geometry::polygon::{edges, meet, surrounds};
use lull_geometry::{Grid, Place};
use lull_planning::map::{Costs, MapProblem, MapTrip};
use lull_planning::peaks::Peak;
use lull_planning::steering::flow::{Hold, LegKind, Track, Tracks};

use crate::common::*;

#[test]
fn an_even_stream_gives_the_triangle_of_velocities() {
    let (mut reached, mut refused) = (0, 0);
    for mut draw in (0..60).map(drawing) {
        let ([u, v], ends) =
            ([0; 2].map(|_| draw(-1.6, 1.6)), [0; 2].map(|_| [0; 2].map(|_| draw(-3.9, 3.9))));
        let tracks = Tracks::new(quickest(32, 4.0, &ends, 20.0), flow(move |_, _, _| [u, v]), Hold::Anywhere);
        // The time is the least positive root of |way − stream·t| = t.
        let [x, y] = [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]];
        let (along, squared) = (x * u + y * v, x * x + y * y);
        let time = squared / (along + (along * along + squared * (1.0 - u * u - v * v)).sqrt());
        match tracks.find(true, &mut |_| ()) {
            Some(track) => {
                assert!((track.parts.sum() - time).abs() <= 1e-3 * time, "{:?} against {time}", track.parts);
                reached += 1;
            }
            None => {
                assert!(!(0.0..20.0).contains(&time), "{ends:?} in {u}, {v} takes {time}");
                refused += 1;
            }
        }
    }
    assert!(reached >= 20 && refused >= 10, "{reached} and {refused}");
}

struct Case {
    problem: MapProblem,
    trip: MapTrip,
    costs: Costs,
    wall: Vec<Place>,
    limit: f32,
}

/// A trip past moving peaks. Some have a thin wall, a limit, a point to pass or an early deadline.
fn case(seed: u64) -> Case {
    let mut draw = drawing(seed + 500);
    let mut peaks: Vec<_> = Peak::random(seed).take(12).collect();
    for shape in peaks.iter_mut().flat_map(|peak| [&mut peak.from, &mut peak.to]) {
        [&mut shape.x, &mut shape.y, &mut shape.sigma_x, &mut shape.sigma_y]
            .into_iter()
            .for_each(|length| *length *= 0.4);
    }
    let costs = Costs { wait: draw(0.0, 0.02), movement: draw(0.02, 0.2), exposure: 1.0 };
    let (x, y) = (draw(-1.0, 1.0), draw(-2.0, 2.0));
    let wall = vec![[x, y - 1.5], [x + 0.02, y - 1.5], [x + 0.52, y + 1.5], [x + 0.5, y + 1.5]];
    let (wall, limit) =
        (if seed.is_multiple_of(2) { wall } else { Vec::new() }, (seed.is_multiple_of(3)).then_some(0.5));
    let via = (seed.is_multiple_of(5)).then(|| [2.0, draw(-3.0, 3.0)]);
    let stops =
        [Some([-3.0, draw(-3.0, 3.0)]), via, Some([3.0, draw(-3.0, 3.0)])].into_iter().flatten().collect();
    let trip = MapTrip { stops, speed: 1.0, deadline: if seed % 7 < 2 { 11.0 } else { 24.0 } };
    let walls = Vec::from_iter((!wall.is_empty()).then(|| wall.clone()));
    let world = world(Grid::new(40, 4.0, 24.0, 1.0), peaks, costs).with_barriers(&walls, None, limit);
    Case {
        problem: MapProblem::new(world, trip.clone()),
        trip,
        costs,
        wall,
        limit: limit.unwrap_or(f32::INFINITY),
    }
}

/// Checks the barriers and the cost, from 20 samples of each leg and more of a long one.
fn assert_is_legal_and_priced(track: &Track, Case { problem, trip, costs, wall, limit }: &Case) {
    let mut cost = 0.0;
    for (leg, kind) in track.waypoints.windows(2).zip(&track.legs) {
        let (duration, ends) = (leg[1].t - leg[0].t, [leg[0].place(), leg[1].place()]);
        assert!(edges(wall).all(|edge| !meet(edge, ends, 0.0)) && !surrounds(wall, ends[0]));
        assert!(ends[1].iter().all(|at| at.abs() <= 4.0 + 1e-6));
        let samples = 20 + (50.0 * duration) as u32;
        for at in
            (0..samples).map(|index| leg[0].towards(leg[1], (f64::from(index) + 0.5) / f64::from(samples)))
        {
            let (threat, _) = problem.world().along(at, at);
            assert!(threat <= f64::from(*limit) + 0.005, "{threat} at {at:?}");
            cost += (costs.exposure * threat
                + if *kind == LegKind::Power { costs.movement } else { costs.wait })
                * duration
                / f64::from(samples);
        }
    }
    assert!((cost - track.parts.sum()).abs() <= 1e-3 * cost, "{cost} against {:?}", track.parts);
    let mut places = track.waypoints.iter().map(|waypoint| waypoint.place());
    assert!(trip.stops.iter().all(|stop| places.any(|place| place == *stop)));
    let [first, last] = [track.waypoints[0], track.waypoints[track.legs.len()]];
    assert!(
        first.t == 0.0 && last.t <= trip.deadline * (1.0 + 1e-9) && Some(&last.place()) == trip.stops.last()
    );
}

#[test]
fn every_track_can_be_driven_keeps_to_the_rules_and_costs_what_it_says() {
    let mut seen = Vec::new();
    for seed in 0..60 {
        let (case, flow) = (case(seed), moving_vortices(seed, if seed % 4 == 0 { 1.3 } else { 0.5 }));
        let hold = [Hold::Anywhere, Hold::Ends, Hold::Nowhere][(seed / 3 % 3) as usize];
        let tracks = Tracks::new(case.problem.clone(), flow.clone(), hold);
        let [hasty, patient] = [false, true].map(|may_wait| tracks.find(may_wait, &mut |_| ()));
        for track in hasty.iter().chain(&patient) {
            assert_can_be_driven(track, &*flow);
            assert_is_legal_and_priced(track, &case);
        }
        if let Some(hasty) = hasty {
            assert!(hasty.legs.iter().all(|&kind| kind == LegKind::Power));
            assert!(patient.is_some_and(|patient| patient.parts.sum() <= hasty.parts.sum()));
        }
        let Some(track) = patient else { continue };
        for (from, _) in track.waypoints.iter().zip(&track.legs).filter(|(_, kind)| **kind == LegKind::Hold) {
            assert!(hold == Hold::Anywhere || (hold == Hold::Ends && from.place() == case.trip.stops[0]));
        }
        seen.push([LegKind::Drift, LegKind::Hold].map(|kind| track.legs.contains(&kind)));
    }
    let [drifts, holds] = [0, 1].map(|kind| seen.iter().filter(|seen| seen[kind]).count());
    assert!(
        seen.len() >= 45 && drifts >= 10 && holds >= 3,
        "{} tracks, {drifts} drift, {holds} hold",
        seen.len()
    );
}

/// A flow of exactly nothing is left to the planner for still air, so this one is merely too weak to matter.
#[test]
fn a_faint_flow_costs_what_still_air_does() {
    let mut gaps = Vec::new();
    for case in (0..30).map(case) {
        let carried = Tracks::new(case.problem.clone(), flow(|_, _, _| [1e-9, 0.0]), Hold::Anywhere);
        let still = lull_planning::steering::Tracks::default();
        let Some(still) = still.find(&case.problem, true, &mut |_| ()) else { continue };
        gaps.push(
            carried.find(true, &mut |_| ()).expect("there is a way").parts.sum() / still.parts.sum() - 1.0,
        );
    }
    assert!(gaps.len() >= 25 && gaps.iter().all(|&gap| gap <= 0.02), "{gaps:?}");
    assert!(gaps.iter().sum::<f64>() / gaps.len() as f64 <= 2e-3, "{gaps:?}");
}
