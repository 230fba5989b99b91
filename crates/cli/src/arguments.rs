//! The commands and their flags. The comments here are the `--help` text.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, value_parser};
use lull_core::{CellModel, DateOrder, DecimalMark, Hold, MapExtent, Missing, Planner, TravelBy};

/// Plans a route that may wait for a moving threat to pass.
#[derive(Parser)]
#[command(name = "lull", version)]
pub enum Command {
    /// Plan one route, through a scenario file, a link, an array or a forecast
    Plan(Box<PlanArguments>),
    /// Mark any number of routes against the optimum
    Score(Box<ScoreArguments>),
    /// Rerun a study of Cooper and Cowlagi (2018) on all cores
    Study(StudyArguments),
}

#[derive(Parser)]
#[command(allow_negative_numbers = true)]
pub struct PlanArguments {
    /// A scenario file, with a field or with roads; or an array, as .npy or .npz
    #[arg(required_unless_present_any = ["table", "link"])]
    pub scenario: Option<PathBuf>,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    pub json: bool,
    /// Leave when the trip is cheapest, and pay nothing until then. It works with optimal and any-heading
    #[arg(long, conflicts_with = "update_at")]
    pub best_departure: bool,
    #[command(flatten)]
    pub vehicle: Vehicle,
    #[command(flatten)]
    pub world: World,
    #[command(flatten)]
    pub exports: Exports,
}

#[derive(Args)]
// A `--table` that took several files would take the routes too.
#[command(allow_negative_numbers = true, mut_arg("table", |table| table.num_args(1)))]
pub struct ScoreArguments {
    /// A scenario file or an array, and then the routes: files of CSV or JSON, or folders of those. With --link, only the routes
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print a list of JSON objects, one for each route
    #[arg(long)]
    pub json: bool,
    /// Print the marks as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    #[command(flatten)]
    pub world: World,
}

#[derive(Args, Default)]
pub struct Vehicle {
    /// How to find the route [default: the scenario's vehicle; any-heading in a flow; informed if there is an update; else optimal]
    #[arg(long, value_name = "NAME", value_parser = one_of(Planner::ALL.iter().map(|&planner| (planner.name(), planner))))]
    pub planner: Option<Planner>,
    /// How the multiresolution planners judge a large cell [default: the scenario's, or refined]
    #[arg(long, value_parser = one_of(MODELS))]
    pub model: Option<CellModel>,
    /// When the vehicle learns which member is true: a date, or a number on the scenario's clock
    #[arg(long, value_name = "TIME", help_heading = "Ensemble", conflicts_with = "member")]
    pub update_at: Option<String>,
}

// What a route is planned or marked in.
#[derive(Args)]
pub struct World {
    /// A link to the page, in quotation marks, in place of a scenario file
    #[arg(long, value_name = "ADDRESS")]
    pub link: Option<String>,
    #[command(flatten)]
    pub trip: Trip,
    /// A GeoJSON file of polygons that are never entered, beside any that the scenario has
    #[arg(long, value_name = "FILE", help_heading = "Barriers")]
    pub no_go: Option<PathBuf>,
    /// The most threat that may be met: in the table's own unit, or with a unit, as 30kn or 6ft
    #[arg(long, value_name = "V", help_heading = "Barriers", allow_hyphen_values = true)]
    pub limit: Option<String>,
    #[command(flatten)]
    pub coast: Coast,
    /// Plan on one member alone: by the file's number for it, or else counted from 0
    #[arg(long, value_name = "K", help_heading = "Ensemble")]
    pub member: Option<String>,
    /// A forecast as NetCDF, GRIB or CSV, or an array, compressed or zipped or not. Several files are read as one
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = "Table")]
    pub table: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Barriers")]
pub struct Coast {
    /// Which side of the coast to keep to [default: sea for waves, currents and sea ice, and else air]
    #[arg(long, value_name = "WAY", value_parser = one_of([("sea", TravelBy::Sea), ("land", TravelBy::Land), ("air", TravelBy::Air)]))]
    pub by: Option<TravelBy>,
    /// How far to keep from the coast, except near an end: in km, or with a unit, as 2nmi
    #[arg(long, value_name = "DISTANCE")]
    pub margin: Option<String>,
    /// A GeoJSON file of the land as polygons, in place of Natural Earth's
    #[arg(long, value_name = "FILE")]
    pub land: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "The route as a file (with no FILE, it is printed in place of the summary)")]
