//! Holds the state, and is the one way in which it changes. A change is checked before it is made,
//! so a refusal leaves the last good scene.

mod drafts;
mod links;
mod tables;
mod undo;

use std::collections::VecDeque;
use std::mem::replace;

use drafts::Drafts;
use lull_core::{Action, Scenario, TableSource, Units};
use lull_protocol::Subject;
pub use tables::{LoadedTable, Tables};
use undo::Undo;

use crate::effect::Stale;
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::pose::Pose;
use crate::state::{State, View, fitting, flow, tallest_weight};
use crate::wording::{also_changed, in_page_words};

const NEEDS_THE_GRID: &str = "That needs the grid's four directions, which cannot take a flow.";

#[derive(Clone, Debug)]
pub enum Message {
    Undo,
    Redo,
    /// Make the change that a flow has just ruled out, with the flow's strength at 0.
    GoWithoutFlow,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "undo" => Message::Undo,
        "redo" => Message::Redo,
        _ => return None,
    })
}

/// The kind of a change, which decides how undo and the browser's history treat it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// Part of a drag, which undo takes back as one.
    Ongoing,
    Done,
    /// A move to somewhere else, from which the browser's Back returns.
    Jump,
    /// Loads the scene of the place where the user has just arrived, such as a lesson. It adds nothing to the history.
    Opening,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    Edit(Change),
    Link { paused_at: Option<f64>, names_scene: bool },
}

/// A change that has been made, for the other features to follow.
pub(crate) struct Transition {
    pub before: State,
    pub cause: Cause,
    /// Whether there is something new to plan, and not only another way to show the same plans.
    pub has_new_subject: bool,
}

pub(crate) enum DocumentEvent {
    Changed(Transition),
    Posed,
    /// This link cannot open until the user gives its table.
    NeedsTable(Link),
    /// The table in use must be read again with this description, for a trip through these places in the table's own
    /// coordinates.
    NeedsMap(Box<TableSource>, Vec<[f64; 2]>),
}

pub struct Document {
    state: State,
    subject: Subject,
    undo: Undo,
    tables: Tables,
    drafts: Drafts,
    /// The remarks on the latest change. During a drag they are repeated at each step, so that they are still there to
    /// read at its end.
    remarks: Vec<String>,
    /// The state that was last asked for, if it was refused because some planner in it cannot take its flow.
    ruled_out_by_flow: Option<State>,
    events: VecDeque<DocumentEvent>,
}

