//! What a scenario may hold. Everything is checked before any memory is taken.

use super::{Scenario, Shape, file::VERSION};
use crate::Error;

const MOST_PEAKS: usize = 500;
const MOST_VIA: usize = 8;
const MOST_STEPS: usize = 100_000;
const MOST_STATES: f64 = 1e8;
pub(crate) const MOST_MEMBERS: usize = 100;
/// These two are of all the members together.
const MOST_MEMBERS_PEAKS: usize = 6000;
const MOST_MEMBERS_STATES: f64 = 2e9;
const LAST_SEED: f64 = 1e15;

/// Bounds on size keep every product of a scenario's numbers finite.
const LARGEST: f64 = 1e12;
pub(super) const SMALLEST: f64 = 1e-9;

/// What the key with this last name allows, in words.
pub(super) fn allowed(name: &str) -> Option<&'static str> {
    Some(match name {
        "version" => "1",
        "half_width" | "horizon" | "speed" => "a number from 1e-9 to 1e12",
        "grid" => "a whole number from 2 to 256",
        "start" | "goal" => "a pair [x, y] of numbers within ±half_width",
        "via" => "a list of at most 8 pairs [x, y] of numbers within ±half_width",
        "rules" => "1, 2 or 3",
        "missing" => "\"avoid\", \"highest\" or a number in quotation marks",
        "map" => "\"whole\" or \"trip\"",
        "by" => "\"sea\", \"land\" or \"air\"",
        "margin" => "a distance in quotation marks, such as \"2 km\"",
        "square" => "a centre's x and y, and a half width from 1e-9 to 1e12",
        "wait" | "move" | "exposure" | "weight" | "arrive_by" | "update_at" => "a number from 0 to 1e12",
        "floor" => "a number from 0 to 1 (to 1e12 if the field is not normalized)",
        "x" | "y" | "sigma_x" | "sigma_y" => "a number from -1e12 to 1e12",
        "limit" => "a number from -1e12 to 1e12",
        "no_go" => "a list of polygons, each a list of at least three corners [x, y]",
        "vehicle" | "rival" => "a planner's name, such as \"optimal\" or \"multires\"",
        "truth" => "a whole number from 0 to 99",
        "normalize" | "any_heading" | "knots" => "true or false",
        "peaks" => "a list of at most 500 peaks, each with `from` and `to`",
        "from" | "to" => "an object with `weight`, `x`, `y`, `sigma_x` and `sigma_y`",
        "costs" => "an object with `wait`, `move` and `exposure`",
        "field" => "an object with `floor`, `normalize` and `peaks`",
        "multires" => "an object with any of `model`, `window` and `order`",
        "error" => "an object with any of `size`, `members` and `seed`",
        "size" => "a number from 0 to 1",
        "members" => "a whole number from 2 to 100",
        "seed" => "a whole number from 0 to 1e15",
        "model" => "\"paper\" or \"refined\"",
        "window" => "a whole number from 1 to 128",
        "order" => "0, 1 or 2",
        "table" => "an object with `file`, and the choices that reading it needs",
        "date_order" => "\"day-first\" or \"month-first\"",
        "decimal" => "\"point\" or \"comma\"",
        _ => return None,
    })
}

fn refusal(key: &str, found: String) -> Error {
    let name = key.rsplit('.').next().unwrap_or(key);
    Error::bad_key(key, format!("must be {}, not {found}", allowed(name).unwrap_or("valid")))
}

fn check(key: &str, value: f64, least: f64, most: f64) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    let is_long = value != 0.0 && !(1e-6..1e9).contains(&value.abs());
    Err(refusal(key, if is_long { format!("{value:e}") } else { value.to_string() }))
}

