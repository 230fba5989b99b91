//! What the workers find of a person's own routes, and of their own heuristic.

use lull_core::scoring::Mistake;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{Outcome, PackedEvents, StateSet, Timed};

/// One route file, once it has been marked.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Marked {
    /// The route, as far as it is legal. There is none if the file could not be read, or if its first row is wrong.
    pub route: Option<Timed>,
    /// Why it has no mark. This is empty if it is legal.
    pub fault: String,
    /// Whether the file could be read.
    pub is_read: bool,
    /// The cost that it is measured against.
    pub best: f64,
    pub worst: Option<Mistake>,
    /// Whether it is a track with any heading.
    pub steers: bool,
}

/// How A* has fared with a typed heuristic.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trial {
    /// What its route costs, and what the optimum does.
    pub costs: [f64; 2],
    /// How many states it expands, and how many it does with the paper's heuristic.
    pub expanded: [u64; 2],
    /// In how many states the heuristic overestimates, and how many states have a way to the goal.
    pub counts: [u64; 2],
    /// The state in which it overestimates by most, in words, and then its estimate and the true cost to go.
    pub worst: (String, [f64; 2]),
    pub expanded_states: StateSet,
    pub overestimates: StateSet,
    /// For each grid point, 1 if the heuristic overestimates there at any step.
    pub places: ByteBuf,
    /// The search's events, if they were asked for.
    pub trace: Option<(PackedEvents, Outcome)>,
}
