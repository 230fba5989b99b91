//! Drawing, moving and deleting no-go areas.

mod shapes;

use lull_core::{Action, Scenario};
use shapes::{Place, moved, rectangle, scaled, spare_square, tidy};

use crate::document::{Change, Document};
use crate::effect::Stale;
use crate::geometry::{Pixel, Viewport, distance, nearest};
use crate::notice::Notice;
use crate::outbox::Outbox;

/// A key moves an area by the share `NUDGE` of the map's half width, or resizes it by the factor `GROWTH`.
const NUDGE: f64 = 0.04;
const GROWTH: f64 = 1.15;
/// A press that moves fewer pixels than this is a click.
const LEAST_DRAG: f64 = 8.0;
/// An area with more corners than this is moved only as a whole.
const MOST_HANDLES: usize = 100;

#[derive(Clone, Debug)]
pub enum Message {
    Select(usize),
    /// Select the area that is so many places further on in the list.
    SelectNext(isize),
    AddSquare,
    /// Delete the last corner of the area that is being drawn, or else the selected area.
    Delete,
    /// Move the pen if an area is being drawn, and else the selected area, by the signs of x and y.
    Nudge([isize; 2]),
    /// Make the selected area larger if true, and smaller if false.
    Resize(bool),
    /// Put a corner at the pen.
    PutCorner,
    Finish,
    Abandon,
}

pub(super) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "add-area" => Message::AddSquare,
        "delete-area" => Message::Delete,
        "finish-area" => Message::Finish,
        _ => return None,
    })
}

pub(super) fn for_key(key: &str, arrow: Option<Action>) -> Option<Message> {
    Some(match key {
        "+" | "=" => Message::Resize(true),
        "-" => Message::Resize(false),
        "[" => Message::SelectNext(-1),
        "]" => Message::SelectNext(1),
        "a" => Message::AddSquare,
        "c" => Message::PutCorner,
        "enter" => Message::Finish,
        "delete" | "backspace" => Message::Delete,
        _ => Message::Nudge(arrow?.offset()),
    })
}

/// What a press has taken hold of.
enum Hold {
    Corner(usize),
    /// The whole selected area, with its corners as they were at the press.
    Area(Vec<Place>),
    /// Open ground. A click puts a corner there, and a drag makes a rectangle.
    Ground {
        is_dragged: bool,
    },
}

#[derive(Default)]
pub struct NoGoEditor {
    pub selected: usize,
    /// The corners of the area that is being drawn.
    pub draft: Vec<Place>,
    /// Where the next corner would go.
    pub pen: Place,
    hold: Option<Hold>,
}