impl Scenario {
    /// Checks every value and limit, and that the goal can be reached in time.
    ///
    /// ```
    /// let mut scenario = lull_core::Scenario::random(1);
    /// scenario.costs.wait = -1.0;
    /// let message = scenario.validate().unwrap_err().to_string();
    /// assert_eq!(message, "`costs.wait`: must be a number from 0 to 1e12, not -1");
    /// ```
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_values()?;
        self.check_horizon(self.any_heading, None)
    }

    pub(crate) fn validate_values(&self) -> Result<(), Error> {
        check("version", self.version as f64, 1.0, VERSION as f64)?;
        check("half_width", self.half_width, SMALLEST, LARGEST)?;
        check("horizon", self.horizon, SMALLEST, LARGEST)?;
        check("speed", self.speed, SMALLEST, LARGEST)?;
        check("arrive_by", self.arrive_by.unwrap_or(0.0), 0.0, LARGEST)?;
        check("update_at", self.update_at.unwrap_or(0.0), 0.0, LARGEST)?;
        check("truth", self.truth.unwrap_or(0) as f64, 0.0, (MOST_MEMBERS - 1) as f64)?;
        check("grid", self.grid as f64, 2.0, 256.0)?;
        check("via", self.via.len() as f64, 0.0, MOST_VIA as f64)?;
        let via = self.via.iter().map(|&place| ("via", place));
        for (key, [x, y]) in [("start", self.start), ("goal", self.goal)].into_iter().chain(via) {
            let reach = self.half_width * (1.0 + 1e-9);
            if !(x.abs() <= reach && y.abs() <= reach) {
                return Err(refusal(key, format!("[{x}, {y}] with half_width {}", self.half_width)));
            }
        }
        check("costs.wait", self.costs.wait, 0.0, LARGEST)?;
        check("costs.move", self.costs.movement, 0.0, LARGEST)?;
        check("costs.exposure", self.costs.exposure, 0.0, LARGEST)?;
        check("multires.window", self.multires.window as f64, 1.0, 128.0)?;
        check("multires.order", self.multires.order as f64, 0.0, 2.0)?;
        self.validate_field()?;
        self.validate_error()?;
        self.validate_size(self.field.error.count())?;
        self.no_go.validate(&self.named_stops().collect::<Vec<_>>(), self.half_width)
    }

    fn validate_field(&self) -> Result<(), Error> {
        let field = &self.field;
        check("field.floor", field.floor, 0.0, if field.normalize { 1.0 } else { LARGEST })?;
        if field.table.is_some() && !(field.normalize && field.peaks.is_empty()) {
            return Err(Error::bad_key("field.table", "needs `normalize` true and an empty list of `peaks`"));
        }
        if let Some(table) = &field.table {
            check("field.table.rules", table.rules as f64, 1.0, crate::table::RULES as f64)?;
            check("field.table.square", table.square.map_or(1.0, |square| square[2]), SMALLEST, LARGEST)?;
        }
        if let Some(limit) = field.limit {
            check("field.limit", limit, -LARGEST, LARGEST)?;
            // Above this the table's values could not be told apart again.
            if field.table.is_some() && field.floor > 0.9 {
                return Err(Error::bad_key("field.limit", "needs a `floor` of at most 0.9 with a table"));
            }
        }
        if field.peaks.len() > MOST_PEAKS {
            return Err(refusal("field.peaks", field.peaks.len().to_string()));
        }
        for (index, peak) in field.peaks.iter().enumerate() {
            for (end, Shape { weight, x, y, sigma_x, sigma_y }) in [("from", peak.from), ("to", peak.to)] {
                let signed = [("x", x), ("y", y), ("sigma_x", sigma_x), ("sigma_y", sigma_y)];
                let signed = signed.map(|(name, value)| (name, value, -LARGEST));
                for (name, value, least) in [("weight", weight, 0.0)].into_iter().chain(signed) {
                    if !(least..=LARGEST).contains(&value) {
                        return check(&format!("field.peaks[{index}].{end}.{name}"), value, least, LARGEST);
                    }
                }
            }
        }
        Ok(())
    }

    fn validate_error(&self) -> Result<(), Error> {
        let (error, peaks) = (self.field.error, self.field.peaks.len());
        check("field.error.size", error.size, 0.0, 1.0)?;
        check("field.error.members", error.members as f64, 2.0, MOST_MEMBERS as f64)?;
        check("field.error.seed", error.seed as f64, 0.0, LAST_SEED)?;
        if error.count() > 0 && self.field.table.is_some() {
            return Err(Error::bad_key("field.error", "is for peaks: a table's members come from its files"));
        }
        if error.count() * peaks > MOST_MEMBERS_PEAKS {
            return Err(Error::PastLimit(format!(
                "{} members of {peaks} peaks are past the limit of 6000 peaks in all: use fewer of either",
                error.members
            )));
        }
        Ok(())
    }

    pub(crate) fn validate_size(&self, members: usize) -> Result<(), Error> {
        let grid = self.lattice();
        let remedy = match self.field.table {
            Some(_) => "lower `grid` or `speed`, or use fewer of the table's times (--from, --until)",
            None => "lower `grid`, `horizon` or `speed`",
        };
        if grid.steps > MOST_STEPS {
            let steps = self.horizon / grid.step_time;
            return Err(Error::PastLimit(format!(
                "the horizon holds {steps:.0} steps, and the limit is 100,000: {remedy}"
            )));
        }
        let stages = self.via.len() + 1;
        if grid.states() * stages as f64 > MOST_STATES {
            let times = if stages > 1 { format!(", in {stages} stages,") } else { String::new() };
            return Err(Error::PastLimit(format!(
                "{0} × {0} points over {1} steps{times} is past the limit of 100 million states: {remedy}",
                grid.size, grid.steps
            )));
        }
        if grid.states() * (stages * members) as f64 > MOST_MEMBERS_STATES {
            return Err(Error::PastLimit(format!(
                "{members} members of {:.0} million states each are past the limit of 2000 million in all: {remedy}",
                grid.states() * stages as f64 / 1e6
            )));
        }
        Ok(())
    }
}

/// Rounds up to five digits, so that the advice works when it is typed in.
pub(crate) fn round_up(value: f64) -> f64 {
    let exponent = value.abs().max(1e-30).log10().floor() as i32 - 4;
    let digits = ((value - 1e-13 * value.abs()) / 10f64.powi(exponent)).ceil();
    format!("{digits}e{exponent}").parse().unwrap_or(value)
}
