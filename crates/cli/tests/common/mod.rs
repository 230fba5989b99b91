//! Runs the command line as a user runs it, outside the checkout.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// Standard output on success, and otherwise standard error.
pub fn lull(folder: &TempDir, arguments: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_lull"))
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(if output.status.success() { &error } else { &out }.is_empty(), "{out}{error}");
    if output.status.success() { Ok(out) } else { Err(error) }
}

pub fn report(folder: &TempDir, arguments: &str) -> Value {
    serde_json::from_str(&lull(folder, &format!("plan {arguments} --json")).unwrap()).unwrap()
}