impl NoGoEditor {
    /// The selected area's corners, if each can be dragged.
    pub fn handles<'a>(&self, scenario: &'a Scenario) -> &'a [Place] {
        scenario
            .no_go
            .get(self.selected)
            .filter(|area| area.len() <= MOST_HANDLES && self.draft.is_empty())
            .map_or(&[], |area| area)
    }

    pub(super) fn update(&mut self, message: Message, document: &mut Document, out: &mut Outbox) {
        let scenario = document.scenario();
        let (count, half_width) = (scenario.no_go.len(), scenario.half_width);
        let area = scenario.no_go.get(self.selected).filter(|_| self.draft.is_empty()).cloned();
        match (message, area) {
            (Message::Select(index), _) => self.selected = index,
            (Message::SelectNext(by), _) => {
                self.selected = (self.selected + count).saturating_add_signed(by) % count.max(1)
            }
            (Message::AddSquare, _) => _ = self.add(spare_square(scenario), document, out),
            (Message::Delete, None) => _ = self.draft.pop(),
            (Message::Delete, Some(_)) => {
                edit_areas(Change::Done, document, out, &|areas| _ = areas.remove(self.selected));
                self.selected = self.selected.saturating_sub(1);
            }
            (Message::Nudge(signs), area) => {
                let by = signs.map(|sign| sign as f64 * NUDGE * half_width);
                match area {
                    Some(area) => self.replace(moved(&area, by, half_width), Change::Done, document, out),
                    None => {
                        self.pen =
                            moved(&[self.pen], by, half_width)[0].map(|at| at.clamp(-half_width, half_width))
                    }
                }
            }
            (Message::Resize(grows), Some(area)) => self.replace(
                scaled(&area, if grows { GROWTH } else { 1.0 / GROWTH }, half_width),
                Change::Done,
                document,
                out,
            ),
            (Message::Resize(_), None) => {}
            (Message::PutCorner, _) => {
                self.draft.extend((self.draft.last() != Some(&self.pen)).then_some(self.pen))
            }
            (Message::Finish, _) => self.finish(document, out),
            (Message::Abandon, _) => (self.draft, self.hold) = (Vec::new(), None),
        }
    }

    /// Whether a press here would take hold of an area or a corner.
    pub(super) fn is_over_area(
        &self,
        pixel: Pixel,
        reach: f64,
        view: &Viewport,
        scenario: &Scenario,
    ) -> bool {
        self.target(pixel, reach, view, scenario).is_some()
    }

    pub(super) fn press(&mut self, pixel: Pixel, reach: f64, view: &Viewport, scenario: &Scenario) {
        let (selected, hold) = self
            .target(pixel, reach, view, scenario)
            .unwrap_or((self.selected, Hold::Ground { is_dragged: false }));
        (self.selected, self.hold, self.pen) = (selected, Some(hold), place_at(pixel, view));
    }

    /// Follows the pointer to the pixel `to`. If the pointer is pressed, `from` is where the press began.
    pub(super) fn point(
        &mut self,
        [from, to]: [Pixel; 2],
        view: &Viewport,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        self.pen = place_at(to, view);
        match &mut self.hold {
            Some(Hold::Corner(corner)) => {
                let mut area = document.scenario().no_go.get(self.selected).cloned().unwrap_or_default();
                area.get_mut(*corner).into_iter().for_each(|corner| *corner = self.pen);
                self.replace(area, Change::Ongoing, document, out);
            }
            Some(Hold::Area(area)) => {
                let [from, to] = [from, to].map(|pixel| view.position(pixel));
                let area = moved(area, [to[0] - from[0], to[1] - from[1]], view.half_width);
                self.replace(area, Change::Ongoing, document, out);
            }
            Some(Hold::Ground { is_dragged })
                if *is_dragged || (self.draft.is_empty() && distance(from, to) >= LEAST_DRAG) =>
            {
                (*is_dragged, self.draft) = (true, rectangle(place_at(from, view), self.pen));
            }
            _ => {}
        }
        if !self.draft.is_empty() {
            out.redraw(Stale::MAP);
        }
    }

    /// Whether a rectangle is being pulled out, so that the draft has no pen.
    pub fn is_pulling(&self) -> bool {
        matches!(self.hold, Some(Hold::Ground { is_dragged: true }))
    }

    pub(super) fn lift(&mut self, view: &Viewport, document: &mut Document, out: &mut Outbox) {
        let is_at_pen = |corner: Option<&Place>| {
            corner
                .is_some_and(|&corner| distance(view.pixel(corner), view.pixel(self.pen)) < 1.5 * LEAST_DRAG)
        };
        match self.hold.take() {
            Some(Hold::Ground { is_dragged: true }) => {
                let area = std::mem::take(&mut self.draft);
                self.add(area, document, out);
            }
            // A click on the first corner closes the outline, and so does a double click.
            Some(Hold::Ground { .. }) if is_at_pen(self.draft.first()) || is_at_pen(self.draft.last()) => {
                self.finish(document, out)
            }
            Some(Hold::Ground { .. }) => self.draft.push(self.pen),
            _ => {}
        }
    }

    fn target(
        &self,
        pixel: Pixel,
        reach: f64,
        view: &Viewport,
        scenario: &Scenario,
    ) -> Option<(usize, Hold)> {
        let handles = self.handles(scenario).iter().map(|&corner| view.pixel(view.clamp(corner)));
        if let Some(corner) = nearest(handles.enumerate(), pixel, 0.7 * reach) {
            return Some((self.selected, Hold::Corner(corner)));
        }
        let index = scenario.no_go.polygon_at(view.position(pixel)).filter(|_| self.draft.is_empty())?;
        Some((index, Hold::Area(scenario.no_go[index].clone())))
    }

    fn finish(&mut self, document: &mut Document, out: &mut Outbox) {
        match self.draft.len() {
            0 => {}
            1 | 2 => out.notify(Notice::remark(
                "An area needs three corners or more. Add another, or press Esc to start again.",
            )),
            _ if self.add(self.draft.clone(), document, out) => self.draft.clear(),
            _ => {}
        }
    }

    fn add(&mut self, area: Vec<Place>, document: &mut Document, out: &mut Outbox) -> bool {
        let is_added = edit_areas(Change::Done, document, out, &|areas| areas.push(area.clone()));
        if is_added {
            self.selected = document.scenario().no_go.len() - 1;
        }
        is_added
    }

    fn replace(&self, area: Vec<Place>, change: Change, document: &mut Document, out: &mut Outbox) {
        edit_areas(change, document, out, &|areas| {
            areas.get_mut(self.selected).into_iter().for_each(|old| old.clone_from(&area))
        });
    }
}

/// A corner near the map's edge goes onto it, so that a wall leaves no crack there.
fn place_at(pixel: Pixel, view: &Viewport) -> Place {
    let inside = view.half_width - LEAST_DRAG / view.scale();
    tidy(view.position(pixel), view.half_width)
        .map(|at| if at.abs() > inside { view.half_width.copysign(at) } else { at })
}

fn edit_areas(
    change: Change,
    document: &mut Document,
    out: &mut Outbox,
    edit: &dyn Fn(&mut Vec<Vec<Place>>),
) -> bool {
    document.edit(change, out, |state| {
        let mut areas = state.base.no_go.to_vec();
        edit(&mut areas);
        state.base.no_go = areas.into();
    })
}
