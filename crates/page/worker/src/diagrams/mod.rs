//! The diagrams that explain the method. Each lays out its marks on a [`Sheet`], and the page paints them.

mod distance_time;
mod estimates;
mod haar;
mod heuristic;
mod local_test;
mod moments;
mod planning_loop;
mod recurrence;
mod sheet;
mod square;
mod step_cost;

use lull_core::{Error, Problem};
use lull_protocol::{Drawing, Sketch, Subject};
use sheet::Sheet;

use crate::roads;

/// Draws the diagram that a sketch names. `problem` is that of the subject's scenario.
pub fn draw(subject: &Subject, problem: &Problem, sketch: &Sketch) -> Result<Drawing, Error> {
    let (mut sheet, scenario) = (Sheet::new(sketch), &subject.scenario);
    match sketch.diagram.as_str() {
        // What is wrong with a network is said beside the map, so the diagram is only left empty.
        "distance-time" => {
            _ = roads::scenario_of(subject).and_then(|roads| distance_time::draw(&mut sheet, &roads))
        }
        "estimates" => estimates::draw(&mut sheet, &roads::scenario_of(subject)?)?,
        "moments" => moments::draw(&mut sheet, problem)?,
        "step-cost" => step_cost::draw(&mut sheet, problem, scenario),
        "recurrence" => recurrence::draw(&mut sheet, problem),
        "heuristic" => heuristic::draw(&mut sheet, problem, scenario)?,
        "local-test" => local_test::draw(&mut sheet),
        "haar" => haar::draw(&mut sheet, problem, scenario),
        "planning-loop" => planning_loop::draw(&mut sheet, problem)?,
        other => return Err(Error::Unreadable(format!("there is no diagram “{other}”"))),
    }
    Ok(sheet.drawing)
}
