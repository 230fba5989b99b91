//! What the first screen needs, from the linker's record of what refers to what.
//!
//! wasm-bindgen and wasm-opt drop that record, but they move no data and no slot of the function table.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use anyhow::{Context, Result};
use wasmparser::{KnownCustom, Linking, RelocationType, SymbolInfo};

use super::module::{Module, all};

/// All that is reached only through a function with this in its name can wait.
const MARK: &str = "run_later";

/// What can wait for the rest.
#[derive(Default)]
pub(super) struct Spare {
    pub slots: HashSet<u32>,
    pub addresses: HashSet<u32>,
}

/// `linked` is the module as the linker left it.
pub(super) fn spare(linked: &Module) -> Result<Spare> {
    let (symbols, references) = record(linked)?;
    // Each symbol's place in the file.
    let extents: Vec<_> = symbols.iter().map(|symbol| extent(linked, symbol).unwrap_or(0..0)).collect();
    let function =
        |symbol: &SymbolInfo| if let SymbolInfo::Func { index, .. } = symbol { Some(*index) } else { None };
    let is_marked = |symbol: &SymbolInfo| matches!(symbol, SymbolInfo::Func { name: Some(name), .. } if name.contains(MARK));

    let is_root =
        |&number: &usize| function(&symbols[number]).is_some_and(|index| linked.entrances.contains(&index));
    let (mut ahead, mut is_needed): (Vec<_>, _) =
        ((0..symbols.len()).filter(is_root).collect(), vec![false; symbols.len()]);
    while let Some(number) = ahead.pop() {
        if !is_marked(&symbols[number]) && !std::mem::replace(&mut is_needed[number], true) {
            ahead.extend(references.range(extents[number].clone()).map(|(_, target)| target));
        }
    }

    // Symbols may share a function or overlap, and then one that is needed decides.
    let (mut needed_functions, mut bytes) = (HashSet::new(), HashMap::new());
    for (symbol, is_needed) in symbols.iter().zip(is_needed) {
        needed_functions.extend(function(symbol).filter(|_| is_needed));
        addresses(linked, symbol)
            .unwrap_or(0..0)
            .for_each(|address| *bytes.entry(address).or_insert(false) |= is_needed);
    }
    Ok(Spare {
        slots: linked
            .slots
            .iter()
            .filter(|(_, index)| !needed_functions.contains(index))
            .map(|(slot, _)| *slot)
            .collect(),
        addresses: bytes
            .into_iter()
            .filter(|(_, is_needed)| !is_needed)
            .map(|(address, _)| address)
            .collect(),
    })
}

/// The symbols, and for each place in the file that refers to one, its number.
fn record<'a>(linked: &Module<'a>) -> Result<(Vec<SymbolInfo<'a>>, BTreeMap<usize, usize>)> {
    let (mut symbols, mut references) = (None, BTreeMap::new());
    for section in &linked.customs {
        match section.as_known() {
            KnownCustom::Linking(parts) => {
                for part in parts.subsections() {
                    let Linking::SymbolTable(table) = part? else { continue };
                    symbols = Some(all(table)?);
                }
            }
            KnownCustom::Reloc(list) => {
                let start = linked.sections[list.section_index() as usize].start;
                let entries =
                    all(list.entries())?.into_iter().filter(|entry| entry.ty != RelocationType::TypeIndexLeb);
                references.extend(entries.map(|entry| (start + entry.offset as usize, entry.index as usize)));
            }
            _ => {}
        }
    }
    Ok((symbols.context("the linker has kept no record")?, references))
}

fn extent(linked: &Module, symbol: &SymbolInfo) -> Option<Range<usize>> {
    match symbol {
        SymbolInfo::Func { index, .. } => {
            linked.body(*index).map(|body| body.range().start as usize..body.range().end as usize)
        }
        SymbolInfo::Data { symbol: Some(data), .. } => {
            let start = linked.data.get(data.index as usize)?.start + data.offset as usize;
            Some(start..start + data.size as usize)
        }
        _ => None,
    }
}

fn addresses(linked: &Module, symbol: &SymbolInfo) -> Option<Range<u32>> {
    let SymbolInfo::Data { symbol: Some(data), .. } = symbol else { return None };
    let start = linked.data.get(data.index as usize)?.address + data.offset;
    Some(start..start + data.size)
}
