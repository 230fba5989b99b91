//! The Share dialog: a link, and the code to embed the map.

use crate::effect::{Effect, Id};
use crate::outbox::Outbox;
use crate::state::settings::EMBED_PARTS;
use crate::state::{Panel, State, link};

const LINK: Id = "share-link";
const CODE: Id = "embed-code";

#[derive(Clone, Debug)]
pub enum Message {
    Open,
    Closed,
    /// Whether the embedded map shows this one of [`EMBED_PARTS`].
    Embed(&'static str, bool),
    CopyLink,
    CopyCode,
    CopySequence,
    /// Whether the clipboard took the text.
    Copied(bool),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "share" => Message::Open,
        "copy-link" => Message::CopyLink,
        "copy-sequence" => Message::CopySequence,
        "copy-code" => Message::CopyCode,
        _ => return None,
    })
}

pub struct Sharing {
    pub is_open: bool,
    pub status: &'static str,
    embedded: Vec<&'static str>,
}

impl Default for Sharing {
    fn default() -> Self {
        Self { is_open: false, status: "", embedded: vec!["wait", "timeline", "verdict"] }
    }
}

impl Sharing {
    pub fn embeds(&self, part: &str) -> bool {
        self.embedded.contains(&part)
    }

    /// The link to a state and the code that embeds it, for a page at some address.
    pub fn link_and_code(&self, page: &str, state: &State, paused_at: Option<f64>) -> [String; 2] {
        let link_to = |state| format!("{page}#{}", link::encode(state, paused_at));
        let parts = EMBED_PARTS.iter().map(|(part, _)| *part).filter(|part| self.embeds(part));
        let panel = if state.panel == Panel::Closed { Panel::Summary } else { state.panel };
        let embedded = State { embed: Some(parts.map(String::from).collect()), panel, ..state.clone() };
        let source = link_to(&embedded).replace('&', "&amp;");
        [
            link_to(state),
            format!("<iframe src=\"{source}\" title=\"Lull\" width=\"1000\" height=\"600\"></iframe>"),
        ]
    }

    /// Clears the word "Copied" when the state changes, since what was copied is no longer the state's link.
    pub(crate) fn follow(&mut self) {
        self.status = "";
    }

    pub(crate) fn update(&mut self, message: Message, out: &mut Outbox) {
        match message {
            Message::Open => {
                (self.is_open, self.status) = (true, "");
                out.push(Effect::OpenDialog("share"));
                out.push(Effect::Select(LINK));
            }
            Message::Closed => self.is_open = false,
            Message::Embed(part, is_shown) => {
                self.embedded.retain(|other| *other != part);
                self.embedded.extend(is_shown.then_some(part));
                self.status = "";
            }
            Message::CopyLink => out.push(Effect::Copy(LINK)),
            Message::CopySequence => out.push(Effect::Copy("sequence-link")),
            Message::CopyCode => out.push(Effect::Copy(CODE)),
            Message::Copied(true) => self.status = "Copied.",
            Message::Copied(false) => self.status = "It is selected: press Ctrl+C to copy.",
        }
    }
}
