//! A route as a file. No text from a user's file is written to a CSV.

use lull_core::{Plan, Planner};
use serde_json::{Value, json};

use crate::results::Results;

/// One row for each step, or with any heading for each corner, in the table's own coordinates and clock if there is a table.
pub fn route_csv(results: &Results, planner: Planner, plan: &Plan) -> String {
    let units = &results.units;
    let axes = if units.is_geographic() { "longitude,latitude" } else { "x,y" };
    let mut csv = if planner.steers() {
        format!("time,{axes},action\n")
    } else {
        format!("step,time,i,j,{axes},action,threat\n")
    };
    for (index, &[x, y, time]) in plan.track.iter().enumerate() {
        let action = plan
            .track
            .get(index + 1)
            .map_or("arrive", |next| if next[..2] == [x, y] { "wait" } else { "move" });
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

/// The route as a line with a time for each position, and each wait as a point.
pub fn route_geojson(results: &Results, planner: Planner, plan: &Plan) -> String {
    let units = &results.units;
    let place = |position| units.to_table(position).map(|degrees| (degrees * 1e6).round() / 1e6);
    let feature = |geometry: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "geometry": { "type": geometry, "coordinates": coordinates }, "properties": properties });
    let mut stops: Vec<_> =
        plan.track.iter().map(|&[x, y, time]| (place([x, y]), units.timestamp(time))).collect();
    if stops.len() == 1 {
        stops.push(stops[0].clone());
    }
    // GeoJSON wants a line cut where it crosses the date line, and at least two positions in each part.
    let parts = stops.chunk_by(|a, b| (a.0[0] - b.0[0]).abs() < 180.0).map(|part| {
        let (places, times): (Vec<_>, Vec<_>) = part.iter().cycle().take(part.len().max(2)).cloned().unzip();
        feature(
            "LineString",
            json!(places),
            json!({ "kind": "route", "planner": planner.name(), "cost": plan.cost, "times": times }),
        )
    });
    let waits = plan.waits.iter().map(|wait| {
        let [from, until] = [wait.time, wait.time + wait.duration].map(|time| units.timestamp(time));
        feature("Point", json!(place(wait.position)), json!({ "kind": "wait", "from": from, "until": until, "duration": units.duration(wait.duration) }))
    });
    json!({ "type": "FeatureCollection", "features": parts.chain(waits).collect::<Vec<_>>() }).to_string()
}

#[cfg(test)]
mod tests {
    use lull_core::{Problem, Table, TableSource};
    use lull_protocol::Subject;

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
        let results = Results::new(Subject { scenario, table: Some(1) }, Some(table.summary().clone()));

        let csv = route_csv(&results, Planner::Optimal, &plan);
        assert!(csv.starts_with("step,time,i,j,longitude,latitude,action,threat\n0,2024-05-17T00:00:00Z,0,"));
        assert!(csv.contains(",wait,") && !csv.contains(['=', '@', '<']));
        let json: Value = serde_json::from_str(&route_geojson(&results, Planner::Optimal, &plan)).unwrap();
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
