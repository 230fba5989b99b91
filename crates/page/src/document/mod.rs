//! Holds the state, and is the one way in which it changes. A change is checked before it is made,
//! so a refusal leaves the last good scene.

mod tables;
mod undo;

use std::collections::VecDeque;
use std::mem::replace;

use lull_core::{Scenario, TableSource, Units};
use lull_protocol::Subject;

use crate::effect::Stale;
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::pose::Pose;
use crate::state::{State, View, fitting};
use crate::wording::naming_the_flag;
pub use tables::{LoadedTable, Tables};
use undo::Undo;

#[derive(Clone, Debug)]
pub enum Message {
    Undo,
    Redo,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "undo" => Message::Undo,
        "redo" => Message::Redo,
        _ => return None,
    })
}

/// How far a change reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// Part of a drag, which undo takes back as one.
    Ongoing,
    Done,
    /// A move to somewhere else, from which the browser's Back returns.
    Jump,
    /// The scene that belongs to the place where the user has just arrived.
    Opening,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    Edit(Change),
    Link { paused_at: Option<f64>, names_scene: bool },
}

/// A change that has been made, for the other features to follow.
pub(crate) struct Shift {
    pub before: State,
    pub cause: Cause,
    /// Whether there is something else to plan, and not only another way to show it.
    pub has_new_subject: bool,
}

pub(crate) enum News {
    Shifted(Shift),
    Posed,
    /// This cannot open until its table is given.
    NeedsTable(Link),
    /// The table in use must be read again in this way, for a trip through these places in its coordinates.
    NeedsMap(Box<TableSource>, Vec<[f64; 2]>),
}

pub struct Document {
    state: State,
    subject: Subject,
    undo: Undo,
    tables: Tables,
    news: VecDeque<News>,
}

impl Default for Document {
    fn default() -> Self {
        let state = State::default();
        let subject = Subject::of_peaks(state.scenario());
        Self { state, subject, undo: Undo::default(), tables: Tables::default(), news: VecDeque::new() }
    }
}

impl Document {
    pub fn state(&self) -> &State {
        &self.state
    }

    /// What the state gives the workers to plan.
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn scenario(&self) -> &Scenario {
        &self.subject.scenario
    }

    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    pub fn table(&self) -> Option<&LoadedTable> {
        self.tables.get(self.subject.table)
    }

    pub fn units(&self) -> Units {
        self.table().map_or_else(|| Units::plain(self.scenario()), |table| table.summary.units.clone())
    }

    /// What each member of the forecast is called.
    pub fn members(&self) -> Vec<String> {
        self.scenario().member_names(self.table().map(|table| &table.summary))
    }

    /// About the least and the most threat, in the unit of the limit.
    pub fn threat_range(&self) -> [f64; 2] {
        let field = &self.scenario().field;
        let tallest = field.peaks.iter().map(|peak| peak.from.weight.max(peak.to.weight)).fold(0.0, f64::max);
        let of_peaks = [field.floor, if field.normalize { 1.0 } else { field.floor + tallest }];
        self.table().map_or(of_peaks, |table| table.summary.value_range)
    }

