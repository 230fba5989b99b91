//! `lull.html`: the whole page in one file, which needs no server.

use anyhow::{Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use regex_lite::Regex;

use crate::site::{Site, ending};

const STARTER: &str = include_str!("../../../../www/one-file.js");

/// Packs the whole site into one HTML file. `module` is the name of the page's wasm module.
pub fn pack(site: &Site, module: &str) -> Result<String> {
    let index = site.text("index.html")?;
    let mut head = String::new();
    for link in Regex::new(r#"<link [^>]*href="(?:\./)?([^"]+\.(css|svg))""#)?.captures_iter(index) {
        head += &match (&link[1], &link[2]) {
            (name, "css") => element("style", "", site.text(name)?)?,
            (name, _) => {
                format!("<link rel=\"icon\" href={:?}>", data_address(name, site.text(name)?.as_bytes())?)
            }
        };
    }
    // The manual and its pictures are left out, and the page in one file has no link to them.
    let mut carried = String::new();
    for (name, bytes) in &site.files {
        if name == "paper.html"
            || !(matches!(ending(name), "html" | "css" | "svg" | "png" | "webp") || name == "boot.js")
        {
            carried += &format!("{name:?}: {:?},\n", data_address(name, bytes)?);
        }
    }
    let starter = format!("const MODULE = {module:?};\nconst CARRIED = {{\n{carried}}};\n{STARTER}");
    let scripts =
        element("script", "", site.text("boot.js")?)? + &element("script", " type=\"module\"", &starter)?;
    Ok(Regex::new(r"(?s)<link [^>]*>|<script.*?</script>")?
        .replace_all(index, "")
        .replacen("<body", "<body data-one-file", 1)
        .replacen("</body>", &(scripts + "</body>"), 1)
        .replacen("</head>", &(head + "</head>"), 1))
}

fn element(tag: &str, attributes: &str, text: &str) -> Result<String> {
    ensure!(
        !text.contains(&format!("</{tag}")),
        "a {tag} that holds its own end tag cannot go into lull.html"
    );
    Ok(format!("<{tag}{attributes}>{text}</{tag}>"))
}

/// A file as a `data:` address. The address ends in the file's name, from which a wasm module learns its release.
fn data_address(name: &str, bytes: &[u8]) -> Result<String> {
    let kind = match ending(name) {
        "bin" => "application/octet-stream",
        "html" => "text/html",
        "js" => "text/javascript",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        _ => bail!("lull.html has no media type for {name}"),
    };
    Ok(format!("data:{kind};base64,{}#/{name}", BASE64_STANDARD.encode(bytes)))
}
