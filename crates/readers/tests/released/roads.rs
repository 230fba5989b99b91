use super::*;
use lull_core::roads::*;

fn network() {
    _ = |network: Network| (network.world, network.trip, network.places.len());
    implements!(Network: Clone + Debug + AutoTraits);
}

fn road_plan() {
    fields!(RoadPlan { cost: f64, parts: CostParts, route: Vec<Stop>, expanded: Option<u64>, threat: Vec<f32>, .. });
    let _: fn(&RoadPlan) -> String = RoadPlan::to_csv;
    implements!(RoadPlan: Clone + Debug + PartialEq + Serialize + AutoTraits);
}

fn stop() {
    fields!(Stop { place: String, arrive: f64, leave: f64, .. });
    implements!(Stop: Clone + Debug + PartialEq + Serialize + AutoTraits);
}

fn road_scenario() {
    fields!(RoadScenario { costs: Costs, roads: Roads, .. });
    let _: fn() -> RoadScenario = RoadScenario::truck;
    let _: fn(&[u8]) -> bool = RoadScenario::is_meant;
    let _: fn(&[u8]) -> Result<RoadScenario, Error> = RoadScenario::parse;
    let _: fn(&RoadScenario) -> String = RoadScenario::to_json;
    let _: fn(&RoadScenario) -> Result<Network, Error> = RoadScenario::network;
    let _: fn(&RoadScenario, &RoadPlan) -> Plan = RoadScenario::on_its_map;
    let _: fn(&RoadScenario, Planner, Progress) -> Result<RoadPlan, Error> = RoadScenario::plan;
    implements!(RoadScenario: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn roads() {
    fields!(Roads { step: f64, horizon: f64, start: String, goal: String, clock: Option<String>, note: String, places: Vec<Place>, links: Vec<Link>, .. });
    let _: fn(&Roads) -> usize = Roads::last_step;
    let _: fn(&Roads) -> Units = Roads::units;
    implements!(Roads: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn place() {
    fields!(Place { name: String, at: [f64; 2], may_wait: bool, threat: f64, .. });
    implements!(Place: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn link() {
    fields!(Link { from: String, to: String, minutes: Vec<[f64; 2]>, threat: Vec<[f64; 2]>, .. });
    implements!(Link: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}
