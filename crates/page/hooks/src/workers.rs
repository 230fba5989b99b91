//! The script that starts a worker, which must know the modules' hashed names.

use anyhow::{Context, Result};

use crate::site::{Site, sha256};

const LOADER: &str = include_str!("../../../../www/worker-loader.js");

/// Adds the workers' loader to the site. Returns the name of the page's module, without its file ending.
pub fn add_loader(site: &mut Site) -> Result<String> {
    // Trunk puts no hash in the name of a worker's module, so a cache could mix two releases. The hash is added here.
    let mut hashed = |name: &str| -> Result<String> {
        let (glue, wasm) =
            (site.take(&format!("lull-{name}.js"))?, site.take(&format!("lull-{name}_bg.wasm"))?);
        let stem = format!("lull-{name}-{}", &sha256(&[&glue[..], &wasm].concat())[..16]);
        site.put(&format!("{stem}.js"), glue);
        site.put(&format!("{stem}_bg.wasm"), wasm);
        Ok(stem)
    };
    let others = format!("{{ jobs: {:?}, formats: {:?} }}", hashed("jobs")?, hashed("formats")?);

    let mut modules = site.files.keys().filter_map(|name| name.strip_suffix("_bg.wasm"));
    let page = modules.find(|name| name.starts_with("lull-web")).context("the build has no page")?.to_owned();
    site.put("worker-loader.js", format!("const MODULE = {page:?};\nconst OTHERS = {others};\n{LOADER}"));
    Ok(page)
}
