//! Opening scenario files and tables. The worker reads them, and `preview` shows what it understood.

use lull_core::{Scenario, TableSource, TableSummary};
use lull_protocol::{Reply, Request};
use wasm_bindgen::JsCast;
use web_sys::{Blob, DragEvent, Event, FileList, HtmlInputElement};

use super::{notice, preview};
use crate::app::{App, Change};
use crate::dom;
use crate::model::link::Link;
use crate::model::state::{State, View};

const SAMPLE_NAME: &str = "sample-squall.csv";

/// A table that has been read. Its values stay outside the page's memory, in `packed`.
pub struct LoadedTable {
    pub number: u32,
    pub summary: TableSummary,
    pub packed: Blob,
    file: Blob,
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
    /// Every table so far, since undo and Back may return to any.
    tables: Vec<LoadedTable>,
    candidate: Option<Candidate>,
    /// A link or scenario file that cannot open until its table is given.
    awaited: Option<Link>,
}

impl Import {
    pub fn table(&self, number: Option<u32>) -> Option<&LoadedTable> {
        self.tables.get(number? as usize)
    }

    pub fn table_for(&self, state: &State) -> Option<&LoadedTable> {
        let source = state.base.field.table.as_ref()?;
        self.tables
            .iter()
            .rev()
            .find(|table| table.summary.source == *source && table.summary.suits(&state.base))
    }

    /// Fails if the state needs a table that is not here, or goes on past its last frame.
    pub fn check(&self, state: &State) -> Result<(), String> {
        let Some(source) = state.base.field.table.as_ref().filter(|_| self.table_for(state).is_none()) else {
            return Ok(());
        };
        Err(match self.tables.iter().rfind(|table| table.summary.source == *source) {
            Some(table) => {
                format!("`horizon`: must be at most {}, where the table ends", table.summary.horizon)
            }
            None => format!("the table “{}” is needed", source.file),
        })
    }
}

fn file_input() -> HtmlInputElement {
    dom::get("file").unchecked_into()
}

