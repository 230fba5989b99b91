//! Opening scenario files, sequences, tables, arrays, routes and no-go areas. A worker reads them, and a dialog shows what it understood of a table.

mod awaited;
mod candidate;
mod carry;
mod land;
mod opening;
mod preview;
mod table;

use std::task::Poll;

use candidate::Candidate;
use lull_core::TableSource;
use lull_forecast::reading::Menu;
use lull_protocol::{Opening, Reply, Request};
use opening::open_scenario_file;
use preview::Choices;
pub use preview::{Field, Preview};

use crate::coastlines::Coastlines;
use crate::document::{Cause, Change, Document, LoadedTable, Transition};
use crate::effect::{Blob, Contents, Effect, Id, Stale};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::sequence;
use crate::state::View;
use crate::state::link::Link;
use crate::wording::{capitalized, without_flags};
use crate::workers::{Failure, JobResult, UNREADABLE, WorkerSlot};

pub const SAMPLE_NAME: &str = "sample-squall.csv";
const DIALOG: Id = "import";
const DIALOG_DELAY_MS: f64 = 700.0;

#[derive(Clone, Debug)]
pub enum Message {
    ChooseFile,
    /// Files have been chosen or dropped, each with its name.
    Files(Vec<(String, Blob)>),
    OpenSample,
    /// Open the preview again for the table in use.
    ReviewTable,
    /// The user has begun to type in a field.
    Type,
    /// The field with this key has been set to this text.
    Choose(String, String),
    /// Ask for a file of the land. If one is in use already, go back to the world's coastlines.
    ChooseLand,
    UseTable,
    DownloadTable,
    /// The preview has been closed.
    Closed,
    /// Stop reading the table in use again.
    CancelReading,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "open" => Message::ChooseFile,
        "sample" => Message::OpenSample,
        "review-table" => Message::ReviewTable,
        "choose-land" => Message::ChooseLand,
        "use-table" => Message::UseTable,
        "download-table" => Message::DownloadTable,
        _ => return None,
    })
}

#[derive(Default)]
pub struct Import {
    /// What the dialog shows, while it is open.
    pub preview: Option<Preview>,
    candidate: Option<Candidate>,
    /// A link or scenario file that cannot open until its table is given.
    awaited: Option<Link>,
    /// When the dialog is to open, if the files have not been read by then.
    dialog_due: Option<f64>,
}

impl Import {
    /// Whether the button "Plan through it" can be pressed. It can be even while a choice is still being typed or read,
    /// since the click on it is what ends the typing.
    pub fn has_table_to_use(&self) -> bool {
        let is_read = self.candidate.as_ref().is_some_and(|candidate| candidate.read.is_some());
        is_read || self.preview.as_ref().is_some_and(|preview| preview.has_unread_choice)
    }

    /// Whether some files are waiting for the coastlines.
    pub fn is_about_to_read(&self) -> bool {
        self.candidate.as_ref().is_some_and(|candidate| candidate.is_unsent)
    }

    /// Whether the table in use is being read again, so that the route on the map is about to be replaced.
    pub fn is_rereading(&self) -> bool {
        self.preview.is_none() && self.candidate.as_ref().is_some_and(|candidate| candidate.is_wanted)
    }

