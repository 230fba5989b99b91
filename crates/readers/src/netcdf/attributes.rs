//! What a variable says of itself.

use netcdf_reader::{NcDimension, NcType, NcVariable};

pub(super) trait Attributes {
    /// It is empty if there is none.
    fn text(&self, name: &str) -> String;
    fn numbers(&self, name: &str) -> Vec<f64>;
    fn holds_floats(&self, name: &str) -> bool;
    fn number(&self, name: &str) -> Option<f64> {
        self.numbers(name).first().copied()
    }
}

impl Attributes for NcVariable {
    fn text(&self, name: &str) -> String {
        let text = self.attribute(name).and_then(|attribute| attribute.value.as_string()).unwrap_or_default();
        text.replace(char::is_control, " ").trim().chars().take(400).collect()
    }

    fn numbers(&self, name: &str) -> Vec<f64> {
        let numbers = self.attribute(name).and_then(|attribute| attribute.value.as_f64_vec());
        numbers.unwrap_or_else(|| self.text(name).parse().into_iter().collect())
    }

    fn holds_floats(&self, name: &str) -> bool {
        use netcdf_reader::NcAttrValue::{Doubles, Floats};
        self.attribute(name).is_some_and(|attribute| matches!(attribute.value, Floats(_) | Doubles(_)))
    }
}

pub(super) fn short_name(variable: &NcVariable) -> &str {
    variable.name.rsplit('/').next().unwrap_or_default()
}

/// Where a dimension stands among a variable's.
pub(super) fn dimension_of(variable: &NcVariable, dimension: &NcDimension) -> Option<usize> {
    variable.dimensions.iter().position(|own| (&own.name, own.size) == (&dimension.name, dimension.size))
}

pub(super) fn is_numeric(variable: &NcVariable) -> bool {
    variable.dtype.is_primitive() && !matches!(variable.dtype, NcType::Char | NcType::String)
}

/// The path of a variable's group, with a slash at its end unless it is the root.
pub(super) fn group_of(variable: &NcVariable) -> &str {
    &variable.name[..variable.name.len() - short_name(variable).len()]
}
