//! The service worker, and the marks by which it knows a release's files.

use anyhow::Result;

use crate::site::{Site, ending, sha256};

const SERVICE_WORKER: &str = include_str!("../../../../www/service-worker.js");
const UNINSTALLER: &str = include_str!("../../../../www/service-worker-off.js");

/// Turns offline use off for a developer's build. Its service worker only removes any release that was cached at the
/// same address.
pub fn turn_off(site: &mut Site) {
    site.put("service-worker.js", UNINSTALLER);
}

pub fn turn_on(site: &mut Site) -> Result<()> {
    let [mut list, mut on_use] = [String::new(), String::new()];
    for (name, bytes) in &mut site.files {
        let hash = harden(name, bytes)?;
        // The forecast readers and the coastlines are most of the release's size, and most visitors never open a
        // forecast. So they are cached only on first use.
        let is_large = name.starts_with("lull-formats") || name == crate::coastlines::FILE;
        *if is_large { &mut on_use } else { &mut list } += &format!("  \"./{name}\": {hash:?},\n");
    }
    let release = sha256((list.clone() + &on_use + SERVICE_WORKER).as_bytes());
    site.put(
        "service-worker.js",
        format!("const RELEASE = {release:?};\nconst FILES = {{\n{list}}};\nconst ON_USE = {{\n{on_use}}};\n{SERVICE_WORKER}"),
    );
    Ok(())
}

/// Readies a file for hosts that rewrite text, and returns its hash.
///
/// Some hosts minify markup, scripts and styles, which changes their hash. So the original hash is also written into
/// each such file, in a place that minifying keeps.
fn harden(name: &str, bytes: &mut Vec<u8>) -> Result<String> {
    if ending(name) == "json" {
        // An upload in text mode changes line ends, and so the hash. JSON needs no line ends, so they are removed.
        bytes.retain(|byte| !b"\r\n".contains(byte));
    }
    let hash = sha256(bytes);
    let text = || str::from_utf8(bytes);
    let marked = match ending(name) {
        // The attribute on each script keeps Cloudflare from loading it through one of its own.
        "html" => text()?
            .replacen("<body", &format!("<body data-release={hash:?}"), 1)
            .replacen("<article", &format!("<article data-release={hash:?}"), 1)
            .replace("<script", "<script data-cfasync=\"false\""),
        "svg" => text()?.replacen("<svg", &format!("<svg data-release={hash:?}"), 1),
        "css" => format!("{}\n:root {{ --release: {hash:?}; }}\n", text()?),
        "js" => format!("{}\nself.lullRelease = {hash:?};\n", text()?),
        _ => return Ok(hash),
    };
    *bytes = marked.into();
    Ok(hash)
}
