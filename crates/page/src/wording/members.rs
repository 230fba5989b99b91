//! What it costs not to know which member of a forecast is true.

use lull_core::study::saving;
use lull_protocol::Outlines;

use crate::numbers::{figure, percent};
use crate::results::Results;

/// The mean of what a plan costs in each member, if it has a way in all.
pub fn expected(costs: &[f64]) -> Option<f64> {
    Some(costs.iter().sum::<f64>() / costs.len() as f64).filter(|cost| cost.is_finite())
}

/// What trusting one forecast costs, what the update is worth, and what foresight would be worth.
pub fn worth_of_knowing(results: &Results) -> String {
    const HOW: &str = "Drag the update along the timeline to see what it is worth.";
    let Some(outlook) = &results.outlook else { return String::new() };
    let [blind, informed, foresight] =
        [&outlook.blind, &outlook.informed, &outlook.foresight].map(|costs| expected(costs));
    let worth =
        |cost: f64, [is, costs]: [&str; 2]| match blind.map(|blind| (blind - cost, saving(blind, cost))) {
            Some((_, ..=0.0)) => format!("{is} worth nothing"),
            Some((saved, share)) => format!("{is} worth {} ({})", figure(saved), percent(share)),
            None => format!("{costs} {}", figure(cost)),
        };
    let trusting = blind.map_or("No one route gets through in every member.".into(), |blind| {
        let dearest = outlook.blind.iter().copied().fold(0.0, f64::max);
        let grid = if results.subject.scenario.any_heading { " in four directions" } else { "" };
        format!(
            "Trusting one forecast, the mean, costs {} on average{grid}, and up to {}.",
            figure(blind),
            figure(dearest)
        )
    });
    let foresight = foresight.map(|cost| worth(cost, ["would be", "would bring the cost to"]));
    // The vehicle hears of it at the end of a step, and the sentence beside the map says that time.
    let update = results.subject.scenario.update_at.map(|time| {
        let [issued, heard] = [time, results.grid.time(outlook.fork)].map(|time| results.units.moment(time));
        if outlook.has_branches() && heard != issued {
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
pub fn outlines_name(results: &Results) -> String {
    let (table, count) = (results.table.as_ref(), results.members().len());
    let value = table.map(|table| {
        let [low, high] = table.value_range;
        format!(" at {}", table.amount(low + (high - low) * Outlines::share(Some(table))))
    });
    format!("outlines of {count} members{}", value.unwrap_or_default())
}
