//! The view Paper: fetches its text, and runs a page for each figure that is on the screen.

mod events;
mod figure;

use lull_page::effect::{Effect, Stale};
use lull_page::state::{State, View, sliders};
use lull_page::{Message, Page, address, paper};
use wasm_bindgen_futures::spawn_local;
use web_sys::{DomParser, HtmlElement, SupportedType};

use crate::effects::{self, Workers};
use crate::mailbox::{MakeMessage, Recipient};
use crate::theme::Theme;
use crate::{dom, ui};

/// While a study's rows arrive, its figures are drawn again this often.
const REFRESH_MS: f64 = 400.0;

/// The page of one figure, or of several that show one study.
struct FigurePage {
    link: String,
    page: Page,
    workers: Workers,
    stale: Stale,
}

struct Figure {
    element: HtmlElement,
    /// The index of its page.
    page: usize,
    was_on_screen: bool,
    drawn_at: f64,
}

#[derive(Default)]
pub struct Paper {
    release: String,
    pages: Vec<FigurePage>,
    figures: Vec<Figure>,
    /// Whether the last frame was of this view.
    is_open: bool,
    /// The figure that the state last named, and the index of the one to return to when the view opens again.
    named: Option<&'static str>,
    bookmark: Option<usize>,
}

impl FigurePage {
    /// A figure has no address, storage or dialogs of its own, so only these two effects are carried out.
    fn handle(&mut self, message: Message) {
        for effect in self.page.update(message, dom::now()) {
            match effect {
                Effect::Redraw(parts) => self.stale.add(parts),
                Effect::Worker(id, order) => self.workers.carry_out(id, order),
                _ => {}
            }
        }
    }
}

impl Paper {
    pub fn new(release: String) -> Self {
        events::install();
        Self { release, ..Self::default() }
    }

    pub fn deliver(&mut self, index: usize, make_message: MakeMessage) {
        let page = &mut self.pages[index];
        make_message(&page.page).into_iter().for_each(|message| page.handle(message));
    }

