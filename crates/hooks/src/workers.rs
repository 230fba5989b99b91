//! The script that starts a worker, which must know the modules' hashed names.

use anyhow::{Context, Result};

use crate::site::{Site, sha256};

const LOADER: &str = include_str!("../../../www/worker-loader.js");

/// Returns the name of the page's module, without an ending.
pub fn add_loader(site: &mut Site) -> Result<String> {
    // Trunk gives a worker's module no hash, and a cache could then mix two releases.
    let (glue, wasm) = (site.take("lull-jobs.js")?, site.take("lull-jobs_bg.wasm")?);
    let jobs = format!("lull-jobs-{}", &sha256(&[&glue[..], &wasm].concat())[..16]);
    site.put(&format!("{jobs}.js"), glue);
    site.put(&format!("{jobs}_bg.wasm"), wasm);

    let mut modules = site.files.keys().filter_map(|name| name.strip_suffix("_bg.wasm"));
    let page = modules.find(|name| name.starts_with("lull-web")).context("the build has no page")?.to_owned();
    site.put("worker-loader.js", format!("const MODULE = {page:?};\nconst JOBS = {jobs:?};\n{LOADER}"));
    Ok(page)
}
