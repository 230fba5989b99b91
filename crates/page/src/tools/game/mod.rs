//! Driving by hand.

use lull_core::{Action, Planner, Point, Scenario};
use lull_protocol::Judgement;

use crate::effect::Stale;
use crate::geometry::Pixel;
use crate::numbers::{figure, percent};
use crate::outbox::Outbox;
use crate::results::Results;
use crate::wording::action_name;

/// A press acts at once, and then repeats while it is held.
const FIRST_REPEAT_MS: f64 = 350.0;
const REPEAT_MS: f64 = 70.0;
/// A press within this many pixels of the vehicle is on it.
const VEHICLE_REACH: f64 = 26.0;

#[derive(Clone, Debug)]
pub enum Message {
    Act(Action),
    /// Act, and go on acting until [`Message::Release`].
    Hold(Action),
    Release,
    TakeBack,
}

pub(super) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "go-east" => Message::Act(Action::East),
        "go-north" => Message::Act(Action::North),
        "go-west" => Message::Act(Action::West),
        "go-south" => Message::Act(Action::South),
        "wait" => Message::Act(Action::Wait),
        "take-back" => Message::TakeBack,
        _ => return None,
    })
}

pub(super) fn for_key(key: &str, arrow: Option<Action>) -> Option<Message> {
    match key {
        " " => Some(Message::Act(Action::Wait)),
        "backspace" => Some(Message::TakeBack),
        _ => arrow.map(Message::Act),
    }
}

/// A press beside the vehicle drives that way, and one on it waits.
pub(super) fn for_press(pixel: Pixel, vehicle: Pixel) -> Message {
    Message::Hold(match [pixel[0] - vehicle[0], vehicle[1] - pixel[1]] {
        [right, up] if right.hypot(up) < VEHICLE_REACH => Action::Wait,
        [right, up] if right.abs() > up.abs() => [Action::West, Action::East][usize::from(right > 0.0)],
        [_, up] => [Action::South, Action::North][usize::from(up > 0.0)],
    })
}

pub struct Game {
    pub path: Vec<Point>,
    /// Whether the goal has been reached, and the drive judged.
    pub is_over: bool,
    /// Why the last action was refused.
    refusal: Option<&'static str>,
    /// The action that is being held, and when it is next due.
    held: Option<(Action, f64)>,
}

impl Game {
    pub(super) fn new(scenario: &Scenario) -> Self {
        Self {
            path: vec![scenario.lattice().snap(scenario.start)],
            is_over: false,
            refusal: None,
            held: None,
        }
    }

    pub fn step(&self) -> usize {
        self.path.len() - 1
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// Nothing is driven until the scene's `current` results are on screen.
    pub(super) fn update(&mut self, message: Message, current: Option<&Results>, out: &mut Outbox) {
        match message {
            Message::Act(action) => current.into_iter().for_each(|results| self.act(action, results)),
            Message::Hold(action) => {
                self.held = Some((action, out.now + FIRST_REPEAT_MS));
                self.update(Message::Act(action), current, out);
            }
            Message::Release => self.held = None,
            Message::TakeBack => self.take_back(),
        }
        out.redraw(Stale::ALL);
    }

    /// Only the worker knows the barriers, so a barred step is taken back once it has been judged.
    pub(super) fn heed(&mut self, results: &Results, out: &mut Outbox) {
        let barred = results.judgement.as_ref().and_then(|judged| judged.barred.as_ref());
        if self.path[0] != results.ends[0] {
            self.path = vec![results.ends[0]];
        } else if let Some(barred) = barred.filter(|barred| self.path.starts_with(barred)) {
            self.path.truncate(barred.len() - 1);
            (self.refusal, self.held) =
                (Some("That is barred: it is at a no-go area, or over the limit."), None);
        } else {
            return;
        }
        out.redraw(Stale::ALL);
    }

    pub(super) fn repeat_held_action(&mut self, current: Option<&Results>, out: &mut Outbox) {
        if let Some((action, _)) = self.held.filter(|&(_, due)| out.now >= due) {
            self.held = Some((action, out.now + REPEAT_MS));
            self.update(Message::Act(action), current, out);
        }
    }

    fn act(&mut self, action: Action, results: &Results) {
        self.refusal = None;
        match results.grid.after(self.path[self.step()], action) {
            _ if results.arrives(&self.path) => {}
            None => self.refusal = Some("That is the edge of the map."),
            Some(next)
                if self.path.len() + next.moves_to(results.goal()) > results.subject.scenario.last_step() =>
            {
                self.refusal = Some("No time is left for that: head for the goal.");
            }
            Some(next) => self.path.push(next),
        }
    }

    fn take_back(&mut self) {
        self.path.truncate(self.step().max(1));
        (self.is_over, self.refusal) = (false, None);
    }

    /// The judgement of the whole drive, once that has arrived.
    pub(super) fn verdict<'a>(&self, results: &'a Results) -> Option<&'a Judgement> {
        results
            .judgement
            .as_ref()
            .filter(|judged| results.arrives(&self.path) && judged.plan.path == self.path)
    }

    /// A headline and a sentence on how it is going.
    pub fn report(&self, results: &Results) -> [String; 2] {
        let (grid, units) = (&results.grid, &results.units);
        let cost = results.judgement.as_ref().map_or(0.0, |judged| judged.plan.cost);
        let (Some(judged), Some(optimum)) = (self.verdict(results), results.plan(Planner::Optimal)) else {
            // The results may still be those of the scene before.
            let spare = results
                .subject
                .scenario
                .last_step()
                .saturating_sub(self.step() + self.path[self.step()].moves_to(results.goal()));
            let usual =
                format!("Step {}, with {spare} steps to spare. Time passes only when you act.", self.step());
            return [format!("Cost so far {}", figure(cost)), self.refusal.map_or(usual, String::from)];
        };
        let costs = format!(
            "Your cost is {}, and the optimum is {}: the green line.",
            figure(cost),
            figure(optimum.cost)
        );
        let gap = lull_core::study::gap(cost, optimum.cost);
        match judged.worst.filter(|_| gap > 0.0) {
            None => ["You matched the optimum".into(), costs],
            Some(slip) => [
                format!("{} above the optimum", percent(gap)),
                format!(
                    "{costs} You lost most, {}, at step {} ({}) at {}: you chose to {}, and it was best to {}.",
                    figure(slip.loss),
                    slip.step + 1,
                    units.moment(grid.time(slip.step)),
                    units.place(grid.position(self.path[slip.step])),
                    action_name(slip.taken),
                    action_name(slip.best),
                ),
            ],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::State;

    #[test]
    fn a_driver_can_neither_leave_the_map_nor_miss_the_horizon() {
        let mut state = State::default();
        state.base.grid = 8;
        let results = Results::computed(&state);
        let mut game = Game::new(&state.base);
        [Action::West, Action::Wait, Action::East]
            .into_iter()
            .for_each(|action| (0..40).for_each(|_| game.act(action, &results)));
        assert!(results.arrives(&game.path));
        assert_eq!(game.step(), results.grid.steps);
    }
}
