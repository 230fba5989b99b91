//! "Drive it yourself": the user drives step by step, and a worker compares the drive with the optimum.

use lull_core::{Action, Planner, Point, Scenario};
use lull_protocol::{Judgement, Query, ask};

use crate::answers::{AnswerSlot, Needs};
use crate::drawn_routes::{DrawnRoute, Role};
use crate::effect::Stale;
use crate::geometry::Pixel;
use crate::numbers::{figure, percent};
use crate::outbox::Outbox;
use crate::plans::Plans;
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

#[derive(Default)]
pub struct Game {
    pub path: Vec<Point>,
    /// What the worker has found the path to cost. It lags the path by a moment.
    pub judgement: AnswerSlot<ask::Judge>,
    /// Whether the goal has been reached, and the drive judged.
    pub is_over: bool,
    /// Why the last action was refused.
    refusal: Option<&'static str>,
    /// The action that is being held, and when it is next due.
    held: Option<(Action, f64)>,
}

impl Game {
    /// Puts the vehicle on the start. The old judgement stays until the next comes, so that the vehicle does not blink.
    pub(super) fn restart(&mut self, scenario: &Scenario) {
        let path = vec![scenario.lattice().snap(scenario.start)];
        *self = Self { path, judgement: std::mem::take(&mut self.judgement), ..Self::default() };
    }

    pub(crate) fn ask(&self, plans: &Plans, needs: &mut Needs) {
        if self.judgement.answer(plans).is_none_or(|judged| judged.plan.path != self.path) {
            needs.extra.push(ask::Judge { path: self.path.clone() }.question());
        }
    }

    /// The user's own route and, once the drive is over, the optimum.
    pub(crate) fn routes<'a>(&'a self, plans: &'a Plans) -> Vec<DrawnRoute<'a>> {
        let own =
            self.judgement.answer(plans).map(|judged| DrawnRoute::new(Role::Vehicle, "you", &judged.plan));
        let own = own.map(|route| DrawnRoute { knows_its_way: self.is_over, ..route });
        let optimum = plans.plan(Planner::Optimal).filter(|_| self.is_over);
        own.into_iter().chain(optimum.map(|plan| DrawnRoute::new(Role::Best, "the optimum", plan))).collect()
    }

    pub fn step(&self) -> usize {
        self.path.len() - 1
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// Handles a message. Actions are ignored until the `current` plans, those of the newest scene, are on screen.
    pub(super) fn update(&mut self, message: Message, current: Option<&Plans>, out: &mut Outbox) {
        match message {
            Message::Act(action) => current.into_iter().for_each(|plans| self.act(action, plans)),
            Message::Hold(action) => {
                self.held = Some((action, out.now + FIRST_REPEAT_MS));
                self.update(Message::Act(action), current, out);
            }
            Message::Release => self.held = None,
            Message::TakeBack => self.take_back(),
        }
        out.redraw(Stale::ALL);
    }

    /// Takes back a step that the worker has judged to be barred, since only the worker knows the barriers. Also moves
    /// the vehicle to the plans' own start, if that differs.
    pub(super) fn undo_barred_step(&mut self, plans: &Plans, out: &mut Outbox) {
        let barred = self.judgement.answer(plans).and_then(|judged| judged.barred.as_ref());
        if self.path[0] != plans.ends[0] {
            self.path = vec![plans.ends[0]];
        } else if let Some(barred) = barred.filter(|barred| self.path.starts_with(barred)) {
            self.path.truncate(barred.len() - 1);
            (self.refusal, self.held) =
                (Some("That is barred: it is at a no-go area, or over the limit."), None);
        } else {
            return;
        }
        out.redraw(Stale::ALL);
    }

    pub(super) fn repeat_held_action(&mut self, current: Option<&Plans>, out: &mut Outbox) {
        if let Some((action, _)) = self.held.filter(|&(_, due)| out.now >= due) {
            self.held = Some((action, out.now + REPEAT_MS));
            self.update(Message::Act(action), current, out);
        }
    }

    fn act(&mut self, action: Action, plans: &Plans) {
        self.refusal = None;
        match plans.grid.after(self.path[self.step()], action) {
            _ if plans.arrives(&self.path) => {}
            None => self.refusal = Some("That is the edge of the map."),
            Some(next)
                if self.path.len() + next.moves_to(plans.goal()) > plans.subject.scenario.last_step() =>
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

    /// The judgement of the whole drive, once the vehicle has reached the goal and the worker has judged its full path.
    pub(super) fn verdict(&self, plans: &Plans) -> Option<&Judgement> {
        let judged = self.judgement.answer(plans)?;
        (plans.arrives(&self.path) && judged.plan.path == self.path).then_some(judged)
    }

    /// A headline and a sentence on how the drive is going.
    pub fn report(&self, plans: &Plans) -> [String; 2] {
        let (grid, units) = (&plans.grid, &plans.units);
        let cost = self.judgement.answer(plans).map_or(0.0, |judged| judged.plan.cost);
        let (Some(judged), Some(optimum)) = (self.verdict(plans), plans.plan(Planner::Optimal)) else {
            // The plans may still be those of the scene before, in which the path could be too long, so this must not
            // underflow.
            let spare = plans
                .subject
                .scenario
                .last_step()
                .saturating_sub(self.step() + self.path[self.step()].moves_to(plans.goal()));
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
            Some(mistake) => [
                format!("{} above the optimum", percent(gap)),
                format!(
                    "{costs} You lost most, {}, at step {} ({}) at {}: you chose to {}, and it was best to {}.",
                    figure(mistake.loss),
                    mistake.step + 1,
                    units.moment(grid.time(mistake.step)),
                    units.place(grid.position(self.path[mistake.step])),
                    action_name(mistake.taken),
                    action_name(mistake.best),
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
        let plans = Plans::computed(&state);
        let mut game = Game::default();
        game.restart(&state.base);
        [Action::West, Action::Wait, Action::East]
            .into_iter()
            .for_each(|action| (0..40).for_each(|_| game.act(action, &plans)));
        assert!(plans.arrives(&game.path));
        assert_eq!(game.step(), plans.grid.steps);
    }
}
