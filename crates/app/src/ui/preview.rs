//! The dialog that shows what was understood of a table, and lets the user correct it.

use lull_core::{DateOrder, DecimalMark, TableSource, TableSummary};
use web_sys::Event;

use crate::dom;
use crate::model::settings::named;
use crate::model::wording::capitalized;

const COORDINATES: [(&str, bool); 2] = [("degrees", true), ("plain x and y", false)];
const DATE_ORDERS: [(&str, DateOrder); 2] =
    [("day first", DateOrder::DayFirst), ("month first", DateOrder::MonthFirst)];
const DECIMAL_MARKS: [(&str, DecimalMark); 2] =
    [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

pub fn open(name: &str, is_sample: bool) {
    dom::set_text("import-title", name);
    dom::get("import-download").set_hidden(!is_sample);
    dom::get("import-choices").set_hidden(true);
    show(&[], "");
    if !dom::dialog("import").open() {
        _ = dom::dialog("import").show_modal();
    }
}

pub fn show_progress(share: Option<f64>) {
    let bar = dom::get("import-progress");
    bar.set_hidden(false);
    dom::set(&bar, "value", &share.unwrap_or(0.0).to_string());
    dom::set_flag(&dom::get("import-use"), "disabled", true);
}

fn show(lines: &[(&str, String)], error: &str) {
    dom::get("import-progress").set_hidden(true);
    dom::set_text("import-error", error);
    dom::set_flag(&dom::get("import-use"), "disabled", lines.is_empty());
    let list = dom::get("import-summary");
    list.set_text_content(None);
    for (label, text) in lines {
        dom::add(&list, "dt", label, &[]);
        dom::add(&list, "dd", text, &[]);
    }
}

pub fn show_summary(summary: &TableSummary) {
    show(&summary.describe(), "");
    show_choices(&summary.columns, &summary.source);
}

pub fn show_refusal(message: &str, columns: &[String], source: &TableSource) {
    // The flag that settles it on the command line stands last, in brackets.
    let message = message.rsplit_once(" (--").map_or(message, |(words, _)| words);
    show(&[], &format!("{}.", capitalized(message)));
    show_choices(columns, source);
}

fn show_choices(columns: &[String], source: &TableSource) {
    dom::get("import-choices").set_hidden(columns.is_empty());
    let offer = |id, names: &[&str], chosen: Option<&str>| {
        let extra = chosen.filter(|chosen| !names.contains(chosen));
        let options = names.iter().copied().chain(extra).map(|name| (name.to_owned(), name.to_owned()));
        dom::set_options(
            id,
            &[(String::new(), "work it out".into())].into_iter().chain(options).collect::<Vec<_>>(),
            chosen.unwrap_or(""),
        );
    };
    let names: Vec<_> = columns.iter().map(String::as_str).collect();
    for (id, chosen) in [
        ("import-time", &source.time),
        ("import-x", &source.x),
        ("import-y", &source.y),
        ("import-value", &source.value),
    ] {
        offer(id, &names, chosen.as_deref());
    }
    fn name_of<T: PartialEq>(names: [(&'static str, T); 2], chosen: Option<T>) -> Option<&'static str> {
        names.into_iter().find(|(_, value)| Some(value) == chosen.as_ref()).map(|(name, _)| name)
    }
    offer("import-geographic", &COORDINATES.map(|pair| pair.0), name_of(COORDINATES, source.geographic));
    offer("import-dates", &DATE_ORDERS.map(|pair| pair.0), name_of(DATE_ORDERS, source.date_order));
    offer("import-decimal", &DECIMAL_MARKS.map(|pair| pair.0), name_of(DECIMAL_MARKS, source.decimal));
}

/// The source with the choice that the user has just made.
pub fn with_choice(mut source: TableSource, event: &Event) -> TableSource {
    let Some(select) = dom::closest(event, "select") else { return source };
    let text = dom::value(&select);
    let column = Some(text.clone()).filter(|name| !name.is_empty());
    match select.id().as_str() {
        "import-time" => source.time = column,
        "import-x" => source.x = column,
        "import-y" => source.y = column,
        "import-value" => source.value = column,
        "import-geographic" => source.geographic = named(&COORDINATES, &text).ok(),
        "import-dates" => source.date_order = named(&DATE_ORDERS, &text).ok(),
        _ => source.decimal = named(&DECIMAL_MARKS, &text).ok(),
    }
    source
}
