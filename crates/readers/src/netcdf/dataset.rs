//! One NetCDF file: its variables, and their values.

use std::sync::Arc;

use hdf5_reader::{Storage, StorageBuffer};
use lull_forecast::Error;
use netcdf_reader::{
    NcDimension, NcFile, NcGroup, NcMetadataMode, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, NcVariable,
};

use super::attributes::{Attributes, dimension_of, group_of, is_numeric, short_name};
use super::calendar::TimeEncoding;
use super::filters::{MOST_BYTES, filters};
use super::unpacking::unpack;
use crate::input::Input;

#[derive(Clone)]
pub(super) struct Dataset {
    pub input: Arc<Input>,
    file: Arc<NcFile>,
    /// The variables of all the file's groups, each named by its full path.
    pub variables: Arc<[NcVariable]>,
}

impl Storage for Input {
    fn len(&self) -> u64 {
        Input::len(self)
    }

    fn read_range(&self, offset: u64, length: usize) -> hdf5_reader::error::Result<StorageBuffer> {
        let bytes = self.read(offset..offset.saturating_add(length as u64));
        bytes.map(StorageBuffer::from_vec).map_err(|_| std::io::Error::other("the file ends too soon").into())
    }
}

fn failure(input: &Input, error: netcdf_reader::Error) -> Error {
    let cause = error.to_string();
    let kind =
        if cause.contains("unsupported") { "uses what is not supported" } else { "is damaged or cut off" };
    let filters = [("32001", "Blosc"), ("32004", "LZ4")];
    let filter = filters.iter().find(|(number, _)| cause.contains("filter") && cause.contains(number));
    let remedy = filter
        .map(|(_, name)| format!(". It is compressed with {name}: copy it with `nccopy -F none`"))
        .unwrap_or_default();
    input.refusal(format!("the NetCDF file {kind} ({}){remedy}", cause.chars().take(160).collect::<String>()))
}

/// Appends the variables of a group and of all its subgroups, with `path` put before their names.
fn gather(group: &NcGroup, path: &str, variables: &mut Vec<NcVariable>) {
    variables.extend(
        group.variables.iter().map(|own| NcVariable { name: format!("{path}{}", own.name), ..own.clone() }),
    );
    group.groups.iter().for_each(|inner| gather(inner, &format!("{path}{}/", inner.name), variables));
}

impl Dataset {
    pub fn open(input: Arc<Input>) -> Result<Self, Error> {
        // The chunk cache is off. No chunk is read twice, and with one file for each hour the caches of all
        // the files would take much memory.
        let options = NcOpenOptions {
            chunk_cache_bytes: 0,
            metadata_mode: NcMetadataMode::Lossy,
            max_chunk_bytes: MOST_BYTES,
            max_read_bytes: MOST_BYTES,
            filter_registry: Some(filters()),
            ..NcOpenOptions::default()
        };
        let file = NcFile::from_storage_with_options(input.clone(), options)
            .map_err(|error| failure(&input, error))?;
        let mut variables = Vec::new();
        gather(file.root_group().map_err(|error| failure(&input, error))?, "", &mut variables);
        Ok(Self { input, file: Arc::new(file), variables: variables.into() })
    }

    pub fn variable(&self, name: &str) -> Option<&NcVariable> {
        self.variables
            .iter()
            .find(|own| own.name == name)
            .or_else(|| self.variables.iter().find(|own| short_name(own) == name))
    }

    /// Finds the variable that an attribute of `variable` refers to by `name`. The search begins in the group
    /// of `variable`, goes up through the enclosing groups, and finally tries the whole file.
    pub fn resolve(&self, variable: &NcVariable, name: &str) -> Option<&NcVariable> {
        let namesakes = self.variables.iter().filter(|other| short_name(other) == name);
        let visible = namesakes.filter(|other| variable.name.starts_with(group_of(other)));
        visible.max_by_key(|other| other.name.len()).or_else(|| self.variable(name.trim_start_matches('/')))
    }