pub struct Exports {
    /// As GPX, for a chart plotter
    #[arg(long, value_name = "FILE")]
    pub gpx: Option<Option<PathBuf>>,
    /// As GeoJSON
    #[arg(long, value_name = "FILE")]
    pub geojson: Option<Option<PathBuf>>,
    /// As a timetable, with a row for each turn, wait and point to pass
    #[arg(long, value_name = "FILE")]
    pub csv: Option<Option<PathBuf>>,
    /// As a figure with a legend: the map at four moments
    #[arg(long, value_name = "FILE")]
    pub svg: Option<Option<PathBuf>>,
    /// Draw this one moment in the figure: a date, or a number counted from the start
    #[arg(long, value_name = "TIME", requires = "svg")]
    pub svg_at: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Trip (each overrides the scenario, or a table's default)")]
pub struct Trip {
    /// Where to start, in the table's coordinates (longitude first; in an array, column first), or as 50.1N,0.5W or "50°06'N 0°30'W"
    #[arg(long, value_name = "X,Y", value_parser = place, allow_hyphen_values = true)]
    pub start: Option<[f64; 2]>,
    /// Where to go
    #[arg(long, value_name = "X,Y", value_parser = place, allow_hyphen_values = true)]
    pub goal: Option<[f64; 2]>,
    /// A place to pass on the way. Give several in order
    #[arg(long, value_name = "X,Y", value_parser = place, allow_hyphen_values = true)]
    pub via: Vec<[f64; 2]>,
    /// Distance per unit of time: km for degrees, and hours for dates. Then it may be in knots, as 12kn
    #[arg(long, value_name = "V")]
    pub speed: Option<String>,
    /// The latest arrival: a date, a time of day, or a number counted from the start, in hours for dates
    #[arg(long, value_name = "TIME")]
    pub arrive_by: Option<String>,
    /// Points along a side, from 2 to 256
    #[arg(long, value_name = "N")]
    pub grid: Option<usize>,
    /// αw, the cost of waiting for a unit of time
    #[arg(long, value_name = "A")]
    pub wait: Option<f64>,
    /// αm, the cost of moving a unit of distance
    #[arg(long = "move", value_name = "A")]
    pub movement: Option<f64>,
    /// αe, the cost of a unit of threat for a unit of time
    #[arg(long, value_name = "A")]
    pub exposure: Option<f64>,
    /// Set the three prices so that the cost is the time
    #[arg(long, conflicts_with_all = ["wait", "movement", "exposure"])]
    pub quickest: bool,
    /// The least threat, from 0 to 1
    #[arg(long, value_name = "C")]
    pub floor: Option<f64>,
    /// Where a vehicle in a flow may stand still over the ground [default: anywhere]
    #[arg(long, value_name = "WHERE", help_heading = "Flow", value_parser = one_of(HOLDS))]
    pub hold: Option<Hold>,
    /// What the flow is multiplied by, from 0 to 10 [default: 1]
    #[arg(long, value_name = "S", help_heading = "Flow")]
    pub flow_strength: Option<f64>,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Table")]
pub struct Reading {
    /// The column of times, or several such as DATE+TIME
    #[arg(long, value_name = "NAME")]
    pub time_column: Option<String>,
    /// The column of x or longitude
    #[arg(long, value_name = "NAME")]
    pub x_column: Option<String>,
    /// The column of y or latitude
    #[arg(long, value_name = "NAME")]
    pub y_column: Option<String>,
    /// The column or variable of values, or U+V for the magnitude of two
    #[arg(long, value_name = "NAME")]
    pub value_column: Option<String>,
    /// The wind or current that carries the vehicle: two components, or a speed and a direction
    #[arg(long, value_name = "U+V", help_heading = "Flow")]
    pub flow: Option<String>,
    /// Whether x and y are degrees of longitude and latitude
    #[arg(long, value_name = "BOOL")]
    pub geographic: Option<bool>,
    /// How to read a date such as 01/02/2024
    #[arg(long, value_name = "ORDER", value_parser = one_of([("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)]))]
    pub date_order: Option<DateOrder>,
    /// How to read a number such as 1,234
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    pub decimal: Option<DecimalMark>,
    /// What times that are plain numbers count: hours, "days since 2024-03-09", unix, spreadsheet or plain
    #[arg(long, value_name = "UNIT")]
    pub time_unit: Option<String>,
    /// One level of several, or one member on a scale of its own
    #[arg(long, value_name = "NAME=VALUE")]
    pub select: Vec<String>,
    /// What places with no value stand for: avoid, highest or a number [default: avoid]
    #[arg(long, value_name = "WHAT", allow_hyphen_values = true)]
    pub missing: Option<Missing>,
    /// A number that marks missing values
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    pub missing_value: Option<f64>,
    /// The values that become the least and the most threat. The rest are clipped
    #[arg(long, value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true)]
    pub scale: Option<[f64; 2]>,
    /// Use the values as they are for the threat, and do not rescale them to run from the floor to 1
    #[arg(long, conflicts_with = "floor")]
    pub as_is: bool,
    /// The values are totals since the forecast began, so the threat is how fast they rise
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub accumulated: Option<bool>,
    /// How much of the table the map shows [default: trip if it is in degrees and over 1000 km across]
    #[arg(long, value_name = "EXTENT", value_parser = one_of([("whole", MapExtent::Whole), ("trip", MapExtent::Trip)]))]
    pub map: Option<MapExtent>,
    /// When to leave: a date, a time of day, or hours after the first frame
    #[arg(long, value_name = "TIME")]
    pub from: Option<String>,
    /// The last time that the trip may use
    #[arg(long, value_name = "TIME")]
    pub until: Option<String>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct StudyArguments {
    /// Run the multiresolution study: each seed at D = 4, 5 and 6, and the three peaks
    #[arg(long, conflicts_with = "grid")]
    pub multires: bool,
    /// Ask how often waiting pays once the vehicle can steer
    #[arg(long, conflicts_with = "multires")]
    pub any_heading: bool,
    /// How many seeds to run [default: 2000, 100 with --multires, or 300 with --any-heading]
    #[arg(long, value_parser = value_parser!(u64).range(1..=100_000_000))]
    pub runs: Option<u64>,
    /// The first seed: run i uses seed S + i
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Print one row for each run in place of the paper's claims
    #[arg(long)]
    pub csv: bool,
    /// The ranges to start from
    #[arg(long, value_enum, default_value_t = Preset::Paper)]
    pub preset: Preset,
    /// Points along a side
    #[arg(long, value_name = "N")]
    pub grid: Option<usize>,
    /// The range of αw
    #[arg(long, value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true)]
    pub wait: Option<[f64; 2]>,
    /// The range of αm
    #[arg(long = "move", value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true)]
    pub movement: Option<[f64; 2]>,
    /// The range of the floor
    #[arg(long, value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true)]
    pub floor: Option<[f64; 2]>,
    /// How a large cell is judged [default: refined]
    #[arg(long, requires = "multires", value_parser = one_of(MODELS))]
    pub model: Option<CellModel>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Preset {
    /// The paper's ranges, at N = 40
    Paper,
    /// Cheap waiting, cheap driving and a low floor, at N = 32
    Waiting,
}

const HOLDS: [(&str, Hold); 3] =
    [("anywhere", Hold::Anywhere), ("ends", Hold::Ends), ("nowhere", Hold::Nowhere)];
const MODELS: [(&str, CellModel); 2] = [("paper", CellModel::Paper), ("refined", CellModel::Refined)];

/// Parses a name into its value, and lists the names in the help.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    let names = PossibleValuesParser::new(choices.iter().map(|choice| choice.0));
    names.try_map(move |name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown name")
    })
}

fn place(text: &str) -> Result<[f64; 2], &'static str> {
    lull_geo::parse_degrees(text).or(pair(text).ok()).ok_or(
        "expected two numbers with a comma between them, or degrees such as 50.1N,0.5W or \"50°06'N 0°30'W\"",
    )
}

fn pair(text: &str) -> Result<[f64; 2], &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers = text.split_once(',').and_then(|(first, second)| Some([number(first)?, number(second)?]));
    numbers.ok_or("expected two numbers with a comma between them")
}
