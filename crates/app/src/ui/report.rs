//! What stands beside the map: the verdict, the savings and the charts.

use lull_core::Planner;
use lull_page::numbers::{count, figure, percent};
use lull_page::results::Results;
use lull_page::state::Panel;
use lull_page::{Page, wording};
use lull_protocol::{SPACE_TIME_SIZE, waiting_and_not};
use wasm_bindgen::JsCast;

use super::compare::{self, running};
use crate::charts::{Chart, render, trip};
use crate::dom;
use crate::surface::Surface;
use crate::theme::Theme;

/// Work that ends sooner than this shows no progress bar, which would only flicker.
const NOTICEABLE_MS: f64 = 200.0;

pub fn show(page: &Page) {
    let (Some(results), state) = (page.planning.shown(), page.document.state()) else {
        return dom::set_text(
            "headline",
            if page.workers.live.has_given_up() { "No plan yet" } else { "Planning…" },
        );
    };
    let [headline, sentence] =
        page.tools.game().map_or_else(|| wording::verdict(results, state), |game| game.report(results));
    dom::set_text("headline", &headline);
    dom::set_text("sentence", &sentence);
    show_savings(results);
    dom::set_text("legend-best", wording::best_name(&results.subject.scenario));
    dom::set_text("legend-vehicle", &format!("vehicle ({})", wording::key_name(results, state.vehicle)));
    dom::set_text("legend-rival", &format!("rival ({})", wording::key_name(results, state.rival)));
    if let Some(planner) = state.map_layer().traced() {
        let total = results
            .plan(planner)
            .and_then(|plan| plan.expanded)
            .map_or("searching…".into(), |states| format!("{} in all", count(states)));
        dom::set_text("legend-expanded", &format!("expanded ({total})"));
    }
    dom::set_text("layer-note", wording::layer_note(state));
    dom::set_text("map-description", &wording::map_description(results, state));
    if let Some(lesson) = page.course.current(state) {
        dom::set_text("lesson-readout", &lesson.readout(results));
    }
}

fn show_savings(results: &Results) {
    let [patient, hasty] = waiting_and_not(&results.subject.scenario);
    let (cause, other) = if patient.steers() {
        ("steering", [Planner::Optimal, patient])
    } else {
        ("planning in time", [Planner::NoWait, hasty])
    };
    dom::set_text("saved-planning-name", &format!("Saved by {cause}"));
    for (id, [dearer, cheaper]) in [("saved-waiting", [hasty, patient]), ("saved-planning", other)] {
        let saved = results
            .saving(dearer, cheaper)
            .map(|saved| if dearer == hasty { results.saved_by_waiting() } else { saved });
        dom::set_text(id, &saved.map_or("–".into(), percent));
        let name = match dearer {
            Planner::AnyHeadingKeepMoving => "never stops",
            Planner::Optimal => "on the grid",
            _ => dearer.name(),
        };
        let sum = results
            .plan(dearer)
            .zip(results.plan(cheaper))
            .map(|(from, to)| format!("{} → {}", figure(from.cost), figure(to.cost)));
        let sum = sum.map_or_else(|| format!("{name} finds no route"), |sum| format!("{name} {sum}"));
        dom::set_text(&format!("{id}-sum"), &sum);
    }
}

/// Runs on every frame, since progress comes without any change of state.
pub fn show_progress(page: &Page) {
    let (state, workers) = (page.document.state(), &page.workers);
    let is_awaited = |planner| state.planners().any(|needed| needed == planner);
    let live = workers.live.job().filter(|job| dom::now() - job.since > NOTICEABLE_MS);
    let share = live
        .and_then(|job| job.progress)
        .or(running(&workers.slow).filter(|run| is_awaited(run.0)).map(|run| run.1));
    dom::set_flag(&dom::get("busy"), "hidden", share.is_none());
    dom::set(&dom::get("busy"), "value", &share.unwrap_or(0.0).to_string());
    let is_settled = page.planning.is_settled(state.vehicle);
    dom::set(&dom::get("verdict"), "aria-busy", &(!is_settled).to_string());
    if let Some(results) = page.planning.shown().filter(|_| state.panel == Panel::Compare) {
        compare::show(page, results);
    }
}

pub fn draw_charts(page: &Page, theme: &Theme) {
    let (Some(results), state) = (page.planning.shown(), page.document.state()) else { return };
    match state.panel {
        Panel::Summary => {
            draw_chart("cost-chart", &trip::costs(results, state), None, theme);
            draw_chart("threat-chart", &trip::threat_met(results, state), None, theme);
        }
        Panel::Why => {
            if let Some((plan, (_, levels))) = results
                .plan(state.vehicle)
                .zip(results.space_time.as_ref())
                .filter(|(plan, (track, _))| plan.track == *track)
            {
                draw_chart("space-time-chart", &trip::space_time(results, plan), Some(levels), theme);
            } else if results.outcomes.get(&state.vehicle).is_some_and(Result::is_err) {
                draw_chart("space-time-chart", &trip::no_space_time(results), None, theme);
            }
            results.departures.iter().for_each(|costs| {
                draw_chart("departure-chart", &trip::departures(results, costs), None, theme)
            });
        }
        Panel::Compare => {}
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
