//! `manual.html`: the README and the docs as one page, with a table of contents. Its pictures lie beside it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

/// The README's picture, which a link's preview shows too.
pub const PREVIEW: &str = "preview.png";
const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../..");
const TEMPLATE: &str = include_str!("../../../../www/manual.html");
/// A page with at least this many sections lists them under its title.
const FEWEST_LISTED_SECTIONS: usize = 4;

struct Page {
    /// Its file's name without `.md`, which is its id in the manual.
    name: String,
    markdown: String,
    /// The heading under which the README lists it. The README itself has none.
    part: String,
}

struct Heading {
    level: HeadingLevel,
    text: String,
}

pub fn add(folder: &Path) -> Result<()> {
    let pages = read_pages()?;
    let body: String = pages.iter().map(section).collect();
    let manual = TEMPLATE.replace("<!-- contents -->", &contents(&pages)).replace("<!-- pages -->", &body);
    fs::write(folder.join("manual.html"), manual)?;
    for entry in fs::read_dir(Path::new(PROJECT).join("docs/pictures"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        // A file manager may leave hidden files of its own in the folder.
        if !name.starts_with('.') {
            fs::copy(entry.path(), folder.join(picture(&name)))?;
        }
    }
    Ok(())
}

/// The README, and then the docs in the order of the README's last mention of each, which is in its lists.
fn read_pages() -> Result<Vec<Page>> {
    let project = Path::new(PROJECT);
    let read =
        |path: &Path| fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()));
    let readme = read(&project.join("README.md"))?;
    let mut pages = Vec::new();
    for entry in fs::read_dir(project.join("docs"))? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md")) {
            let position = readme.rfind(&format!("docs/{name}.md")).unwrap_or(readme.len());
            let part = headings(&readme[..position]).pop().map(|heading| heading.text).unwrap_or_default();
            pages.push((position, Page { name: name.into(), markdown: read(&path)?, part }));
        }
    }
    pages.sort_by_key(|(position, page)| (*position, page.name.clone()));
    let readme = Page { name: "README".into(), markdown: readme, part: String::new() };
    Ok([readme].into_iter().chain(pages.into_iter().map(|(_, page)| page)).collect())
}

/// The table of contents: each page's title, in the README's parts.
fn contents(pages: &[Page]) -> String {
    let mut text = String::new();
    for part in pages.chunk_by(|one, next| one.part == next.part) {
        if !part[0].part.is_empty() {
            text += &format!("<p>{}</p>", escaped(&part[0].part));
        }
        text += "<ul>";
        for page in part {
            let headings = headings(&page.markdown);
            text += &list_item(&page.name, headings.first().map_or(&page.name, |title| &title.text));
        }
        text += "</ul>\n";
    }
    text
}

/// The list of a page's sections, if it has enough of them to need one.
fn outline(page: &Page) -> String {
    let sections = headings(&page.markdown).into_iter().filter(|heading| heading.level == HeadingLevel::H2);
    let items: Vec<_> = sections.map(|Heading { text, .. }| list_item(&id(page, &text), &text)).collect();
    if page.part.is_empty() || items.len() < FEWEST_LISTED_SECTIONS {
        return String::new();
    }
    format!("<ul class=\"outline\">{}</ul>", items.concat())
}

fn list_item(id: &str, text: &str) -> String {
    format!("<li><a href=\"#{id}\">{}</a></li>", escaped(text))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// One page as HTML.
fn section(page: &Page) -> String {
    let mut headings = headings(&page.markdown).into_iter();
    let mut is_link_kept = true;
    let rewritten = Parser::new_ext(&page.markdown, Options::ENABLE_TABLES).filter_map(|mut event| {
        match &mut event {
            Event::Start(Tag::Heading { id: own, .. }) => {
                *own = Some(id(page, &headings.next()?.text).into())
            }
            Event::Start(Tag::Image { dest_url, .. }) => *dest_url = picture(dest_url).into(),
            Event::Start(Tag::Link { dest_url, .. }) => {
                let target = target(&page.name, dest_url);
                is_link_kept = target.is_some();
                *dest_url = target?.into();
            }
            Event::End(TagEnd::Link) if !is_link_kept => return None,
            _ => {}
        }
        Some(event)
    });
    let mut text = format!("<section id=\"{}\">", page.name);
    html::push_html(&mut text, rewritten);
    let text = text.replacen("</h1>", &format!("</h1>{}", outline(page)), 1);
    // A wide table or block scrolls, so the keyboard must be able to reach it.
    text.replace("<pre>", "<pre tabindex=\"0\">").replace("<table>", "<table tabindex=\"0\">")
        + "</section>\n"
}

fn headings(markdown: &str) -> Vec<Heading> {
    let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES);
    let mut headings = Vec::new();
    while let Some(event) = events.next() {
        if let Event::Start(Tag::Heading { level, .. }) = event {
            let mut text = String::new();
            for event in events.by_ref().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))))
            {
                if let Event::Text(words) | Event::Code(words) = event {
                    text += &words;
                }
            }
            headings.push(Heading { level, text });
        }
    }
    headings
}

