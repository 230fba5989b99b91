//! Puts the page's coastlines into the program. Without npm the build goes on, and `lull` says where it lacks them.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> std::io::Result<()> {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    println!("cargo::rerun-if-changed=build.rs");
    let coastlines = lull_coastlines::make(&folder).unwrap_or_else(|error| {
        println!("cargo::warning=lull will bar land only with --land: {error:#}");
        // Cargo takes a file that is not there for changed, so the next build tries again.
        println!("cargo::rerun-if-changed={}", folder.join("fetched").display());
        Vec::new()
    });
    fs::write(folder.join("coastlines.bin"), coastlines)
}
