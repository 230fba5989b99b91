//! The linker must keep its record of what refers to what, since a release is split by it. wasm-opt warns
//! that it cannot keep the record true, which does no harm: it is read from the linker's own file.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        println!("cargo::rustc-link-arg=--emit-relocs");
    }
}
