//! The world's coastlines: Natural Earth's, which are in the public domain, from the npm package `world-atlas`.
//!
//! The file is a row of lines. Each is its number of points, and then each point's step east and
//! north from the one before, in 100,000ths of a full turn. Every number is a zigzag varint.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::site::sha256;

pub const FILE: &str = "coastlines.bin";
const PACKAGE: &str = "world-atlas@2.0.2";
const SOURCE: &str = "node_modules/world-atlas/land-10m.json";
const SOURCE_HASH: &str = "9b9f584709c119d63fbadf484ce425260497697b7166be7a2fe360e8c0b171a8";
const STEPS_PER_DEGREE: f64 = 100_000.0 / 360.0;

/// Without them the page still works, so a build goes on.
pub fn add(staged: &Path) -> Result<()> {
    let folder = env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from).join("coastlines");
    match fs::read(folder.join(FILE)).or_else(|_| make(&folder)) {
        Ok(bytes) => fs::write(staged.join(FILE), bytes)?,
        Err(error) => {
            eprintln!("warning: maps will have no coastlines, which need npm and {PACKAGE}: {error:#}")
        }
    }
    Ok(())
}

fn make(folder: &Path) -> Result<Vec<u8>> {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args([
        "install",
        "--silent",
        "--no-save",
        "--ignore-scripts",
        "--fetch-retries=0",
        PACKAGE,
        "--prefix",
    ])
    .arg(folder);
    fs::create_dir_all(folder)?;
    ensure!(npm.status().context("npm did not run")?.success(), "npm failed");
    let source = fs::read(folder.join(SOURCE))?;
    ensure!(sha256(&source) == SOURCE_HASH, "the package has changed");
    let bytes = encode(&serde_json::from_slice(&source)?).context("the package is not TopoJSON")?;
    fs::write(folder.join(FILE), &bytes)?;
    Ok(bytes)
}

fn encode(topology: &Value) -> Option<Vec<u8>> {
    let pair = |value: &Value| Some([value[0].as_f64()?, value[1].as_f64()?]);
    let (scale, origin) =
        (pair(&topology["transform"]["scale"])?, pair(&topology["transform"]["translate"])?);
    let (mut bytes, mut last) = (Vec::new(), [0; 2]);
    for arc in topology["arcs"].as_array()? {
        let (mut at, mut points) = ([0.0; 2], Vec::new());
        for step in arc.as_array()? {
            at = [at[0] + pair(step)?[0], at[1] + pair(step)?[1]];
            points.push(
                [0, 1]
                    .map(|axis| ((origin[axis] + at[axis] * scale[axis]) * STEPS_PER_DEGREE).round() as i32),
            );
        }
        points.dedup();
        // Land is cut open along the date line and at the south pole, where there is no coast.
        let is_cut = |&[x, y]: &[i32; 2]| x.abs() >= 49_999 || y <= -24_990;
        for line in points
            .chunk_by(|a, b| !(is_cut(a) && is_cut(b)) && (a[0] - b[0]).abs() < 50_000)
            .filter(|line| line.len() > 1)
        {
            push(&mut bytes, line.len() as i32);
            for &point in line {
                (0..2).for_each(|axis| push(&mut bytes, point[axis] - last[axis]));
                last = point;
            }
        }
    }
    Some(bytes)
}

fn push(bytes: &mut Vec<u8>, number: i32) {
    let mut rest = ((number << 1) ^ (number >> 31)) as u32;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}
