//! Shows and hides whatever has `data-when`.

use lull_page::Page;
use lull_page::input::Condition;
use web_sys::HtmlElement;

use crate::dom;

pub struct Conditions(Vec<(HtmlElement, Vec<Condition>)>);

impl Conditions {
    pub fn read() -> Self {
        let read = |element: HtmlElement| {
            let words = element.get_attribute("data-when").unwrap_or_default();
            let conditions: Option<_> = words.split(' ').map(Condition::parse).collect();
            (element, conditions.expect("a test parses every condition in index.html"))
        };
        Self(dom::all("[data-when]").map(read).collect())
    }

    pub fn apply(&self, page: &Page) {
        for (element, conditions) in &self.0 {
            dom::set_flag(element, "hidden", !conditions.iter().all(|condition| condition.holds(page)));
        }
    }
}