    /// The variables that could be coordinates of `variable`: the numeric ones that have no dimension that it
    /// lacks. Those in the nearest group come first.
    pub fn coordinate_candidates<'a>(
        &'a self,
        variable: &NcVariable,
    ) -> impl Iterator<Item = &'a NcVariable> + Clone + use<'a> {
        let is_shared = |dimension: &NcDimension| dimension_of(variable, dimension).is_some();
        let candidates = self.variables.iter().filter(|other| {
            other.name != variable.name && is_numeric(other) && other.dimensions.iter().all(is_shared)
        });
        let (mut visible, others): (Vec<_>, Vec<_>) =
            candidates.partition(|other| variable.name.starts_with(group_of(other)));
        visible.sort_by_key(|other| std::cmp::Reverse(group_of(other).len()));
        // Two groups may each have their own coordinates, on dimensions that have the same name and size. A
        // coordinate in a nearer group then hides the one in the other group.
        let mut found: Vec<&NcVariable> = Vec::new();
        for other in visible.into_iter().chain(others) {
            let hides = |nearer: &&NcVariable| {
                let is_one_dimensional = |own: &NcVariable| own.dimensions.len() == 1;
                group_of(nearer) != group_of(other)
                    && (short_name(nearer) == short_name(other)
                        || !variable.name.starts_with(group_of(other))
                            && is_one_dimensional(nearer)
                            && is_one_dimensional(other)
                            && dimension_of(nearer, &other.dimensions[0]).is_some())
            };
            if !found.iter().any(hides) {
                found.push(other);
            }
        }
        found.into_iter()
    }

    /// Reads a variable of text as one string for each index of its first dimension. The list is empty if the
    /// variable cannot be read as text.
    pub fn strings(&self, variable: &NcVariable) -> Vec<String> {
        self.file.read_variable_as_strings(&variable.name).unwrap_or_default()
    }

    /// Reads part of a variable as physical values: scaled and offset, and NaN where they are missing.
    pub fn read(&self, variable: &NcVariable, selections: Vec<NcSliceInfoElem>) -> Result<Vec<f64>, Error> {
        let read = match selections.is_empty() {
            true => self.file.read_variable_as_f64(&variable.name),
            false => self.file.read_variable_slice_as_f64(&variable.name, &NcSliceInfo { selections }),
        };
        let array = read.map_err(|error| failure(&self.input, error))?;
        let mut values = if array.is_standard_layout() {
            array.into_raw_vec_and_offset().0
        } else {
            array.into_iter().collect()
        };
        unpack(variable, &mut values);
        Ok(values)
    }

    /// Reads a coordinate variable. Along each dimension, `fixed` gives the one index to read, or `None` to
    /// read them all.
    pub fn read_along(
        &self,
        variable: &NcVariable,
        fixed: impl Fn(&NcDimension) -> Option<u64>,
    ) -> Result<Vec<f64>, Error> {
        let count: f64 = variable
            .dimensions
            .iter()
            .filter(|dimension| fixed(dimension).is_none())
            .map(|dimension| dimension.size as f64)
            .product();
        if count > crate::MOST_POINTS {
            return Err(Error::PastLimit(format!(
                "a coordinate claims {count} values, and the limit is 50 million: the file may be damaged"
            )));
        }
        let select = |dimension: &NcDimension| {
            fixed(dimension).map_or(
                NcSliceInfoElem::Slice { start: 0, end: dimension.size, step: 1 },
                NcSliceInfoElem::Index,
            )
        };
        // The valid range of a coordinate is ignored, because it often describes another extract of the same
        // data.
        let attributes = variable
            .attributes
            .iter()
            .filter(|attribute| !attribute.name.starts_with("valid_"))
            .cloned()
            .collect();
        self.read(
            &NcVariable { attributes, ..variable.clone() },
            variable.dimensions.iter().map(select).collect(),
        )
    }

    /// A label for each index of a dimension, such as `850 hPa`, taken from its coordinate variable. Without
    /// a usable coordinate, the labels are the indices themselves.
    pub fn labels(&self, variable: &NcVariable, dimension: &NcDimension) -> Result<Vec<String>, Error> {
        let coordinate = self
            .resolve(variable, &dimension.name)
            .filter(|own| own.dimensions.first().is_some_and(|first| first.name == dimension.name));
        let labels = match coordinate {
            Some(own) if is_numeric(own) && own.dimensions.len() == 1 => {
                let (unit, encoding) = (own.text("units"), TimeEncoding::of(own).and_then(Result::ok));
                let label = |value: f64| match &encoding {
                    Some(encoding) => encoding.label(value),
                    None => format!("{} {}", value as f32, if unit == "1" { "" } else { &unit })
                        .trim_end()
                        .to_owned(),
                };
                self.read_along(own, |_| None)?.into_iter().map(label).collect()
            }
            Some(own) if own.dimensions.iter().all(|dimension| dimension.size <= super::MOST_LEVELS) => {
                self.strings(own)
            }
            _ => Vec::new(),
        };
        Ok(if labels.len() as u64 == dimension.size {
            labels
        } else {
            (0..dimension.size).map(|index| index.to_string()).collect()
        })
    }
}
