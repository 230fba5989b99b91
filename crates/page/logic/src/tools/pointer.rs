//! The mouse, pen or finger on the map, and the keys that stand in for it.

use lull_core::{Action, Point};
use lull_protocol::ask;

use super::Tool;
use super::editor::{self, PeakGrip};
use super::game::{self, Game};
use crate::answers::{AnswerSlot, Needs};
use crate::document::{Change, Document};
use crate::effect::{Effect, Stale};
use crate::geometry::{Pixel, Viewport, drawn_ends, nearest};
use crate::numbers::to_digits;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::pose::Pose;

/// How near, in pixels, a mouse and a finger must come to take hold of something.
const REACH: [f64; 2] = [16.0, 26.0];
const DEGREES_PER_PIXEL: f64 = 0.4;

#[derive(Clone, Debug)]
pub enum Message {
    Press(Touch),
    Move(Touch),
    Lift,
    /// A finger has come off the map without having scrolled the page.
    Tap(Touch),
    /// The pointer or the focus has left the map.
    Leave,
    DoubleClick(Pixel),
    /// Move the probe by one grid point.
    MoveProbe(Action),
    PutAtProbe(End),
}

#[derive(Clone, Copy, Debug)]
pub struct Touch {
    pub pixel: Pixel,
    pub is_finger: bool,
    /// The browser's number for the pointer.
    pub id: i32,
}

impl Touch {
    fn reach(self) -> f64 {
        REACH[usize::from(self.is_finger)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Start,
    Goal,
    /// The point to pass that has this index.
    Via(usize),
}

/// What a press at the pointer would do.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Hover {
    #[default]
    Nothing,
    Grab,
    /// A press would show the choices at a point, or put a corner of an area.
    Probe,
}

#[derive(Clone, Copy)]
enum Grip {
    End(End),
    Peak(PeakGrip),
    /// Something in the no-go editor, which itself keeps track of what is held.
    NoGoEditor,
    /// The tilted map, with its pose when the drag began.
    View(Pose),
    /// The enlarged flat map, with its pose when the drag began.
    Ground(Pose),
}

#[derive(Default)]
pub struct Pointer {
    /// Where the map is on its canvas, once it has been drawn.
    pub viewport: Option<Viewport>,
    /// The grid point whose choices are shown.
    pub probe: Option<Point>,
    /// The cost of each action at the probe.
    pub choices: AnswerSlot<ask::Choices>,
    pub hover: Hover,
    /// What is held, and where it was taken hold of.
    drag: Option<(Grip, Pixel)>,
}

impl Pointer {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub(crate) fn ask(&self, plans: &Plans, step: usize, needs: &mut Needs) {
        let probe = self.probe.filter(|_| !plans.subject.scenario.any_heading);
        needs.extra.extend(probe.and_then(|point| self.choices.lacking(plans, ask::Choices { point, step })));
    }

    pub(super) fn update(
        &mut self,
        message: Message,
        tool: &mut Tool,
        document: &mut Document,
        current: Option<&Plans>,
        out: &mut Outbox,
    ) {
        let (grid, before) = (document.scenario().lattice(), (self.probe, self.hover));
        match (message, self.viewport) {
            (Message::Press(touch), Some(view)) => self.press(touch, &view, tool, document, current, out),
            (Message::Move(touch), Some(view)) => self.point(touch, &view, tool, document, out),
            (Message::DoubleClick(pixel), Some(view)) => {
                let marks = document.scenario().via.iter().map(|&place| view.pixel(place)).enumerate();
                if let Some(index) = nearest(marks, pixel, REACH[0]) {
                    document.edit(Change::Done, out, |state| _ = state.base.via.remove(index));
                    return;
                }
                let Tool::Edit(editor) = tool else { return };
                editor.update(editor::Message::Add(Some(view.clamp(view.position(pixel)))), document, out);
            }
            // One tap shows the choices at a point, and the next puts them away.
            (Message::Tap(touch), Some(view)) => {
                let shows = self.probe.is_none()
                    && self.drag.is_none()
                    && self.hover == Hover::Probe
                    && matches!(tool, Tool::Look);
                self.probe = shows.then(|| grid.snap(view.position(touch.pixel)));
            }
            (Message::Press(_) | Message::Move(_) | Message::Tap(_) | Message::DoubleClick(_), None) => {}
            (Message::Lift, view) => {
                if let (Tool::NoGoEditor(editor), Some(view)) = (tool, view) {
                    editor.lift(&view, document, out);
                }
                self.drag = None;
                document.end_gesture();
            }
            (Message::Leave, _) => self.probe = None,
            (Message::MoveProbe(action), _) => {
                let from = self.probe.unwrap_or(grid.snap(document.scenario().start));
                self.probe = grid.after(from, action).or(Some(from));
            }
            (Message::PutAtProbe(end), _) => self
                .probe
                .into_iter()
                .for_each(|point| put(end, grid.position(point), Change::Done, document, out)),
        }
        if (self.probe, self.hover) != before {
            out.redraw(Stale::MAP);
        }
    }

    /// Ends a drag when the tool is put down. A drag of one of the trip's stops belongs to no tool, and goes on.
    pub(super) fn let_go(&mut self) {
        self.drag.take_if(|(grip, _)| !matches!(grip, Grip::End(_)));
    }

