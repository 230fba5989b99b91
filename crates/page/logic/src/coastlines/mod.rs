//! The world's coastlines. They are fetched when a table is first opened, since its reader needs them, and then drawn.

use std::rc::Rc;
use std::task::Poll;

use lull_core::Units;
use lull_geo::earth::wrapped;

use crate::effect::{Blob, Effect};
use crate::geometry::{Pixel, Viewport, distance};
use crate::graticule::degrees_shown;
use crate::outbox::Outbox;

/// Points that are nearer than this many pixels are drawn as one.
const GRAIN: f64 = 1.2;
/// If the coastlines have not come after this long, a table is read without them, and the user is told.
const LONGEST_FETCH_MS: f64 = 20_000.0;

#[derive(Clone, Debug)]
pub enum Message {
    /// The coastlines' file, if it could be fetched: as bytes to draw from, and as a blob to attach to a request.
    Fetched(Option<(Rc<[u8]>, Blob)>),
}

#[derive(Default)]
pub struct Coastlines {
    file: Option<(Rc<[u8]>, Blob)>,
    fetch: Fetch,
}

#[derive(Clone, Copy, Default)]
enum Fetch {
    #[default]
    Idle,
    Since(f64),
    Failed,
}

impl Coastlines {
    pub fn have_come(&self) -> bool {
        self.file.is_some()
    }

    pub(crate) fn update(&mut self, Message::Fetched(file): Message) {
        self.file = self.file.take().or(file);
        self.fetch = if let Fetch::Since(_) = self.fetch { Fetch::Failed } else { self.fetch };
    }

    /// Starts the fetch if need be, and is ready once it has ended, with the file or with none. After a failure, the
    /// next table tries again.
    pub(crate) fn poll(&mut self, out: &mut Outbox) -> Poll<Option<Blob>> {
        match (&self.file, self.fetch) {
            (Some((_, blob)), _) => return Poll::Ready(Some(blob.clone())),
            (None, Fetch::Idle) => {
                self.fetch = Fetch::Since(out.now);
                out.push(Effect::FetchCoastlines);
            }
            (None, Fetch::Since(asked)) if out.now - asked < LONGEST_FETCH_MS => {}
            (None, _) => {
                self.fetch = Fetch::Idle;
                return Poll::Ready(None);
            }
        }
        Poll::Pending
    }

    /// The lines that show on a map.
    pub fn lines(&self, units: &Units, view: &Viewport) -> Vec<Vec<Pixel>> {
        let ([centre, reach], mut lines) = (degrees_shown(units, view), Vec::new());
        let grain = GRAIN / view.scale() / 111.0;
        // Most of the world is far away, and projecting all of it would be slow.
        let comes_near = |[low, high]: [[f64; 2]; 2]| {
            let [across, up] = [0, 1].map(|axis| low[axis].midpoint(high[axis]) - centre[axis]);
            wrapped(across).abs() <= reach[0] + (high[0] - low[0]) / 2.0
                && up.abs() <= reach[1] + (high[1] - low[1]) / 2.0
        };
        let file = self.file.as_ref().map_or(&[][..], |(bytes, _)| bytes);
        for coast in lull_coastlines::lines(file).filter(|coast| comes_near(coast.bounds())) {
            let (mut line, mut last): (Vec<Pixel>, _) = (Vec::new(), [f64::INFINITY; 2]);
            for (left, place) in coast.points().into_iter().rev().enumerate().rev() {
                let is_near = comes_near([place; 2]);
                if is_near && left > 0 && (0..2).all(|axis| (place[axis] - last[axis]).abs() < grain) {
                    continue;
                }
                // The land is cut open along the date line, where there is no coast.
                let is_cut = [place, last].iter().all(|end| wrapped(end[0]).abs() > 179.999);
                let pixel = is_near.then(|| view.pixel(units.to_map(place)));
                // Where a line crosses the projection's seam, its next pixel is on the far side of the map, so the line
                // is broken there.
                let jumps = |pixel: Pixel| {
                    distance(pixel, line[line.len() - 1]) > 0.3 * view.whole()[2]
                        && wrapped(place[0] - last[0]).abs().max((place[1] - last[1]).abs()) < 0.1 * reach[1]
                };
                if !line.is_empty() && (is_cut || pixel.is_none_or(jumps)) {
                    lines.push(std::mem::take(&mut line));
                }
                line.extend(pixel);
                last = place;
            }
            lines.push(line);
        }
        lines.retain(|line| line.iter().any(|&pixel| distance(pixel, line[0]) > GRAIN));
        lines
    }
}
