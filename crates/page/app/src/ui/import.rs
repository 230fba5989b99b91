//! Files that are chosen or dropped.

use lull_page::effect::Blob;
use lull_page::{Message, Page, import};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Event, FileList, HtmlInputElement};

use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("file"), "change", |_, _| {
        let input: HtmlInputElement = dom::get("file").unchecked_into();
        let message = input.files().map(opening);
        // Clearing the input lets the user choose the same file again.
        input.set_value("");
        message
    });
    for kind in ["dragover", "dragleave", "drop"] {
        mailbox::listen(&dom::document(), kind, |_, event| {
            let files = dragged_files(event);
            _ = dom::body()
                .class_list()
                .toggle_with_force("dropping", files.is_some() && event.type_() == "dragover");
            files.filter(|_| event.type_() == "drop").map(opening)
        });
    }
}

fn dragged_files(event: &Event) -> Option<FileList> {
    let transfer = event
        .unchecked_ref::<DragEvent>()
        .data_transfer()
        .filter(|transfer| transfer.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    transfer.files()
}

fn opening(list: FileList) -> Message {
    let files = (0..list.length()).filter_map(|index| list.get(index));
    Message::Import(import::Message::Files(
        files.map(|file| (file.name(), Blob::new(web_sys::Blob::from(file)))).collect(),
    ))
}

/// Shows how far the files have been read. It runs on every frame, since progress comes without any change of state.
pub fn show_progress(page: &Page) {
    if page.import.preview.is_some() {
        let (bar, job) = (dom::get("import-progress"), page.workers.files.job());
        dom::set_flag(&bar, "hidden", job.is_none() && !page.import.is_about_to_read());
        dom::set(&bar, "value", &job.and_then(|job| job.progress).unwrap_or(0.0).to_string());
    }
}
