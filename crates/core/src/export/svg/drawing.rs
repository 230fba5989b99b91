//! Lays a figure's panels out, and writes each as SVG.

use lull_geo::text::xml_text;
use lull_geometry::{Place, Waypoint};

use super::figure::{Figure, Ground, Line, Panel, Role, waits};
use super::legend::{legend, text};
use super::palette::{FLOW, GREY, MUTED, TEXT, WAIT, hex, pen, picture, ramp};

/// The room for one map's width and height, if it stands alone, in a row of four, or in two rows of two.
const ROOM: [[f64; 2]; 3] = [[560.0, 480.0], [250.0, 320.0], [500.0, 340.0]];
/// A map that is more than this many times as wide as it is high stands in two rows. So do roads, to fit their names.
const WIDE: f64 = 1.5;
/// However oblong a map is, neither side is drawn shorter than this.
const LEAST_SIDE: f64 = 40.0;
const GAP: f64 = 22.0;
const CAPTION: f64 = 26.0;
const TICKS: f64 = 22.0;
/// Past this many places, their names would hide the map.
const MOST_NAMES: usize = 30;

/// One panel's map, in pixels from its top left corner.
struct Frame<'a> {
    figure: &'a Figure<'a>,
    size: [f64; 2],
}

pub(super) fn draw(figure: &Figure) -> String {
    let (count, [right, top]) = (figure.panels.len(), figure.reach);
    let (room, across) = match count {
        1 => (ROOM[0], 1),
        _ if right > WIDE * top || matches!(figure.panels[0].ground, Ground::Links(_)) => (ROOM[2], 2),
        _ => (ROOM[1], count),
    };
    let scale = (room[0] / right).min(room[1] / top);
    let frame = Frame { figure, size: figure.reach.map(|reach| (reach * scale).round().max(LEAST_SIDE)) };
    let left =
        14.0 + 6.5 * figure.ticks[1].iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0) as f64;
    let pitch = [frame.size[0].max(110.0) + GAP, CAPTION + frame.size[1] + TICKS];
    let (width, bottom) =
        ((left + across as f64 * pitch[0]).max(420.0), count.div_ceil(across) as f64 * pitch[1]);
    let (keys, keys_height) = legend(figure, width - left - GAP);
    let height = bottom + keys_height;

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" style=\"max-width:100%;height:auto\" font-family=\"system-ui, sans-serif\" font-size=\"11\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\" role=\"img\">\n\
         <title>The threat and the route, at {}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
        xml_text(&Vec::from_iter(figure.panels.iter().map(|panel| panel.caption.trim())).join(", "))
    );
    for (index, panel) in figure.panels.iter().enumerate() {
        let [x, y] =
            [left + (index % across) as f64 * pitch[0], CAPTION + (index / across) as f64 * pitch[1]];
        svg += &format!(
            "<g transform=\"translate({x} {y})\">\n{}</g>\n",
            frame.panel(panel, index % across == 0)
        );
    }
    svg + &format!("<g transform=\"translate({left} {bottom})\">\n{keys}</g>\n</svg>\n")
}

