//! The Export menu: the scenario, the route, the map, and a video of one trip.

mod route;

use lull_core::Plan;
use lull_core::export::geojson;
use lull_protocol::{Reply, Request, RouteFile};

use crate::document::Document;
use crate::effect::{Contents, Effect, Recording, Stale};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::playback::Playback;
use crate::results::Results;
use crate::tools::Tools;
use crate::workers::{Ending, Lane};
use route::route_csv;

#[derive(Clone, Debug)]
pub enum Message {
    SaveScenario,
    SaveRoute(RouteAs),
    CancelRecording,
    /// The browser has no encoder.
    CannotRecord,
}

#[derive(Clone, Copy, Debug)]
pub enum RouteAs {
    Csv,
    Timetable,
    GeoJson,
    Gpx,
    Picture,
    Video,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "save-scenario" => Message::SaveScenario,
        "save-csv" => Message::SaveRoute(RouteAs::Csv),
        "save-geojson" => Message::SaveRoute(RouteAs::GeoJson),
        "save-gpx" => Message::SaveRoute(RouteAs::Gpx),
        "save-timetable" => Message::SaveRoute(RouteAs::Timetable),
        "save-png" => Message::SaveRoute(RouteAs::Picture),
        "save-video" => Message::SaveRoute(RouteAs::Video),
        _ => return None,
    })
}

/// These files need the threat and the barriers, which only a worker has.
fn ask_for(
    file: RouteFile,
    plan: &Plan,
    results: &Results,
    document: &Document,
    lane: &mut Lane,
    out: &mut Outbox,
) {
    let table = document.tables().get(results.subject.table).map(|table| table.packed.clone());
    lane.send(Request::Export(Box::new(results.subject.clone()), Box::new(plan.clone()), file), table, out);
}

/// Saves the file that a worker has made.
pub(crate) fn take(ending: Ending, lane: &mut Lane, out: &mut Outbox) {
    // It holds a copy of the table, and is seldom needed.
    lane.stop(out);
    out.redraw(Stale::CONTROLS);
    match ending {
        Ending::Replied(Request::Export(.., file), Reply::Exported(text, notices), _) => {
            out.download(
                if file == RouteFile::Gpx { "lull-route.gpx" } else { "lull-timetable.csv" },
                Contents::Text(text),
            );
            notices.into_iter().for_each(|notice| out.remark(Some(notice)));
        }
        _ => out.notify(Notice::problem(
            "The worker that makes the file failed, so nothing was saved. Export it again.",
        )),
    }
}

#[derive(Default)]
pub struct Export {
    is_recording: bool,
}

impl Export {
    /// A route is saved only from the `current` results. A video takes over the tools and the playhead.
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &Document,
        current: Option<&Results>,
        (tools, playback, lane): (&mut Tools, &mut Playback, &mut Lane),
        out: &mut Outbox,
    ) {
        let vehicle = document.state().vehicle;
        let planned = current.and_then(|results| Some((results, results.plan(vehicle)?)));
        if planned.is_some_and(|(results, plan)| results.is_trunk(plan))
            && matches!(
                message,
                Message::SaveRoute(RouteAs::Csv | RouteAs::Timetable | RouteAs::GeoJson | RouteAs::Gpx)
            )
        {
            out.notify(Notice::remark(
                "The saved route ends at the update. For a whole one, pick the member that comes true.",
            ));
        }
        match (message, planned) {
            (Message::SaveScenario, _) => {
                out.download("lull-scenario.json", Contents::Text(document.state().scenario_file().to_json()))
            }
            (Message::SaveRoute(_), None) => {
                out.notify(Notice::problem("There is no finished route to export yet."))
            }
            (Message::SaveRoute(RouteAs::Csv), Some((results, plan))) => {
                out.download("lull-route.csv", Contents::Text(route_csv(results, vehicle, plan)))
            }
            (Message::SaveRoute(RouteAs::GeoJson), Some((results, plan))) => {
                out.download("lull-route.geojson", Contents::Text(geojson(plan, vehicle, &results.units)))
            }
            (Message::SaveRoute(RouteAs::Gpx), Some((results, plan))) => {
                ask_for(RouteFile::Gpx, plan, results, document, lane, out)
            }
            (Message::SaveRoute(RouteAs::Timetable), Some((results, plan))) => {
                ask_for(RouteFile::Timetable, plan, results, document, lane, out)
            }
            (Message::SaveRoute(RouteAs::Picture), _) => out.download("lull-map.png", Contents::Map),
            (Message::SaveRoute(RouteAs::Video), _) if document.state().is_stepping() => {
                out.notify(Notice::remark(
                    "A video is of a trip: go back to the trip first. A search can be saved as a picture.",
                ))
            }
            (Message::SaveRoute(RouteAs::Video), _) => {
                tools.put_down();
                playback.play_from_start();
                self.start_recording(out);
            }
            (Message::CancelRecording, _) => self.cancel_recording(out),
            (Message::CannotRecord, _) => {
                self.is_recording = false;
                out.notify(Notice::problem(
                    "This browser cannot record video. A current Chrome, Edge, Firefox or Safari can.",
                ));
            }
        }
    }

    /// A video is of one whole trip, as it plays: a pause spoils it, and the trip's end saves it.
    pub(crate) fn watch(&mut self, playback: &Playback, starts_again: bool, out: &mut Outbox) {
        if !playback.is_playing {
            self.cancel_recording(out);
        } else if starts_again && self.end_recording(Recording::Save, out) {
            out.clear_notice();
        } else if self.is_recording {
            // A video gets a frame only when something is drawn.
            out.redraw(Stale::MAP);
        }
    }

    pub(crate) fn cancel_recording(&mut self, out: &mut Outbox) {
        if self.end_recording(Recording::Discard, out) {
            out.notify(Notice::remark("The recording was stopped, and no video was saved."));
        }
    }

    fn start_recording(&mut self, out: &mut Outbox) {
        self.end_recording(Recording::Discard, out);
        self.is_recording = true;
        out.push(Effect::Record(Recording::Start));
        let text = "Recording one trip. Keep this tab in view; the video is saved when the trip ends.";
        out.notify(Notice::remark(text).offering(Offer::CancelRecording));
    }

    /// Says whether there was a recording to end.
    fn end_recording(&mut self, how: Recording, out: &mut Outbox) -> bool {
        if self.is_recording {
            out.push(Effect::Record(how));
        }
        std::mem::take(&mut self.is_recording)
    }
}
