//! The coastlines, which are fetched when a map first has longitude and latitude. `crates/hooks` writes their file.

use std::rc::Rc;

use lull_core::{Units, wrapped};

use crate::document::Document;
use crate::effect::Effect;
use crate::geometry::{Pixel, Viewport, distance};
use crate::graticule::degrees_shown;
use crate::outbox::Outbox;

const DEGREES_PER_STEP: f64 = 360.0 / 100_000.0;
/// Points that are nearer than this many pixels are drawn as one.
const GRAIN: f64 = 1.2;

#[derive(Clone, Debug)]
pub enum Message {
    Fetched(Option<Rc<[u8]>>),
}

#[derive(Default)]
pub struct Coastlines {
    file: Option<Rc<[u8]>>,
    /// The table for which they were last asked for. With no network, the next table tries again.
    asked_for: Option<u32>,
}

impl Coastlines {
    pub fn have_come(&self) -> bool {
        self.file.is_some()
    }

    pub(crate) fn update(&mut self, Message::Fetched(file): Message) {
        self.file = self.file.take().or(file);
    }

    pub(crate) fn follow(&mut self, document: &Document, out: &mut Outbox) {
        let table = document.subject().table;
        if self.file.is_none() && table != self.asked_for && document.units().is_geographic() {
            self.asked_for = table;
            out.push(Effect::FetchCoastlines);
        }
    }

    /// The lines that show on a map.
    pub fn lines(&self, units: &Units, view: &Viewport) -> Vec<Vec<Pixel>> {
        let (mut numbers, mut at, mut lines) =
            (numbers(self.file.as_deref().unwrap_or_default()), [0; 2], Vec::new());
        let [centre, reach] = degrees_shown(units, view);
        let grain = GRAIN / view.scale() / 111.0;
        while let Some(count) = numbers.next() {
            let (mut line, mut last): (Vec<Pixel>, _) = (Vec::new(), [f64::INFINITY; 2]);
            for left in (0..count).rev() {
                let Some((east, north)) = numbers.next().zip(numbers.next()) else { break };
                at = [east.wrapping_add(at[0]), north.wrapping_add(at[1])];
                let place = at.map(|steps| f64::from(steps) * DEGREES_PER_STEP);
                // Most of the world is far away, and projecting all of it would be slow.
                let is_near = (place[1] - centre[1]).abs() <= reach[1]
                    && wrapped(place[0] - centre[0]).abs() <= reach[0];
                if is_near && left > 0 && (0..2).all(|axis| (place[axis] - last[axis]).abs() < grain) {
                    continue;
                }
                let pixel = is_near.then(|| view.pixel(units.to_map(place)));
                // A line jumps where it crosses a map's seam.
                let jumps = |pixel: Pixel| {
                    distance(pixel, line[line.len() - 1]) > 0.3 * view.whole()[2]
                        && wrapped(place[0] - last[0]).abs().max((place[1] - last[1]).abs()) < 0.1 * reach[1]
                };
                if !line.is_empty() && pixel.is_none_or(jumps) {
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

fn numbers(bytes: &[u8]) -> impl Iterator<Item = i32> {
    let varints = bytes.split_inclusive(|byte| byte & 0x80 == 0);
    let whole =
        varints.map(|varint| varint.iter().rfold(0u32, |number, byte| number << 7 | u32::from(byte & 0x7f)));
    whole.map(|zigzag| (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32))
}
