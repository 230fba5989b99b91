//! Finds the time that each of a variable's frames is for.

use lull_core::Error;
use lull_core::reading::{Clock, seconds_in};
use netcdf_reader::{NcDimension, NcVariable};

use super::attributes::{Attributes, dimension_of, short_name};
use super::calendar::Counting;
use super::dataset::Dataset;
use super::frames::Along;

const MOST_FRAMES: u64 = 1_000_000;

pub(super) struct Times<'a> {
    /// The times, or those of the runs if there is a `lead`.
    base: &'a NcVariable,
    lead: Option<&'a NcVariable>,
    /// The variable's dimension along which they run. A file of one frame may have none.
    pub dimension: Option<usize>,
}

/// When a frame is, and since when, if it is of an interval.
type Moment = (f64, Option<f64>);

fn is_run(variable: &NcVariable) -> bool {
    variable.text("standard_name") == "forecast_reference_time"
        || ["reftime", "reference_time", "init"].iter().any(|word| short_name(variable).contains(word))
}

pub(super) fn find<'a>(
    dataset: &'a Dataset,
    variable: &'a NcVariable,
    places: [usize; 2],
) -> Option<Times<'a>> {
    let own = |other: &NcVariable| {
        other.dimensions.iter().filter_map(|dimension| dimension_of(variable, dimension)).collect::<Vec<_>>()
    };
    let candidates =
        dataset.beside(variable).filter(|other| !own(other).iter().any(|index| places.contains(index)));
    let is_named = |other: &NcVariable, names: &[&str]| {
        names.contains(&short_name(other).to_lowercase().as_str())
            || names.contains(&other.text("standard_name").as_str())
    };
    let rank = |other: &&NcVariable| {
        (
            is_run(other),
            !is_named(other, &["valid_time"]),
            other.dimensions.is_empty(),
            !is_named(other, &["time"]),
        )
    };
    let dated = candidates
        .clone()
        .filter(|other| other.text("units").to_lowercase().contains(" since "))
        .min_by_key(rank);
    let lead = candidates.clone().find(|other| {
        is_named(other, &["step", "forecast_period", "lead_time", "leadtime", "lead"])
            && seconds_in(&other.text("units")).is_some()
    });
    let plain =
        || candidates.clone().find(|other| is_named(other, &["time", "t"]) || other.text("axis") == "T");
    let base = dated.or(lead).or_else(plain)?;
    // A lead time is added unless the dates already vary with it.
    let is_added = |lead: &&NcVariable| {
        dated.is_some() && (is_run(base) || own(lead).iter().any(|index| !own(base).contains(index)))
    };
    let lead = lead.filter(is_added);
    let along = [own(base), lead.map(own).unwrap_or_default()].concat();
    let dimension =
        along.iter().copied().rfind(|&index| variable.dimensions[index].size > 1).or(along.last().copied());
    Some(Times { base, lead, dimension })
}

impl Times<'_> {
    pub fn name(&self) -> String {
        [Some(self.base), self.lead]
            .into_iter()
            .flatten()
            .map(|part| part.name.as_str())
            .collect::<Vec<_>>()
            .join("+")
    }

    pub fn count(&self, variable: &NcVariable) -> usize {
        self.dimension.map_or(1, |index| variable.dimensions[index].size.min(MOST_FRAMES + 1) as usize)
    }

    pub fn read(
        &self,
        dataset: &Dataset,
        variable: &NcVariable,
        along: &[Along],
        notices: &mut Vec<String>,
    ) -> Result<(Clock, Vec<Moment>), Error> {
        let count = self.count(variable);
        if count as u64 > MOST_FRAMES {
            return Err(Error::PastLimit(
                "the file claims over a million times, which is the limit: it may be damaged".into(),
            ));
        }
        let fixed =
            |dimension: &NcDimension| match dimension_of(variable, dimension).map(|index| along[index]) {
                Some(Along::Time) => None,
                Some(Along::Level(index)) => Some(index),
                // The first of a pair of bounds.
                _ => Some(0),
            };
        let read = |part: &NcVariable| {
            dataset
                .read_along(part, fixed)
                .map(|values| values.into_iter().cycle().take(count).collect::<Vec<_>>())
        };
        let counts = read(self.base)?;
        let Some(counting) = Counting::of(self.base) else {
            let clock = Clock::Numbers { first: 0.0, unit: self.base.text("units") };
            return Ok((clock, counts.into_iter().map(|time| (time, None)).collect()));
        };
        let counting = counting.map_err(|cause| dataset.input.refusal(cause))?;
        let leads = self
            .lead
            .map(|lead| read(lead).map(|leads| (leads, seconds_in(&lead.text("units")).unwrap_or(0.0))))
            .transpose()?;
        let starts = dataset.variable(&self.base.text("bounds")).map(read).transpose()?.unwrap_or_default();
        let first = counts.iter().copied().fold(f64::INFINITY, f64::min);
        let hours = |count: f64, later: f64| (counting.seconds(count, first) + later).round() / 3600.0;
        let lead = |index: usize| {
            leads.as_ref().map_or(0.0, |(leads, unit)| leads.get(index).map_or(f64::NAN, |lead| lead * unit))
        };
        notices.extend(counting.notice(first, &counts));
        let moment = |(index, &count): (usize, &f64)| {
            (hours(count, lead(index)), starts.get(index).map(|&start| hours(start, 0.0)))
        };
        Ok((Clock::utc(), counts.iter().enumerate().map(moment).collect()))
    }
}
