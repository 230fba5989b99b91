//! The Export menu: the scenario, the route, the map, and a video of one trip.

pub mod figure;
mod route;

use lull_core::Planner;
use lull_protocol::{Reply, Request, RouteFile};
use route::route_csv;

use crate::document::Document;
use crate::effect::{Contents, Effect, Recording, Stale};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::playback::Playback;
use crate::tools::Tools;
use crate::wording::reason;
use crate::workers::{JobResult, WorkerSlot};

const SCENARIO_FILE: &str = "lull-scenario.json";
const ROUTE_FILE: &str = "lull-route.csv";

#[derive(Clone, Debug)]
pub enum Message {
    SaveScenario,
    SaveRoute(RouteAs),
    /// Save the route that the user has driven.
    SaveDrive,
    CancelRecording,
    /// The browser has no encoder.
    CannotRecord,
}

#[derive(Clone, Copy, Debug)]
pub enum RouteAs {
    Csv,
    /// A file that a worker writes. Only a worker has the threat and the barriers, and its writers stay out of the first download.
    FromWorker(RouteFile),
    Picture,
    Video,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "save-scenario" => Message::SaveScenario,
        "save-csv" => Message::SaveRoute(RouteAs::Csv),
        "save-geojson" => Message::SaveRoute(RouteAs::FromWorker(RouteFile::GeoJson)),
        "save-gpx" => Message::SaveRoute(RouteAs::FromWorker(RouteFile::Gpx)),
        "save-timetable" => Message::SaveRoute(RouteAs::FromWorker(RouteFile::Timetable)),
        "save-drive" => Message::SaveDrive,
        "save-png" => Message::SaveRoute(RouteAs::Picture),
        "save-video" => Message::SaveRoute(RouteAs::Video),
        _ => return None,
    })
}

/// Saves the file that a worker has made.
pub(crate) fn take(result: JobResult, worker: &mut WorkerSlot, out: &mut Outbox) {
    // The worker is ended, since it holds a copy of the table and is seldom needed.
    worker.stop(out);
    out.redraw(Stale::CONTROLS);
    match result {
        JobResult::Replied(Request::Export(.., file), Reply::Exported(text, notices), _) => {
            let name = match file {
                RouteFile::Gpx => "lull-route.gpx",
                RouteFile::GeoJson => "lull-route.geojson",
                RouteFile::Timetable => "lull-timetable.csv",
            };
            out.download(name, Contents::Text(text));
            notices.into_iter().for_each(|notice| out.remark(Some(notice)));
        }
        JobResult::Replied(Request::Figure(.., moment), Reply::Exported(text, _), _) => out
            .download(if moment.is_some() { "lull-map.svg" } else { "lull-strip.svg" }, Contents::Text(text)),
        JobResult::Replied(Request::ExportRoads(_, planner), Reply::Exported(text, _), _) => {
            out.download(if planner.is_some() { ROUTE_FILE } else { SCENARIO_FILE }, Contents::Text(text))
        }
        JobResult::Replied(_, Reply::Refused { message, .. }, _) => {
            out.notify(Notice::problem(&reason(&message)))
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
    /// A route is saved only from the `current` plans, never from outdated ones. Recording a video puts down the tool
    /// in hand and restarts the playhead.
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &Document,
        current: Option<&Plans>,
        (tools, playback, worker): (&mut Tools, &mut Playback, &mut WorkerSlot),
        out: &mut Outbox,
    ) {
        let vehicle = document.state().vehicle;
        let planned = current.and_then(|plans| Some((plans, plans.plan(vehicle)?)));
        let saves_track = matches!(message, Message::SaveRoute(RouteAs::Csv | RouteAs::FromWorker(_)));
        if saves_track && planned.is_some_and(|(plans, plan)| plans.is_trunk(plan)) {
            out.notify(Notice::remark(
                "The saved route ends at the update. For a whole one, pick the member that comes true.",
            ));
        }
        let of_roads = |planner| Request::ExportRoads(Box::new(document.subject().clone()), planner);
        match (message, planned) {
            (Message::SaveScenario, _) if document.state().is_on_roads() => {
                worker.send(of_roads(None), None, out)
            }
            (Message::SaveRoute(_), Some(_)) if saves_track && document.state().is_on_roads() => {
                worker.send(of_roads(Some(vehicle)), None, out)
            }
            (Message::SaveScenario, _) => {
                out.download(SCENARIO_FILE, Contents::Text(document.state().scenario_file().to_json()))
            }
            (Message::SaveDrive, _) => {
                let drive =
                    current.zip(tools.game()).and_then(|(plans, game)| Some((plans, game.verdict(plans)?)));
                if let Some((plans, judged)) = drive {
                    out.download(
                        "lull-drive.csv",
                        Contents::Text(route_csv(plans, Planner::Optimal, &judged.plan)),
                    )
                }
            }
            (Message::SaveRoute(_), None)
                if current.is_some_and(|plans| plans.outcomes.contains_key(&vehicle)) =>
            {
                out.notify(Notice::problem("The vehicle finds no route, so there is none to export."))
            }
            (Message::SaveRoute(_), None) => {
                out.notify(Notice::problem("There is no finished route to export yet."))
            }
            (Message::SaveRoute(RouteAs::Csv), Some((plans, plan))) => {
                out.download(ROUTE_FILE, Contents::Text(route_csv(plans, vehicle, plan)))
            }
            (Message::SaveRoute(RouteAs::FromWorker(file)), Some((plans, plan))) => {
                let table = document.tables().get(plans.subject.table).map(|table| table.packed.clone());
                let request =
                    Request::Export(Box::new(plans.subject.clone()), vehicle, Box::new(plan.clone()), file);
                worker.send(request, table, out)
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

    /// Follows the playhead on every frame. A video is of one whole trip as it plays, so a pause discards it, and the
    /// trip's end saves it.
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

    /// Ends the recording, and returns whether there was one.
    fn end_recording(&mut self, how: Recording, out: &mut Outbox) -> bool {
        if self.is_recording {
            out.push(Effect::Record(how));
        }
        std::mem::take(&mut self.is_recording)
    }
}
