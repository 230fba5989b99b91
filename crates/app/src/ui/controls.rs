//! Binds every element with `data-key` to that setting.

use lull_core::{Planner, Units};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, HtmlInputElement};

use crate::app::{App, Change, Tool};
use crate::dom;
use crate::model::settings::{pair, refusal, whole};
use crate::model::sliders::{self, Knob, to_digits};
use crate::model::state::State;

pub fn install() {
    for holder in dom::all("[data-knob]") {
        let knob = holder
            .get_attribute("data-knob")
            .and_then(|key| sliders::find(&key))
            .expect("every knob in index.html is known");
        build_knob(&holder, knob, "knob");
    }
    for select in dom::all("[data-planners]") {
        Planner::ALL.iter().for_each(|planner| _ = dom::add(&select, "option", planner.name(), &[]));
    }
    dom::listen(&dom::document(), "input", |app, event| take(app, event, Change::Ongoing));
    dom::listen(&dom::document(), "change", |app, event| take(app, event, Change::Done));
}

/// A name, a symbol, a typed value, a slider and a hint. `prefix` keeps the ids apart.
pub fn build_knob(holder: &HtmlElement, knob: &Knob, prefix: &str) {
    let (id, hint) = (format!("{prefix}-{}", knob.key), format!("{prefix}-{}-hint", knob.key));
    let name = format!("{} {}", knob.name, knob.symbol);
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
    dom::add(holder, "p", knob.hint, &[("class", "hint"), ("id", &hint)]);
}

fn kind(control: &HtmlElement) -> String {
    control.get_attribute("type").unwrap_or_else(|| control.local_name())
}

fn units(app: &App) -> Units {
    app.import
        .table_for(&app.state)
        .map_or_else(|| Units::plain(&app.state.base), |table| table.summary.units.clone())
}

fn take(app: &mut App, event: &Event, change: Change) {
    let Some((control, key)) = dom::closest(event, "[data-key]")
        .and_then(|control| Some((control.clone(), control.get_attribute("data-key")?)))
    else {
        return;
    };
    let (kind, text) = (kind(&control), dom::value(&control));
    if change == Change::Ongoing && kind != "range" {
        return;
    }
    // What the control shows is now the user's, and is put right if it is refused.
    _ = control.remove_attribute("data-shown");
    let value = match (kind.as_str(), sliders::find(&key)) {
        ("range", Some(knob)) => knob.scale.value_at(text.parse().unwrap_or(0.0), &app.state).to_string(),
        ("checkbox", _) => u8::from(control.unchecked_ref::<HtmlInputElement>().checked()).to_string(),
        _ => text,
    };
    let (units, most_peaks) = (units(app), app.state.base.field.peaks.len().max(60) as u64);
    app.try_edit(if key == "scene" { Change::Jump } else { change }, |state| match key.as_str() {
        "start" | "goal" => {
            let [x, y] = units.to_map(pair(&value).map_err(|allowed| refusal(&key, &allowed, &value))?);
            if x.abs().max(y.abs()) > state.base.half_width * (1.0 + 1e-9) {
                let [from, to] = [-1.0, 1.0].map(|side| units.place([side * state.base.half_width; 2]));
                return Err(refusal(&key, &format!("on the map, from {from} to {to}"), &value));
            }
            state.set(&key, &format!("{x},{y}"))
        }
        "np" => whole(&value, 1..=most_peaks)
            .map_err(|allowed| refusal("NP", &allowed, &value))
            .and_then(|_| state.set(&key, &value)),
        _ => state.set(&key, &value),
    });
}

/// A setting as its text field shows it.
fn typed_text(key: &str, value: &str, units: &Units) -> String {
    let short = |number: f64| to_digits(number, 5).to_string();
    match (key, pair(value), value.parse::<f64>()) {
        ("start" | "goal", Ok(place), _) => {
            units.to_table(place).map(|at| to_digits(at, 7).to_string()).join(", ")
        }
        (_, Ok(range), _) => range.map(short).join(" to "),
        (_, _, Ok(number)) if number.fract() != 0.0 => short(number),
        _ => value.into(),
    }
}

fn show_control(control: &HtmlElement, key: &str, state: &State, units: &Units) {
    let value = state.get(key).expect("every key in index.html is a setting");
    let input = control.unchecked_ref::<HtmlInputElement>();
    match (kind(control).as_str(), sliders::find(key)) {
        ("radio", _) => input.set_checked(input.value() == value),
        ("checkbox", _) => input.set_checked(value == "1"),
        ("range", Some(Knob { scale, .. })) => {
            let number = value.parse().unwrap_or(0.0);
            if scale.value_at(input.value_as_number(), state) != number {
                input.set_value_as_number(scale.position_of(number, state));
            }
            dom::set(control, "aria-valuetext", &typed_text(key, &value, units));
        }
        ("select", _) => dom::set_value(control, &value),
        // Text that is being typed is left alone until the setting itself changes.
        _ if control.get_attribute("data-shown").as_ref() == Some(&value) => {}
        _ => {
            dom::set(control, "data-shown", &value);
            dom::set_value(control, &typed_text(key, &value, units));
        }
    }
}

pub fn show(app: &App) {
    let (state, units) = (&app.state, units(app));
    for control in dom::all("[data-key]") {
        show_control(&control, &control.get_attribute("data-key").unwrap_or_default(), state, &units);
    }
    let view = format!("view {}", state.get("view").unwrap_or_default());
    for tab in dom::all("nav button") {
        dom::set(
            &tab,
            "aria-current",
            if tab.get_attribute("data-do").as_ref() == Some(&view) { "page" } else { "false" },
        );
    }
    for (id, is_available) in ["undo", "redo"].into_iter().zip(app.undo.available(state.view)) {
        dom::set_flag(&dom::get(id), "disabled", !is_available);
    }
    for (id, is_pressed) in
        [("edit", matches!(app.tool, Tool::Edit(_))), ("drive", matches!(app.tool, Tool::Drive(_)))]
    {
        dom::set(&dom::get(id), "aria-pressed", &is_pressed.to_string());
    }
    dom::set_text("scene-story", state.scene.story());
    dom::set_text("own-scene", state.base.field.table.as_ref().map_or("Your own file", |table| &table.file));
    dom::set_text("play", if app.playback.is_playing { "Pause" } else { "Play" });
    let searching =
        app.workers.seed_search.as_ref().map(|search| format!("Stop ({} fields tried)", search.tried()));
    dom::set_text("find", searching.as_deref().unwrap_or("Find one where waiting pays"));
    show_units(&units, state.has_table());
    app.show_editor();
}

/// A table's speed and horizon are in its own units.
fn show_units(units: &Units, has_table: bool) {
    let or = |unit: &str, plain: &str| {
        if unit.is_empty() || !has_table { plain.to_owned() } else { unit.to_owned() }
    };
    let (length, time) = (
        or(units.length_unit(), "unit of distance"),
        or(if units.time_unit() == "h" { "hour" } else { units.time_unit() }, "unit of time"),
    );
    dom::set_text("knob-wait-hint", &format!("Paid per {time} standing still."));
    dom::set_text("knob-move-hint", &format!("Paid per {length} driven."));
    dom::set_text("knob-speed-hint", &format!("{} per {time}.", or(units.length_unit(), "Distance")));
    dom::set_text(
        "knob-horizon-hint",
        &format!(
            "The trip must end within this time{}.",
            if has_table && !units.time_unit().is_empty() {
                format!(" ({})", units.time_unit())
            } else {
                String::new()
            }
        ),
    );
}
