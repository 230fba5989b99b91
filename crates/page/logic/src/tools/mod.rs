//! What pointing at the map does. One tool is in hand at a time, and gets the pointer and the keys.

pub mod editor;
pub mod game;
pub mod no_go_editor;
pub mod pointer;

use editor::Editor;
use game::Game;
use lull_core::Action;
use no_go_editor::NoGoEditor;
use pointer::{End, Pointer};

use crate::document::{Cause, Change, Document, Transition};
use crate::effect::{Effect, Stale};
use crate::geometry::Viewport;
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::playback::{Playback, TimeSource};
use crate::state::pose::{Pose, USUAL_TILT};
use crate::state::{State, View};

#[derive(Clone, Debug)]
pub enum Message {
    /// The map has been drawn at this place on its canvas.
    MapPlaced(Viewport),
    ToggleEditing,
    ToggleNoGoEditor,
    ToggleDriving,
    /// Go back to four directions, and drive.
    DriveOnGrid,
    RestartDrive,
    Editor(editor::Message),
    NoGoEditor(no_go_editor::Message),
    Game(game::Message),
    Pointer(pointer::Message),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    match command {
        "edit" => Some(Message::ToggleEditing),
        "barriers" => Some(Message::ToggleNoGoEditor),
        "drive" => Some(Message::ToggleDriving),
        "restart" => Some(Message::RestartDrive),
        _ => editor::for_command(command)
            .map(Message::Editor)
            .or(no_go_editor::for_command(command).map(Message::NoGoEditor))
            .or(game::for_command(command).map(Message::Game)),
    }
}

#[derive(Default)]
enum Tool {
    #[default]
    Look,
    Edit(Editor),
    NoGoEditor(NoGoEditor),
    Drive(Game),
}

impl Tool {
    fn needs_flat_map(&self) -> bool {
        !matches!(self, Self::Look | Self::Drive(Game { is_over: true, .. }))
    }
}

#[derive(Default)]
pub struct Tools {
    tool: Tool,
    pub pointer: Pointer,
}

impl Tools {
    pub fn editor(&self) -> Option<&Editor> {
        if let Tool::Edit(editor) = &self.tool { Some(editor) } else { None }
    }

    pub fn no_go_editor(&self) -> Option<&NoGoEditor> {
        if let Tool::NoGoEditor(editor) = &self.tool { Some(editor) } else { None }
    }

    pub fn game(&self) -> Option<&Game> {
        if let Tool::Drive(game) = &self.tool { Some(game) } else { None }
    }

    pub(crate) fn game_mut(&mut self) -> Option<&mut Game> {
        if let Tool::Drive(game) = &mut self.tool { Some(game) } else { None }
    }

    /// Whether the tool in hand works only on the flat map, so that the map stays flat whatever the pose's tilt.
    pub fn needs_flat_map(&self) -> bool {
        self.tool.needs_flat_map()
    }

    pub fn time_source(&self) -> TimeSource {
        match &self.tool {
            Tool::Look | Tool::NoGoEditor(_) => TimeSource::Clock,
            Tool::Edit(_) => TimeSource::User,
            Tool::Drive(game) if game.is_over => TimeSource::Replay,
            Tool::Drive(game) => TimeSource::Driver(game.step()),
        }
    }

    /// What a key means to the tool in hand. `arrow` is its direction, if it has one.
    pub(crate) fn key(
        &self,
        key: &str,
        arrow: Option<Action>,
        is_shifted: bool,
        is_on_map: bool,
    ) -> Option<Message> {
        let put = |end| self.pointer.probe.map(|_| Message::Pointer(pointer::Message::PutAtProbe(end)));
        match (&self.tool, key) {
            (Tool::Drive(Game { is_over: true, .. }), _) if key != "backspace" => None,
            (Tool::Drive(_), _) => game::for_key(key, arrow).map(Message::Game),
            (Tool::Edit(_), _) => editor::for_key(key, arrow, is_shifted).map(Message::Editor),
            (Tool::NoGoEditor(_), _) => no_go_editor::for_key(key, arrow).map(Message::NoGoEditor),
            (Tool::Look, "s") => put(End::Start),
            (Tool::Look, "g") => put(End::Goal),
            (Tool::Look, _) => {
                arrow.filter(|_| is_on_map).map(pointer::Message::MoveProbe).map(Message::Pointer)
            }
        }
    }

