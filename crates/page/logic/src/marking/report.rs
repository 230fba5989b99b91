//! The marks, in words and as a table.

use lull_core::scoring::gap_of;
use lull_protocol::Marked;

use super::Marking;
use crate::numbers::{figure, percent};
use crate::plans::Plans;
use crate::wording::{against_the_optimum, capitalized};

/// A legal route's cost.
fn cost(marked: &Marked) -> Option<f64> {
    marked.route.as_ref().filter(|_| marked.fault.is_empty()).map(|timed| timed.plan.cost)
}

impl Marking {
    /// A headline and some sentences, on the chosen route.
    pub fn report(&self, plans: &Plans) -> [String; 2] {
        let Some((name, marked)) = self.marked(plans).nth(self.chosen) else {
            return ["Marking…".into(), String::new()];
        };
        let (name, fault) = (lull_geo::text::quoted(name), capitalized(&marked.fault));
        match (cost(marked), self.best(plans).filter(|_| !marked.steers)) {
            (None, _) if !marked.is_read => [format!("{name} cannot be read"), format!("{fault}.")],
            (None, _) => {
                let drawn = if marked.route.is_some() {
                    " It is drawn as far as it is legal, up to the red mark."
                } else {
                    ""
                };
                [format!("{name} is not legal"), format!("{fault}.{drawn}")]
            }
            (Some(cost), Some((_, optimum))) => {
                let [headline, sentences] =
                    against_the_optimum(["Its", "It"], cost, marked.worst, optimum, plans);
                [headline, format!("{name} is legal. {sentences}")]
            }
            (Some(cost), None) => {
                let headline = match gap_of(cost, marked.best) {
                    0.0 => "It matched the best track known".into(),
                    gap => format!(
                        "{} {} the best track known",
                        percent(gap.abs()),
                        if gap > 0.0 { "above" } else { "below" }
                    ),
                };
                let [cost, best] = [cost, marked.best].map(figure);
                [
                    headline,
                    format!(
                        "{name} is a legal track with any heading. Its cost is {cost}. Lull's own track, which is not exact, costs {best}."
                    ),
                ]
            }
        }
    }

    /// For each file its name, its cost, its gap, and the step that lost most.
    pub fn rows(&self, plans: &Plans) -> Vec<[String; 4]> {
        let row = |(name, marked): (&String, &Marked)| match cost(marked) {
            Some(cost) => {
                let worst = marked.worst.map(|worst| format!("{} to {}", worst.step, worst.step + 1));
                let gap = percent(gap_of(cost, marked.best)).replace("under", "<");
                [
                    name.clone(),
                    figure(cost),
                    gap,
                    worst.unwrap_or(if marked.steers { "any heading" } else { "–" }.into()),
                ]
            }
            None => [name.as_str(), if marked.is_read { "not legal" } else { "unreadable" }, "", ""]
                .map(String::from),
        };
        self.marked(plans).map(row).collect()
    }
}
