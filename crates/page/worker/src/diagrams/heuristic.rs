//! A*'s estimate of the cost to go, beside the true one. The first two dials place the vehicle.

use lull_core::{Error, Planner, Policy, Problem, Scenario};
use lull_protocol::{Form, Ink};

use super::sheet::{LIT, Sheet, figure};
use super::square::Square;

pub fn draw(sheet: &mut Sheet, problem: &Problem, scenario: &Scenario) -> Result<(), Error> {
    let (field, grid, goal) = (problem.field(), problem.field().grid(), problem.ends()[1]);
    let [area, [left, top, side, _]] =
        sheet.panels(["From here, at the first step", "The rest of the trip costs"]);
    let square = Square { area, field };
    let (here, mut policy) = (square.dragged_point(sheet), Policy::new(problem, &mut |_| ()));
    let truth = policy.cost_to_go(0)[grid.index(here)];
    let mut path = vec![here];
    for step in 0..grid.steps {
        let Some(action) = policy.best_actions(step)[grid.index(path[step])] else { break };
        path.extend(grid.after(path[step], action));
    }
    let [from, to] = [here, goal].map(|point| grid.position(point));
    let distance = (to[0] - from[0]).hypot(to[1] - from[1]);
    let estimate = scenario.costs.movement * distance;

    square.paint_smoothly(sheet, 0.0);
    square.draw_path(sheet, &path, sheet.ink("truth", Ink::Searched));
    let ends = [here, goal].map(|point| square.pixel(point));
    let is_lit = ["line", "price", "estimate"].iter().any(|term| sheet.is_lit(term));
    sheet.mark(Form::Dashes(2.4), ends, if is_lit { LIT } else { Ink::Text }, 1.0);
    square.draw_goal(sheet, goal);
    square.draw_vehicle(sheet, &[here]);
    let notes = [
        ("line", format!("{} m", figure(distance))),
        ("price", format!("{} a metre", scenario.costs.movement)),
    ];
    if let Some((_, text)) = notes.iter().find(|(term, _)| sheet.is_lit(term)) {
        sheet.label([0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis])), 0.5, text, LIT);
    }
    let bars = [
        ("estimate", "by the estimate", estimate, Ink::Text, 0.3),
        ("truth", "in truth", truth, Ink::Searched, 0.65),
    ];
    for (term, name, cost, ink, share) in bars {
        let (y, length) =
            (top + share * side, (side - 56.0) * if truth > 0.0 { (cost / truth).min(1.0) } else { 0.0 });
        sheet.text([left, y - 12.0], 0.0, name, Ink::Text);
        sheet.fill([left, y, length, 0.1 * side], sheet.ink(term, ink), 1.0);
        let end = [left + length + 5.0, y + 0.05 * side];
        if sheet.is_lit(term) {
            sheet.label(end, 0.0, &figure(cost), LIT)
        } else {
            sheet.text(end, 0.0, &figure(cost), Ink::Text)
        }
    }
    for planner in [Planner::Dijkstra, Planner::Astar] {
        sheet.value(planner.name(), planner.plan(problem)?.expanded.unwrap_or(0));
    }
    Ok(())
}
