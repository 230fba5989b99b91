use std::sync::Arc;

use lull_geometry::Flow;

use super::*;

fn cell() {
    fields!(Cell { corner: Point, side: usize });
    implements!(Cell: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + AutoTraits);
}

fn cell_model() {
    _ = [CellModel::Paper, CellModel::Refined];
    implements!(CellModel: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn cost_parts() {
    fields!(CostParts { exposure: f64, moving: f64, waiting: f64 });
    let _: fn(CostParts) -> f64 = CostParts::sum;
    implements!(CostParts: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn decision() {
    fields!(Decision { to: Point, intent: Option<Vec<[f32; 2]>>, .. });
    implements!(Decision: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn deed() {
    _ = [Deed::Kept, Deed::Dropped, Deed::Expanded, Deed::Expired, Deed::Arrived];
    implements!(Deed: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
}

fn drive() {
    let _: fn(&Problem, bool) -> Result<Drive, Error> = Drive::new;
    let _: fn(&Drive) -> Plan = Drive::plan;
    let _: fn(&Drive, Point, usize) -> Vec<(Cell, f32)> = Drive::knowledge;
    let _: fn(Drive) -> Result<Plan, Error> = Drive::finish;
    implements!(Drive: Iterator<Item = Decision>);
}

fn ensemble() {
    let _: fn(&Problem, Progress) -> Result<Ensemble, Error> = Ensemble::new;
    let _: fn(&Ensemble) -> Option<&Plan> = Ensemble::blind;
    let _: fn(&Ensemble) -> &[f64] = Ensemble::foresight;
    let _: fn(&mut Ensemble, f64, Progress) -> Result<Informed, Error> = Ensemble::informed;
    implements!(Ensemble: Send + Sync);
}

fn event() {
    fields!(Event { deed: Deed, point: Point, step: usize, cost: f64, estimate: f64 });
    implements!(Event: Clone + Copy + Debug + PartialEq + AutoTraits);
}

fn informed() {
    fields!(Informed { trunk: Plan, branches: Vec<Plan>, .. });
    implements!(Informed: Clone + Debug + PartialEq + AutoTraits);
}

fn multires() {
    fields!(Multires { model: CellModel, window: usize, order: usize, .. });
    implements!(Multires: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Default + AutoTraits);
}

fn plan() {
    fields!(Plan { cost: f64, parts: CostParts, waits: Vec<Wait>, path: Vec<Point>, threat: Vec<f32>, track: Vec<[f64; 3]>, values: Vec<Option<f64>>, worst_value: Option<f64>, notices: Vec<String>, expanded: Option<u64>, cells: Option<usize>, .. });
    let _: fn(&Problem, Vec<Point>) -> Plan = Plan::along;
    let _: fn(&Plan) -> f64 = Plan::arrival;
    let _: fn(&Plan, f64) -> [f64; 2] = Plan::position_at;
    let _: fn(&Plan) -> f64 = Plan::time_waited;
    fields!(Plan { legs: Vec<LegKind>, own_velocities: Vec<[f64; 2]>, .. });
    let _: fn(&Plan) -> Vec<Waypoint> = Plan::waypoints;
    let _: fn(&Plan) -> f64 = Plan::departure;
    let _: fn(&Plan, f64, f64) -> [f64; 2] = Plan::way_through_the_flow;
    implements!(Plan: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn planner() {
    _ = [
        Planner::Optimal,
        Planner::Dijkstra,
        Planner::Astar,
        Planner::PrunedAny,
        Planner::Pruned,
        Planner::KeepMoving,
        Planner::NoWait,
        Planner::Multires,
        Planner::MultiresNoWait,
        Planner::AnyHeading,
        Planner::AnyHeadingKeepMoving,
        Planner::Informed,
    ];
    let _: fn(Planner, usize, &Plan, &Problem) -> Plan = Planner::outcome_in;
    let _: &[Planner] = Planner::ALL;
    let _: fn(Planner) -> &'static str = Planner::name;
    let _: fn(Planner) -> bool = Planner::steers;
    let _: fn(Planner, &Scenario) -> Result<(), Error> = Planner::check;
    let _: fn(Planner, &Problem) -> Result<Plan, Error> = Planner::plan;
    let _: fn(Planner, &Problem, Progress, &mut dyn FnMut(Point, usize)) -> Result<Plan, Error> =
        Planner::plan_observed;
    let _: fn(Planner, &Problem, &mut dyn FnMut(Event)) -> Result<Plan, Error> = Planner::trace;
    let _: fn(Planner) -> PlannerSpecs = Planner::specs;
    let _: fn(Planner) -> Planner = Planner::without_waits;
    implements!(Planner: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned + Display + FromStr<Err = Error> + AutoTraits);
}

fn policy() {
    let _: fn(&Problem, Progress) -> Policy = Policy::new;
    let _: fn(&Policy) -> &[f64] = Policy::departures;
    let _: fn(&Policy) -> f64 = Policy::dearest;
    let _: fn(&mut Policy, usize) -> &[f64] = Policy::cost_to_go;
    let _: fn(&mut Policy, &mut dyn FnMut(usize, &[f64])) = Policy::best_through;
    let _: fn(&mut Policy, Point, usize) -> [f64; 5] = Policy::choices;
    let _: fn(&mut Policy, usize) -> Vec<Option<Action>> = Policy::best_actions;
    implements!(Policy: Send + Sync);
}

fn problem() {
    let _: fn(&Problem, Progress) -> Vec<f64> = Problem::arrivals;
    let _: fn(&Problem, usize) -> Vec<[bool; 2]> = Problem::local_test;
    let _: fn(&Scenario) -> Result<Problem, Error> = Problem::new;
    let _: fn(&Scenario, Field) -> Result<Problem, Error> = Problem::on_field;
    let _: fn(&Problem) -> &Field = Problem::field;
    let _: fn(&Problem) -> [Point; 2] = Problem::ends;
    let _: fn(&Problem) -> Option<f32> = Problem::limit;
    let _: fn(&Problem, Point, Point, usize) -> f64 = Problem::step_cost;
    let _: fn(&Problem) -> Vec<f64> = Problem::any_heading_departures;
    let _: fn(&Problem, Planner, Progress) -> Result<Plan, Error> = Problem::plan_from_best_departure;
    let _: fn(&Problem) -> Option<Arc<dyn Flow>> = Problem::flow;
    let _: fn(&Problem) -> &Scenario = Problem::scenario;
    let _: fn(&Problem) -> Option<f64> = Problem::update;
    let _: fn(&Problem) -> &_ = Problem::on_map;
    let _: fn(&Problem) -> Units = Problem::units;
    implements!(Problem: Send + Sync + Clone);
}

fn wait() {
    fields!(Wait {
        point: Point,
        position: [f64; 2],
        step: usize,
        steps: usize,
        time: f64,
        duration: f64,
        to_find_out: bool,
        ..
    });
    fields!(Wait { drifts_to: Option<[f64; 2]>, .. });
    implements!(Wait: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn formula() {
    let _: usize = Formula::MOST_CHARACTERS;
    let _: &str = Formula::OF_THE_PAPER;
    let _: fn(&str) -> Result<Formula, Error> = Formula::parse;
    let _: fn(&Formula, &_) -> f64 = Formula::estimate;
    let _: fn(&Formula, &Problem, &mut dyn FnMut(Point, usize), Progress) -> Result<_, Error> =
        Formula::try_on;
    let _: fn(&Formula, &Problem, &mut dyn FnMut(Event)) -> Result<Plan, Error> = Formula::trace;
    implements!(Formula: Debug + AutoTraits);
}

fn waiting() {
    _ = [Waiting::Always, Waiting::Never, Waiting::IfEveryNeighbourPasses, Waiting::IfAnyNeighbourPasses];
    let _: fn(Waiting) -> bool = Waiting::uses_local_test;
    implements!(Waiting: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
}

fn leg_kind() {
    _ = [LegKind::Power, LegKind::Drift, LegKind::Hold];
    implements!(LegKind: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn search_event_kind() {
    _ = [
        SearchEventKind::Kept,
        SearchEventKind::Dropped,
        SearchEventKind::Expanded,
        SearchEventKind::Expired,
        SearchEventKind::Arrived,
    ];
    implements!(SearchEventKind: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
}

fn method() {
    _ = [
        Method::Sweep,
        Method::Dijkstra,
        Method::Astar,
        Method::NoWait,
        Method::Multires,
        Method::AnyHeading,
        Method::Members,
    ];
    implements!(Method: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
}

fn planner_specs() {
    fields!(PlannerSpecs { name: &'static str, method: Method, waiting: Waiting, is_optimal: bool, passes_points: bool, can_be_traced: bool, works_on_roads: bool, works_on_arrays: bool, takes_a_flow: bool, size_limit: SizeLimit, .. });
    implements!(PlannerSpecs: Clone + Copy + Debug + PartialEq + AutoTraits);
}

fn size_limit() {
    _ = [SizeLimit::None, SizeLimit::States, SizeLimit::Cells, SizeLimit::Steps];
    implements!(SizeLimit: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
}
