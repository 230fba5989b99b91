//! The trip's fields, which are in the user's own terms: real places, clock times, knots.

use lull_core::{MapExtent, Plan, Scenario, TravelBy};

use crate::document::{Change, Document};
use crate::effect::Stale;
use crate::geometry::nearest;
use crate::numbers::to_digits;
use crate::outbox::Outbox;
use crate::state::settings::WAYS;
use crate::state::values::{NO_LIMIT, limit, named, number, place, refusal, show_place};

pub const KEYS: [&str; 8] = ["start", "goal", "via", "speed", "leave", "by", "margin", "update-at"];

/// The text that the field with one of the [`KEYS`] shows.
pub fn text(key: &str, document: &Document) -> String {
    let (scenario, units) = (document.scenario(), document.units());
    let show = |&place: &[f64; 2]| show_place(units.to_table(place));
    let moment = |time| match units.timestamp(time) {
        date if units.has_dates() => date.replace('T', " ").chars().take(16).collect(),
        number => number.parse().map_or(number, |number| to_digits(number, 12).to_string()),
    };
    match key {
        "start" => show(&scenario.start),
        "goal" => show(&scenario.goal),
        "via" => scenario.via.iter().map(show).collect::<Vec<_>>().join(" then "),
        "speed" => to_digits(scenario.speed / speed_unit(document), 5).to_string(),
        "update-at" => scenario.update_at.map_or(NO_LIMIT.into(), moment),
        "leave" => moment(0.0),
        _ => document.state().get(key).unwrap_or_default(),
    }
}

/// The speed, in the map's own units, that a 1 in the speed field stands for.
fn speed_unit(document: &Document) -> f64 {
    document.state().knot(&document.units()).unwrap_or(1.0)
}

pub(super) fn enter(key: &str, text: &str, document: &mut Document, out: &mut Outbox) {
    let (units, unit) = (document.units(), speed_unit(document));
    let refuse = |allowed: &str| refusal(key, allowed, text);
    // The controls are drawn again in any case, so that a field whose text changes nothing gets its old text back.
    out.redraw(Stale::CONTROLS);
    match key {
        "leave" => document.ask_for_map(document.trip(), |source| {
            source.start_time = Some(text.trim().to_owned()).filter(|text| !text.is_empty())
        }),
        "by" => match named(&WAYS, text) {
            // A way round the land may need a wider map.
            Ok(by) => document.ask_for_map(document.trip(), |source| {
                (source.by, source.square) = (Some(by), None);
                source.margin = source.margin.take().filter(|_| by != TravelBy::Air);
            }),
            Err(allowed) => _ = document.try_edit(Change::Done, out, |_| Err(refuse(&allowed))),
        },
        "margin" => document.ask_for_map(document.trip(), |source| {
            source.margin = Some(text.trim().to_owned()).filter(|text| !text.is_empty())
        }),
        "update-at" => {
            let time = || {
                units
                    .time(&text.replace(',', "."), None)
                    .map_err(|allowed| refuse(&format!("{allowed}, or none")))
            };
            let time = (limit(text.trim()) != Ok(None)).then(time).transpose();
            document.try_edit(Change::Done, out, |state| time.map(|time| state.base.update_at = time));
        }
        "speed" => {
            let speed = number(text)
                .map(|count| count * unit)
                .or_else(|_| units.speed(text).map(|(speed, _)| speed).map_err(|allowed| refuse(&allowed)));
            document.try_edit(Change::Done, out, |state| speed.map(|speed| state.base.speed = speed));
        }
        _ => match stops_with(key, text, document).map_err(|allowed| refuse(&allowed)) {
            Ok(stops) => go_through(stops, refuse, document, out),
            Err(cause) => _ = document.try_edit(Change::Done, out, |_| Err(cause)),
        },
    }
}

/// The trip's stops in the map's coordinates, with the start, the goal or the points to pass replaced by what has been
/// typed.
fn stops_with(key: &str, text: &str, document: &Document) -> Result<Vec<[f64; 2]>, String> {
    let (mut scenario, units) = (document.scenario().clone(), document.units());
    let on_map = |text: &str| {
        let typed = place(text)?;
        if units.is_geographic() && typed[1].abs() > 90.0 {
            Err("a longitude, and then a latitude".to_owned())
        } else {
            Ok(units.to_map(typed))
        }
    };
    match key {
        "start" => scenario.start = on_map(text)?,
        "goal" => scenario.goal = on_map(text)?,
        _ => {
            scenario.via = text
                .split("then")
                .filter(|part| !part.trim().is_empty())
                .map(on_map)
                .collect::<Result<_, _>>()?
        }
    }
    Ok(scenario.stops())
}

