//! Binds every element with `data-key` to that setting.

use lull_core::{Formula, Planner, Units};
use lull_page::document::{Change, Document};
use lull_page::numbers::to_digits;
use lull_page::state::sliders::{self, Knob};
use lull_page::state::values::pair;
use lull_page::state::{Panel, settings};
use lull_page::{Message, Page, controls, wording};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, HtmlInputElement};

use crate::{dom, mailbox};

pub fn install() {
    for holder in dom::all("[data-knob]") {
        let knob = holder
            .get_attribute("data-knob")
            .and_then(|key| sliders::find(&key))
            .expect("every knob in index.html is known");
        let group = holder.closest("#trip, #road, #searches").ok().flatten();
        build_knob(&holder, knob, &group.map_or("knob".into(), |group| group.id() + "-knob"));
    }
    for select in dom::all("[data-planners]") {
        Planner::ALL.iter().for_each(|planner| {
            _ = dom::add(&select, "option", &wording::full_name(*planner), &[("value", planner.name())])
        });
    }
    mailbox::listen_in_figures_too(&dom::document(), "input", |_, event| read(event, Change::Ongoing));
    mailbox::listen_in_figures_too(&dom::document(), "change", |_, event| read(event, Change::Done));
}

/// Builds the control for one number: its name, its symbol, a text field, a slider and a hint. A setting may have
/// several such controls, whose ids `prefix` keeps apart.
pub fn build_knob(holder: &HtmlElement, knob: &Knob, prefix: &str) {
    let (id, hint) = (format!("{prefix}-{}", knob.key), format!("{prefix}-{}-hint", knob.key));
    let name = knob.label();
    let positions = knob.scale.positions().map(|ends| ends.map(|end| end.to_string()));
    holder.set_class_name(if positions.is_some() { "knob" } else { "knob typed" });
    dom::add(
        &dom::add(holder, "label", &format!("{} ", knob.name), &[("for", &id)]),
        "var",
        knob.symbol,
        &[],
    );
    let common = [("data-key", knob.key), ("aria-describedby", &hint), ("autocomplete", "off")];
    let typed = dom::add(holder, "input", "", &common);
    let labelled = match &positions {
        Some([least, most]) => {
            dom::set(&typed, "aria-label", &format!("{name}, typed"));
            dom::set(&typed, "inputmode", "decimal");
            dom::add(
                holder,
                "input",
                "",
                &[&[("type", "range"), ("min", least), ("max", most)], &common[..]].concat(),
            )
        }
        None => typed,
    };
    labelled.set_id(&id);
    if knob.key == "heuristic" {
        holder.set_class_name("formula");
        [("placeholder", Formula::OF_THE_PAPER), ("spellcheck", "false"), ("autocapitalize", "off")]
            .into_iter()
            .for_each(|(name, value)| dom::set(&labelled, name, value));
    }
    // On the plain page this read-out stands in for a slider's text field. The slider itself tells a screen reader its
    // value.
    if positions.is_some() {
        dom::add(holder, "span", "", &[("class", "value"), ("data-key", knob.key), ("aria-hidden", "true")]);
    }
    dom::add(holder, "p", knob.hint, &[("class", "hint"), ("id", &hint)]);
}

fn kind(control: &HtmlElement) -> String {
    control.get_attribute("type").unwrap_or_else(|| control.local_name())
}

fn read(event: &Event, change: Change) -> Option<Message> {
    let control = dom::closest(event, "[data-key]")?;
    let setting =
        settings::find(&control.get_attribute("data-key")?).expect("every key in index.html is a setting");
    let input = control.unchecked_ref::<HtmlInputElement>();
    let message = match kind(&control).as_str() {
        "range" => controls::Message::Slide(setting, input.value_as_number(), change),
        _ if change == Change::Ongoing && setting.key == "heuristic" => {
            // The state trims the text. That must not be written back, or a space could never be typed.
            dom::set(&control, "data-shown", input.value().trim());
            return Some(Message::Controls(controls::Message::TypeHeuristic(input.value())));
        }
        _ if change == Change::Ongoing => return None,
        "checkbox" => controls::Message::Enter(setting, u8::from(input.checked()).to_string()),
        _ => controls::Message::Enter(setting, input.value()),
    };
    // The control now shows what the user entered. Forgetting what the page last put there makes the next frame restore
    // it if the change is refused.
    _ = control.remove_attribute("data-shown");
    Some(Message::Controls(message))
}

/// A setting as its text field shows it.
fn typed_text(key: &str, value: &str, document: &Document) -> String {
    // A small number's leading zeros would push its digits out of the field, so it is written with an exponent.
    let short = |number: f64| {
        if number != 0.0 && number.abs() < 1e-4 {
            format!("{:e}", to_digits(number, 4))
        } else {
            to_digits(number, if number.abs() < 1.0 { 4 } else { 5 }).to_string()
        }
    };
    match (key, pair(value), value.parse::<f64>()) {
        _ if controls::trip::KEYS.contains(&key) => controls::trip::text(key, document),
        ("heuristic", ..) => value.into(),
        ("d", ..) => std::mem::take(&mut wording::resolution(document.state().base.grid)[0]),
        (_, Ok(range), _) => range.map(short).join(" to "),
        (_, _, Ok(number)) if number.fract() != 0.0 => short(number),
        _ => value.into(),
    }
}

