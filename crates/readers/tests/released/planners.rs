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
    implements!(Wait: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}
