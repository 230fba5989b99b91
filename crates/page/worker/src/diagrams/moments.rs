//! Four moments of one trip, after the paper's Figure 1.

use lull_core::{Error, Problem};
use lull_protocol::{Form, Ink};

use super::sheet::{Sheet, figure};
use super::square::Square;

pub fn draw(sheet: &mut Sheet, problem: &Problem) -> Result<(), Error> {
    let (plan, field, units) = (sheet.sketch.planners[0].plan(problem)?, problem.field(), problem.units());
    let steps = [0, 1, 2, 3].map(|third| (plan.path.len() - 1) * third / 3);
    let titles = steps.map(|step| units.moment(field.grid().time(step)));
    for (area, step) in sheet.panels(titles.each_ref().map(String::as_str)).into_iter().zip(steps) {
        let square = Square { area, field };
        square.paint_smoothly(sheet, field.grid().time(step));
        let ahead: Vec<_> = plan.path[step..].iter().map(|&point| square.pixel(point)).collect();
        sheet.mark(Form::Dashes(1.2), ahead, Ink::Text, 0.8);
        square.draw_path(sheet, &plan.path[..=step], Ink::Text);
        square.draw_goal(sheet, problem.ends()[1]);
        square.draw_vehicle(sheet, &plan.path[..=step]);
    }
    sheet.value("cost", figure(plan.cost));
    sheet.value("waited", units.duration(plan.time_waited()));
    Ok(())
}