    /// A link waits for its table only until the user goes somewhere else.
    pub(crate) fn follow(&mut self, transition: &Transition) {
        if matches!(transition.cause, Cause::Link { .. } | Cause::Edit(Change::Jump)) {
            self.awaited = None;
        }
    }

    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        match message {
            Message::ChooseFile => out.push(Effect::ChooseFile),
            Message::Files(files) if self.is_the_land(&files) => {
                self.use_land(files.into_iter().next(), worker, out)
            }
            Message::ChooseLand => match &mut self.preview {
                Some(preview) if preview.choices.source.land.is_none() => {
                    preview.is_choosing_land = true;
                    out.push(Effect::ChooseFile)
                }
                _ => self.use_land(None, worker, out),
            },
            Message::Files(files) => self.open_files(files, document, worker, out),
            Message::OpenSample => worker.send(Request::MakeSampleTable, None, out),
            Message::ReviewTable => {
                let Some(LoadedTable { summary, files, .. }) = document.table() else { return };
                let choices = Choices::for_trip(summary.source.clone(), &document.trip());
                self.open_preview(&choices, out);
                self.read(Candidate::new(files.clone(), choices), worker, out);
            }
            Message::Type => self.preview.iter_mut().for_each(|preview| preview.has_unread_choice = true),
            Message::Choose(key, text) => self.choose(key, &text, worker, out),
            Message::UseTable => match &mut self.candidate {
                Some(candidate) if candidate.read.is_none() => {
                    candidate.is_wanted = candidate.is_unsent || !worker.is_free()
                }
                _ => self.use_table(document, out),
            },
            Message::DownloadTable => {
                let Some(Candidate { files, choices, .. }) = &self.candidate else { return };
                out.download(&choices.source.file, Contents::Blob(files.0[0].clone()));
            }
            Message::Closed => {
                if self.preview.take().is_some() {
                    self.candidate = None;
                    worker.stop(out);
                }
            }
            Message::CancelReading => {
                self.candidate = None;
                worker.stop(out);
                out.clear_notice();
            }
        }
    }

    pub(crate) fn ask_for_table(&mut self, link: Link, worker: &mut WorkerSlot, out: &mut Outbox) {
        let Some(source) = &link.state.base.field.table else { return };
        let request = format!(
            "This scene needs the table {}. Choose that file or drop it here; it never leaves this browser.",
            awaited::title(source)
        );
        out.notify(Notice::problem(&request).offering(Offer::ChooseFile));
        if source.file == SAMPLE_NAME {
            worker.send(Request::MakeSampleTable, None, out);
        }
        self.awaited = Some(link);
    }

    /// Reads the table in use again with another description, and carries the trip over onto it.
    pub(crate) fn remap(
        &mut self,
        source: TableSource,
        trip: Vec<[f64; 2]>,
        document: &Document,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let Some(table) = document.table() else { return };
        out.notify(Notice::remark("Reading the forecast again…").offering(Offer::CancelReading));
        let candidate = Candidate::new(table.files.clone(), Choices::for_trip(source, &trip));
        self.read(Candidate { is_wanted: true, ..candidate }, worker, out);
    }

    /// Takes what a worker has made of some files. If they are routes, returns them.
    pub(crate) fn take(
        &mut self,
        result: JobResult,
        worker: &mut WorkerSlot,
        document: &mut Document,
        out: &mut Outbox,
    ) -> Option<Vec<(String, Blob)>> {
        // A worker's memory never shrinks, so the one that read a large file is ended.
        worker.stop(out);
        out.redraw(Stale::CONTROLS);
        self.dialog_due = self.dialog_due.map(|_| out.now);
        match result {
            JobResult::Replied(_, Reply::Routes, _) => {
                let routes = self.candidate.take().map(|candidate| candidate.given);
                self.close_preview(out);
                return routes;
            }
            JobResult::Replied(_, Reply::SampleTable, Some(file)) => {
                self.open_files(vec![(SAMPLE_NAME.into(), file)], document, worker, out)
            }
            JobResult::Replied(_, Reply::NeedsReaders, _) => {
                let mut candidate = self.candidate.take()?;
                candidate.files.1 = true;
                self.read(candidate, worker, out)
            }
            JobResult::Replied(_, Reply::Scenario(scenario), _) => {
                self.close_preview(out);
                open_scenario_file(*scenario, document, out);
            }
            JobResult::Replied(_, Reply::Roads(roads, costs, horizon), _) => {
                self.close_preview(out);
                document.edit(Change::Jump, out, |state| {
                    state.view = View::Explore;
                    state.load_roads(roads, costs, horizon);
                });
            }
            JobResult::Replied(_, Reply::Areas(areas, notice), _) => {
                self.close_preview(out);
                document.edit(Change::Done, out, |state| {
                    state.base.no_go = [&state.base.no_go[..], &areas].concat().into()
                });
                out.remark(notice);
            }
            JobResult::Replied(_, Reply::Sequence(json), _) => match sequence::open_file(&json, document, out) {
                Ok(()) => self.close_preview(out),
                Err(cause) => self.refuse(&cause, None, out),
            },
            JobResult::Replied(_, Reply::Table(read), Some(packed)) => {
                self.take_table(*read, packed, document, worker, out)
            }
            JobResult::Replied(_, Reply::Refused { .. }, _) if self.is_tentative() => self.read_afresh(worker, out),
            JobResult::Replied(_, Reply::Refused { message, menu }, _) => self.refuse(&message, Some(menu), out),
            JobResult::Replied(..) => self.refuse(UNREADABLE, None, out),
            JobResult::Failed(Some(Request::Open(_)), Failure::Crashed(cause)) => {
                self.refuse(&format!("{} ({cause})", lull_forecast::reading::CRASHED), None, out)
            }
            JobResult::Failed(Some(Request::Open(opening)), Failure::NotLoaded) if opening.needs_readers => {
                self.refuse("the readers of NetCDF, GRIB and arrays could not be fetched. They need the network the first time, and are kept from then on", None, out)
            }
            JobResult::Failed(_, failure) => self.refuse(&failure.cause(), None, out),
        }
        None
    }

    fn open_files(
        &mut self,
        mut files: Vec<(String, Blob)>,
        document: &Document,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        if files.is_empty() {
            return;
        }
        // Beside a table, JSON can only be the land that a scene is waiting for. Otherwise the files may be routes.
        let has_land = self.awaited_source().is_some_and(|source| source.land.is_some());
        let jsons = files.iter().filter(|(name, _)| is_json(name)).count();
        let is_table = jsons == 0 || has_land && jsons < files.len();
        let given = files.clone();
        let wanted = self.awaited_source();
        let open = document.table().map(|table| &table.summary.source).filter(|_| wanted.is_none());
        let earlier = wanted.or(open).filter(|_| is_table);
        let found = earlier.and_then(|source| awaited::arrange(source, &mut files));
        let is_by_name = found.as_ref().is_some_and(|found| found.is_by_name);
        let mut choices = match (earlier, &found) {
            (Some(source), Some(_)) if wanted.is_some() => Choices::for_trip(source.clone(), &[]),
            // A newer file under the name of the one that is open goes on with the trip.
            (Some(source), _) if is_by_name => Choices::for_trip(source.clone(), &document.trip()),
            _ => Choices::default(),
        };
        let awaited = found.filter(|_| wanted.is_some());
        let is_tentative = if awaited.is_some() { !is_by_name } else { is_by_name };
        let (mut names, files): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        // A copy of an awaited file keeps the awaited name, since the other scenes of a sequence know the file by that
        // name.
        if !(awaited.is_some() && is_by_name) {
            choices.source.land = choices.source.land.and_then(|_| names.pop());
            (choices.source.file, choices.source.more_files) = (names.remove(0), names);
        }
        if is_table {
            self.preview = Some(Preview::of(choices.clone()));
            // A text may turn out to be a route, which needs no dialog.
            let name = choices.source.file.to_lowercase();
            let may_be_a_route = [".csv", ".tsv", ".txt"].iter().any(|ending| name.ends_with(ending));
            self.dialog_due = Some(out.now + if may_be_a_route { DIALOG_DELAY_MS } else { 0.0 });
        }
        let candidate = Candidate { awaited, is_tentative, given, ..Candidate::new((files, false), choices) };
        self.read(candidate, worker, out);
    }

    fn choose(&mut self, key: String, text: &str, worker: &mut WorkerSlot, out: &mut Outbox) {
        let (Some(preview), Some(candidate)) = (&mut self.preview, &mut self.candidate) else { return };
        (candidate.read, candidate.is_wanted) = (None, false);
        if let Err(allowed) = preview.choices.set(&key, text) {
            candidate.is_unsent = false;
            worker.stop(out);
            let label = preview.fields().into_iter().find(|field| field.key == key).map(|field| field.label);
            return preview.refuse(&format!("“{}” must be {allowed}", label.unwrap_or(key)));
        }
        preview.has_unread_choice = true;
        // If the user has entered places of their own, this is no longer the awaited link's trip.
        let awaited = candidate.awaited.take().filter(|_| preview.choices.trip.is_empty());
        let candidate =
            Candidate { awaited, ..Candidate::new(candidate.files.clone(), preview.choices.clone()) };
        self.read(candidate, worker, out);
    }

    fn read(&mut self, candidate: Candidate, worker: &mut WorkerSlot, out: &mut Outbox) {
        if worker.job().is_some() {
            worker.stop(out);
        }
        self.candidate = Some(Candidate { is_unsent: true, ..candidate });
    }

    /// Hands the candidate to a worker. A table first waits for the coastlines.
    pub(crate) fn dispatch(
        &mut self,
        coastlines: &mut Coastlines,
        document: &Document,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        if self.dialog_due.take_if(|due| out.now >= *due).is_some() && self.preview.is_some() {
            out.push(Effect::OpenDialog(DIALOG));
        }
        let Some(candidate) = self.candidate.as_mut().filter(|candidate| candidate.is_unsent) else { return };
        let Candidate { files: (files, needs_readers), choices: Choices { source, trip, usual_way }, .. } =
            &*candidate;
        let Poll::Ready(coastlines) =
            (if is_json(&source.file) { Poll::Ready(None) } else { coastlines.poll(out) })
        else {
            return;
        };
        let opening = Opening {
            source: source.clone(),
            trip: trip.clone(),
            units: document.units(),
            needs_readers: *needs_readers,
            usual_way: *usual_way,
            has_coastlines: coastlines.is_some(),
        };
        worker.send(Request::Open(Box::new(opening)), files.iter().cloned().chain(coastlines), out);
        candidate.is_unsent = false;
    }

    /// The table that a link or a scenario file is waiting for.
    fn awaited_source(&self) -> Option<&TableSource> {
        self.awaited.as_ref()?.state.table_source()
    }

    fn open_preview(&mut self, choices: &Choices, out: &mut Outbox) {
        self.preview = Some(Preview::of(choices.clone()));
        out.push(Effect::OpenDialog(DIALOG));
    }

    fn close_preview(&mut self, out: &mut Outbox) {
        (self.preview, self.candidate) = (None, None);
        out.push(Effect::CloseDialog(DIALOG));
    }

    fn refuse(&mut self, message: &str, menu: Option<Menu>, out: &mut Outbox) {
        if let (Some(preview), Some(_)) = (&mut self.preview, &self.candidate) {
            preview.menu = menu.unwrap_or(std::mem::take(&mut preview.menu));
            return preview.refuse(message);
        }
        let (name, is_open) = self.candidate.take().map_or((SAMPLE_NAME.into(), false), |candidate| {
            (candidate.choices.source.file.clone(), candidate.is_wanted)
        });
        let message = without_flags(message.trim_start_matches("no route: "));
        out.notify(Notice::refusal(&if is_open {
            message
        } else {
            format!("“{name}” cannot be opened. {}", capitalized(&message))
        }));
    }
}

/// Refuses an export while the table is being read again, since the route on the map is still the old one.
pub(crate) fn refuse_export(out: &mut Outbox) {
    let text = "The forecast is being read again, so nothing was saved. Export once the new route shows.";
    out.notify(Notice::problem(text).offering(Offer::CancelReading));
}

fn is_json(name: &str) -> bool {
    name.to_lowercase().ends_with("json")
}
