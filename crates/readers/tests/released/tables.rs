use std::ops::Range;

use lull_core::reading::Menu;
use lull_forecast::reading::{Geography, Statistic};
use lull_forecast::{FlowSummary, Forecast};
use lull_geo::quantity::{TypedUnits, Unit};
use lull_geo::{Clock, Projection};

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
    let _: fn(&Table) -> &Forecast = Table::forecast;
    let _: fn(&mut Table, TypedUnits) = Table::set_typed_units;
    let _: fn(&Table, &str, [f64; 2]) -> Result<([f64; 2], Option<String>), Error> =
        Table::locate_with_notice;
    let _: fn(&Table, &Scenario) -> Result<(), Error> = Table::validate;
    implements!(Table: Clone + AutoTraits);
}

fn table_source() {
    fields!(TableSource { file: String, time: Option<String>, x: Option<String>, y: Option<String>, value: Option<String>, geographic: Option<bool>, date_order: Option<DateOrder>, decimal: Option<DecimalMark>, more_files: Vec<String>, time_unit: Option<String>, select: Vec<String>, missing: Option<Missing>, missing_value: Option<f64>, scale: Option<[f64; 2]>, accumulated: Option<bool>, map: Option<MapExtent>, square: Option<[f64; 3]>, start_time: Option<String>, end_time: Option<String>, by: Option<TravelBy>, margin: Option<String>, land: Option<String>, .. });
    fields!(TableSource { flow: Option<String>, checksum: Option<String>, as_is: bool, array: Option<[usize; 2]>, .. });
    let _: fn(&TableSource, Statistic) -> Statistic = TableSource::statistic_of;
    let _: fn(&TableSource) -> usize = TableSource::rules;
    let _: fn(&TableSource) -> bool = TableSource::has_earlier_rules;
    let _: fn(&TableSource) -> bool = TableSource::is_rescaled;
    _ = |this: &TableSource| yields::<&String>(this.file_names());
    let _: fn(&TableSource) -> Missing = TableSource::missing_or_usual;
    let _: fn(&mut TableSource, &str) = TableSource::choose_level;
    implements!(TableSource: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Default + AutoTraits);
}

fn table_summary() {
    fields!(TableSummary { source: TableSource, columns: Vec<String>, units: Units, title: String, value_unit: String, value_range: [f64; 2], mean: f64, reach: [f64; 2], horizon: f64, shape: [usize; 3], members: Vec<String>, missing: usize, fill_value: Option<f64>, notices: Vec<String>, .. });
    let _: fn(&TableSummary, f64) -> String = TableSummary::amount;
    let _: fn(&TableSummary, &Scenario) -> bool = TableSummary::suits;
    let _: fn(&TableSummary) -> Vec<(&'static str, String)> = TableSummary::describe;
    fields!(TableSummary { flow: Option<FlowSummary>, .. });
    let _: fn(&TableSummary) -> String = TableSummary::scaling;
    let _: fn(&TableSummary) -> bool = TableSummary::has_threat;
    let _: fn(&TableSummary) -> f64 = TableSummary::half_width;
    let _: fn(&TableSummary) -> i32 = TableSummary::colour_power;
    let _: fn(&TableSummary, f64) -> (f64, &str) = TableSummary::in_typed_unit;
    let _: fn(&TableSummary, &str) -> Result<(f64, Option<Unit>), String> = TableSummary::value;
    let _: fn(&TableSummary, f64, bool) -> String = TableSummary::value_in_words;
    let _: fn(&TableSummary, f64, bool, bool) -> String = TableSummary::speed_in_words;
    let _: fn(&TableSummary, bool) -> Option<Unit> = TableSummary::speed_unit;
    let _: fn(&TableSummary, [f64; 2]) -> Result<String, String> = TableSummary::off_the_map;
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
    let _: fn([f64; 2], Projection) -> Units = Units::about;
    let _: fn(f64, Option<f64>) -> Units = Units::in_minutes;
    let _: fn(Units, f64, Clock, f64) -> Units = Units::spanning;
    let _: fn(Units) -> Units = Units::in_whole_numbers;
    let _: fn(&Units) -> bool = Units::is_whole;
    let _: fn(&Units) -> [f64; 2] = Units::centre;
    let _: fn(&Units) -> &Clock = Units::clock;
    let _: fn(&Units) -> f64 = Units::half_width;
    let _: fn(&Units) -> bool = Units::is_azimuthal;
    let _: fn(&Units) -> [f64; 2] = Units::stretch;
    let _: fn(&Units, [f64; 2]) -> String = Units::typed;
    let _: fn(&Units, [f64; 2], [f64; 2]) -> f64 = Units::distance;
    let _: fn(&Units, f64) -> String = Units::length;
    let _: fn(&Units) -> Option<f64> = Units::knot;
    let _: fn(&Units) -> String = Units::speed_unit;
    let _: fn(&Units, &str) -> Result<(f64, Option<Unit>), String> = Units::speed;
    let _: fn(&Units, &str) -> Result<f64, String> = Units::length_of;
    let _: fn(&Units, &Units) -> Option<f64> = Units::start_on;
    let _: fn(&Units, f64) -> String = Units::date;
    let _: fn(&Units) -> Option<String> = Units::zone;
    let _: fn(&Units, &str, Option<DateOrder>) -> Result<f64, String> = Units::time;
    let _: fn(&Units, &str) -> Result<f64, &'static str> = Units::signed_time;
    let _: fn(&Units, &str, Option<DateOrder>) -> Result<f64, String> = Units::time_from_the_start;
    let _: fn(&Units, f64) -> Option<String> = Units::utc_timestamp;
    let _: fn(&Units) -> f64 = Units::timestamp_rounding;
    implements!(Units: Clone + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn open() {
    let _: fn(Vec<Box<dyn Bytes>>, &mut Reading) -> Result<Table, Error> = lull_readers::open;
    let _: fn(
        Vec<Box<dyn Bytes>>,
        &mut lull_forecast::reading::Reading,
        Geography,
    ) -> Result<Forecast, lull_forecast::Error> = lull_readers::open_with;
}

fn functions() {
    let _: fn(&TableSummary, Error, &Scenario) -> Error = in_terms_of;
}

fn reading() {
    _ = |source: &TableSource, trip: &[[f64; 2]], menu: &mut Menu, progress: Progress| {
        _ = Reading { source, trip, menu, progress };
    };
    fields!(Menu { columns: Vec<String>, values: Vec<[String; 2]>, levels: Vec<(String, Vec<String>)> });
    implements!(Menu: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

/// A user's own kind of file needs these two methods and no others.
struct EmptyFile;

impl Bytes for EmptyFile {
    fn size(&self) -> u64 {
        0
    }

    fn part(&self, _: Range<u64>) -> Option<Vec<u8>> {
        None
    }
}
