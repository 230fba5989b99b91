//! What the prepared scenes and the stored links show, once they are planned.

use lull_core::{Planner, Scenario};
use serde::Deserialize;

use super::State;
use super::link::decode;
use super::scenes::Scene;
use super::settings::LINKED;
use crate::plans::Plans;

fn solve(scene: Scene) -> Plans {
    Plans::computed(&State::of(scene, scene.first_seed()))
}

#[test]
fn the_first_scene_is_the_one_that_the_benchmark_times() {
    let stored = Scenario::parse(include_bytes!("../../../../../tests/fixtures/opening-scene.json"));
    assert_eq!(State::default().scenario(), stored.unwrap());
}

#[test]
fn the_first_scene_shows_two_long_waits_that_save_a_fifth() {
    let plans = solve(State::default().scene);
    let waits = &plans.plan(Planner::Optimal).unwrap().waits;
    assert!(waits.iter().filter(|wait| wait.duration > 5.0 && wait.step > 0).count() >= 2);
    assert!(plans.saved_by_waiting() >= 0.2);
}

#[test]
fn the_gate_is_shut_to_a_vehicle_that_sets_off_at_once_and_shuts_again() {
    let scenario = State::of(Scene::Gate, 0).scenario();
    let field = lull_core::Problem::new(&scenario).unwrap().field().clone();
    let is_open =
        |time| (-20..=20).any(|y| field.threat_at([0.0, f64::from(y) / 10.0], f64::from(time)) <= 0.3);
    assert!(!(10..21).any(is_open) && (24..38).all(is_open) && !(42..=50).any(is_open));
    let plans = solve(Scene::Gate);
    for planner in [Planner::Optimal, Planner::AnyHeading] {
        let plan = plans.plan(planner).unwrap();
        assert!(plan.time_waited() > 10.0 && plan.notices.is_empty(), "{planner}");
    }
}

#[test]
fn at_the_gate_the_refined_model_is_within_three_per_cent_of_the_optimum() {
    let mut scenario = State::of(Scene::Gate, 0).scenario();
    let plan = |planner: Planner, scenario: &Scenario| {
        planner.plan(&lull_core::Problem::new(scenario).unwrap()).unwrap()
    };
    for size in [16, 32, 64, 128] {
        scenario.grid = size;
        let refined = plan(Planner::Multires, &scenario);
        assert!(
            refined.cost <= 1.03 * plan(Planner::Optimal, &scenario).cost && refined.notices.is_empty(),
            "N = {size}"
        );
    }
}

#[test]
fn at_the_fork_it_waits_to_find_out_though_no_member_gives_a_reason_to_wait() {
    let (plans, scenario) = (solve(Scene::Fork), State::of(Scene::Fork, 0).scenario());
    let [wait] = plans.plan(Planner::Informed).unwrap().waits[..] else { panic!("one wait") };
    assert!(wait.to_find_out && (wait.position[0] + 4.5).hypot(wait.position[1]) < 0.7);
    assert!(plans.saving(Planner::Optimal, Planner::Informed).unwrap() >= 0.1);
    let field = lull_core::Problem::new(&scenario).unwrap().field().clone();
    for member in 0..field.members() {
        let alone = lull_core::Problem::on_field(&scenario, field.member(member)).unwrap();
        assert!(Planner::Optimal.plan(&alone).unwrap().waits.is_empty(), "member {member}");
    }
}

#[test]
fn the_other_scenes_but_the_still_one_open_with_a_wait() {
    for scene in [Scene::ThreePeaks, Scene::Paper, Scene::Patient, Scene::Gate] {
        assert!(solve(scene).saved_by_waiting() > 0.02, "{scene:?}");
    }
    assert!(solve(Scene::Still).plan(Planner::Optimal).unwrap().waits.is_empty());
}

#[test]
fn version_1_links_keep_their_meaning() {
    #[derive(Deserialize)]
    struct Stored {
        link: String,
        /// The best plan's cost. A link that needs a table, or has roads, has none.
        cost: Option<f64>,
    }
    let files = [
        include_str!("../../../../../tests/fixtures/links-v1.json"),
        include_str!("../../../../../tests/fixtures/links-v1-barriers.json"),
        include_str!("../../../../../tests/fixtures/links-v1-coast.json"),
        include_str!("../../../../../tests/fixtures/links-v1-first-minute.json"),
        include_str!("../../../../../tests/fixtures/links-v1-flows.json"),
        include_str!("../../../../../tests/fixtures/links-v1-members.json"),
        include_str!("../../../../../tests/fixtures/links-v1-own-work.json"),
        include_str!("../../../../../tests/fixtures/links-v1-roads.json"),
        include_str!("../../../../../tests/fixtures/links-v1-teaching.json"),
        include_str!("../../../../../tests/fixtures/links-v1-trips.json"),
        include_str!("../../../../../tests/fixtures/release-2/links.json"),
    ];
    let stored: Vec<_> =
        files.into_iter().flat_map(|file| serde_json::from_str::<Vec<Stored>>(file).unwrap()).collect();
    for Stored { link, cost } in &stored {
        let state = decode(link).unwrap().state;
        for (key, value) in form_urlencoded::parse(link.as_bytes()).skip(2).filter(|(key, _)| key != "t") {
            assert_eq!(state.get(&key).unwrap(), value);
        }
        if let Some(cost) = cost {
            let best = if state.base.update_at.is_some() { Planner::Informed } else { Planner::Optimal };
            let found = Plans::computed(&state).plan(best).unwrap().cost;
            assert!((found / cost - 1.0).abs() < 1e-5, "{link}: {found}");
        }
    }
    assert!(
        LINKED
            .iter()
            .all(|setting| stored.iter().any(|stored| stored.link.contains(&format!("&{}=", setting.key))))
    );
}
