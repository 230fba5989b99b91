//! Opening scenario files, sequences, tables and no-go areas. A worker reads them, and a dialog shows what it understood of a table.

mod carry;
mod opening;
mod preview;

use lull_core::reading::Menu;
use lull_core::{Scenario, TableSource, TableSummary};
use lull_protocol::{OpenedTable, Opening, Reply, Request};

use crate::document::{Change, Document, LoadedTable};
use crate::effect::{Blob, Contents, Effect, Id, Stale};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::sequence;
use crate::state::link::Link;
use crate::wording::{capitalized, without_flags};
use crate::workers::{Ending, Failure, Lane};
use opening::{open_scenario, open_trip};
use preview::Choices;
pub use preview::{Field, Preview};

pub const SAMPLE_NAME: &str = "sample-squall.csv";
const DIALOG: Id = "import";

#[derive(Clone, Debug)]
pub enum Message {
    ChooseFile,
    /// Files have been chosen or dropped, each with its name.
    Files(Vec<(String, Blob)>),
    OpenSample,
    /// Open the preview again for the table in use.
    ReviewTable,
    /// The field with this key has been set to this text.
    Choose(String, String),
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
        "use-table" => Message::UseTable,
        "download-table" => Message::DownloadTable,
        _ => return None,
    })
}

/// The files that are being read or previewed.
struct Candidate {
    /// With whether they need the readers of NetCDF and GRIB.
    files: (Vec<Blob>, bool),
    choices: Choices,
    /// The table and a trip across it, once it has been read.
    read: Option<(LoadedTable, Scenario)>,
}

#[derive(Default)]
pub struct Import {
    /// What the dialog shows, while it is open.
    pub preview: Option<Preview>,
    candidate: Option<Candidate>,
    /// A link or scenario file that cannot open until its table is given.
    awaited: Option<Link>,
}

