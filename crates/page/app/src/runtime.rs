//! The loop: a message goes in, its effects are carried out, and each frame draws what is stale.

use std::cell::{Cell, RefCell};

use lull_page::effect::Effect;
use lull_page::{Message, Page};
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

use crate::effects::Browser;
use crate::mailbox::Recipient;
use crate::paper::Paper;
use crate::screen::Screen;
use crate::{dom, mailbox, ui};

/// A frame counts as at most this long, so that after a gap, such as a hidden tab, playback goes on from where it was.
const LONGEST_FRAME_SECONDS: f64 = 0.1;

struct Runtime {
    page: Page,
    browser: Browser,
    screen: Screen,
    paper: Paper,
}

thread_local! {
    static RUNTIME: RefCell<Option<Runtime>> = const { RefCell::new(None) };
    static IS_HALTED: Cell<bool> = const { Cell::new(false) };
}

impl Runtime {
    fn handle(&mut self, message: Message) {
        for effect in self.page.update(message, dom::now()) {
            match effect {
                Effect::Redraw(parts) => self.screen.stale.add(parts),
                // These effects act on elements that the same message may have only just shown or filled, so the
                // controls are drawn first.
                Effect::Focus(_) | Effect::FocusLast(_) | Effect::Select(_) | Effect::OpenDialog(_) => {
                    self.screen.show_controls(&self.page)
                }
                _ => {}
            }
            self.browser.carry_out(effect, &self.page);
        }
    }
}

pub fn start(release: String) {
    let page = Page::new(release.clone(), dom::window().navigator().hardware_concurrency() as usize);
    let paper = Paper::new(release.clone());
    RUNTIME.set(Some(Runtime { page, browser: Browser::new(release), screen: Screen::new(), paper }));
    mailbox::open(|recipient, make_message| {
        with(Box::new(move |runtime| match recipient {
            Recipient::Page => {
                make_message(&runtime.page).into_iter().for_each(|message| runtime.handle(message))
            }
            Recipient::Figure(index) => runtime.paper.deliver(index, make_message),
        }))
    });
    ui::install();

    let on_resize = Closure::<dyn Fn()>::new(restyle).into_js_value();
    let observer = ResizeObserver::new(on_resize.unchecked_ref()).unwrap_throw();
    dom::all(".chart, #map-frame, #study-results, #paper").for_each(|frame| observer.observe(&frame));
    if let Some(dark) = dom::media("(prefers-color-scheme: dark)") {
        dom::listen(&dark, "change", Box::new(|_| restyle()));
    }
    request_frame(dom::now(), 0.0);
}

/// Ignores every event from now on. A panic leaves the runtime borrowed, so each event would otherwise be retried for
/// ever.
pub fn halt() {
    IS_HALTED.set(true);
}

fn with(action: Box<dyn FnOnce(&mut Runtime)>) {
    if IS_HALTED.get() {
        return;
    }
    RUNTIME.with(|cell| match cell.try_borrow_mut() {
        Ok(mut runtime) => action(runtime.as_mut().expect("it is made before anything listens")),
        // Moving the focus, or hiding the element that has it, fires events in the middle of another action. Such an
        // event is handled once that action is over.
        Err(_) => wasm_bindgen_futures::spawn_local(async { with(action) }),
    });
}

fn restyle() {
    with(Box::new(|runtime| runtime.screen.restyle()));
}

fn request_frame(last: f64, last_ratio: f64) {
    let on_frame = Closure::once_into_js(move |now: f64| {
        // No event fires when the window moves to a screen of another pixel density, so each frame checks.
        let ratio = dom::window().device_pixel_ratio();
        if ratio != last_ratio {
            restyle();
        }
        with(Box::new(move |runtime| {
            let seconds = ((now - last) / 1e3).clamp(0.0, LONGEST_FRAME_SECONDS);
            runtime.handle(Message::Frame(seconds));
            let (is_stale, state) = (runtime.screen.stale.controls, runtime.page.document.state());
            runtime.screen.draw(&runtime.page, runtime.browser.video_surface());
            runtime.paper.frame(state, seconds, is_stale, &runtime.screen.theme(state.presenting));
        }));
        request_frame(now, ratio);
    });
    _ = dom::window().request_animation_frame(on_frame.unchecked_ref());
}
