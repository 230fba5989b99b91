//! What pointing at the map does. One tool is in hand at a time, and gets the pointer and the keys.

pub mod editor;
pub mod fence;
pub mod game;
pub mod pointer;

use lull_core::Action;

use crate::document::{Change, Document, Shift};
use crate::effect::{Effect, Stale};
use crate::geometry::Viewport;
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::playback::{Lead, Playback};
use crate::results::Results;
use crate::state::State;
use editor::Editor;
use fence::Fence;
use game::Game;
use pointer::{End, Pointer};

#[derive(Clone, Debug)]
pub enum Message {
    /// The map has been drawn at this place on its canvas.
    Laid(Viewport),
    ToggleEditing,
    ToggleFencing,
    ToggleDriving,
    /// Go back to four directions, and drive.
    DriveOnGrid,
    RestartDrive,
    Editor(editor::Message),
    Fence(fence::Message),
    Game(game::Message),
    Pointer(pointer::Message),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    match command {
        "edit" => Some(Message::ToggleEditing),
        "barriers" => Some(Message::ToggleFencing),
        "drive" => Some(Message::ToggleDriving),
        "restart" => Some(Message::RestartDrive),
        _ => editor::for_command(command)
            .map(Message::Editor)
            .or(fence::for_command(command).map(Message::Fence))
            .or(game::for_command(command).map(Message::Game)),
    }
}

#[derive(Default)]
enum Tool {
    #[default]
    Look,
    Edit(Editor),
    Fence(Fence),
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

    pub fn fence(&self) -> Option<&Fence> {
        if let Tool::Fence(fence) = &self.tool { Some(fence) } else { None }
    }

    pub fn game(&self) -> Option<&Game> {
        if let Tool::Drive(game) = &self.tool { Some(game) } else { None }
    }

    /// Whether what is in hand works on the flat map, so that any tilt must wait.
    pub fn needs_flat_map(&self) -> bool {
        self.tool.needs_flat_map()
    }

    pub fn lead(&self) -> Lead {
        match &self.tool {
            Tool::Look | Tool::Fence(_) => Lead::Clock,
            Tool::Edit(_) => Lead::User,
            Tool::Drive(game) if game.is_over => Lead::Replay(game.step()),
            Tool::Drive(game) => Lead::Driver(game.step()),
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
            (Tool::Fence(_), _) => fence::for_key(key, arrow).map(Message::Fence),
            (Tool::Look, "s") => put(End::Start),
            (Tool::Look, "g") => put(End::Goal),
            (Tool::Look, _) => {
                arrow.filter(|_| is_on_map).map(pointer::Message::MoveProbe).map(Message::Pointer)
            }
        }
    }

    /// The message that drops what is half drawn, or else puts down the tool in hand.
    pub(crate) fn way_out(&self) -> Option<Message> {
        match &self.tool {
            Tool::Look => None,
            Tool::Fence(fence) if !fence.draft.is_empty() => Some(Message::Fence(fence::Message::Abandon)),
            Tool::Fence(_) => Some(Message::ToggleFencing),
            Tool::Edit(_) => Some(Message::ToggleEditing),
            Tool::Drive(_) => Some(Message::ToggleDriving),
        }
    }

    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        current: Option<&Results>,
        playback: &mut Playback,
        out: &mut Outbox,
    ) {
        match (message, &mut self.tool) {
            (Message::Laid(viewport), _) => self.pointer.viewport = Some(viewport),
            (Message::Pointer(message), tool) => self.pointer.update(message, tool, document, current, out),
            (Message::Editor(message), Tool::Edit(editor)) => editor.update(message, document, out),
            (Message::Game(message), Tool::Drive(game)) => game.update(message, current, out),
            (Message::Fence(message), Tool::Fence(fence)) => fence.update(message, document, out),
            (Message::Editor(_) | Message::Fence(_) | Message::Game(_), _) => {}
            (Message::ToggleEditing, Tool::Edit(_)) | (Message::ToggleDriving, Tool::Drive(_)) => {
                self.put_down();
                playback.rewind();
            }
            (Message::ToggleEditing, _) if document.state().has_table() => {}
            (Message::ToggleEditing, _) => self.take_up(Tool::Edit(Editor::default()), playback, out),
            (Message::ToggleFencing, Tool::Fence(_)) => self.put_down(),
            (Message::ToggleFencing, _) => {
                // The limit is judged by watching it, so the trip plays on.
                self.put_down();
                self.tool = Tool::Fence(Fence::default());
                out.push(Effect::Focus("map"));
            }
            (Message::ToggleDriving | Message::RestartDrive | Message::DriveOnGrid, _)
                if !document.scenario().via.is_empty() =>
            {
                out.notify(Notice::remark(ONE_GOAL))
            }
            (Message::ToggleDriving | Message::RestartDrive, _) if document.state().steers() => {
                out.notify(no_driving())
            }
            (Message::ToggleDriving | Message::RestartDrive | Message::DriveOnGrid, _) => {
                let on_the_mean = |state: &mut State| {
                    state.use_steering(false);
                    state.truth = None;
                    Ok(())
                };
                if document.edit_named(Change::Done, &[], out, on_the_mean) {
                    self.take_up(Tool::Drive(Game::new(document.scenario())), playback, out);
                    if !document.members().is_empty() {
                        out.notify(Notice::remark("You drive through the members' mean, with no update."));
                    }
                }
            }
        }
    }

    pub(crate) fn follow(&mut self, shift: &Shift, document: &Document, out: &mut Outbox) {
        let state = document.state();
        if state.base.grid != shift.before.base.grid {
            self.pointer.probe = None;
        }
        if state.view != shift.before.view
            || state.is_stepping()
            || (state.truth.is_some() && self.game().is_some())
            || (state.has_table() && self.editor().is_some())
        {
            self.put_down();
        }
        if (state.steers() || !state.base.via.is_empty()) && self.game().is_some() {
            self.put_down();
            out.notify(if state.steers() { no_driving() } else { Notice::remark(ONE_GOAL) });
            out.redraw(Stale::ALL);
        }
        if let (Tool::Drive(game), true) = (&mut self.tool, shift.has_new_subject) {
            if game.step() > 0 {
                out.notify(Notice::remark("The scene has changed, so your drive starts again."));
            }
            *game = Game::new(document.scenario());
            out.redraw(Stale::ALL);
        }
    }

    /// Runs on every frame.
    pub(crate) fn keep_up(&mut self, current: Option<&Results>, playback: &mut Playback, out: &mut Outbox) {
        let Tool::Drive(game) = &mut self.tool else { return };
        if let Some(results) = current {
            game.heed(results, out);
        }
        game.repeat_held_action(current, out);
        if let Some(judged) = current.and_then(|results| game.verdict(results)).filter(|_| !game.is_over) {
            game.is_over = true;
            playback.replay(judged.plan.arrival());
            out.redraw(Stale::ALL);
        }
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

fn no_driving() -> Notice {
    Notice::remark("Driving it yourself needs the grid's four directions.").offering(Offer::DriveOnGrid)
}
