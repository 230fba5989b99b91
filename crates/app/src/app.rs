//! The one value that the page runs on, and the one way in which its state changes.

use std::cell::{Cell, RefCell};

use lull_core::Point;
use lull_protocol::Subject;

use crate::model::game::Game;
use crate::model::geometry::Viewport;
use crate::model::pipeline::{Focus, Pipeline};
use crate::model::playback::Playback;
use crate::model::state::{State, View};
use crate::model::undo::Undo;
use crate::ui::address::Address;
use crate::ui::import::Import;
use crate::ui::learn::Course;
use crate::ui::pointer::Drag;
use crate::ui::study::StudyView;
use crate::ui::video::Recording;
use crate::ui::{notice, pad};
use crate::work::Workers;
use crate::{dom, work};

/// What pointing at the map does.
#[derive(Default)]
pub enum Tool {
    #[default]
    Look,
    /// Editing peaks, with the index of the selected one.
    Edit(usize),
    Drive(Game),
}

/// How far a change reaches.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    /// Part of a drag, which undo takes back as one.
    Ongoing,
    Done,
    /// A move to somewhere else, from which the browser's Back returns.
    Jump,
}

/// What the next frame must draw again.
#[derive(Default)]
pub struct Stale {
    pub controls: bool,
    pub report: bool,
    pub map: bool,
}

pub struct App {
    pub state: State,
    pub undo: Undo,
    pub pipeline: Pipeline,
    pub playback: Playback,
    pub workers: Workers,
    pub tool: Tool,
    /// The grid point whose choices are shown.
    pub probe: Option<Point>,
    pub drag: Option<Drag>,
    pub held: Option<pad::Held>,
    pub viewport: Viewport,
    pub address: Address,
    pub import: Import,
    pub course: Course,
    pub study: StudyView,
    pub recording: Option<Recording>,
    /// Whether the next results are those of a new scene, to be played from the start.
    pub awaits_premiere: bool,
    pub stale: Stale,
}

thread_local!(static APP: RefCell<App> = RefCell::new(App::new()));

thread_local!(static IS_HALTED: Cell<bool> = const { Cell::new(false) });

/// Ignores every event from now on. A panic leaves the app borrowed, so they would wait for ever.
pub fn halt() {
    IS_HALTED.set(true);
}

/// Runs `action` on the app, and then sets the workers to whatever it has made necessary.
pub fn with(action: impl FnOnce(&mut App) + 'static) {
    if IS_HALTED.get() {
        return;
    }
    // Moving the focus, or hiding what has it, fires events in the middle of another action.
    if APP.with(|app| app.try_borrow_mut().is_err()) {
        return wasm_bindgen_futures::spawn_local(async { with(action) });
    }
    APP.with_borrow_mut(|app| {
        action(app);
        work::dispatch(app);
    });
}

impl App {
    fn new() -> Self {
        let state = State::default();
        Self {
            pipeline: Pipeline::new(Subject { scenario: state.scenario(), table: None }),
            state,
            undo: Undo::default(),
            playback: Playback::playing(),
            workers: Workers::new(),
            tool: Tool::Look,
            probe: None,
            drag: None,
            held: None,
            viewport: Viewport::default(),
            address: Address::default(),
            import: Import::default(),
            course: Course::default(),
            study: StudyView::default(),
            recording: None,
            awaits_premiere: true,
            stale: Stale::default(),
        }
    }

    /// Changes the state. If the result cannot be computed, says why and changes nothing.
    pub fn try_edit(&mut self, change: Change, edit: impl FnOnce(&mut State) -> Result<(), String>) -> bool {
        let mut state = self.state.clone();
        let edited = edit(&mut state);
        self.commit(change, edited.map(|()| state))
    }

    pub fn edit(&mut self, change: Change, edit: impl FnOnce(&mut State)) -> bool {
        let mut state = self.state.clone();
        edit(&mut state);
        self.commit(change, Ok(state))
    }

    fn commit(&mut self, change: Change, edited: Result<State, String>) -> bool {
        self.stale.controls = true;
        let checked = edited.and_then(|mut state| {
            let remark = state.settle();
            state.check().and_then(|()| self.import.check(&state)).map(|()| (state, remark))
        });
        let is_accepted = checked.is_ok();
        match checked {
            Err(cause) => notice::refusal(&cause),
            Ok((state, remark)) => {
                if state != self.state {
                    notice::clear();
                    if change == Change::Jump {
                        self.undo.end_gesture();
                        self.address.leave(&self.state, &self.playback);
                        self.awaits_premiere |= state.scenario() != self.pipeline.wanted.scenario;
                    }
                    self.undo.record(&self.state, &state);
                    self.show(state);
                    self.address.mark_behind();
                }
                remark.iter().for_each(|remark| notice::inform(remark));
            }
        }
        if change != Change::Ongoing {
            self.end_gesture();
        }
        is_accepted
    }

    pub fn end_gesture(&mut self) {
        self.undo.end_gesture();
        self.address.catch_up(&self.state, &self.playback);
    }

    /// Makes a state that has been checked the present one.
    pub fn show(&mut self, state: State) {
        let subject = Subject {
            table: self.import.table_for(&state).map(|table| table.number),
            scenario: state.scenario(),
        };
        if subject != self.pipeline.wanted {
            self.probe = self.probe.filter(|_| subject.scenario.grid == self.state.base.grid);
            self.workers.give_another_chance();
            if let Tool::Drive(game) = &mut self.tool {
                if game.step() > 0 && state.view == self.state.view {
                    notice::inform("The scene has changed, so your drive starts again.");
                }
                *game = Game::new(subject.scenario.lattice().snap(subject.scenario.start));
            }
        }
        if state.view != self.state.view || (state.has_table() && matches!(self.tool, Tool::Edit(_))) {
            self.tool = Tool::Look;
        }
        // The report of the old scenario stays as it is drawn, until the new one's comes.
        let is_awaited = self.pipeline.shown.as_ref().is_some_and(|shown| shown.subject != subject);
        let keeps_report = is_awaited && !self.stale.report && state.is_shown_like(&self.state);
        self.pipeline.want(subject, dom::now());
        self.state = state;
        self.cancel_seed_search();
        self.cancel_recording();
        self.follow_study_setup();
        if self.state.view == View::Learn {
            self.fetch_lessons();
        }
        self.stale = Stale { controls: true, map: true, report: !keeps_report };
    }

    pub fn redraw(&mut self) {
        self.stale = Stale { controls: true, report: true, map: true };
    }

    /// The pipeline, with what the user is looking at.
    pub fn focused_pipeline(&mut self) -> (&mut Pipeline, Focus<'_>) {
        let game = if let Tool::Drive(game) = &self.tool { Some(&game.path[..]) } else { None };
        (&mut self.pipeline, Focus { state: &self.state, playback: &self.playback, probe: self.probe, game })
    }
}
