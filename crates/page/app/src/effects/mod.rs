//! Carries out the effects that the page's logic asks for. Any result goes back to the logic as a message.

mod video;
mod workers;

use lull_page::effect::{Contents, Effect, Format, Id, StorageScope};
use lull_page::{Message, Page, address, coastlines, lessons, sharing};
use video::Video;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{HtmlInputElement, Response, Url};
pub use workers::Workers;

use crate::charts::{self, render};
use crate::surface::Surface;
use crate::theme::Theme;
use crate::{dom, mailbox, map};

/// The key of the lessons' progress in both kinds of storage. Stored progress depends on it, so it must not change.
const PROGRESS_KEY: &str = "lull-progress";

/// The browser's objects that outlive one effect: the workers, and any video that is being recorded.
pub struct Browser {
    workers: Workers,
    video: Video,
}

impl Browser {
    pub fn new(release: String) -> Self {
        Self { workers: Workers::new(release, mailbox::Recipient::Page), video: Video::default() }
    }

    pub fn video_surface(&self) -> Option<&Surface> {
        self.video.video_surface()
    }

    pub fn carry_out(&mut self, effect: Effect, page: &Page) {
        match effect {
            // The runtime has noted what is stale, and the next frame draws it.
            Effect::Redraw(_) => {}
            Effect::Worker(id, order) => self.workers.carry_out(id, order),
            Effect::SetAddress { fragment, is_new_entry } => set_address(&fragment, is_new_entry),
            Effect::Store(scope, text) => {
                _ = dom::storage(scope).map(|storage| storage.set_item(PROGRESS_KEY, &text))
            }
            Effect::FetchLessons => spawn_local(async {
                let text = fetch("lessons", "json").await.and_then(|bytes| String::from_utf8(bytes).ok());
                mailbox::send(Message::Lessons(lessons::Message::Fetched(text)))
            }),
            Effect::FetchCoastlines => spawn_local(async {
                let file = fetch("coastlines", "bin").await.and_then(|bytes| {
                    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(&bytes[..]));
                    let blob = web_sys::Blob::new_with_u8_array_sequence(&parts).ok()?;
                    Some((bytes.into(), lull_page::effect::Blob::new(blob)))
                });
                mailbox::send(Message::Coastlines(coastlines::Message::Fetched(file)))
            }),
            Effect::Download { name, contents } => download(name, contents, page),
            Effect::Record(what) => self.video.carry_out(what, page),
            Effect::Focus(id) => _ = dom::get(id).focus(),
            Effect::FocusLast(id) => _ = dom::all(&format!("#{id} input")).last().map(|field| field.focus()),
            Effect::Select(id) => field(id).select(),
            Effect::Copy(id) => copy(&field(id)),
            Effect::OpenDialog(id) => _ = dom::dialog(id).show_modal(),
            Effect::CloseDialog(id) => dom::dialog(id).close(),
            Effect::ChooseFile => dom::get("file").click(),
            Effect::CapturePointer(id) => _ = dom::get("map").set_pointer_capture(id),
            Effect::FullScreen(is_on) => full_screen(is_on),
            Effect::Reload => _ = dom::window().location().reload(),
        }
    }
}

pub fn stored_progress(scope: StorageScope) -> String {
    dom::storage(scope).and_then(|storage| storage.get_item(PROGRESS_KEY).ok()?).unwrap_or_default()
}

fn field(id: Id) -> HtmlInputElement {
    dom::get(id).unchecked_into()
}

fn set_address(fragment: &str, is_new_entry: bool) {
    let address = format!("{}#{fragment}", dom::page_address());
    _ = dom::window().history().and_then(|history| {
        if is_new_entry {
            history.push_state_with_url(&JsValue::NULL, "", Some(&address))
        } else {
            history.replace_state_with_url(&JsValue::NULL, "", Some(&address))
        }
    });
    // Browsers limit how often the history may be written. Past that limit Safari throws but Chromium fails silently,
    // so the address is read back.
    if Url::new(&address).map(|address| address.href()).ok() != dom::window().location().href().ok() {
        mailbox::send(Message::Address(address::Message::Refused { was_new_entry: is_new_entry }));
    }
}

pub async fn fetch(name: &str, ending: &str) -> Option<Vec<u8>> {
    let address = dom::carried(name).unwrap_or(format!("{name}.{ending}"));
    let response: Response =
        JsFuture::from(dom::window().fetch_with_str(&address)).await.ok()?.unchecked_into();
    // A host may answer for a missing file with its front page, so a body that starts like HTML is refused.
    let body = JsFuture::from(response.array_buffer().ok().filter(|_| response.ok())?).await.ok()?;
    Some(js_sys::Uint8Array::new(&body).to_vec()).filter(|bytes| !bytes.starts_with(b"<!"))
}

fn download(name: String, contents: Contents, page: &Page) {
    match contents {
        Contents::Text(text) => dom::download_text(&name, &text),
        Contents::Blob(blob) => blob.handle().into_iter().for_each(|blob| dom::download(&name, blob)),
        Contents::Map => map::for_export(page, 2.0).download_png(name),
        Contents::Chart(index, format) => {
            let Some(chart) = page.study.run.as_ref().and_then(|run| charts::of_study(run, index)) else {
                return;
            };
            if format == Format::Svg {
                return dom::download_text(&name, &render::as_svg(&chart));
            }
            let surface = Surface::off_page(render::FILE_SIZE, 2.0, &Theme::PRINT);
            render::on_canvas(&chart, &surface);
            surface.download_png(name);
        }
    }
}

fn copy(field: &HtmlInputElement) {
    field.select();
    // A page that is not served securely has no clipboard.
    let writing = dom::window()
        .is_secure_context()
        .then(|| dom::window().navigator().clipboard().write_text(&field.value()));
    spawn_local(async {
        let is_copied = match writing {
            Some(promise) => JsFuture::from(promise).await.is_ok(),
            None => false,
        };
        mailbox::send(Message::Sharing(sharing::Message::Copied(is_copied)));
    });
}

fn full_screen(is_on: bool) {
    let document = dom::document();
    if is_on && document.fullscreen_enabled() {
        _ = document.document_element().map(|page| page.request_fullscreen());
    } else if document.fullscreen_element().is_some() {
        document.exit_fullscreen();
    }
}