    /// The message that drops what is half drawn, or else puts down the tool in hand.
    pub(crate) fn on_escape(&self) -> Option<Message> {
        match &self.tool {
            Tool::Look => None,
            Tool::NoGoEditor(editor) if !editor.draft.is_empty() => {
                Some(Message::NoGoEditor(no_go_editor::Message::Abandon))
            }
            Tool::NoGoEditor(_) => Some(Message::ToggleNoGoEditor),
            Tool::Edit(_) => Some(Message::ToggleEditing),
            Tool::Drive(_) => Some(Message::ToggleDriving),
        }
    }

    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        current: Option<&Plans>,
        playback: &mut Playback,
        out: &mut Outbox,
    ) {
        match (message, &mut self.tool) {
            (Message::MapPlaced(viewport), _) => self.pointer.viewport = Some(viewport),
            // Every tool needs a grid.
            _ if document.state().is_on_roads() => {}
            (Message::Pointer(message), tool) => self.pointer.update(message, tool, document, current, out),
            (Message::Editor(message), Tool::Edit(editor)) => editor.update(message, document, out),
            (Message::Game(message), Tool::Drive(game)) => game.update(message, current, out),
            (Message::NoGoEditor(message), Tool::NoGoEditor(editor)) => editor.update(message, document, out),
            (Message::Editor(_) | Message::NoGoEditor(_) | Message::Game(_), _) => {}
            (Message::ToggleEditing, Tool::Edit(_)) | (Message::ToggleDriving, Tool::Drive(_)) => {
                if self.game().is_some_and(|game| game.has_tilted) {
                    document.pose(Pose { tilt: 0.0, ..document.state().pose }, out);
                }
                self.put_down();
                playback.rewind();
            }
            (Message::ToggleEditing, _) if document.state().has_table() => {}
            (Message::ToggleEditing, _) => self.take_up(Tool::Edit(Editor::default()), playback, out),
            (Message::ToggleNoGoEditor, Tool::NoGoEditor(_)) => self.put_down(),
            (Message::ToggleNoGoEditor, _) => {
                // Unlike the other tools, this one does not pause the trip, since the user judges a limit by watching
                // the threat move.
                self.put_down();
                self.tool = Tool::NoGoEditor(NoGoEditor::default());
                out.push(Effect::Focus("map"));
            }
            (Message::ToggleDriving | Message::RestartDrive | Message::DriveOnGrid, _)
                if !document.scenario().via.is_empty() =>
            {
                out.notify(Notice::remark(ONE_GOAL))
            }
            (Message::ToggleDriving | Message::RestartDrive, _) if document.state().steers() => {
                out.notify(no_driving(document.state()))
            }
            (Message::ToggleDriving | Message::RestartDrive | Message::DriveOnGrid, _) => {
                let on_the_mean = |state: &mut State| {
                    crate::state::flow::turn_off(state);
                    state.use_steering(false);
                    state.truth = None;
                    Ok(())
                };
                if document.edit_named(Change::Done, &[], out, on_the_mean) {
                    let mut game = self.game_mut().map(std::mem::take).unwrap_or_default();
                    game.try_again(document.scenario());
                    self.take_up(Tool::Drive(game), playback, out);
                    if !document.members().is_empty() {
                        out.notify(Notice::remark("You drive through the members' mean, with no update."));
                    }
                }
            }
        }
    }

    pub(crate) fn follow(&mut self, transition: &Transition, document: &Document, out: &mut Outbox) {
        let state = document.state();
        if state.base.grid != transition.before.base.grid {
            self.pointer.probe = None;
        }
        if state.view != transition.before.view {
            self.put_down();
        }
        // A link that holds a drive is a challenge: the user drives, with that drive as the ghost.
        let is_linked = matches!(transition.cause, Cause::Link { .. });
        if is_linked && !state.drive.is_empty() && state.view == View::Explore {
            self.put_down();
            let mut game = Game::default();
            game.has_tilted = state.pose.is_tilted();
            game.restart(document.scenario(), state.drive.clone());
            game.is_challenge = true;
            self.tool = Tool::Drive(game);
            out.push(Effect::Focus("map"));
        } else if let (Tool::Drive(game), true) = (&mut self.tool, transition.has_new_subject) {
            if game.step() > 0 {
                out.notify(Notice::remark("The scene has changed, so your drive starts again."));
            }
            game.restart(document.scenario(), Vec::new());
            out.redraw(Stale::ALL);
        }
        if state.is_stepping()
            || state.is_on_roads()
            || (state.truth.is_some() && self.game().is_some())
            || (state.has_table() && self.editor().is_some())
        {
            self.put_down();
        }
        if (state.steers() || !state.base.via.is_empty()) && self.game().is_some() {
            self.put_down();
            out.notify(if state.steers() { no_driving(state) } else { Notice::remark(ONE_GOAL) });
            out.redraw(Stale::ALL);
        }
    }

    /// Advances the game on every frame: takes back a barred step, repeats a held action, and starts the replay once
    /// the drive has been judged. The replay tilts the map, to show in time why the optimum won.
    pub(crate) fn keep_up(
        &mut self,
        current: Option<&Plans>,
        document: &mut Document,
        playback: &mut Playback,
        out: &mut Outbox,
    ) {
        let Tool::Drive(game) = &mut self.tool else { return document.keep_drive(&[], out) };
        if let Some(plans) = current {
            game.check_ghost(plans, out);
            game.undo_barred_step(plans, out);
        }
        game.repeat_held_action(current, out);
        if let Some(plans) = current.filter(|plans| !game.is_over && game.verdict(plans).is_some()) {
            game.finish(plans);
            let arrivals = game.routes(plans).into_iter().filter_map(|route| Some(route.plan?.arrival()));
            playback.replay(arrivals.fold(0.0, f64::max));
            let pose = document.state().pose;
            if !pose.is_tilted() {
                game.has_tilted = true;
                document.pose(Pose { tilt: USUAL_TILT, ..pose }, out);
            }
            out.redraw(Stale::ALL);
        }
        document.keep_drive(&game.finished, out);
    }

    pub(crate) fn put_down(&mut self) {
        (self.tool, self.pointer.probe) = (Tool::Look, None);
        self.pointer.let_go();
    }

    fn take_up(&mut self, tool: Tool, playback: &mut Playback, out: &mut Outbox) {
        self.put_down();
        self.tool = tool;
        playback.pause_at(0.0);
        out.push(Effect::Focus("map"));
    }
}

const ONE_GOAL: &str = "Driving it yourself has only one goal: take away the points to pass first.";

fn no_driving(state: &State) -> Notice {
    let also = if state.base.is_carried() { ", and no flow" } else { "" };
    Notice::remark(&format!("Driving it yourself needs the grid's four directions{also}."))
        .offering(Offer::DriveOnGrid)
}