    fn press(
        &mut self,
        touch: Touch,
        view: &Viewport,
        tool: &mut Tool,
        document: &mut Document,
        current: Option<&Plans>,
        out: &mut Outbox,
    ) {
        if let Tool::Drive(game @ Game { is_over: false, .. }) = tool {
            let vehicle = view.pixel(document.scenario().lattice().position(game.path[game.step()]));
            return game.update(game::for_press(touch.pixel, vehicle), current, out);
        }
        let grip = match (grip_at(touch, view, tool, document), &mut *tool) {
            (Some(Grip::Peak(grip)), Tool::Edit(editor)) => {
                editor.selected = grip.index;
                Grip::Peak(grip)
            }
            (None | Some(Grip::NoGoEditor), Tool::NoGoEditor(editor)) => {
                editor.press(touch.pixel, touch.reach(), view, document.scenario());
                Grip::NoGoEditor
            }
            (Some(grip), _) => grip,
            (None, _) if view.zoom > 1.0 && view.contains(touch.pixel) => Grip::Ground(document.state().pose),
            (None, _) => return self.point(touch, view, tool, document, out),
        };
        (self.drag, self.probe) = (Some((grip, touch.pixel)), None);
        out.push(Effect::CapturePointer(touch.id));
        out.redraw(Stale::ALL);
    }

    fn point(
        &mut self,
        touch: Touch,
        view: &Viewport,
        tool: &mut Tool,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        if let Tool::NoGoEditor(editor) = tool {
            editor.point([self.drag.map_or(touch.pixel, |(_, from)| from), touch.pixel], view, document, out);
        }
        let (grid, place) = (document.scenario().lattice(), view.position(touch.pixel));
        let point = grid.snap(place);
        match self.drag {
            Some((Grip::Peak(grip), from)) => grip.drag([from, touch.pixel], view, document, out),
            // On a table's map a stop is a real place, so it is not snapped to the grid.
            Some((Grip::End(end), _)) if document.state().has_table() => {
                put(end, place, Change::Ongoing, document, out)
            }
            Some((Grip::End(end), _)) => put(end, grid.position(point), Change::Ongoing, document, out),
            Some((Grip::Ground(pose), from)) => {
                let by = |axis: usize| (view.position(from)[axis] - place[axis]) / view.half_width;
                document.pose(pose.panned_to([0, 1].map(|axis| pose.pan[axis] + by(axis))), out)
            }
            Some((Grip::View(pose), [x, y])) => {
                let by = [touch.pixel[0] - x, y - touch.pixel[1]].map(|pixels| pixels * DEGREES_PER_PIXEL);
                document.pose(Pose { search: document.state().pose.search, ..pose.swung(by) }, out)
            }
            Some((Grip::NoGoEditor, _)) => {}
            None => {
                self.hover = match grip_at(touch, view, tool, document) {
                    Some(_) => Hover::Grab,
                    // A card of costs that follows the mouse would bewilder a newcomer.
                    None if document.state().is_stepping()
                        || (document.state().is_plain() && matches!(tool, Tool::Look)) =>
                    {
                        Hover::Nothing
                    }
                    None if matches!(tool, Tool::Look | Tool::NoGoEditor(_))
                        && view.contains(touch.pixel) =>
                    {
                        Hover::Probe
                    }
                    None => Hover::Nothing,
                };
                // A moving finger may be about to scroll the page, so only a mouse or a pen moves the probe.
                if !touch.is_finger {
                    self.probe = (self.hover == Hover::Probe && matches!(tool, Tool::Look)).then_some(point);
                }
            }
        }
    }
}

fn grip_at(touch: Touch, view: &Viewport, tool: &Tool, document: &Document) -> Option<Grip> {
    let (state, scenario) = (document.state(), document.scenario());
    if state.pose.is_tilted() && !tool.needs_flat_map() {
        return Some(Grip::View(state.pose));
    }
    let mut grips = Vec::new();
    if let Tool::Edit(editor) = tool {
        grips
            .extend(editor.grips(&scenario.field.peaks, view).map(|(grip, pixel)| (Grip::Peak(grip), pixel)));
    }
    let editor = if let Tool::NoGoEditor(editor) = tool { Some(editor) } else { None };
    if !matches!(tool, Tool::Drive(_)) && editor.is_none_or(|editor| editor.draft.is_empty()) {
        let [start, goal] = drawn_ends(scenario).map(|place| view.pixel(place));
        grips.extend([(Grip::End(End::Goal), goal), (Grip::End(End::Start), start)]);
        let via = scenario.via.iter().enumerate();
        grips.extend(via.map(|(index, &place)| (Grip::End(End::Via(index)), view.pixel(place))));
    }
    let area = || {
        editor
            .filter(|editor| editor.is_over_area(touch.pixel, touch.reach(), view, scenario))
            .map(|_| Grip::NoGoEditor)
    };
    nearest(grips, touch.pixel, touch.reach()).or_else(area)
}

fn put(end: End, place: [f64; 2], change: Change, document: &mut Document, out: &mut Outbox) {
    let (scenario, grid) = (document.scenario(), document.scenario().lattice());
    let place = match scenario.is_an_array() {
        true => grid.position(grid.snap(place)),
        false => place.map(|at| to_digits(at, 5).clamp(-grid.half_width, grid.half_width)),
    };
    document.edit(change, out, |state| match end {
        End::Start => state.base.start = place,
        End::Goal => state.base.goal = place,
        End::Via(index) => state.base.via.get_mut(index).into_iter().for_each(|via| *via = place),
    });
}
