//! The page and the workers that plan its routes are one wasm module, so that what they share is downloaded once.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static MODULE_ADDRESS: String;
}

#[wasm_bindgen(start)]
fn start() {
    // The module's file name holds a hash of its contents, and so names the release.
    let release = MODULE_ADDRESS.with(|address| address.rsplit('/').next().unwrap_or_default().to_owned());
    if web_sys::window().is_some() {
        lull_app::start(release)
    } else {
        lull_worker::start_for_questions(&release)
    }
}
