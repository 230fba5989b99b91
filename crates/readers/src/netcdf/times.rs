//! Finds the time that each of a variable's frames is for, and the interval that it covers.

use lull_core::Error;
use lull_core::reading::{Clock, Reading, seconds_in};
use netcdf_reader::{NcDimension, NcVariable};

use super::attributes::{Attributes, dimension_of, is_numeric, short_name};
use super::calendar::{self, Counting};
use super::dataset::Dataset;
use super::frames::Along;

const MOST_FRAMES: u64 = 1_000_000;

pub(super) struct Times<'a> {
    /// The times, or those of the runs if there is a `lead`.
    base: &'a NcVariable,
    lead: Option<&'a NcVariable>,
    /// A lead time that stands beside the times, and seems to be counted in them already.
    spare_lead: Option<&'a NcVariable>,
    /// The variable's dimension along which they run. A file of one frame may have none.
    pub dimension: Option<usize>,
}

/// A frame's time, and the start and the end of its interval if the file gives those.
pub(super) struct Moment {
    pub time: f64,
    pub bounds: Option<[f64; 2]>,
}

fn is_named(variable: &NcVariable, names: &[&str]) -> bool {
    names.contains(&short_name(variable).to_lowercase().as_str())
        || names.contains(&variable.text("standard_name").as_str())
}

fn is_run(variable: &NcVariable) -> bool {
    variable.text("standard_name") == "forecast_reference_time"
        || ["reftime", "reference_time", "init"].iter().any(|word| short_name(variable).contains(word))
}

fn is_lead(variable: &NcVariable) -> bool {
    let name = short_name(variable).to_lowercase();
    let is_so_named = is_named(variable, &["step", "forecast_period", "tau", "fhr"])
        || ["lead", "timedelta", "forecast", "fcst"].iter().any(|word| name.contains(word));
    is_so_named && seconds_in(&variable.text("units")).is_some() && Counting::of(variable).is_none()
}

/// The variable of dates as text, as WRF writes them, that runs along one of this one's dimensions.
fn written_out<'a>(dataset: &'a Dataset, variable: &NcVariable) -> Option<&'a NcVariable> {
    dataset.variables.iter().find(|other| {
        let is_along = other.dimensions.first().is_some_and(|first| dimension_of(variable, first).is_some());
        let name = short_name(other).to_lowercase();
        !is_numeric(other)
            && is_along
            && (name.contains("time") || name.contains("date"))
            && other.dimensions.iter().all(|dimension| dimension.size <= MOST_FRAMES)
            && dataset.strings(other).first().is_some_and(|text| calendar::parse_date(text).is_some())
    })
}

/// A dimension that `is_selected` is not the one along which the times run.
pub(super) fn find<'a>(
    dataset: &'a Dataset,
    variable: &NcVariable,
    places: [usize; 2],
    is_selected: impl Fn(&str) -> bool,
) -> Option<Times<'a>> {
    let own = |other: &NcVariable| {
        other.dimensions.iter().filter_map(|dimension| dimension_of(variable, dimension)).collect::<Vec<_>>()
    };
    let candidates =
        dataset.beside(variable).filter(|other| !own(other).iter().any(|index| places.contains(index)));
    let rank = |other: &&NcVariable| {
        (
            is_run(other),
            !is_named(other, &["valid_time"]),
            other.dimensions.is_empty(),
            !is_named(other, &["time"]),
        )
    };
    let dated = candidates.clone().filter(|other| Counting::of(other).is_some()).min_by_key(rank);
    let dated = dated.or_else(|| written_out(dataset, variable));
    let found_lead = candidates.clone().find(|other| is_lead(other));
    let plain =
        || candidates.clone().find(|other| is_named(other, &["time", "t"]) || other.text("axis") == "T");
    let base = dated.or(found_lead).or_else(plain)?;
    // A lead time is added unless the dates already vary with it.
    let is_added =
        |lead: &&NcVariable| is_run(base) || own(lead).iter().any(|index| !own(base).contains(index));
    let found_lead = found_lead.filter(|_| dated.is_some());
    let lead = found_lead.filter(is_added);
    let along = [own(base), lead.map(own).unwrap_or_default()].concat();
    let is_free = |&index: &usize| {
        variable.dimensions[index].size > 1 && !is_selected(&variable.dimensions[index].name)
    };
    let dimension = along.iter().copied().rfind(is_free).or(along.last().copied());
    Some(Times { base, lead, spare_lead: found_lead.filter(|_| lead.is_none()), dimension })
}

