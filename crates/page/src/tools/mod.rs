//! What pointing at the map does. One tool is in hand at a time, and gets the pointer and the keys.

pub mod editor;
pub mod game;
pub mod pointer;

use lull_core::Action;

use crate::document::{Document, Shift};
use crate::effect::{Effect, Stale};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::playback::{Lead, Playback};
use crate::results::Results;
use editor::Editor;
use game::Game;
use pointer::{End, Pointer};

#[derive(Clone, Debug)]
pub enum Message {
    ToggleEditing,
    ToggleDriving,
    RestartDrive,
    Editor(editor::Message),
    Game(game::Message),
    Pointer(pointer::Message),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    match command {
        "edit" => Some(Message::ToggleEditing),
        "drive" => Some(Message::ToggleDriving),
        "restart" => Some(Message::RestartDrive),
        _ => editor::for_command(command)
            .map(Message::Editor)
            .or(game::for_command(command).map(Message::Game)),
    }
}

#[derive(Default)]
enum Tool {
    #[default]
    Look,
    Edit(Editor),
    Drive(Game),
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

    pub fn game(&self) -> Option<&Game> {
        if let Tool::Drive(game) = &self.tool { Some(game) } else { None }
    }

    pub(crate) fn lead(&self) -> Lead {
        match &self.tool {
            Tool::Look => Lead::Clock,
            Tool::Edit(_) => Lead::User,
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
            (Tool::Drive(_), _) => game::for_key(key, arrow).map(Message::Game),
            (Tool::Edit(_), _) => editor::for_key(key, arrow, is_shifted).map(Message::Editor),
            (Tool::Look, "s") => put(End::Start),
            (Tool::Look, "g") => put(End::Goal),
            (Tool::Look, _) => {
                arrow.filter(|_| is_on_map).map(pointer::Message::MoveProbe).map(Message::Pointer)
            }
        }
    }

    /// The message that puts down the tool in hand, if there is one.
    pub(crate) fn way_out(&self) -> Option<Message> {
        match self.tool {
            Tool::Look => None,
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
            (Message::Pointer(message), tool) => self.pointer.update(message, tool, document, current, out),
            (Message::Editor(message), Tool::Edit(editor)) => editor.update(message, document, out),
            (Message::Game(message), Tool::Drive(game)) => game.update(message, current, out),
            (Message::Editor(_) | Message::Game(_), _) => {}
            (Message::ToggleEditing, Tool::Edit(_)) | (Message::ToggleDriving, Tool::Drive(_)) => {
                self.put_down();
                playback.rewind();
            }
            (Message::ToggleEditing, _) if document.state().has_table() => {}
            (Message::ToggleEditing, _) => self.take_up(Tool::Edit(Editor::default()), playback, out),
            (Message::ToggleDriving | Message::RestartDrive, _) => {
                self.take_up(Tool::Drive(Game::new(document.scenario())), playback, out)
            }
        }
    }

    pub(crate) fn follow(&mut self, shift: &Shift, document: &Document, out: &mut Outbox) {
        let state = document.state();
        if state.base.grid != shift.before.base.grid {
            self.pointer.probe = None;
        }
        if state.view != shift.before.view || (state.has_table() && self.editor().is_some()) {
            self.put_down();
        }
        if let (Tool::Drive(game), true) = (&mut self.tool, shift.has_new_subject) {
            if game.step() > 0 {
                out.notify(Notice::remark("The scene has changed, so your drive starts again."));
            }
            *game = Game::new(document.scenario());
            out.redraw(Stale::ALL);
        }
    }

    pub(crate) fn repeat_held_action(&mut self, current: Option<&Results>, out: &mut Outbox) {
        if let Tool::Drive(game) = &mut self.tool {
            game.repeat_held_action(current, out);
        }
    }

    pub(crate) fn put_down(&mut self) {
        (self.tool, self.pointer.probe) = (Tool::Look, None);
        self.pointer.drop_peak();
    }

    fn take_up(&mut self, tool: Tool, playback: &mut Playback, out: &mut Outbox) {
        self.put_down();
        self.tool = tool;
        playback.pause_at(0.0);
        out.push(Effect::Focus("map"));
    }
}