/// Gives a control with `data-key` the value of its setting.
pub fn show_control(control: &HtmlElement, document: &Document) {
    let (state, key) = (document.state(), &*control.get_attribute("data-key").unwrap_or_default());
    let value = state.get(key).expect("every key in index.html is a setting");
    let input = control.unchecked_ref::<HtmlInputElement>();
    match (kind(control).as_str(), sliders::find(key)) {
        ("radio", _) => input.set_checked(input.value() == value),
        ("checkbox", _) => input.set_checked(value == "1"),
        ("range", Some(Knob { scale, .. })) => {
            let (number, threat) = (value.parse().unwrap_or(f64::INFINITY), document.threat_range());
            if let Some(position) = scale.correction(input.value_as_number(), number, state, threat) {
                input.set_value_as_number(position);
            }
            dom::set(control, "aria-valuetext", &typed_text(key, &value, document));
        }
        ("span", _) => dom::write(control, &typed_text(key, &value, document)),
        ("select", _) => dom::set_value(control, &value),
        _ => dom::show_typed(control, &typed_text(key, &value, document)),
    }
}

pub fn show(page: &Page) {
    let (state, units) = (page.document.state(), page.document.units());
    dom::all("[data-key]:not(#paper *)").for_each(|control| show_control(&control, &page.document));
    dom::set_text(
        "edges",
        if state.shows_edges() { "Back to a fine step" } else { "Coarsen, to show every edge" },
    );
    dom::set_text("scene-story", &wording::scene_story(state));
    dom::all("[id$=knob-d-hint]")
        .for_each(|hint| dom::write(&hint, &wording::resolution(state.base.grid)[1]));
    dom::set(&dom::get("tilt"), "aria-pressed", &state.pose.is_tilted().to_string());
    dom::set_text("own-scene", state.table_source().map_or("Your own file", |table| &table.file));
    let searching = page.seed_search.tried().map(|tried| format!("Stop ({tried} fields tried)"));
    dom::all("[data-do=find]").for_each(|button| {
        dom::write(&button, searching.as_deref().unwrap_or("Find one where waiting pays"))
    });
    let has_details = state.panel != Panel::Closed;
    dom::set_text("details", if has_details { "Hide the details" } else { "Charts and details" });
    let unit = page.document.table().map(|table| &table.summary.value_unit).filter(|unit| !unit.is_empty());
    let unit = unit.map(|unit| format!("In {unit}. ")).unwrap_or_default();
    dom::set_text("knob-limit-hint", &format!("{unit}All above it is closed."));
    show_units(&units, state.has_table(), state.base.is_carried());
    dom::all("[id$=knob-heuristic-hint]").for_each(|hint| {
        dom::write(&hint, &page.heuristic.report(state));
        dom::set(&hint, "class", if page.heuristic.is_refused() { "error" } else { "" });
        dom::set(&hint, "role", "status");
    });
    if state.base.is_an_array() {
        dom::set_text("knob-wait-hint", "Paid per step standing still.");
        dom::set_text("knob-move-hint", "Paid per move to a neighbour.");
    }
    if state.is_on_roads() {
        dom::set_text("knob-wait-hint", "Paid per minute standing still.");
        dom::set_text("knob-move-hint", "Paid per minute of driving.");
        dom::set_text("knob-horizon-hint", "The trip must end within this many minutes.");
    }
    if state.has_table() {
        show_trip_hints(page, &units);
    }
}

fn show_trip_hints(page: &Page, units: &Units) {
    let (form, own) = (
        if units.is_geographic() {
            "longitude, latitude"
        } else if units.is_whole() {
            "column, row"
        } else {
            "x, y"
        },
        format!("{}/{}", units.length_unit(), units.time_unit()),
    );
    dom::set_text("trip-hint", &format!("Places are {form}. Or drag them."));
    dom::set_text("own-speed-unit", &own);
    let zone = units.zone().map(|zone| format!(" {zone}")).unwrap_or_default();
    let end = page.document.table().map(|table| units.date(table.summary.horizon)).unwrap_or_default();
    dom::set_text("trip-knob-leave-hint", &format!("The file ends {end}{zone}."));
}

/// Writes the units into the hints, since with a table the costs, the speed and the horizon are in the table's own
/// units.
fn show_units(units: &Units, has_table: bool, is_carried: bool) {
    let or = |unit: &str, plain: &str| {
        if unit.is_empty() || !has_table { plain.to_owned() } else { unit.to_owned() }
    };
    let (length, time) = (
        or(units.length_unit(), "unit of distance"),
        or(if units.time_unit() == "h" { "hour" } else { units.time_unit() }, "unit of time"),
    );
    let [waiting, driven] = if is_carried {
        ["holding or drifting", "driven through the flow"]
    } else {
        ["standing still", "driven"]
    };
    dom::set_text("knob-wait-hint", &format!("Paid per {time} {waiting}."));
    dom::set_text("knob-move-hint", &format!("Paid per {length} {driven}."));
    dom::set_text("knob-speed-hint", &format!("{} per {time}.", or(units.length_unit(), "Distance")));
    let unit = if has_table && !units.time_unit().is_empty() {
        format!(" ({})", units.time_unit())
    } else {
        String::new()
    };
    dom::set_text("knob-horizon-hint", &format!("The trip must end within this time{unit}."));
}
