//! The dialog that shows what was understood of a table, and lets the user correct it.

use lull_core::{DateOrder, DecimalMark, TableSource};
use lull_page::import::{self, Choice, Preview, SAMPLE_NAME};
use lull_page::state::values::named;
use lull_page::{Message, Page};
use web_sys::HtmlElement;

use crate::{dom, mailbox};

const COORDINATES: [(&str, bool); 2] = [("degrees", true), ("plain x and y", false)];
const DATE_ORDERS: [(&str, DateOrder); 2] =
    [("day first", DateOrder::DayFirst), ("month first", DateOrder::MonthFirst)];
const DECIMAL_MARKS: [(&str, DecimalMark); 2] =
    [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

pub fn install() {
    mailbox::listen(&dom::get("import-choices"), "change", |_, event| {
        Some(Message::Import(import::Message::Choose(choice(&dom::closest(event, "select")?))))
    });
    // The event comes late, and by then the dialog may be open for another file.
    mailbox::listen(&dom::get("import"), "close", |_, _| {
        (!dom::dialog("import").open()).then_some(Message::Import(import::Message::Closed))
    });
}

pub fn show(page: &Page) {
    let Some(Preview { source, lines, error, columns }) = &page.import.preview else { return };
    dom::set_text("import-title", &source.file);
    dom::set_text("import-error", error);
    dom::set_flag(&dom::get("import-download"), "hidden", source.file != SAMPLE_NAME);
    dom::set_flag(&dom::get("import-use"), "disabled", !page.import.has_table_to_use());
    dom::refill("import-summary", &lines.iter().map(|(_, text)| text.as_str()).collect::<String>(), |list| {
        for (label, text) in lines {
            dom::add(list, "dt", label, &[]);
            dom::add(list, "dd", text, &[]);
        }
    });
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

fn choice(select: &HtmlElement) -> Choice {
    let text = dom::value(select);
    let column = Some(text.clone()).filter(|name| !name.is_empty());
    match select.id().as_str() {
        "import-time" => Choice::Time(column),
        "import-x" => Choice::X(column),
        "import-y" => Choice::Y(column),
        "import-value" => Choice::Value(column),
        "import-geographic" => Choice::Geographic(named(&COORDINATES, &text).ok()),
        "import-dates" => Choice::DateOrder(named(&DATE_ORDERS, &text).ok()),
        "import-decimal" => Choice::Decimal(named(&DECIMAL_MARKS, &text).ok()),
        _ => unreachable!("these are the selects that `show_choices` fills"),
    }
}
