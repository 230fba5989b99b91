//! What becomes of a table that has been read: it opens the awaited link, goes on with the user's trip, or starts a new one.

use lull_core::{TableSource, TableSummary};
use lull_protocol::OpenedTable;

use super::carry::{self, Carried};
use super::opening::{open_carried, open_first_trip};
use super::preview::{Choices, Preview};
use super::{Candidate, Import, awaited};
use crate::document::{Document, LoadedTable};
use crate::effect::Blob;
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::wording::in_page_words;
use crate::workers::WorkerSlot;

impl Import {
    pub(super) fn take_table(
        &mut self,
        OpenedTable { summary, scenario, menu, blanks }: OpenedTable,
        packed: Blob,
        document: &mut Document,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let link = self.awaited_link(&summary);
        let found = self.candidate.as_ref().and_then(|candidate| candidate.awaited.as_ref());
        if found.is_some() && link.is_none() && self.is_tentative() {
            return self.read_afresh(worker, out);
        }
        let (needs_no_preview, awaited_note) = (
            link.is_some() && found.is_some_and(|found| found.is_by_name),
            self.awaited_note(link.is_some()),
        );
        let Some(candidate) = &mut self.candidate else { return };
        if let Some(preview) = &mut self.preview {
            (preview.menu, preview.summary, preview.error) = (menu, Some(summary.clone()), String::new());
            preview.awaited_note = awaited_note;
        }
        let (asked_as, files) = (candidate.choices.source.clone(), candidate.files.clone());
        let table = LoadedTable { asked_as, summary, packed, files, blanks: blanks.into_vec() };
        candidate.read = Some((table, scenario));
        if needs_no_preview || candidate.is_wanted || self.preview.is_none() {
            self.use_table(document, out);
        }
    }

    pub(super) fn is_tentative(&self) -> bool {
        self.candidate.as_ref().is_some_and(|candidate| candidate.is_tentative)
    }

    /// Reads the files again with no choices made, because those borrowed from another forecast do not fit them.
    pub(super) fn read_afresh(&mut self, worker: &mut WorkerSlot, out: &mut Outbox) {
        let Some(Candidate { files, choices, .. }) = self.candidate.take() else { return };
        let mut fresh = Choices::default();
        (fresh.source.file, fresh.source.more_files) = (choices.source.file, choices.source.more_files);
        fresh.source.land = choices.source.land;
        self.preview = Some(Preview::of(fresh.clone()));
        self.read(Candidate::new(files, fresh), worker, out);
    }

    /// The awaited link, if its trip can be made on the table that has been read for it.
    fn awaited_link(&self, summary: &TableSummary) -> Option<Link> {
        self.candidate.as_ref()?.awaited.as_ref()?;
        awaited::on_table(self.awaited.as_ref()?, summary)
    }

    /// A note for the user on what becomes of the awaited link, if there is one, once the candidate is used.
    fn awaited_note(&self, opens: bool) -> Option<String> {
        let (source, candidate) = (self.awaited_source()?, self.candidate.as_ref()?);
        match &candidate.awaited {
            Some(found) if opens => found.remark.clone(),
            _ => Some(awaited::why_a_new_trip(source, &candidate.choices.source)),
        }
    }

    pub(super) fn use_table(&mut self, document: &mut Document, out: &mut Outbox) {
        let Some((table, fresh)) = self.candidate.as_mut().and_then(|candidate| candidate.read.take()) else {
            return;
        };
        let has_own_trip =
            self.candidate.as_ref().is_some_and(|candidate| !candidate.choices.trip.is_empty());
        let link = self.awaited_link(&table.summary);
        let carried =
            carry::carried(document, &table.summary, &fresh, has_own_trip).filter(|_| link.is_none());
        // A change of setting that would make the trip late is refused. A new file, or new places in the preview, must
        // open even so, since only then can the user set the speed.
        let is_a_setting = |carried: &&Carried| {
            carried.is_same_forecast && (carried.has_new_times || self.preview.is_none())
        };
        if let Some(cause) = carried
            .as_ref()
            .filter(is_a_setting)
            .and_then(|carried| why_too_late(carried, &table.summary, document))
        {
            return self.refuse(&cause, None, out);
        }
        let remarks = [
            self.awaited_note(link.is_some()),
            replacement_note(document, &table.summary.source, carried.is_some()).filter(|_| link.is_none()),
        ];
        self.close_preview(out);
        out.clear_notice();
        remarks.into_iter().for_each(|remark| out.remark(remark));
        document.add_table(table);
        match (link, carried) {
            (Some(link), _) => _ = document.open(document.within_visit(link), out),
            (None, Some(carried)) => open_carried(carried, &fresh, document, out),
            (None, None) => open_first_trip(fresh, document, out),
        }
    }
}

fn why_too_late(carried: &Carried, summary: &TableSummary, document: &Document) -> Option<String> {
    let mut scenario = carried.scenario.clone();
    scenario.knots = document.state().in_knots;
    let error = lull_core::in_terms_of(summary, carried.lateness()?, &scenario).to_string();
    // The core's message would count from the new time of leaving, which the user's fields do not show yet, so this one
    // gives the date.
    Some(match document.scenario().arrive_by.filter(|_| carried.has_new_times) {
        Some(latest) => format!(
            "with that time the vehicle would miss the latest arrival, {}: move or clear that first",
            document.units().date(latest)
        ),
        None => in_page_words(&error),
    })
}

/// A note for the user, if a file takes the place of an open one that has the same name and other contents.
fn replacement_note(document: &Document, source: &TableSource, keeps_trip: bool) -> Option<String> {
    let open = &document.table()?.summary.source;
    if awaited::original_name(&open.file) != awaited::original_name(&source.file)
        || open.checksum == source.checksum
    {
        return None;
    }
    let loss = if !keeps_trip {
        " The trip did not fit it, so this is a new one."
    } else if open.start_time.is_some() && source.start_time.is_none() {
        " The trip now leaves when it begins."
    } else {
        ""
    };
    Some(format!(
        "“{}” differs from the file of that name that was open, and has taken its place.{loss} Undo brings that one back.",
        source.file
    ))
}
