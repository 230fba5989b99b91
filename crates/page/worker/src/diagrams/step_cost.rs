//! What each of the five actions costs from one state. The first two dials place the vehicle, and the third is the step.

use lull_core::{Action, Problem, Scenario};
use lull_protocol::Ink;

use super::sheet::{LIT, Sheet, figure};
use super::square::Square;

const NAMES: [&str; 5] = ["east", "north", "west", "south", "wait"];
/// The room to the left of the bars for their names, and to the right for their figures.
const MARGINS: [f64; 2] = [42.0, 58.0];

pub fn draw(sheet: &mut Sheet, problem: &Problem, scenario: &Scenario) {
    let (field, grid, costs) = (problem.field(), problem.field().grid(), scenario.costs);
    let step = (sheet.sketch.dials[2] as usize).min(grid.steps - 1);
    let [area, [left, top, side, _]] = sheet.panels(["The threat after the step", "What each step costs"]);
    let square = Square { area, field };
    let here = square.dragged_point(sheet);
    square.paint_cells(sheet, step + 1);
    let (movement, wait) = (costs.movement * grid.spacing, costs.wait * grid.step_time);
    let steps: Vec<_> =
        Action::ALL.into_iter().filter_map(|action| Some((action, grid.after(here, action)?))).collect();
    let cost_to = |next| problem.step_cost(here, next, step);
    let scale =
        (side - MARGINS[0] - MARGINS[1]) / steps.iter().map(|&(_, next)| cost_to(next)).fold(1e-9, f64::max);
    for &(action, next) in &steps {
        let (term, price, own) =
            if action == Action::Wait { ("wait", wait, Ink::Wait) } else { ("move", movement, Ink::Rival) };
        let (threat, cost, ink) = (f64::from(field.at(next, step + 1)), cost_to(next), sheet.ink(term, own));
        if sheet.is_lit("threat") {
            sheet.frame(square.block(next, [1; 2]), LIT, 2.5);
        }
        if action == Action::Wait {
            sheet.dot(square.pixel(here), 0.26 * square.spacing(), ink);
        } else {
            sheet.arrow([here, next].map(|point| square.pixel(point)), 0.0, sheet.ink(term, Ink::Text), 2.0);
        }
        let (x, y, height) =
            (left + MARGINS[0], top + side * (action as usize as f64 + 0.5) / 5.0, 0.09 * side);
        sheet.text([x - 6.0, y], 1.0, NAMES[action as usize], Ink::Text);
        sheet.fill([x, y - height / 2.0, scale * price, height], ink, 1.0);
        sheet.fill(
            [x + scale * price, y - height / 2.0, scale * (cost - price), height],
            sheet.ink("exposure", Ink::Threat),
            1.0,
        );
        let end = [x + scale * cost + 5.0, y];
        match [(term, price), ("threat", threat), ("exposure", cost - price), ("cost", cost)]
            .into_iter()
            .find(|(term, _)| sheet.is_lit(term))
        {
            // A price is only the first part of its bar, so its label stands at the end of that part.
            Some((lit, _)) if lit == term => {
                sheet.label([x + scale * price + 5.0, y], 0.0, &figure(price), LIT)
            }
            Some((_, value)) => sheet.label(end, 0.0, &figure(value), LIT),
            None => sheet.text(end, 0.0, &figure(cost), Ink::Text),
        }
    }
    sheet.dot(square.pixel(here), 4.0, Ink::Text);
}
