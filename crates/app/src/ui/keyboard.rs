//! Keyboard shortcuts, and their list in the help.

use lull_core::Action;
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use super::conditions::shows;
use super::pointer::Grip;
use crate::app::{App, Change, Tool};
use crate::dom::{self, Row};
use crate::model::peak_editor::Handle;
use crate::model::state::View;
use crate::model::wording::action_name;

/// A key, its command, what that does, and the part of the page that it belongs to.
const SHORTCUTS: [[&str; 4]; 11] = [
    [" ", "play", "Play or pause", ""],
    [",", "step -1", "One step back", ""],
    [".", "step 1", "One step forward", ""],
    ["w", "next-wait", "Go to the next wait", ""],
    ["n", "new-field", "New field", "fields"],
    ["f", "find", "Find one where waiting pays", "fields"],
    ["m", "resolution", "Uniform or multiresolution", "resolution"],
    ["e", "edit", "Edit peaks", "tools"],
    ["d", "drive", "Drive it yourself", "tools"],
    ["p", "present", "Present", ""],
    ["?", "help", "This list", ""],
];
const OTHER_KEYS: [[&str; 2]; 7] = [
    ["1 to 7", "Choose the map's layer"],
    ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"],
    ["Esc", "Close a message or a menu; stop editing, driving or presenting"],
    [
        "On the map: arrows",
        "Move a pointer, and see the five choices there. S and G put the start and the goal there",
    ],
    ["Editing: arrows", "Move the peak; with Shift, where it ends up. + and − resize it"],
    ["Editing: [ ] A Delete", "Choose the peak before or after, add one, delete it"],
    ["Driving: arrows, space", "Move, wait. Backspace takes a step back"],
];
const LAYERS: [&str; 7] = ["threat", "waiting", "cost", "arrows", "test", "dijkstra", "astar"];

pub fn install() {
    let named = SHORTCUTS.map(|[key, _, effect, _]| {
        vec![if key == " " { "Space".into() } else { key.to_ascii_uppercase() }, effect.into()]
    });
    let rows = named
        .into_iter()
        .chain(OTHER_KEYS.map(|cells| cells.map(String::from).into()))
        .map(|cells| Row { cells, ..Row::default() });
    dom::set_rows("shortcuts", "td", &rows.collect::<Vec<_>>());
    dom::listen(&dom::document(), "keydown", |app, event| {
        if app.press_key(event) {
            event.prevent_default();
        }
    });
}

fn direction(key: &str) -> Option<Action> {
    let arrows = ["arrowright", "arrowup", "arrowleft", "arrowdown"];
    arrows.iter().position(|arrow| *arrow == key).map(|index| Action::ALL[index])
}

impl App {
    /// Returns whether the key did something.
    fn press_key(&mut self, event: &Event) -> bool {
        let keys = event.unchecked_ref::<KeyboardEvent>();
        // A form that the browser fills in sends key events with no key.
        let Some(key) = event.dyn_ref::<KeyboardEvent>().map(|event| event.key().to_lowercase()) else {
            return false;
        };
        let is_in = |selector| dom::closest(event, selector).is_some();
        if is_in("dialog[open]") || keys.alt_key() {
            return false;
        }
        let command = match key.as_str() {
            "escape" => self.escape_command().into(),
            _ if is_in("input:not([type])") => return false,
            "z" | "y" if keys.ctrl_key() || keys.meta_key() => {
                if key == "y" || keys.shift_key() { "redo" } else { "undo" }.into()
            }
            _ if keys.ctrl_key() || keys.meta_key() || is_in("select") => return false,
            "?" => "help".into(),
            _ if self.state.view == View::Study => return false,
            _ if is_in("#time") && direction(&key).is_some() => {
                if matches!(key.as_str(), "arrowright" | "arrowup") { "step 1" } else { "step -1" }.into()
            }
            " " if is_in("button, summary, [type=checkbox], [type=radio]") => return false,
            _ if !is_in("input") && self.tool_key(&key, keys.shift_key(), is_in("#map")) => return true,
            _ => match self.shortcut(&key) {
                Some(command) => command,
                None => return false,
            },
        };
        self.run(&command);
        true
    }

    fn escape_command(&self) -> &'static str {
        let menus: Vec<_> = dom::all(".menu[open]").collect();
        menus.iter().for_each(|menu| dom::set_flag(menu, "open", false));
        match self.tool {
            _ if !menus.is_empty() => "",
            _ if !dom::get("notice").has_attribute("hidden") => "dismiss",
            _ if self.state.presenting => "present",
            Tool::Edit(_) => "edit",
            Tool::Drive(_) => "drive",
            Tool::Look => "",
        }
    }

    fn shortcut(&self, key: &str) -> Option<String> {
        // What an embedding link hides, its keys do not reach.
        let is_allowed = |part: &str| {
            part.is_empty()
                || ((self.state.embed.is_none() || shows(&self.state, part))
                    && (self.state.view == View::Explore || part == "layer"))
        };
        if let Some(layer) = key.parse::<usize>().ok().and_then(|number| LAYERS.get(number.checked_sub(1)?)) {
            return is_allowed("layer").then(|| format!("set layer {layer}"));
        }
        let [_, command, ..] =
            SHORTCUTS.into_iter().find(|&[known, _, _, part]| known == key && is_allowed(part))?;
        let other = if self.state.get("resolution")? == "uniform" { "multires" } else { "uniform" };
        Some(if command == "resolution" { format!("set resolution {other}") } else { command.into() })
    }

    /// The keys of the tool in use. Returns whether this was one.
    fn tool_key(&mut self, key: &str, is_shifted: bool, is_on_map: bool) -> bool {
        let grid = self.state.base.lattice();
        match (&self.tool, direction(key), key) {
            (Tool::Drive(_), Some(action), _) => {
                self.run(&format!("act {}", action_name(action).trim_start_matches("go ")))
            }
            (Tool::Drive(_), _, " ") => self.run("act wait"),
            (Tool::Drive(_), _, "backspace") => self.run("take-back"),
            (Tool::Edit(_), Some(action), _) => {
                self.nudge_peak(if is_shifted { Handle::End } else { Handle::Centre }, action.offset())
            }
            (Tool::Edit(_), _, "+" | "=") => self.nudge_peak(Handle::Size, [1; 2]),
            (Tool::Edit(_), _, "-") => self.nudge_peak(Handle::Size, [-1; 2]),
            (Tool::Edit(_), _, "[" | "]") => self.select_next_peak(if key == "[" { -1 } else { 1 }),
            (Tool::Edit(_), _, "a") => self.run("add-peak"),
            (Tool::Edit(_), _, "delete" | "backspace") => self.run("delete-peak"),
            (Tool::Look, Some(action), _) if is_on_map => {
                let from = self.probe.unwrap_or(grid.snap(self.state.base.start));
                self.set_probe(grid.after(from, action).or(Some(from)));
            }
            (Tool::Look, _, "s" | "g") => {
                let Some(point) = self.probe else { return false };
                self.put_end(
                    Change::Done,
                    if key == "s" { Grip::Start } else { Grip::Goal },
                    grid.position(point),
                );
            }
            _ => return false,
        }
        true
    }
}
