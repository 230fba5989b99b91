//! Stepping through a search.

use lull_core::{Planner, Problem, SearchEventKind};
use lull_page::state::pose::Position;
use lull_page::stepper::replay::{NodeStatus, Replay};
use lull_page::stepper::script;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn replay_of(tab: &Tab, planner: Planner) -> Option<&Replay> {
    tab.page.stepper.replays.get(tab.page.planning.current()?, planner)
}

fn whole(round: usize) -> Position {
    Position { round, line: 0 }
}

/// Small scenes, with and without barriers, free waits and a latest arrival.
fn scenes() -> impl Strategy<Value = String> {
    let scene = select(vec!["paper", "patient", "storms", "gate", "storms&goal=-9,0"]);
    let more = select(vec!["", "&wait=0", "&move=0", "&move=0.01", "&limit=0.4", "&arrive-by=45"]);
    (scene, 0..1000, 3..=8, more)
        .prop_map(|(scene, seed, size, more)| format!("scene={scene}&seed={seed}&np=6&n={size}{more}"))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn the_last_state_is_the_planners_answer(scene in scenes(), search in select(vec!["no-wait", "dijkstra", "astar", "sweep"])) {
        let tab = Tab::open(&format!("{scene}&search={search}"));
        let (planner, plans) = (tab.state().search.unwrap(), tab.page.planning.current().unwrap());
        let replay = tab.page.stepper.replays.get(plans, planner).unwrap();
        let end = replay.at(whole(replay.last_round()));
        assert!(end.is_over);
        match planner.plan(&Problem::new(&tab.state().scenario()).unwrap()) {
            Err(_) => assert!(end.current.is_none() && end.frontier == 0),
            Ok(plan) => {
                assert!((end.current.unwrap().cost - plan.cost).abs() <= 1e-5 * plan.cost);
                assert_eq!(end.way, replay.outcome.as_ref().unwrap().plan.path);
                // The tuned sweep counts no states, and may break a tie another way.
                if planner != Planner::Optimal {
                    assert_eq!((end.way, Some(end.expanded)), (plan.path, plan.expanded));
                }
            }
        }
    }

    #[test]
    fn the_top_of_the_queue_is_taken_next(scene in scenes(), search in select(vec!["no-wait", "dijkstra", "astar"]), share in 0.0..1.0) {
        let tab = Tab::open(&format!("{scene}&search={search}"));
        let replay = replay_of(&tab, tab.state().search.unwrap()).unwrap();
        let round = (share * replay.last_round() as f64) as usize;
        let (now, next) = (replay.at(whole(round)), replay.at(Position { round: round + 1, line: 1 }));
        let state = |event: &lull_core::Event| (event.point, event.step, event.cost);
        assert_eq!(now.queue.first().map(state), next.round.first().map(state));
        assert_eq!(now.frontier, now.statuses.iter().filter(|status| **status == NodeStatus::Frontier).count());
    }

    #[test]
    fn no_wait_has_a_mistake_just_where_it_is_dearer(scene in scenes()) {
        let tab = Tab::open(&format!("{scene}&search=no-wait"));
        let plans = tab.page.planning.current().unwrap();
        let cost = |planner| plans.plan(planner).map_or(f64::INFINITY, |plan| plan.cost);
        assert_eq!(tab.page.stepper.replays.loss(plans).is_some(), cost(Planner::NoWait) > cost(Planner::KeepMoving) * (1.0 + 1e-5));
        if let Some(loss) = tab.page.stepper.replays.loss(plans) {
            assert_eq!(plans.plan(Planner::KeepMoving).unwrap().path[loss.needed.step], loss.needed.point);
            assert!(loss.kept.point == loss.needed.point && loss.kept.step != loss.needed.step && loss.kept.cost <= loss.needed.cost);
            let moment = tab.page.stepper.replays.get(plans, Planner::NoWait).unwrap().at(loss.position);
            assert!([loss.needed, loss.kept].contains(moment.round.last().unwrap()));
            assert_eq!(moment.statuses[loss.needed.step * plans.grid.size.pow(2) + plans.grid.index(loss.needed.point)], NodeStatus::Unseen);
        }
    }
}

#[test]
fn lines_go_through_every_event_and_back_again() {
    let mut tab = Tab::open("n=3&search=astar");
    let mut seen = vec![tab.state().pose.search];
    while tab.play([key("shift+>")]).state().pose.search != seen[seen.len() - 1] {
        seen.push(tab.state().pose.search);
    }
    let mut events = Vec::new();
    Planner::Astar
        .trace(&Problem::new(&tab.state().scenario()).unwrap(), &mut |event| events.push(event))
        .unwrap();
    let replay = replay_of(&tab, Planner::Astar).unwrap();
    assert_eq!(
        seen.iter().map(|&position| *replay.at(position).round.last().unwrap()).collect::<Vec<_>>(),
        events
    );
    for (&position, event) in seen.iter().zip(&events).skip(1) {
        let word = match event.deed {
            SearchEventKind::Expanded => "take",
            SearchEventKind::Kept => "queue it",
            SearchEventKind::Dropped => "drop it",
            _ => "stop",
        };
        assert!(
            script::pseudocode(Planner::Astar)[script::lit_line(&replay.at(position), position)]
                .contains(word)
        );
    }
    for position in seen.into_iter().rev().skip(1) {
        assert_eq!(tab.play([key("shift+<")]).state().pose.search, position);
    }
}

#[test]
fn a_search_borrows_a_small_grid_plays_to_its_end_and_gives_the_grid_back() {
    let mut tab = Tab::open("d=5");
    let cost = tab.cost();
    assert_eq!(tab.play([key("q"), Settle, key(" "), Frame(100.0)]).state().base.grid, 8);
    assert!(tab.page.stepper.is_playing && tab.state().pose.search.round > 0);
    tab.play((0..260).map(|_| Frame(100.0)));
    assert_eq!((tab.page.stepper.is_playing, tab.state().pose.search.round), (false, 501));
    assert!(tab.play([Settle]).address().contains("search-step=501"));
    assert_eq!(tab.play([key("escape"), Settle]).cost(), cost);

    assert!(tab.play([key("q"), enter("d", "6")]).notice().contains("N moved from 64 to 16"));
    assert!(tab.play([enter("speed", "20")]).notice().contains("over 200 steps"));
    assert!(
        Tab::open("d=3&scene=still&search=no-wait")
            .play([click("search-loss")])
            .notice()
            .contains("loses nothing")
    );
}

#[test]
fn every_scenes_stepper_opens_with_a_route() {
    for scene in ["storms", "three-peaks", "paper", "patient", "still", "gate", "fork"] {
        let mut tab = Tab::open(&format!("scene={scene}&d=5"));
        tab.play([click("search"), Settle]);
        assert!(replay_of(&tab, Planner::Dijkstra).unwrap().outcome.is_ok(), "{scene}");
    }
}
