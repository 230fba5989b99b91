//! Decides how to read a series whose values may cover intervals of time (as instants, totals, means or extremes), and words
//! the notice that says so.

use lull_geo::Clock;

use crate::fill_values::Frames;
use crate::intervals::{self, Interval};
use crate::series::{Frame, Statistic, Variable};
use crate::{TableSource, totals};

pub(crate) struct Rule {
    /// It is never [`Statistic::PerhapsSum`].
    pub statistic: Statistic,
    /// One for each frame that is kept.
    pub intervals: Vec<Interval>,
    /// The first moment that those frames are known to cover.
    pub beginning: f64,
    basis: Basis,
}

/// How the intervals are known.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    /// The file gives them.
    Stated { overlap: bool },
    /// The values are running totals, which restart from zero `resets` times.
    Running { resets: usize },
    /// Each is taken to begin at the frame before.
    FrameBefore,
    /// The values are instants and have no intervals, though they may look like totals.
    Instants { look_like_totals: bool },
}

pub(crate) fn is_all_zeros(values: &[f64]) -> bool {
    values.iter().all(|value| *value == 0.0 || value.is_nan())
}

impl TableSource {
    /// What the file says that its values are, unless the user has said otherwise.
    pub fn statistic_of(&self, stated: Statistic) -> Statistic {
        match (self.accumulated, stated) {
            (Some(true), _) => Statistic::Sum,
            (Some(false), Statistic::Sum | Statistic::PerhapsSum) => Statistic::Instant,
            (_, stated) => stated,
        }
    }
}

impl Rule {
    /// Chooses the rule. `kept` has the indices in `frames` of the frames whose `values` have been read.
    pub fn new(
        statistic: Statistic,
        variable: &Variable,
        frames: &[Frame],
        kept: &[usize],
        values: &Frames,
        source: &TableSource,
    ) -> Self {
        let times: Vec<_> = kept.iter().map(|&k| frames[k].time).collect();
        let look_like_totals = |has_hint| totals::look_like_running_totals(values, &times, has_hint);
        let from = |start: &dyn Fn(usize) -> f64| kept.iter().map(|&k| [start(k), frames[k].time]).collect();
        // If the file gives no intervals, the first frame's is a guess, but no trip uses it. A first frame of all zeros gets
        // an interval of no length.
        let is_a_placeholder = kept[0] == 0 && is_all_zeros(&values[0]);
        let origin = if is_a_placeholder { times[0] } else { times[0] - (times[1] - times[0]) };
        let is_stated = frames.iter().any(|frame| frame.since.is_some());
        let (statistic, intervals, basis) = match statistic {
            Statistic::Sum | Statistic::Mean | Statistic::Maximum | Statistic::Minimum if is_stated => {
                let intervals: Vec<_> = from(&|k| frames[k].since.unwrap_or(frames[k].time));
                let overlap =
                    frames.windows(2).any(|pair| pair[1].since.is_some_and(|since| since < pair[0].time));
                (statistic, intervals, Basis::Stated { overlap })
            }
            Statistic::Sum | Statistic::PerhapsSum
                if source.accumulated == Some(true) || look_like_totals(true) =>
            {
                let (intervals, resets) = intervals::since_last_reset(values, &times, origin);
                (Statistic::Sum, intervals, Basis::Running { resets })
            }
            Statistic::Instant | Statistic::PerhapsSum => {
                let look_like_totals = source.accumulated.is_none()
                    && variable.may_be_a_total()
                    && times.len() > 2
                    && look_like_totals(false);
                (Statistic::Instant, from(&|k| frames[k].time), Basis::Instants { look_like_totals })
            }
            _ => (statistic, from(&|k| if k == 0 { origin } else { frames[k - 1].time }), Basis::FrameBefore),
        };
        let beginning = match basis {
            Basis::Stated { .. } if kept[0] == 0 => intervals::beginning(frames),
            Basis::Stated { .. } | Basis::FrameBefore if kept[0] > 0 => intervals[0][0],
            _ => times[0],
        };
        Self { statistic, intervals, beginning, basis }
    }

    pub fn covers_intervals(&self) -> bool {
        self.statistic != Statistic::Instant
    }

    /// Whether versions 1 and 2 of the [rules](crate::RULES) read these values differently. They handled only running
    /// totals, by subtracting the first frame from the rest.
    pub fn is_new(&self, frames: &[Frame], source: &TableSource) -> bool {
        match self.basis {
            Basis::Instants { .. } => false,
            Basis::Running { resets } => resets > 0 && source.accumulated.is_none(),
            Basis::Stated { overlap: true } if self.statistic == Statistic::Sum => {
                intervals::beginning(frames) < frames[0].time
            }
            Basis::Stated { .. } | Basis::FrameBefore => true,
        }
    }

    /// The unit of the values that the rule gives.
    pub fn unit(&self, variable: &Variable, clock: &Clock) -> String {
        let per = if let Clock::Numbers { unit, .. } = clock { unit } else { "h" };
        match variable.unit.as_str() {
            unit if self.statistic != Statistic::Sum || per.is_empty() => unit.into(),
            "" => format!("per {}", if per == "h" { "hour" } else { per }),
            // A kilogram of water on a square metre is a millimetre deep.
            "kg/m²" if variable.is_precipitation() => format!("mm/{per}"),
            unit => format!("{unit}/{per}"),
        }
    }

    /// Returns the notices that say how the values were read. `unit` is the result of [`Rule::unit`].
    pub fn notices(&self, unit: &str) -> Vec<String> {
        let (interval, assumption) = match self.basis {
            Basis::Instants { look_like_totals: false } => return Vec::new(),
            Basis::Instants { look_like_totals: true } => {
                return vec!["The values rise as totals do, so they may be totals since the forecast began or since a reset. If so, say so, and rates are used (--accumulated).".into()];
            }
            Basis::Running { resets } if resets > 0 => (
                "since the last reset",
                Some(format!(
                    "The totals fall in {resets} of the frames, and are taken to start again from zero there."
                )),
            ),
            Basis::Running { .. } => ("since the forecast began", None),
            Basis::Stated { overlap: true } => ("over intervals that overlap", None),
            Basis::Stated { overlap: false } => ("over intervals", None),
            Basis::FrameBefore => ("since the frame before", None),
        };
        let per_hour = unit.strip_suffix("/h").map(|amount| format!("{amount} per hour"));
        let in_unit = if unit.is_empty() || unit.starts_with("per ") {
            unit.into()
        } else {
            format!("in {}", per_hour.as_deref().unwrap_or(unit))
        };
        let rule = match self.statistic {
            Statistic::Sum => format!(
                "The values are totals {interval}, so the threat is the rate{} at the middle of each interval.",
                if in_unit.is_empty() { String::new() } else { format!(", {in_unit},") }
            ),
            Statistic::Mean => {
                format!(
                    "The values are means {interval}, so each new interval's own mean stands at its middle."
                )
            }
            Statistic::Minimum => {
                format!("The values are minima {interval}, so each holds for its whole interval.")
            }
            _ => format!("The values are maxima {interval}, so each holds for its whole interval."),
        };
        [rule].into_iter().chain(assumption).collect()
    }
}
