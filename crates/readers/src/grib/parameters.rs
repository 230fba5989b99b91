//! The names and units of the parameters that people route through. The codes are the WMO's, ECMWF's and JMA's.

use grib::codetables::{CodeTable4_2, Lookup};
use lull_core::reading::{Statistic, Variable};

/// Its names, of which the first is its own; what it is; its unit; and its code in GRIB 2, in the
/// WMO's table for GRIB 1, and in ECMWF's as 1000 × table + number. A code is 0 or 255 where there is none.
type Parameter = (&'static str, &'static str, &'static str, [u8; 3], u8, u32);

const NONE: [u8; 3] = [255; 3];
const JMA: u64 = 34;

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

/// Codes from 192 on mean what each centre says: a centre, a code, and the first three of the above.
const LOCAL: [(u64, [u8; 3], [&str; 3]); 3] = [
    (7, [0, 16, 196], ["refc", "Composite radar reflectivity", "dB"]),
    (JMA, [0, 13, 192], ["dust", "Dust near the ground", "kg/m³"]),
    (JMA, [0, 13, 193], ["dust_column", "Dust in the whole column", "kg/m²"]),
];

/// These have a name of their own at their usual level.
const AT_A_LEVEL: [[&str; 3]; 6] = [
    ["t", "2 m above ground", "t2m"],
    ["dpt", "2 m above ground", "d2m"],
    ["ws", "10 m above ground", "si10"],
    ["u", "10 m above ground", "u10"],
    ["v", "10 m above ground", "v10"],
    ["sp", "mean sea level", "msl"],
];

fn own_name(names: &str) -> &str {
    names.split(' ').next().unwrap_or_default()
}

/// `code` is also a name by which it can be chosen.
fn variable([names, title, unit]: [&str; 3], code: String, level: &str) -> Variable {
    let special =
        AT_A_LEVEL.iter().find(|[general, usual, _]| (*general, *usual) == (own_name(names), level));
    let special = special.and_then(|[.., name]| PARAMETERS.iter().find(|known| own_name(known.0) == *name));
    let [names, title] = special.map_or([names, title], |known| [known.0, known.1]);
    let aliases = names.split(' ').skip(1).map(String::from).chain([format!("var{code}"), code]).collect();
    Variable { name: own_name(names).into(), aliases, title: title.into(), unit: unit.into(), frames: 0 }
}

/// What ECMWF's parameters are by their very names, though a message may call them instants.
#[derive(Clone, Copy)]
pub(super) enum Implied {
    TotalSinceTheRun,
    /// Over so many hours, or else since the step before.
    Extreme(Statistic, Option<f64>),
}

pub(super) fn implied_by_ecmwf(table: u8, number: u8) -> Option<Implied> {
    Some(match 1000 * u32::from(table) + u32::from(number) {
        128_142 | 128_143 | 128_144 | 128_228 | 228_228 => Implied::TotalSinceTheRun,
        128_049 | 128_201 => Implied::Extreme(Statistic::Maximum, None),
        228_028 | 228_026 => Implied::Extreme(Statistic::Maximum, Some(3.0)),
        128_123 | 128_121 => Implied::Extreme(Statistic::Maximum, Some(6.0)),
        128_202 => Implied::Extreme(Statistic::Minimum, None),
        228_027 => Implied::Extreme(Statistic::Minimum, Some(3.0)),
        128_122 => Implied::Extreme(Statistic::Minimum, Some(6.0)),
        _ => return None,
    })
}

/// In GRIB 1, ECMWF renames these as their intervals grow. The first name stands for all.
pub(super) const RENAMED: [[&str; 3]; 3] = [
    ["gust", "10fg3", "10fg6"],
    ["var128_201", "var228_26", "var128_121"],
    ["var128_202", "var228_27", "var128_122"],
];

pub(super) fn of_first_edition(table: u8, number: u8, centre: u8, is_ecmwf: bool, level: &str) -> Variable {
    const METEO_FRANCE: u8 = 85;
    const HARMONIE: u8 = 253;
    let (code, local) = (format!("{table}_{number}"), 1000 * u32::from(table) + u32::from(number));
    let known = PARAMETERS.iter().find(|known| match number {
        // These two give a gust as its components.
        162 | 163 if table == HARMONIE || centre == METEO_FRANCE && table < 128 => {
            known.3 == [0, 2, number - 139]
        }
        _ if table < 128 => number > 0 && known.4 == number,
        _ => is_ecmwf && known.5 == local,
    });
    let (name, title) = (format!("var{code}"), format!("Parameter {number} of table {table}"));
    variable(known.map_or([&name, &title, ""], |known| [known.0, known.1, known.2]), code, level)
}

/// GRIB 2 names a total by the rate that was summed.
pub(super) fn summed(rate: Variable) -> Variable {
    match rate.unit.strip_suffix("/s").filter(|_| rate.title.contains(" rate")) {
        Some(unit) => Variable { title: rate.title.replace(" rate", ""), unit: unit.into(), ..rate },
        None => rate,
    }
}

pub(super) fn of_second_edition(
    codes @ [discipline, category, number]: [u8; 3],
    centre: u64,
    level: &str,
) -> Variable {
    let (code, is_local) =
        (format!("{discipline}_{category}_{number}"), codes.iter().any(|code| *code >= 192));
    let common = PARAMETERS
        .iter()
        .find(|known| known.3 == codes && codes != NONE && (!is_local || centre == 98))
        .map(|known| [known.0, known.1, known.2]);
    let known =
        common.or(LOCAL.iter().find(|local| (local.0, local.1) == (centre, codes)).map(|local| local.2));
    let listed = CodeTable4_2::new(discipline, category).lookup(number.into()).to_string();
    let is_listed =
        !(is_local || listed.is_empty() || listed.starts_with("code '") || listed.starts_with("Reserved"));
    let (name, title) = (
        format!("var{code}"),
        if is_listed { listed } else { format!("Parameter {discipline}.{category}.{number}") },
    );
    variable(known.unwrap_or([&name, &title, ""]), code, level)
}
