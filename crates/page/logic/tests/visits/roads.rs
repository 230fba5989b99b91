//! The truck, and a person's own road network.

use lull_core::roads::RoadScenario;
use lull_core::{Planner, Scenario};
use lull_page::effect::Contents;
use lull_page::race::Race;
use lull_page::state::link;
use lull_page::state::scenes::Scene;
use lull_page::{Message, diagram};
use lull_protocol::{Form, Ink, Roads};
use serde_json::{Value, json};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

pub const ROADS: &str = include_str!("../../../../../tests/fixtures/roads-v1.json");

/// What a planner pays on roads, planned afresh and not by way of the page.
pub fn true_cost(
    Roads { file, step, express }: &Roads,
    scenario: &Scenario,
    planner: Planner,
) -> Option<f64> {
    let text = if file.is_empty() { RoadScenario::truck().to_json() } else { file.to_string() };
    let mut file: Value = serde_json::from_str(&text).ok()?;
    (file["costs"], file["roads"]["step"], file["roads"]["horizon"]) =
        (json!(scenario.costs), json!(step), json!(scenario.horizon));
    if let Some(time) = express.map(|time| (time / step).round() * step) {
        let minutes = json!([[time - step, 150], [time, 40], [time + step, 150]]);
        let railway =
            json!({ "from": "Charlton", "to": "Boston", "minutes": minutes, "threat": [[0, 0.08]] });
        file["roads"]["links"].as_array_mut()?.push(railway);
    }
    Some(RoadScenario::parse(file.to_string().as_bytes()).ok()?.plan(planner, &mut |_| ()).ok()?.cost)
}

fn saved(tab: &mut Tab, command: &str) -> String {
    match tab.play([click(command), Settle]).downloads.pop() {
        Some((_, Contents::Text(text))) => text,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_scene_is_the_trucks_file_and_its_wait_has_a_name_and_a_time_of_day() {
    let mut tab = Tab::open("scene=truck");
    assert!(tab.verdict().contains("from 06:53 at Charlton"), "{}", tab.verdict());
    assert_eq!(
        RoadScenario::parse(saved(&mut tab, "save-scenario").as_bytes()).unwrap(),
        RoadScenario::truck()
    );
    assert!(saved(&mut tab, "save-csv").contains("\n\"Charlton\",38,"));
}

#[test]
fn a_meter_on_roads_shows_the_first_links_cost_at_its_end() {
    let tab = Tab::open("scene=truck");
    let plans = tab.page.planning.current().unwrap();
    let race = Race::new(plans, &tab.page.drawn_routes(plans), false);
    assert!((race.paid(race.racers[0].plan, 38.0).in_all - 38.0 * (1.0 + 2.0 * 0.08)).abs() < 1e-4);
}

#[test]
fn a_dropped_network_opens_and_lives_in_the_link() {
    let mut tab = Tab::open("d=3&resolution=multires&tilt=70&panel=why");
    let cost = tab.play([drop_file("mine.json", ROADS), Settle, Frame(500.0)]).cost().unwrap();
    assert!((cost / 153.6125 - 1.0).abs() < 1e-5 && tab.notice().contains("needs a grid"));
    assert_eq!(tab.play([Reload, Settle]).cost(), Some(cost));
    assert_eq!(
        RoadScenario::parse(saved(&mut tab, "save-scenario").as_bytes()),
        RoadScenario::parse(ROADS.as_bytes())
    );
    assert!(!tab.play([enter("scene", "gate"), Settle]).state().is_on_roads());
}

#[test]
fn what_is_wrong_with_a_network_is_named_and_the_scene_stays() {
    for ([right, wrong], words) in [
        (["\"to\": \"C\"", "\"to\": \"Z\""], "ends at “Z”"),
        (["\"to\": \"C\"", "\"to\": \"A\""], "roads lead from “A” to “C”"),
    ] {
        let mut tab = Tab::open("d=3");
        tab.play([drop_file("mine.json", &ROADS.replace(right, wrong)), Settle]);
        let told =
            tab.page.import.preview.as_ref().map_or(tab.notice().into(), |preview| preview.error.clone());
        assert!(told.contains(words) && tab.state().scene == Scene::Storms, "{told}");
    }
    assert!(Tab::open("scene=truck&horizon=100").verdict().contains("a horizon of 136 would do"));
    assert!(Tab::open("roads=%7B%7D").verdict().starts_with("No way through"));
}

#[test]
fn what_needs_a_grid_is_refused_or_left_alone() {
    assert!(link::decode("v=1&scene=truck&np=4").unwrap_err().contains("roads have no grid"));
    assert!(link::decode("v=1&step=4").unwrap_err().contains("used with roads"));
    let mut tab = Tab::open("scene=truck");
    let before = tab.state().clone();
    tab.play(["n", "f", "m", "h", "t", "q", "e", "b", "d", "3", "+"].map(key)).play([Settle]);
    assert_eq!(tab.state(), &before);
}

#[test]
fn at_a_coarse_step_the_diagram_has_every_edge() {
    let mut tab = Tab::open("scene=truck");
    let waits = |tab: &Tab| {
        let marks = tab.page.diagram.drawing.as_ref().unwrap().marks.iter();
        marks.filter(|mark| matches!(mark.0, Form::Line(_)) && mark.2 == Ink::Wait).count()
    };
    assert_eq!(waits(tab.play([Send(Message::Diagram(diagram::Message::Resized([400.0; 2]))), Settle])), 1);
    // Each of the three rest areas has a wait from each of twenty steps, and the truck has its own.
    assert_eq!(waits(tab.play([click("edges"), Settle])), 3 * 20 + 1);
}

#[test]
fn the_diagram_names_an_express_even_if_the_truck_does_not_take_it() {
    let has_express = |settings| {
        let mut tab = Tab::open(settings);
        tab.play([Send(Message::Diagram(diagram::Message::Resized([400.0; 2]))), Settle]);
        let mut marks = tab.page.diagram.drawing.as_ref().unwrap().marks.iter();
        marks.any(|mark| matches!(&mark.0, Form::Text(text, ..) if text == "express"))
    };
    assert!(has_express("scene=truck&express=150&exposure=0") && !has_express("scene=truck"));
}
