//! What each button and shortcut does. A command is a word and perhaps an argument.

use lull_core::Action;

use super::notice;
use crate::app::{App, Change, Tool};
use crate::dom;
use crate::model::game::Game;
use crate::model::settings::{LAST_SEED, named};
use crate::model::state::{State, View};

const ACTIONS: [(&str, Action); 5] = [
    ("east", Action::East),
    ("north", Action::North),
    ("west", Action::West),
    ("south", Action::South),
    ("wait", Action::Wait),
];

pub fn install() {
    dom::listen(&dom::document(), "click", |app, event| {
        let inside = dom::closest(event, ".menu > summary").and_then(|summary| summary.parent_element());
        dom::all(".menu[open]")
            .filter(|menu| Some(&**menu) != inside.as_ref())
            .for_each(|menu| dom::set_flag(&menu, "open", false));
        if let Some(command) =
            dom::closest(event, "[data-do]").and_then(|button| button.get_attribute("data-do"))
        {
            // A press on the pad has acted already; a click with no press comes from the keyboard.
            let is_pressed = command.starts_with("act ")
                && wasm_bindgen::JsCast::unchecked_ref::<web_sys::UiEvent>(event).detail() > 0;
            if !is_pressed {
                app.run(&command);
            }
        }
    });
    dom::listen(&dom::document(), "fullscreenchange", |app, _| {
        if app.state.presenting && dom::document().fullscreen_element().is_none() {
            app.run("present");
        }
    });
}

impl App {
    pub fn run(&mut self, command: &str) {
        let (verb, argument) = command.split_once(' ').unwrap_or((command, ""));
        let index = argument.parse().unwrap_or(0);
        self.redraw();
        match verb {
            "view" => self.go_to(argument),
            "set" => argument
                .split_once(' ')
                .into_iter()
                .for_each(|(key, value)| self.set(Change::Done, key, value)),
            "undo" | "redo" => self.step_through_changes(verb == "undo"),
            "reset" => {
                _ = self.edit(Change::Jump, |state| state.load_scene(state.scene, state.scene.first_seed()))
            }
            "new-field" if !self.state.has_table() => {
                _ = self.edit(Change::Jump, |state| state.new_field((state.seed + 1) % LAST_SEED))
            }
            "find" if !self.state.has_table() => self.toggle_seed_search(),
            "present" => self.toggle_presenting(),

            "play" => self.toggle_playing(),
            "step" => self.step_by(argument.parse().unwrap_or(0)),
            "wait" => self.go_to_wait(index),
            "next-wait" => self.go_to_next_wait(),

            "edit" if !self.state.has_table() => {
                self.use_tool(matches!(self.tool, Tool::Edit(_)), Tool::Edit(0))
            }
            "add-peak" => self.add_peak(None),
            "delete-peak" => self.delete_peak(),
            "drive" | "restart" => {
                let start = self.state.base.lattice().snap(self.state.base.start);
                self.use_tool(
                    verb == "drive" && matches!(self.tool, Tool::Drive(_)),
                    Tool::Drive(Game::new(start)),
                );
            }
            "act" | "take-back" => self.drive(named(&ACTIONS, argument).ok()),

            "open" => self.choose_file(),
            "sample" => self.open_sample(),
            "table" => self.review_table(),
            "use-table" => self.use_table(),
            "download-table" => self.download_table(),
            "save" => dom::download_text("lull-scenario.json", &self.state.scenario().to_json()),
            "export" => self.export(argument),
            "cancel-video" => self.cancel_recording(),
            "share" => self.open_share(),
            "copy" => super::share::copy(argument),
            "help" => _ = dom::dialog("help").show_modal(),

            "predict" => self.predict(index),
            "reveal" => self.reveal_answer(),
            "next-lesson" => self.next_lesson(),
            "run-study" => self.toggle_study(),
            "case" => self.open_case_named(argument),
            "chart-png" | "chart-svg" => self.export_chart(index, verb == "chart-svg"),

            "retry" => {
                notice::clear();
                self.workers.give_another_chance();
            }
            "reload" => _ = dom::window().location().reload(),
            "dismiss" => notice::clear(),
            _ => {}
        }
    }

    pub fn set(&mut self, change: Change, key: &str, value: &str) {
        self.try_edit(change, |state| state.set(key, value));
    }

    fn go_to(&mut self, name: &str) {
        let mut target = self.state.clone();
        if target.set("view", name).is_err() || target.view == self.state.view {
            return;
        }
        // A lesson brings its own scene, and the user's comes back afterwards.
        if target.view == View::Learn {
            self.course.set_aside = Some(self.state.clone());
            self.course.needs_scene = true;
            self.undo.forget(View::Learn);
            self.course.first_state(&self.state.lesson).into_iter().for_each(|lesson| target.adopt(lesson));
        } else if let Some(earlier) = self.course.set_aside.take().filter(|_| self.state.view == View::Learn)
        {
            target.adopt(State { lesson: target.lesson.clone(), ..earlier });
        }
        self.edit(Change::Jump, |state| *state = target);
    }

    fn step_through_changes(&mut self, is_back: bool) {
        if let Some(state) =
            if is_back { self.undo.back(&self.state) } else { self.undo.forward(&self.state) }
        {
            notice::clear();
            self.show(state);
            self.address.mark_behind();
            self.end_gesture();
        }
    }

    fn toggle_presenting(&mut self) {
        self.edit(Change::Done, |state| state.presenting ^= true);
        let document = dom::document();
        if self.state.presenting && document.fullscreen_enabled() {
            _ = document.document_element().map(|page| page.request_fullscreen());
        } else if document.fullscreen_element().is_some() {
            document.exit_fullscreen();
        }
    }

    /// Takes up a tool, or puts it down if it is in use.
    fn use_tool(&mut self, is_in_use: bool, tool: Tool) {
        (self.tool, self.probe) = (if is_in_use { Tool::Look } else { tool }, None);
        self.playback.pause_at(0.0);
        self.playback.is_playing = is_in_use && !dom::prefers_stillness();
        if is_in_use {
            self.address.mark_behind();
        } else {
            _ = dom::get("map").focus();
        }
    }

    /// Takes an action in the game, or takes the last one back.
    fn drive(&mut self, action: Option<Action>) {
        if let (Tool::Drive(game), Some(results), true) =
            (&mut self.tool, &self.pipeline.shown, self.pipeline.is_current())
        {
            match action {
                Some(action) => game.act(action, results),
                None => game.take_back(),
            }
        }
    }
}
