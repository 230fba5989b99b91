//! What stands beside the map: the verdict, the savings and the charts.

use lull_page::members::worth_of_knowing;
use lull_page::progress::Progress;
use lull_page::state::Panel;
use lull_page::{Page, comparisons, wording};
use lull_protocol::SPACE_TIME_SIZE;
use wasm_bindgen::JsCast;

use super::{compare, marking};
use crate::charts::{Chart, members, render, trip};
use crate::dom;
use crate::surface::Surface;
use crate::theme::Theme;

pub fn show(page: &Page) {
    let (Some(plans), state) = (page.planning.shown(), page.document.state()) else {
        return dom::set_text(
            "headline",
            if page.workers.live.has_given_up() { "No plan yet" } else { "Planning…" },
        );
    };
    // The column can scroll once the details are open, so the keyboard must then be able to reach it.
    dom::set(&dom::get("report"), "tabindex", if state.is_plain() { "-1" } else { "0" });
    let own = page
        .tools
        .game()
        .map(|game| game.report(plans))
        .or(page.marking().map(|marking| marking.report(plans)));
    let notices = if own.is_none() { wording::plan_notices(plans, state) } else { Vec::new() };
    let [headline, sentence] = own.unwrap_or_else(|| wording::verdict(plans, state));
    dom::set_text("headline", &headline);
    dom::set_text("sentence", &wording::unbroken(&sentence));
    dom::refill("plan-notices", &notices.concat(), |list| {
        for notice in &notices {
            dom::add(list, "li", &wording::unbroken(notice), &[]);
        }
    });
    for (comparison, name) in comparisons::comparisons(state).into_iter().zip(["waiting", "other"]) {
        let texts =
            wording::comparison(comparison, plans).into_iter().zip(["name", "share", "costs", "meaning"]);
        texts.for_each(|(text, part)| dom::set_text(&format!("{name}-{part}"), &text));
    }
    dom::set_text("worth", &wording::unbroken(&worth_of_knowing(plans, &page.members)));
    let scaling = plans.table.as_ref().map(|table| wording::capitalized(&table.scaling()) + ".");
    dom::set_text("scaling", &scaling.unwrap_or_default());
    marking::show(page, plans);
    if state.panel == Panel::When {
        dom::set_text("timing", &page.charts.timing(plans));
    }
}

/// Shows whether the workers are busy, and how far they have got. It runs on every frame, since progress comes without
/// any change of state.
pub fn show_progress(page: &Page, has_charts: bool) {
    let (state, progress, bar) = (page.document.state(), page.progress(dom::now()), dom::get("busy"));
    dom::set_flag(&dom::get("provisional"), "hidden", !page.planning.is_provisional());
    dom::set_flag(&bar, "hidden", progress == Progress::Idle);
    match progress {
        Progress::Share(share) => dom::set(&bar, "value", &share.to_string()),
        Progress::Idle | Progress::Unknown => dom::set_flag(&bar, "value", false),
    }
    let is_settled = page.is_settled() && has_charts;
    dom::set(&dom::get("verdict"), "aria-busy", &(!is_settled).to_string());
    if let Some(plans) = page.planning.shown().filter(|_| state.panel == Panel::Compare) {
        compare::show(page, plans);
    }
}

pub fn draw_charts(page: &Page, theme: &Theme) {
    let (Some(plans), state) = (page.planning.shown(), page.document.state()) else { return };
    let (routes, charts) = (page.drawn_routes(plans), &page.charts);
    if page.tools.game().is_some() {
        return draw_chart("drive-chart", &trip::costs(&routes), None, theme);
    }
    match state.panel {
        _ if page.marking().is_some() => {}
        Panel::Summary => {
            if let Some(by_member) = page.members.get(&plans.subject) {
                draw_chart("members-chart", &members::costs(plans, by_member), None, theme);
            }
            draw_chart("cost-chart", &trip::costs(&routes), None, theme);
            draw_chart("threat-chart", &trip::threat_met(plans, &routes), None, theme);
        }
        Panel::Why => {
            let known = plans.plan(state.vehicle).zip(charts.space_time.get(&plans.subject));
            if let Some((plan, (_, levels))) = known.filter(|(plan, (asked, _))| plan.track == asked.track) {
                draw_chart("space-time-chart", &trip::space_time(plans, plan), Some(levels), theme);
            } else if plans.outcomes.get(&state.vehicle).is_some_and(Result::is_err) {
                draw_chart("space-time-chart", &trip::no_space_time(plans), None, theme);
            }
        }
        Panel::When => {
            if let Some(costs) = charts.arrivals.answer(plans) {
                draw_chart("arrival-chart", &trip::arrivals(plans, costs), None, theme);
            }
            if let Some(costs) = charts.departures.answer(plans) {
                draw_chart("departure-chart", &trip::departures(plans, costs), None, theme);
            }
        }
        Panel::Closed | Panel::Compare => {}
    }
}

fn draw_chart(id: &str, chart: &Chart, threat: Option<&[u8]>, theme: &Theme) {
    let holder = dom::get(id);
    let Some(surface) =
        holder.first_element_child().and_then(|canvas| Surface::on_page(canvas.unchecked_into(), theme))
    else {
        return;
    };
    let area @ [left, top, width, height] = render::plot_area(chart, surface.size, theme.zoom);
    if let Some(levels) = threat {
        let ramp = theme.threat_ramp();
        surface.paint(
            &levels.iter().map(|&level| ramp[usize::from(level)]).collect::<Vec<_>>(),
            SPACE_TIME_SIZE[0],
            area,
            true,
        );
    }
    render::on_canvas(chart, &surface);
    dom::set(&surface.canvas, "aria-label", &chart.description());
    // The playhead is an element over the chart, so that playing does not draw the chart again.
    if let Ok(Some(cursor)) = holder.query_selector(".cursor") {
        dom::set(&cursor, "data-scale", &format!("{left} {width} {}", chart.x.range[1]));
        dom::set(&cursor, "style", &format!("top:{top}px;height:{height}px"));
    }
}
