//! Reads NumPy's `.npy` files. An `.npz` file is a zip archive of those.

use std::sync::Arc;

use half::f16;
use lull_forecast::reading::{ArrayValues, Reading, Variable, choose_value};
use lull_forecast::{Error, Forecast};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::input::Input;

/// NumPy itself refuses a longer header, which could take very long to parse.
const MOST_HEADER_BYTES: usize = 10_000;
/// The values are read in parts of this size, so that the file is never in memory beside them.
const PART_BYTES: u64 = 1 << 22;

struct NpyFile<'a> {
    input: &'a Input,
    header: NpyHeader,
    /// Where the values begin.
    body: u64,
}

/// Reads the one array of three axes among some files, or the one that the user has chosen.
pub(crate) fn read(inputs: &[Arc<Input>], reading: &mut Reading) -> Result<Forecast, Error> {
    if let [input] = inputs {
        let variable = if input.is_one_of_several { variable_of(input) } else { Variable::default() };
        return Forecast::of_array(NpyFile::open(input)?.values(reading)?, &variable, Vec::new(), reading);
    }
    // An archive often holds the start, the goal or the axes beside the threat.
    let mut files = inputs.iter().map(|input| NpyFile::open(input)).collect::<Result<Vec<_>, _>>()?;
    files.retain(|file| file.header.shape().len() == 3);
    if files.is_empty() {
        return Err(Error::bad_table(
            "none of the arrays has three axes, as a threat needs: threat[step, row, column]",
        ));
    }
    let variables: Vec<_> = files.iter().map(|file| variable_of(file.input)).collect();
    let index = choose_array(&variables, reading)?;
    Forecast::of_array(files[index].values(reading)?, &variables[index], Vec::new(), reading)
}

/// The index of the array that the user has chosen, or of the only one.
pub(crate) fn choose_array(variables: &[Variable], reading: &mut Reading) -> Result<usize, Error> {
    let chosen = choose_value(variables, "array", reading);
    // A forecast's two components are offered as their magnitude. Arrays are only used as they are.
    reading.menu.values = variables.iter().map(|own| [own.name.clone(), own.name.clone()]).collect();
    match chosen?[..] {
        [index] => Ok(index),
        _ => Err(Error::bad_table("there is more than one array. Choose one of them (--value-column)")),
    }
}

fn variable_of(input: &Input) -> Variable {
    Variable { name: input.name.strip_suffix(".npy").unwrap_or(&input.name).into(), ..Variable::default() }
}

impl<'a> NpyFile<'a> {
    fn open(input: &'a Input) -> Result<Self, Error> {
        let head = input.read_up_to(0, MOST_HEADER_BYTES + 12)?;
        let damaged =
            || input.refusal("the array's header is damaged or cut off: save it again with numpy.save");
        let (start, length) = match *head.get(6..12).ok_or_else(damaged)? {
            [1, _, a, b, ..] => (10, u32::from_le_bytes([a, b, 0, 0])),
            [_, _, a, b, c, d] => (12, u32::from_le_bytes([a, b, c, d])),
            _ => return Err(damaged()),
        };
        let text = head[start..].get(..length as usize).ok_or_else(damaged)?;
        // Loading a pickle would run whatever code is in it.
        if text.windows(3).any(|run| matches!(run, b"|O'" | b"|O8" | b"|O4")) {
            return Err(input.refusal(
                "the file holds pickled Python objects, which are never loaded: save numbers, with numpy.save(name, numpy.asarray(threat, float))",
            ));
        }
        // The parser takes twice as long for each level of brackets, and an array of numbers has two.
        if text.iter().filter(|byte| b"{[(".contains(byte)).count() > 2 {
            return Err(not_numbers(input, "records"));
        }
        let header = NpyHeader::from_reader(&head[..]).map_err(|_| damaged())?;
        Ok(Self { input, header, body: start as u64 + u64::from(length) })
    }

    fn values(&self, reading: &mut Reading) -> Result<ArrayValues, Error> {
        let Self { input, header, body } = self;
        let DType::Plain(kind) = header.dtype() else { return Err(not_numbers(input, "records")) };
        let (size, is_big_endian) = (kind.size_field() as usize, kind.endianness() == Endianness::Big);
        let decode = decoder(kind.type_char(), size)
            .ok_or_else(|| not_numbers(input, &format!("values of the type {kind}")))?;
        // The shape is checked as the user knows it, before it is reversed for a file in Fortran's order.
        let mut array = ArrayValues::new(header.shape())?;
        let is_reversed = header.order() == Order::Fortran;
        if is_reversed {
            array = ArrayValues::new(&Vec::from_iter(header.shape().iter().rev().copied()))?;
        }
        let end = body + header.len() * size as u64;
        if end > input.len() {
            return Err(input.cut_off(end));
        }
        for start in (*body..end).step_by(PART_BYTES as usize) {
            let mut part = input.read(start..end.min(start + PART_BYTES))?;
            if is_big_endian {
                part.chunks_exact_mut(size).for_each(<[u8]>::reverse);
            }
            decode(&part, &mut array);
            (reading.progress)(start as f64 / end as f64);
        }
        Ok(if is_reversed { array.transposed([2, 1, 0]) } else { array })
    }
}

fn not_numbers(input: &Input, what: &str) -> Error {
    input.refusal(format!(
        "the array holds {what}, and a threat needs real numbers: save it as float32 or float64"
    ))
}

/// What adds little-endian values of some type and size to an array, if they are real numbers.
fn decoder(kind: TypeChar, size: usize) -> Option<fn(&[u8], &mut ArrayValues)> {
    macro_rules! of {
        ($type:ty) => {
            |bytes, array| {
                array.extend(bytes.as_chunks().0.iter().map(|&value| <$type>::from_le_bytes(value) as f64))
            }
        };
    }
    Some(match (kind, size) {
        (TypeChar::Float, 2) => |bytes, array| {
            array.extend(bytes.as_chunks().0.iter().map(|&value| f16::from_le_bytes(value).to_f64()))
        },
        (TypeChar::Float, 4) => of!(f32),
        (TypeChar::Float, 8) => of!(f64),
        (TypeChar::Int, 1) => of!(i8),
        (TypeChar::Int, 2) => of!(i16),
        (TypeChar::Int, 4) => of!(i32),
        (TypeChar::Int, 8) => of!(i64),
        (TypeChar::Uint | TypeChar::Bool, 1) => of!(u8),
        (TypeChar::Uint, 2) => of!(u16),
        (TypeChar::Uint, 4) => of!(u32),
        (TypeChar::Uint, 8) => of!(u64),
        _ => return None,
    })
}
