//! Small helpers for the DOM. Text is never inserted as markup, so a user's file cannot inject HTML.

use std::rc::Rc;

use js_sys::Array;
use lull_page::effect::StorageScope;
use lull_page::numbers::checksum;
use wasm_bindgen::prelude::*;
use web_sys::{
    AddEventListenerOptions, Blob, Document, Element, Event, EventTarget, HtmlDialogElement, HtmlElement,
    MediaQueryList, Node, Storage, Url, Window,
};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn body() -> HtmlElement {
    document().body().unwrap_throw()
}

pub fn now() -> f64 {
    window().performance().unwrap_throw().now()
}

pub fn media(query: &str) -> Option<MediaQueryList> {
    window().match_media(query).ok()?
}

/// The page's address, up to its `#`.
pub fn page_address() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

/// The address of a file that is embedded in `lull.html`, the one-file form of the page. The ordinary page has none.
pub fn carried(file: &str) -> Option<String> {
    body().get_attribute(&format!("data-{file}"))
}

/// The storage that outlasts a reload, unless the browser forbids its use.
pub fn storage(scope: StorageScope) -> Option<Storage> {
    if scope == StorageScope::Tab { window().session_storage() } else { window().local_storage() }.ok()?
}

pub fn get(id: &str) -> HtmlElement {
    document().get_element_by_id(id).expect("index.html has every id that the code uses").unchecked_into()
}

pub fn dialog(id: &str) -> HtmlDialogElement {
    get(id).unchecked_into()
}

pub fn all(selector: &str) -> impl Iterator<Item = HtmlElement> + use<> {
    all_in(&body(), selector)
}

pub fn all_in(parent: &Element, selector: &str) -> impl Iterator<Item = HtmlElement> + use<> {
    let nodes = parent.query_selector_all(selector).unwrap_throw();
    (0..nodes.length()).filter_map(move |index| Some(nodes.item(index)?.unchecked_into()))
}

/// The event's target, or its nearest ancestor, that matches a selector.
pub fn closest(event: &Event, selector: &str) -> Option<HtmlElement> {
    Some(event.target()?.dyn_ref::<Element>()?.closest(selector).ok()??.unchecked_into())
}

/// The pointer's position in an event, in CSS pixels from an element's top left corner.
pub fn pixel_on(element: &Element, event: &Event) -> [f64; 2] {
    let bounds = element.get_bounding_client_rect();
    // web-sys rounds `clientX` and `clientY` to whole pixels, so they are read directly.
    let exact = |name: &str| {
        js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64()).unwrap_or(0.0)
    };
    [exact("clientX") - bounds.left(), exact("clientY") - bounds.top()]
}

/// Sets an element's text. Text that is already right is left alone, so that a screen reader does not repeat it.
pub fn set_text(id: &str, text: &str) {
    write(&get(id), text);
}

pub fn write(element: &Element, text: &str) {
    if element.text_content().as_deref() == Some(text) {
        return;
    }
    // Replacing a node makes the browser try every `:has()` rule above it again, and changing a node's text does not.
    let is_only_text = |node: &Node| node.node_type() == Node::TEXT_NODE && node.next_sibling().is_none();
    match element.first_child().filter(|node| is_only_text(node) && !text.is_empty()) {
        Some(node) => node.set_node_value(Some(text)),
        None => element.set_text_content(Some(text)),
    }
}

pub fn set(element: &Element, attribute: &str, value: &str) {
    if element.get_attribute(attribute).as_deref() != Some(value) {
        _ = element.set_attribute(attribute, value);
    }
}

pub fn set_flag(element: &Element, attribute: &str, is_on: bool) {
    _ = element.toggle_attribute_with_force(attribute, is_on);
}

pub fn set_style(element: &HtmlElement, property: &str, value: &str) {
    _ = element.style().set_property(property, value);
}

/// The value of an input or a select.
pub fn value(element: &HtmlElement) -> String {
    element.unchecked_ref::<web_sys::HtmlInputElement>().value()
}

