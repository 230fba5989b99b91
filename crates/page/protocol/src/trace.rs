//! All that one search did, packed so that it travels as one buffer.

use lull_core::{Event, Point, SearchEventKind};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

const DEEDS: [SearchEventKind; 5] = [
    SearchEventKind::Kept,
    SearchEventKind::Dropped,
    SearchEventKind::Expanded,
    SearchEventKind::Expired,
    SearchEventKind::Arrived,
];

/// Three groups of eight bytes for each event: its kind and state, its cost, and its estimate.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PackedEvents(ByteBuf);

impl PackedEvents {
    pub fn push(&mut self, Event { deed, point, step, cost, estimate }: Event) {
        let deed = DEEDS.iter().position(|known| *known == deed).expect("every deed is listed");
        let [a, b, c, d] = (step as u32).to_le_bytes();
        let state = [deed as u8, point.i as u8, point.j as u8, 0, a, b, c, d];
        self.0.extend([state, cost.to_le_bytes(), estimate.to_le_bytes()].as_flattened());
    }

    pub fn unpack(&self) -> Vec<Event> {
        let event = |&[[deed, i, j, _, step @ ..], cost, estimate]: &[[u8; 8]; 3]| Event {
            deed: DEEDS[usize::from(deed)],
            point: Point { i: i.into(), j: j.into() },
            step: u32::from_le_bytes(step) as usize,
            cost: f64::from_le_bytes(cost),
            estimate: f64::from_le_bytes(estimate),
        };
        self.0.as_chunks().0.as_chunks().0.iter().map(event).collect()
    }
}