impl Default for Document {
    fn default() -> Self {
        let state = State::default();
        let subject = Subject::of_peaks(state.scenario());
        Self {
            state,
            subject,
            undo: Undo::default(),
            tables: Tables::default(),
            drafts: Drafts::default(),
            remarks: Vec::new(),
            ruled_out_by_flow: None,
            events: VecDeque::new(),
        }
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

        let of_peaks =
            [field.floor, if field.normalize { 1.0 } else { field.floor + tallest_weight(&field.peaks) }];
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
            Message::GoWithoutFlow => {
                if let Some(mut wanted) = self.ruled_out_by_flow.take() {
                    flow::turn_off(&mut wanted);
                    self.commit(Change::Done, Ok(wanted), out);
                }
                return;
            }
        };
        if let Some(mut state) = state {
            let subject = self.subject_of(&mut state).expect("it was checked, and no table is ever dropped");
            out.clear_notice();
            self.transition(state, subject, Cause::Edit(Change::Done), out);
        }
    }

    /// Changes the state, and returns whether the change was accepted. If it was not, the user is told why.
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

    /// Like [`Document::try_edit`], for a control that stands for the settings whose keys are `named`. If the edit
    /// changes any other setting, the user is told.
    pub(crate) fn edit_named(
        &mut self,
        change: Change,
        named: &[&str],
        out: &mut Outbox,
        edit: impl FnOnce(&mut State) -> Result<(), String>,
    ) -> bool {
        let mut state = self.state.clone();
        let edited = edit(&mut state);
        let remark = also_changed(&self.state, &state, |key| !named.contains(&key));
        let is_made = self.commit(change, edited.map(|()| state), out);
        self.remark(remark.filter(|_| is_made), out);
        is_made
    }

    /// Changes the pose, which is how the scene is looked at. Such a change cannot be refused, and is not recorded for
    /// undo.
    pub(crate) fn pose(&mut self, pose: Pose, out: &mut Outbox) {
        let before = replace(&mut self.state.pose, pose);
        if pose != before {
            let report = (pose.is_tilted(), pose.search) != (before.is_tilted(), before.search);
            out.redraw(Stale { report, ..Stale::ALL });
            self.events.push_back(DocumentEvent::Posed);
        }
    }

    /// Puts a person's drive into the link. As with the pose, this cannot be refused, and is not recorded for undo.
    pub(crate) fn keep_drive(&mut self, drive: &[Action], out: &mut Outbox) {
        if self.state.drive != drive {
            self.state.drive = drive.into();
            out.redraw(Stale::CONTROLS);
            self.events.push_back(DocumentEvent::Posed);
        }
    }

    pub(crate) fn ask_for_table(&mut self, link: Link) {
        self.events.push_back(DocumentEvent::NeedsTable(link));
    }

    /// The places of the trip, in a table's own coordinates.
    pub(crate) fn trip(&self) -> Vec<[f64; 2]> {
        let units = self.units();
        self.scenario().stops().into_iter().map(|stop| units.to_table(stop)).collect()
    }

    /// Asks for the table in use to be read again, with a change to its description.
    pub(crate) fn ask_for_map(&mut self, trip: Vec<[f64; 2]>, change: impl FnOnce(&mut TableSource)) {
        let Some(mut source) = self.state.base.field.table.clone() else { return };
        change(&mut source);
        self.events.push_back(DocumentEvent::NeedsMap(Box::new(source), trip));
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

    pub(crate) fn next_event(&mut self) -> Option<DocumentEvent> {
        self.events.pop_front()
    }

    /// Checks a state, and makes the subject that the workers plan. Whether there are members is known only from the
    /// table, so the choices that depend on them are settled here.
    fn subject_of(&self, state: &mut State) -> Result<Subject, String> {
        let table = self.tables.number_for(state)?;
        let summary = self.tables.get(table).map(|table| &table.summary);
        let scenario = fitting::checked_through(summary, state)?;
        summary
            .map_or(Ok(()), |summary| scenario.check_size_with(summary.members.len()))
            .map_err(|error| error.to_string())?;
        fitting::settle_members(state, scenario.member_names(summary).len());
        Ok(Subject { scenario, table, truth: state.truth, roads: state.roads.clone() })
    }

    fn commit(&mut self, change: Change, edited: Result<State, String>, out: &mut Outbox) -> bool {
        // The controls are drawn again in any case, so that one whose change is refused gets its old value back.
        out.redraw(Stale::CONTROLS);
        if !self.is_mid_gesture() || matches!(change, Change::Jump | Change::Opening) {
            self.remarks.clear();
        }
        self.remarks.iter().for_each(|remark| out.notify(Notice::remark(remark)));
        self.ruled_out_by_flow = edited.as_ref().ok().filter(|state| flow::clashes(state)).cloned();
        let is_for_the_flow = self.ruled_out_by_flow.is_some();
        let made = edited.and_then(|state| self.make(change, state, out));
        let has_moved = self.is_mid_gesture();
        if change != Change::Ongoing {
            self.end_gesture();
        }
        let refusal = |cause: String| match in_page_words(&cause) {
            _ if is_for_the_flow => Notice::remark(NEEDS_THE_GRID).offering(Offer::WithoutFlow),
            cause if has_moved => {
                Notice::problem(&format!("{cause}. The drag went only as far as it could."))
            }
            cause => Notice::refusal(&cause),
        };
        made.map_err(|cause| out.notify(refusal(cause))).is_ok()
    }

    fn make(&mut self, change: Change, mut state: State, out: &mut Outbox) -> Result<(), String> {
        let remark = fitting::settle(&mut state);
        let unsettled = state.clone();
        let subject = self.subject_of(&mut state)?;
        // A scene that is opened brings its own vehicles, so the user is not told that those have changed.
        let is_opening = matches!(change, Change::Jump | Change::Opening);
        let of_members = also_changed(&unsettled, &state, |key| {
            !is_opening && ["vehicle", "rival", "truth"].contains(&key)
        });
        let is_new = state != self.state;
        if is_new {
            out.clear_notice();
            self.drafts.record(&self.state.sequence, &state.sequence);
            if change == Change::Jump {
                self.end_gesture();
            }
            self.undo.record(&self.state, &state);
        }
        // The subject can be new while the state is the same, if only the contents of its table have changed.
        if is_new || subject != self.subject || change == Change::Opening {
            self.transition(state, subject, Cause::Edit(change), out);
        }
        self.remark(remark, out);
        self.remark(of_members, out);
        Ok(())
    }

    fn remark(&mut self, text: Option<String>, out: &mut Outbox) {
        self.remarks.extend(text.clone().filter(|text| !self.remarks.contains(text)));
        out.remark(text);
    }

    fn transition(&mut self, state: State, subject: Subject, cause: Cause, out: &mut Outbox) {
        let has_new_subject = subject != self.subject;
        // If only the scenario has changed, the old report stays on screen until the new plans come.
        out.redraw(Stale { report: !(has_new_subject && state.is_shown_like(&self.state)), ..Stale::ALL });
        self.subject = subject;
        let before = replace(&mut self.state, state);
        self.events.push_back(DocumentEvent::Changed(Transition { before, cause, has_new_subject }));
    }
}