pub fn set_value(element: &HtmlElement, text: &str) {
    if value(element) != text {
        element.unchecked_ref::<web_sys::HtmlInputElement>().set_value(text);
    }
}

/// Shows a value in a text field, but only if that value has changed, so that what the user is typing is not
/// overwritten.
pub fn show_typed(field: &HtmlElement, text: &str) {
    if field.get_attribute("data-shown").as_deref() != Some(text) {
        set(field, "data-shown", text);
        set_value(field, text);
    }
}

pub fn create(tag: &str) -> HtmlElement {
    document().create_element(tag).unwrap_throw().unchecked_into()
}

/// Appends a new element with some text and attributes.
pub fn add(parent: &Element, tag: &str, text: &str, attributes: &[(&str, &str)]) -> HtmlElement {
    let element = create(tag);
    element.set_text_content(Some(text));
    attributes.iter().for_each(|(name, value)| set(&element, name, value));
    _ = parent.append_child(&element);
    element
}

/// Empties an element and lets `fill` fill it, unless it was last filled for the same `content`. Skipping the rebuild
/// keeps the keyboard focus where it is.
pub fn refill(id: &str, content: &str, fill: impl FnOnce(&HtmlElement)) {
    let (element, digest) = (get(id), checksum(content.as_bytes()).to_string());
    if element.get_attribute("data-content") != Some(digest.clone()) {
        set(&element, "data-content", &digest);
        element.set_text_content(None);
        fill(&element);
    }
}

/// Gives a select these values and labels, and chooses one.
pub fn set_options(id: &str, options: &[(String, String)], chosen: &str) {
    refill(
        id,
        &options.iter().flat_map(|(value, label)| [value, "\n", label]).collect::<String>(),
        |select| {
            options.iter().for_each(|(value, label)| _ = add(select, "option", label, &[("value", value)]));
        },
    );
    set_value(&get(id), chosen);
}

/// A table's row. If a click on it does something, its first cell is a button.
#[derive(Default)]
pub struct Row {
    pub cells: Vec<String>,
    pub class: &'static str,
    pub on_click: Option<Rc<dyn Fn()>>,
}

/// Fills a section of a table. Rows are rebuilt only when their text changes, so rows with the same text must do the
/// same thing when they are clicked.
pub fn set_rows(id: &str, cell_tag: &str, rows: &[Row]) {
    let content: String = rows.iter().flat_map(|row| [row.cells.join("\t"), row.class.into()]).collect();
    refill(id, &content, |section| {
        for Row { cells, class, on_click } in rows {
            let row = add(section, "tr", "", &[("class", class)]);
            for (column, text) in cells.iter().enumerate() {
                if let (0, Some(on_click)) = (column, on_click.clone()) {
                    listen(&row, "click", Box::new(move |_| on_click()));
                    add(&add(&row, cell_tag, "", &[]), "button", text, &[("class", "plain")]);
                } else {
                    add(&row, cell_tag, text, &[]);
                }
            }
        }
    });
}

/// Adds a listener that is never removed.
pub fn listen(target: &EventTarget, kind: &str, handle: Box<dyn Fn(Event)>) {
    let listener = Closure::<dyn Fn(Event)>::new(handle).into_js_value();
    let options = AddEventListenerOptions::new();
    options.set_passive(false);
    _ = target.add_event_listener_with_callback_and_add_event_listener_options(
        kind,
        listener.unchecked_ref(),
        &options,
    );
}

pub fn download(name: &str, blob: &Blob) {
    const KEPT_MS: i32 = 60_000;
    let address = Url::create_object_url_with_blob(blob).unwrap_throw();
    let link = create("a");
    set(&link, "href", &address);
    set(&link, "download", name);
    link.click();
    let release = Closure::once_into_js(move || _ = Url::revoke_object_url(&address));
    _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(release.unchecked_ref(), KEPT_MS);
}

pub fn download_text(name: &str, text: &str) {
    download(name, &Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap_throw());
}
