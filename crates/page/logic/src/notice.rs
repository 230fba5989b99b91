//! What the one message bar says.

use crate::wording::capitalized;

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_problem: bool,
    pub offer: Option<Offer>,
}

/// What the bar's button does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    ChooseFile,
    CancelReading,
    CancelRecording,
    ForgetAnswers,
    MultiresOnGrid,
    DriveOnGrid,
    WithoutFlow,
    Reload,
    Retry,
}

impl Notice {
    pub fn remark(text: &str) -> Self {
        Self { text: capitalized(text).replace('`', ""), is_problem: false, offer: None }
    }

    pub fn problem(text: &str) -> Self {
        Self { is_problem: true, ..Self::remark(text) }
    }

    /// Says why a change was not made.
    pub fn refusal(cause: &str) -> Self {
        Self::problem(&format!("{cause}. Nothing was changed."))
    }

    pub fn offering(self, offer: Offer) -> Self {
        Self { offer: Some(offer), ..self }
    }

    /// Joins two notices into one.
    pub(crate) fn and(self, next: Self) -> Self {
        if self.text.contains(&next.text) {
            return self;
        }
        Self {
            text: format!("{} {}", self.text, next.text),
            is_problem: self.is_problem || next.is_problem,
            offer: next.offer.or(self.offer),
        }
    }
}
