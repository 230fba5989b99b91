use super::*;

fn date_order() {
    _ = |value: DateOrder| {
        let (DateOrder::DayFirst | DateOrder::MonthFirst) = value;
    };
    implements!(DateOrder: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn decimal_mark() {
    _ = |value: DecimalMark| {
        let (DecimalMark::Point | DecimalMark::Comma) = value;
    };
    implements!(DecimalMark: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn map_extent() {
    _ = [MapExtent::Whole, MapExtent::Trip];
    implements!(MapExtent: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn travel_by() {
    _ = [TravelBy::Sea, TravelBy::Land, TravelBy::Air];
    implements!(TravelBy: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
}

fn missing() {
    let _: fn(f64) -> Missing = Missing::Value;
    _ = [Missing::Avoid, Missing::Highest];
    implements!(String: From<Missing>);
    implements!(Missing: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + FromStr<Err = &'static str> + Display + TryFrom<String, Error = &'static str> + AutoTraits);
}

fn table() {
    let _: usize = Table::MOST_BYTES;
    let _: fn(u64) -> Result<(), Error> = Table::check_size;
    let _: fn(&[u8], &TableSource, Progress) -> Result<Table, Error> = Table::read;
    let _: fn(&Table) -> &TableSummary = Table::summary;
    let _: fn(&Table) -> Scenario = Table::scenario;
    let _: fn(&Table, &str, [f64; 2]) -> Result<[f64; 2], Error> = Table::locate;
    let _: fn(&Table, &mut Scenario) = Table::fit_grid;
    let _: fn(&Table, &Scenario, Progress) -> Result<Field, Error> = Table::sample;
    implements!(Table: Clone + AutoTraits);
}

fn table_source() {
    fields!(TableSource { file: String, time: Option<String>, x: Option<String>, y: Option<String>, value: Option<String>, geographic: Option<bool>, date_order: Option<DateOrder>, decimal: Option<DecimalMark>, more_files: Vec<String>, time_unit: Option<String>, select: Vec<String>, missing: Option<Missing>, missing_value: Option<f64>, scale: Option<[f64; 2]>, accumulated: Option<bool>, map: Option<MapExtent>, square: Option<[f64; 3]>, start_time: Option<String>, end_time: Option<String>, by: Option<TravelBy>, margin: Option<String>, land: Option<String>, .. });
    implements!(TableSource: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Default + AutoTraits);
}

fn table_summary() {
    fields!(TableSummary { source: TableSource, columns: Vec<String>, units: Units, title: String, value_unit: String, value_range: [f64; 2], mean: f64, reach: [f64; 2], horizon: f64, shape: [usize; 3], members: Vec<String>, missing: usize, fill_value: Option<f64>, notices: Vec<String>, .. });
    let _: fn(&TableSummary, f64) -> String = TableSummary::amount;
    let _: fn(&TableSummary, &Scenario) -> bool = TableSummary::suits;
    let _: fn(&TableSummary) -> Vec<(&'static str, String)> = TableSummary::describe;
    implements!(TableSummary: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn units() {
    let _: fn(&Scenario) -> Units = Units::plain;
    let _: fn(&Units) -> bool = Units::is_geographic;
    let _: fn(&Units) -> &str = Units::length_unit;
    let _: fn(&Units) -> &str = Units::time_unit;
    let _: fn(&Units, [f64; 2]) -> [f64; 2] = Units::to_map;
    let _: fn(&Units, [f64; 2]) -> [f64; 2] = Units::to_table;
    let _: fn(&Units, [f64; 2]) -> [String; 2] = Units::coordinates;
    let _: fn(&Units, [f64; 2]) -> String = Units::place;
    let _: fn(&Units) -> bool = Units::has_dates;
    let _: fn(&Units, f64) -> String = Units::duration;
    let _: fn(&Units, f64) -> String = Units::tick;
    let _: fn(&Units, f64) -> String = Units::moment;
    let _: fn(&Units, f64) -> String = Units::timestamp;
    implements!(Units: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn open() {
    let _: fn(Vec<Box<dyn Bytes>>, &mut Reading) -> Result<Table, Error> = lull_readers::open;
}
