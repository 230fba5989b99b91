//! Keyboard shortcuts, and their list in the help.

use lull_core::Action;

use crate::state::settings::LAYERS;
use crate::state::{State, View};
use crate::{
    Message, Page, camera, controls, document, playback, seed_search, sequence, stepper, tools, window,
};

#[derive(Clone, Debug)]
pub struct Keystroke {
    /// The browser's name for the key, in lower case.
    pub key: String,
    pub is_shifted: bool,
    /// Whether Ctrl or ⌘ is down.
    pub is_command: bool,
    pub place: Place,
}

/// The kind of element that has the focus. The keys that such an element uses itself are not taken as shortcuts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    TextField,
    Select,
    Timeline,
    Slider,
    /// A checkbox or a radio button.
    Check,
    Button,
    Map,
    Elsewhere,
}

/// A key, what it does, the part of the page that it belongs to, and its message.
type Shortcut = (&'static str, &'static str, Option<&'static str>, fn() -> Message);

const SHORTCUTS: [Shortcut; 15] = [
    (" ", "Play or pause", None, || Message::Playback(playback::Message::Toggle)),
    (",", "One step back", None, || Message::Playback(playback::Message::Step(-1))),
    (".", "One step forward", None, || Message::Playback(playback::Message::Step(1))),
    ("w", "Go to the next wait", None, || Message::Playback(playback::Message::GoToNextWait)),
    ("n", "New field", Some("fields"), || Message::Controls(controls::Message::NewField)),
    ("f", "Find one where waiting pays", Some("fields"), || {
        Message::SeedSearch(seed_search::Message::Toggle)
    }),
    ("m", "Uniform or multiresolution", Some("resolution"), || {
        Message::Controls(controls::Message::ToggleResolution)
    }),
    ("h", "Four directions or any heading", Some("steering"), || {
        Message::Controls(controls::Message::ToggleSteering)
    }),
    ("t", "Time in 3-D, or the flat map", Some("tilt"), || Message::Camera(camera::Message::Toggle)),
    ("q", "Step through a search", Some("tools"), || Message::Stepper(stepper::Message::Toggle)),
    ("e", "Edit peaks", Some("tools"), || Message::Tools(tools::Message::ToggleEditing)),
    ("b", "Barriers", Some("tools"), || Message::Tools(tools::Message::ToggleNoGoEditor)),
    ("d", "Drive it yourself", Some("tools"), || Message::Tools(tools::Message::ToggleDriving)),
    ("p", "Present", None, || Message::Window(window::Message::TogglePresenting)),
    ("?", "This list", None, || Message::Window(window::Message::ShowHelp)),
];

const OTHER_KEYS: [[&str; 2]; 14] = [
    ["1 to 9", "Choose the map's layer"],
    ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"],
    ["Ctrl+V", "Open a link that has been copied"],
    ["Esc", "Close a message or a menu; stop drawing, editing, driving, stepping or presenting"],
    [
        "On the map: arrows",
        "Move a pointer, and see the five choices there. S and G put the start and the goal there",
    ],
    ["+ −, Shift+arrows", "Zoom the flat map, and move it"],
    ["On the 3-D map: arrows", "Turn and tilt it"],
    ["In a search: , . < > Space", "An expansion back or on, a line back or on, play"],
    ["Page Up, Page Down", "The scene before, or the next, in a sequence"],
    ["Editing: arrows", "Move the peak; with Shift, where it ends up. + and − resize it"],
    ["Editing: [ ] A Delete", "Choose the peak before or after, add one, delete it"],
    ["Barriers: arrows + − [ ] A Delete", "Move, resize, choose, add and delete no-go areas, as for peaks"],
    ["Barriers: C, Enter", "Draw an area: C puts a corner, arrows move on, and Enter closes it"],
    ["Driving: arrows, space", "Move, wait. Backspace takes a step back"],
];

const ARROWS: [(&str, Action); 4] = [
    ("arrowright", Action::East),
    ("arrowup", Action::North),
    ("arrowleft", Action::West),
    ("arrowdown", Action::South),
];

/// The help's rows: some keys, and what they do.
pub fn help() -> impl Iterator<Item = [String; 2]> {
    let name = |key: &str| if key == " " { "Space".into() } else { key.to_ascii_uppercase() };
    let shortcuts = SHORTCUTS.iter().map(move |(key, effect, ..)| [name(key), (*effect).into()]);
    shortcuts.chain(OTHER_KEYS.iter().map(|row| row.map(String::from)))
}

/// What a key means, unless it is the browser's to handle.
pub fn message(page: &Page, stroke: &Keystroke) -> Option<Message> {
    let (&Keystroke { ref key, is_shifted, is_command, place }, state) = (stroke, page.document.state());
    let arrow = ARROWS.iter().find(|(name, _)| name == key).map(|(_, action)| *action);
    match (key.as_str(), place) {
        ("escape", _) => escape(page),
        (_, Place::TextField) => None,
        ("z", _) if is_command && !is_shifted => Some(Message::Document(document::Message::Undo)),
        ("z" | "y", _) if is_command => Some(Message::Document(document::Message::Redo)),
        // While presenting, the shortcuts must work even though a list still has the focus. Only the arrows and Enter
        // are left to the list.
        _ if is_command
            || (place == Place::Select && (!state.presenting || arrow.is_some() || key == "enter")) =>
        {
            None
        }
        ("pageup" | "pagedown", _) if state.is_in_sequence() => {
            Some(Message::Sequence(sequence::Message::Advance(key == "pagedown")))
        }
        _ if !state.has_map() && key != "?" && key != "p" => None,
        (_, Place::Timeline) if arrow.is_some() => {
            let is_forward = matches!(arrow, Some(Action::East | Action::North));
            Some(Message::Playback(playback::Message::Step(if is_forward { 1 } else { -1 })))
        }
        (" " | "enter", Place::Button | Place::Check) => None,
        (_, Place::Map) if arrow.is_some() && state.pose.is_tilted() && !page.tools.needs_flat_map() => {
            Some(Message::Camera(camera::Message::Nudge(arrow?.offset())))
        }
        (_, Place::Map)
            if arrow.is_some() && is_shifted && page.tools.on_escape().is_none() && state.pose.zoom > 1.0 =>
        {
            Some(Message::Camera(camera::Message::Pan(arrow?.offset())))
        }
        ("+" | "=" | "-", _)
            if page.tools.on_escape().is_none() && !state.is_stepping() && !state.pose.is_tilted() =>
        {
            Some(Message::Camera(camera::Message::Zoom(
                camera::ZOOM_PER_CLICK.powi(if key == "-" { -1 } else { 1 }),
                None,
            )))
        }
        _ if state.is_stepping() => in_a_search(key).map(Message::Stepper).or_else(|| shortcut(key, state)),
        (_, Place::Timeline | Place::Slider | Place::Check) => shortcut(key, state),
        _ => (page.tools.key(key, arrow, is_shifted, place == Place::Map).map(Message::Tools))
            .or_else(|| shortcut(key, state)),
    }
}

fn in_a_search(key: &str) -> Option<stepper::Message> {
    Some(match key {
        " " => stepper::Message::Play,
        "," | "." => stepper::Message::Round(key == "."),
        "<" | ">" => stepper::Message::Line(key == ">"),
        _ => return None,
    })
}

fn escape(page: &Page) -> Option<Message> {
    // Esc usually dismisses a notice first. But the stepper opens with a remark about its grid, and leaving it must not
    // take a second press.
    let is_stepping = page.document.state().is_stepping() && !page.document.state().presenting;
    if page.notice.as_ref().is_some_and(|notice| notice.is_problem || !is_stepping) {
        Some(Message::Window(window::Message::DismissNotice))
    } else if page.document.state().presenting {
        Some(Message::Window(window::Message::TogglePresenting))
    } else if page.document.state().is_stepping() {
        shortcut("q", page.document.state())
    } else {
        page.tools.on_escape().map(Message::Tools)
    }
}

fn shortcut(key: &str, state: &State) -> Option<Message> {
    // A shortcut does not work if its part of the page is hidden, by an embedding link, the stepper or roads.
    let reaches = |part: &str| {
        let is_open = if state.is_stepping() && key == "q" {
            state.embed.is_none()
        } else {
            (state.embed.is_none() && !state.is_stepping() && !state.is_on_roads()) || state.shows(part)
        };
        is_open && (state.view == View::Explore || ["layer", "tilt"].contains(&part))
    };
    if let Some(&(_, layer)) = key.parse::<usize>().ok().and_then(|number| LAYERS.get(number.checked_sub(1)?))
    {
        return reaches("layer").then_some(Message::Controls(controls::Message::ChooseLayer(layer)));
    }
    let (.., message) =
        SHORTCUTS.iter().find(|(known, _, part, _)| *known == key && part.is_none_or(reaches))?;
    Some(message())
}
