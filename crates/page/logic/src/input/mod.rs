//! Turns the words in the markup, and the keys, into typed values. `Message::named` does the same for the buttons'
//! commands.

mod conditions;
pub mod keyboard;

pub use conditions::Condition;

use crate::notice::Offer;
use crate::{Message, controls, document, export, import, lessons, tools, window, workers};

const SWITCH: &str = "Switch to four directions";

/// The label of the message bar's button, and what it sends.
pub fn button_for(offer: Offer) -> (&'static str, Message) {
    match offer {
        Offer::ChooseFile => ("Choose the file", Message::Import(import::Message::ChooseFile)),
        Offer::CancelReading => ("Cancel", Message::Import(import::Message::CancelReading)),
        Offer::CancelRecording => ("Cancel", Message::Export(export::Message::CancelRecording)),
        Offer::ForgetAnswers => ("Forget them", Message::Lessons(lessons::Message::ForgetAnswers)),
        Offer::MultiresOnGrid => (SWITCH, Message::Controls(controls::Message::UseGrid { multires: true })),
        Offer::DriveOnGrid => (SWITCH, Message::Tools(tools::Message::DriveOnGrid)),
        Offer::WithoutFlow => ("Turn the flow off", Message::Document(document::Message::GoWithoutFlow)),
        Offer::Reload => ("Reload", Message::Window(window::Message::Reload)),
        Offer::Retry => ("Try again", Message::Workers(workers::Message::Retry)),
    }
}
