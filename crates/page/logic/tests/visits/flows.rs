//! The scenes with a flow, and what goes with one.

use lull_core::{LegKind, Planner};
use lull_page::document::Change;
use lull_page::race::Race;

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

#[test]
fn the_boat_anchors_in_the_bay_rides_the_flood_and_saves_a_fifth() {
    let tab = Tab::open("scene=tide");
    let plans = tab.page.planning.shown().unwrap();
    let (plan, tide) = (plans.best().unwrap(), tab.state().base.flow.tide.unwrap());
    let anchored = plan.waits.iter().find(|wait| wait.drifts_to.is_none()).unwrap();
    assert!(anchored.position[1] > 4.0 && anchored.duration > 10.0, "{anchored:?}");
    let in_the_narrows = plan.track.iter().find(|[x, ..]| *x > 0.0).unwrap()[2];
    assert!(
        tide.rate > tab.state().base.speed
            && in_the_narrows > tide.turns_at
            && plan.legs.contains(&LegKind::Drift)
    );
    assert!(plans.saved_by_waiting() >= 0.2 && tab.verdict().starts_with("Waiting saves"));
}

#[test]
fn through_the_vortices_it_sets_off_to_the_north_and_points_where_it_steers() {
    let tab = Tab::open("scene=vortices");
    let plans = tab.page.planning.shown().unwrap();
    let plan = plans.best().unwrap();
    assert!(
        (plan.cost / 8.9495 - 1.0).abs() < 2e-3 && tab.verdict().contains("longer than the straight line")
    );
    let ([x, y], [later_x, later_y]) = (plan.position_at(0.0), plan.position_at(1.0));
    assert!(later_y - y > 3.0 * (later_x - x).abs(), "the goal lies to the east");

    let (race, picture) = (Race::new(plans, &[], false), tab.page.flow.picture.answer(plans).unwrap());
    for time in [2.0, 4.0, 6.0, 8.0] {
        let ([from, to], flow) =
            (race.heading(plan, time), (**picture).as_ref().unwrap().at(plan.position_at(time), time));
        let [before, after] = [-0.1, 0.1].map(|offset| plan.position_at(time + offset));
        let own = [0, 1].map(|axis| (after[axis] - before[axis]) / 0.2 - flow[axis]);
        let angle = (to[1] - from[1]).atan2(to[0] - from[0]) - own[1].atan2(own[0]);
        assert!(angle.abs() < 0.06, "{angle} at {time}");
    }
}

#[test]
fn what_needs_the_grid_offers_to_turn_the_flow_off_and_the_slider_brings_it_back() {
    for ask in [
        enter("steering", "grid"),
        enter("resolution", "multires"),
        enter("rival", "astar"),
        click("search"),
        click("drive"),
    ] {
        let mut tab = Tab::open("scene=tide&d=4");
        let before = tab.state().clone();
        assert!(
            tab.play([ask.clone()]).notice().contains("four directions") && *tab.state() == before,
            "{ask:?}"
        );
        assert!(!tab.play([TakeOffer, Settle]).state().base.is_carried(), "{ask:?}");
        assert!(tab.state().planners().any(|planner| !planner.steers()), "{ask:?}");
    }
    let mut tab = Tab::open("scene=tide&d=5&flow=0&steering=grid");
    assert!(tab.play([slide("flow", 50.0, Change::Done), Settle]).notice().contains("also set Vehicle"));
    assert_eq!(tab.cost(), Tab::open("scene=tide&d=5").cost());
}

#[test]
fn any_heading_comes_and_goes_with_a_scene_and_a_new_field_keeps_the_flow_in_its_link() {
    let mut tab = Tab::open("");
    assert_eq!(tab.play([enter("scene", "tide"), Settle]).state().vehicle, Planner::AnyHeading);
    let cost = tab.play([click("new-field"), enter("hold", "ends"), Settle]).cost();
    assert!(cost.is_some() && tab.play([Reload, Settle]).cost() == cost && tab.state().base.is_carried());
    assert_eq!(tab.play([enter("scene", "storms"), Settle]).state().vehicle, Planner::Optimal);
    assert!(Tab::open("scene=storms&d=4&stream=0.2,0").state().steers());
}

#[test]
fn when_to_leave_is_on_the_flood() {
    let tab = Tab::open("scene=tide&d=5&panel=when");
    let timing = tab.page.charts.timing(tab.page.planning.shown().unwrap());
    assert!(timing.contains("Leaving at t = 3"), "{timing}");
}

#[test]
fn a_table_with_a_flow_is_planned_with_any_heading() {
    let row =
        |index: u32| format!("{},{},{},0.5,0\n", 40 * (index / 4), 10 * (index % 2), 10 * (index / 2 % 2));
    let table = String::from("time,x,y,u,v\n") + &(0..8).map(row).collect::<String>();
    let mut tab = Tab::open("");
    tab.play([drop_file("stream.csv", &table), Settle, click("use-table"), Settle]);
    assert!(!tab.state().steers());
    tab.play([click("review-table"), Settle, choose("flow", "u+v"), Settle, click("use-table"), Settle]);
    let plans = tab.page.planning.shown().unwrap();
    assert!(
        !plans.plan(tab.state().vehicle).unwrap().legs.is_empty()
            && tab.page.flow.in_view(plans, &VIEWPORT, 0.0).is_some()
    );
}
