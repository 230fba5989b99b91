//! Opening scenario files, sequences, tables and no-go areas. A worker reads them, and a dialog shows what it understood of a table.

mod preview;

use lull_core::{Scenario, TableSource, TableSummary};
use lull_protocol::{Reply, Request};

use crate::document::{Change, Document, LoadedTable};
use crate::effect::{Blob, Contents, Effect, Id, Stale};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::sequence;
use crate::state::link::Link;
use crate::state::{State, View, fitting};
use crate::wording::capitalized;
use crate::workers::{Ending, Lane};
pub use preview::{Choice, Preview};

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
    Choose(Choice),
    UseTable,
    DownloadTable,
    /// The preview has been closed.
    Closed,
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

/// The file that is being read or previewed.
struct Candidate {
    file: Blob,
    source: TableSource,
    /// The table and a first trip across it, once it has been read.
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
            Message::Files(files) if files.len() > 1 => out.notify(Notice::refusal(
                "Open one file at a time: a scenario file first, and then the table that it asks for",
            )),
            Message::Files(files) => {
                files.into_iter().for_each(|(name, file)| self.open_file(name, file, document, lane, out))
            }
            Message::OpenSample => lane.send(Request::MakeSampleTable, None, out),
            Message::ReviewTable => {
                let Some(LoadedTable { summary, file, .. }) = document.table() else { return };
                self.open_preview(&summary.source, out);
                self.read(file.clone(), summary.source.clone(), document, lane, out);
            }
            Message::Choose(choice) => {
                let Some(Candidate { file, mut source, .. }) = self.candidate.take() else { return };
                self.preview.iter_mut().for_each(|preview| choice.clone().apply(&mut preview.source));
                choice.apply(&mut source);
                self.read(file, source, document, lane, out);
            }
            Message::UseTable => self.use_table(document, out),
            Message::DownloadTable => {
                let Some(Candidate { file, source, .. }) = &self.candidate else { return };
                out.download(&source.file, Contents::Blob(file.clone()));
            }
            Message::Closed => {
                if self.preview.take().is_some() {
                    self.candidate = None;
                    lane.stop(out);
                }
            }
        }
    }

    pub(crate) fn ask_for_table(&mut self, link: Link, lane: &mut Lane, out: &mut Outbox) {
        let name = link.state.base.field.table.as_ref().map_or("", |source| &source.file);
        let request = format!(
            "This scene needs the table “{name}”. Choose that file or drop it here; it never leaves this browser."
        );
        out.notify(Notice::problem(&request).offering(Offer::ChooseFile));
        if name == SAMPLE_NAME {
            lane.send(Request::MakeSampleTable, None, out);
        }
        self.awaited = Some(link);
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
                self.open_file(SAMPLE_NAME.into(), file, document, lane, out)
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
                Err(cause) => self.refuse(&cause, Vec::new(), out),
            },
            Ending::Replied(_, Reply::Table(read), Some(packed)) => {
                self.take_table(*read, packed, document, out)
            }
            Ending::Replied(_, Reply::Refused { message, columns }, _) => self.refuse(&message, columns, out),
            Ending::Replied(..) => self.refuse("its answer could not be read", Vec::new(), out),
            Ending::Failed(_, failure) => self.refuse(&failure.cause(), Vec::new(), out),
        }
    }

    fn open_file(
        &mut self,
        name: String,
        file: Blob,
        document: &Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        let mut source = self.awaited_source(&name).cloned().unwrap_or_default();
        source.file = name;
        if !source.file.to_lowercase().ends_with("json") {
            self.open_preview(&source, out);
        }
        self.read(file, source, document, lane, out);
    }

    fn read(
        &mut self,
        file: Blob,
        source: TableSource,
        document: &Document,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        lane.send(Request::Open(source.clone(), Box::new(document.units())), Some(file.clone()), out);
        self.candidate = Some(Candidate { file, source, read: None });
    }

    fn open_preview(&mut self, source: &TableSource, out: &mut Outbox) {
        self.preview = Some(Preview { source: source.clone(), ..Preview::default() });
        out.push(Effect::OpenDialog(DIALOG));
    }

    fn close_preview(&mut self, out: &mut Outbox) {
        (self.preview, self.candidate) = (None, None);
        out.push(Effect::CloseDialog(DIALOG));
    }

    fn take_table(
        &mut self,
        (summary, trip): (TableSummary, Scenario),
        packed: Blob,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        let is_awaited = self.awaited_link(&summary).is_some();
        let Some(candidate) = &mut self.candidate else { return };
        self.preview = Some(Preview::of_summary(&summary));
        candidate.read = Some((LoadedTable { summary, packed, file: candidate.file.clone() }, trip));
        if is_awaited {
            self.use_table(document, out);
        }
    }

    fn refuse(&mut self, message: &str, columns: Vec<String>, out: &mut Outbox) {
        if let (Some(preview), Some(candidate)) = (&mut self.preview, &self.candidate) {
            return *preview = Preview::of_refusal(message, columns, candidate.source.clone());
        }
        let name = self.candidate.take().map_or(SAMPLE_NAME.into(), |candidate| candidate.source.file);
        out.notify(Notice::refusal(&format!("“{name}” cannot be opened. {}", capitalized(message))));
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
        self.awaited_source(&summary.source.file)?;
        let mut link = self.awaited.clone().filter(|link| summary.suits(&link.state.base))?;
        link.state.base.field.table = Some(summary.source.clone());
        Some(link)
    }

    fn use_table(&mut self, document: &mut Document, out: &mut Outbox) {
        let Some((table, trip)) = self.candidate.as_mut().and_then(|candidate| candidate.read.take()) else {
            return;
        };
        self.close_preview(out);
        out.clear_notice();
        let (link, mut kept) = (self.awaited_link(&table.summary), document.state().base.clone());
        // Another column of the same table keeps the trip that the user has set up.
        let is_same_map =
            kept.field.table.as_ref().is_some_and(|source| source.file == table.summary.source.file)
                && table.summary.suits(&kept);
        // A limit is in its own column's unit.
        let column = kept.field.table.as_ref().and_then(|source| source.value.as_ref());
        kept.field.limit = kept.field.limit.filter(|_| column == table.summary.source.value.as_ref());
        kept.field.table = Some(table.summary.source.clone());
        document.add_table(table);
        self.awaited = None;
        match link {
            Some(link) => document.open(link, out),
            None => {
                let mut scenario = if is_same_map { kept } else { trip };
                scenario.any_heading = document.state().steers();
                open_scenario(scenario, document, out)
            }
        }
    }
}

fn open_scenario(scenario: Scenario, document: &mut Document, out: &mut Outbox) {
    let mut state = State { view: View::Explore, search: None, ..document.state().clone() };
    state.load_scenario(scenario);
    // A file is opened as it is, even if the planners that were chosen cannot run on it.
    if fitting::checked_scenario(&state).is_err() {
        let State { vehicle, rival, layer, .. } = State::default();
        state = State { vehicle, rival, layer, ..state };
    }
    if document.lacks_table_of(&state) {
        return document.ask_for_table(Link::to(state));
    }
    document.edit(Change::Jump, out, |present| *present = state);
}
