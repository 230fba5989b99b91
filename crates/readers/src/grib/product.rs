//! What a field is: its parameter, level, member and time.

use grib::codetables::{CodeTable4_5, Lookup};
use lull_core::reading::{Statistic, Variable};

use super::octets::Octets;
use super::parameters::{self, Implied};
use crate::netcdf::calendar::days_from_1970;

const ECMWF: u8 = 98;
const NCEP: u8 = 7;

/// Times are in hours from 1970.
pub(super) struct Product {
    pub variable: Variable,
    pub level: String,
    pub member: Option<u64>,
    /// Code table 4.6, by which some centres tell apart two members of one number.
    pub member_type: u8,
    /// Whether it is of an instant, or a mean, a maximum or the like.
    pub kind: String,
    pub statistic: Statistic,
    /// What it is of an ensemble or a distribution, such as its spread, or nothing.
    pub qualifier: String,
    pub run: f64,
    pub time: f64,
    /// Where its interval begins, if it has one. `time` is the end.
    pub since: Option<f64>,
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
    let seconds = 86_400 * days_from_1970([year as i64, month.into(), day.into()])
        + 3600 * i64::from(hour)
        + 60 * i64::from(minute)
        + i64::from(second);
    Ok(seconds as f64 / 3600.0)
}

/// A time, some count of a coded unit later.
fn after(time: f64, count: f64, unit: u8, edition: u8) -> Result<f64, String> {
    let seconds = match (unit, edition) {
        _ if count == 0.0 => 0.0,
        (0, _) => 60.0,
        (1, _) => 3600.0,
        (2, _) => 86_400.0,
        (10, _) => 10_800.0,
        (11, _) => 21_600.0,
        (12, _) => 43_200.0,
        (13, 1) => 900.0,
        (14, 1) => 1800.0,
        (13, 2) | (254, 1) => 1.0,
        _ => return Err(format!("GRIB's unit of time {unit}, which is a month or longer, is not supported")),
    };
    Ok(((time * 3600.0).round() + count * seconds) / 3600.0)
}

impl Product {
    pub fn of_first_edition(section: Octets) -> Result<Self, String> {
        let [table, centre, number, surface, unit, indicator] =
            [4, 5, 9, 10, 18, 21].map(|at| section.byte(at));
        let year = (section.unsigned(25, 1).max(1) - 1) * 100 + section.unsigned(13, 1);
        let run = hours_from_1970(
            year,
            [section.byte(14), section.byte(15), section.byte(16), section.byte(17), 0],
        )?;
        let lead = |first, count| after(run, section.unsigned(first, count) as f64, unit, 1);
        let (time, kind) = match indicator {
            10 => (lead(19, 2)?, "instant"),
            2..=5 => (lead(20, 1)?, ["range", "avg", "accum", "diff"][usize::from(indicator) - 2]),
            _ => (lead(19, 1)?, if indicator < 2 { "instant" } else { "avg" }),
        };
        let height = section.unsigned(11, 2);
        let level = match surface {
            1 => "surface".into(),
            100 => format!("{height} hPa"),
            102 => "mean sea level".into(),
            105 => format!("{height} m above ground"),
            160 => format!("{height} m below sea level"),
            _ => format!("{height} (level type {surface})"),
        };
        let is_ecmwf = centre == ECMWF || section.byte(26) == ECMWF;
        let member = match (section.0.len(), section.byte(41)) {
            (52.., 15 | 16) if is_ecmwf => Some(section.unsigned(50, 2)),
            (51.., 1 | 2 | 5 | 26 | 30 | 36) if is_ecmwf => Some(section.unsigned(50, 1)),
            // NCEP numbers its members in pairs, below and above the control.
            (43.., 1) if centre == NCEP => Some(if section.byte(42) > 1 {
                2 * section.unsigned(43, 1) + section.unsigned(42, 1) - 3
            } else {
                0
            }),
            _ => None,
        };
        let start = lead(19, 1)?;
        let (statistic, since) =
            match (indicator, parameters::implied_by_ecmwf(table, number).filter(|_| is_ecmwf)) {
                (2, Some(Implied::Extreme(statistic, _))) => (statistic, Some(start)),
                // GRIB 1 says only that the value holds for a range of time. In the WMO's table, 16 is the least temperature.
                (2, _) if table < 128 && number == 16 => (Statistic::Minimum, Some(start)),
                (2, _) => (Statistic::Maximum, Some(start)),
                (3, _) => (Statistic::Mean, Some(start)),
                (4, _) => (Statistic::Sum, Some(start)),
                (0 | 1 | 10, Some(Implied::TotalSinceTheRun)) => (Statistic::Sum, Some(run)),
                (0 | 1 | 10, Some(Implied::Extreme(statistic, hours))) => {
                    (statistic, hours.map(|hours| run.max(time - hours)))
                }
                _ => (Statistic::Instant, None),
            };
        Ok(Self {
            variable: parameters::of_first_edition(table, number, centre, is_ecmwf, &level),
            level,
            member,
            member_type: 0,
            kind: kind.into(),
            statistic,
            qualifier: String::new(),
            run,
            time,
            since: since.filter(|&since| since <= time),
        })
    }

