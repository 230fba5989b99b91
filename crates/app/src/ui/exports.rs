//! The files that the Export menu saves.

use super::notice;
use crate::app::App;
use crate::model::export::{route_csv, route_geojson};
use crate::{dom, map};

impl App {
    pub fn export(&mut self, kind: &str) {
        if kind == "rows" {
            return self.export_rows();
        }
        let results = self.pipeline.shown.as_ref().filter(|_| self.pipeline.is_current());
        let Some((results, plan)) =
            results.and_then(|results| Some((results, results.plan(self.state.vehicle)?)))
        else {
            return notice::problem("There is no finished route to export yet.");
        };
        match kind {
            "csv" => dom::download_text("lull-route.csv", &route_csv(results, plan)),
            "geojson" => {
                dom::download_text("lull-route.geojson", &route_geojson(results, self.state.vehicle, plan))
            }
            "png" => map::for_export(self, 2.0).download_png("lull-map.png".into()),
            _ => self.start_recording(),
        }
    }
}
