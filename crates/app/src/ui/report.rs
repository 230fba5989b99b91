//! What stands beside the map: the verdict, the savings, the charts and the comparison.

use lull_core::Planner;
use lull_core::study::gap;
use lull_protocol::{Question, Request, SPACE_TIME_SIZE};
use wasm_bindgen::JsCast;

use crate::app::{App, Tool};
use crate::charts::{Chart, render, trip};
use crate::dom::{self, Row};
use crate::model::results::Results;
use crate::model::state::{Layer, Panel};
use crate::model::wording::{self, count, figure, percent};
use crate::surface::Surface;
use crate::theme::Theme;
use crate::work::Lane;

/// Work that ends sooner than this shows no progress bar, which would only flicker.
const NOTICEABLE_MS: f64 = 200.0;

pub fn show(app: &App) {
    let (Some(results), state) = (&app.pipeline.shown, &app.state) else {
        return dom::set_text(
            "headline",
            if app.workers.live.has_given_up() { "No plan yet" } else { "Planning…" },
        );
    };
    let [headline, sentence] = if let Tool::Drive(game) = &app.tool {
        game.report(results)
    } else {
        wording::verdict(results, state)
    };
    dom::set_text("headline", &headline);
    dom::set_text("sentence", &sentence);
    for (id, dearer, cheaper) in [
        ("saved-waiting", Planner::KeepMoving, Planner::Optimal),
        ("saved-planning", Planner::NoWait, Planner::KeepMoving),
    ] {
        dom::set_text(id, &results.saving(dearer, cheaper).map_or("–".into(), percent));
        let sum = results
            .plan(dearer)
            .zip(results.plan(cheaper))
            .map(|(from, to)| format!("{dearer} {} → {}", figure(from.cost), figure(to.cost)));
        dom::set_text(&format!("{id}-sum"), sum.as_deref().unwrap_or("no-wait finds no route"));
    }
    dom::set_text("legend-vehicle", &format!("vehicle ({})", state.vehicle));
    dom::set_text("legend-rival", &format!("rival ({})", state.rival));
    if let Layer::Expanded(planner) = state.layer {
        let total = results
            .plan(planner)
            .and_then(|plan| plan.expanded)
            .map_or("searching…".into(), |states| format!("{} in all", count(states)));
        dom::set_text("legend-expanded", &format!("expanded ({total})"));
    }
    dom::set_text("layer-note", wording::layer_note(state));
    dom::set_text("map-description", &wording::map_description(results, state));
    app.show_readout();
}

/// The planner that a worker is running, and the share that is done.
fn running(lane: &Lane) -> Option<(Planner, f64)> {
    let job = lane.job.as_ref()?;
    let Request::Ask(_, Question::Plan { planner, .. }) = job.request else { return None };
    Some((planner, job.progress.unwrap_or(0.0)))
}

/// Runs on every frame, since progress comes without any change of state.
pub fn show_progress(app: &App) {
    let (state, workers) = (&app.state, &app.workers);
    let is_awaited =
        |planner| [state.vehicle, state.rival].contains(&planner) || state.layer == Layer::Expanded(planner);
    let live = workers
        .live
        .job
        .as_ref()
        .filter(|job| dom::now() - job.since > NOTICEABLE_MS && job.progress.is_some());
    let share = live
        .and_then(|job| job.progress)
        .or(running(&workers.slow).filter(|run| is_awaited(run.0)).map(|run| run.1));
    dom::set_flag(&dom::get("busy"), "hidden", share.is_none());
    dom::set(&dom::get("busy"), "value", &share.unwrap_or(0.0).to_string());
    let is_settled = app.pipeline.is_current()
        && app.pipeline.shown.as_ref().is_some_and(|results| results.outcomes.contains_key(&state.vehicle));
    dom::set(&dom::get("verdict"), "aria-busy", &(!is_settled).to_string());
    if let Some(results) = app.pipeline.shown.as_ref().filter(|_| state.panel == Panel::Compare) {
        show_comparison(app, results);
    }
}

fn show_comparison(app: &App, results: &Results) {
    let (optimum, mut notes) = (results.plan(Planner::Optimal).map_or(0.0, |plan| plan.cost), Vec::new());
    let mut row = |&planner: &Planner| {
        let status = |text: &str| [text, "", "", "", ""].map(String::from);
        let refusal = || planner.check(&results.subject.scenario).err();
        let figures = match results.outcomes.get(&planner) {
            Some(Ok(timed)) => {
                let plan = &timed.plan;
                let work = plan
                    .cells
                    .map(|cells| format!("{cells} cells"))
                    .or(plan.expanded.map(count))
                    .unwrap_or("–".into());
                let time = match timed.milliseconds {
                    ..0.1 => "< 0.1 ms".into(),
                    ms @ ..10.0 => format!("{ms:.1} ms"),
                    ms => format!("{} ms", count(ms as u64)),
                };
                [
                    figure(plan.cost),
                    percent(gap(plan.cost, optimum)).replace("under", "<"),
                    results.units.duration(plan.time_waited()),
                    work,
                    time,
                ]
            }
            Some(Err(reason)) => {
                notes.push(reason.clone());
                status("no route")
            }
            None => match (refusal(), running(&app.workers.slow).filter(|run| run.0 == planner)) {
                (Some(reason), _) => {
                    notes.push(reason.to_string());
                    status("cannot run")
                }
                (None, Some((_, share))) => status(&format!("{:.0} % done", 100.0 * share)),
                (None, None) => status("…"),
            },
        };
        let class = if planner == app.state.vehicle { "chosen" } else { "" };
        Row {
            cells: [planner.to_string()].into_iter().chain(figures).collect(),
            class,
            command: format!("set vehicle {planner}"),
        }
    };
    dom::set_rows("compare-rows", "td", &Planner::ALL.iter().map(&mut row).collect::<Vec<_>>());
    notes.dedup();
    dom::set_text(
        "compare-notes",
        &notes.iter().map(|note| wording::capitalized(note).replace('`', "") + ". ").collect::<String>(),
    );
}

pub fn draw_charts(app: &App, theme: &Theme) {
    let (Some(results), state) = (&app.pipeline.shown, &app.state) else { return };
    match state.panel {
        Panel::Summary => {
            draw_chart("cost-chart", &trip::costs(results, state), None, theme);
            draw_chart("threat-chart", &trip::threat_met(results, state), None, theme);
        }
        Panel::Why => {
            if let Some((plan, (_, levels))) = results
                .plan(state.vehicle)
                .zip(results.space_time.as_ref())
                .filter(|(plan, (path, _))| plan.path == *path)
            {
                draw_chart("space-time-chart", &trip::space_time(results, plan), Some(levels), theme);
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
