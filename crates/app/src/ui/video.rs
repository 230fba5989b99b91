//! Records one trip, as it plays, with the browser's own encoder.

use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use web_sys::{BlobEvent, MediaRecorder, MediaRecorderOptions};

use super::notice;
use crate::app::{App, Tool};
use crate::surface::Surface;
use crate::{dom, map};

/// The formats in order of how many slide programs play them, each with its file's ending.
const FORMATS: [[&str; 2]; 3] =
    [["video/mp4;codecs=avc1", "mp4"], ["video/webm;codecs=vp8", "webm"], ["video/webm", "webm"]];

pub struct Recording {
    pub surface: Surface,
    recorder: MediaRecorder,
    ending: &'static str,
}

fn begin(surface: Surface) -> Option<Recording> {
    Reflect::has(&dom::window(), &"MediaRecorder".into()).ok().filter(|&exists| exists)?;
    let [format, ending] =
        FORMATS.into_iter().find(|[format, _]| MediaRecorder::is_type_supported(format))?;
    let options = MediaRecorderOptions::new();
    options.set_mime_type(format);
    options.set_video_bits_per_second(4_000_000);
    let stream = surface.canvas.capture_stream_with_frame_request_rate(30.0).ok()?;
    let recorder = MediaRecorder::new_with_media_stream_and_media_recorder_options(&stream, &options).ok()?;
    recorder.start().ok()?;
    Some(Recording { surface, recorder, ending })
}

impl App {
    pub fn start_recording(&mut self) {
        self.cancel_recording();
        self.tool = Tool::Look;
        self.playback.seek(0.0);
        self.recording = begin(map::for_export(self, 1.5));
        match self.recording {
            Some(_) => {
                self.playback.is_playing = true;
                notice::ongoing(
                    "Recording one trip. Keep this tab in view; the video is saved when the trip ends.",
                    "cancel-video",
                );
            }
            None => notice::problem(
                "This browser cannot record video. A current Chrome, Edge, Firefox or Safari can.",
            ),
        }
    }

    pub fn finish_recording(&mut self) {
        if let Some(Recording { recorder, ending, .. }) = self.recording.take() {
            let save = move |event: BlobEvent| {
                event.data().iter().for_each(|video| dom::download(&format!("lull-trip.{ending}"), video))
            };
            recorder.set_ondataavailable(Some(Closure::once_into_js(save).unchecked_ref()));
            _ = recorder.stop();
            notice::clear();
        }
    }

    pub fn cancel_recording(&mut self) {
        if let Some(recording) = self.recording.take() {
            _ = recording.recorder.stop();
            notice::inform("The recording was stopped, and no video was saved.");
        }
    }
}
