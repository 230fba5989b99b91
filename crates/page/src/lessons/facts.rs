//! The live numbers that a lesson can quote.

use lull_core::Planner;
use lull_core::study::gap;

use crate::numbers::{count, figure, percent};
use crate::results::Results;
use crate::state::settings::named;

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Cost,
    Gap,
    Waits,
    Waited,
    Arrival,
    Distance,
    Expanded,
    Cells,
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Of(Planner, Measure),
    SavedByWaiting,
    SavedByPlanning,
    Points,
    Steps,
}

impl Fact {
    pub fn named(name: &str) -> Option<Self> {
        use Measure::*;
        Some(match name.split_once('.')? {
            ("saved", "waiting") => Self::SavedByWaiting,
            ("saved", "planning") => Self::SavedByPlanning,
            ("grid", "points") => Self::Points,
            ("grid", "steps") => Self::Steps,
            (planner, measure) => {
                let measures = [
                    ("cost", Cost),
                    ("gap", Gap),
                    ("waits", Waits),
                    ("waited", Waited),
                    ("arrival", Arrival),
                    ("distance", Distance),
                    ("expanded", Expanded),
                    ("cells", Cells),
                ];
                Self::Of(planner.parse().ok()?, named(&measures, measure).ok()?)
            }
        })
    }

    pub fn value(self, results: &Results) -> Option<f64> {
        let (planner, measure) = match self {
            Self::SavedByWaiting => return Some(results.saved_by_waiting()),
            Self::SavedByPlanning => return results.saving(Planner::NoWait, Planner::KeepMoving),
            Self::Points => return Some(results.grid.size.pow(2) as f64),
            Self::Steps => return Some(results.grid.steps as f64),
            Self::Of(planner, measure) => (planner, measure),
        };
        let plan = results.plan(planner)?;
        Some(match measure {
            Measure::Cost => plan.cost,
            Measure::Gap => gap(plan.cost, results.best()?.cost),
            Measure::Waits => plan.waits.len() as f64,
            Measure::Waited => plan.time_waited(),
            Measure::Arrival => plan.arrival(),
            Measure::Distance => (plan.arrival() - plan.time_waited()) * results.subject.scenario.speed,
            Measure::Expanded => plan.expanded? as f64,
            Measure::Cells => plan.cells? as f64,
        })
    }

    pub fn text(self, results: &Results) -> Option<String> {
        let value = self.value(results)?;
        Some(match self {
            Self::Of(_, Measure::Cost) => figure(value),
            Self::Of(_, Measure::Distance) => format!("{value:.1}"),
            Self::Of(_, Measure::Gap) | Self::SavedByWaiting | Self::SavedByPlanning => percent(value),
            Self::Of(_, Measure::Waited) => results.units.duration(value),
            Self::Of(_, Measure::Arrival) => results.units.moment(value),
            _ => count(value as u64),
        })
    }
}
