//! The dialog that shows what was understood of a table, and lets the user correct it.

use lull_page::import::{self, Field, Preview, SAMPLE_NAME};
use lull_page::{Message, Page};

use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("import"), "change", |_, event| {
        let control = dom::closest(event, "[data-choice]")?;
        Some(Message::Import(import::Message::Choose(
            control.get_attribute("data-choice")?,
            dom::value(&control),
        )))
    });
    mailbox::listen(&dom::get("import"), "input", |_, _| Some(Message::Import(import::Message::Type)));
    // If a press on this button took the focus from a field, the field would be read at once, and the dialog's new
    // layout could move the button from under the pointer. So the field keeps the focus until the click, and is read
    // just before the button's own message.
    let button = dom::get("import-use");
    dom::listen(&button, "mousedown", Box::new(|event| event.prevent_default()));
    dom::listen(&button, "click", Box::new(|_| _ = dom::get("import-use").focus()));
    // The close event comes late, and by then the dialog may have opened again for another file.
    mailbox::listen(&dom::get("import"), "close", |_, _| {
        (!dom::dialog("import").open()).then_some(Message::Import(import::Message::Closed))
    });
}

pub fn show(page: &Page, preview: &Preview) {
    dom::set_text("import-title", &preview.title());
    dom::set_text("import-error", &preview.error);
    dom::set_flag(&dom::get("import-download"), "hidden", preview.choices.source.file != SAMPLE_NAME);
    dom::set_flag(&dom::get("import-use"), "disabled", !page.import.has_table_to_use());
    dom::get("import-land").set_hidden(preview.is_of_an_array());
    let land = preview.choices.source.land.as_ref();
    dom::set_text(
        "import-land",
        &land.map_or("Use a finer coast (GeoJSON)…".into(), |name| {
            format!("Stop using the coast of {name}")
        }),
    );
    let lines = preview.lines();
    dom::refill("import-summary", &lines.iter().map(|(_, text)| text.as_str()).collect::<String>(), |list| {
        for (label, text) in &lines {
            dom::add(list, "dt", label, &[]);
            dom::add(list, "dd", text, &[]);
        }
    });
    let (first, more): (Vec<_>, Vec<_>) = preview.fields().into_iter().partition(|field| field.is_first);
    dom::get("import-choices").set_hidden(first.is_empty());
    dom::get("import-more").set_hidden(more.is_empty());
    show_fields("import-choices", &first);
    show_fields("import-more-choices", &more);
}

/// Shows the dialog's fields. They are rebuilt only if the set of fields has changed, so that the focus stays where it
/// is.
fn show_fields(holder: &str, fields: &[Field]) {
    let id = |field: &Field| format!("import-{}", field.key);
    dom::refill(holder, &fields.iter().map(id).collect::<String>(), |holder| {
        for field in fields {
            let label = dom::add(holder, "label", &format!("{} ", field.label), &[("class", "inline")]);
            let tag = if field.options.is_empty() { "input" } else { "select" };
            dom::add(
                &label,
                tag,
                "",
                &[("id", &id(field)), ("data-choice", &field.key), ("autocomplete", "off")],
            );
        }
    });
    for field in fields {
        let control = dom::get(&id(field));
        if !field.options.is_empty() {
            dom::set_options(&id(field), &field.options, &field.text);
        } else {
            dom::set(&control, "placeholder", &field.placeholder);
            dom::show_typed(&control, &field.text);
        }
    }
}
