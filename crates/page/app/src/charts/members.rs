//! What each plan costs in each member of a forecast.

use lull_page::plans::Plans;
use lull_protocol::MemberCosts;

use super::{Axis, Chart, Mark, largest};
use crate::theme::Ink;

const MOST_TICKS: usize = 10;
const LONGEST_NAME: usize = 5;

pub fn costs(plans: &Plans, by_member: &MemberCosts) -> Chart {
    let names = plans.members();
    let all = [&by_member.blind, &by_member.informed, &by_member.foresight];
    let y = Axis::linear(
        "cost",
        [0.0, 1.08 * largest(all.into_iter().flatten().copied().filter(|cost| cost.is_finite()))],
    );
    let mut x = Axis::categories(
        "the member that comes true",
        names.iter().map(|name| name.chars().take(LONGEST_NAME).collect()),
    );
    x.ticks = x.ticks.into_iter().step_by(names.len().div_ceil(MOST_TICKS)).collect();

    let bars = |costs: &[f64], reach: f64, ink, opacity: f64| -> Vec<_> {
        let bar = |(member, &cost): (usize, &f64)| {
            let is_faded = plans.subject.truth.is_some_and(|truth| truth != member);
            let corners = [[member as f64 - reach, cost], [member as f64 + reach, 0.0]];
            Mark::Rectangle(corners, ink, if is_faded { 0.3 * opacity } else { opacity })
        };
        costs.iter().enumerate().map(bar).collect()
    };
    let mut marks = bars(&by_member.blind, 0.4, Ink::Rival, 0.7);
    marks.extend(bars(&by_member.informed, 0.2, Ink::Frontier, 1.0));
    let foresight = (0..).map(f64::from).zip(&by_member.foresight).filter(|(_, cost)| cost.is_finite());
    marks.extend(
        foresight
            .map(|(at, &cost)| Mark::Line(vec![[at - 0.45, cost], [at + 0.45, cost]], Ink::Searched, 2.5)),
    );

    let legend = [
        ("never learns", Ink::Rival),
        ("learns on the way", Ink::Frontier),
        ("has foresight", Ink::Searched),
    ];
    let legend: Vec<_> =
        legend.into_iter().zip(all).filter(|(_, costs)| !costs.is_empty()).map(|(key, _)| key).collect();
    Chart::new("What each plan costs in each member", x, y, marks, &legend)
}
