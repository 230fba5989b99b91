//! The SVG figure of a problem.

use lull_core::export::svg;
use lull_core::{Problem, Table, TableSource};

#[test]
fn a_figure_names_the_unit_once() {
    let rows: String = (0..18).map(|n| format!("{},{},{},{n}\n", n / 9, n % 3, n / 3 % 3)).collect();
    for header in ["rain (mm/h)", "rain [mm/h]"] {
        let text = format!("time,x,y,{header}\n{rows}");
        let table = Table::read(text.as_bytes(), &TableSource::default(), &mut |_| ()).unwrap();
        let scenario = table.scenario();
        let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
        assert_eq!(svg::of_problem(&problem, &[], Some(0.0)).matches("mm/h").count(), 1, "{header}");
    }
}
