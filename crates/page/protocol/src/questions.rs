//! The questions that the page can ask about one subject, each with the type of its answer.

use lull_core::{Decision, Planner, Point};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{
    Corridor, FlowPicture, Judgement, Outcome, Overlay, OverlayKind, PackedEvents, Snapshot, Solved, StateSet,
};

/// One kind of question. Its type fixes the type of its answer.
pub trait Query: PartialEq {
    type Answer;

    /// Wraps the question for sending to a worker.
    fn question(self) -> Question;
}

/// Turns each line `Name { fields } -> AnswerType;` into the struct `ask::Name`, its [`Query`] implementation,
/// and the variants `Question::Name` and `Answer::Name`, so that these four cannot disagree.
macro_rules! questions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $answer:ty;)*) => {
        /// A struct for each kind of question.
        pub mod ask {
            use super::*;
            $($(#[$doc])*
            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* })*
        }

        /// A question of any kind, as it travels to a worker.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Question { $($name(ask::$name)),* }

        /// The answer to the [`Question`] of the same name, as it travels back.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum Answer { $($name($answer)),* }

        $(impl Query for ask::$name {
            type Answer = $answer;
            fn question(self) -> Question { Question::$name(self) }
        })*
    };
}

questions! {
    /// The plans of the [live planners](crate::live_planners) and of a vehicle that learns, with the snapshots
    /// numbered `frames`. A draft is a coarse stand-in for a [large](crate::is_large) scenario.
    Solve { frames: Vec<usize>, is_draft: bool } -> Solved;
    /// Pictures of the threat at the given frame numbers.
    Snapshots { frames: Vec<usize> } -> Vec<Snapshot>;
    /// One planner's plan and, if `trace` is set, the states that its search expanded.
    Plan { planner: Planner, trace: bool } -> (Outcome, Option<StateSet>);
    /// The next few decisions of a multiresolution drive, after the `known` ones, and the plan up to the last of them.
    /// If the vehicle cannot set out, or is trapped where it stands, there are no decisions and the outcome says why.
    Drive { planner: Planner, known: usize } -> (Vec<Decision>, Outcome);
    /// What a map layer shows at one step.
    Overlay { kind: OverlayKind, step: usize } -> Overlay;
    /// The cost of the rest of the trip after each of [`lull_core::Action::ALL`], taken at one point and step.
    Choices { point: Point, step: usize } -> [f64; 5];
    /// The trip's cost for each step of departure. A cost is infinite where barriers leave no way.
    Departures {} -> Vec<f64>;
    /// Pairs of a latest arrival and the trip's cost with it, whatever the scenario's own latest arrival is.
    Arrivals {} -> Vec<[f64; 2]>;
    /// The threat's [level](crate::Shading::level) through all of space and time, slice by slice.
    Volume {} -> ByteBuf;
    /// The wind or current, if there is one.
    Flow {} -> Option<FlowPicture>;
    /// The states of all routes that cost at most the share `within` more than the optimum.
    Corridor { within: f64 } -> Corridor;
    /// Every event of one planner's search, and its outcome.
    Trace { planner: Planner } -> (PackedEvents, Outcome);
    /// Threat levels along a track: a row for each distance along it, and a column for each time up to the horizon.
    SpaceTime { track: Vec<[f64; 3]> } -> ByteBuf;
    /// What a path that a person is driving has cost so far.
    Judge { path: Vec<Point> } -> Judgement;
}
