//! Installs Rust's wasm32 target if it is missing.
//!
//! A `rust-toolchain.toml` could do this too, but then even `cargo test` would download the target, and would fail with
//! no network.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

const TARGET: &str = "wasm32-unknown-unknown";

pub fn add_if_missing() -> Result<()> {
    let asked = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--print", "target-libdir", "--target", TARGET])
        .output()
        .context("cannot run rustc")?;
    if Path::new(String::from_utf8(asked.stdout)?.trim()).is_dir() {
        return Ok(());
    }
    let added = Command::new("rustup").args(["target", "add", TARGET]).status();
    ensure!(
        added.is_ok_and(|status| status.success()),
        "this Rust has no {TARGET} target, and `rustup target add {TARGET}` failed. \
         Install it as you installed Rust, or run scripts/serve."
    );
    Ok(())
}
