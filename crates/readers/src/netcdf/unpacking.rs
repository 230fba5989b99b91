//! From stored numbers to what they mean: scale and offset, fill values and valid ranges.

use netcdf_reader::{NcType, NcVariable};

use super::attributes::Attributes;

/// The netCDF library fills what was never written with these.
const DEFAULT_FILLS: [(NcType, f64); 8] = [
    (NcType::Short, -32767.0),
    (NcType::Int, -2147483647.0),
    (NcType::Int64, -9223372036854775806.0),
    (NcType::UShort, 65535.0),
    (NcType::UInt, 4294967295.0),
    (NcType::UInt64, 18446744073709551614.0),
    (NcType::Float, 9.969209968386869e36),
    (NcType::Double, 9.969209968386869e36),
];

/// Earlier rules took the default fill of a packed variable for a value.
pub(super) fn was_misread(variable: &NcVariable) -> bool {
    ["_FillValue", "missing_value"].iter().all(|name| variable.attribute(name).is_none())
        && variable.attribute("scale_factor").is_some()
}

pub(super) fn unpack(variable: &NcVariable, values: &mut [f64]) {
    let (is_float, bytes) =
        (matches!(variable.dtype, NcType::Float | NcType::Double), variable.dtype.size().unwrap_or(8));
    // NetCDF 3 has no unsigned types, and says so in an attribute.
    let wrap = if !is_float && variable.text("_Unsigned").eq_ignore_ascii_case("true") {
        256f64.powi(bytes as i32)
    } else {
        0.0
    };
    let stored = |value: f64| {
        if variable.dtype == NcType::Float {
            f64::from(value as f32)
        } else if value < 0.0 {
            value + wrap
        } else {
            value
        }
    };
    let mut marks = [variable.numbers("_FillValue"), variable.numbers("missing_value")].concat();
    if variable.attribute("_FillValue").is_none() {
        marks.extend(DEFAULT_FILLS.iter().filter(|(kind, _)| *kind == variable.dtype).map(|fill| fill.1));
    }
    marks.iter_mut().for_each(|mark| *mark = stored(*mark));
    let (scale, offset) =
        (variable.number("scale_factor").unwrap_or(1.0), variable.number("add_offset").unwrap_or(0.0));
    let range = variable.numbers("valid_range");
    let bound = |side: usize, name| range.get(side).copied().or(variable.number(name)).map(stored);
    let (low, high) =
        (bound(0, "valid_min").unwrap_or(f64::NEG_INFINITY), bound(1, "valid_max").unwrap_or(f64::INFINITY));
    // A range in a type other than the packed one is of unpacked values.
    let is_unpacked =
        !is_float && ["valid_range", "valid_min", "valid_max"].iter().any(|name| variable.holds_floats(name));
    for value in values {
        let raw = if *value < 0.0 { *value + wrap } else { *value };
        let meant = raw * scale + offset;
        let is_valid = (low..=high).contains(if is_unpacked { &meant } else { &raw }) && meant.is_finite();
        *value = if is_valid && !marks.contains(&raw) { meant } else { f64::NAN };
    }
}
