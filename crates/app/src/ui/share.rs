//! The Share dialog: a link, and the code to embed the map.

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;

use super::address::link_to;
use crate::app::App;
use crate::dom;
use crate::model::settings::EMBED_PARTS;
use crate::model::state::State;

pub fn install() {
    for (part, name) in EMBED_PARTS {
        let label = dom::add(&dom::get("embed-parts"), "label", "", &[("class", "check")]);
        let checkbox = dom::add(&label, "input", "", &[("type", "checkbox"), ("value", part)]);
        dom::set_flag(&checkbox, "checked", ["wait", "timeline", "verdict"].contains(&part));
        dom::add(&label, "span", name, &[]);
    }
    dom::listen(&dom::get("embed-parts"), "change", |app, _| app.show_links());
}

impl App {
    pub fn open_share(&self) {
        self.show_links();
        _ = dom::dialog("share").show_modal();
        dom::get("share-link").unchecked_ref::<HtmlInputElement>().select();
    }

    fn show_links(&self) {
        dom::set_text("share-status", "");
        dom::set_value(&dom::get("share-link"), &link_to(&self.state, &self.playback));
        let parts = dom::all("#embed-parts :checked").map(|checkbox| dom::value(&checkbox)).collect();
        let address = link_to(&State { embed: Some(parts), ..self.state.clone() }, &self.playback)
            .replace('&', "&amp;");
        dom::set_value(
            &dom::get("embed-code"),
            &format!("<iframe src=\"{address}\" title=\"Lull\" width=\"1000\" height=\"600\"></iframe>"),
        );
    }
}

pub fn copy(id: &str) {
    let field: HtmlInputElement = dom::get(id).unchecked_into();
    field.select();
    // A page that is not served securely has no clipboard.
    let writing = dom::window()
        .is_secure_context()
        .then(|| dom::window().navigator().clipboard().write_text(&field.value()));
    spawn_local(async {
        let is_copied = match writing {
            Some(promise) => JsFuture::from(promise).await.is_ok(),
            None => false,
        };
        dom::set_text(
            "share-status",
            if is_copied { "Copied." } else { "It is selected: press Ctrl+C to copy." },
        );
    });
}
