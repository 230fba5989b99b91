//! Routes from files: how they are read, and what they earn.

use lull_core::scoring::{Route, Verdict, mark};
use lull_core::{Action, Peak, Plan, Planner, Problem, Scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn verdict(file: impl AsRef<[u8]>, problem: &Problem) -> Verdict {
    mark(problem, &[Route::read(file.as_ref(), problem)], &mut |_| ()).remove(0)
}

fn fault(file: &str, problem: &Problem) -> String {
    verdict(file, problem).unwrap_err().reason
}

fn rows<T>(items: &[T], row: impl Fn(usize, &T) -> String) -> String {
    items.iter().enumerate().map(|(index, item)| row(index, item) + "\n").collect()
}

fn storms(size: usize) -> Scenario {
    let mut scenario =
        Scenario::parse(include_bytes!("../../../../tests/fixtures/opening-scene.json")).unwrap();
    scenario.grid = size;
    scenario
}

/// An empty map of 3 × 3 points, which are 10 apart, with time for five steps from the middle of its left side to its middle.
fn small() -> Scenario {
    let mut scenario = storms(3);
    (scenario.start, scenario.goal, scenario.field.peaks) = ([-10.0, 0.0], [0.0, 0.0], Vec::new());
    scenario
}

#[test]
fn a_route_reads_alike_however_it_was_saved() {
    let problem = Problem::new(&storms(16)).unwrap();
    let plan = Planner::Optimal.plan(&problem).unwrap();
    let (path, track) = (&plan.path, &plan.track);
    let clean = format!("i,j\n{}", rows(path, |_, at| format!("{},{}", at.i, at.j)));
    let places = format!("x;y\n{}", rows(track, |_, [x, y, _]| format!("{x:.2};{y:.2}").replace('.', ",")));
    let turns: Vec<_> = (0..track.len())
        .filter(|&row| {
            row == 0
                || row + 1 == track.len()
                || (0..2).any(|axis| {
                    (track[row + 1][axis] - 2.0 * track[row][axis] + track[row - 1][axis]).abs() > 1e-9
                })
        })
        .map(|row| track[row])
        .collect();
    assert!(!plan.waits.is_empty() && turns.len() < track.len() / 2);
    let texts = [
        clean.clone(),
        clean.to_uppercase().replace(',', "\t").replace('\n', "\r\n"),
        clean.replace(',', " | ").replace('\n', "\r"),
        format!(
            "\u{feff}sep=;\nMy route, in i and j\n\n{};;\nCost: 12\n",
            clean.replace(',', ";").replace("\n5", "\n\n5")
        ),
        format!("Route of i j pairs\n{clean}"),
        format!("# i,j\n{}", rows(path, |_, at| format!("{:e} {:e}", at.i as f64, at.j as f64))),
        format!(
            ",\"Row\",\"Column\"\n{}",
            rows(path, |step, at| format!("{step},\"{}\",\"{}\"", at.j, at.i))
        ),
        format!("step,j,i\n{}", rows(path, |step, at| format!("{},{},{}", step + 1, at.j, at.i))),
        places.replace("x;y", "X (m);Y (m)\nm;m"),
        format!("x,y,time\n{}", rows(track, |_, [x, y, t]| format!("{x:.3},{y:.3},{t:.3}"))),
        format!("t,x,y\n{}", rows(&turns, |_, [x, y, t]| format!("{t},{x},{y}"))),
        serde_json::to_string(&plan).unwrap().replace("\"path\"", "\"Path\""),
    ];
    for text in texts {
        let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &wide] {
            let mark = verdict(bytes, &problem).unwrap_or_else(|rejection| panic!("{rejection:?}\n{text}"));
            assert!(
                (mark.cost / plan.cost - 1.0).abs() < 1e-12 && mark.gap() == 0.0 && !mark.steers(),
                "{text}"
            );
            assert!(Route::is_meant(bytes), "{text}");
        }
    }
}

#[test]
fn a_table_or_a_scenario_is_not_taken_for_a_route() {
    let rain = include_str!("../../../../tests/fixtures/command-line-v1/rain.csv");
    let by_index =
        format!("step,i,j,threat\n{}", rows(&[0; 8], |n, _| format!("{},{},{},1", n / 4, n % 2, n / 2 % 2)));
    for text in [rain, &by_index, "x,y,rain\n0,0,1\n0,1,2\n", &small().to_json()] {
        assert!(!Route::is_meant(text.as_bytes()), "{text}");
    }
}

