//! What the dialog shows of a table, and the choices by which the user corrects it.

use lull_core::{DateOrder, DecimalMark, TableSource, TableSummary};

use crate::wording::capitalized;

#[derive(Default)]
pub struct Preview {
    /// How the file was read, or is being read.
    pub source: TableSource,
    /// What was understood, as labelled lines.
    pub lines: Vec<(&'static str, String)>,
    pub error: String,
    /// The columns to choose from, once they are known.
    pub columns: Vec<String>,
}

impl Preview {
    pub(super) fn of_summary(summary: &TableSummary) -> Self {
        let (source, columns) = (summary.source.clone(), summary.columns.clone());
        Self { source, lines: summary.describe(), error: String::new(), columns }
    }

    pub(super) fn of_refusal(message: &str, columns: Vec<String>, source: TableSource) -> Self {
        // The flag that settles it on the command line stands last, in brackets.
        let message = message.rsplit_once(" (--").map_or(message, |(words, _)| words);
        Self { source, lines: Vec::new(), error: format!("{}.", capitalized(message)), columns }
    }
}

/// One part of how a table is read. `None` leaves it to be worked out.
#[derive(Clone, Debug)]
pub enum Choice {
    Time(Option<String>),
    X(Option<String>),
    Y(Option<String>),
    Value(Option<String>),
    Geographic(Option<bool>),
    DateOrder(Option<DateOrder>),
    Decimal(Option<DecimalMark>),
}

impl Choice {
    pub(super) fn apply(self, source: &mut TableSource) {
        match self {
            Self::Time(column) => source.time = column,
            Self::X(column) => source.x = column,
            Self::Y(column) => source.y = column,
            Self::Value(column) => source.value = column,
            Self::Geographic(is_geographic) => source.geographic = is_geographic,
            Self::DateOrder(order) => source.date_order = order,
            Self::Decimal(mark) => source.decimal = mark,
        }
    }
}