impl Times<'_> {
    pub fn name(&self) -> String {
        self.parts().map(|part| part.name.as_str()).collect::<Vec<_>>().join("+")
    }

    fn parts(&self) -> impl Iterator<Item = &NcVariable> {
        [Some(self.base), self.lead].into_iter().flatten()
    }

    /// What `cell_methods` may call the time.
    pub fn names(&self) -> Vec<&str> {
        let dimensions =
            self.parts().flat_map(|part| &part.dimensions).map(|dimension| dimension.name.as_str());
        self.parts().map(short_name).chain(dimensions).chain(["time", "forecast_period"]).collect()
    }

    pub fn was_misread(&self) -> bool {
        calendar::was_misread(self.base)
            || self.lead.is_some_and(|lead| {
                !is_named(lead, &["step", "forecast_period", "lead_time", "leadtime", "lead"])
            })
    }

    /// The first time and the first lead time, if a lead time stands beside the times and is not added.
    pub fn time_and_spare_lead(&self, dataset: &Dataset) -> Option<(String, [f64; 2])> {
        let first = |part| dataset.read_along(part, |_| Some(0)).ok()?.first().copied();
        Some((self.base.text("units"), [first(self.base)?, first(self.spare_lead?)?]))
    }

    /// Takes the times for those of a run, and adds the lead time that stands beside them.
    pub fn add_spare_lead(&mut self) {
        self.lead = self.lead.or(self.spare_lead);
    }

    pub fn count(&self, variable: &NcVariable) -> usize {
        self.dimension.map_or(1, |index| variable.dimensions[index].size.min(MOST_FRAMES + 1) as usize)
    }

    pub fn read(
        &self,
        dataset: &Dataset,
        variable: &NcVariable,
        along: &[Along],
        reading: &Reading,
        notices: &mut Vec<String>,
    ) -> Result<(Clock, Vec<Moment>), Error> {
        let count = self.count(variable);
        if count as u64 > MOST_FRAMES {
            return Err(Error::PastLimit(
                "the file claims over a million times, which is the limit: it may be damaged".into(),
            ));
        }
        // One number for each frame. Of a pair of bounds, `side` says which.
        let read = |part: &NcVariable, side: u64| {
            let fixed =
                |dimension: &NcDimension| match dimension_of(variable, dimension).map(|index| along[index]) {
                    Some(Along::Time) => None,
                    Some(Along::Level(index)) => Some(index),
                    _ => Some(side),
                };
            let values = match is_numeric(part) {
                true => dataset.read_along(part, fixed)?,
                false => {
                    let dates = dataset
                        .strings(part)
                        .into_iter()
                        .map(|text| calendar::parse_date(&text).unwrap_or(f64::NAN));
                    match fixed(&part.dimensions[0]) {
                        Some(index) => dates.skip(index as usize).take(1).collect(),
                        None => dates.collect(),
                    }
                }
            };
            Ok::<Vec<_>, Error>(
                (0..count)
                    .map(|index| values.get(index % values.len().max(1)).copied().unwrap_or(f64::NAN))
                    .collect(),
            )
        };
        let bounds_of = |part: &NcVariable| {
            let is_a_pair = |bounds: &&NcVariable| {
                is_numeric(bounds) && bounds.dimensions.iter().any(|own| own.size == 2)
            };
            let bounds = dataset.near(part, &part.text("bounds")).filter(is_a_pair);
            bounds.map(|bounds| Ok::<_, Error>([read(bounds, 0)?, read(bounds, 1)?])).transpose()
        };
        let counts = read(self.base, 0)?;
        let counting = match is_numeric(self.base) {
            false => Some(Counting::UNIX),
            // A stored trip has its speed and its horizon in the plain numbers that these were taken for.
            true if calendar::is_spelt(self.base) && reading.source.has_earlier_rules() => None,
            true => Counting::of(self.base).transpose().map_err(|cause| dataset.input.refusal(cause))?,
        };
        let first = counts.iter().copied().fold(f64::INFINITY, f64::min);
        notices.extend(counting.as_ref().and_then(|counting| counting.notice(first, &counts)));
        let lead_unit = self.lead.and_then(|lead| seconds_in(&lead.text("units"))).unwrap_or(0.0);
        let on_clock = |count: f64, lead: f64| match &counting {
            Some(counting) => (counting.seconds(count, first) + lead * lead_unit).round() / 3600.0,
            None => count,
        };
        let leads = self.lead.map_or(Ok(vec![0.0; count]), |lead| read(lead, 0))?;
        let (own_bounds, lead_bounds) =
            (bounds_of(self.base)?, self.lead.map(bounds_of).transpose()?.flatten());
        let moment = |k: usize| {
            let bounds = match (&lead_bounds, &own_bounds) {
                (Some(sides), _) => Some(sides.each_ref().map(|side| on_clock(counts[k], side[k]))),
                (None, Some(sides)) if self.lead.is_none() => {
                    Some(sides.each_ref().map(|side| on_clock(side[k], 0.0)))
                }
                _ => None,
            };
            let bounds = bounds.filter(|sides| sides.iter().all(|side| side.is_finite()));
            Moment { time: on_clock(counts[k], leads[k]), bounds: bounds.map(|[a, b]| [a.min(b), a.max(b)]) }
        };
        let clock = if counting.is_some() {
            Clock::utc()
        } else {
            Clock::Numbers { first: 0.0, unit: self.base.text("units") }
        };
        Ok((clock, (0..count).map(moment).collect()))
    }
}
