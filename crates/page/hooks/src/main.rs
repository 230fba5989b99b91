//! What Trunk runs before and after it builds the page. See `Trunk.toml`.

mod coastlines;
mod manual;
mod offline;
mod one_file;
mod site;
mod target;
mod workers;

use std::env;
use std::path::Path;

use anyhow::{Context, Result, bail};
use site::Site;

fn main() -> Result<()> {
    match env::args().nth(1).as_deref() {
        Some("before") => target::add_if_missing(),
        Some("after") => {
            let staged = env::var_os("TRUNK_STAGING_DIR").context("TRUNK_STAGING_DIR is not set")?;
            coastlines::add(Path::new(&staged))?;
            manual::add(Path::new(&staged))?;
            finish(Path::new(&staged), env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "debug"))
        }
        _ => bail!("usage: lull-hooks before | after"),
    }
}

fn finish(folder: &Path, is_debug: bool) -> Result<()> {
    let mut site = Site::read(folder)?;
    let module = workers::add_loader(&mut site)?;
    // Many programs that preview a link need its picture's whole address, which only the one who publishes knows.
    if let Ok(address) = env::var("LULL_URL") {
        let whole = format!("\"{}/{}\"", address.trim_end_matches('/'), manual::PREVIEW);
        site.put("index.html", site.text("index.html")?.replace(&format!("\"{}\"", manual::PREVIEW), &whole));
    }
    let one_file = one_file::pack(&site, &module)?;
    // `trunk serve --release` injects a script that listens at this address.
    if is_debug || site.text("index.html")?.contains(".well-known/trunk") {
        offline::turn_off(&mut site);
    } else {
        offline::turn_on(&mut site)?;
    }
    // `lull.html` is added after the service worker's list of files is made, so that visitors do not download it for
    // use offline.
    site.put("lull.html", one_file);
    site.write(folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    const INDEX: &str = "<head><link rel=\"stylesheet\" href=\"./a-1.css\"></head>\
                         <body><script src=\"boot.js\"></script></body>";

    /// Runs the hook on a made-up build in which one file has the given contents, and returns the resulting site.
    fn finished(name: &str, contents: &str, is_debug: bool) -> Result<Site> {
        let folder = tempfile::tempdir()?;
        let mut site = Site::read(folder.path())?;
        for name in [
            "boot.js",
            "lull-web-1.js",
            "lull-web-1_bg.wasm",
            "lull-jobs.js",
            "lull-jobs_bg.wasm",
            "lull-formats.js",
            "lull-formats_bg.wasm",
        ] {
            site.put(name, format!("// {name}"));
        }
        site.put("index.html", INDEX);
        site.put("a-1.css", "p { margin: 0 }");
        site.put(name, contents);
        site.write(folder.path())?;
        finish(folder.path(), is_debug)?;
        Site::read(folder.path())
    }

    #[test]
    fn a_change_to_any_file_makes_another_release() -> Result<()> {
        let script = |name, contents| finished(name, contents, false)?.take("service-worker.js");
        let first = script("index.html", INDEX)?;
        assert_eq!(first, script("index.html", INDEX)?);
        for name in ["boot.js", "a-1.css", "lull-jobs_bg.wasm", "lull-formats_bg.wasm", "lessons.json"] {
            assert_ne!(first, script(name, "changed")?, "{name}");
        }
        Ok(())
    }

    #[test]
    fn only_a_release_is_kept_for_use_offline() -> Result<()> {
        let is_kept = |index: &str, is_debug| -> Result<bool> {
            Ok(finished("index.html", index, is_debug)?.text("index.html")?.contains("data-release"))
        };
        let reloading = format!("{INDEX}<script>connect(`${{base}}.well-known/trunk/ws`)</script>");
        assert_eq!(
            [is_kept(INDEX, false)?, is_kept(INDEX, true)?, is_kept(&reloading, false)?],
            [true, false, false]
        );
        Ok(())
    }

    #[test]
    fn the_one_file_carries_none_of_the_manual() -> Result<()> {
        for name in ["manual.html", "manual-a.svg", "manual-a.webp", manual::PREVIEW] {
            assert!(!finished(name, "", false)?.text("lull.html")?.contains(name), "{name}");
        }
        Ok(())
    }

    #[test]
    fn what_would_break_the_one_file_fails_the_build() {
        for (name, contents, cause) in [("boot.js", "'</script>'", "end tag"), ("song.mp3", "", "song.mp3")] {
            let failure = finished(name, contents, false).err().map(|error| error.to_string());
            assert!(failure.is_some_and(|message| message.contains(cause)), "{name}");
        }
    }
}
