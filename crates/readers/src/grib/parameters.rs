//! Turns the code of a parameter into a name, a title and a unit, for the parameters that matter to routing.
//! The codes come from the tables of the WMO, ECMWF, NCEP and JMA.

use grib::codetables::{CodeTable4_2, Lookup};
use lull_forecast::reading::{Statistic, Variable};

/// A row of [`PARAMETERS`]. Its columns are:
///
/// 0. the names, separated by spaces: first the one that is shown, and then its aliases;
/// 1. the title;
/// 2. the unit;
/// 3. the GRIB 2 discipline, category and number (code tables 0.0, 4.1 and 4.2), or [`NONE`];
/// 4. the number in the WMO's GRIB 1 code table 2, or 0 if there is none;
/// 5. the code in ECMWF's GRIB 1 tables as 1000 × table + number, or 0 if there is none.
type Parameter = (&'static str, &'static str, &'static str, [u8; 3], u8, u32);

const NONE: [u8; 3] = [255; 3];

// The originating centres, by their numbers in common code table C-1.
pub(super) const NCEP: u8 = 7;
const JMA: u8 = 34;
const METEO_FRANCE: u8 = 85;
pub(super) const ECMWF: u8 = 98;

/// In GRIB 1, each centre defines the parameter tables from this version number on for itself.
const FIRST_LOCAL_TABLE: u8 = 128;
/// In the code tables of GRIB 2, each centre defines the codes from this one on for itself.
pub(super) const FIRST_LOCAL_CODE: u8 = 192;

#[rustfmt::skip]
const PARAMETERS: &[Parameter] = &[
    ("t TMP",                  "Temperature",                         "K",       [0, 0, 0],    11,  128_130),
    ("t2m 2t TMP",             "Temperature at 2 m",                  "K",       NONE,         0,   128_167),
    ("d2m 2d DPT",             "Dew point at 2 m",                    "K",       NONE,         0,   128_168),
    ("dpt",                    "Dew point",                           "K",       [0, 0, 6],    17,  0),
    ("q SPFH",                 "Specific humidity",                   "kg/kg",   [0, 1, 0],    51,  128_133),
    ("r RH",                   "Relative humidity",                   "%",       [0, 1, 1],    52,  128_157),
    ("prate",                  "Precipitation rate",                  "kg/m²/s", [0, 1, 7],    59,  0),
    ("tp APCP",                "Total precipitation",                 "kg/m²",   [0, 1, 8],    61,  228_228),
    ("tp",                     "Total precipitation",                 "m",       [0, 1, 193],  0,   128_228),
    ("tprate tp TOT_PREC",     "Total precipitation rate",            "kg/m²/s", [0, 1, 52],   0,   0),
    ("cprat",                  "Convective precipitation rate",       "kg/m²/s", [0, 1, 37],   0,   0),
    ("lsprate",                "Large-scale precipitation rate",      "kg/m²/s", [0, 1, 54],   0,   0),
    ("tsrwe",                  "Snowfall rate, as water",             "kg/m²/s", [0, 1, 53],   0,   0),
    ("rprate",                 "Rain rate",                           "kg/m²/s", [0, 1, 65],   0,   0),
    ("acpcp",                  "Convective precipitation",            "kg/m²",   [0, 1, 10],   63,  0),
    ("cp",                     "Convective precipitation",            "m",       NONE,         0,   128_143),
    ("lsp",                    "Large-scale precipitation",           "m",       NONE,         0,   128_142),
    ("sf",                     "Snowfall, as water",                  "m",       NONE,         0,   128_144),
    ("sde SNOD",               "Snow depth",                          "m",       [0, 1, 11],   66,  0),
    ("wdir",                   "Wind direction",                      "°",       [0, 2, 0],    31,  0),
    ("ws WIND",                "Wind speed",                          "m/s",     [0, 2, 1],    32,  128_010),
    ("si10 10si WIND",         "Wind speed at 10 m",                  "m/s",     NONE,         0,   128_207),
    ("u UGRD",                 "Eastward wind",                       "m/s",     [0, 2, 2],    33,  128_131),
    ("v VGRD",                 "Northward wind",                      "m/s",     [0, 2, 3],    34,  128_132),
    ("u10 10u UGRD",           "Eastward wind at 10 m",               "m/s",     NONE,         0,   128_165),
    ("v10 10v VGRD",           "Northward wind at 10 m",              "m/s",     NONE,         0,   128_166),
    ("u100 100u",              "Eastward wind at 100 m",              "m/s",     NONE,         0,   228_246),
    ("v100 100v",              "Northward wind at 100 m",             "m/s",     NONE,         0,   228_247),
    ("gust 10fg fg10 i10fg",   "Wind gust",                           "m/s",     [0, 2, 22],   180, 128_049),
    ("i10fg gust",             "Wind gust (at an instant)",           "m/s",     NONE,         0,   228_029),
    ("10fg3 fg310 fg10_3 gust", "Wind gust (the most in 3 hours)",     "m/s",     NONE,         0,   228_028),
    ("10fg6 p10fg6 fg10_6 gust", "Wind gust (the most in 6 hours)",   "m/s",     NONE,         0,   128_123),
    ("ugust UGUST",            "Eastward gust",                       "m/s",     [0, 2, 23],   0,   0),
    ("vgust VGUST",            "Northward gust",                      "m/s",     [0, 2, 24],   0,   0),
    ("sp PRES",                "Pressure",                            "Pa",      [0, 3, 0],    1,   128_134),
    ("msl PRMSL",              "Pressure at sea level",               "Pa",      [0, 3, 1],    2,   128_151),
    ("z",                      "Geopotential",                        "m²/s²",   [0, 3, 4],    6,   128_129),
    ("gh HGT",                 "Geopotential height",                 "m",       [0, 3, 5],    7,   128_156),
    ("tcc TCDC",               "Cloud cover",                         "%",       [0, 6, 1],    71,  228_164),
    ("tcc",                    "Cloud cover, from 0 to 1",            "",        NONE,         0,   128_164),
    ("cape",                   "Convective available energy",         "J/kg",    [0, 7, 6],    157, 128_059),
    ("refc",                   "Composite radar reflectivity",        "dB",      [0, 16, 5],   0,   0),
    ("vis",                    "Visibility",                          "m",       [0, 19, 0],   20,  0),
    ("massden",                "Mass density",                        "kg/m³",   [0, 20, 0],   0,   0),
    ("swh HTSGW",              "Significant wave height",             "m",       [10, 0, 3],   100, 140_229),
    ("mdww WVDIR",             "Direction of wind waves",             "°",       [10, 0, 4],   101, 140_235),
    ("shww WVHGT",             "Height of wind waves",                "m",       [10, 0, 5],   102, 140_234),
    ("mpww WVPER",             "Period of wind waves",                "s",       [10, 0, 6],   103, 140_236),
    ("mdts SWDIR",             "Direction of swell",                  "°",       [10, 0, 7],   104, 140_238),
    ("shts SWELL",             "Height of swell",                     "m",       [10, 0, 8],   105, 140_237),
    ("mpts SWPER",             "Period of swell",                     "s",       [10, 0, 9],   106, 140_239),
    ("dirpw",                  "Direction of the main waves",         "°",       [10, 0, 10],  107, 0),
    ("perpw",                  "Period of the main waves",            "s",       [10, 0, 11],  108, 0),
    ("mwd WWSDIR",             "Mean wave direction",                 "°",       [10, 0, 14],  0,   140_230),
    ("mwp MWSPER",             "Mean wave period",                    "s",       [10, 0, 15],  0,   140_232),
    ("pp1d",                   "Peak wave period",                    "s",       [10, 0, 34],  0,   140_231),
    ("hmax",                   "Highest single wave",                 "m",       [10, 0, 24],  0,   140_218),
    ("hmax",                   "Highest single wave",                 "m",       [10, 0, 93],  0,   0),
    ("dirc",                   "Direction of the current",            "°",       [10, 1, 0],   47,  0),
    ("spc",                    "Speed of the current",                "m/s",     [10, 1, 1],   48,  0),
    ("ucurr UOGRD uo",         "Eastward current",                    "m/s",     [10, 1, 2],   49,  0),
    ("vcurr VOGRD vo",         "Northward current",                   "m/s",     [10, 1, 3],   50,  0),
    ("ci ICEC siconc",         "Ice cover, from 0 to 1",              "",        [10, 2, 0],   91,  128_031),
    ("sst WTMP",               "Water temperature",                   "K",       [10, 3, 0],   80,  128_034),
];

/// GRIB 2 parameters that a centre has defined for itself. Each row has the centre, the code, and the names,
/// title and unit.
const LOCAL: [(u8, [u8; 3], [&str; 3]); 3] = [
    (NCEP, [0, 16, 196], ["refc", "Composite radar reflectivity", "dB"]),
    (JMA, [0, 13, 192], ["dust", "Dust near the ground", "kg/m³"]),
    (JMA, [0, 13, 193], ["dust_column", "Dust in the whole column", "kg/m²"]),
];

/// Parameters that take another name at their usual level. Each row has the general name, the level, and the
/// name at that level.
const NAMES_AT_LEVELS: [[&str; 3]; 6] = [
    ["t", "2 m above ground", "t2m"],
    ["dpt", "2 m above ground", "d2m"],
    ["ws", "10 m above ground", "si10"],
    ["u", "10 m above ground", "u10"],
    ["v", "10 m above ground", "v10"],
    ["sp", "mean sea level", "msl"],
];

fn main_name(names: &str) -> &str {
    names.split(' ').next().unwrap_or_default()
}

/// Describes a parameter at a level. The `code`, such as `0_2_22`, becomes an alias by which a user can
/// choose it.
fn variable([names, title, unit]: [&str; 3], code: String, level: &str) -> Variable {
    let special =
        NAMES_AT_LEVELS.iter().find(|[general, usual, _]| (*general, *usual) == (main_name(names), level));
    let special = special.and_then(|[.., name]| PARAMETERS.iter().find(|known| main_name(known.0) == *name));
    let [names, title] = special.map_or([names, title], |known| [known.0, known.1]);
    let aliases = names.split(' ').skip(1).map(String::from).chain([format!("var{code}"), code]).collect();
    Variable { name: main_name(names).into(), aliases, title: title.into(), unit: unit.into(), frames: 0 }
}

/// The statistic that one of ECMWF's GRIB 1 parameters is by definition, even where the message marks the
/// field as an instant.
#[derive(Clone, Copy)]
pub(super) enum ImpliedStatistic {
    TotalSinceTheRun,
    /// A maximum or a minimum over the given number of hours, or since the previous step if there is no
    /// number.
    Extreme(Statistic, Option<f64>),
}

pub(super) fn implied_by_ecmwf(table: u8, number: u8) -> Option<ImpliedStatistic> {
    Some(match 1000 * u32::from(table) + u32::from(number) {
        // Large-scale precipitation, convective precipitation, snowfall, and two codes for total
        // precipitation.
        128_142 | 128_143 | 128_144 | 128_228 | 228_228 => ImpliedStatistic::TotalSinceTheRun,
        // Each of these three lines has a wind gust and then a maximum temperature at 2 m.
        128_049 | 128_201 => ImpliedStatistic::Extreme(Statistic::Maximum, None),
        228_028 | 228_026 => ImpliedStatistic::Extreme(Statistic::Maximum, Some(3.0)),
        128_123 | 128_121 => ImpliedStatistic::Extreme(Statistic::Maximum, Some(6.0)),
        // These three are minimum temperatures at 2 m.
        128_202 => ImpliedStatistic::Extreme(Statistic::Minimum, None),
        228_027 => ImpliedStatistic::Extreme(Statistic::Minimum, Some(3.0)),
        128_122 => ImpliedStatistic::Extreme(Statistic::Minimum, Some(6.0)),
        _ => return None,
    })
}

/// Families of parameters that are one quantity over different intervals: gusts, maximum temperatures and
/// minimum temperatures. An ECMWF forecast in GRIB 1 changes from one to the next as its steps grow longer.
/// The first name of a family stands for the whole family.
pub(super) const FAMILIES: [[&str; 3]; 3] = [
    ["gust", "10fg3", "10fg6"],
    ["var128_201", "var228_26", "var128_121"],
    ["var128_202", "var228_27", "var128_122"],
];

/// Whether a GRIB 1 parameter is the minimum temperature, which is number 16 in the WMO's code table 2.
pub(super) fn is_minimum(table: u8, number: u8) -> bool {
    table < FIRST_LOCAL_TABLE && number == 16
}

/// Describes the GRIB 1 parameter that has this `number` in this version of the parameter `table`.
pub(super) fn grib1_variable(table: u8, number: u8, centre: u8, is_ecmwf: bool, level: &str) -> Variable {
    const HARMONIE_TABLE: u8 = 253;
    let has_gust_components = table == HARMONIE_TABLE || centre == METEO_FRANCE && table < FIRST_LOCAL_TABLE;
    let (code, local) = (format!("{table}_{number}"), 1000 * u32::from(table) + u32::from(number));
    let known = PARAMETERS.iter().find(|&&(names, .., wmo_number, ecmwf_code)| match number {
        162 if has_gust_components => main_name(names) == "ugust",
        163 if has_gust_components => main_name(names) == "vgust",
        _ if table < FIRST_LOCAL_TABLE => number > 0 && wmo_number == number,
        _ => is_ecmwf && ecmwf_code == local,
    });
    let (name, title) = (format!("var{code}"), format!("Parameter {number} of table {table}"));
    variable(known.map_or([&name, &title, ""], |known| [known.0, known.1, known.2]), code, level)
}

/// Turns the title and unit of a rate into those of its total. GRIB 2 gives a total the code of the rate that
/// was accumulated, so kg/m²/s must become kg/m².
pub(super) fn accumulated(rate: Variable) -> Variable {
    match rate.unit.strip_suffix("/s").filter(|_| rate.title.contains(" rate")) {
        Some(unit) => Variable { title: rate.title.replace(" rate", ""), unit: unit.into(), ..rate },
        None => rate,
    }
}

/// Describes a GRIB 2 parameter. One that is not in this file's tables takes its title from the WMO's code
/// table 4.2, if it is listed there.
pub(super) fn grib2_variable(
    codes @ [discipline, category, number]: [u8; 3],
    centre: u64,
    level: &str,
) -> Variable {
    let (code, is_local) =
        (format!("{discipline}_{category}_{number}"), codes.iter().any(|code| *code >= FIRST_LOCAL_CODE));
    // The local codes in `PARAMETERS` are ECMWF's.
    let common = PARAMETERS
        .iter()
        .find(|known| known.3 == codes && codes != NONE && (!is_local || centre == u64::from(ECMWF)))
        .map(|known| [known.0, known.1, known.2]);
    let known = common
        .or(LOCAL.iter().find(|local| (local.0.into(), local.1) == (centre, codes)).map(|local| local.2));
    let listed = CodeTable4_2::new(discipline, category).lookup(number.into()).to_string();
    let is_listed =
        !(is_local || listed.is_empty() || listed.starts_with("code '") || listed.starts_with("Reserved"));
    let (name, title) = (
        format!("var{code}"),
        if is_listed { listed } else { format!("Parameter {discipline}.{category}.{number}") },
    );
    variable(known.unwrap_or([&name, &title, ""]), code, level)
}
