//! The members of a forecast: what the plans cost in each, and so what it costs not to know which one is true.

use lull_core::study::saving;
use lull_protocol::{MemberCosts, Outlines};

use crate::answers::PerSubject;
use crate::numbers::{figure, percent};
use crate::plans::Plans;

/// The costs come together with the plans, so this feature asks no question of its own.
pub type Members = PerSubject<MemberCosts>;

/// The mean of a plan's costs in the members, or nothing if the plan has no way through in some member.
pub fn expected(costs: &[f64]) -> Option<f64> {
    Some(costs.iter().sum::<f64>() / costs.len() as f64).filter(|cost| cost.is_finite())
}

/// What trusting one forecast costs, what the update is worth, and what foresight would be worth.
pub fn worth_of_knowing(plans: &Plans, members: &Members) -> String {
    const HOW: &str = "Drag the update along the timeline to see what it is worth.";

    let Some(by_member) = members.get(&plans.subject) else { return String::new() };
    let [blind, informed, foresight] =
        [&by_member.blind, &by_member.informed, &by_member.foresight].map(|costs| expected(costs));
    let worth =
        |cost: f64, [is, costs]: [&str; 2]| match blind.map(|blind| (blind - cost, saving(blind, cost))) {
            Some((_, ..=0.0)) => format!("{is} worth nothing"),
            Some((saved, share)) => format!("{is} worth {} ({})", figure(saved), percent(share)),
            None => format!("{costs} {}", figure(cost)),
        };
    let trusting = blind.map_or("No one route gets through in every member.".into(), |blind| {
        let dearest = by_member.blind.iter().copied().fold(0.0, f64::max);
        let grid = if plans.subject.scenario.any_heading { " in four directions" } else { "" };
        format!(
            "Trusting one forecast, the mean, costs {} on average{grid}, and up to {}.",
            figure(blind),
            figure(dearest)
        )
    });
    let foresight = foresight.map(|cost| worth(cost, ["would be", "would bring the cost to"]));
    // The vehicle hears the update only at the end of a step. The verdict gives that time, so both times are named if
    // they differ.
    let update = plans.subject.scenario.update_at.map(|time| {
        let [issued, heard] = [time, plans.grid.time(by_member.fork)].map(|time| plans.units.moment(time));
        if by_member.last_step().is_some() && heard != issued {
            format!("{issued}, heard at {heard},")
        } else {
            issued
        }
    });
    match (update.zip(informed), foresight) {
        (Some((at, cost)), Some(foresight)) => {
            format!(
                "{trusting} The update at {at} {}; foresight {foresight}.",
                worth(cost, ["is", "brings the cost to"])
            )
        }
        (None, Some(foresight)) => format!("{trusting} Foresight {foresight}. {HOW}"),
        (_, None) => format!("{trusting} Some members leave no way even with foresight."),
    }
}

/// What the members' outlines stand for, in a legend.
pub fn outlines_name(plans: &Plans) -> String {
    let (table, count) = (plans.table.as_ref(), plans.members().len());
    let value = table.map(|table| {
        let [low, high] = table.value_range;
        format!(" at {}", table.amount(low + (high - low) * Outlines::share(Some(table))))
    });
    format!("outlines of {count} members{}", value.unwrap_or_default())
}
