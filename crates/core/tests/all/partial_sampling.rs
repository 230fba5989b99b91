//! On the finest grids, a table is sampled only where a sweep goes.

use lull_core::{Missing, Planner, Policy, Problem, Table, TableSource};

use crate::common::assert_close;

/// The backward sweep of `Policy` reads whole slices.
#[test]
fn a_table_that_is_sampled_in_part_gives_the_optimum_of_its_whole_slices() {
    // The finer table is averaged over each grid point's square, and the coarser one is interpolated.
    for (side, missing) in [(12, None), (12, Some(Missing::Value(2.0))), (400, None)] {
        let row = |n: usize| {
            let [time, x, y] = [n / side / side, n % side, n / side % side];
            let [across, up] = [x, y].map(|at| at as f64 / (side - 1) as f64);
            // One patch is always missing, and one only in the second frame.
            let is_missing = (0.3..0.6).contains(&across) && (up < 0.3 || up > 0.7 && time == 1);
            let value = 5.0 * (7.0 * across + 3.0 * up - 2.0 * time as f64).sin().max(0.0);
            format!("{time},{x},{y},{}\n", if is_missing { String::new() } else { value.to_string() })
        };
        let text = "t,x,y,rain\n".to_owned() + &(0..3 * side * side).map(row).collect::<String>();
        let mut source = TableSource::default();
        source.missing = missing;
        let table = Table::read(text.as_bytes(), &source, &mut |_| ()).unwrap();
        let mut scenario = table.scenario();
        (scenario.grid, scenario.speed) = (256, 2.6 * scenario.half_width / scenario.horizon);
        assert!(scenario.lattice().states() > 1.6e7);
        let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
        let optimum = Policy::new(&problem, &mut |_| ()).departures()[0];
        assert_close(Planner::Optimal.plan(&problem).unwrap().cost, optimum);
        for step in [0, 100, 200, 300] {
            let (field, slice) = (problem.field(), problem.field().slice(step));
            for (point, &threat) in field.grid().points().zip(slice.iter()).step_by(7) {
                let alone = field.threat_at(field.grid().position(point), field.grid().time(step));
                assert_close(field.at(point, step).into(), threat.into());
                assert!(side == 400 || (alone - threat).abs() < 1e-5, "{point:?} at {step}");
            }
        }
    }
}
