//! The page as a whole: presenting, the help, the message bar and reloading.

use crate::document::{Change, Document};
use crate::effect::{Effect, Id};
use crate::notice::{Notice, Offer};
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
    /// The part of the page that comes after its first screen could not be fetched.
    Incomplete,
    Reload,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "present" => Message::TogglePresenting,
        "help" => Message::ShowHelp,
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
        Message::Incomplete => out.notify(Notice::problem(
            "The rest of Lull could not be fetched, so nothing was changed. Check the connection, and try again.",
        ).offering(Offer::Reload)),
        Message::Reload => out.push(Effect::Reload),
    }
}
