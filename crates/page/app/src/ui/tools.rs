//! The toolbars of the editor, the barriers and the game.

use lull_page::tools::{self, editor, game, no_go_editor};
use lull_page::{Message, Page};
use wasm_bindgen::JsCast;
use web_sys::{Event, UiEvent};

use super::commands;
use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("peak-list"), "change", |_, _| {
        let index = dom::value(&dom::get("peak-list")).parse().ok()?;
        Some(Message::Tools(tools::Message::Editor(editor::Message::Select(index))))
    });
    mailbox::listen(&dom::get("area-list"), "change", |_, _| {
        let index = dom::value(&dom::get("area-list")).parse().ok()?;
        Some(Message::Tools(tools::Message::NoGoEditor(no_go_editor::Message::Select(index))))
    });
    mailbox::listen(&dom::get("pad"), "pointerdown", |_, event| hold(event));
    // A clicked button would keep the focus, and space would press it again in place of waiting.
    dom::listen(&dom::get("pad"), "mousedown", Box::new(|event| event.prevent_default()));
    // A pointer's press on the pad has already acted, so the click that follows it is stopped. A click with no press
    // comes from the keyboard, and goes through.
    dom::listen(
        &dom::get("pad"),
        "click",
        Box::new(|event| {
            if hold(&event).is_some() && event.unchecked_ref::<UiEvent>().detail() > 0 {
                event.stop_propagation();
            }
        }),
    );
    for kind in ["pointerup", "pointercancel", "blur"] {
        mailbox::listen(&dom::window(), kind, |page, _| {
            page.tools
                .game()?
                .is_held()
                .then_some(Message::Tools(tools::Message::Game(game::Message::Release)))
        });
    }
}

/// If an event is on one of the pad's buttons, the message that holds down that button's action.
fn hold(event: &Event) -> Option<Message> {
    let Message::Tools(tools::Message::Game(game::Message::Act(action))) = commands::message_of(event)?
    else {
        return None;
    };
    Some(Message::Tools(tools::Message::Game(game::Message::Hold(action))))
}

pub fn show(Page { tools, document, .. }: &Page) {
    if let Some(editor) = tools.editor() {
        show_list(
            ["peak-list", "delete-peak"],
            "Peak",
            document.scenario().field.peaks.len(),
            editor.selected,
        );
    }
    if let Some(editor) = tools.no_go_editor() {
        show_list(["area-list", "delete-area"], "Area", document.scenario().no_go.len(), editor.selected);
    }
}

fn show_list([list, delete]: [&str; 2], noun: &str, count: usize, selected: usize) {
    let options: Vec<_> =
        (0..count).map(|index| (index.to_string(), format!("{noun} {}", index + 1))).collect();
    dom::set_options(list, &options, &selected.to_string());
    dom::set_flag(&dom::get(delete), "disabled", selected >= count);
}
