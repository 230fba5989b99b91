//! Why a forecast cannot be used, in words meant for the person who gave it.

/// Why a forecast was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The file is wrong, or can be read in more than one way.
    #[error("{message}")]
    BadTable {
        /// The cause, the line, and how to fix it.
        message: String,
        /// The names of the table's columns, if its header was found.
        columns: Vec<String>,
    },
    /// The file is too large in some way.
    #[error("{0}")]
    PastLimit(String),
}

impl Error {
    /// A fault of the file, where no columns are known.
    pub fn bad_table(message: impl Into<String>) -> Self {
        Self::BadTable { message: message.into(), columns: Vec::new() }
    }
}
