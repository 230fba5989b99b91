//! Finds the valid time of each of a variable's frames, and the interval that the frame covers.
//!
//! A file either gives the valid times directly, or gives the time of the model's run and a lead time, which
//! must be added together.

use lull_forecast::Error;
use lull_forecast::reading::Reading;
use lull_geo::Clock;
use lull_geo::quantity::seconds_in;
use netcdf_reader::{NcDimension, NcVariable};

use super::attributes::{Attributes, dimension_of, is_named, is_numeric, short_name};
use super::calendar::{self, TimeEncoding};
use super::dataset::Dataset;
use super::frames::Role;

const MOST_FRAMES: u64 = 1_000_000;

/// The coordinates that give a variable's times.
pub(super) struct Times<'a> {
    /// The valid times, or the times of the runs if there is a `lead`.
    base: &'a NcVariable,
    /// The lead times that must be added to `base`.
    lead: Option<&'a NcVariable>,
    /// A lead time that the file also gives, but that `base` appears to include already.
    unused_lead: Option<&'a NcVariable>,
    /// The index of the variable's time dimension. A file with a single frame may have none.
    pub dimension: Option<usize>,
}

/// A frame's time, and the start and the end of its interval if the file gives those.
pub(super) struct FrameTime {
    pub time: f64,
    pub bounds: Option<[f64; 2]>,
}

fn is_run(variable: &NcVariable) -> bool {
    variable.text("standard_name") == "forecast_reference_time"
        || ["reftime", "reference_time", "init"].iter().any(|word| short_name(variable).contains(word))
}

fn is_lead(variable: &NcVariable) -> bool {
    let name = short_name(variable).to_lowercase();
    let is_so_named = is_named(variable, &["step", "forecast_period", "tau", "fhr"])
        || ["lead", "timedelta", "forecast", "fcst"].iter().any(|word| name.contains(word));
    is_so_named && seconds_in(&variable.text("units")).is_some() && TimeEncoding::of(variable).is_none()
}

/// Finds a variable that holds dates as text, as the WRF model writes them, along one of the dimensions of
/// `variable`.
fn dates_as_text<'a>(dataset: &'a Dataset, variable: &NcVariable) -> Option<&'a NcVariable> {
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

/// Finds the time coordinates of a variable whose columns and rows are the dimensions at the indices
/// `places`.
///
/// The times may vary along two dimensions, such as run and lead time. The frames then follow the one along
/// which the user has not selected a value, which `is_selected` tells from the dimension's name.
pub(super) fn find<'a>(
    dataset: &'a Dataset,
    variable: &NcVariable,
    places: [usize; 2],
    is_selected: impl Fn(&str) -> bool,
) -> Option<Times<'a>> {
    let own = |other: &NcVariable| {
        other.dimensions.iter().filter_map(|dimension| dimension_of(variable, dimension)).collect::<Vec<_>>()
    };
    let candidates = dataset
        .coordinate_candidates(variable)
        .filter(|other| !own(other).iter().any(|index| places.contains(index)));
    let rank = |other: &&NcVariable| {
        (
            is_run(other),
            !is_named(other, &["valid_time"]),
            other.dimensions.is_empty(),
            !is_named(other, &["time"]),
        )
    };
    let dated = candidates.clone().filter(|other| TimeEncoding::of(other).is_some()).min_by_key(rank);
    let dated = dated.or_else(|| dates_as_text(dataset, variable));
    let found_lead = candidates.clone().find(|other| is_lead(other));
    let plain =
        || candidates.clone().find(|other| is_named(other, &["time", "t"]) || other.text("axis") == "T");
    let base = dated.or(found_lead).or_else(plain)?;
    // The lead time is added if the dates are those of runs, or if it varies along a dimension that the dates
    // do not have. Otherwise the dates are taken to be valid times already.
    let is_added =
        |lead: &&NcVariable| is_run(base) || own(lead).iter().any(|index| !own(base).contains(index));
    let found_lead = found_lead.filter(|_| dated.is_some());
    let lead = found_lead.filter(is_added);
    let along = [own(base), lead.map(own).unwrap_or_default()].concat();
    let is_free = |&index: &usize| {
        variable.dimensions[index].size > 1 && !is_selected(&variable.dimensions[index].name)
    };
    let dimension = along.iter().copied().rfind(is_free).or(along.last().copied());
    Some(Times { base, lead, unused_lead: found_lead.filter(|_| lead.is_none()), dimension })
}