fn dragged_files(event: &Event) -> Option<FileList> {
    let transfer = event
        .unchecked_ref::<DragEvent>()
        .data_transfer()
        .filter(|transfer| transfer.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    transfer.files()
}

pub fn install() {
    dom::listen(&file_input(), "change", |app, _| {
        app.open_files(file_input().files());
        file_input().set_value("");
    });
    for kind in ["dragover", "dragleave", "drop"] {
        dom::listen(&dom::document(), kind, |app, event| {
            let files = dragged_files(event);
            _ = dom::body()
                .class_list()
                .toggle_with_force("dropping", files.is_some() && event.type_() == "dragover");
            app.open_files(files.filter(|_| event.type_() == "drop"));
        });
    }
    dom::listen(&dom::get("import-choices"), "change", |app, event| {
        if let Some(Candidate { file, source, .. }) = app.import.candidate.take() {
            app.read_file(file, preview::with_choice(source, event));
        }
    });
    dom::listen(&dom::get("import"), "close", |app, _| {
        if !dom::dialog("import").open() && app.import.candidate.take().is_some() {
            app.workers.files.stop();
        }
    });
}

impl App {
    pub fn choose_file(&self) {
        file_input().click();
    }

    fn open_files(&mut self, files: Option<FileList>) {
        let Some((file, count)) = files.and_then(|files| Some((files.get(0)?, files.length()))) else {
            return;
        };
        if count > 1 {
            return notice::refusal(
                "Open one file at a time: a scenario file first, and then the table that it asks for",
            );
        }
        self.open_file(file.name(), file.into());
    }

    fn open_file(&mut self, name: String, file: Blob) {
        let awaited = self.import.awaited.as_ref().and_then(|link| link.state.base.field.table.clone());
        let mut source = awaited.filter(|source| source.file.eq_ignore_ascii_case(&name)).unwrap_or_default();
        source.file = name;
        if !source.file.to_lowercase().ends_with(".json") {
            preview::open(&source.file, source.file == SAMPLE_NAME);
        }
        self.read_file(file, source);
    }

    fn read_file(&mut self, file: Blob, source: TableSource) {
        preview::show_progress(None);
        self.workers.files.send(Request::Open(source.clone()), Some(file.clone()));
        self.import.candidate = Some(Candidate { file, source, read: None });
    }

    pub fn open_sample(&mut self) {
        self.workers.files.send(Request::MakeSampleTable, None);
    }

    pub fn download_table(&self) {
        self.import
            .candidate
            .iter()
            .for_each(|candidate| dom::download(&candidate.source.file, &candidate.file));
    }

    /// Opens the preview again for the table in use.
    pub fn review_table(&mut self) {
        if let Some((file, source)) =
            self.import.table_for(&self.state).map(|table| (table.file.clone(), table.summary.source.clone()))
        {
            preview::open(&source.file, source.file == SAMPLE_NAME);
            self.read_file(file, source);
        }
    }

    pub fn show_reading_progress(&self) {
        self.workers.files.job.iter().for_each(|job| preview::show_progress(job.progress));
    }

    pub fn take_file(&mut self, reply: Reply, attachment: Option<Blob>) {
        // A worker's memory never shrinks, so the one that read a large file is ended.
        self.workers.files.stop();
        match (reply, attachment, self.import.candidate.take()) {
            (Reply::SampleTable, Some(file), _) => self.open_file(SAMPLE_NAME.into(), file),
            (Reply::Scenario(scenario), ..) => {
                dom::dialog("import").close();
                self.open_scenario(*scenario);
            }
            (Reply::Table(read), Some(packed), Some(mut candidate)) => {
                let (summary, trip) = *read;
                preview::show_summary(&summary);
                let is_awaited = self.awaited_link(&summary).is_some();
                let table = LoadedTable {
                    number: self.import.tables.len() as u32,
                    summary,
                    packed,
                    file: candidate.file.clone(),
                };
                candidate.read = Some((table, trip));
                self.import.candidate = Some(candidate);
                if is_awaited {
                    self.use_table();
                }
            }
            (Reply::Refused { message, columns }, _, Some(candidate)) if dom::dialog("import").open() => {
                preview::show_refusal(&message, &columns, &candidate.source);
                self.import.candidate = Some(candidate);
            }
            (Reply::Refused { message, .. }, _, candidate) => {
                let name = candidate.map_or(SAMPLE_NAME.into(), |candidate| candidate.source.file);
                notice::refusal(&format!(
                    "“{name}” cannot be opened. {}",
                    crate::model::wording::capitalized(&message)
                ));
            }
            _ => {}
        }
    }

    /// The awaited link, if this is its table.
    fn awaited_link(&self, summary: &TableSummary) -> Option<Link> {
        let is_named = |link: &Link| {
            link.state
                .base
                .field
                .table
                .as_ref()
                .is_some_and(|source| source.file.eq_ignore_ascii_case(&summary.source.file))
        };
        let mut link =
            self.import.awaited.clone().filter(|link| is_named(link) && summary.suits(&link.state.base))?;
        link.state.base.field.table = Some(summary.source.clone());
        Some(link)
    }

    pub fn use_table(&mut self) {
        let Some((table, trip)) = self.import.candidate.take().and_then(|candidate| candidate.read) else {
            return;
        };
        dom::dialog("import").close();
        notice::clear();
        let (link, mut kept) = (self.awaited_link(&table.summary), self.state.base.clone());
        // Another column of the same table keeps the trip that the user has set up.
        let is_same_map =
            kept.field.table.as_ref().is_some_and(|source| source.file == table.summary.source.file)
                && table.summary.suits(&kept);
        kept.field.table = Some(table.summary.source.clone());
        self.import.tables.push(table);
        self.import.awaited = None;
        match link {
            Some(link) => {
                self.open_link(link);
                self.address.mark_behind();
            }
            None => self.open_scenario(if is_same_map { kept } else { trip }),
        }
    }

    fn open_scenario(&mut self, scenario: Scenario) {
        let mut state = State { view: View::Explore, ..self.state.clone() };
        state.load_scenario(scenario);
        // A file is opened as it is, even if the planners that were chosen cannot run on it.
        if state.check().is_err() {
            let State { vehicle, rival, layer, .. } = State::default();
            state = State { vehicle, rival, layer, ..state };
        }
        if self.import.check(&state).is_err() {
            return self.ask_for_table(Link { state, paused_at: None, names_scene: true });
        }
        self.edit(Change::Jump, |present| *present = state);
        // The state is the same if only the contents of its table have changed.
        self.show(self.state.clone());
    }

    pub fn ask_for_table(&mut self, link: Link) {
        let name = link.state.base.field.table.as_ref().map_or("", |source| &source.file);
        let request = format!(
            "This scene needs the table “{name}”. Choose that file or drop it here; it never leaves this browser."
        );
        notice::offer(&request, "Choose the file", "open");
        let is_sample = name == SAMPLE_NAME;
        self.import.awaited = Some(link);
        if is_sample {
            self.open_sample();
        }
    }
}
