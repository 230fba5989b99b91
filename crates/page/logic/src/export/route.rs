//! A route as a CSV file. No text from a user's file is written to it, since a spreadsheet could run such text as a
//! formula.

use lull_core::{LegKind, Plan, Planner};

use crate::plans::Plans;

/// One row for each step, or with any heading for each corner, in the table's own coordinates and clock if there is a table.
pub fn route_csv(plans: &Plans, planner: Planner, plan: &Plan) -> String {
    let units = &plans.units;
    let axes = if units.is_geographic() { "longitude,latitude" } else { "x,y" };
    let mut csv = if planner.steers() {
        format!("time,{axes},action\n")
    } else {
        format!("step,time,i,j,{axes},action,threat\n")
    };
    for (index, &[x, y, time]) in plan.track.iter().enumerate() {
        let action = match (plan.track.get(index + 1), plan.legs.get(index)) {
            (None, _) => "arrive",
            (_, Some(LegKind::Drift)) => "drift",
            (Some(next), _) if next[..2] == [x, y] => "wait",
            _ => "move",
        };
        let ([x, y], time) = (units.to_table([x, y]), units.timestamp(time));
        csv += &if planner.steers() {
            format!("{time},{x},{y},{action}\n")
        } else {
            let (point, threat) = (plan.path[index], plan.threat[index]);
            format!("{index},{time},{},{},{x},{y},{action},{threat}\n", point.i, point.j)
        };
    }
    csv
}

#[cfg(test)]
mod tests {
    use lull_core::{Problem, Table, TableSource};
    use lull_protocol::Subject;
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn a_route_across_the_date_line_is_cut_there_and_holds_no_text_from_the_file() {
        let row = |n: usize| {
            format!(
                "2024-05-17T0{}:00Z,{},{},{}\n",
                n / 8,
                [178, 179, -179, -178][n % 4],
                n / 4 % 2,
                u8::from(n < 24 && n % 4 == 2)
            )
        };
        let text = String::from("time,lon,lat,=cmd()<b> (@x)\n") + &(0..48).map(row).collect::<String>();
        let table = Table::read(text.as_bytes(), &TableSource::default(), &mut |_| ()).unwrap();
        let scenario = table.scenario();
        let plan = Planner::Optimal
            .plan(&Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap())
            .unwrap();
        let plans = Plans::new(
            Subject { scenario, table: Some(1), truth: None, roads: None },
            Some(table.summary().clone()),
        );

        let csv = route_csv(&plans, Planner::Optimal, &plan);
        assert!(csv.starts_with("step,time,i,j,longitude,latitude,action,threat\n0,2024-05-17T00:00:00Z,0,"));
        assert!(csv.contains(",wait,") && !csv.contains(['=', '@', '<']));
        let json: Value =
            serde_json::from_str(&lull_core::export::geojson(&plan, Planner::Optimal, &plans.units)).unwrap();
        let kinds: Vec<_> = json["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|feature| feature["geometry"]["type"].as_str().unwrap())
            .collect();
        assert_eq!(kinds[..3], ["LineString", "LineString", "Point"]);
        assert_eq!(
            [
                &json["features"][0]["geometry"]["coordinates"][0][0],
                &json["features"][0]["properties"]["times"][0]
            ],
            [&json!(178.0), &json!("2024-05-17T00:00:00Z")]
        );
    }
}
