//! Two points and two ways between them, after the paper's Figure 3. The dials are the four numbers of the local test,
//! with αe = 1 and steps of one unit of time.

use lull_protocol::{Ink, Shading};

use super::sheet::{LIT, Sheet};

/// Each dial's term, and what it is.
const TERMS: [[&str; 2]; 4] = [
    ["wait", "the wait cost"],
    ["here", "threat at p, next step"],
    ["later", "threat at q, a step later"],
    ["soon", "threat at q, next step"],
];
const NODE: f64 = 30.0;

pub fn draw(sheet: &mut Sheet) {
    // The sums are made in hundredths, so that the verdict always agrees with the numbers as they are shown.
    // Adding zero turns −0, which would be shown with its sign, into 0.
    let hundredths @ [wait, here, later, soon] =
        sheet.sketch.dials.map(|dial| (100.0 * dial).round().clamp(0.0, 100.0) + 0.0);
    let (passes, show) = (wait + here + later < soon, |hundredths: f64| format!("{:.2}", hundredths / 100.0));
    let [[left, top, side, _], bars] = sheet.panels(["Two ways from p to q", "Drag the numbers"]);

    let at = |step: f64, is_q: bool| {
        [left + side * (0.2 + 0.33 * step), top + side * if is_q { 0.2 } else { 0.68 }]
    };
    for (step, name) in [(0.0, "k"), (1.0, "k + 1"), (2.0, "k + 2")] {
        sheet.text([at(step, false)[0], top + 0.95 * side], 0.5, name, Ink::Muted);
    }
    for (is_q, name) in [(false, "p"), (true, "q")] {
        sheet.line([[left + 14.0, at(0.0, is_q)[1]], [left + side, at(0.0, is_q)[1]]], Ink::Rule, 1.0);
        sheet.text([left, at(0.0, is_q)[1]], 0.0, name, Ink::Text);
    }
    let style = |wins: bool, own: Ink| if wins { (own, 4.0) } else { (Ink::Rival, 1.5) };
    let arrows = [
        ([at(0.0, false), at(1.0, true)], style(!passes, Ink::Text)),
        ([at(0.0, false), at(1.0, false)], style(passes, Ink::Wait)),
        ([at(1.0, false), at(2.0, true)], style(passes, Ink::Text)),
    ];
    arrows.into_iter().for_each(|(ends, (ink, width))| sheet.arrow(ends, 0.62 * NODE, ink, width));
    sheet.dot(at(0.0, false), 7.0, Ink::Text);
    let places = [at(0.5, false), at(1.0, false), at(2.0, true), at(1.0, true)];
    for (dial, ([term, name], [x, y])) in TERMS.into_iter().zip(places).enumerate() {
        let (value, text, own) = (
            hundredths[dial] / 100.0,
            show(hundredths[dial]),
            if dial == 0 { Ink::Wait } else { Ink::Threat },
        );
        if dial > 0 {
            let area = [x - NODE / 2.0, y - NODE / 2.0, NODE, NODE];
            sheet.threat(area, vec![Shading::new([0.0, 1.0], None).level(value as f32)], 1, false);
            sheet.frame(area, sheet.ink(term, Ink::Text), if sheet.is_lit(term) { 3.0 } else { 1.0 });
        }
        let beside = [x, y + if dial < 2 { 0.9 * NODE } else { -0.85 * NODE }];
        if sheet.is_lit(term) {
            sheet.label(beside, 0.5, &text, LIT)
        } else {
            sheet.text(beside, 0.5, &text, Ink::Text)
        }

        let (from, length, y) = (bars[0] + 22.0, side - 44.0, bars[1] + side * (dial as f64 + 0.65) / 4.0);
        sheet.text([bars[0], y - 19.0], 0.0, name, Ink::Muted);
        sheet.line([[from, y], [from + length, y]], Ink::Rule, 6.0);
        sheet.line([[from, y], [from + length * value, y]], sheet.ink(term, own), 6.0);
        sheet.label([from + length * value, y], 0.5, &text, sheet.ink(term, Ink::Text));
        // The grip reaches past the bar's ends, so that a number can be taken hold of there too.
        sheet.grip([bars[0], y - 16.0, side, 32.0], dial, [-22.0 / length, 1.0 + 22.0 / length]);
        sheet.value(term, text);
    }
    sheet.value("sum", show(wait + here + later));
    sheet.value("relation", if passes { "<" } else { "≥" });
    sheet.value(
        "verdict",
        if passes {
            "Waiting first is cheaper, so the test allows a wait."
        } else {
            "Waiting first saves nothing, so the test prunes the wait."
        },
    );
}
