//! What can happen during a visit, and short ways to say it.

use lull_page::document::Change;
use lull_page::effect::Blob;
use lull_page::geometry::Viewport;
use lull_page::input::keyboard::{Keystroke, Place};
use lull_page::state::settings;
use lull_page::tools::pointer::{self, Touch};
use lull_page::{Message, controls, import, tools};

#[derive(Clone, Debug)]
pub enum Step {
    Send(Message),
    Press(Keystroke),
    /// A click on the message bar's button.
    TakeOffer,
    /// The next frame comes, after this many milliseconds.
    Frame(f64),
    /// Among the workers that owe the page an event, the one with this index sends it, even if it has been ended since.
    Answer(usize),
    /// That worker throws an error in place of its event.
    Crash(usize),
    /// The lessons come, and the workers answer until the page is at rest.
    Settle,
    /// A link is opened in the same tab.
    Go(String),
    Back,
    Forward,
    Reload,
}

/// Where the tests' map is: 20 pixels for each unit of length.
pub const VIEWPORT: Viewport = Viewport {
    left: 0.0,
    top: 0.0,
    width: 400.0,
    height: 400.0,
    side: 400.0,
    half_width: 10.0,
    zoom: 1.0,
    centre: [0.0; 2],
};

pub fn click(command: &str) -> Step {
    Step::Send(Message::named(command).unwrap())
}

/// A key such as `z`, `ctrl+z` or `shift+arrowup`, with the focus somewhere.
pub fn stroke(keys: &str, place: Place) -> Keystroke {
    let key = keys.trim_start_matches("ctrl+").trim_start_matches("shift+").into();
    Keystroke { key, is_shifted: keys.contains("shift+"), is_command: keys.contains("ctrl+"), place }
}

pub fn key(keys: &str) -> Step {
    Step::Press(stroke(keys, Place::Map))
}

pub fn slide(key: &str, position: f64, change: Change) -> Step {
    Step::Send(Message::Controls(controls::Message::Slide(settings::find(key).unwrap(), position, change)))
}

pub fn enter(key: &str, text: &str) -> Step {
    Step::Send(Message::Controls(controls::Message::Enter(settings::find(key).unwrap(), text.into())))
}

pub fn point(message: pointer::Message) -> Step {
    Step::Send(Message::Tools(tools::Message::Pointer(message)))
}

pub fn mouse_at(place: [f64; 2]) -> Touch {
    Touch { pixel: VIEWPORT.pixel(place), is_finger: false, id: 1 }
}

pub fn drop_file(name: &str, text: &str) -> Step {
    drop_files(&[(name, text.as_bytes())])
}

pub fn drop_files(files: &[(&str, &[u8])]) -> Step {
    let files = files.iter().map(|(name, bytes)| (name.to_string(), Blob::new(bytes.to_vec())));
    Step::Send(Message::Import(import::Message::Files(files.collect())))
}

/// Sets a field of the preview.
pub fn choose(key: &str, text: &str) -> Step {
    Step::Send(Message::Import(import::Message::Choose(key.into(), text.into())))
}
