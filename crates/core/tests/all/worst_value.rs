//! The highest value that a route meets in a table, against brute force.

use lull_core::{Planner, Problem, Table, TableSource};
use proptest::prelude::*;

use crate::common::seeded;

proptest! {
    #![proptest_config(seeded(40))]

    /// The frames are uneven, and some are far closer together than the steps.
    #[test]
    fn the_worst_value_is_the_highest_of_many_close_samples(
        values in prop::collection::vec(0.0..50.0f64, 4 * 4 * 5),
        flash in 1.0..20.0f64,
        steers: bool,
    ) {
        let (lines, times) = ([-10.0, -4.0, 1.0, 10.0], [0.0, flash, flash + 0.1, flash + 0.2, 60.0]);
        let row = |(n, value)| format!("{},{},{},{value}\n", times[n / 16usize], lines[n % 4], lines[n / 4 % 4]);
        let text = String::from("time,x,y,value\n") + &values.iter().enumerate().map(row).collect::<String>();
        let mut source = TableSource::default();
        source.geographic = Some(false);
        let table = Table::read(text.as_bytes(), &source, &mut |_| ()).unwrap();
        let mut scenario = table.scenario();
        (scenario.grid, scenario.speed, scenario.start, scenario.goal) = (6, 1.0, [-10.0, -6.0], [10.0, 6.0]);
        let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
        let plan = if steers { Planner::AnyHeading } else { Planner::Optimal }.plan(&problem).unwrap();

        let value_at = |time: f64| {
            let [x, y] = plan.position_at(time);
            let weight = |knots: &[f64], index: usize, at: f64| {
                let other = if at < knots[index] { index.checked_sub(1) } else { Some(index + 1) };
                let gap = other.and_then(|other| knots.get(other)).map_or(1.0, |other| other - knots[index]);
                (1.0 - (at - knots[index]) / gap).clamp(0.0, 1.0)
            };
            let term = |(n, value): (usize, &f64)| value * weight(&lines, n % 4, x) * weight(&lines, n / 4 % 4, y) * weight(&times, n / 16, time);
            values.iter().enumerate().map(term).sum::<f64>()
        };
        let moments = (0..=20_000).map(|index| plan.arrival() * f64::from(index) / 20_000.0).chain(times);
        let sampled = moments.filter(|&time| time <= plan.arrival()).map(value_at).fold(0.0, f64::max);
        let worst = plan.worst_value.unwrap();
        assert!((-1e-4..0.02).contains(&(worst - sampled)), "{worst} against {sampled}");
    }
}
