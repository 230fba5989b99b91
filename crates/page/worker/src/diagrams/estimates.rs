//! Why an estimate that ignores the clock is wrong, after the paper's Table 1. The first dial is when the driver asks,
//! in minutes from the start.

use lull_core::Error;
use lull_core::roads::{Network, RoadScenario};
use lull_protocol::{Form, Ink};

use super::sheet::{LIT, Sheet};

/// The two halves of the paper's trip.
const HALVES: [[&str; 3]; 2] =
    [["Springfield", "Charlton", "Millbury"], ["Millbury", "Framingham", "Boston"]];
/// The minutes that the two axes span.
const ACROSS: f64 = 210.0;
const UP: f64 = 100.0;

/// How many steps it takes to drive through some places without a stop, from a step.
fn steps_along(Network { world, places, .. }: &Network, names: [&str; 3], leaving: usize) -> usize {
    let number = |name: &str| places.iter().position(|place| place.name == name);
    let drive = |step: usize, pair: &[&str]| {
        let leg = number(pair[0])
            .and_then(|from| world.legs(from, step).find(|leg| Some(leg.to) == number(pair[1])));
        step + leg.map_or(0, |leg| leg.duration)
    };
    names.windows(2).fold(leaving, drive) - leaving
}

pub fn draw(sheet: &mut Sheet, scenario: &RoadScenario) -> Result<(), Error> {
    let (network, units, step_time) = (scenario.network()?, scenario.roads.units(), scenario.roads.step);
    let minutes = |half: usize, time: f64| {
        steps_along(&network, HALVES[half], (time / step_time).round() as usize) as f64 * step_time
    };
    let [width, height] = sheet.sketch.size;
    let area @ [left, top, across, up] = [34.0, 26.0, width - 54.0, height - 50.0];
    let pixel = |time: f64, minutes: f64| [left + across * time / ACROSS, top + up * (1.0 - minutes / UP)];
    sheet.text([0.0, 10.0], 0.0, "Minutes from Millbury to Boston, by departure", Ink::Text);
    for level in [0.0, 25.0, 50.0, 75.0, UP] {
        sheet.line([pixel(0.0, level), pixel(ACROSS, level)], Ink::Rule, 1.0);
        sheet.text([left - 6.0, pixel(0.0, level)[1]], 1.0, &level.to_string(), Ink::Muted);
    }
    for time in [0.0, 45.0, 105.0, 165.0] {
        sheet.text([pixel(time, 0.0)[0], top + up + 13.0], 0.5, &units.tick(time), Ink::Muted);
    }
    let curve: Vec<_> =
        (0..=ACROSS as u32).step_by(3).map(f64::from).map(|time| pixel(time, minutes(1, time))).collect();
    sheet.line(curve, Ink::Threat, 2.5);

    let asked = sheet.sketch.dials[0].round();
    let reached = asked + minutes(0, asked);
    // The estimate comes last, since its label lies across the other's dashed line.
    for (time, name, ink, below) in
        [(reached, "as driven", LIT, -18.0), (asked, "as estimated", Ink::Muted, 24.0)]
    {
        let at @ [x, y] = pixel(time, minutes(1, time));
        sheet.mark(Form::Dashes(1.2), [pixel(time, 0.0), at], ink, 1.0);
        sheet.dot(at, 5.5, ink);
        sheet.label([x, y + below], time / ACROSS, &format!("{name}: {} min", minutes(1, time)), ink);
    }
    sheet.grip(area, 0, [0.0, ACROSS]);
    sheet.value("asked", units.tick(asked));
    sheet.value("reached", units.tick(reached));
    sheet.value("first", minutes(0, asked));
    sheet.value("estimated", minutes(1, asked));
    sheet.value("driven", minutes(1, reached));
    sheet.value(
        "change",
        format!("{:+.0}\u{a0}%", 100.0 * (minutes(1, reached) / minutes(1, asked) - 1.0)).replace('-', "−"),
    );
    Ok(())
}