fn go_through(
    stops: Vec<[f64; 2]>,
    refuse: impl Fn(&str) -> String,
    document: &mut Document,
    out: &mut Outbox,
) {
    let (units, half_width) = (document.units(), document.scenario().half_width);
    // A place on a table's edge may have been rounded off it.
    let is_on_map = stops.as_flattened().iter().all(|at| at.abs() <= half_width * (1.0 + 1e-6));
    if !is_on_map && document.table().is_some_and(|table| table.summary.source.square.is_some()) {
        return fit_map(stops.into_iter().map(|stop| units.to_table(stop)).collect(), document);
    }
    let off_the_map = stops.iter().find(|stop| stop.iter().any(|at| at.abs() > half_width * (1.0 + 1e-6)));
    let verdict = document
        .table()
        .zip(off_the_map)
        .map(|(table, &stop)| table.summary.off_the_map(units.to_table(stop)));
    let is_made = document.try_edit(Change::Done, out, |state| {
        let is_on_map = is_on_map
            || verdict.clone().transpose().map_err(|cause| format!("that place {cause}"))?.is_some();
        let stops: Vec<_> =
            stops.iter().map(|stop| stop.map(|at| at.clamp(-half_width, half_width))).collect();
        let (&[start, ref via @ .., goal], true) = (&stops[..], is_on_map) else {
            let [from, to] = [-1.0, 1.0].map(|side| units.place([side * half_width; 2]));
            return Err(refuse(&format!("on the map, from {from} to {to}")));
        };
        (state.base.start, state.base.via, state.base.goal) = (start, via.to_vec(), goal);
        Ok(())
    });
    let away = verdict.and_then(Result::ok).filter(|_| is_made);
    out.remark(away.map(|away| {
        format!("That place is within half a cell of the data's edge, so it is moved onto that, {away} away.")
    }));
}

/// Turns a limit that was typed with a unit, or a time that was typed as a date, into a plain number in the table's own
/// terms. Any other text is returned as it is.
pub(super) fn in_own_terms(key: &str, text: &str, document: &Document) -> Result<String, String> {
    let Some(table) = document.table().filter(|_| limit(text.trim()).is_err()) else {
        return Ok(text.into());
    };
    let number = match key {
        "limit" => table.summary.value(text).map(|(value, _)| value),
        "arrive-by" | "horizon" => table.summary.units.time_from_the_start(text, None),
        _ => return Ok(text.into()),
    };
    number.map(|number| number.to_string()).map_err(|allowed| refusal(key, &allowed, text))
}

pub(super) fn fit_map(trip: Vec<[f64; 2]>, document: &mut Document) {
    document.ask_for_map(trip, |source| (source.map, source.square) = (Some(MapExtent::Trip), None));
}

/// Adds a point to pass, half way along the trip's longest stage. If there is a route, the point goes on it, so that it
/// cannot fall on land.
pub(super) fn add_point(scenario: &mut Scenario, route: Option<&Plan>) {
    let (stops, grid) = (scenario.stops(), scenario.lattice());
    let longest = (0..stops.len() - 1)
        .max_by_key(|&stage| grid.snap(stops[stage]).moves_to(grid.snap(stops[stage + 1])))
        .unwrap_or(0);
    let ends @ [from, to] = [stops[longest], stops[longest + 1]];
    let on_route = route.and_then(|Plan { track, .. }| {
        let places = || track.iter().map(|&[x, y, _]| [x, y]).enumerate();
        let [first, last] = ends.map(|stop| nearest(places(), stop, f64::INFINITY));
        let [x, y, _] = track[first?.midpoint(last?)];
        Some([x, y])
    });
    let place = on_route.unwrap_or([0, 1].map(|axis| from[axis].midpoint(to[axis])));
    scenario.via.insert(longest, place.map(|at| to_digits(at, 5).clamp(-grid.half_width, grid.half_width)));
}
