//! Random arrays and graphs, solved by every planner and by the `pathfinding` crate. Costs are whole numbers, so both are exact.

use lull_planning::textbook::{astar, backward, dijkstra, forward, no_wait};
use lull_planning::{ArrayError, ArrayWorld, Edge, Prices, Route, Trip, World};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PRICES: Prices = Prices { wait: 1.0, movement: 1.0, exposure: 1.0 };

/// The cheapest cost by `pathfinding`. `edges` gives each edge from a place and step as its end, its duration and its cost.
fn expected<P: Copy + Eq + std::hash::Hash>(
    trip: &Trip<P>,
    edges: impl Fn(P, usize) -> Vec<(P, usize, u64)>,
) -> Option<f64> {
    let passed = |mut count: usize, place| {
        while trip.via.get(count) == Some(&place) {
            count += 1;
        }
        count
    };
    let successors = |&(place, step, count): &(P, usize, usize)| {
        let all = edges(place, step)
            .into_iter()
            .map(move |(to, duration, cost)| ((to, step + duration, passed(count, to)), cost));
        all.filter(|(state, _)| state.1 <= trip.deadline).collect::<Vec<_>>()
    };
    let is_goal = |&(place, _, count): &(P, usize, usize)| place == trip.goal && count == trip.via.len();
    pathfinding::prelude::dijkstra(&(trip.start, 0, passed(0, trip.start)), successors, is_goal)
        .map(|(_, cost)| cost as f64)
}

/// The route is made of the world's edges, passes the trip's places in order, and costs what it says.
fn check<W: World>(world: &W, trip: &Trip<W::Place>, route: &Route<W::Place>) {
    let edge_cost = |pair: &[(W::Place, usize)]| {
        let same = world
            .edges(pair[0].0, pair[0].1)
            .filter(|edge| edge.to == pair[1].0 && pair[0].1 + edge.duration == pair[1].1);
        same.map(|edge| edge.cost).fold(f64::INFINITY, f64::min)
    };
    assert_eq!(route.visits.windows(2).map(edge_cost).sum::<f64>(), route.cost);
    assert!(
        route.visits[0] == (trip.start, 0)
            && route.path().last() == Some(&trip.goal)
            && route.arrival() <= trip.deadline
    );
    assert_eq!(trip.passing_steps(&route.path()).len(), trip.via.len());
}

fn check_textbook<W: World>(world: &W, trip: &Trip<W::Place>, optimum: Option<f64>) {
    let costs_to_go = backward(world, trip);
    // Half the true cost to go never overestimates. It is known only for a trip with no places to pass.
    let heuristic = |place, step| if trip.via.is_empty() { costs_to_go.at(place, step) / 2.0 } else { 0.0 };
    for route in [
        dijkstra(world, trip, |_| ()),
        astar(world, trip, heuristic, |_| ()),
        forward(world, trip, |_| ()),
        costs_to_go.route(),
    ] {
        assert_eq!(route.as_ref().map(|route| route.cost), optimum);
        route.inspect(|route| check(world, trip, route));
    }
    if let Some(route) = no_wait(world, trip, |_| ()) {
        check(world, trip, &route);
        assert!(route.cost >= optimum.unwrap() && route.path().windows(2).all(|pair| pair[0] != pair[1]));
    }
}

fn trip_through<P: Copy + PartialEq>(stops: Vec<P>, deadline: usize) -> Trip<P> {
    let mut trip = Trip::new(stops[0], stops[1], deadline);
    trip.via = stops[2..].to_vec();
    trip
}

/// Most trips have no places to pass, since only those take the SIMD sweep.
fn stops() -> impl Strategy<Value = Vec<[usize; 2]>> {
    prop_oneof![4 => Just(2usize), 1 => 3..5usize]
        .prop_flat_map(|count| prop::collection::vec(any::<[usize; 2]>(), count))
}

fn arrays() -> impl Strategy<Value = ([usize; 3], Vec<f32>)> {
    let value = || prop_oneof![12 => (0..4u8).prop_map(f32::from), 6 => (0..200u8).prop_map(f32::from), 1 => Just(f32::INFINITY), 1 => Just(f32::NAN)];
    let shapes = prop_oneof![[1..70usize, 1..8, 8..27], [1..70usize, 13..25, 1..13]];
    shapes.prop_flat_map(move |shape| {
        (Just(shape), prop::collection::vec(value(), shape.iter().product::<usize>()))
    })
}

/// Links from one of six places to another, each open at the steps that its period divides.
struct Links(Vec<([usize; 2], usize, usize, u64)>);

impl Links {
    fn open(&self, from: usize, step: usize) -> Vec<(usize, usize, u64)> {
        let open =
            self.0.iter().filter(|([own, _], period, ..)| *own == from && step.is_multiple_of(*period));
        open.map(|&([_, to], _, duration, cost)| (to, duration, cost * (1 + step as u64 % 3))).collect()
    }
}

