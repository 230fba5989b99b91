//! Reads the product definition section, which says what a field is: its parameter, level, ensemble member
//! and time. This is section 1 of a GRIB 1 message and section 4 of a GRIB 2 message.

use grib::codetables::{CodeTable4_5, Lookup};
use grib_core::ForecastTimeUnit;
use lull_forecast::reading::{Statistic, Variable};
use lull_geo::dates::SECONDS_PER_DAY;

use super::octets::Octets;
use super::parameters::{self, ECMWF, ImpliedStatistic, NCEP};
use crate::netcdf::calendar::days_from_1970;

/// The description of one field. Its times are in hours since the start of 1970, in UTC.
pub(super) struct Product {
    pub variable: Variable,
    /// The label of the level, such as `850 hPa`.
    pub level: String,
    /// The number of the ensemble member, if the field belongs to one.
    pub member: Option<u64>,
    /// The type of ensemble forecast (code table 4.6). Some centres give two members the same number, and
    /// tell them apart only by this type.
    pub member_type: u8,
    /// The label by which a user chooses between instants, means, maxima and so on, such as `instant` or
    /// `avg ensemble spread`.
    pub step_type: String,
    pub statistic: Statistic,
    /// Words for the title of a field that summarizes an ensemble or a distribution, such as
    /// `ensemble spread`, or that is about one constituent of the air. They are empty for other fields.
    pub qualifier: String,
    /// The reference time, at which the run of the forecast model begins.
    pub run: f64,
    /// The time at which the field is valid. For a field that covers an interval, this is the interval's end.
    pub time: f64,
    /// The start of the interval, if the field covers one.
    pub since: Option<f64>,
}

/// What the values of a GRIB 2 field are, according to its product definition template.
#[derive(PartialEq)]
enum Content {
    Deterministic,
    EnsembleMember,
    /// A statistic of all the members, such as their mean.
    DerivedFromEnsemble,
    Probability,
    Percentile,
}

fn hours_from_1970(year: u64, [month, day, hour, minute, second]: [u8; 5]) -> Result<f64, String> {
    if !((1..10_000).contains(&year)
        && (1..=12).contains(&month)
        && (1..=31).contains(&day)
        && hour <= 24
        && minute < 60)
    {
        return Err(format!(
            "the GRIB file is damaged: it has the date {year}-{month}-{day} {hour}:{minute}"
        ));
    }
    let midnight = SECONDS_PER_DAY * days_from_1970([year as i64, month.into(), day.into()]) as f64;
    Ok((midnight + 3600.0 * f64::from(hour) + 60.0 * f64::from(minute) + f64::from(second)) / 3600.0)
}

/// Reads the seven octets in which GRIB 2 gives a time, beginning at the octet `first`: two for the year,
/// and one each for the month, day, hour, minute and second.
fn grib2_time(section: Octets, first: usize) -> Result<f64, String> {
    let time = section.skip(first - 1);
    hours_from_1970(time.unsigned(1..=2), [3, 4, 5, 6, 7].map(|octet| time.byte(octet)))
}

/// Adds `count` units to the time of a run. `unit` is a code of GRIB 1 code table 4 or GRIB 2 code table 4.4.
fn add_lead_time(run: f64, count: f64, unit: u8, edition: u8) -> Result<f64, String> {
    // `grib-core` names the units, but keeps their lengths private.
    let seconds = match ForecastTimeUnit::from_edition_and_code(edition, unit) {
        _ if count == 0.0 => 0.0,
        Some(ForecastTimeUnit::Second) => 1.0,
        Some(ForecastTimeUnit::Minute) => 60.0,
        Some(ForecastTimeUnit::QuarterHour) => 15.0 * 60.0,
        Some(ForecastTimeUnit::HalfHour) => 30.0 * 60.0,
        Some(ForecastTimeUnit::Hour) => 3600.0,
        Some(ForecastTimeUnit::ThreeHours) => 3.0 * 3600.0,
        Some(ForecastTimeUnit::SixHours) => 6.0 * 3600.0,
        Some(ForecastTimeUnit::TwelveHours) => 12.0 * 3600.0,
        Some(ForecastTimeUnit::Day) => SECONDS_PER_DAY,
        Some(_) => {
            return Err(format!("GRIB's unit of time {unit}, which is a month or longer, is not supported"));
        }
        None => return Err(format!("GRIB's unit of time {unit} is unknown")),
    };
    Ok(((run * 3600.0).round() + count * seconds) / 3600.0)
}

