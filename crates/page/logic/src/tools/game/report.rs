//! How a person's drive is going, and how it went, in words.

use lull_core::study::gap;
use lull_core::{Plan, Planner};
use lull_protocol::Judgement;

use super::Game;
use crate::numbers::{figure, percent};
use crate::plans::Plans;
use crate::wording::action_name;

impl Game {
    /// A headline and some sentences.
    pub fn report(&self, plans: &Plans) -> [String; 2] {
        match self.verdict(plans).zip(plans.plan(Planner::Optimal)) {
            Some((judged, optimum)) => self.report_the_end(judged, optimum, plans),
            None => self.report_the_way(plans),
        }
    }

    fn report_the_way(&self, plans: &Plans) -> [String; 2] {
        let cost = self.judgement.answer(plans).map_or(0.0, |judged| judged.plan.cost);
        // The plans may still be those of the scene before, in which the path could be too long, so this must not
        // underflow.
        let needed = self.step() + self.path[self.step()].moves_to(plans.goal());
        let spare = plans.subject.scenario.last_step().saturating_sub(needed);
        let aim = match (self.ghost_plan(plans), plans.plan(Planner::Optimal)) {
            (Some(ghost), _) => {
                format!("Reach the goal for less than the grey drive, which paid {}. ", figure(ghost.cost))
            }
            (None, Some(optimum)) => {
                format!("Reach the goal, and pay as little as you can. Lull pays {}. ", figure(optimum.cost))
            }
            (None, None) => String::new(),
        };
        let usual = format!(
            "{aim}Time passes only when you move or wait. Step {}, with {spare} steps to spare.",
            self.step()
        );
        [format!("Cost so far {}", figure(cost)), self.refusal.map_or(usual, String::from)]
    }

    fn report_the_end(&self, judged: &Judgement, optimum: &Plan, plans: &Plans) -> [String; 2] {
        let ([whose, who], cost) =
            (if self.is_watching() { ["Its", "It"] } else { ["Your", "You"] }, judged.plan.cost);
        let mut sentences = format!(
            "{whose} cost is {}, and the optimum is {}: the green line.",
            figure(cost),
            figure(optimum.cost)
        );
        if let Some(ghost) = self.ghost_plan(plans).filter(|_| !self.is_watching()) {
            let outcome = match gap(cost, ghost.cost) {
                ..0.0 => "beat",
                0.0 => "matched",
                _ => "did not beat",
            };
            sentences += &format!(" You {outcome} the grey drive, which paid {}.", figure(ghost.cost));
        }
        let gap = gap(cost, optimum.cost);
        let Some(mistake) = judged.worst.filter(|_| gap > 0.0) else {
            return [format!("{who} matched the optimum"), sentences + " No drive can pay less."];
        };
        sentences += &format!(
            " {who} lost most, {}, at step {}, the red mark: it was best to {} there, and not to {}.",
            figure(mistake.loss),
            mistake.step + 1,
            action_name(mistake.best),
            action_name(mistake.taken),
        );
        [format!("{} above the optimum", percent(gap)), sentences]
    }
}
