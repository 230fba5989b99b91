//! Adds the world's coastlines to the site.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Result;

pub const FILE: &str = "coastlines.bin";

/// Writes the coastlines into the site. The page works without them, so a failure to make them is only a warning.
pub fn add(staged: &Path) -> Result<()> {
    let folder = env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from).join("coastlines");
    match lull_coastlines::make(&folder) {
        Ok(bytes) => fs::write(staged.join(FILE), bytes)?,
        Err(error) => {
            eprintln!("warning: maps will have no coastlines, and land cannot be barred: {error:#}")
        }
    }
    Ok(())
}