impl Product {
    /// Reads section 1 of GRIB 1. An error is the reason why the field must be skipped.
    pub fn from_grib1(section: Octets) -> Result<Self, String> {
        // The time range indicators of code table 5, which say what the two periods P1 and P2 mean.
        // With the first two the field is valid at P1, and with the next four it covers P1 to P2.
        const FORECAST: u8 = 0;
        const ANALYSIS: u8 = 1;
        const RANGE: u8 = 2;
        const AVERAGE: u8 = 3;
        const ACCUMULATION: u8 = 4;
        const DIFFERENCE: u8 = 5;
        /// A forecast whose P1 is so large that it takes the octet of P2 as well.
        const LONG_FORECAST: u8 = 10;

        let [table, centre, parameter, sub_centre] = [4, 5, 9, 26].map(|octet| section.byte(octet));
        let [century, year_of_century] = [25, 13].map(|octet| u64::from(section.byte(octet)));
        let [month, day, hour, minute] = [14, 15, 16, 17].map(|octet| section.byte(octet));
        let [time_unit, p1, p2, time_range] = [18, 19, 20, 21].map(|octet| section.byte(octet));
        let year = (century.max(1) - 1) * 100 + year_of_century;
        let run = hours_from_1970(year, [month, day, hour, minute, 0])?;
        let (lead_time, step_type) = match time_range {
            FORECAST | ANALYSIS => (p1.into(), "instant"),
            LONG_FORECAST => (u16::from_be_bytes([p1, p2]), "instant"),
            RANGE => (p2.into(), "range"),
            AVERAGE => (p2.into(), "avg"),
            ACCUMULATION => (p2.into(), "accum"),
            DIFFERENCE => (p2.into(), "diff"),
            _ => (p1.into(), "avg"),
        };
        let time = add_lead_time(run, lead_time.into(), time_unit, 1)?;
        let start = add_lead_time(run, p1.into(), time_unit, 1)?;
        let is_ecmwf = centre == ECMWF || sub_centre == ECMWF;
        let implied = parameters::implied_by_ecmwf(table, parameter).filter(|_| is_ecmwf);
        let is_instant = matches!(time_range, FORECAST | ANALYSIS | LONG_FORECAST);
        let (statistic, since) = match (time_range, implied) {
            // A range says only that the value holds for the interval, and not which statistic it is.
            // It is taken for a maximum unless the parameter says otherwise.
            (RANGE, Some(ImpliedStatistic::Extreme(statistic, _))) => (statistic, Some(start)),
            (RANGE, _) if parameters::is_minimum(table, parameter) => (Statistic::Minimum, Some(start)),
            (RANGE, _) => (Statistic::Maximum, Some(start)),
            (AVERAGE, _) => (Statistic::Mean, Some(start)),
            (ACCUMULATION, _) => (Statistic::Sum, Some(start)),
            (_, Some(ImpliedStatistic::TotalSinceTheRun)) if is_instant => (Statistic::Sum, Some(run)),
            (_, Some(ImpliedStatistic::Extreme(statistic, hours))) if is_instant => {
                (statistic, hours.map(|hours| run.max(time - hours)))
            }
            _ => (Statistic::Instant, None),
        };
        let level = grib1_level(section);
        Ok(Self {
            variable: parameters::grib1_variable(table, parameter, centre, is_ecmwf, &level),
            level,
            member: grib1_member(section, centre, is_ecmwf),
            member_type: 0,
            step_type: step_type.into(),
            statistic,
            qualifier: String::new(),
            run,
            time,
            since: since.filter(|&since| since <= time),
        })
    }