    pub fn of_second_edition(discipline: u8, origin: Octets, section: Octets) -> Result<Self, String> {
        let template = section.unsigned(8, 2);
        // Each template is the first with more put in. This is how much goes before its time, and where its interval is described.
        let (shift, interval) = match template {
            0 | 1 | 2 | 5 | 6 | 7 | 15 | 60 => (0, None),
            8 | 50008 | 50009 => (0, Some(35)),
            9 => (0, Some(48)),
            10 => (0, Some(36)),
            11 => (0, Some(38)),
            12 => (0, Some(37)),
            61 => (0, Some(45)),
            40 | 41 => (2, None),
            42 => (2, Some(37)),
            43 => (2, Some(40)),
            45 => (13, None),
            46 => (13, Some(48)),
            48 | 49 => (24, None),
            _ => return Err(format!("GRIB's product template 4.{template} is not supported")),
        };
        let moment = |section: Octets, first: usize| {
            hours_from_1970(
                section.unsigned(first, 2),
                [2, 3, 4, 5, 6].map(|step| section.byte(first + step)),
            )
        };
        let run = moment(origin, 13)?;
        let start = after(run, section.signed(19 + shift, 4), section.byte(18 + shift), 2)?;
        let process = interval.map(|first| section.byte(first + 12));
        let kind = match process {
            Some(process @ 0..=3) => ["avg", "accum", "max", "min"][usize::from(process)].into(),
            Some(other) => format!("process {other}"),
            None => "instant".to_owned(),
        };
        let qualifier = match template {
            2 | 12 => ["mean", "weighted mean", "deviation", "normalized deviation", "spread"]
                .get(usize::from(section.byte(35)))
                .map_or(format!(" derived {}", section.byte(35)), |name| format!(" ensemble {name}")),
            5 | 9 => format!(
                " {} from {} to {}",
                if section.byte(37).is_multiple_of(4) { "below" } else { "above" },
                section.scaled(38).unwrap_or(0.0),
                section.scaled(43).unwrap_or(0.0)
            ),
            6 | 10 => format!(" percentile {}", section.byte(35)),
            40..=49 => format!(" of constituent {}", section.unsigned(12, 2)),
            _ => String::new(),
        };
        let level = level(section, 23 + shift);
        let mut variable = parameters::of_second_edition(
            [discipline, section.byte(10), section.byte(11)],
            origin.unsigned(6, 2),
            &level,
        );
        let statistic = match process {
            // The probability of a total is no total. It holds for its interval, as a maximum does.
            Some(_) if template == 9 => Statistic::Maximum,
            Some(0) => Statistic::Mean,
            Some(1) => Statistic::Sum,
            Some(2) => Statistic::Maximum,
            Some(3) => Statistic::Minimum,
            _ => Statistic::Instant,
        };
        if statistic == Statistic::Sum {
            variable = parameters::summed(variable);
        }
        if matches!(template, 5 | 9) {
            variable = Variable {
                name: format!("p_{}", variable.name),
                title: format!("Probability: {}", variable.title),
                unit: "%".into(),
                ..Variable::default()
            };
        }
        let time = interval.map_or(Ok(start), |first| moment(section, first))?;
        Ok(Self {
            variable,
            level,
            member: matches!(template, 1 | 11 | 41 | 43 | 45 | 49 | 60 | 61)
                .then(|| section.unsigned(36 + shift, 1)),
            member_type: section.byte(35 + shift),
            kind: kind + &qualifier,
            statistic,
            qualifier: qualifier
                .replace("ensemble deviation", "ensemble spread, as a standard deviation")
                .trim()
                .into(),
            run,
            time,
            since: (statistic != Statistic::Instant && start <= time).then_some(start),
        })
    }
}

fn level(section: Octets, first: usize) -> String {
    let (surface, value) = (section.byte(first), section.scaled(first + 1).unwrap_or(0.0));
    let other = section.scaled(first + 7).filter(|_| !section.is_missing(first + 6, 1));
    let span = |unit: f64| {
        format!("{}{}", value / unit, other.map(|other| format!(" to {}", other / unit)).unwrap_or_default())
    };
    match surface {
        1 if value <= 1.0 => "surface".into(),
        100 => format!("{} hPa", span(100.0)),
        101 => "mean sea level".into(),
        103 => format!("{} m above ground", span(1.0)),
        160 => format!("{} m below sea level", span(1.0)),
        192.. => format!("{} (level type {surface})", span(1.0)),
        _ => format!("{} ({})", span(1.0), CodeTable4_5.lookup(surface.into())),
    }
}
