//! Draws one figure of the paper from its page. The head of `www/paper.html` says what each attribute asks for.

use lull_page::{Page, paper, wording};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::charts::{self, render};
use crate::mailbox::Recipient;
use crate::surface::Surface;
use crate::theme::Theme;
use crate::ui::{controls, study_tables};
use crate::{diagram, dom, map};

pub fn draw(figure: &HtmlElement, page: &Page, recipient: Recipient, theme: &Theme) {
    // Calls `show` for each element of the figure that has an attribute, with the attribute's value.
    let each = |attribute: &str, show: &dyn Fn(HtmlElement, String)| {
        for element in dom::all_in(figure, &format!("[{attribute}]")) {
            let value = element.get_attribute(attribute).unwrap_or_default();
            show(element, value);
        }
    };
    let (run, playback) = (page.study.run.as_ref(), &page.playback);
    each("data-key", &|control, _| controls::show_control(&control, &page.document));
    each("data-dial", &|slider, index| {
        dom::set_value(&slider, &page.diagram.dials[index.parse().unwrap_or(0)].to_string())
    });
    each("data-play", &|button, _| dom::write(&button, if playback.is_playing { "Pause" } else { "Play" }));
    each("data-time", &|slider, _| {
        dom::set(&slider, "max", &page.document.scenario().horizon.to_string());
        dom::set_value(&slider, &playback.time.to_string());
    });
    each("data-value", &|text, name| dom::write(&text, &paper::quote(page, &name).unwrap_or("…".into())));
    each("data-line", &|line, name| {
        dom::set(
            &line,
            "aria-current",
            if page.diagram.value("line") == Some(&name) { "step" } else { "false" },
        )
    });
    each("data-fault", &|text, _| dom::write(&text, page.notice.as_ref().map_or("", |notice| &notice.text)));
    each("data-rows", &|rows, _| {
        run.iter().for_each(|run| study_tables::show_three_peaks(&rows.id(), run, false))
    });
    each("data-diagram", &|canvas, _| diagram::draw(canvas, page, recipient, theme));
    each("data-map", &|canvas, _| {
        let description =
            page.planning.shown().map(|plans| wording::map_description(plans, page.document.state()));
        description.iter().for_each(|text| dom::set(&canvas, "aria-label", text));
        map::draw_on_page(canvas, page, theme);
    });
    each("data-chart", &|canvas, name| {
        let Some(chart) = run.and_then(|run| charts::named(run, &name)) else { return };
        dom::set(&canvas, "aria-label", &chart.description());
        Surface::on_page(canvas.unchecked_into(), theme)
            .iter()
            .for_each(|surface| render::on_canvas(&chart, surface));
    });
    dom::all_in(figure, "a.open")
        .for_each(|anchor| dom::set(&anchor, "href", &format!("#{}", paper::link_to_open(page))));
    let has_diagram = dom::all_in(figure, "[data-diagram]").next().is_some();
    let is_busy = run.map_or(!page.is_settled() || (has_diagram && page.diagram.drawing.is_none()), |run| {
        run.is_running()
    });
    dom::set(figure, "aria-busy", &is_busy.to_string());
}
