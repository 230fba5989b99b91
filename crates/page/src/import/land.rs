//! The user's own file of the land, which is read together with a table.

use super::{Candidate, Import, is_json};
use crate::effect::Blob;
use crate::outbox::Outbox;
use crate::workers::Lane;

impl Import {
    pub(super) fn awaits_land(&self) -> bool {
        self.awaited
            .as_ref()
            .and_then(|link| link.state.base.field.table.as_ref())
            .is_some_and(|source| source.land.is_some())
    }

    /// A GeoJSON file holds no-go areas, unless it is the answer to the preview's own question.
    pub(super) fn is_the_land(&self, files: &[(String, Blob)]) -> bool {
        self.preview.as_ref().is_some_and(|preview| preview.is_choosing_land)
            && matches!(files, [(name, _)] if is_json(name))
    }

    /// Reads the candidate again with this file of the land, which comes after its others, or with none.
    pub(super) fn use_land(&mut self, land: Option<(String, Blob)>, lane: &mut Lane, out: &mut Outbox) {
        let (Some(preview), Some(candidate)) = (&mut self.preview, &self.candidate) else { return };
        let ((name, file), mut files) = (land.unzip(), candidate.files.clone());
        files.0.pop_if(|_| preview.choices.source.land.is_some());
        files.0.extend(file);
        (preview.choices.source.land, preview.is_choosing_land, preview.has_unread_choice) =
            (name, false, true);
        let candidate = Candidate::new(files, preview.choices.clone());
        self.read(candidate, lane, out);
    }
}
