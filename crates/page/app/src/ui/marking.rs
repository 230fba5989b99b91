//! The table of the routes that have been dropped on the page.

use std::rc::Rc;

use lull_page::plans::Plans;
use lull_page::{Message, Page, marking};

use crate::dom::{self, Row};
use crate::mailbox;

pub fn show(page: &Page, plans: &Plans) {
    let row = |(index, cells): (usize, [String; 4])| Row {
        cells: cells.into(),
        class: "",
        on_click: Some(Rc::new(move || mailbox::send(Message::Marking(marking::Message::Choose(index))))),
    };
    dom::set_rows(
        "marks-rows",
        "td",
        &page.marking.rows(plans).into_iter().enumerate().map(row).collect::<Vec<_>>(),
    );
    // The chosen row is marked in place, since building the rows again would take the focus from it.
    for (index, button) in dom::all("#marks-rows button").enumerate() {
        dom::set(&button, "aria-current", &(index == page.marking.chosen).to_string());
    }
}