/// A heading's id, which is its page's name and the anchor that GitHub gives to the heading.
fn id(page: &Page, heading: &str) -> String {
    let anchor = heading.to_lowercase().replace(' ', "-");
    format!("{}-{}", page.name, anchor.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', ""))
}

/// The name that a picture of `docs/pictures` has in the built site, which has no folders.
fn picture(address: &str) -> String {
    match address.rsplit('/').next().unwrap_or_default() {
        "explore.png" => PREVIEW.into(),
        name => format!("manual-{name}"),
    }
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
    use std::collections::BTreeSet;

    use super::*;
    use crate::site::Site;

    fn built() -> Result<Site> {
        let folder = tempfile::tempdir()?;
        add(folder.path())?;
        Site::read(folder.path())
    }

    /// What follows each occurrence of an attribute's beginning, up to its closing quotation mark.
    fn values<'a>(html: &'a str, beginning: &str) -> Vec<&'a str> {
        html.split(beginning).skip(1).filter_map(|rest| rest.split('"').next()).collect()
    }

    #[test]
    fn every_link_within_the_manual_has_one_target() -> Result<()> {
        let site = built()?;
        let manual = site.text("manual.html")?;
        let (targets, ids) = (values(manual, "href=\"#"), values(manual, " id=\""));
        assert!(targets.len() > 30 && !manual.contains(".md\""));
        for target in targets {
            assert_eq!(ids.iter().filter(|&&id| id == target).count(), 1, "{target}");
        }
        Ok(())
    }

    #[test]
    fn the_contents_list_every_page_in_the_order_of_the_readme() -> Result<()> {
        let pages = read_pages()?;
        let rows = pages[0].markdown.lines().filter(|line| line.starts_with("| ["));
        let listed = rows.filter_map(|row| row.split_once("(docs/")?.1.split(".md").next());
        let names: Vec<_> = ["README"].into_iter().chain(listed).collect();
        assert_eq!(values(&contents(&pages), "href=\"#"), names);
        assert_eq!(values(built()?.text("manual.html")?, "<section id=\""), names);
        assert!(contents(&pages).contains("<p>Guides</p><ul><li><a href=\"#try-it\">Try it</a>"));
        Ok(())
    }

    #[test]
    fn each_picture_is_the_one_that_its_page_names_and_is_kept_for_use_offline() -> Result<()> {
        let mut site = built()?;
        let mut shown = BTreeSet::from(["manual.html".to_owned()]);
        for page in read_pages()? {
            let folder = Path::new(PROJECT).join(if page.name == "README" { "." } else { "docs" });
            let named = Parser::new(&page.markdown).filter_map(|event| match event {
                Event::Start(Tag::Image { dest_url, .. }) => Some(folder.join(&*dest_url)),
                _ => None,
            });
            for (path, name) in named.zip(values(&section(&page), "<img src=\"")) {
                assert!(site.files.get(name) == Some(&fs::read(&path)?), "{}", path.display());
                shown.insert(name.into());
            }
        }
        assert!(shown.len() > 3 && shown.iter().eq(site.files.keys()), "a picture is on no page");

        crate::offline::turn_on(&mut site)?;
        let kept_at_once = site.text("service-worker.js")?.split("const ON_USE").next().unwrap_or_default();
        shown.iter().for_each(|name| assert!(kept_at_once.contains(&format!("\"./{name}\"")), "{name}"));
        Ok(())
    }
}
