//! The Share dialog.

use lull_page::state::settings::EMBED_PARTS;
use lull_page::{Message, Page, sharing};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::{dom, mailbox};

pub fn install() {
    dom::set_flag(&dom::get("on-disk"), "hidden", !dom::page_address().starts_with("file:"));
    for (part, name) in EMBED_PARTS {
        let label = dom::add(&dom::get("embed-parts"), "label", "", &[("class", "check")]);
        let checkbox: HtmlInputElement =
            dom::add(&label, "input", "", &[("type", "checkbox")]).unchecked_into();
        dom::add(&label, "span", name, &[]);
        mailbox::on_click(&checkbox.clone(), move || {
            Message::Sharing(sharing::Message::Embed(part, checkbox.checked()))
        });
    }
    mailbox::listen(&dom::get("share"), "close", |_, _| {
        (!dom::dialog("share").open()).then_some(Message::Sharing(sharing::Message::Closed))
    });
}

pub fn show(Page { sharing, document, playback, .. }: &Page) {
    let texts = sharing.link_and_code(&dom::page_address(), document.state(), playback.paused_at());
    for (id, text) in ["share-link", "embed-code"].into_iter().zip(texts) {
        dom::set_value(&dom::get(id), &text);
    }
    for (checkbox, (part, _)) in dom::all("#embed-parts input").zip(EMBED_PARTS) {
        checkbox.unchecked_ref::<HtmlInputElement>().set_checked(sharing.embeds(part));
    }
    dom::set_text("share-status", sharing.status);
}
