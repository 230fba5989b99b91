//! The words of `data-when` in `index.html`, which say when an element shows.

use lull_core::{CellModel, Planner, TravelBy};

use crate::Page;
use crate::state::scenes::Scene;
use crate::state::settings::{self, EMBED_PARTS, Setting};
use crate::state::values::{fits_in_a_link, named};
use crate::state::{Layer, State, View, is_multires};
use crate::tools::game::Game;

type Fact = fn(&Page, &State) -> bool;

const CONTROLS: [&str; 11] =
    ["steering", "limit", "flow", "scene", "np", "wait", "move", "d", "resolution", "fields", "more"];

const FACTS: &[(&str, Fact)] = &[
    ("explore", |_, state| state.view == View::Explore),
    ("learn", |_, state| state.view == View::Learn),
    ("study", |_, state| state.view == View::Study),
    ("paper", |_, state| state.view == View::Paper),
    ("map", |_, state| state.has_map()),
    ("roads", |_, state| state.is_on_roads()),
    ("peaks", |_, state| !state.is_on_roads() && !state.has_table()),
    ("unlinked-roads", |_, state| state.has_unlinked_roads()),
    ("embedded", |_, state| state.embed.is_some()),
    ("presenting", |_, state| state.presenting),
    ("plain", |_, state| state.is_plain()),
    // A control that has been used stays in sight, so that what it did can be undone.
    ("layers", |_, state| !state.is_plain() || state.layer != Layer::Threat),
    ("deadline", |_, state| !state.is_plain() || state.base.arrive_by.is_some()),
    ("rate", |_, state| !state.is_plain() || state.playback_rate != 1.0),
    ("changes", |page, state| !state.is_plain() || page.document.can_undo_and_redo() != [false; 2]),
    ("controls", |_, state| CONTROLS.iter().any(|part| state.shows(part))),
    ("verdict", shows_verdict),
    ("report", |page, state| {
        let has_results = shows_verdict(page, state) || state.shows("charts") || state.is_stepping();
        state.is_on_roads() || (has_results && !page.course.is_guessing(state))
    }),
    ("stepping", |_, state| state.is_stepping()),
    ("clockless", |_, state| state.searches().any(|planner| planner == Planner::NoWait)),
    ("tilted", |page, state| state.pose.is_tilted() && !page.tools.needs_flat_map()),
    ("handling", |page, _| page.tools.needs_flat_map()),
    ("sequence", |_, state| state.is_in_sequence()),
    ("sequencing", |page, state| {
        page.sequencer.is_editing && state.view == View::Explore && !state.presenting
    }),
    ("own", |_, state| state.scene == Scene::Own),
    ("changed", |_, state| differs_from_its_scene(state)),
    ("threatened", |page, _| page.planning.shown().is_none_or(|plans| plans.range[1] > 0.0)),
    ("table", |_, state| state.has_table()),
    ("array", |_, state| state.base.is_an_array()),
    ("floor", |_, state| {
        !state.is_on_roads() && state.table_source().is_none_or(|table| table.is_rescaled())
    }),
    ("barred", |page, state| {
        state.base.is_an_array() && page.document.table().is_some_and(|table| table.summary.missing > 0)
    }),
    ("astar", |_, state| state.searches().any(|planner| planner == Planner::Astar)),
    ("overestimates", |page, _| {
        page.planning
            .shown()
            .and_then(|plans| page.heuristic.trial(plans))
            .is_some_and(|trial| trial.counts[0] > 0)
    }),
    ("marking", |page, _| page.marking().is_some()),
    ("geographic", |_, state| state.table_source().is_some_and(|table| table.geographic == Some(true))),
    ("coast", |_, state| {
        state.table_source().is_some_and(|table| table.geographic == Some(true) || table.land.is_some())
    }),
    ("coast-barred", |_, state| {
        state.table_source().is_some_and(|table| table.by.is_some_and(|by| by != TravelBy::Air))
    }),
    ("nautical", |page, _| page.document.table().is_some_and(|table| table.summary.units.knot().is_some())),
    ("blanks", |page, _| page.document.table().is_some_and(|table| !table.blanks.is_empty())),
    ("members", |page, _| !page.document.members().is_empty()),
    ("learning", |_, state| state.vehicle == Planner::Informed),
    ("flowing", |_, state| state.base.has_flow()),
    ("carried", |_, state| state.base.is_carried()),
    ("timetable", |_, state| state.has_table() || state.base.is_carried()),
    ("calm", |page, state| {
        let has_threat =
            page.document.table().map_or(state.peak_count > 0, |table| table.summary.has_threat());
        state.base.has_flow() && !has_threat
    }),
    ("passing", |_, state| !state.base.via.is_empty()),
    ("zoomable", |page, state| {
        (state.has_table() || state.pose.zoom > 1.0)
            && !state.is_stepping()
            && (!state.pose.is_tilted() || page.tools.needs_flat_map())
    }),
    ("multires", |_, state| is_multires(state.vehicle) || is_multires(state.rival)),
    ("knowledge", |_, state| is_multires(state.vehicle)),
    ("taylor", |_, state| state.base.multires.model == CellModel::Paper),
    ("expanded", |_, state| state.map_layer().traced().is_some()),
    ("stranded-layer", |_, state| state.layer != state.map_layer()),
    ("editing", |page, _| page.tools.editor().is_some()),
    ("editing-no-go", |page, _| page.tools.no_go_editor().is_some()),
    ("drawing", |page, _| page.tools.no_go_editor().is_some_and(|editor| !editor.draft.is_empty())),
    ("barriers", |page, state| {
        state.base.has_barriers() || state.has_table() || page.tools.no_go_editor().is_some()
    }),
    ("no-go", |_, state| !state.base.no_go.is_empty()),
    ("unlinked", |_, state| !fits_in_a_link(&state.base.no_go)),
    ("driving", |page, _| page.tools.game().is_some()),
    ("arrived", |page, _| page.tools.game().is_some_and(|game| game.is_over)),
    ("underway", |page, _| page.tools.game().is_some_and(|game| !game.is_over)),
    ("ghost", |page, _| page.tools.game().is_some_and(Game::has_ghost)),
    ("challenge", |page, state| page.course.current(state).is_some_and(|lesson| lesson.challenge.is_some())),
    ("begun", |page, _| page.course.is_begun()),
    ("lesson", |page, state| page.course.current(state).is_some()),
    ("last-lesson", |page, state| page.course.after(state).is_none()),
    ("predicted", |page, state| page.course.prediction(state).is_some()),
    ("guessing", |page, state| page.course.is_guessing(state)),
    ("revealed", |page, state| page.course.is_revealed(state)),
];

