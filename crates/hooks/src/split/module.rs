//! What must be known of a wasm module to split it. It may import only functions, as wasm-bindgen's do.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Result, bail};
use wasmparser::{
    ConstExpr, CustomSectionReader, DataKind, ElementItems, ElementKind, Export, ExternalKind, FunctionBody,
    GlobalType, MemoryType, Operator, Parser, Payload, TableType, TypeRef,
};

pub(super) struct Section<'a> {
    pub id: u8,
    /// Where its bytes are in the file.
    pub start: usize,
    pub bytes: &'a [u8],
}

pub(super) struct Segment<'a> {
    pub address: u32,
    /// Where its bytes are in the file.
    pub start: usize,
    pub bytes: &'a [u8],
}

#[derive(Default)]
pub(super) struct Module<'a> {
    pub sections: Vec<Section<'a>>,
    pub customs: Vec<CustomSectionReader<'a>>,
    /// The number of each function's type. Imported functions come first.
    pub functions: Vec<u32>,
    pub tables: Vec<TableType>,
    pub memories: Vec<MemoryType>,
    pub globals: Vec<GlobalType>,
    pub exports: Vec<Export<'a>>,
    /// The functions that are called from outside.
    pub entrances: Vec<u32>,
    /// The function in each slot of the function table, and that table's number.
    pub slots: BTreeMap<u32, u32>,
    pub function_table: u32,
    pub data: Vec<Segment<'a>>,
    bodies: Vec<FunctionBody<'a>>,
}

impl<'a> Module<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut module = Self::default();
        for payload in Parser::new(0).parse_all(bytes) {
            let payload = payload?;
            if let Some((id, Range { start, end })) = payload.as_section() {
                module.sections.push(Section {
                    id,
                    start: start as usize,
                    bytes: &bytes[start as usize..end as usize],
                });
            }
            module.note(payload)?;
        }
        let exported = module.exports.iter().filter(|export| export.kind == ExternalKind::Func);
        module.entrances.extend(exported.map(|export| export.index));
        Ok(module)
    }

    fn note(&mut self, payload: Payload<'a>) -> Result<()> {
        match payload {
            Payload::ImportSection(imports) => {
                for import in all(imports.into_imports())? {
                    let TypeRef::Func(kind) = import.ty else {
                        bail!("the import {} is no function", import.name)
                    };
                    self.functions.push(kind);
                }
            }
            Payload::FunctionSection(kinds) => self.functions.extend(all(kinds)?),
            Payload::TableSection(tables) => self.tables.extend(all(tables)?.iter().map(|table| table.ty)),
            Payload::MemorySection(memories) => self.memories = all(memories)?,
            Payload::GlobalSection(globals) => {
                self.globals.extend(all(globals)?.iter().map(|global| global.ty))
            }
            Payload::ExportSection(exports) => self.exports = all(exports)?,
            Payload::StartSection { func, .. } => self.entrances.push(func),
            Payload::ElementSection(elements) => {
                for element in all(elements)? {
                    let (
                        ElementKind::Active { table_index, offset_expr },
                        ElementItems::Functions(functions),
                    ) = (element.kind, element.items)
                    else {
                        bail!("a table is not filled with functions at the start")
                    };
                    self.function_table = table_index.unwrap_or(0);
                    self.slots.extend((constant(&offset_expr)?..).zip(all(functions)?));
                }
            }
            Payload::DataSection(segments) => {
                for segment in all(segments)? {
                    let DataKind::Active { offset_expr, .. } = segment.kind else {
                        bail!("some data has no address")
                    };
                    let start = segment.range.end as usize - segment.data.len();
                    self.data.push(Segment { address: constant(&offset_expr)?, start, bytes: segment.data });
                }
            }
            Payload::CodeSectionEntry(body) => self.bodies.push(body),
            Payload::CustomSection(section) => self.customs.push(section),
            _ => {}
        }
        Ok(())
    }

    /// The functions that are not imported.
    pub fn defined(&self) -> Range<u32> {
        (self.functions.len() - self.bodies.len()) as u32..self.functions.len() as u32
    }

    pub fn body(&self, function: u32) -> Option<&FunctionBody<'a>> {
        self.bodies.get(function.checked_sub(self.defined().start)? as usize)
    }

    /// Each byte of the data that is not zero, with its address.
    pub fn memory(&self) -> impl Iterator<Item = (u32, u8)> {
        let bytes =
            self.data.iter().flat_map(|segment| (segment.address..).zip(segment.bytes.iter().copied()));
        bytes.filter(|(_, byte)| *byte != 0)
    }

    pub fn callees(&self, function: u32) -> Result<Vec<u32>> {
        let Some(body) = self.body(function) else { return Ok(Vec::new()) };
        let callee = |operator| match operator {
            Operator::Call { function_index } | Operator::ReturnCall { function_index } => {
                Some(function_index)
            }
            _ => None,
        };
        Ok(all(body.get_operators_reader()?)?.into_iter().filter_map(callee).collect())
    }
}

fn constant(expression: &ConstExpr) -> Result<u32> {
    let Operator::I32Const { value } = expression.get_operators_reader().read()? else {
        bail!("an offset is not a number")
    };
    Ok(value as u32)
}

pub(super) fn all<T>(items: impl IntoIterator<Item = wasmparser::Result<T>>) -> wasmparser::Result<Vec<T>> {
    items.into_iter().collect()
}