    /// Reads section 4 of GRIB 2, with the centre and the reference time from section 1, the
    /// `identification`. An error is the reason why the field must be skipped.
    pub fn from_grib2(discipline: u8, identification: Octets, section: Octets) -> Result<Self, String> {
        use Content::{DerivedFromEnsemble, Deterministic, EnsembleMember, Percentile, Probability};
        // The templates for constituents of the air insert this many octets after the parameter number.
        const CHEMICAL: usize = 2;
        const AEROSOL: usize = 13;
        const AEROSOL_OPTICS: usize = 24;

        // Every supported template (code table 4.0) is template 4.0 with octets inserted or appended.
        // `interval_octet` is where a template for a time interval begins to describe that interval.
        let template = section.unsigned(8..=9);
        let (content, inserted, interval_octet) = match template {
            // Template 4.7 is a forecast's error, and 4.15 is a statistic over an area.
            0 | 7 | 15 => (Deterministic, 0, None),
            // Templates 4.60 and 4.61 are reforecasts.
            1 | 60 => (EnsembleMember, 0, None),
            2 => (DerivedFromEnsemble, 0, None),
            5 => (Probability, 0, None),
            6 => (Percentile, 0, None),
            // Templates 4.50008 and 4.50009 are JMA's own extensions of 4.8.
            8 | 50008 | 50009 => (Deterministic, 0, Some(35)),
            9 => (Probability, 0, Some(48)),
            10 => (Percentile, 0, Some(36)),
            11 => (EnsembleMember, 0, Some(38)),
            12 => (DerivedFromEnsemble, 0, Some(37)),
            40 => (Deterministic, CHEMICAL, None),
            41 => (EnsembleMember, CHEMICAL, None),
            42 => (Deterministic, CHEMICAL, Some(37)),
            43 => (EnsembleMember, CHEMICAL, Some(40)),
            45 => (EnsembleMember, AEROSOL, None),
            46 => (Deterministic, AEROSOL, Some(48)),
            48 => (Deterministic, AEROSOL_OPTICS, None),
            49 => (EnsembleMember, AEROSOL_OPTICS, None),
            61 => (EnsembleMember, 0, Some(45)),
            _ => return Err(format!("GRIB's product template 4.{template} is not supported")),
        };
        let [category, parameter] = [10, 11].map(|octet| section.byte(octet));
        let centre = identification.unsigned(6..=7);
        // The reference time is in octets 13 to 19 of section 1.
        let run = grib2_time(identification, 13)?;
        // Past the inserted octets, `common` has the octet numbers of templates 4.0 and 4.1.
        let common = section.skip(inserted);
        let (time_unit, forecast_time) = (common.byte(18), common.signed(19..=22));
        let [member_type, perturbation_number] = [35, 36].map(|octet| common.byte(octet));
        let start = add_lead_time(run, forecast_time, time_unit, 2)?;
        // The description of an interval begins with the time of its end. Twelve octets on, it has the
        // statistical process (code table 4.10).
        let time = interval_octet.map_or(Ok(start), |first| grib2_time(section, first))?;
        let statistical_process = interval_octet.map(|first| section.byte(first + 12));
        let (step_type, mut statistic) = match statistical_process {
            None => ("instant".into(), Statistic::Instant),
            Some(0) => ("avg".into(), Statistic::Mean),
            Some(1) => ("accum".into(), Statistic::Sum),
            Some(2) => ("max".into(), Statistic::Maximum),
            Some(3) => ("min".into(), Statistic::Minimum),
            Some(other) => (format!("process {other}"), Statistic::Instant),
        };
        let level = grib2_level(common);
        let mut variable = parameters::grib2_variable([discipline, category, parameter], centre, &level);
        if content == Probability {
            // The probability that a total passes a threshold is not itself a total. Like a maximum, it
            // holds for the whole interval.
            statistic = statistical_process.map_or(Statistic::Instant, |_| Statistic::Maximum);
            variable = Variable {
                name: format!("p_{}", variable.name),
                title: format!("Probability: {}", variable.title),
                unit: "%".into(),
                ..Variable::default()
            };
        } else if statistic == Statistic::Sum {
            variable = parameters::accumulated(variable);
        }
        let (label_end, qualifier) = grib2_qualifier(section, &content, inserted > 0);
        Ok(Self {
            variable,
            level,
            member: (content == EnsembleMember).then_some(perturbation_number.into()),
            member_type,
            step_type: step_type + &label_end,
            statistic,
            qualifier,
            run,
            time,
            since: (statistic != Statistic::Instant && start <= time).then_some(start),
        })
    }
}

/// Reads the number of an ensemble member. The Manual has no place for it in GRIB 1, so ECMWF and NCEP
/// each put it in the part of section 1 that is left to the centre, from octet 41 on.
fn grib1_member(section: Octets, centre: u8, is_ecmwf: bool) -> Option<u64> {
    let (section_length, local_definition) = (section.0.len(), section.byte(41));
    let [ncep_type, ncep_pair] = [42, 43].map(|octet| u64::from(section.byte(octet)));
    match (section_length, local_definition) {
        // These local definitions of ECMWF have the number at octet 50. The two for seasonal forecasts give
        // it two octets.
        (52.., 15 | 16) if is_ecmwf => Some(section.unsigned(50..=51)),
        (51.., 1 | 2 | 5 | 26 | 30 | 36) if is_ecmwf => Some(section.unsigned(50..=50)),
        // NCEP's extension 1 is for ensembles. Type 1 is the control, which becomes member 0. Types 2 and 3
        // are the negatively and the positively perturbed member of pair n, which become 2n - 1 and 2n.
        (43.., 1) if centre == NCEP => Some(if ncep_type > 1 { 2 * ncep_pair + ncep_type - 3 } else { 0 }),
        _ => None,
    }
}

/// Labels the level of a GRIB 1 field. The types of level are those of code table 3.
fn grib1_level(section: Octets) -> String {
    let (level_type, value) = (section.byte(10), section.unsigned(11..=12));
    match level_type {
        1 => "surface".into(),
        100 => format!("{value} hPa"),
        102 => "mean sea level".into(),
        105 => format!("{value} m above ground"),
        160 => format!("{value} m below sea level"),
        _ => format!("{value} (level type {level_type})"),
    }
}

