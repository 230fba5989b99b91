//! What stands under a figure's panels: the colour scale, a key for each thing that is drawn, and any note.

use lull_geo::text::{number, xml_text};

use super::figure::{Figure, Ground, Role, waits};
use super::palette::{BARRED, FLOW, GREY, MUTED, OVER_THE_LIMIT, TEXT, WAIT, hex, pen, ramp};

const BAR_WIDTH: f64 = 220.0;
const BAR_STRIPES: usize = 55;
const LINE_HEIGHT: f64 = 19.0;
/// About the width of a letter. The reader's font is not known, so text cannot be measured.
const LETTER: f64 = 6.3;
const MOST_LETTERS: usize = 56;

/// Text with some attributes. Every word in a figure goes through here, since a name may come from a user's file.
pub(super) fn text([x, y]: [f64; 2], attributes: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", xml_text(words))
}

fn shortened(words: &str) -> String {
    let ending = words.chars().nth(MOST_LETTERS).map(|_| '…');
    words.chars().take(MOST_LETTERS).chain(ending).collect()
}

/// The legend for a figure of some width, and its height.
pub(super) fn legend(figure: &Figure, width: f64) -> (String, f64) {
    let (plain, muted) = (format!("fill=\"{TEXT}\""), format!("fill=\"{MUTED}\""));
    let (shade, mut svg) = (&figure.shade, text([0.0, 12.0], &plain, &shortened(&figure.shade.title)));
    for stripe in 0..BAR_STRIPES {
        let (x, colour) = (
            BAR_WIDTH * stripe as f64 / BAR_STRIPES as f64,
            hex(ramp((stripe as f64 + 0.5) / BAR_STRIPES as f64)),
        );
        svg += &format!("<path d=\"M{x} 18H{BAR_WIDTH}v9H{x}Z\" fill=\"{colour}\"/>");
    }
    let [least, most] = shade.values;
    for (position, anchor) in [(0.0f64, "start"), (0.5, "middle"), (1.0, "end")] {
        let digits = 3 + (most.abs() / (most - least)).log10().clamp(0.0, 4.0) as usize;
        let value = number(least + (most - least) * position.powi(shade.power), digits);
        svg += &text([BAR_WIDTH * position, 40.0], &format!("text-anchor=\"{anchor}\" {muted}"), &value);
    }
    // The keys flow like words, on as many lines as they need.
    let (mut x, mut y) = (width, 40.0);
    for (mark, name) in keys(figure) {
        let length = 44.0 + LETTER * name.chars().count() as f64;
        (x, y) = if x + length > width { (0.0, y + LINE_HEIGHT + 2.0) } else { (x, y) };
        svg += &format!("<g transform=\"translate({x:.1} {})\">{mark}</g>", y - 4.0);
        svg += &text([x + 27.0, y], &plain, &name);
        x += length;
    }
    let mut line = String::new();
    for word in figure.note.split_whitespace().map(Some).chain([None]) {
        let is_full =
            word.is_none_or(|word| LETTER * (line.chars().count() + word.chars().count()) as f64 > width);
        if is_full && !line.is_empty() {
            y += LINE_HEIGHT;
            svg += &text([0.0, y], &muted, std::mem::take(&mut line).trim_end());
        }
        line.extend(word.map(|word| format!("{word} ")));
    }
    (svg, y + 14.0)
}

/// A mark and a name for each thing that the figure draws.
fn keys(figure: &Figure) -> Vec<(String, String)> {
    let stroke = |role, dashes: &str| {
        let (colour, width) = pen(role);
        format!("<path d=\"M1 0H21\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>")
    };
    let patch =
        |colour: &str| format!("<rect x=\"3\" y=\"-6\" width=\"16\" height=\"12\" fill=\"{colour}\"/>");
    let mut keys: Vec<_> =
        figure.lines.iter().map(|line| (stroke(line.role, ""), shortened(&line.label))).collect();
    keys.dedup();
    let own = || figure.lines.iter().filter(|line| line.role == Role::Vehicle);
    let lies_ahead = own().any(|line| line.track.last().is_some_and(|row| row[2] > figure.panels[0].time));
    let has_barred = figure.panels.iter().any(|panel| match &panel.ground {
        Ground::Raster(raster) => raster.threats.iter().any(|threat| !threat.is_finite()),
        Ground::Links(_) => false,
    });
    let ring = format!(
        "<circle cx=\"11\" r=\"6\" fill=\"{WAIT}\" fill-opacity=\"0.35\" stroke=\"{WAIT}\" stroke-width=\"1.8\"/>"
    );
    let others = [
        (lies_ahead, stroke(Role::Vehicle, " stroke-dasharray=\"0.1 4.5\""), "still to drive"),
        (own().any(|line| !waits(&line.track).is_empty()), ring, "wait"),
        (
            own().any(|line| !line.drifts.is_empty()),
            format!("<path d=\"M4 0H18\" stroke=\"{WAIT}\" stroke-width=\"9\" opacity=\"0.6\"/>"),
            "drift",
        ),
        (
            figure.panels.iter().any(|panel| !panel.arrows.is_empty()),
            format!(
                "<path d=\"M3 0H19M14 -3L19 0L14 3\" fill=\"none\" stroke=\"{FLOW}\" stroke-width=\"1.1\"/>"
            ),
            "flow",
        ),
        (has_barred, patch(&hex(BARRED)), "barred"),
        (!figure.areas.is_empty(), patch(GREY), "no-go"),
        (figure.shade.limit.is_some(), patch(&hex(OVER_THE_LIMIT)), "over the limit"),
    ];
    keys.extend(
        others.into_iter().filter(|(is_drawn, ..)| *is_drawn).map(|(_, mark, name)| (mark, name.into())),
    );
    keys
}
