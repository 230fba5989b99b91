//! What can go wrong, in words meant for the person who made the input.

/// Why a scenario was refused or a planner gave no route.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a scenario file.
    #[error("{0}")]
    Unreadable(String),
    /// A key is misspelt or missing, or its value is not allowed.
    #[error("`{key}`: {reason}")]
    BadKey {
        /// The key's path in the scenario file, such as `costs.wait`.
        key: String,
        /// What is wrong, and what is allowed.
        reason: String,
    },
    /// A table is wrong, or can be read in more than one way.
    #[error("{message}")]
    BadTable {
        /// The cause, the line, and how to fix it.
        message: String,
        /// The names of the table's columns, if its header was found.
        columns: Vec<String>,
    },
    /// The problem is past a limit of the product or of one planner.
    #[error("{0}")]
    PastLimit(String),
    /// Even a straight run cannot reach the goal in time. The advice allows for the way round no-go areas.
    #[error(
        "the goal cannot be reached in time: `horizon` must be at least {horizon}, or `speed` at least {speed}"
    )]
    HorizonTooShort {
        /// The least horizon that would do at this speed.
        horizon: f64,
        /// The least speed that would do within this horizon.
        speed: f64,
    },
    /// The `no-wait` search spent its time on detours, which it cannot take back.
    #[error("`no-wait` ran out of time on a detour: allow more time, or use `keep-moving`")]
    NoRoute,
    /// The barriers leave this planner no way. The text says why, and what would open one.
    #[error("no route: {0}")]
    Blocked(String),
}

impl Error {
    pub(crate) fn bad_key(key: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::BadKey { key: key.into(), reason: reason.into() }
    }
}

impl From<lull_forecast::Error> for Error {
    fn from(error: lull_forecast::Error) -> Self {
        match error {
            lull_forecast::Error::BadTable { message, columns } => Self::BadTable { message, columns },
            lull_forecast::Error::PastLimit(message) => Self::PastLimit(message),
        }
    }
}
