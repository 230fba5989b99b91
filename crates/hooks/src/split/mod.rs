//! Splits the page's wasm module in two, so that the first screen need not wait for the rest.
//!
//! The source marks what can wait, with `lull_core::later`, which calls it through the function table. The first part
//! keeps the memory, the table and every function's number. The rest imports what it uses of those, and fills in its
//! own slots and data.

mod module;
mod needs;
mod parts;

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use wasm_encoder::{RawSection, SectionId};

use crate::site::{Site, sha256};
use module::Module;
use needs::Spare;

/// Drops the linker's record from the page's module, whose name without an ending is `stem`.
pub fn strip(site: &mut Site, stem: &str) -> Result<()> {
    let (name, mut stripped) = (format!("{stem}_bg.wasm"), wasm_encoder::Module::new());
    for section in Module::read(site.bytes(&name)?)?
        .sections
        .iter()
        .filter(|section| section.id != SectionId::Custom as u8)
    {
        stripped.section(&RawSection { id: section.id, data: section.bytes });
    }
    site.put(&name, stripped.finish());
    Ok(())
}

/// Puts the two parts in place of the same module. `linked` is that module
/// as the linker left it. If this fails, nothing has been changed.
pub fn split(site: &mut Site, stem: &str, linked: &[u8]) -> Result<()> {
    let name = format!("{stem}_bg.wasm");
    let (module, linked) = (Module::read(site.bytes(&name)?)?, Module::read(linked)?);
    ensure!(module.memory().eq(linked.memory()), "it is not the one that was linked last");
    let split = Split::of(&module, needs::spare(&linked)?)?;
    let (first, rest) = (parts::first(&module, &split)?, parts::rest(&module, &split)?);
    let rest_name = format!("lull-rest-{}.wasm", &sha256(&rest)[..16]);
    site.put(
        "index.html",
        site.text("index.html")?.replacen("<body", &format!("<body data-rest={rest_name:?}"), 1),
    );
    site.put(&name, first);
    site.put(&rest_name, rest);
    Ok(())
}

struct Split {
    spare: Spare,
    /// The functions of the rest.
    moved: Vec<u32>,
    /// Those of the first part that the rest calls, or puts in the table.
    shared: Vec<u32>,
}

impl Split {
    fn of(module: &Module, spare: Spare) -> Result<Self> {
        let in_slots = |is_spare| {
            let slots = module.slots.iter().filter(|(slot, _)| spare.slots.contains(slot) == is_spare);
            slots.map(|(_, function)| *function).collect::<Vec<_>>()
        };
        let (mut reached, mut ahead) =
            (BTreeSet::new(), [in_slots(false), module.entrances.clone()].concat());
        while let Some(function) = ahead.pop() {
            if reached.insert(function) {
                ahead.extend(module.callees(function)?);
            }
        }
        let moved: Vec<_> = module.defined().filter(|function| !reached.contains(function)).collect();
        let mut used = BTreeSet::from_iter(in_slots(true));
        for &function in &moved {
            used.extend(module.callees(function)?);
        }
        let shared = used.into_iter().filter(|function| moved.binary_search(function).is_err()).collect();
        Ok(Self { spare, moved, shared })
    }

    /// A function's number in the rest, where those that it imports come first.
    fn number_in_rest(&self, function: u32) -> Result<u32> {
        let moved = self.moved.binary_search(&function).map(|index| self.shared.len() + index);
        Ok(moved.or(self.shared.binary_search(&function)).ok().context("a function is in neither part")?
            as u32)
    }
}

#[cfg(test)]
mod tests {
    use wasmi::{Engine, Instance, Linker, Store};

    use super::*;

    /// `far` reaches slot 2, which reads address 9 and calls a function of each part and an import.
    const SAMPLE: &str = r#"(module
        (import "host" "double" (func $double (param i32) (result i32)))
        (memory 1)
        (data (i32.const 8) "\05\07")
        (global $total (mut i32) (i32.const 100))
        (table 3 funcref)
        (elem (i32.const 1) $add $spare)
        (func $add (param i32) (global.set $total (i32.add (global.get $total) (local.get 0))))
        (func $helper (result i32) (call $double (i32.load8_u (i32.const 9))))
        (func $spare (param i32) (call $add (i32.add (local.get 0) (call $helper))))
        (func (export "near") (result i32)
            (call_indirect (param i32) (i32.load8_u (i32.const 8)) (i32.const 1)) (global.get $total))
        (func (export "far") (result i32) (call_indirect (param i32) (i32.const 1) (i32.const 2)) (global.get $total))
        (func (export "peek") (result i32) (i32.load8_u (i32.const 9)))
        (func (export "miss_the_rest") (param i32) (global.set $total (i32.const -1))))"#;

    fn start(store: &mut Store<()>, bytes: &[u8], first: Option<Instance>) -> Instance {
        let mut linker = Linker::new(store.engine());
        linker.func_wrap("host", "double", |number: i32| 2 * number).unwrap();
        for export in first.iter().flat_map(|first| first.exports(&*store)) {
            linker.define("first", export.name(), export.clone().into_extern()).unwrap();
        }
        let module = wasmi::Module::new(store.engine(), bytes).unwrap();
        linker.instantiate_and_start(store, &module).unwrap()
    }

    #[test]
    fn the_parts_together_do_what_the_whole_does() -> Result<()> {
        let (bytes, mut store) = (wat::parse_str(SAMPLE)?, Store::new(&Engine::default(), ()));
        let module = Module::read(&bytes)?;
        let split = Split::of(&module, Spare { slots: [2].into(), addresses: [9].into() })?;
        assert_eq!([&split.moved, &split.shared], [&[2, 3], &[0, 1]]);
        let results = |store: &mut Store<()>, instance: Instance| {
            ["near", "far", "peek"].map(|name| {
                instance.get_typed_func::<(), i32>(&*store, name).unwrap().call(&mut *store, ()).unwrap()
            })
        };
        let [whole, alone, joined] =
            [bytes.clone(), parts::first(&module, &split)?, parts::first(&module, &split)?]
                .map(|bytes| start(&mut store, &bytes, None));
        start(&mut store, &parts::rest(&module, &split)?, Some(joined));
        let found = [whole, joined, alone].map(|instance| results(&mut store, instance));
        assert_eq!(found, [[105, 120, 7], [105, 120, 7], [105, -1, 0]]);
        Ok(())
    }
}
