//! The rest of the page's wasm module, which a release fetches only after its first screen.

use std::cell::RefCell;

use js_sys::{Object, Reflect, WebAssembly};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Response;

use crate::dom;

thread_local!(static REST: RefCell<Option<JsValue>> = const { RefCell::new(None) });

/// Whether every function can be called. Only a release is split.
pub fn is_here() -> bool {
    dom::carried("rest").is_none()
}

/// The compiled rest, which a worker needs too.
pub fn module() -> Option<JsValue> {
    REST.with_borrow(Clone::clone)
}

/// Fetches the rest and joins it to this module. Afterwards [`is_here`] says whether that has worked.
pub async fn fetch() {
    let Some(address) = dom::carried("rest") else { return };
    if let Ok(module) = join(&address).await {
        REST.set(Some(module));
        _ = dom::body().remove_attribute("data-rest");
    }
}

async fn join(address: &str) -> Result<JsValue, JsValue> {
    let response: Response = JsFuture::from(dom::window().fetch_with_str(address)).await?.unchecked_into();
    let bytes = JsFuture::from(response.array_buffer()?).await?;
    let module = JsFuture::from(WebAssembly::compile(&bytes)).await?;
    let imports = Object::new();
    Reflect::set(&imports, &"first".into(), &wasm_bindgen::exports())?;
    JsFuture::from(WebAssembly::instantiate_module(module.unchecked_ref(), &imports)).await?;
    Ok(module)
}
