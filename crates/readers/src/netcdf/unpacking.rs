//! Turns stored numbers into physical values, by applying the scale and offset, the fill values and the valid
//! range.

use netcdf_reader::{NcType, NcVariable};

use super::attributes::Attributes;

/// For each type, the value that the netCDF library stores where nothing was written, unless the variable has
/// a `_FillValue`.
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

/// Whether a scenario saved with `rules` 1 or 2 may have got wrong values from this variable. Those rules
/// took the default fill value of a packed variable for real data.
pub(super) fn was_misread(variable: &NcVariable) -> bool {
    ["_FillValue", "missing_value"].iter().all(|name| variable.attribute(name).is_none())
        && variable.attribute("scale_factor").is_some()
}

/// Replaces each stored number by its physical value, or by NaN if it is missing or invalid.
pub(super) fn unpack(variable: &NcVariable, values: &mut [f64]) {
    let (is_float, bytes) =
        (matches!(variable.dtype, NcType::Float | NcType::Double), variable.dtype.size().unwrap_or(8));
    // NetCDF 3 has no unsigned types, so unsigned integers are stored as signed ones and marked with
    // `_Unsigned`. Adding `wrap` to a negative number restores the unsigned one.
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
    let mut fill_values = [variable.numbers("_FillValue"), variable.numbers("missing_value")].concat();
    if variable.attribute("_FillValue").is_none() {
        fill_values
            .extend(DEFAULT_FILLS.iter().filter(|(kind, _)| *kind == variable.dtype).map(|fill| fill.1));
    }
    fill_values.iter_mut().for_each(|fill| *fill = stored(*fill));
    let (scale, offset) =
        (variable.number("scale_factor").unwrap_or(1.0), variable.number("add_offset").unwrap_or(0.0));
    let range = variable.numbers("valid_range");
    let bound = |side: usize, name| range.get(side).copied().or(variable.number(name)).map(stored);
    let (low, high) =
        (bound(0, "valid_min").unwrap_or(f64::NEG_INFINITY), bound(1, "valid_max").unwrap_or(f64::INFINITY));
    // The valid range normally applies to the stored numbers. If those are integers and the range is given in
    // floating point, it applies to the unpacked values.
    let is_unpacked =
        !is_float && ["valid_range", "valid_min", "valid_max"].iter().any(|name| variable.holds_floats(name));
    for value in values {
        let raw = if *value < 0.0 { *value + wrap } else { *value };
        let unpacked = raw * scale + offset;
        let is_valid =
            (low..=high).contains(if is_unpacked { &unpacked } else { &raw }) && unpacked.is_finite();
        *value = if is_valid && !fill_values.contains(&raw) { unpacked } else { f64::NAN };
    }
}
