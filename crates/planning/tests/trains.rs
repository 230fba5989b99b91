//! A world of one's own: a railway on which it pays to let the slow train go, and wait for the express.

use lull_planning::textbook::{astar, backward, dijkstra, forward, no_wait};
use lull_planning::{Edge, Trip, World};

const STATIONS: [&str; 3] = ["Ashby", "Brook", "Corby"];
/// From, to, the minute of leaving, and the minutes on board. The slow train calls at Brook.
const TRAINS: [(&str, &str, usize, usize); 3] =
    [("Ashby", "Brook", 0, 25), ("Brook", "Corby", 25, 35), ("Ashby", "Corby", 15, 20)];

/// A step is a minute, and each minute costs 1.
struct Railway;

impl World for Railway {
    type Place = &'static str;

    fn place_count(&self) -> usize {
        STATIONS.len()
    }

    fn index(&self, station: &str) -> usize {
        STATIONS.iter().position(|&own| own == station).unwrap()
    }

    fn place(&self, index: usize) -> &'static str {
        STATIONS[index]
    }

    fn edges(&self, station: &'static str, minute: usize) -> impl Iterator<Item = Edge<&'static str>> {
        let leaving = TRAINS.into_iter().filter(move |train| (train.0, train.2) == (station, minute));
        let rides_and_wait = leaving.map(|(_, to, _, minutes)| (to, minutes)).chain([(station, 1)]);
        rides_and_wait.map(|(to, duration)| Edge { to, duration, cost: duration as f64 })
    }
}

#[test]
fn the_exact_planners_wait_for_the_express_and_the_baseline_takes_the_slow_train() {
    let trip = Trip::new("Ashby", "Corby", 90);
    let least_minutes = |station, _| if station == "Corby" { 0.0 } else { 20.0 };
    let exact = [
        dijkstra(&Railway, &trip, |_| ()),
        astar(&Railway, &trip, least_minutes, |_| ()),
        forward(&Railway, &trip, |_| ()),
        backward(&Railway, &trip).route(),
    ];
    for route in exact.map(Option::unwrap) {
        assert_eq!((route.cost, &route.visits[15..]), (35.0, &[("Ashby", 15), ("Corby", 35)][..]));
    }
    let slow = no_wait(&Railway, &trip, |_| ()).unwrap();
    assert_eq!((slow.cost, slow.visits), (60.0, vec![("Ashby", 0), ("Brook", 25), ("Corby", 60)]));
}
