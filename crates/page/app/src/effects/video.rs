//! Records one trip, as it plays, with the browser's own encoder.

use js_sys::Reflect;
use lull_page::effect::Recording;
use lull_page::{Message, Page, export};
use wasm_bindgen::prelude::*;
use web_sys::{BlobEvent, MediaRecorder, MediaRecorderOptions};

use crate::surface::Surface;
use crate::{dom, mailbox, map};

/// Media types with their file endings. Those that more presentation programs can play come first.
const FORMATS: [[&str; 2]; 3] =
    [["video/mp4;codecs=avc1", "mp4"], ["video/webm;codecs=vp8", "webm"], ["video/webm", "webm"]];

struct Capture {
    surface: Surface,
    recorder: MediaRecorder,
    ending: &'static str,
}

fn begin(surface: Surface) -> Option<Capture> {
    Reflect::has(&dom::window(), &"MediaRecorder".into()).ok().filter(|&exists| exists)?;
    let [format, ending] =
        FORMATS.into_iter().find(|[format, _]| MediaRecorder::is_type_supported(format))?;
    let options = MediaRecorderOptions::new();
    options.set_mime_type(format);
    options.set_video_bits_per_second(4_000_000);
    let stream = surface.canvas.capture_stream_with_frame_request_rate(30.0).ok()?;
    let recorder = MediaRecorder::new_with_media_stream_and_media_recorder_options(&stream, &options).ok()?;
    recorder.start().ok()?;
    Some(Capture { surface, recorder, ending })
}

#[derive(Default)]
pub struct Video(Option<Capture>);

impl Video {
    /// The canvas that is being recorded.
    pub fn video_surface(&self) -> Option<&Surface> {
        self.0.as_ref().map(|capture| &capture.surface)
    }

    pub fn carry_out(&mut self, what: Recording, page: &Page) {
        if let Some(Capture { recorder, ending, .. }) = self.0.take() {
            if what == Recording::Save {
                let save = move |event: BlobEvent| {
                    event.data().iter().for_each(|video| dom::download(&format!("lull-trip.{ending}"), video))
                };
                recorder.set_ondataavailable(Some(Closure::once_into_js(save).unchecked_ref()));
            }
            _ = recorder.stop();
        }
        if what == Recording::Start {
            self.0 = begin(map::for_export(page, 1.5));
            if self.0.is_none() {
                mailbox::send(Message::Export(export::Message::CannotRecord));
            }
        }
    }
}
