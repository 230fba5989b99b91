//! How a person's own route stands against the optimum, whether they drove it or brought it in a file.

use lull_core::Plan;
use lull_core::scoring::{Mistake, gap_of};

use super::phrases::action_name;
use crate::numbers::{figure, percent};
use crate::plans::Plans;

/// A headline and some sentences. `whose` and `who` begin them, as "Your" and "You" do.
pub fn against_the_optimum(
    [whose, who]: [&str; 2],
    cost: f64,
    worst: Option<Mistake>,
    optimum: &Plan,
    plans: &Plans,
) -> [String; 2] {
    let costs = format!(
        "{whose} cost is {}, and the optimum is {}: the green line.",
        figure(cost),
        figure(optimum.cost)
    );
    let excess = gap_of(cost, optimum.cost);
    let Some(Mistake { step, taken, best, loss, .. }) = worst.filter(|_| excess > 0.0) else {
        return [format!("{who} matched the optimum"), costs + " No route can pay less."];
    };
    let waits = (!optimum.waits.is_empty()).then(|| {
        format!(" The optimum stands still for {} in all.", plans.units.duration(optimum.time_waited()))
    });
    let sentences = format!(
        "{costs} {who} lost most, {}, from step {step} to {}, at the red mark: it was best to {} there, and not to {}.{}",
        figure(loss),
        step + 1,
        action_name(best),
        action_name(taken),
        waits.unwrap_or_default()
    );
    [
        if excess.is_finite() {
            format!("{} above the optimum", percent(excess))
        } else {
            "The optimum is free".into()
        },
        sentences,
    ]
}
