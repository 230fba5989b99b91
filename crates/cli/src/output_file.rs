//! Writes a file so that a failure leaves what was there as it was.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// A chain of symbolic links is followed this far, as Linux does, so that a loop of them ends.
const MOST_LINKS: usize = 40;

/// A place to write to.
pub struct OutputFile {
    /// As the user gave it.
    pub name: PathBuf,
    /// The file that is replaced, with every link followed. A pipe or a device has none, and is written to directly.
    target: Option<PathBuf>,
}

/// A text that is ready to take a file's place.
pub enum Staged<'a> {
    Beside(NamedTempFile, &'a Path),
    ForDevice(String, &'a Path),
}

impl OutputFile {
    /// Fails, without touching anything, if no file can be put there.
    pub fn new(name: &Path) -> Result<Self> {
        let old = fs::metadata(name).ok();
        let names_a_folder = name.to_string_lossy().ends_with(std::path::is_separator);
        ensure!(
            !names_a_folder && !old.as_ref().is_some_and(fs::Metadata::is_dir),
            "it is a folder: give a file's name"
        );
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { name: name.into(), target: None });
        }
        ensure!(!old.is_some_and(|old| old.permissions().readonly()), "it is read-only: give another file");
        let mut path = std::path::absolute(name)?;
        for _ in 0..MOST_LINKS {
            let Ok(linked) = fs::read_link(&path) else { break };
            path = path.parent().unwrap_or(&path).join(linked);
        }
        let folder =
            path.parent().and_then(|folder| folder.canonicalize().ok()).filter(|folder| folder.is_dir());
        let folder = folder.context("its folder does not exist: make that, or give another file")?;
        Ok(Self {
            name: name.into(),
            target: Some(folder.join(path.file_name().context("give a file's name")?)),
        })
    }

    /// Whether writing here would change a file, under whatever name or link that is known.
    pub fn overwrites(&self, file: &Path) -> bool {
        // `is_same_file` opens both files, which would block for ever on a pipe, so only regular files are compared.
        self.target
            .as_ref()
            .is_some_and(|own| file.is_file() && same_file::is_same_file(own, file).unwrap_or(false))
    }

    pub fn clashes_with(&self, other: &Self) -> bool {
        let Some((own, others)) = self.target.as_ref().zip(other.target.as_ref()) else { return false };
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        own == others
            || (ignores_case && own.as_os_str().eq_ignore_ascii_case(others))
            || self.overwrites(others)
    }

    /// Writes the text to a temporary file beside the target, so that a full disk fails here and not in [`commit`]. Text for
    /// a device is only kept.
    pub fn stage(&self, text: String) -> Result<Staged<'_>> {
        let Some(target) = &self.target else { return Ok(Staged::ForDevice(text, &self.name)) };
        // `File::create_new` gives it the user's usual permissions, and not the private ones of a temporary file.
        let mut file = tempfile::Builder::new()
            .prefix(".lull-")
            .make_in(target.parent().unwrap_or(target), |path| fs::File::create_new(path))?;
        if let Ok(old) = fs::metadata(target) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        Ok(Staged::Beside(file, target))
    }
}

/// Puts the staged texts in place. Devices go first, since writing to one may still fail, whereas the files need only be
/// renamed.
pub fn commit(mut all: Vec<Staged>) -> Result<()> {
    all.sort_by_key(|staged| matches!(staged, Staged::Beside(..)));
    all.into_iter().try_for_each(|staged| {
        let (result, path) = match staged {
            Staged::Beside(file, path) => {
                (file.persist(path).map(drop).map_err(|failure| failure.error), path)
            }
            Staged::ForDevice(text, path) => (fs::write(path, text), path),
        };
        result.with_context(|| path.display().to_string())
    })
}