impl Import {
    pub fn has_table_to_use(&self) -> bool {
        self.candidate.as_ref().is_some_and(|candidate| candidate.read.is_some())
    }

    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        match message {
            Message::ChooseFile => out.push(Effect::ChooseFile),
            Message::Files(files) if files.len() > 1 && files.iter().any(|(name, _)| is_json(name)) => out
                .notify(Notice::refusal(
                    "Open a JSON file by itself: a scenario file first, and then the table that it asks for",
                )),
            Message::Files(files) => self.open_files(files, document, lane, out),
            Message::OpenSample => lane.send(Request::MakeSampleTable, None, out),
            Message::ReviewTable => {
                let Some(LoadedTable { summary, files, .. }) = document.table() else { return };
                let choices = Choices::for_trip(summary.source.clone(), &document.trip());
                self.open_preview(&choices, out);
                self.read(files.clone(), choices, document, lane, out);
            }
            Message::Choose(key, text) => {
                let (Some(preview), Some(candidate)) = (&mut self.preview, &mut self.candidate) else {
                    return;
                };
                candidate.read = None;
                if let Err(allowed) = preview.choices.set(&key, &text) {
                    lane.stop(out);
                    let label =
                        preview.fields().into_iter().find(|field| field.key == key).map(|field| field.label);
                    return preview.refuse(&format!("“{}” must be {allowed}", label.unwrap_or(key)));
                }
                let (files, choices) = (candidate.files.clone(), preview.choices.clone());
                self.read(files, choices, document, lane, out);
            }
            Message::UseTable => self.use_table(document, out),
            Message::DownloadTable => {
                let Some(Candidate { files, choices, .. }) = &self.candidate else { return };
                out.download(&choices.source.file, Contents::Blob(files.0[0].clone()));
            }
            Message::Closed => {
                if self.preview.take().is_some() {
                    self.candidate = None;
                    lane.stop(out);
                }
            }
            Message::CancelReading => {
                self.candidate = None;
                lane.stop(out);
                out.clear_notice();
            }
        }
    }

    pub(crate) fn ask_for_table(&mut self, link: Link, lane: &mut Lane, out: &mut Outbox) {
        let name = link.state.base.field.table.as_ref().map_or("", |source| &source.file);
        let more = link.state.base.field.table.as_ref().map_or(0, |source| source.more_files.len());
        let more = if more > 0 { format!(" and the {more} files that go with it") } else { String::new() };
        let request = format!(
            "This scene needs the table “{name}”{more}. Choose that file or drop it here; it never leaves this browser."
        );
        out.notify(Notice::problem(&request).offering(Offer::ChooseFile));
        if name == SAMPLE_NAME {
            lane.send(Request::MakeSampleTable, None, out);
        }
        self.awaited = Some(link);
    }

    /// Reads the table in use again, and goes on with the trip on it.
    pub(crate) fn remap(
        &mut self,
        source: TableSource,
        trip: Vec<[f64; 2]>,
        document: &Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        let Some(table) = document.table() else { return };
        out.notify(Notice::remark("Reading the forecast again…").offering(Offer::CancelReading));
        self.read(table.files.clone(), Choices::for_trip(source, &trip), document, lane, out);
    }

    pub(crate) fn take(
        &mut self,
        ending: Ending,
        lane: &mut Lane,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        // A worker's memory never shrinks, so the one that read a large file is ended.
        lane.stop(out);
        out.redraw(Stale::CONTROLS);
        match ending {
            Ending::Replied(_, Reply::SampleTable, Some(file)) => {
                self.open_files(vec![(SAMPLE_NAME.into(), file)], document, lane, out)
            }
            Ending::Replied(_, Reply::NeedsReaders, _) => {
                let Some(Candidate { files, choices, .. }) = self.candidate.take() else { return };
                self.read((files.0, true), choices, document, lane, out)
            }
            Ending::Replied(_, Reply::Scenario(scenario), _) => {
                self.close_preview(out);
                open_scenario(*scenario, document, out);
            }
            Ending::Replied(_, Reply::Areas(areas), _) => {
                self.close_preview(out);
                document.edit(Change::Done, out, |state| {
                    state.base.no_go = [&state.base.no_go[..], &areas].concat().into()
                });
            }
            Ending::Replied(_, Reply::Sequence(json), _) => match sequence::open_file(&json, document, out) {
                Ok(()) => self.close_preview(out),
                Err(cause) => self.refuse(&cause, None, out),
            },
            Ending::Replied(_, Reply::Table(read), Some(packed)) => {
                self.take_table(*read, packed, document, out)
            }
            Ending::Replied(_, Reply::Refused { message, menu }, _) => self.refuse(&message, Some(menu), out),
            Ending::Replied(..) => self.refuse("its answer could not be read", None, out),
            Ending::Failed(Some(Request::Open(_)), Failure::Crashed(cause)) => {
                self.refuse(&format!("{} ({cause})", lull_core::reading::CRASHED), None, out)
            }
            Ending::Failed(Some(Request::Open(opening)), Failure::NotLoaded) if opening.needs_readers => {
                self.refuse("the readers of NetCDF and GRIB could not be fetched. They need the network the first time, and are kept from then on", None, out)
            }
            Ending::Failed(_, failure) => self.refuse(&failure.cause(), None, out),
        }
    }

    fn open_files(
        &mut self,
        mut files: Vec<(String, Blob)>,
        document: &Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        let Some(first) = files
            .iter()
            .position(|(name, _)| self.awaited_source(name).is_some())
            .or((!files.is_empty()).then_some(0))
        else {
            return;
        };
        files.swap(0, first);
        let (mut names, files): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        let mut source = self.awaited_source(&names[0]).cloned().unwrap_or_default();
        (source.file, source.more_files) = (names.remove(0), names);
        let choices = Choices::for_trip(source, &[]);
        if !is_json(&choices.source.file) {
            self.open_preview(&choices, out);
        }
        self.read((files, false), choices, document, lane, out);
    }

    fn read(
        &mut self,
        files: (Vec<Blob>, bool),
        choices: Choices,
        document: &Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        let opening = Opening {
            source: choices.source.clone(),
            trip: choices.trip(),
            units: document.units(),
            needs_readers: files.1,
        };
        lane.send(Request::Open(Box::new(opening)), files.0.clone(), out);
        self.candidate = Some(Candidate { files, choices, read: None });
    }

    fn open_preview(&mut self, choices: &Choices, out: &mut Outbox) {
        self.preview = Some(Preview::of(choices.clone()));
        out.push(Effect::OpenDialog(DIALOG));
    }

    fn close_preview(&mut self, out: &mut Outbox) {
        (self.preview, self.candidate) = (None, None);
        out.push(Effect::CloseDialog(DIALOG));
    }

    fn take_table(
        &mut self,
        OpenedTable { summary, scenario, menu, blanks }: OpenedTable,
        packed: Blob,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        let needs_no_preview = self.awaited_link(&summary).is_some() || self.preview.is_none();
        let Some(candidate) = &mut self.candidate else { return };
        if let Some(preview) = &mut self.preview {
            (preview.menu, preview.summary, preview.error) = (menu, Some(summary.clone()), String::new());
        }
        candidate.read = Some((
            LoadedTable { summary, packed, files: candidate.files.clone(), blanks: blanks.into_vec() },
            scenario,
        ));
        if needs_no_preview {
            self.use_table(document, out);
        }
    }

    fn refuse(&mut self, message: &str, menu: Option<Menu>, out: &mut Outbox) {
        if let (Some(preview), Some(_)) = (&mut self.preview, &self.candidate) {
            preview.menu = menu.unwrap_or(std::mem::take(&mut preview.menu));
            return preview.refuse(message);
        }
        let (name, is_open) = self.candidate.take().map_or((SAMPLE_NAME.into(), false), |candidate| {
            (candidate.choices.source.file.clone(), !candidate.choices.trip().is_empty())
        });
        let message = without_flags(message.trim_start_matches("no route: "));
        out.notify(Notice::refusal(&if is_open {
            message
        } else {
            format!("“{name}” cannot be opened. {}", capitalized(&message))
        }));
    }

    /// How the awaited link reads its table, if that has this name.
    fn awaited_source(&self, name: &str) -> Option<&TableSource> {
        self.awaited
            .as_ref()?
            .state
            .base
            .field
            .table
            .as_ref()
            .filter(|source| source.file.eq_ignore_ascii_case(name))
    }

    /// The awaited link, if this is its table.
    fn awaited_link(&self, summary: &TableSummary) -> Option<Link> {
        self.awaited_source(&summary.source.file)
            .filter(|source| source.more_files.len() == summary.source.more_files.len())?;
        let mut link = self.awaited.clone().filter(|link| summary.suits(&link.state.base))?;
        link.state.base.field.table = Some(summary.source.clone());
        Some(link)
    }

    fn use_table(&mut self, document: &mut Document, out: &mut Outbox) {
        let Some(candidate) = &mut self.candidate else { return };
        let (has_own_trip, Some((table, fresh))) =
            (!candidate.choices.trip().is_empty(), candidate.read.take())
        else {
            return;
        };
        self.close_preview(out);
        out.clear_notice();
        let (link, kept) = (
            self.awaited_link(&table.summary),
            carry::carried(document, &table.summary, &fresh, has_own_trip),
        );
        document.add_table(table);
        self.awaited = None;
        if let Some(link) = link {
            return document.open(link, out);
        }
        open_trip(kept.unwrap_or(fresh.clone()), fresh.speed, document, out);
    }
}

fn is_json(name: &str) -> bool {
    name.to_lowercase().ends_with("json")
}
