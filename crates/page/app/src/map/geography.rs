//! What makes a table's map one of a real place: where it is barred or has no data, the coastlines and the meridians.

use std::cell::RefCell;

use lull_core::TravelBy;
use lull_page::geometry::Viewport;
use lull_page::graticule;
use lull_protocol::BLANKS_SIZE;

use super::picture::Picture;
use crate::surface::{Pen, Surface};
use crate::theme::Ink;

/// All that the drawing depends on: the table, the view, whether the coastlines have come, and the surface's darkness, zoom and ratio.
type Key = (Option<u32>, Viewport, bool, bool, [f64; 2]);

thread_local! {
    /// The geography does not move during a trip, so it is drawn once and kept: one copy for the page, and one for a
    /// video.
    static DRAWN: RefCell<Vec<(Key, Surface)>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn draw(picture @ Picture { surface, view, page, plans, .. }: &Picture, blanks: &[u8]) {
    if blanks.is_empty() && !plans.units.is_geographic() {
        return;
    }
    let key = (
        plans.subject.table,
        *view,
        page.coastlines.have_come(),
        surface.theme.is_dark,
        [surface.theme.zoom, surface.ratio],
    );
    DRAWN.with_borrow_mut(|drawn| {
        let index = drawn.iter().position(|(known, _)| *known == key);
        let entry = index.map_or_else(|| (key, layer(picture, blanks)), |index| drawn.remove(index));
        _ = surface.context.draw_image_with_html_canvas_element_and_dw_and_dh(
            &entry.1.canvas,
            view.left,
            view.top,
            view.side,
            view.side,
        );
        drawn.truncate(1);
        drawn.insert(0, entry);
    });
}

fn layer(Picture { surface, view, page, plans, .. }: &Picture, blanks: &[u8]) -> Surface {
    let (layer, view) = (
        Surface::off_page([view.side; 2], surface.ratio, &surface.theme),
        Viewport { left: 0.0, top: 0.0, ..*view },
    );
    layer.context.clear_rect(0.0, 0.0, view.side + 1.0, view.side + 1.0);
    if !blanks.is_empty() {
        let [red, green, blue] = surface.theme.rgb(Ink::Rule);
        layer.paint(
            &blanks.iter().map(|blank| [red, green, blue, 255 * blank]).collect::<Vec<_>>(),
            BLANKS_SIZE,
            view.whole(),
            true,
        );
    }
    if plans.units.is_geographic() {
        let trace = |lines: Vec<Vec<[f64; 2]>>| {
            layer.context.begin_path();
            for line in lines {
                layer.context.move_to(line[0][0], line[0][1]);
                line[1..].iter().for_each(|&[x, y]| layer.context.line_to(x, y));
            }
        };
        trace(graticule::lines(&plans.units, &view));
        layer.stroke(Pen(Ink::Rival, 0.3, 0.6, &[]));
        // A coast from the user's own file already shows as the edge of the blank cells, and the world's coastlines
        // would contradict it.
        let table = plans.subject.scenario.field.table.as_ref();
        let has_own = table.is_some_and(|source| source.land.is_some() && source.by != Some(TravelBy::Air));
        trace(if has_own { Vec::new() } else { page.coastlines.lines(&plans.units, &view) });
        layer.stroke(Pen(Ink::Paper, 0.45, 2.2, &[]));
        layer.stroke(Pen(Ink::Text, 0.62, 0.9, &[]));
    }
    layer
}
