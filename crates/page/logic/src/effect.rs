//! What the page asks of the browser. The shell carries these out in order.

use std::any::Any;
use std::rc::Rc;

use lull_protocol::Request;

/// An element's id in `index.html`.
pub type Id = &'static str;

#[derive(Debug)]
pub enum Effect {
    /// Have the next frame draw these parts again.
    Redraw(Stale),
    Worker(WorkerId, Order),
    /// Put this fragment after the address's `#`.
    SetAddress {
        fragment: String,
        is_new_entry: bool,
    },
    Store(StorageScope, String),
    FetchLessons,
    FetchCoastlines,
    Download {
        name: String,
        contents: Contents,
    },
    Record(Recording),
    Focus(Id),
    /// Focus the last field inside this element.
    FocusLast(Id),
    Select(Id),
    /// Select a field's text, and put it on the clipboard.
    Copy(Id),
    OpenDialog(Id),
    CloseDialog(Id),
    ChooseFile,
    /// Keep this pointer's events on the map until it is lifted.
    CapturePointer(i32),
    FullScreen(bool),
    Reload,
}

/// Where text is kept over a reload.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StorageScope {
    /// The browser's `sessionStorage`, which lasts as long as this tab is open.
    Tab,
    /// The browser's `localStorage`, which every visit in this browser shares.
    Browser,
}

/// What a frame must draw again.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stale {
    pub controls: bool,
    pub report: bool,
    pub map: bool,
}

impl Stale {
    pub const ALL: Self = Self { controls: true, report: true, map: true };
    pub const CONTROLS: Self = Self { controls: true, report: false, map: false };
    pub const MAP: Self = Self { controls: false, report: false, map: true };

    pub fn add(&mut self, more: Self) {
        self.controls |= more.controls;
        self.report |= more.report;
        self.map |= more.map;
    }
}

/// Identifies one worker. Each new worker in a slot has the next generation, so that a late event from one that was
/// ended can be recognized and ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WorkerId {
    pub(crate) slot: usize,
    pub(crate) generation: u32,
}

/// The wasm module that a worker runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Module {
    /// The page's own module, which answers questions about a scenario of peaks on the grid.
    #[default]
    Page,
    /// The module for most other requests, and for questions about a table, roads or any heading. It is not in the first download.
    Jobs,
    /// The readers of NetCDF, GRIB and arrays, which are fetched only when they are needed.
    Formats,
}

#[derive(Debug)]
pub enum Order {
    Start(Module),
    Post(Rc<Request>, Vec<Blob>),
    End,
}

#[derive(Debug)]
pub enum Contents {
    Text(String),
    Blob(Blob),
    /// The map as it is now, as PNG.
    Map,
    /// The study's chart with this index.
    Chart(usize, Format),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Svg,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recording {
    Start,
    Save,
    Discard,
}

/// A handle to bytes that the browser holds outside the wasm memory. The page's logic never reads them, and only hands
/// them on.
#[derive(Clone, Debug)]
pub struct Blob(Rc<dyn Any>);

impl Blob {
    pub fn new(handle: impl Any) -> Self {
        Self(Rc::new(handle))
    }

    pub fn handle<T: Any>(&self) -> Option<&T> {
        self.0.downcast_ref()
    }
}
