//! Fetches Natural Earth's land at 1:10 million, which is in the public domain, from the npm package `world-atlas`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const PACKAGE: &str = "world-atlas@2.0.2";
const SOURCE: &str = "node_modules/world-atlas/land-10m.json";
const SOURCE_HASH: &str = "9b9f584709c119d63fbadf484ce425260497697b7166be7a2fe360e8c0b171a8";

/// The file of coastlines. The package is installed in `folder`, unless it is there already.
pub fn make(folder: &Path) -> Result<Vec<u8>> {
    let source = fs::read(folder.join(SOURCE))
        .or_else(|_| fetch(folder))
        .with_context(|| format!("the coastlines need npm and {PACKAGE}"))?;
    let hash: String = hmac_sha256::Hash::hash(&source).iter().map(|byte| format!("{byte:02x}")).collect();
    ensure!(hash == SOURCE_HASH, "{} is not that of {PACKAGE}: delete it", folder.join(SOURCE).display());
    Ok(crate::pack(&rings(&serde_json::from_slice(&source)?).context("the package is not TopoJSON")?))
}

fn fetch(folder: &Path) -> Result<Vec<u8>> {
    fs::create_dir_all(folder)?;
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args([
        "install",
        "--silent",
        "--no-save",
        "--ignore-scripts",
        "--prefer-offline",
        "--fetch-retries=0",
    ]);
    ensure!(
        npm.args([PACKAGE, "--prefix"]).arg(folder).status().context("npm did not run")?.success(),
        "npm failed"
    );
    Ok(fs::read(folder.join(SOURCE))?)
}

/// In this package each arc is used once, and forwards. So the arcs themselves join up into the rings.
fn rings(topology: &Value) -> Option<Vec<Vec<[f64; 2]>>> {
    let pair = |value: &Value| Some([value[0].as_f64()?, value[1].as_f64()?]);
    let (scale, origin) =
        (pair(&topology["transform"]["scale"])?, pair(&topology["transform"]["translate"])?);
    let places = |arc: &Value| {
        let mut at = [0.0; 2];
        let place = |step: &Value| {
            at = [at[0] + pair(step)?[0], at[1] + pair(step)?[1]];
            Some([0, 1].map(|axis| origin[axis] + at[axis] * scale[axis]))
        };
        arc.as_array()?.iter().map(place).collect()
    };
    topology["arcs"].as_array()?.iter().map(places).collect()
}
