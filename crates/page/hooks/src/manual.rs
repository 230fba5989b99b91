//! `manual.html`: the README and the docs as one page, and the picture that a link's preview shows.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

pub const PREVIEW: &str = "preview.png";
const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../..");
const TEMPLATE: &str = include_str!("../../../../www/manual.html");

pub fn add(folder: &Path) -> Result<()> {
    let project = Path::new(PROJECT);
    let read =
        |path: &Path| fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()));
    let mut pages = vec![("README".to_owned(), read(&project.join("README.md"))?)];
    for entry in fs::read_dir(project.join("docs"))? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md")) {
            pages.push((name.to_owned(), read(&path)?));
        }
    }
    // The pages come in the order in which the README's list of them, its last mention of each, has them.
    let readme = pages[0].1.clone();
    pages[1..].sort_by_key(|(name, _)| {
        (readme.rfind(&format!("docs/{name}.md")).unwrap_or(usize::MAX), name.clone())
    });
    let body: String = pages.iter().map(|(name, text)| section(name, text)).collect();
    fs::write(folder.join("manual.html"), TEMPLATE.replace("<!-- pages -->", &body))?;
    fs::copy(project.join("docs/explore.png"), folder.join(PREVIEW))?;
    Ok(())
}

/// One page as HTML. Its id is its name, and a heading's id is that name and the heading's own anchor.
fn section(name: &str, markdown: &str) -> String {
    let events: Vec<_> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    let mut is_link_kept = true;
    let rewritten = events.iter().enumerate().filter_map(|(index, event)| {
        let mut event = event.clone();
        match &mut event {
            Event::Start(Tag::Heading { id, .. }) => {
                *id = Some(format!("{name}-{}", anchor(&events[index..])).into())
            }
            Event::Start(Tag::Image { dest_url, .. }) => *dest_url = PREVIEW.into(),
            Event::Start(Tag::Link { dest_url, .. }) => {
                let target = target(name, dest_url);
                is_link_kept = target.is_some();
                *dest_url = target?.into();
            }
            Event::End(TagEnd::Link) if !is_link_kept => return None,
            _ => {}
        }
        Some(event)
    });
    let mut text = format!("<section id=\"{name}\">");
    html::push_html(&mut text, rewritten);
    // A wide table or block scrolls, so the keyboard must be able to reach it.
    text.replace("<pre>", "<pre tabindex=\"0\">").replace("<table>", "<table tabindex=\"0\">")
        + "</section>\n"
}

/// The anchor that GitHub gives to the heading with which some events begin.
fn anchor(events: &[Event]) -> String {
    let inside = events.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    let text: String = inside
        .filter_map(
            |event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None },
        )
        .collect();
    text.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
}

/// Where a link on a page leads in the manual. One to a file of the source, which a host does not have, leads nowhere.
fn target(page: &str, address: &str) -> Option<String> {
    if address.starts_with("https://") {
        return Some(address.into());
    }
    let (file, heading) = address.split_once('#').unwrap_or((address, ""));
    let name = if file.is_empty() {
        page
    } else {
        file.trim_start_matches("docs/").trim_start_matches("../").strip_suffix(".md")?
    };
    (!name.contains('/')).then(|| format!("#{name}{}{heading}", if heading.is_empty() { "" } else { "-" }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_link_within_the_manual_has_its_target() -> Result<()> {
        let folder = tempfile::tempdir()?;
        add(folder.path())?;
        let manual = fs::read_to_string(folder.path().join("manual.html"))?;
        let targets: Vec<_> =
            manual.split("href=\"#").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        assert!(targets.len() > 30 && !manual.contains(".md\""));
        targets.iter().for_each(|id| assert!(manual.contains(&format!(" id=\"{id}\"")), "{id}"));
        Ok(())
    }
}
