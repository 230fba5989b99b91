use super::*;
use lull_core::study::*;

fn any_heading_row() {
    fields!(AnyHeadingRow {
        seed: u64,
        peaks: usize,
        wait_cost: f64,
        move_cost: f64,
        floor: f64,
        optimal: f64,
        keep_moving: f64,
        any_heading: f64,
        any_heading_keep_moving: f64,
        time_waited: f64,
        ..
    });
    let _: fn(&Ranges, u64) -> Result<AnyHeadingRow, Error> = AnyHeadingRow::run;
    let _: fn(&AnyHeadingRow) -> [f64; 2] = AnyHeadingRow::savings;
    let _: fn(&AnyHeadingRow) -> f64 = AnyHeadingRow::staircase_gap;
    implements!(AnyHeadingRow: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn any_heading_tally() {
    let _: fn(&mut AnyHeadingTally, &AnyHeadingRow) = AnyHeadingTally::add;
    let _: fn(&AnyHeadingTally) -> Vec<Claim> = AnyHeadingTally::claims;
    implements!(AnyHeadingTally: Clone + Debug + Default + AutoTraits);
}

fn claim() {
    fields!(Claim { subject: &'static str, paper: &'static str, found: String, agrees: Option<bool>, .. });
    let _: fn(&Claim) -> &'static str = Claim::verdict;
    implements!(Claim: Clone + Debug + PartialEq + AutoTraits);
}

fn clock() {
    let _: fn(Clock<'static>) -> &'static dyn Fn() -> f64 = |alias| alias;
}

fn multires_row() {
    fields!(MultiresRow { seed: Option<u64>, depth: u32, peaks: usize, optimal: f64, keep_moving: f64, no_wait: Option<f64>, multires: f64, multires_no_wait: f64, optimal_ms: f64, dijkstra_ms: Option<f64>, no_wait_ms: f64, multires_ms: f64, multires_no_wait_ms: f64, .. });
    let _: [u32; 3] = MultiresRow::DEPTHS;
    _ = |first: u64, runs: u64| yields::<(Option<u64>, u32)>(MultiresRow::cases(first, runs));
    let _: fn(&Ranges, CellModel, (Option<u64>, u32)) -> Scenario = MultiresRow::scenario;
    let _: fn(&Ranges, CellModel, (Option<u64>, u32), Clock) -> Result<MultiresRow, Error> = MultiresRow::run;
    let _: fn(&MultiresRow) -> f64 = MultiresRow::gap;
    let _: fn(&MultiresRow) -> f64 = MultiresRow::saving;
    implements!(MultiresRow: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn multires_tally() {
    let _: fn(&mut MultiresTally, &MultiresRow) = MultiresTally::add;
    let _: fn(&MultiresTally) -> Vec<Claim> = MultiresTally::claims;
    implements!(MultiresTally: Clone + Debug + Default + AutoTraits);
}

fn ranges() {
    fields!(Ranges { grid: usize, wait: [f64; 2], movement: [f64; 2], floor: [f64; 2], .. });
    let _: Ranges = Ranges::PAPER;
    let _: Ranges = Ranges::FAVOUR_WAITING;
    let _: fn(&Ranges, u64) -> Scenario = Ranges::scenario;
    let _: fn(&Ranges) -> Result<(), Error> = Ranges::validate;
    implements!(Ranges: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn search_row() {
    fields!(SearchRow { seed: u64, expanded: [u64; 4], milliseconds: [f64; 4], .. });
    let _: [Planner; 4] = SearchRow::PLANNERS;
    let _: fn(&Ranges, u64) -> u64 = SearchRow::sample_size;
    let _: fn(&Ranges, u64, Clock) -> Result<SearchRow, Error> = SearchRow::run;
    implements!(SearchRow: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn uniform_row() {
    fields!(UniformRow { seed: u64, peaks: usize, wait_cost: f64, move_cost: f64, floor: f64, field_mean: f32, space_gradient: f32, time_gradient: f32, optimal: f64, pruned_any: f64, pruned: f64, keep_moving: f64, no_wait: Option<f64>, time_waited: f64, .. });
    let _: fn(&Ranges, u64) -> Result<UniformRow, Error> = UniformRow::run;
    let _: fn(&UniformRow, f64) -> f64 = UniformRow::saving;
    let _: fn(&UniformRow) -> f64 = UniformRow::saving_by_waiting;
    implements!(UniformRow: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn uniform_tally() {
    let _: fn(&mut UniformTally, &UniformRow) = UniformTally::add;
    let _: fn(&mut UniformTally, &SearchRow) = UniformTally::add_searches;
    let _: fn(&UniformTally) -> Vec<Claim> = UniformTally::claims;
    implements!(UniformTally: Clone + Debug + Default + AutoTraits);
}

fn functions() {
    let _: fn(f64, f64) -> f64 = gap;
    let _: fn(f64, f64) -> f64 = saving;
}
