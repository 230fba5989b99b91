//! The worker that reads NetCDF, GRIB and archives. The page fetches it when such a file is first opened.

use lull_worker::Engine;
use wasm_bindgen::prelude::*;

/// `release` names the page that this module was built with.
#[wasm_bindgen]
pub fn serve(release: &str) {
    lull_worker::start(release, Engine::handle_forecast);
}
