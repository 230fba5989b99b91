use super::*;

fn action() {
    _ = |value: Action| {
        let (Action::East | Action::North | Action::West | Action::South | Action::Wait) = value;
    };
    let _: [Action; 5] = Action::ALL;
    let _: fn(Action) -> [isize; 2] = Action::offset;
    let _: [Action; 4] = Action::MOVES;
    implements!(Action: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn costs() {
    fields!(Costs { wait: f64, movement: f64, exposure: f64 });
    implements!(Costs: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn error() {
    let _: fn(String) -> Error = Error::Unreadable;
    _ = |key: String, reason: String| Error::BadKey { key, reason };
    _ = |message: String, columns: Vec<String>| Error::BadTable { message, columns };
    let _: fn(String) -> Error = Error::PastLimit;
    _ = |horizon: f64, speed: f64| Error::HorizonTooShort { horizon, speed };
    let _: fn(String) -> Error = Error::Blocked;
    _ = [Error::NoRoute];
    implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + AutoTraits);
}

fn field() {
    let _: fn(&Field) -> usize = Field::members;
    let _: fn(&Field, usize) -> Field = Field::member;
    let _: fn(&Scenario, Progress) -> Result<Field, Error> = Field::sample;
    let _: fn(&Field, &Scenario) -> bool = Field::serves;
    let _: fn(&Field) -> &Grid = Field::grid;
    let _: fn(&Field) -> [f32; 2] = Field::range;
    let _: fn(&Field, Point, usize) -> f32 = Field::at;
    let _: fn(&Field, [f64; 2], f64) -> f32 = Field::threat_at;
    let _: fn(&Field, usize) -> Cow<[f32]> = Field::slice;
    let _: fn(&Field, usize, f64) -> Vec<f32> = Field::picture;
    implements!(Field: Send + Sync + Clone);
}

fn forecast_error() {
    fields!(ForecastError { size: f64, members: usize, seed: u64, .. });
    let _: fn(&ForecastError) -> usize = ForecastError::count;
    implements!(ForecastError: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Default + AutoTraits);
}

fn grid() {
    fields!(Grid { size: usize, steps: usize, half_width: f64, spacing: f64, step_time: f64, .. });
    let _: fn(&Grid, [f64; 2]) -> Point = Grid::snap;
    let _: fn(&Grid, Point) -> [f64; 2] = Grid::position;
    let _: fn(&Grid, usize) -> f64 = Grid::time;
    let _: fn(&Grid, Point, Action) -> Option<Point> = Grid::after;
    let _: fn(&Grid, Point) -> usize = Grid::index;
    _ = |this: &Grid| yields::<Point>(Grid::points(this));
    let _: fn(&Grid) -> u32 = Grid::nearest_depth;
    let _: fn(usize, f64, f64, f64) -> Grid = Grid::new;
    let _: fn(Grid, [usize; 2]) -> Grid = Grid::cut_to;
    let _: fn(&Grid) -> [usize; 2] = Grid::shape;
    let _: fn(&Grid) -> [f64; 2] = Grid::reach;
    let _: fn(usize, f64) -> Grid = Grid::timeless;
    let _: fn(&Grid, [f64; 2]) -> [f64; 2] = Grid::spacings;
    let _: fn(&Grid, usize) -> Point = Grid::point;
    let _: fn(&Grid) -> usize = Grid::area;
    let _: fn(&Grid) -> f64 = Grid::states;
    _ = |this: &Grid, point: Point| yields::<Point>(this.neighbours(point));
    implements!(Grid: Clone + Copy + Debug + PartialEq + AutoTraits);
}

fn no_go() {
    let _: usize = NoGo::MOST_BYTES;
    let _: fn(&[u8], &Units) -> Result<NoGo, Error> = NoGo::from_geojson;
    let _: fn(&NoGo, [f64; 2]) -> Option<usize> = NoGo::polygon_at;
    let _: fn(&NoGo) -> usize = NoGo::corners;
    let _: fn(&[u8], &Units) -> Result<(NoGo, Option<String>), Error> = NoGo::read_geojson;
    implements!(NoGo: Clone + Debug + Default + Deref<Target = [Vec<[f64; 2]>]> + From<Vec<Vec<[f64; 2]>>> + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn peak() {
    fields!(Peak { from: Shape, to: Shape });
    _ = |seed: u64| yields::<Peak>(Peak::random(seed));
    let _: fn(&Peak, f64) -> Shape = Peak::at;
    implements!(Peak: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn point() {
    fields!(Point { i: usize, j: usize });
    let _: fn(Point, Point) -> usize = Point::moves_to;
    implements!([usize; 2]: From<Point>);
    implements!(Point: Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord + Serialize + DeserializeOwned + From<[usize; 2]> + AutoTraits);
}

fn progress() {
    let _: fn(Progress<'static>) -> &'static mut dyn FnMut(f64) = |alias| alias;
}

fn scenario() {
    fields!(Scenario { half_width: f64, horizon: f64, speed: f64, grid: usize, start: [f64; 2], goal: [f64; 2], via: Vec<[f64; 2]>, costs: Costs, field: Threat, multires: Multires, any_heading: bool, no_go: NoGo, arrive_by: Option<f64>, update_at: Option<f64>, .. });
    let _: usize = Scenario::MOST_BYTES;
    let _: fn(&[u8]) -> Result<Scenario, Error> = Scenario::from_bytes;
    let _: fn(&[u8]) -> Result<Scenario, Error> = Scenario::parse;
    let _: fn(&Scenario) -> String = Scenario::to_json;
    let _: fn(&Scenario, usize) -> Vec<Peak> = Scenario::peaks_of_member;
    let _: fn(&Scenario) -> Result<(), Error> = Scenario::validate;
    let _: fn(u64) -> Scenario = Scenario::random;
    let _: fn(usize) -> Scenario = Scenario::three_peaks;
    let _: fn(&Scenario) -> Grid = Scenario::lattice;
    let _: fn(&Scenario) -> Vec<[f64; 2]> = Scenario::stops;
    let _: fn(&Scenario) -> usize = Scenario::last_step;
    let _: fn(&Scenario, &Scenario) -> bool = Scenario::has_field_of;
    let _: fn(&Scenario) -> bool = Scenario::has_barriers;
    fields!(Scenario { flow: FlowSettings, vehicle: Option<Planner>, rival: Option<Planner>, truth: Option<usize>, knots: bool, .. });
    let _: fn(&Scenario) -> bool = Scenario::is_an_array;
    let _: fn(&Scenario, Option<&TableSummary>) -> Vec<String> = Scenario::member_names;
    let _: fn(&Scenario) -> bool = Scenario::has_flow;
    let _: fn(&Scenario) -> bool = Scenario::is_carried;
    implements!(Scenario: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn shape() {
    fields!(Shape { weight: f64, x: f64, y: f64, sigma_x: f64, sigma_y: f64 });
    let _: fn(f64, [f64; 2], f64) -> Shape = Shape::round;
    implements!(Shape: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn threat() {
    fields!(Threat { floor: f64, normalize: bool, peaks: Vec<Peak>, table: Option<TableSource>, limit: Option<f64>, error: ForecastError, .. });
    implements!(Threat: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn waypoint() {
    fields!(Waypoint { x: f64, y: f64, t: f64 });
    let _: fn([f64; 2], f64) -> Waypoint = Waypoint::new;
    let _: fn(Waypoint) -> [f64; 2] = Waypoint::place;
    let _: fn(Waypoint, Waypoint) -> f64 = Waypoint::distance_to;
    let _: fn(Waypoint, Waypoint, f64) -> Waypoint = Waypoint::towards;
    implements!(Waypoint: Clone + Copy + Debug + Default + PartialEq + AutoTraits);
}

fn hold() {
    _ = [Hold::Anywhere, Hold::Ends, Hold::Nowhere];
    implements!(Hold: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn tide() {
    fields!(Tide { rate: f64, reach: f64, length: f64, period: f64, turns_at: f64 });
    implements!(Tide: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn vortex() {
    fields!(Vortex { x: f64, y: f64, spin: f64, radius: f64 });
    implements!(Vortex: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn flow_settings() {
    fields!(FlowSettings { strength: f64, hold: Hold, stream: [f64; 2], vortices: Vec<Vortex>, tide: Option<Tide>, .. });
    implements!(FlowSettings: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}
