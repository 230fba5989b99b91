//! Driving by hand.

use lull_core::{Action, Planner, Point};

use super::results::Results;
use super::wording::{action_name, figure, percent};

pub struct Game {
    pub path: Vec<Point>,
    /// Why the last action was refused.
    refusal: Option<&'static str>,
}

impl Game {
    pub fn new(start: Point) -> Self {
        Self { path: vec![start], refusal: None }
    }

    pub fn step(&self) -> usize {
        self.path.len() - 1
    }

    pub fn act(&mut self, action: Action, results: &Results) {
        self.refusal = None;
        match results.grid.after(self.path[self.step()], action) {
            _ if results.arrives(&self.path) => {}
            None => self.refusal = Some("That is the edge of the map."),
            Some(next) if self.path.len() + next.moves_to(results.goal()) > results.grid.steps => {
                self.refusal = Some("No time is left for that: head for the goal.");
            }
            Some(next) => self.path.push(next),
        }
    }

    pub fn take_back(&mut self) {
        self.path.truncate(self.step().max(1));
        self.refusal = None;
    }

    /// A headline and a sentence on how it is going.
    pub fn report(&self, results: &Results) -> [String; 2] {
        let (grid, units) = (&results.grid, &results.units);
        let cost = results.judgement.as_ref().map_or(0.0, |judged| judged.plan.cost);
        let finished = results
            .judgement
            .as_ref()
            .filter(|judged| results.arrives(&self.path) && judged.plan.path == self.path);
        let (Some(judged), Some(optimum)) = (finished, results.plan(Planner::Optimal)) else {
            let spare = grid.steps - self.step() - self.path[self.step()].moves_to(results.goal());
            let usual =
                format!("Step {}, with {spare} steps to spare. Time passes only when you act.", self.step());
            return [format!("Cost so far {}", figure(cost)), self.refusal.map_or(usual, String::from)];
        };
        let costs = format!("Your cost is {}, and the optimum is {}.", figure(cost), figure(optimum.cost));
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
    use super::super::state::State;
    use super::*;

    #[test]
    fn a_driver_can_neither_leave_the_map_nor_miss_the_horizon() {
        let mut state = State::default();
        state.base.grid = 8;
        let results = Results::computed(&state);
        let mut game = Game::new(results.grid.snap(state.base.start));
        [Action::West, Action::Wait, Action::East]
            .into_iter()
            .for_each(|action| (0..40).for_each(|_| game.act(action, &results)));
        assert!(results.arrives(&game.path));
        assert_eq!(game.step(), results.grid.steps);
    }
}
