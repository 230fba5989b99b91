//! The workers that read and write files, plan through a table, search for seeds and run studies.
//! The page fetches them when it first needs one.

use lull_worker::Engine;
use wasm_bindgen::prelude::*;

/// `release` names the page that this module was built with.
#[wasm_bindgen]
pub fn serve(release: &str) {
    lull_worker::start(release, Engine::handle_job);
}
