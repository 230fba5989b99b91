//! The page as a whole: presenting, the help, the message bar and reloading.

use crate::document::{Change, Document};
use crate::effect::{Effect, Id};
use crate::outbox::Outbox;

#[derive(Clone, Debug)]
pub enum Message {
    TogglePresenting,
    /// The browser has left full screen, as it does on Esc.
    LeftFullScreen,
    ShowHelp,
    /// Open the help at the word with this id.
    Explain(Id),
    DismissNotice,
    Reload,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "present" => Message::TogglePresenting,
        "help" => Message::ShowHelp,
        "explain-formula" => Message::Explain("word-formula"),
        "dismiss" => Message::DismissNotice,
        _ => return None,
    })
}

pub(crate) fn update(message: Message, document: &mut Document, out: &mut Outbox) {
    match message {
        Message::TogglePresenting => {
            document.edit(Change::Done, out, |state| state.presenting ^= true);
            out.push(Effect::FullScreen(document.state().presenting));
        }
        Message::LeftFullScreen => _ = document.edit(Change::Done, out, |state| state.presenting = false),
        Message::ShowHelp => out.push(Effect::OpenDialog("help")),
        Message::Explain(id) => {
            [Effect::OpenDialog("help"), Effect::Focus(id)].into_iter().for_each(|effect| out.push(effect))
        }
        Message::DismissNotice => out.clear_notice(),
        Message::Reload => out.push(Effect::Reload),
    }
}
