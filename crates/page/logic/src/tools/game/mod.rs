//! "Can you beat it?": the user drives step by step, and a worker compares the drive with the optimum. An earlier drive,
//! such as a friend's from a link, drives beside the user as a ghost.

mod report;

use lull_core::{Action, Plan, Planner, Point, Scenario};
use lull_protocol::{Judgement, Query, ask};

use crate::answers::{About, AnswerSlot, Needs};
use crate::drawn_routes::{DrawnRoute, Role};
use crate::effect::Stale;
use crate::geometry::Pixel;
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::drive::actions_of;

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
    /// Take the ghost's drive as the user's own, to watch it beside the optimum.
    WatchGhost,
}

pub(super) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "go-east" => Message::Act(Action::East),
        "go-north" => Message::Act(Action::North),
        "go-west" => Message::Act(Action::West),
        "go-south" => Message::Act(Action::South),
        "wait" => Message::Act(Action::Wait),
        "watch-ghost" => Message::WatchGhost,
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
    /// The latest finished drive, which the link holds.
    pub(super) finished: Vec<Action>,
    /// The drive to beat, if there is one, and what the worker has found it to cost.
    ghost: Vec<Action>,
    ghost_judgement: AnswerSlot<ask::Judge>,
    /// Whether the ghost came in a link. If not, it is the user's own last drive.
    pub(super) is_challenge: bool,
    /// Whether the map was tilted for the replay, and not by the user.
    pub(super) has_tilted: bool,
    /// Why the last action was refused.
    refusal: Option<&'static str>,
    /// The action that is being held, and when it is next due.
    held: Option<(Action, f64)>,
}

impl Game {
    /// Puts the vehicle on the start, with a `ghost` to beat unless that is empty. The old judgement stays until the next
    /// comes, so that the vehicle does not blink.
    pub(super) fn restart(&mut self, scenario: &Scenario, ghost: Vec<Action>) {
        let path = vec![scenario.lattice().snap(scenario.start)];
        let (judgement, has_tilted) = (std::mem::take(&mut self.judgement), self.has_tilted);
        *self = Self { path, judgement, has_tilted, finished: ghost.clone(), ghost, ..Self::default() };
    }

    /// Starts the same scene again. A challenge keeps its ghost, and otherwise the last finished drive becomes the ghost.
    pub(super) fn try_again(&mut self, scenario: &Scenario) {
        let is_challenge = self.is_challenge && self.has_ghost();
        self.restart(scenario, if is_challenge { self.ghost.clone() } else { self.finished.clone() });
        self.is_challenge = is_challenge;
    }

    pub fn has_ghost(&self) -> bool {
        !self.ghost.is_empty()
    }

    /// The ghost's path, if it has one that ends at the goal in time.
    fn ghost_path(&self, plans: &Plans) -> Option<Vec<Point>> {
        let mut driver = Self { path: vec![plans.ends[0]], ..Self::default() };
        self.ghost.iter().for_each(|&action| driver.act(action, plans));
        (self.has_ghost() && driver.step() == self.ghost.len() && plans.arrives(&driver.path))
            .then_some(driver.path)
    }

    fn ghost_plan<'a>(&'a self, plans: &Plans) -> Option<&'a Plan> {
        self.ghost_judgement.answer(plans).map(|judged| &judged.plan).filter(|_| self.has_ghost())
    }

    /// Drops a ghost that cannot be driven in this scene, as may be so in a link that has been edited.
    pub(super) fn check_ghost(&mut self, plans: &Plans, out: &mut Outbox) {
        let is_sound = self
            .ghost_judgement
            .answer(plans)
            .map_or_else(|| self.ghost_path(plans).is_some(), |judged| judged.barred.is_none());
        if self.has_ghost() && !is_sound {
            (self.ghost, self.finished) = Default::default();
            out.notify(Notice::remark(
                "The drive in this link does not reach the goal in this scene, so you drive alone.",
            ));
            out.redraw(Stale::ALL);
        }
    }

    pub(crate) fn ask(&self, plans: &Plans, needs: &mut Needs) {
        if self.judgement.answer(plans).is_none_or(|judged| judged.plan.path != self.path) {
            needs.extra.push(ask::Judge { path: self.path.clone() }.question());
        }
        if self.ghost_judgement.answer(plans).is_none() {
            needs.extra.extend(self.ghost_path(plans).map(|path| ask::Judge { path }.question()));
        }
    }

    pub(crate) fn take(&mut self, about: About, asked: ask::Judge, judged: Judgement) {
        let is_of_ghost =
            self.has_ghost() && actions_of(&asked.path, &about.0.scenario.lattice()) == self.ghost;
        if is_of_ghost {
            self.ghost_judgement.put(about, asked.clone(), judged.clone());
        }
        if !is_of_ghost || asked.path == self.path {
            self.judgement.put(about, asked, judged);
        }
    }

    /// Ends the drive, which becomes the one that the link holds.
    pub(super) fn finish(&mut self, plans: &Plans) {
        (self.is_over, self.finished) = (true, actions_of(&self.path, &plans.grid));
    }

    /// The user's own route, the ghost's and, once the drive is over, the optimum.
    pub(crate) fn routes<'a>(&'a self, plans: &'a Plans) -> Vec<DrawnRoute<'a>> {
        let driven = |role, label, plan| DrawnRoute {
            knows_its_way: self.is_over,
            ..DrawnRoute::new(role, label, plan)
        };
        let own =
            self.judgement.answer(plans).map(|judged| driven(Role::Vehicle, self.driver(), &judged.plan));
        let ghost = self
            .ghost_plan(plans)
            .filter(|_| !self.is_watching())
            .map(|plan| driven(Role::Rival, "the drive to beat", plan));
        let optimum = plans.plan(Planner::Optimal).filter(|_| self.is_over);
        own.into_iter()
            .chain(ghost)
            .chain(optimum.map(|plan| DrawnRoute::new(Role::Best, "the optimum", plan)))
            .collect()
    }

    /// Where and when the finished drive lost most.
    pub fn mistake(&self, plans: &Plans) -> Option<[f64; 3]> {
        let judged = self.verdict(plans).filter(|_| self.is_over)?;
        judged.plan.track.get(judged.worst?.step).copied()
    }

    /// Whether the drive that is replayed is the ghost's.
    pub fn is_watching(&self) -> bool {
        self.is_over && self.has_ghost() && self.finished == self.ghost
    }

    /// Who has driven the path.
    pub fn driver(&self) -> &'static str {
        if self.is_watching() { "the drive to beat" } else { "you" }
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
            Message::WatchGhost => {
                if let Some(path) = current.and_then(|plans| self.ghost_path(plans)) {
                    (self.path, self.is_over) = (path, false);
                }
            }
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
            let why = match plans.subject.scenario.is_an_array() {
                true => "That place is barred at that step.",
                false => "That is barred: it is at a no-go area, or over the limit.",
            };
            (self.refusal, self.held) = (Some(why), None);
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
    pub(crate) fn verdict(&self, plans: &Plans) -> Option<&Judgement> {
        let judged = self.judgement.answer(plans)?;
        (plans.arrives(&self.path) && judged.plan.path == self.path).then_some(judged)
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
        game.restart(&state.base, Vec::new());
        [Action::West, Action::Wait, Action::East]
            .into_iter()
            .for_each(|action| (0..40).for_each(|_| game.act(action, &plans)));
        assert!(plans.arrives(&game.path));
        assert_eq!(game.step(), plans.grid.steps);
    }
}