#[test]
fn a_fault_names_the_first_row_that_is_wrong() {
    let mut scenario = small();
    scenario.no_go = vec![vec![[9.0, 9.0], [10.0, 9.0], [10.0, 10.0]]].into();
    let problem = Problem::new(&scenario).unwrap();
    for (file, words) in [
        (
            "i,j\n1,0\n1,1",
            "step 0, on line 2, is not at the start: that is i = 0, j = 1, or x = −10.0, y = 0.0. The two columns look swapped",
        ),
        ("i,j\n0,1\n\n2,1\n9,9", "step 1, on line 4, is neither the place before it"),
        ("i,j\n0,1\n-1,1\n1,1", "step 1, on line 3, is off the map"),
        ("i,j\n0,1\n0.5,1\n1,1", "step 1, on line 3, is between grid points"),
        ("i,j\n0,1\n0,2\n1,2\n2,2\n0,0", "step 3, on line 5, is at a place that is barred"),
        (
            "i,j\n0,1\n0,1\n0,1\n0,1\n0,1\n0,1\n1,1",
            "step 6, on line 8, is after the last step that the trip may take, which is 5",
        ),
        ("i,j\n0,1\n1,1\n1,1", "step 2, on line 4, comes after the goal"),
        ("i,j\n0,1\n0,0", "step 1, on line 3, is the last, and is not at the goal"),
        ("step,i,j\n0,0,1\n3,1,1", "step 1, on line 3, is numbered 3"),
        ("i,j\n0,1\nnan,nan\n1,1", "line 3 needs numbers for i and j"),
        ("i,j\nnan,1\n0,1\n1,1", "line 2 needs numbers for i and j"),
        ("i,j\n0,1\n1,", "line 3 needs numbers for i and j"),
        ("{\"planner\": \"my own\", \"path\": [[0, 1], [0, 0]]}", "is not at the goal"),
        ("i,j\n0,1\n#REF!,1\n1,1", "line 3 needs numbers for i and j"),
        ("x,y\n-10,0,0,0\n0,0,0,0", "more cells than the header"),
        ("0,1\n1,1", "no header"),
        ("i,j\n", "no row"),
        ("", "empty"),
        ("{\"cost\": 1}", "needs the `path`"),
        ("x,y,time\n-10,0,0\n-3,1,2\n0,0,20", "line 3 cannot be reached by its time"),
        ("x,y,time\n-10,0,0\n-9,1,9\n-9,1,8", "line 4 is earlier"),
        ("x,y,time\n-10,0,0\n9.8,9.5,25\n0,0,49", "line 3 ends a leg that touches a barrier"),
        ("x,y,time\n-10,0,0\n0,0,51", "line 3 is after the latest arrival"),
        ("x,y,time\n-10,0,0\n0,0,soon", "the time on line 3 must be a number"),
    ] {
        assert!(fault(file, &problem).contains(words), "{file}: {}", fault(file, &problem));
    }
}

#[test]
fn a_track_costs_what_its_planner_says_and_a_slow_leg_pays_for_waiting() {
    let mut scenario = storms(24);
    scenario.via = vec![[0.0, 4.0]];
    let problem = Problem::new(&scenario).unwrap();
    for planner in [Planner::AnyHeading, Planner::AnyHeadingKeepMoving] {
        let plan = planner.plan(&problem).unwrap();
        let mark = verdict(
            format!("x,y,time\n{}", rows(&plan.track, |_, [x, y, t]| format!("{x:.5},{y:.5},{t:.5}"))),
            &problem,
        )
        .unwrap();
        assert!((mark.cost / plan.cost - 1.0).abs() < 1e-4 && mark.steers() && mark.worst.is_none());
        assert_eq!(mark.gap() > 1e-3, planner != Planner::AnyHeading);
    }
    assert!(fault("x,y,time\n-9,0,0\n9,0,18", &problem).contains("missed a point"));

    let (calm, costs) = (small(), small().costs);
    let slow = verdict("x,y,time\n-10,0,0\n0,0,25", &Problem::new(&calm).unwrap()).unwrap();
    let expected = 10.0 * costs.movement + 15.0 * costs.wait + 25.0 * costs.exposure * calm.field.floor;
    assert!((slow.cost / expected - 1.0).abs() < 1e-6);
}

#[test]
fn a_track_cannot_gain_speed_by_rounding_each_of_many_legs() {
    let hurried = rows(&[0; 1001], |n, _| format!("{},0.001,{}", -10.0 + n as f64 / 100.0, n as f64 / 200.0));
    assert!(
        fault(&format!("x,y,time\n{hurried}"), &Problem::new(&small()).unwrap())
            .contains("cannot be reached")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    /// With a point to pass, a state must also know whether that lies behind it.
    #[test]
    fn a_route_with_one_needless_wait_loses_just_that(seed in 0..1000u64, via in [-10.0..10.0, -10.0..10.0], when in any::<prop::sample::Index>()) {
        let mut scenario = storms(7);
        // In a field that does not change, a wait loses its own cost and nothing else.
        scenario.field.peaks = Scenario::random(seed).field.peaks.into_iter().map(|peak| Peak { to: peak.from, ..peak }).collect();
        (scenario.via, scenario.horizon) = (vec![via], 200.0);
        let problem = Problem::new(&scenario).unwrap();
        let Plan { mut path, cost, .. } = Planner::Optimal.plan(&problem).unwrap();
        let step = when.index(path.len() - 1);
        path.insert(step, path[step]);
        let mark = verdict(format!("i,j\n{}", rows(&path, |_, at| format!("{},{}", at.i, at.j))), &problem).unwrap();
        let (worst, loss) = (mark.worst.unwrap(), problem.step_cost(path[step], path[step], step));
        prop_assert_eq!((worst.step, worst.taken), (step, Action::Wait));
        prop_assert!((worst.loss - loss).abs() < 1e-5 * cost && (mark.cost - mark.best - loss).abs() < 1e-5 * cost);
    }

    #[test]
    fn any_file_gets_a_verdict(header in "(i,j|x;y|x y time|step,row,col|\\{\"path\":)\n", body in "[-0-9.,;e \n\"#\\[\\]}]{0,60}|\\PC{0,30}") {
        let (problem, text) = (Problem::new(&small()).unwrap(), header + &body);
        let (route, verdict) = (Route::read(text.as_bytes(), &problem), verdict(&text, &problem));
        prop_assert!(verdict.as_ref().map_or_else(|rejection| !rejection.reason.is_empty(), |mark| mark.cost > 0.0));
        route.into_iter().for_each(|route| drop(route.plan(&verdict, &problem)));
    }
}
