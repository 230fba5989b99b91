//! The user's own file of the land, which is read together with a table.

use super::{Candidate, Import, is_json};
use crate::effect::Blob;
use crate::outbox::Outbox;
use crate::workers::WorkerSlot;

impl Import {
    /// Whether these files are the land that the preview has asked for. Any other GeoJSON file holds no-go areas.
    pub(super) fn is_the_land(&self, files: &[(String, Blob)]) -> bool {
        self.preview.as_ref().is_some_and(|preview| preview.is_choosing_land)
            && matches!(files, [(name, _)] if is_json(name))
    }

    /// Reads the candidate again with this file of the land, or with none. The land comes last among the candidate's
    /// files.
    pub(super) fn use_land(
        &mut self,
        land: Option<(String, Blob)>,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let (Some(preview), Some(candidate)) = (&mut self.preview, &self.candidate) else { return };
        let ((name, file), mut files) = (land.unzip(), candidate.files.clone());
        files.0.pop_if(|_| preview.choices.source.land.is_some());
        files.0.extend(file);
        (preview.choices.source.land, preview.is_choosing_land, preview.has_unread_choice) =
            (name, false, true);
        let candidate = Candidate::new(files, preview.choices.clone());
        self.read(candidate, worker, out);
    }
}