    /// Runs and draws the figures that are on the screen. `is_stale` says that the state, the size or the theme may have
    /// changed.
    pub fn frame(&mut self, state: &State, seconds: f64, mut is_stale: bool, theme: &Theme) {
        let was_open = std::mem::replace(&mut self.is_open, state.view == View::Paper);
        if !self.is_open && !was_open {
            return;
        }
        let mut arrives = self.is_open && !was_open;
        if self.figures.is_empty() {
            if arrives {
                fetch_text();
            }
            dom::all("#paper [data-link]").for_each(|element| self.add_figure(element));
            (arrives, is_stale) = (true, true);
        }
        if self.is_open && !self.figures.is_empty() {
            self.scroll(state, arrives);
        }
        let height = dom::window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0);
        let shown_height = |figure: &Figure| {
            let bounds = figure.element.get_bounding_client_rect();
            (bounds.bottom().min(height) - bounds.top().max(0.0)) as i32
        };
        let on_screen: Vec<_> = self.figures.iter().map(|figure| shown_height(figure) > 0).collect();
        // The reader is at the figure whose link or control they last used, or else at the one that fills most of the screen.
        let attention = |&index: &usize| {
            let figure = &self.figures[index];
            (figure.element.matches(":focus-within").unwrap_or(false), shown_height(figure))
        };
        self.bookmark =
            (0..on_screen.len()).filter(|&index| on_screen[index]).max_by_key(attention).or(self.bookmark);
        for (index, page) in self.pages.iter_mut().enumerate() {
            let is_on =
                self.figures.iter().zip(&on_screen).any(|(figure, &is_on)| is_on && figure.page == index);
            if is_on == page.page.is_off_screen {
                page.handle(Message::OnScreen(is_on));
            }
            if is_on {
                page.handle(Message::Frame(seconds));
            }
        }
        for (figure, is_on) in self.figures.iter_mut().zip(on_screen) {
            let FigurePage { page, stale, .. } = &self.pages[figure.page];
            let has_rows_coming = page.study.run.as_ref().is_some_and(|run| run.is_running());
            let is_due =
                *stale != Stale::default() || (has_rows_coming && dom::now() - figure.drawn_at > REFRESH_MS);
            if is_on && (is_stale || is_due || !figure.was_on_screen) {
                figure::draw(&figure.element, page, Recipient::Figure(figure.page), theme);
                figure.drawn_at = dom::now();
            }
            if is_stale {
                let link = paper::link_to_figure(state, figure.element.id().trim_start_matches("figure-"));
                dom::all_in(&figure.element, "a.own")
                    .for_each(|anchor| dom::set(&anchor, "href", &format!("#{link}")));
            }
            figure.was_on_screen = is_on;
        }
        self.pages.iter_mut().for_each(|page| page.stale = Stale::default());
    }

    /// Scrolls to a figure that the state newly names, or else, if the reader `arrives` from another view, to where they were.
    fn scroll(&mut self, state: &State, arrives: bool) {
        let is_new = std::mem::replace(&mut self.named, state.figure) != state.figure;
        match state.figure.filter(|_| is_new) {
            Some(name) => dom::get(&format!("figure-{name}")).scroll_into_view(),
            None => self
                .bookmark
                .filter(|_| arrives)
                .into_iter()
                .for_each(|index| self.figures[index].element.scroll_into_view()),
        }
    }

    fn add_figure(&mut self, element: HtmlElement) {
        let link = format!("v=1&{}", element.get_attribute("data-link").unwrap_or_default());
        let shared = self.pages.iter().position(|page| page.link == link && page.page.study.run.is_some());
        let index = shared.unwrap_or(self.pages.len());
        if shared.is_none() {
            let page =
                Page::new(self.release.clone(), dom::window().navigator().hardware_concurrency() as usize);
            let workers = Workers::new(self.release.clone(), Recipient::Figure(index));
            let mut page = FigurePage { link: link.clone(), page, workers, stale: Stale::ALL };
            let opening = [
                Message::OnScreen(false),
                Message::Address(address::Message::Loaded(link)),
                ui::transport::stillness(),
            ];
            opening
                .into_iter()
                .chain(events::first_settings(&element))
                .for_each(|message| page.handle(message));
            self.pages.push(page);
        }
        dom::set(&element, "data-page", &index.to_string());
        for holder in dom::all_in(&element, "[data-knob]") {
            let knob = holder.get_attribute("data-knob").and_then(|key| sliders::find(&key));
            ui::controls::build_knob(
                &holder,
                knob.expect("a test finds every knob in paper.html"),
                &element.id(),
            );
        }
        let anchors = dom::all_in(&element, "a.open");
        anchors.for_each(|anchor| {
            dom::set(&anchor, "href", &format!("#{}", paper::link_to_open(&self.pages[index].page)))
        });
        self.figures.push(Figure { element, page: index, was_on_screen: false, drawn_at: 0.0 });
    }
}

/// Puts the text into the page. It is the project's own file, and holds nothing of the user's.
fn fetch_text() {
    dom::set_text("paper", "Loading the paper…");
    spawn_local(async {
        let text = effects::fetch("paper", "html").await.and_then(|bytes| String::from_utf8(bytes).ok());
        let parsed = text
            .and_then(|text| DomParser::new().ok()?.parse_from_string(&text, SupportedType::TextHtml).ok());
        let holder = dom::get("paper");
        match parsed.and_then(|document| document.query_selector("article").ok()?) {
            // The reader may have left and come back, so that the text was fetched twice.
            _ if holder.first_element_child().is_some() => {}
            Some(article) => holder.replace_children_with_node_1(&article),
            None => dom::write(
                &holder,
                "The paper's text could not be fetched. Check the connection, and open this view again.",
            ),
        }
    });
}
