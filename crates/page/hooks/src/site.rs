//! The built files, in memory.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub struct Site {
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Site {
    pub fn read(folder: &Path) -> Result<Self> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let bytes = fs::read(entry.path()).with_context(|| format!("cannot read {name}"))?;
            files.insert(name, bytes);
        }
        Ok(Self { files })
    }

    /// Writes the site's files to a folder, and deletes all others there.
    pub fn write(&self, folder: &Path) -> Result<()> {
        fs::read_dir(folder)?.try_for_each(|entry| fs::remove_file(entry?.path()))?;
        Ok(self.files.iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes))?)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        Ok(str::from_utf8(self.files.get(name).with_context(|| format!("the build has no {name}"))?)?)
    }

    pub fn take(&mut self, name: &str) -> Result<Vec<u8>> {
        self.files.remove(name).with_context(|| format!("the build has no {name}"))
    }

    pub fn put(&mut self, name: &str, contents: impl Into<Vec<u8>>) {
        self.files.insert(name.into(), contents.into());
    }
}

pub fn sha256(bytes: &[u8]) -> String {
    hmac_sha256::Hash::hash(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// What follows the last dot of a file's name.
pub fn ending(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or_default()
}