impl World for Links {
    type Place = usize;

    fn place_count(&self) -> usize {
        6
    }

    fn index(&self, place: usize) -> usize {
        place
    }

    fn place(&self, index: usize) -> usize {
        index
    }

    fn edges(&self, from: usize, step: usize) -> impl Iterator<Item = Edge<usize>> {
        self.open(from, step).into_iter().map(|(to, duration, cost)| Edge { to, duration, cost: cost as f64 })
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..Config::default() })]

    #[test]
    fn on_arrays_that_are_not_square(
        (shape @ [times, rows, columns], threat) in arrays(),
        [wait, movement, exposure] in [0..3u64, 0..5, 0..3],
        stops in stops(),
    ) {
        let trip = trip_through(stops.into_iter().map(|[row, column]| [row % rows, column % columns]).collect(), times - 1);
        let at = |[row, column]: [usize; 2], step: usize| {
            let is_inside = row < rows && column < columns && step < times;
            is_inside.then(|| threat[(step * rows + row) * columns + column]).filter(|threat| threat.is_finite())
        };
        let edges = |[row, column]: [usize; 2], step| {
            let near = [[row, column], [row + 1, column], [row.wrapping_sub(1), column], [row, column + 1], [row, column.wrapping_sub(1)]];
            let price = |to| if to == [row, column] { wait } else { movement };
            near.into_iter().filter_map(|to| Some((to, 1, price(to) + exposure * at(to, step + 1)? as u64))).collect()
        };
        let optimum = at(trip.start, 0).and_then(|_| expected(&trip, edges));

        let prices = Prices { wait: wait as f64, movement: movement as f64, exposure: exposure as f64 };
        let world = ArrayWorld::new(&threat, shape, prices).unwrap();
        check_textbook(&world, &trip, optimum);
        let swept = world.plan(&trip).inspect(|route| check(&world, &trip, route));
        assert_eq!(swept.map(|route| route.cost), optimum.ok_or(ArrayError::NoRoute));
    }

    #[test]
    fn on_graphs_whose_edges_take_many_steps(
        links in prop::collection::vec(([0..6usize, 0..6], 1..4usize, 1..9usize, 0..20u64), 8..40),
        stops in stops(),
        deadline in 0..50usize,
    ) {
        let (world, trip) = (Links(links), trip_through(stops.into_iter().map(|[place, _]| place % 6).collect(), deadline));
        check_textbook(&world, &trip, expected(&trip, |place, step| world.open(place, step)));
    }
}

#[test]
fn a_wait_too_long_for_f32_and_threats_of_any_size_are_still_exact() {
    let [times, columns] = [2600, 9];
    for scale in [1e-30, 1.0, 1e30] {
        let storm =
            |index: usize| if index % columns == 4 && index / columns < 2500 { 1e4 * scale } else { 0.0 };
        let threat: Vec<f32> = (0..times * columns).map(storm).collect();
        let prices = Prices { wait: 1.0, movement: 2.0, exposure: 1.0 / f64::from(scale) };
        let route = ArrayWorld::new(&threat, [times, 1, columns], prices)
            .unwrap()
            .plan(&Trip::new([0, 0], [0, 8], usize::MAX))
            .unwrap();
        assert_eq!((route.cost, route.arrival()), (2496.0 + 16.0, 2504));
    }
}

#[test]
fn a_bad_array_or_trip_is_refused_by_its_cause() {
    let refusal = |threat: &[f32], shape, prices| ArrayWorld::new(threat, shape, prices).err();
    assert_eq!(refusal(&[0.0; 5], [1, 2, 3], PRICES), Some(ArrayError::BadShape(5)));
    assert_eq!(refusal(&[], [0, 2, 3], PRICES), Some(ArrayError::BadShape(0)));
    assert_eq!(refusal(&[], [usize::MAX, 2, 3], PRICES), Some(ArrayError::TooLarge));
    assert_eq!(
        refusal(&[0.0; 6], [1, 2, 3], Prices { wait: f64::NAN, ..PRICES }),
        Some(ArrayError::BadPrice)
    );
    for negative in [-1.0, f32::NEG_INFINITY] {
        let threat = [f32::NAN, 0.0, 0.0, 0.0, 0.0, negative];
        assert_eq!(refusal(&threat, [1, 2, 3], PRICES), Some(ArrayError::NegativeThreat([0, 1, 2])));
    }
    let world = ArrayWorld::new(&[0.0; 6], [1, 2, 3], PRICES).unwrap();
    assert_eq!(world.plan(&Trip::new([0, 0], [2, 1], 9)), Err(ArrayError::OffArray([2, 1])));
    assert_eq!(world.plan(&Trip::new([0, 0], [1, 2], 9)), Err(ArrayError::NoRoute));
}