impl Times<'_> {
    pub fn name(&self) -> String {
        self.parts().map(|part| part.name.as_str()).collect::<Vec<_>>().join("+")
    }

    fn parts(&self) -> impl Iterator<Item = &NcVariable> {
        [Some(self.base), self.lead].into_iter().flatten()
    }

    /// The names by which the `cell_methods` attribute may refer to time.
    pub fn names(&self) -> Vec<&str> {
        let dimensions =
            self.parts().flat_map(|part| &part.dimensions).map(|dimension| dimension.name.as_str());
        self.parts().map(short_name).chain(dimensions).chain(["time", "forecast_period"]).collect()
    }

    /// Whether a scenario saved with `rules` 1 or 2 may have got these times wrong. Those rules knew fewer
    /// names for a lead time.
    pub fn was_misread(&self) -> bool {
        calendar::was_misread(self.base)
            || self.lead.is_some_and(|lead| {
                !is_named(lead, &["step", "forecast_period", "lead_time", "leadtime", "lead"])
            })
    }

    /// If the file has a lead time that is not being added, returns the units of the times, and the first
    /// time with the first lead time.
    pub fn time_and_unused_lead(&self, dataset: &Dataset) -> Option<(String, [f64; 2])> {
        let first = |part| dataset.read_along(part, |_| Some(0)).ok()?.first().copied();
        Some((self.base.text("units"), [first(self.base)?, first(self.unused_lead?)?]))
    }

    /// Treats the times as those of a run, so that the lead time is added to them after all.
    pub fn add_unused_lead(&mut self) {
        self.lead = self.lead.or(self.unused_lead);
    }

    pub fn count(&self, variable: &NcVariable) -> usize {
        self.dimension.map_or(1, |index| variable.dimensions[index].size.min(MOST_FRAMES + 1) as usize)
    }

    pub fn read(
        &self,
        dataset: &Dataset,
        variable: &NcVariable,
        roles: &[Role],
        reading: &Reading,
        notices: &mut Vec<String>,
    ) -> Result<(Clock, Vec<FrameTime>), Error> {
        let count = self.count(variable);
        if count as u64 > MOST_FRAMES {
            return Err(Error::PastLimit(
                "the file claims over a million times, which is the limit: it may be damaged".into(),
            ));
        }
        // Reads one number of a coordinate for each frame. For a variable of bounds, `side` chooses the first
        // or the second of each pair.
        let read = |part: &NcVariable, side: u64| {
            let fixed =
                |dimension: &NcDimension| match dimension_of(variable, dimension).map(|index| roles[index]) {
                    Some(Role::Time) => None,
                    Some(Role::Level(index)) => Some(index),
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
            let bounds = dataset.resolve(part, &part.text("bounds")).filter(is_a_pair);
            bounds.map(|bounds| Ok::<_, Error>([read(bounds, 0)?, read(bounds, 1)?])).transpose()
        };
        let counts = read(self.base, 0)?;
        let encoding = match is_numeric(self.base) {
            false => Some(TimeEncoding::UNIX),
            // Scenarios saved with `rules` 1 or 2 read dates such as 20250304 as plain numbers. Their speed
            // and horizon are in those numbers, so the dates must not be decoded for them.
            true if calendar::has_dates_as_digits(self.base) && reading.source.has_earlier_rules() => None,
            true => TimeEncoding::of(self.base).transpose().map_err(|cause| dataset.input.refusal(cause))?,
        };
        let first = counts.iter().copied().fold(f64::INFINITY, f64::min);
        notices.extend(encoding.as_ref().and_then(|encoding| encoding.notice(first, &counts)));
        let lead_unit = self.lead.and_then(|lead| seconds_in(&lead.text("units"))).unwrap_or(0.0);
        let on_clock = |count: f64, lead: f64| match &encoding {
            Some(encoding) => (encoding.seconds(count, first) + lead * lead_unit).round() / 3600.0,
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
            FrameTime {
                time: on_clock(counts[k], leads[k]),
                bounds: bounds.map(|[a, b]| [a.min(b), a.max(b)]),
            }
        };
        let clock = if encoding.is_some() {
            Clock::utc()
        } else {
            Clock::Numbers { first: 0.0, unit: self.base.text("units") }
        };
        Ok((clock, (0..count).map(moment).collect()))
    }
}
