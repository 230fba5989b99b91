use super::*;
use lull_core::export::svg::*;
use lull_core::export::*;
use lull_core::roads::RoadScenario;

fn line() {
    let _: fn(Role, &str, Vec<[f64; 3]>) -> Line = Line::new;
    let _: fn(Role, &str, &Plan) -> Line = Line::of_plan;
    implements!(Line: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn role() {
    _ = [Role::Vehicle, Role::Rival, Role::Best, Role::Other];
    implements!(Role: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn functions() {
    let _: fn(&[[f64; 3]]) -> [f64; 4] = four_moments;
    let _: fn(&Problem, &[Line], Option<f64>) -> String = of_problem;
    let _: fn(&[(usize, &[f32])], [usize; 2], &[Line], [[usize; 2]; 2]) -> String = of_array;
    let _: fn(&RoadScenario, &[Line], Option<f64>) -> String = of_roads;
    let _: fn(&Plan, Planner, &Units) -> String = geojson;
    let _: fn(&Plan, &Problem) -> Option<(String, Vec<String>)> = gpx;
    let _: fn(&Plan, &Problem) -> String = timetable;
    let _: &str = WARNING;
}
