//! What a scenario may hold. Everything is checked before any memory is taken.

use lull_forecast::{MOST_MEMBERS, RULES};

use super::Scenario;
use crate::{Costs, Error, Shape, Tide, Vortex};

/// The newest format version.
pub(super) const VERSION: usize = 1;

const MOST_PEAKS: usize = 500;
const MOST_VORTICES: usize = 100;
const MOST_STRENGTH: f64 = 10.0;
const MOST_VIA: usize = 8;
const MOST_STEPS: usize = 100_000;
const MOST_STATES: f64 = 1e8;
/// The next two limits are on all the members together.
const MOST_MEMBERS_PEAKS: usize = 6000;
const MOST_MEMBERS_STATES: f64 = 2e9;
const LAST_SEED: f64 = 1e15;

/// Bounds on size keep every product of a scenario's numbers finite.
const LARGEST: f64 = 1e12;
pub(super) const SMALLEST: f64 = 1e-9;

/// What a key allows, in words. `name` is the last part of the key's path, such as `wait` for `costs.wait`.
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
        "normalize" | "as_is" | "any_heading" | "knots" => "true or false",
        "peaks" => "a list of at most 500 peaks, each with `from` and `to`",
        "from" | "to" => "an object with `weight`, `x`, `y`, `sigma_x` and `sigma_y`",
        "costs" => "an object with `wait`, `move` and `exposure`",
        "field" => "an object with `floor`, `normalize` and `peaks`",
        "flow" => {
            "an object with any of `strength`, `hold`, `stream`, `vortices` and `tide`; in a table, text such as \"u+v\""
        }
        "strength" => "a number from 0 to 10",
        "hold" => "\"anywhere\", \"ends\" or \"nowhere\"",
        "stream" => "a pair of numbers from -1e12 to 1e12",
        "vortices" => "a list of at most 100 vortices, each with `x`, `y`, `spin` and `radius`",
        "tide" => "an object with `rate`, `reach`, `length`, `period` and `turns_at`",
        "spin" | "rate" | "turns_at" => "a number from -1e12 to 1e12",
        "radius" | "reach" | "length" => "a number from a thousandth of `half_width` to 1e12",
        "period" => "a number from a thousandth of `horizon` to 1e12",
        "multires" => "an object with any of `model`, `window` and `order`",
        "error" => "an object with any of `size`, `members` and `seed`",
        "size" => "a number from 0 to 1",
        "members" => "a whole number from 2 to 100",
        "seed" => "a whole number from 0 to 1e15",
        "model" => "\"paper\" or \"refined\"",
        "window" => "a whole number from 1 to 128",
        "order" => "0, 1 or 2",
        "array" => "the numbers of rows and of columns, each at least 1",
        "table" => "an object with `file`, and the choices that reading it needs",
        "date_order" => "\"day-first\" or \"month-first\"",
        "decimal" => "\"point\" or \"comma\"",
        _ => return None,
    })
}

/// Says what a key allows, as [`allowed`] does for a scenario with a field.
pub(crate) type Allowed = fn(&str) -> Option<&'static str>;

fn refusal(key: &str, found: String, allowed: Allowed) -> Error {
    let name = key.rsplit('.').next().unwrap_or(key);
    Error::bad_key(key, format!("must be {}, not {found}", allowed(name).unwrap_or("valid")))
}

pub(crate) fn check_between(
    key: &str,
    value: f64,
    [least, most]: [f64; 2],
    allowed: Allowed,
) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    let is_long = value != 0.0 && !(1e-6..1e9).contains(&value.abs());
    Err(refusal(key, if is_long { format!("{value:e}") } else { value.to_string() }, allowed))
}

fn check(key: &str, value: f64, least: f64, most: f64) -> Result<(), Error> {
    check_between(key, value, [least, most], allowed)
}

pub(crate) fn check_costs(costs: Costs) -> Result<(), Error> {
    check("costs.wait", costs.wait, 0.0, LARGEST)?;
    check("costs.move", costs.movement, 0.0, LARGEST)?;
    check("costs.exposure", costs.exposure, 0.0, LARGEST)
}

pub(super) fn check_values(scenario: &Scenario) -> Result<(), Error> {
    check("version", scenario.version as f64, 1.0, VERSION as f64)?;
    check("half_width", scenario.half_width, SMALLEST, LARGEST)?;
    check("horizon", scenario.horizon, SMALLEST, LARGEST)?;
    check("speed", scenario.speed, SMALLEST, LARGEST)?;
    check("arrive_by", scenario.arrive_by.unwrap_or(0.0), 0.0, LARGEST)?;
    check("update_at", scenario.update_at.unwrap_or(0.0), 0.0, LARGEST)?;
    check("truth", scenario.truth.unwrap_or(0) as f64, 0.0, (MOST_MEMBERS - 1) as f64)?;
    match scenario.array_shape() {
        Some(shape) => check_array(scenario, shape)?,
        None => check("grid", scenario.grid as f64, 2.0, 256.0)?,
    }
    check("via", scenario.via.len() as f64, 0.0, MOST_VIA as f64)?;
    let via = scenario.via.iter().map(|&place| ("via", place));
    for (key, [x, y]) in [("start", scenario.start), ("goal", scenario.goal)].into_iter().chain(via) {
        let reach = scenario.half_width * (1.0 + 1e-9);
        if !(x.abs() <= reach && y.abs() <= reach) {
            return Err(refusal(key, format!("[{x}, {y}] with half_width {}", scenario.half_width), allowed));
        }
    }
    check_costs(scenario.costs)?;
    check("multires.window", scenario.multires.window as f64, 1.0, 128.0)?;
    check("multires.order", scenario.multires.order as f64, 0.0, 2.0)?;
    check_field(scenario)?;
    check_error(scenario)?;
    check_flow(scenario)?;
    check_size(scenario, scenario.field.error.count())?;
    scenario.no_go.validate(&scenario.named_stops().collect::<Vec<_>>(), scenario.half_width)
}

