//! Play, pause, step and scrub.

use lull_page::playback::{self, listed_waits};
use lull_page::wording::wait_phrase;
use lull_page::{Message, Page};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::{dom, mailbox};

const STILLNESS: &str = "(prefers-reduced-motion: reduce)";

fn slider() -> HtmlInputElement {
    dom::get("time").unchecked_into()
}

pub fn stillness() -> Message {
    Message::Playback(playback::Message::PreferStillness(
        dom::media(STILLNESS).is_some_and(|query| query.matches()),
    ))
}

pub fn install() {
    mailbox::listen(&slider(), "input", |_, _| {
        Some(Message::Playback(playback::Message::Scrub(slider().value_as_number())))
    });
    dom::media(STILLNESS).iter().for_each(|query| mailbox::listen(query, "change", |_, _| Some(stillness())));
    mailbox::send(stillness());
}

pub fn show(page: &Page) {
    dom::set_text("play", if page.playback.is_playing { "Pause" } else { "Play" });
    let scenario = page.document.scenario();
    let share = scenario.arrive_by.map_or(1.0, |time| (time / scenario.horizon).min(1.0));
    dom::set_style(&dom::get("timeline"), "--too-late", &format!("{}%", 100.0 * (1.0 - share)));
}

/// The waits, as bands on the timeline and as a list.
pub fn show_waits(page: &Page) {
    let Some(plans) = page.planning.shown() else { return };
    let (horizon, is_marking) = (plans.subject.scenario.horizon, page.marking().is_some());
    let planner = if is_marking {
        lull_core::Planner::Optimal
    } else {
        page.tools.time_source().featured(page.document.state())
    };
    let waits = listed_waits(plans, planner);
    dom::set(&slider(), "max", &horizon.to_string());
    let band = |from: f64, length: f64| {
        format!("left:{}%;width:{}%", 100.0 * from / horizon, 100.0 * length / horizon)
    };
    let trip = band(0.0, plans.route(planner).map_or(0.0, |plan| plans.arrival(plan)));
    let phrases: Vec<_> = waits.iter().map(|wait| format!("Wait {}", wait_phrase(wait, plans))).collect();
    // Beside a person's own route the bands show the optimum's waits, so they take its colour.
    let class = if page.tools.game().is_some() || is_marking { "best" } else { "wait" };
    dom::refill("bands", &format!("{class}{trip}{horizon}{}", phrases.concat()), |bands| {
        dom::add(bands, "i", "", &[("class", "trip"), ("style", &trip)]);
        waits.iter().for_each(|wait| {
            _ = dom::add(bands, "i", "", &[("class", class), ("style", &band(wait.time, wait.duration))])
        });
    });
    let has_route = plans.route(planner).is_some();
    dom::refill("waits", &format!("{has_route}{}", phrases.concat()), |list| {
        for (index, phrase) in phrases.iter().enumerate() {
            let button = dom::add(&dom::add(list, "li", "", &[]), "button", phrase, &[]);
            mailbox::on_click(&button, move || Message::Playback(playback::Message::GoToWait(index)));
        }
        if has_route && phrases.is_empty() {
            dom::add(list, "li", "This route has no waits.", &[("class", "hint")]);
        }
    });
}

pub fn show_time(page: &Page) {
    let Some(plans) = page.planning.shown() else { return };
    let (time, moment) = (page.playback.time, plans.units.moment(page.playback.time));
    slider().set_value_as_number(time);
    dom::set(&slider(), "aria-valuetext", &moment);
    dom::set_text("clock", &moment);
    for cursor in dom::all(".cursor") {
        let scale = cursor.get_attribute("data-scale").unwrap_or_default();
        if let [left, width, end] =
            scale.split(' ').filter_map(|number| number.parse::<f64>().ok()).collect::<Vec<_>>()[..]
        {
            dom::set_style(
                &cursor,
                "transform",
                &format!("translateX({:.1}px)", left + width * (time / end).min(1.0)),
            );
        }
    }
}
