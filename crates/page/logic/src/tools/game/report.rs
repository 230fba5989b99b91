//! How a person's drive is going, and how it went, in words.

use lull_core::study::gap;
use lull_core::{Plan, Planner};
use lull_protocol::Judgement;

use super::Game;
use crate::numbers::figure;
use crate::plans::Plans;
use crate::wording::{against_the_optimum, reason};

impl Game {
    /// A headline and some sentences.
    pub fn report(&self, plans: &Plans) -> [String; 2] {
        match self.verdict(plans).zip(plans.plan(Planner::Optimal)) {
            Some((judged, optimum)) => self.report_the_end(judged, optimum, plans),
            None => self.report_the_way(plans),
        }
    }

    fn report_the_way(&self, plans: &Plans) -> [String; 2] {
        if let Some(Err(error)) = plans.outcomes.get(&Planner::Optimal) {
            return ["No drive can reach the goal".into(), reason(error)];
        }
        let cost = self.judgement.answer(plans).map_or(0.0, |judged| judged.plan.cost);
        // The plans may still be those of the scene before, in which the path could be too long, so this must not
        // underflow.
        let needed = self.step() + self.path[self.step()].moves_to(plans.goal());
        let spare = plans.subject.scenario.last_step().saturating_sub(needed);
        let aim = match (self.ghost_plan(plans), plans.plan(Planner::Optimal)) {
            (Some(ghost), _) => {
                let whose =
                    if self.is_challenge { "This link challenges you with" } else { "Your last try is" };
                format!(
                    "{whose} the grey drive, which paid {}. Reach the goal for less. ",
                    figure(ghost.cost)
                )
            }
            (None, Some(optimum)) => {
                format!(
                    "Reach the goal. The least that can be paid is {}: how near can you get? ",
                    figure(optimum.cost)
                )
            }
            (None, None) => String::new(),
        };
        let usual = format!(
            "{aim}You pay for driving, for waiting and for the threat that you meet. Time passes only when you move or wait. \
             Step {}, with {spare} steps to spare.",
            self.step()
        );
        [format!("Cost so far {}", figure(cost)), self.refusal.map_or(usual, String::from)]
    }

    fn report_the_end(&self, judged: &Judgement, optimum: &Plan, plans: &Plans) -> [String; 2] {
        let (driver, cost) =
            (if self.is_watching() { ["Its", "It"] } else { ["Your", "You"] }, judged.plan.cost);
        let [headline, sentences] = against_the_optimum(driver, cost, judged.worst, optimum, plans);
        // Whoever races a ghost wants to know first who won.
        let Some(ghost) = self.ghost_plan(plans).filter(|_| !self.is_watching()) else {
            return [headline, sentences];
        };
        let outcome = match gap(cost, ghost.cost) {
            ..0.0 => "beat",
            0.0 => "matched",
            _ => "did not beat",
        };
        [format!("You {outcome} the grey drive"), format!("It paid {}. {sentences}", figure(ghost.cost))]
    }
}