impl Frame<'_> {
    fn pixel(&self, [x, y]: Place) -> [f64; 2] {
        let ([right, top], [width, height]) = (self.figure.reach, self.size);
        [(x + right) / (2.0 * right) * width, (top - y) / (2.0 * top) * height]
            .map(|at| (at * 10.0).round() / 10.0)
    }

    /// The commands of a path through some places, without those that lie on the straight way between their neighbours.
    fn through(&self, places: impl IntoIterator<Item = Place>) -> String {
        let mut pixels: Vec<[f64; 2]> = Vec::new();
        for next in places.into_iter().map(|place| self.pixel(place)) {
            if let [.., before, last] = pixels[..]
                && (0..2).any(|axis| before[axis] == last[axis] && last[axis] == next[axis])
                && (0..2).all(|axis| (last[axis] - before[axis]) * (next[axis] - last[axis]) >= 0.0)
            {
                pixels.pop();
            }
            pixels.push(next);
        }
        pixels
            .iter()
            .enumerate()
            .map(|(index, [x, y])| format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' }))
            .collect()
    }

    fn arrow(&self, [tail, head]: [Place; 2]) -> String {
        let [right, up] = [0, 1].map(|axis| 0.35 * (head[axis] - tail[axis]));
        let barb = |side: f64| [head[0] - right + side * up, head[1] - up - side * right];
        self.through([tail, head]) + &self.through([barb(-0.6), head, barb(0.6)])
    }

    fn panel(&self, panel: &Panel, has_y_ticks: bool) -> String {
        let (Figure { ticks, places, lines, .. }, [width, height]) = (self.figure, self.size);
        let mut svg = text(
            [0.0, -8.0],
            &format!("font-size=\"13\" font-weight=\"600\" fill=\"{TEXT}\""),
            panel.caption.trim(),
        );
        // An inner picture cuts off whatever lies outside it.
        svg += &format!("<svg width=\"{width}\" height=\"{height}\">\n{}</svg>\n", self.ground(panel));
        svg += &format!("<rect width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#d9dce4\"/>\n");
        for ((at, label), anchor) in ticks[0].iter().zip(["start", "end"]) {
            svg += &text(
                [self.pixel([*at, 0.0])[0], height + 14.0],
                &format!("text-anchor=\"{anchor}\" fill=\"{MUTED}\""),
                label,
            );
        }
        for (at, label) in ticks[1].iter().filter(|_| has_y_ticks) {
            svg += &text(
                [-8.0, self.pixel([0.0, *at])[1] + 4.0],
                &format!("text-anchor=\"end\" fill=\"{MUTED}\""),
                label,
            );
        }
        if !panel.arrows.is_empty() {
            let path: String = panel.arrows.iter().map(|&arrow| self.arrow(arrow)).collect();
            svg += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{FLOW}\" stroke-width=\"1.1\"/>\n");
        }
        svg.extend(lines.iter().rev().map(|line| self.route(line, panel.time)));
        for (name, place) in places {
            let [x, y] = self.pixel(*place);
            svg += &format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"3.5\" fill=\"#fff\" stroke=\"{TEXT}\" stroke-width=\"1.5\"/>\n"
            );
            svg.extend((places.len() <= MOST_NAMES).then(|| self.label([x, y], 18.0, TEXT, name)));
        }
        svg.extend(
            lines
                .iter()
                .rev()
                .filter(|line| line.role != Role::Other)
                .map(|line| self.vehicle(line, panel.time)),
        );
        svg
    }

    fn ground(&self, panel: &Panel) -> String {
        let (Figure { shade, areas, coast, reach, .. }, [width, height]) = (self.figure, self.size);
        let mut svg = match &panel.ground {
            Ground::Raster(raster) => format!(
                "<image width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\"{} xlink:href=\"{}\"/>\n",
                if raster.is_smooth {
                    ""
                } else {
                    " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\""
                },
                picture(raster, shade)
            ),
            Ground::Links(links) => {
                let road = |&([from, to], threat): &([Place; 2], f32)| {
                    // Each link lies to its own right, so that the two ways of a road do not hide each other.
                    let aside = 6.0 * reach[0] / width / (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-12);
                    let lane = self.through(
                        [from, to]
                            .map(|[x, y]| [x + aside * (to[1] - from[1]), y - aside * (to[0] - from[0])]),
                    );
                    let colour = hex(ramp(shade.position(threat)));
                    format!(
                        "<path d=\"{lane}\" stroke=\"#b4bac6\" stroke-width=\"7\"/><path d=\"{lane}\" stroke=\"{colour}\" stroke-width=\"5.5\"/>\n"
                    )
                };
                links.iter().map(road).collect()
            }
        };
        if !coast.is_empty() {
            let edges = coast.iter().filter(|[from, to]| self.pixel(*from) != self.pixel(*to));
            let path: String = edges.map(|&edge| self.through(edge)).collect();
            svg += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{MUTED}\" stroke-width=\"0.6\"/>\n");
        }
        for area in *areas {
            let outline = self.through(area.iter().copied());
            svg +=
                &format!("<path d=\"{outline}Z\" fill=\"{GREY}\" fill-opacity=\"0.8\" stroke=\"{TEXT}\"/>\n");
        }
        svg
    }

    /// A route's line: solid as far as it has been driven by a time, and dotted beyond. The vehicle's waits lie under it.
    fn route(&self, Line { role, track, drifts, .. }: &Line, time: f64) -> String {
        let Some(here) = position_at(track, time) else { return String::new() };
        let (colour, width) = pen(*role);
        let places = |rows: &[[f64; 3]]| Vec::from_iter(rows.iter().map(|&[x, y, _]| [x, y]));
        if *role == Role::Other {
            return format!(
                "<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" opacity=\"0.5\"/>\n",
                self.through(places(track))
            );
        }
        let mut svg = String::new();
        for stay in waits(track).into_iter().filter(|_| *role == Role::Vehicle) {
            let [x, y] = self.pixel(stay.place);
            svg += &format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"8\" fill=\"{WAIT}\" fill-opacity=\"0.35\" stroke=\"{WAIT}\" stroke-width=\"1.8\"/>\n"
            );
        }
        for [from, until] in drifts.iter().filter(|_| *role == Role::Vehicle) {
            let drifted = track.iter().filter(|row| (from - 1e-9..=until + 1e-9).contains(&row[2]));
            let path = self.through(drifted.map(|&[x, y, _]| [x, y]));
            svg += &format!(
                "<path d=\"{path}\" fill=\"none\" stroke=\"{WAIT}\" stroke-width=\"9\" opacity=\"0.6\"/>\n"
            );
        }
        let (behind, ahead) = track.split_at(track.partition_point(|row| row[2] <= time));
        let parts = [
            (self.through([places(behind), vec![here]].concat()), ""),
            (self.through([vec![here], places(ahead)].concat()), " stroke-dasharray=\"0.1 4.5\""),
        ];
        for (path, dashes) in parts {
            svg += &format!(
                "<path d=\"{path}\" fill=\"none\" stroke=\"#fff\" stroke-width=\"{}\" opacity=\"0.7\"/>",
                width + 2.0
            );
            svg += &format!(
                "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>\n"
            );
        }
        svg
    }

    /// A vehicle where it is at a time. If it is the figure's own and is waiting, a label says for how long.
    fn vehicle(&self, Line { role, track, .. }: &Line, time: f64) -> String {
        let Some([x, y]) = position_at(track, time).map(|here| self.pixel(here)) else {
            return String::new();
        };
        let stay = waits(track)
            .into_iter()
            .find(|stay| *role == Role::Vehicle && (stay.from..=stay.until).contains(&time));
        let label = stay.map(|stay| {
            let steps = stay.until - stay.from;
            let duration = self
                .figure
                .units
                .map_or(format!("{steps} step{}", if steps == 1.0 { "" } else { "s" }), |units| {
                    units.duration(steps)
                });
            self.label([x, y], -13.0, "#9a5200", &format!("waits {duration}"))
        });
        format!(
            "<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{}\" stroke=\"#fff\" stroke-width=\"1.5\"/>\n",
            pen(*role).0
        ) + &label.unwrap_or_default()
    }

    /// Words on a white rim, some pixels below a place, or on its other side if they would leave the map.
    fn label(&self, [x, y]: [f64; 2], below: f64, colour: &str, words: &str) -> String {
        let half = 3.3 * words.chars().count() as f64 + 2.0;
        let fits = (10.0..=self.size[1] - 2.0).contains(&(y + below));
        let at = [x.min(self.size[0] - half).max(half), if fits { y + below } else { y - below + 7.0 }];
        let style = "text-anchor=\"middle\" font-weight=\"600\"";
        text(
            at,
            &format!("{style} fill=\"#fff\" stroke=\"#fff\" stroke-width=\"3\" aria-hidden=\"true\""),
            words,
        ) + &text(at, &format!("{style} fill=\"{colour}\""), words)
    }
}

fn position_at(track: &[[f64; 3]], time: f64) -> Option<Place> {
    let next = track.partition_point(|row| row[2] <= time).min(track.len().checked_sub(1)?);
    let [from, to] = [next.saturating_sub(1), next].map(|row| Waypoint::from(track[row]));
    Some(
        from.towards(
            to,
            if to.t > from.t { ((time - from.t) / (to.t - from.t)).clamp(0.0, 1.0) } else { 1.0 },
        )
        .place(),
    )
}
