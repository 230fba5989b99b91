//! Shows and hides whatever has `data-when`.

use lull_core::CellModel;

use crate::app::{App, Tool};
use crate::dom;
use crate::model::scenes::Scene;
use crate::model::state::{Layer, State, View, is_exact, is_multires};

const CONTROLS: [&str; 8] = ["scene", "np", "wait", "move", "d", "resolution", "fields", "more"];

pub fn apply(app: &App) {
    let (body, state) = (dom::body(), &app.state);
    dom::set(&body, "data-view", &state.get("view").unwrap_or_default());
    _ = body.class_list().toggle_with_force("presenting", state.presenting);
    _ = body.class_list().toggle_with_force("embedded", state.embed.is_some());
    for element in dom::all("[data-when]") {
        let conditions = element.get_attribute("data-when").unwrap_or_default();
        let holds =
            |condition: &str| holds(app, condition.trim_start_matches('!')) != condition.starts_with('!');
        dom::set_flag(&element, "hidden", !conditions.split(' ').all(holds));
    }
}

/// Whether a part that a link or a mode can hide is shown.
pub fn shows(state: &State, part: &str) -> bool {
    match &state.embed {
        Some(parts) => parts.iter().any(|shown| shown == part),
        None if state.presenting => ["timeline", "verdict"].contains(&part),
        None => state.view == View::Explore || part != "tools",
    }
}

fn holds(app: &App, condition: &str) -> bool {
    let state = &app.state;
    let is_driving = matches!(app.tool, Tool::Drive(_));
    match condition.split_once(':').unwrap_or(("", condition)) {
        ("part", part) => shows(state, part) || (part == "verdict" && is_driving),
        ("", "explore") => state.view == View::Explore,
        ("", "learn") => state.view == View::Learn,
        ("", "study") => state.view == View::Study,
        ("", "embedded") => state.embed.is_some(),
        ("", "presenting") => state.presenting && state.view != View::Study,
        ("", "controls") => CONTROLS.iter().any(|part| shows(state, part)),
        ("", "report") => shows(state, "verdict") || shows(state, "charts") || is_driving,
        ("", "own") => state.scene == Scene::Own,
        ("", "changed") => {
            state.scene != Scene::Own
                && state.scene.build(state.scene.first_seed()) != (state.base.clone(), state.peak_count)
        }
        ("", "table") => state.has_table(),
        ("", "geographic") => {
            state.base.field.table.as_ref().is_some_and(|table| table.geographic == Some(true))
        }
        ("", "multires") => is_multires(state.vehicle) || is_multires(state.rival),
        ("", "knowledge") => is_multires(state.vehicle),
        ("", "taylor") => state.base.multires.model == CellModel::Paper,
        ("", "inexact") => !is_exact(state.vehicle),
        ("", "expanded") => matches!(state.layer, Layer::Expanded(_)),
        ("", "editing") => matches!(app.tool, Tool::Edit(_)),
        ("", "driving") => is_driving,
        ("", "lesson") => app.course.current(state).is_some(),
        ("", "last-lesson") => app.course.after(state).is_none(),
        ("", "predicted") => app.course.prediction(state).is_some(),
        ("", "guessing") => state.view == View::Learn && app.course.prediction(state).is_none(),
        ("", "revealed") => app.course.is_revealed(state),

        (key, value) => state.get(key).expect("every condition in index.html is known") == value,
    }
}