    /// Whether there is anything to undo, and anything to redo.
    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        self.undo.available(self.state.view)
    }

    pub(crate) fn update(&mut self, message: Message, out: &mut Outbox) {
        let state = match message {
            Message::Undo => self.undo.back(&self.state),
            Message::Redo => self.undo.forward(&self.state),
        };
        if let Some(mut state) = state {
            let subject = self.subject_of(&mut state).expect("it was checked, and no table is ever dropped");
            out.clear_notice();
            self.shift(state, subject, Cause::Edit(Change::Done), out);
        }
    }

    /// Changes the state, and says whether it could. If not, the user is told why.
    pub(crate) fn try_edit(
        &mut self,
        change: Change,
        out: &mut Outbox,
        edit: impl FnOnce(&mut State) -> Result<(), String>,
    ) -> bool {
        let mut state = self.state.clone();
        let edited = edit(&mut state);
        self.commit(change, edited.map(|()| state), out)
    }

    pub(crate) fn edit(&mut self, change: Change, out: &mut Outbox, edit: impl FnOnce(&mut State)) -> bool {
        let mut state = self.state.clone();
        edit(&mut state);
        self.commit(change, Ok(state), out)
    }

    /// Looks at the same scene in another way. That cannot be refused, and there is nothing to undo.
    pub(crate) fn pose(&mut self, pose: Pose, out: &mut Outbox) {
        let before = replace(&mut self.state.pose, pose);
        if pose != before {
            let report = (pose.is_tilted(), pose.search) != (before.is_tilted(), before.search);
            out.redraw(Stale { report, ..Stale::ALL });
            self.news.push_back(News::Posed);
        }
    }

    /// Opens a link, or asks for its table.
    pub(crate) fn open(&mut self, link: Link, out: &mut Outbox) {
        let mut state = link.state.clone();
        let Ok(subject) = self.subject_of(&mut state) else { return self.ask_for_table(link) };
        let Link { paused_at, names_scene, remark, .. } = link;
        self.end_gesture();
        if state != self.state {
            self.undo.record(&self.state, &state);
            self.end_gesture();
        }
        self.shift(state, subject, Cause::Link { paused_at, names_scene }, out);
        remark.iter().for_each(|remark| out.notify(Notice::remark(remark)));
    }

    pub(crate) fn lacks_table_of(&self, state: &State) -> bool {
        self.tables.number_for(state).is_err()
    }

    pub(crate) fn ask_for_table(&mut self, link: Link) {
        self.news.push_back(News::NeedsTable(link));
    }

    /// The places of the trip, in a table's own coordinates.
    pub(crate) fn trip(&self) -> Vec<[f64; 2]> {
        let units = self.units();
        self.scenario().stops().into_iter().map(|stop| units.to_table(stop)).collect()
    }

    /// Has the table in use read again, with a change.
    pub(crate) fn ask_for_map(&mut self, trip: Vec<[f64; 2]>, change: impl FnOnce(&mut TableSource)) {
        let Some(mut source) = self.state.base.field.table.clone() else { return };
        change(&mut source);
        self.news.push_back(News::NeedsMap(Box::new(source), trip));
    }

    pub(crate) fn add_table(&mut self, table: LoadedTable) {
        self.tables.add(table);
    }

    pub fn is_mid_gesture(&self) -> bool {
        self.undo.is_mid_gesture()
    }

    pub(crate) fn end_gesture(&mut self) {
        self.undo.end_gesture();
    }

    pub(crate) fn forget_changes(&mut self, view: View) {
        self.undo.forget(view);
    }

    pub(crate) fn next_news(&mut self) -> Option<News> {
        self.news.pop_front()
    }

    /// Only with its table is it known whether a state has members, so they are settled here.
    fn subject_of(&self, state: &mut State) -> Result<Subject, String> {
        let (scenario, table) = (fitting::checked_scenario(state)?, self.tables.number_for(state)?);
        let summary = self.tables.get(table).map(|table| &table.summary);
        summary.map_or(Ok(()), |summary| summary.check_size(&scenario)).map_err(|error| error.to_string())?;
        fitting::settle_members(state, scenario.member_names(summary).len());
        Ok(Subject { scenario, table, truth: state.truth })
    }

    fn commit(&mut self, change: Change, edited: Result<State, String>, out: &mut Outbox) -> bool {
        // A control that was refused must be put back.
        out.redraw(Stale::CONTROLS);
        let made = edited.and_then(|state| self.make(change, state, out));
        if change != Change::Ongoing {
            self.end_gesture();
        }
        made.map_err(|cause| out.notify(Notice::refusal(&naming_the_flag(&cause)))).is_ok()
    }

    fn make(&mut self, change: Change, mut state: State, out: &mut Outbox) -> Result<(), String> {
        let remark = fitting::settle(&mut state);
        let subject = self.subject_of(&mut state)?;
        let is_new = state != self.state;
        if is_new {
            out.clear_notice();
            if change == Change::Jump {
                self.end_gesture();
            }
            self.undo.record(&self.state, &state);
        }
        // The state is the same if only the contents of its table have changed.
        if is_new || subject != self.subject || change == Change::Opening {
            self.shift(state, subject, Cause::Edit(change), out);
        }
        remark.iter().for_each(|remark| out.notify(Notice::remark(remark)));
        Ok(())
    }

    fn shift(&mut self, state: State, subject: Subject, cause: Cause, out: &mut Outbox) {
        let has_new_subject = subject != self.subject;
        // The report of the old scenario stays as it is drawn, until the new one's comes.
        out.redraw(Stale { report: !(has_new_subject && state.is_shown_like(&self.state)), ..Stale::ALL });
        self.subject = subject;
        let before = replace(&mut self.state, state);
        self.news.push_back(News::Shifted(Shift { before, cause, has_new_subject }));
    }
}
