//! The one message bar.

use lull_page::Page;
use lull_page::input::button_for;

use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("notice-action"), "click", |page, _| {
        Some(button_for(page.notice.as_ref()?.offer?).1)
    });
}

pub fn show(page: &Page) {
    let bar = dom::get("notice");
    dom::set_flag(&bar, "hidden", page.notice.is_none());
    let Some(notice) = &page.notice else { return };
    dom::set(&bar, "class", if notice.is_problem { "problem" } else { "" });
    dom::set_text("notice-text", &notice.text);
    dom::set_text("notice-action", notice.offer.map_or("", |offer| button_for(offer).0));
    dom::set_flag(&dom::get("notice-action"), "hidden", notice.offer.is_none());
}