/// An array brings its own grid, so the keys that would make another one may not be changed.
fn check_array(scenario: &Scenario, [rows, columns]: [usize; 2]) -> Result<(), Error> {
    check("field.table.array", rows as f64 * columns as f64, 1.0, MOST_STATES)?;
    let side = rows.max(columns).max(2) as f64;
    let fixed = [
        ("grid", scenario.grid as f64, side),
        ("half_width", scenario.half_width, (side - 1.0) / 2.0),
        ("speed", scenario.speed, 1.0),
    ];
    if let Some((key, _, right)) = fixed.into_iter().find(|(_, own, right)| own != right) {
        return Err(Error::bad_key(
            key,
            format!("must stay {right}, since an array has its own points and steps"),
        ));
    }
    let [right, top] = scenario.lattice().reach().map(|reach| reach + 0.5);
    let outside = scenario.named_stops().find(|(_, [x, y])| !(x.abs() <= right && y.abs() <= top));
    outside.map_or(Ok(()), |(name, _)| {
        Err(Error::Blocked(format!(
            "{name} is outside the array, which has {columns} columns and {rows} rows"
        )))
    })
}

fn check_field(scenario: &Scenario) -> Result<(), Error> {
    let field = &scenario.field;
    check("field.floor", field.floor, 0.0, if field.normalize { 1.0 } else { LARGEST })?;
    if field.table.is_some() && !(field.normalize && field.peaks.is_empty()) {
        return Err(Error::bad_key("field.table", "needs `normalize` true and an empty list of `peaks`"));
    }
    if let Some(table) = &field.table {
        check("field.table.rules", table.rules() as f64, 1.0, RULES as f64)?;
        check("field.table.square", table.square.map_or(1.0, |square| square[2]), SMALLEST, LARGEST)?;
    }
    if let Some(limit) = field.limit {
        check("field.limit", limit, -LARGEST, LARGEST)?;
        // A higher floor squeezes the table's values into so narrow a range of threat that a limit could not tell them
        // apart.
        if field.table.is_some() && field.floor > 0.9 {
            return Err(Error::bad_key("field.limit", "needs a `floor` of at most 0.9 with a table"));
        }
    }
    if field.peaks.len() > MOST_PEAKS {
        return Err(refusal("field.peaks", field.peaks.len().to_string(), allowed));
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

fn check_flow(Scenario { flow, field, half_width, horizon, .. }: &Scenario) -> Result<(), Error> {
    if flow.has_pattern() && field.table.is_some() {
        return Err(Error::bad_key(
            "flow",
            "may have only `strength` and `hold` beside a table, whose flow comes from its files",
        ));
    }
    // Each leg of a track is shorter than the flow's finest feature, so one that is too fine would take too many.
    let [finest, briefest] = [half_width, horizon].map(|span| span / 1000.0);
    let mut numbers = Vec::from_iter(flow.stream.map(|part| ("flow.stream", part, -LARGEST)));
    for &Vortex { x, y, spin, radius } in &flow.vortices {
        numbers.extend(
            [("flow.vortices.x", x), ("flow.vortices.y", y), ("flow.vortices.spin", spin)]
                .map(|(key, value)| (key, value, -LARGEST)),
        );
        numbers.push(("flow.vortices.radius", radius, finest));
    }
    if let Some(Tide { rate, reach, length, period, turns_at }) = flow.tide {
        numbers.extend([
            ("flow.tide.rate", rate, -LARGEST),
            ("flow.tide.reach", reach, finest),
            ("flow.tide.length", length, finest),
            ("flow.tide.period", period, briefest),
            ("flow.tide.turns_at", turns_at, -LARGEST),
        ]);
    }
    check("flow.strength", flow.strength, 0.0, MOST_STRENGTH)?;
    check("flow.vortices", flow.vortices.len() as f64, 0.0, MOST_VORTICES as f64)?;
    numbers.into_iter().try_for_each(|(key, value, least)| check(key, value, least, LARGEST))
}

fn check_error(scenario: &Scenario) -> Result<(), Error> {
    let (error, peaks) = (scenario.field.error, scenario.field.peaks.len());
    check("field.error.size", error.size, 0.0, 1.0)?;
    check("field.error.members", error.members as f64, 2.0, MOST_MEMBERS as f64)?;
    check("field.error.seed", error.seed as f64, 0.0, LAST_SEED)?;
    if error.count() > 0 && scenario.field.table.is_some() {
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

pub(super) fn check_size(scenario: &Scenario, members: usize) -> Result<(), Error> {
    let grid = scenario.lattice();
    let remedy = match scenario.field.table {
        Some(_) if scenario.is_an_array() => "crop the array, or keep fewer steps",
        Some(_) => "lower `grid` or `speed`, or use fewer of the table's times (--from, --until)",
        None => "lower `grid`, `horizon` or `speed`",
    };
    if grid.steps > MOST_STEPS {
        let steps = scenario.horizon / grid.step_time;
        return Err(Error::PastLimit(format!(
            "the horizon holds {steps:.0} steps, and the limit is 100,000: {remedy}"
        )));
    }
    let stages = scenario.via.len() + 1;
    if grid.states() * stages as f64 > MOST_STATES {
        let [columns, rows] = grid.shape();
        let times = if stages > 1 { format!(", in {stages} stages,") } else { String::new() };
        return Err(Error::PastLimit(format!(
            "{columns} × {rows} points over {} steps{times} is past the limit of 100 million states: {remedy}",
            grid.steps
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
