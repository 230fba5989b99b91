//! What was understood of a table, for the user to check.

use lull_geo::quantity::{self, TypedUnits, Unit};
use lull_geo::text::{number, round_up};
use lull_geo::{Domain, Units};
use serde::{Deserialize, Serialize};

use crate::TableSource;
use crate::source::NO_THREAT;

/// What was understood of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableSummary {
    /// How it was read, with the columns that were chosen.
    pub source: TableSource,
    /// The names of all its columns.
    pub columns: Vec<String>,
    /// Its units and clock.
    pub units: Units,
    /// What its values are, in words.
    #[serde(default)]
    pub title: String,
    /// The unit of its values. It is empty if the table names none.
    pub value_unit: String,
    /// The values of least and most threat: its lowest and highest, unless it was given a scale.
    pub value_range: [f64; 2],
    /// The mean of the values that it has.
    #[serde(default)]
    pub mean: f64,
    /// Half its width and half its height on the map.
    pub reach: [f64; 2],
    /// The time from its first frame to its last, on the map.
    pub horizon: f64,
    /// The number of points along x and y, and of frames.
    pub shape: [usize; 3],
    /// What each member of an ensemble is called, in order. A single forecast has none.
    #[serde(default)]
    pub members: Vec<String>,
    /// How many values of that grid are missing.
    pub missing: usize,
    /// A number such as −9999 that was taken to mark missing values.
    pub fill_value: Option<f64>,
    /// What had to be assumed, or looks wrong, in sentences.
    #[serde(default)]
    pub notices: Vec<String>,
    /// The least and the greatest coordinates of all the file's points, on the map or not.
    #[serde(default)]
    pub(crate) extent: [[f64; 2]; 2],
    /// The distance on the map between its points, along the axis on which they are nearer.
    #[serde(default)]
    pub(crate) spacing: f64,
    #[serde(default)]
    pub(crate) typed: TypedUnits,
    /// The wind or the current that carries the vehicle, if its source names one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flow: Option<FlowSummary>,
}

/// What was understood of a wind or a current.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FlowSummary {
    /// What it is, in words: "Wind (u10+v10)".
    pub title: String,
    /// Its greatest speed on the map, in the map's units.
    pub strongest: f64,
    /// Whether its names say that it is a wind. If not it is a current, or they do not say.
    pub is_wind: bool,
    /// What it is, how strong, and how its directions were taken.
    pub(crate) description: String,
}

impl TableSummary {
    /// Whether it has values. If not it has only a flow, and the threat is the floor everywhere.
    pub fn has_threat(&self) -> bool {
        self.source.flow.is_none() || self.source.value.as_deref() != Some(NO_THREAT)
    }

    /// Half the side of its map.
    pub fn half_width(&self) -> f64 {
        let half_width = self.reach[0].max(self.reach[1]);
        // An array may have a single place.
        if half_width > 0.0 { half_width } else { 0.5 }
    }

    /// The power that suits its colour scale: a position on that, raised to this, gives the position in its range.
    ///
    /// A power of 2 spreads out the low values of rain, among which routes are decided. Wind or waves would then be all
    /// one colour, so they get 1.
    pub fn colour_power(&self) -> i32 {
        let [least, most] = self.value_range;
        if self.mean > least + 0.2 * (most - least) { 1 } else { 2 }
    }

    /// What a level of 1 adds to the lowest value.
    pub(crate) fn value_span(&self) -> f64 {
        let [low, high] = self.value_range;
        if high > low { high - low } else { 1.0 }
    }

    /// A value with its unit, for people: "0.93 m".
    pub fn amount(&self, value: f64) -> String {
        let ([low, high], (value, unit)) = (self.value_range, self.in_typed_unit(value));
        let digits =
            2 + (low.abs().max(high.abs()) / self.value_span()).log10().clamp(0.0, 6.0).round() as usize;
        let digits = digits.max(value.abs().clamp(1.0, 1e5).log10() as usize + 1);
        format!("{} {unit}", number(value, digits)).trim_end().to_owned()
    }

    /// A value in the unit that the user has typed the limit in, or else in the table's own, and that unit.
    pub fn in_typed_unit(&self, value: f64) -> (f64, &str) {
        self.typed.value.as_ref().map_or((value, &self.value_unit), |unit| (unit.count(value), &unit.name))
    }