fn shows_verdict(page: &Page, state: &State) -> bool {
    state.shows("verdict") || page.tools.game().is_some() || page.marking().is_some()
}

fn differs_from_its_scene(state: &State) -> bool {
    let first = State::of(state.scene, state.scene.first_seed());
    state.scene != Scene::Own
        && (&first.base, first.peak_count, &first.roads) != (&state.base, state.peak_count, &state.roads)
}

enum Test {
    Fact(Fact),
    /// `part:name` holds unless a link or a mode has hidden that part of the page.
    Part(&'static str),
    /// `key:value` holds if the setting with that key has that value.
    Setting(&'static Setting, String),
}

/// One word of a `data-when`. A `!` before the word negates it.
pub struct Condition {
    test: Test,
    is_negated: bool,
}

impl Condition {
    pub fn parse(word: &str) -> Option<Self> {
        let name = word.trim_start_matches('!');
        let test = match name.split_once(':') {
            None => Test::Fact(named(FACTS, name).ok()?),
            Some(("part", part)) => Test::Part(EMBED_PARTS.iter().find(|(known, _)| *known == part)?.0),
            Some((key, value)) => {
                let setting = settings::find(key)?;
                setting.apply(&mut State::default(), value).ok()?;
                Test::Setting(setting, value.into())
            }
        };
        Some(Self { test, is_negated: name != word })
    }

    pub fn holds(&self, page: &Page) -> bool {
        let state = page.document.state();
        let is_true = match &self.test {
            Test::Fact(fact) => fact(page, state),
            Test::Part(part) => state.shows(part),
            Test::Setting(setting, value) => (setting.get)(state) == *value,
        };
        is_true != self.is_negated
    }
}
