//! The paper's figures, each of which is a page of its own.

use lull_page::diagram::Message::{Dial, Light, Move, Press, Resized, Show};
use lull_page::state::settings::FIGURES;
use lull_page::state::{link, sliders};
use lull_page::{Message, diagram, paper};
use lull_protocol::Form;

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

const PAPER: &str = include_str!("../../../../../www/paper.html");

fn values<'a>(markup: &'a str, attribute: &str) -> Vec<&'a str> {
    markup.split(&format!(" {attribute}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// The markup of each figure.
fn figures() -> impl Iterator<Item = &'static str> {
    PAPER.split("<figure").skip(1).map(|rest| rest.split("</figure>").next().unwrap())
}

fn settings(figure: &str) -> String {
    values(figure, "data-link")[0].replace("&amp;", "&")
}

fn tell(message: diagram::Message) -> Step {
    Send(Message::Diagram(message))
}

/// Opens the figure that has a diagram, with its dials as the markup sets them.
fn open(name: &str, size: [f64; 2]) -> Tab {
    let figure = figures().find(|figure| values(figure, "data-diagram") == [name]).unwrap();
    let dials = values(figure, "data-dial").into_iter().zip(values(figure, "value"));
    let mut tab = Tab::loading(&settings(figure));
    tab.play(dials.map(|(index, value)| tell(Dial(index.parse().unwrap(), value.parse().unwrap()))));
    tab.play([tell(Show(name.into())), tell(Resized(size)), Settle]);
    tab
}

fn quoted(tab: &Tab, name: &str) -> String {
    paper::quote(&tab.page, name).unwrap_or_else(|| panic!("nothing fills in {name}"))
}

#[test]
fn every_figure_has_a_link_of_its_own_and_one_that_opens_it() {
    assert!(figures().map(|figure| values(figure, "id")[0]).eq(FIGURES.map(|name| format!("figure-{name}"))));
    for (figure, name) in figures().zip(FIGURES) {
        let state = link::decode(&format!("v=1&{}", settings(figure))).unwrap().state;
        assert_eq!(link::decode(&paper::link_to_figure(&state, name)).unwrap().state.figure, Some(name));
        assert!(figure.contains(if state.has_map() { "Open in Explore" } else { "Open in Study" }), "{name}");
    }
    assert!(values(PAPER, "data-knob").iter().all(|key| sliders::find(key).is_some()));
    assert!(values(PAPER, "data-do").iter().all(|command| Message::named(command).is_some()));
}

#[test]
fn the_text_has_no_fixed_number_but_the_papers_own() {
    let (mut parts, mut is_in_math) = (PAPER.split_once("-->").unwrap().1.split('<').skip(1), false);
    for (tag, text) in parts.by_ref().map(|part| part.split_once('>').unwrap()) {
        is_in_math = tag.starts_with("math") || (is_in_math && tag != "/math");
        let is_a_title = tag == "b" && (text.starts_with("Figure ") || text.starts_with("Table "));
        assert!(
            is_in_math || is_a_title || tag.contains("\"cited\"") || !text.contains(char::is_numeric),
            "{text}"
        );
    }
}

#[test]
fn every_diagram_fills_in_its_text_stays_on_its_canvas_and_lights_each_term() {
    for figure in figures() {
        let [name] = values(figure, "data-diagram")[..] else { continue };
        for size @ [width, height] in [[640.0, 320.0], [340.0, 560.0]] {
            let mut tab = open(name, size);
            values(figure, "data-value")
                .into_iter()
                .for_each(|value| assert!(!quoted(&tab, value).is_empty()));
            let marks = |tab: &Tab| tab.page.diagram.drawing.as_ref().unwrap().marks.clone();
            let is_inside = |&[x, y]: &[f64; 2]| (0.0..=width).contains(&x) && (0.0..=height).contains(&y);
            let plain = marks(&tab);
            assert!(
                plain.iter().all(|mark| matches!(mark.0, Form::Vehicle) || mark.1.iter().all(is_inside)),
                "{name}"
            );
            let labels = |marks: &[lull_protocol::Mark]| {
                marks.iter().filter(|mark| matches!(mark.0, Form::Label(..))).count()
            };
            for term in values(figure, "data-term") {
                assert!(
                    labels(&marks(tab.play([tell(Light(term.into())), Settle]))) > labels(&plain),
                    "{term} in {name}"
                );
            }
        }
    }
}

#[test]
fn table_1_opens_on_the_papers_times() {
    let tab = open("estimates", [600.0, 300.0]);
    assert_eq!(
        ["asked", "first", "estimated", "reached", "change"].map(|name| quoted(&tab, name)),
        ["06:15", "52", "71", "07:07", "+18\u{a0}%"]
    );
}

#[test]
fn dragging_a_number_turns_the_local_tests_verdict() {
    let mut tab = open("local-test", [640.0, 320.0]);
    assert_eq!(["sum", "relation", "soon"].map(|name| quoted(&tab, name)), ["0.45", "<", "0.80"]);
    let [left, top, width, _] = tab.page.diagram.drawing.as_ref().unwrap().grips[3].area;
    tab.play([tell(Press([left + width / 2.0, top + 5.0])), tell(Move([-500.0, 0.0])), Settle]);
    assert_eq!(["relation", "soon"].map(|name| quoted(&tab, name)), ["≥", "0.00"]);
}

#[test]
fn the_loop_lights_each_of_its_lines_and_does_not_search_while_it_waits() {
    let (mut tab, mut lines) = (open("planning-loop", [400.0; 2]), Vec::new());
    for quarter in 0..=200 {
        let scrub = lull_page::playback::Message::Scrub(f64::from(quarter) / 4.0);
        lines.push(quoted(
            tab.play([Send(Message::Playback(scrub)), Answer(0), Answer(0), Answer(0)]),
            "line",
        ));
    }
    assert!(values(PAPER, "data-line").iter().all(|line| lines.iter().any(|lit| lit == line)));
    let [steps, searches] =
        ["steps", "searches"].map(|name| quoted(tab.play([Settle]), name).parse::<usize>().unwrap());
    assert_eq!(steps + 1, tab.page.planning.current().unwrap().plan(tab.state().vehicle).unwrap().path.len());
    assert!(searches < steps);
}

#[test]
fn a_figure_off_the_screen_asks_for_nothing_and_goes_on_when_it_is_back() {
    let mut tab = Tab::loading("view=study&study-runs=300&study-n=6");
    let rows = |tab: &Tab| tab.page.study.run.as_ref().unwrap().uniform.len();
    assert!(rows(tab.play([Send(Message::OnScreen(false)), Settle])) <= 100 && tab.owing() == 0);
    assert_eq!(rows(tab.play([Send(Message::OnScreen(true)), Settle])), 300);
}
