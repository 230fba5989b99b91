//! The field, its Haar coefficients, and what a vehicle rebuilds from those that it keeps: the paper's Figure 2. The
//! first two dials place the vehicle.

use lull_core::{Problem, Scenario};
use lull_planning::multires::Approximation;
use lull_protocol::Ink;

use super::sheet::{LIT, Sheet};
use super::square::Square;

/// The fine details are far smaller than the coarse ones, so a coefficient's colour follows this root of its size.
const ROOT: f64 = 0.4;

pub fn draw(sheet: &mut Sheet, problem: &Problem, scenario: &Scenario) {
    let (field, size) = (problem.field(), problem.field().grid().size);
    let [whole, transform, rebuilt] = sheet
        .panels(["The field", "Its coefficients", "The reconstruction"])
        .map(|area| Square { area, field });
    rebuilt.dragged_point(sheet);
    let vehicle = whole.dragged_point(sheet);
    let values = field.slice(0).iter().map(|&threat| threat.into()).collect();
    let Approximation { coefficients, kept, cells, .. } =
        Approximation::new(values, size, vehicle, scenario.multires.window);
    whole.paint_cells(sheet, 0);

    let largest = coefficients.iter().map(|coefficient| coefficient.abs()).fold(f64::MIN_POSITIVE, f64::max);
    let levels: Vec<_> = coefficients
        .iter()
        .map(|coefficient| (255.0 * (coefficient.abs() / largest).powf(ROOT)) as u8)
        .collect();
    sheet.threat(transform.area, levels.clone(), size, false);
    sheet.fill(transform.area, Ink::Paper, 0.6);
    for count in (0..size.ilog2()).map(|depth| 1 << depth) {
        for corner in [[count, 0], [0, count], [count, count]] {
            sheet.frame(transform.block(corner.into(), [count; 2]), Ink::Rival, 0.5);
        }
    }
    for [columns, rows] in &kept {
        let area = transform.block([columns.start, rows.start].into(), [columns.len(), rows.len()]);
        sheet.threat(
            area,
            rows.clone().flat_map(|row| &levels[row * size..][columns.clone()]).copied().collect(),
            columns.len(),
            false,
        );
        sheet.frame(area, LIT, 1.5);
    }

    let cells: Vec<_> = cells.into_iter().map(|(cell, mean)| (cell, mean as f32)).collect();
    rebuilt.paint_quadtree(sheet, &cells, Ink::Rival);
    [whole, rebuilt].iter().for_each(|square| sheet.dot(square.pixel(vehicle), 5.0, Ink::Text));
    sheet.value("kept", cells.len());
    sheet.value("all", size * size);
}
