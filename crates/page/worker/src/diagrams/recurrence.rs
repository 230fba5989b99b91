//! One line of the recurrence: how the cost to reach a state follows from the five states before it. The first two dials
//! choose the state's point, and the third is the step before it.

use lull_core::{Action, Point, Problem};
use lull_protocol::{Form, Ink};

use super::sheet::{LIT, Sheet, figure};
use super::square::Square;

/// The points from which one step leads to a point. The trip ends at the goal, so no step leads on from there.
fn before(problem: &Problem, point: Point) -> impl Iterator<Item = Point> {
    let around =
        Action::ALL.into_iter().filter_map(move |action| problem.field().grid().after(point, action));
    around.filter(|&from| from != problem.ends()[1])
}

/// The least cost of reaching each point at each step up to `last`.
fn costs_to_come(problem: &Problem, last: usize) -> Vec<Vec<f64>> {
    let grid = problem.field().grid();
    let mut slices = vec![
        grid.points()
            .map(|point| if point == problem.ends()[0] { 0.0 } else { f64::INFINITY })
            .collect::<Vec<_>>(),
    ];
    for step in 0..last {
        let least = |to| {
            let through = |from| slices[step][grid.index(from)] + problem.step_cost(from, to, step);
            before(problem, to).map(through).fold(f64::INFINITY, f64::min)
        };
        slices.push(grid.points().map(least).collect());
    }
    slices
}

pub fn draw(sheet: &mut Sheet, problem: &Problem) {
    let (field, grid) = (problem.field(), problem.field().grid());
    let step = (sheet.sketch.dials[2] as usize).min(grid.steps - 1);
    let titles = [step, step + 1].map(|step| format!("J at step {step}"));
    let [earlier, later] =
        sheet.panels(titles.each_ref().map(String::as_str)).map(|area| Square { area, field });
    earlier.dragged_point(sheet);
    let (chosen, costs) = (later.dragged_point(sheet), costs_to_come(problem, step + 1));
    let so_far = |point| costs[step][grid.index(point)];
    let ways: Vec<_> =
        before(problem, chosen).map(|from| (from, problem.step_cost(from, chosen, step))).collect();
    let best = ways
        .iter()
        .copied()
        .filter(|way| so_far(way.0).is_finite())
        .min_by(|a, b| (so_far(a.0) + a.1).total_cmp(&(so_far(b.0) + b.1)));
    for (square, step) in [(earlier, step), (later, step + 1)] {
        square.paint_cells(sheet, step);
        // The threat is paled, so that the numbers can be read on it.
        sheet.fill(square.area, Ink::Paper, 0.55);
        for (point, cost) in grid.points().zip(&costs[step]) {
            let (text, ink) =
                if cost.is_finite() { (format!("{cost:.2}"), Ink::Text) } else { ("∞".into(), Ink::Muted) };
            sheet.mark(
                Form::Text(text, 0.5, (0.36 * square.spacing()).min(13.0)),
                [square.pixel(point)],
                ink,
                1.0,
            );
        }
    }
    for &(from, price) in &ways {
        sheet.frame(earlier.block(from, [1; 2]), Ink::Rival, 1.5);
        let values = [("before", so_far(from)), ("step", price), ("least", so_far(from) + price)];
        if let Some((term, value)) = values.into_iter().find(|(term, _)| sheet.is_lit(term)) {
            let loses = term == "least" && best.is_none_or(|best| best.0 != from);
            let text = if value.is_finite() { format!("{value:.2}") } else { "∞".into() };
            sheet.label(earlier.pixel(from), 0.5, &text, if loses { Ink::Muted } else { LIT });
        }
    }
    best.into_iter().for_each(|(from, _)| sheet.frame(earlier.block(from, [1; 2]), Ink::Searched, 3.0));
    let cost = costs[step + 1][grid.index(chosen)];
    sheet.frame(later.block(chosen, [1; 2]), sheet.ink("next", Ink::Searched), 3.0);
    if sheet.is_lit("next") {
        sheet.label(later.pixel(chosen), 0.5, &figure(cost), LIT);
    }
    let sum = |(from, price): (Point, f64)| {
        format!(
            "The best way there is {}: {:.3} + {price:.3} ≈ {cost:.3}.",
            if from == chosen { "a wait" } else { "a move" },
            so_far(from)
        )
    };
    sheet.value("sum", best.map_or("No route is there so soon.".into(), sum));
}

#[cfg(test)]
mod tests {
    use lull_core::{Planner, Scenario};

    use super::*;

    #[test]
    fn the_least_cost_at_the_goal_is_the_optimum() {
        let problem = Problem::new(&Scenario::three_peaks(6)).unwrap();
        let grid = problem.field().grid();
        let at_goal =
            costs_to_come(&problem, grid.steps).into_iter().map(|slice| slice[grid.index(problem.ends()[1])]);
        let (least, optimum) =
            (at_goal.fold(f64::INFINITY, f64::min), Planner::Optimal.plan(&problem).unwrap().cost);
        assert!((least / optimum - 1.0).abs() < 1e-5);
    }
}
