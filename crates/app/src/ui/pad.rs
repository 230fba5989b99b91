//! Driving by touch: a press acts at once, and repeats while it is held.

use crate::app::App;
use crate::dom;

const FIRST_REPEAT_MS: f64 = 350.0;
const REPEAT_MS: f64 = 70.0;

pub struct Held {
    command: String,
    due: f64,
}

pub fn install() {
    dom::listen(&dom::get("pad"), "pointerdown", |app, event| {
        dom::closest(event, "[data-do^='act ']")
            .and_then(|button| button.get_attribute("data-do"))
            .into_iter()
            .for_each(|command| app.hold(command));
    });
    for kind in ["pointerup", "pointercancel", "blur"] {
        dom::listen(&dom::window(), kind, |app, _| app.held = None);
    }
}

impl App {
    pub fn hold(&mut self, command: String) {
        self.run(&command);
        self.held = Some(Held { command, due: dom::now() + FIRST_REPEAT_MS });
    }

    pub fn repeat_held_action(&mut self) {
        if let Some(held) = self.held.as_mut().filter(|held| dom::now() >= held.due) {
            held.due = dom::now() + REPEAT_MS;
            let command = held.command.clone();
            self.run(&command);
        }
    }
}
