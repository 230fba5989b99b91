//! Writes the two parts of a module.

use anyhow::{Context, Result, anyhow};
use wasm_encoder::reencode::{self, Reencode, RoundtripReencoder};
use wasm_encoder::{
    CodeSection, ConstExpr, DataSection, ElementSection, Elements, EntityType, ExportKind, ExportSection,
    Function, FunctionSection, ImportSection, RawSection, SectionId,
};

use super::Split;
use super::module::{Module, Section};

/// The rest imports from a module of this name.
const FIRST: &str = "first";
/// The first part's export that fills the slots of the rest, until that has come.
const ALARM: &str = "miss_the_rest";

pub(super) fn first(module: &Module, split: &Split) -> Result<Vec<u8>> {
    let alarm = module.exports.iter().find(|export| export.name == ALARM).context("it has no alarm")?.index;
    let slots = module
        .slots
        .iter()
        .map(|(&slot, &function)| (slot, if split.spare.slots.contains(&slot) { alarm } else { function }));
    let mut part = wasm_encoder::Module::new();
    for &Section { id, bytes: data, .. } in &module.sections {
        match id {
            _ if id == SectionId::Export as u8 => part.section(&exports(module, split)?),
            _ if id == SectionId::Element as u8 => {
                part.section(&elements(module, &slots.clone().collect::<Vec<_>>()))
            }
            _ if id == SectionId::Code as u8 => part.section(&first_code(module, split)),
            _ if id == SectionId::Data as u8 => part.section(&first_data(module, split)),
            _ => part.section(&RawSection { id, data }),
        };
    }
    Ok(part.finish())
}

pub(super) fn rest(module: &Module, split: &Split) -> Result<Vec<u8>> {
    let mut imports = ImportSection::new();
    links(module, split)?.into_iter().for_each(|link| _ = imports.import(FIRST, &link.name, link.kind));
    let (mut functions, mut code) = (FunctionSection::new(), CodeSection::new());
    for &function in &split.moved {
        functions.function(module.functions[function as usize]);
        let body = module.body(function).context("an import cannot be moved")?;
        Renumbering(split)
            .parse_function_body(&mut code, body.clone())
            .map_err(|error| anyhow!("{error}"))?;
    }
    let slots = module.slots.iter().filter(|(slot, _)| split.spare.slots.contains(slot));
    let slots: Vec<_> =
        slots.map(|(&slot, &function)| Ok((slot, split.number_in_rest(function)?))).collect::<Result<_>>()?;
    let mut data = DataSection::new();
    for segment in &module.data {
        let bytes = (segment.address..).zip(segment.bytes.iter().copied());
        let spare: Vec<_> = bytes.filter(|(address, _)| split.spare.addresses.contains(address)).collect();
        runs(&spare).for_each(|(start, bytes)| _ = data.active(0, &start, bytes));
    }

    let types = module
        .sections
        .iter()
        .find(|section| section.id == SectionId::Type as u8)
        .context("it has no types")?;
    let mut part = wasm_encoder::Module::new();
    part.section(&RawSection { id: types.id, data: types.bytes }).section(&imports).section(&functions);
    part.section(&elements(module, &slots)).section(&code).section(&data);
    Ok(part.finish())
}

struct Renumbering<'a>(&'a Split);

impl Reencode for Renumbering<'_> {
    type Error = anyhow::Error;

    fn function_index(&mut self, function: u32) -> Result<u32, reencode::Error<Self::Error>> {
        self.0.number_in_rest(function).map_err(reencode::Error::UserError)
    }
}

/// Gathers items that are numbered in a row, and gives each run's first number.
fn runs<T: Copy>(items: &[(u32, T)]) -> impl Iterator<Item = (ConstExpr, Vec<T>)> {
    let runs = items.chunk_by(|a, b| a.0 + 1 == b.0);
    runs.map(|run| (ConstExpr::i32_const(run[0].0 as i32), run.iter().map(|item| item.1).collect()))
}

fn elements(module: &Module, slots: &[(u32, u32)]) -> ElementSection {
    let mut section = ElementSection::new();
    runs(slots).for_each(|(start, functions)| {
        _ = section.active(Some(module.function_table), &start, Elements::Functions(functions.into()))
    });
    section
}

/// Something that the first part exports for the rest.
struct Link {
    name: String,
    kind: EntityType,
    index: u32,
}

/// Tables, memories and globals keep their order, and so their numbers.
fn links(module: &Module, split: &Split) -> Result<Vec<Link>> {
    let mut all: Vec<_> = split
        .shared
        .iter()
        .map(|&function| (EntityType::Function(module.functions[function as usize]), function))
        .collect();
    for (&table, index) in module.tables.iter().zip(0..) {
        all.push((RoundtripReencoder.table_type(table)?.into(), index));
    }
    for (&memory, index) in module.memories.iter().zip(0..) {
        all.push((RoundtripReencoder.memory_type(memory)?.into(), index));
    }
    for (&global, index) in module.globals.iter().zip(0..) {
        all.push((RoundtripReencoder.global_type(global)?.into(), index));
    }
    Ok(all
        .into_iter()
        .enumerate()
        .map(|(number, (kind, index))| Link { name: number.to_string(), kind, index })
        .collect())
}

fn exports(module: &Module, split: &Split) -> Result<ExportSection> {
    let mut section = ExportSection::new();
    for export in &module.exports {
        section.export(export.name, RoundtripReencoder.export_kind(export.kind)?, export.index);
    }
    for Link { name, kind, index } in links(module, split)? {
        let kind = match kind {
            EntityType::Table(_) => ExportKind::Table,
            EntityType::Memory(_) => ExportKind::Memory,
            EntityType::Global(_) => ExportKind::Global,
            _ => ExportKind::Func,
        };
        section.export(&name, kind, index);
    }
    Ok(section)
}

fn first_code(module: &Module, split: &Split) -> CodeSection {
    // Nothing calls this. It holds the numbers of the functions after it in place.
    let (mut code, mut gap) = (CodeSection::new(), Function::new([]));
    gap.instructions().unreachable().end();
    for function in module.defined() {
        match module.body(function).filter(|_| split.moved.binary_search(&function).is_err()) {
            Some(body) => code.raw(body.as_bytes()),
            None => code.function(&gap),
        };
    }
    code
}

/// What is spare becomes zeros, which weigh next to nothing once they are compressed.
fn first_data(module: &Module, split: &Split) -> DataSection {
    let mut data = DataSection::new();
    for segment in &module.data {
        let kept = |(&byte, address)| if split.spare.addresses.contains(&address) { 0 } else { byte };
        let bytes: Vec<_> = segment.bytes.iter().zip(segment.address..).map(kept).collect();
        data.active(0, &ConstExpr::i32_const(segment.address as i32), bytes);
    }
    data
}
