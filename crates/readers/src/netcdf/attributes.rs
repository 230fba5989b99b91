//! Reads a variable's attributes, name and dimensions.

use netcdf_reader::{NcDimension, NcType, NcVariable};

pub(super) trait Attributes {
    /// The text of an attribute, or an empty string if the variable has no such attribute.
    fn text(&self, name: &str) -> String;
    /// The numbers in an attribute. A single number that is written as text is accepted too.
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

/// A variable's name without the path of its group.
pub(super) fn short_name(variable: &NcVariable) -> &str {
    variable.name.rsplit('/').next().unwrap_or_default()
}

/// Whether a variable's own name, in lower case, or its `standard_name` is one of `names`.
pub(super) fn is_named(variable: &NcVariable, names: &[&str]) -> bool {
    names.contains(&short_name(variable).to_lowercase().as_str())
        || names.contains(&variable.text("standard_name").as_str())
}

/// The index of a dimension among a variable's dimensions, if the variable has one of that name and size.
pub(super) fn dimension_of(variable: &NcVariable, dimension: &NcDimension) -> Option<usize> {
    variable.dimensions.iter().position(|own| (&own.name, own.size) == (&dimension.name, dimension.size))
}

pub(super) fn is_numeric(variable: &NcVariable) -> bool {
    variable.dtype.is_primitive() && !matches!(variable.dtype, NcType::Char | NcType::String)
}

/// The path of a variable's group, ending in a slash. The path of the root group is empty.
pub(super) fn group_of(variable: &NcVariable) -> &str {
    &variable.name[..variable.name.len() - short_name(variable).len()]
}
