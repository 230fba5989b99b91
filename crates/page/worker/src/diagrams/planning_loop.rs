//! The loop of a multiresolution vehicle, after the paper's Figure 4. Each step is played in four quarters, one for each
//! line of the loop.

use lull_core::{Drive, Error, Point, Problem};
use lull_protocol::{Form, Ink};

use super::sheet::{LIT, Sheet};
use super::square::Square;

/// The lines that the four quarters of a step run, if the vehicle searches and if it keeps its plan.
const SEARCHING: [&str; 4] = ["transform", "cells", "search", "step"];
const KEEPING: [&str; 4] = ["keep", "keep", "step", "step"];

pub fn draw(sheet: &mut Sheet, problem: &Problem) -> Result<(), Error> {
    let (wanted, quarter) = (sheet.sketch.quarter_steps / 4, sheet.sketch.quarter_steps % 4);
    let mut drive = Drive::new(problem, true)?;
    let decisions: Vec<_> = drive.by_ref().take(wanted + 1).collect();
    let mut path: Vec<Point> =
        [problem.ends()[0]].into_iter().chain(decisions.iter().map(|decision| decision.to)).collect();
    let line = match decisions.get(wanted) {
        Some(decision) if decision.intent.is_some() => SEARCHING[quarter],
        Some(_) => KEEPING[quarter],
        None => "goal",
    };
    let step = wanted.min(decisions.len());
    let [area] = sheet.panels([&format!("What the vehicle knows at step {step}")]);
    let (square, cells) = (Square { area, field: problem.field() }, drive.cell_values(path[step], step));
    square.paint_quadtree(sheet, &cells, if line == "cells" { LIT } else { Ink::Rival });
    for (cell, _) in cells.iter().filter(|(cell, _)| line == "transform" && cell.side == 1) {
        sheet.frame(square.block(cell.corner, [1; 2]), LIT, 1.5);
    }
    // Until this step's search has run, the plan in hand is that of the search before.
    let made = if matches!(line, "transform" | "cells") { step } else { decisions.len() };
    let mut searches = decisions[..made].iter().filter_map(|decision| decision.intent.as_ref());
    let count = searches.clone().count();
    if let Some(intent) = searches.next_back() {
        let pixels: Vec<_> = intent.iter().map(|place| square.place(place.map(f64::from))).collect();
        if line == "search" {
            sheet.route(&pixels, LIT, 3.0)
        } else {
            sheet.mark(Form::Dashes(1.8), pixels, Ink::Text, 1.0)
        }
    }
    path.truncate(step + if line == "step" { 2 } else { 1 });
    square.draw_path(sheet, &path, Ink::Text);
    square.draw_goal(sheet, problem.ends()[1]);
    square.draw_vehicle(sheet, &path);
    sheet.drawing.follows_playhead = true;
    sheet.value("line", line);
    sheet.value("steps", path.len() - 1);
    sheet.value("searches", count);
    Ok(())
}