/// Labels the level of a GRIB 2 field, or its layer if a second fixed surface is given. The octets are those
/// of template 4.0, and the types of surface are those of code table 4.5.
fn grib2_level(section: Octets) -> String {
    let (surface, value) = (section.byte(23), section.scaled(24..=28).unwrap_or(0.0));
    let has_second_surface = !section.is_missing(29..=29);
    let second_value = section.scaled(30..=34).filter(|_| has_second_surface);
    let span = |unit: f64| {
        let end = second_value.map(|second| format!(" to {}", second / unit));
        format!("{}{}", value / unit, end.unwrap_or_default())
    };
    match surface {
        1 if value <= 1.0 => "surface".into(),
        100 => format!("{} hPa", span(100.0)),
        101 => "mean sea level".into(),
        103 => format!("{} m above ground", span(1.0)),
        160 => format!("{} m below sea level", span(1.0)),
        parameters::FIRST_LOCAL_CODE.. => format!("{} (level type {surface})", span(1.0)),
        _ => format!("{} ({})", span(1.0), CodeTable4_5.lookup(surface.into())),
    }
}

/// Says which summary of an ensemble, which probability or which constituent a GRIB 2 field is. Returns the
/// end of its label and the words for its title. Saved scenarios choose a field by its label, so a label
/// must stay as it is, even where the title says the same more clearly.
fn grib2_qualifier(section: Octets, content: &Content, has_constituent: bool) -> (String, String) {
    // Each of these means something only in the templates of its own content: 4.2 and 4.12, 4.6 and 4.10,
    // 4.5 and 4.9, and 4.40 to 4.49.
    let [derived_forecast, percentile, probability_type] = [35, 35, 37].map(|octet| section.byte(octet));
    let [lower_limit, upper_limit] = [38..=42, 43..=47].map(|octets| section.scaled(octets).unwrap_or(0.0));
    let constituent_type = section.unsigned(12..=13);
    let words = match content {
        // These are the codes 0 to 4 of code table 4.7.
        Content::DerivedFromEnsemble => {
            ["mean", "weighted mean", "deviation", "normalized deviation", "spread"]
                .get(usize::from(derived_forecast))
                .map_or(format!("derived {derived_forecast}"), |name| format!("ensemble {name}"))
        }
        Content::Probability => {
            // In code table 4.9, types 0 and 4 are below a limit. The label calls every other type "above",
            // even "between" and "equal to", because saved scenarios hold that word. The title is exact.
            let side = if probability_type.is_multiple_of(4) { "below" } else { "above" };
            let label = format!(" {side} from {lower_limit} to {upper_limit}");
            return (label, probability_event(probability_type, lower_limit, upper_limit));
        }
        Content::Percentile => format!("percentile {percentile}"),
        _ if has_constituent => format!("of constituent {constituent_type}"),
        _ => return Default::default(),
    };
    (format!(" {words}"), words.replace("ensemble deviation", "ensemble spread, as a standard deviation"))
}

/// Says what a probability is the probability of. `probability_type` is a code of code table 4.9.
fn probability_event(probability_type: u8, lower_limit: f64, upper_limit: f64) -> String {
    match probability_type {
        0 => format!("below {lower_limit}"),
        1 => format!("above {upper_limit}"),
        2 => format!("between {lower_limit} and {upper_limit}"),
        3 => format!("above {lower_limit}"),
        4 => format!("below {upper_limit}"),
        5 => format!("equal to {lower_limit}"),
        other => format!("probability type {other}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_probability_is_titled_by_its_event_and_keeps_its_released_label() {
        for (probability_type, side, title) in [
            (0, "below", "below 2.5"),
            (1, "above", "above 10"),
            (2, "above", "between 2.5 and 10"),
            (3, "above", "above 2.5"),
            (4, "below", "below 10"),
            (5, "above", "equal to 2.5"),
        ] {
            let mut section = [0; 47];
            section[36..].copy_from_slice(&[probability_type, 1, 0, 0, 0, 25, 0, 0, 0, 0, 10]);
            let words = grib2_qualifier(Octets(&section), &Content::Probability, false);
            assert_eq!(words, (format!(" {side} from 2.5 to 10"), title.into()));
        }
    }

    #[test]
    fn only_a_long_unit_of_time_is_refused_for_its_length() {
        let [month, reserved] = [3, 9].map(|unit| add_lead_time(0.0, 1.0, unit, 2).unwrap_err());
        assert!(month.contains("a month or longer"), "{month}");
        assert!(reserved.contains("unknown"), "{reserved}");
    }
}