    /// Reads a typed value, such as `30kn`. Returns it in the table's unit, with the unit that was typed. The error says what is allowed.
    pub fn value(&self, text: &str) -> Result<(f64, Option<Unit>), String> {
        quantity::parse(text, &self.value_unit)
    }

    /// A limit with its unit. One that `is_advice` is rounded up, so that it works when it is typed in.
    pub fn value_in_words(&self, value: f64, is_advice: bool) -> String {
        let (count, unit) = self.in_typed_unit(value);
        with_unit(count, unit, is_advice)
    }

    /// A speed with its unit, rounded likewise. It is in the unit that was typed, or else in knots if those are asked for.
    pub fn speed_in_words(&self, speed: f64, in_knots: bool, is_advice: bool) -> String {
        match self.speed_unit(in_knots) {
            Some(unit) => with_unit(unit.count(speed), &unit.name, is_advice),
            None => with_unit(speed, &self.units.speed_unit(), is_advice),
        }
    }

    /// The unit that speeds are given in, unless it is the map's own.
    pub fn speed_unit(&self, in_knots: bool) -> Option<Unit> {
        self.typed.speed.clone().or_else(|| Unit::new("knots", &self.units.speed_unit()).filter(|_| in_knots))
    }

    /// Whether a place in the table's coordinates is within its extent.
    pub(crate) fn holds(&self, [x, y]: [f64; 2]) -> bool {
        let [low, high] = self.extent;
        let x = if self.units.is_geographic() { low[0] + (x - low[0]).rem_euclid(360.0) } else { x };
        (low[0]..=high[0]).contains(&x) && (low[1]..=high[1]).contains(&y)
    }

    pub(crate) fn extent_in_words(&self) -> String {
        let is_geographic = self.units.is_geographic();
        let wraps = is_geographic && self.extent[1][0] - self.extent[0][0] < 355.0;
        let [[west, south], [east, north]] = self
            .extent
            .map(|[x, y]| [if wraps { lull_geo::earth::wrapped(x) } else { x }, y].map(|at| number(at, 6)));
        let [x, y] = if is_geographic { ["longitude", "latitude"] } else { ["x", "y"] };
        format!("runs from {x} {west} to {east}, and from {y} {south} to {north}")
    }

    /// A sentence to end a message with, if a place is outside the data and would be inside with its two numbers swapped.
    pub(crate) fn hint_if_swapped(&self, [x, y]: [f64; 2]) -> String {
        if self.holds([x, y]) || !self.holds([y, x]) {
            return String::new();
        }
        let swapped = [y, x].map(|at| number(at, 7)).join(",");
        match self.units.is_geographic() {
            true => format!(". Latitude and longitude look swapped. The longitude comes first: {swapped}"),
            false => format!(". The two numbers look swapped, since x comes first: {swapped}"),
        }
    }

    /// For a place that was typed in the table's coordinates and is off the map: how far it is from the map if that is within
    /// half a cell, or else why it cannot be used.
    pub fn off_the_map(&self, place: [f64; 2]) -> Result<String, String> {
        let (exact, units) = (self.units.to_map(place), &self.units);
        let cell = |axis: usize| self.spacing.max(2.0 * self.reach[axis] / (self.shape[axis] - 1) as f64);
        if (0..2).all(|axis| exact[axis].abs() <= self.half_width() + 0.501 * cell(axis)) {
            Ok(units.length(
                units.distance(exact, exact.map(|at| at.clamp(-self.half_width(), self.half_width()))),
            ))
        } else {
            Err(format!(
                "is outside the data, which {}{}",
                self.extent_in_words(),
                self.hint_if_swapped(place)
            ))
        }
    }

    /// Whether a scenario's map is this table's, and its horizon within the table's times.
    pub fn suits(&self, scenario: &impl Domain) -> bool {
        (scenario.half_width() / self.half_width() - 1.0).abs() < 1e-9
            && scenario.horizon() <= self.horizon * (1.0 + 1e-9)
    }
}

fn with_unit(count: f64, unit: &str, is_advice: bool) -> String {
    format!("{} {unit}", if is_advice { round_up(count).to_string() } else { number(count, 9) })
        .trim_end()
        .to_owned()
}
