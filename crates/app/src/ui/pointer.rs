//! The mouse, pen or finger on the map.

use lull_core::{Action, Peak};
use wasm_bindgen::JsCast;
use web_sys::{Event, MouseEvent, PointerEvent};

use crate::app::{App, Change, Tool};
use crate::dom;
use crate::model::geometry::{Pixel, nearest};
use crate::model::peak_editor::Handle;
use crate::model::sliders::to_digits;
use crate::model::wording::action_name;

/// How near, in pixels, a mouse and a finger must come to take hold of something.
const REACH: [f64; 2] = [16.0, 26.0];

#[derive(Clone, Copy)]
pub enum Grip {
    Start,
    Goal,
    /// A peak's index, one of its handles, and the peak as it was when it was taken hold of.
    Peak(usize, Handle, Peak),
}

pub struct Drag {
    grip: Grip,
    from: Pixel,
}

pub fn install() {
    let map = dom::get("map");
    dom::listen(&map, "pointerdown", App::press);
    dom::listen(&map, "pointermove", App::point);
    dom::listen(&map, "lostpointercapture", |app, _| {
        app.drag = None;
        app.end_gesture();
    });
    dom::listen(&map, "pointerleave", |app, event| {
        if !is_touch(event) {
            app.set_probe(None);
        }
    });
    dom::listen(&map, "blur", |app, _| app.set_probe(None));
    dom::listen(&map, "dblclick", |app, event| {
        app.add_peak(Some(app.viewport.clamp(app.viewport.position(pixel_of(event)))))
    });
    // A finger scrolls the page unless it has taken hold of something.
    dom::listen(&map, "touchstart", |app, event| {
        if (app.drag.is_some() || app.held.is_some()) && event.cancelable() {
            event.prevent_default();
        }
    });
}

/// Where an event is on the element that listens for it.
pub fn pixel_on(element: &web_sys::Element, event: &Event) -> Pixel {
    let bounds = element.get_bounding_client_rect();
    // web-sys rounds these to whole pixels.
    let exact = |name: &str| {
        js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64()).unwrap_or(0.0)
    };
    [exact("clientX") - bounds.left(), exact("clientY") - bounds.top()]
}

fn pixel_of(event: &Event) -> Pixel {
    pixel_on(&dom::get("map"), event)
}

fn is_touch(event: &Event) -> bool {
    event.unchecked_ref::<PointerEvent>().pointer_type() == "touch"
}

impl App {
    fn grip_at(&self, event: &Event) -> Option<Grip> {
        let (scenario, view) = (&self.pipeline.wanted.scenario, &self.viewport);
        let (grid, peaks) = (scenario.lattice(), &scenario.field.peaks);
        let mut grips = Vec::new();
        if let Tool::Edit(selected) = self.tool {
            let handles = Handle::ALL
                .map(|handle| (selected, handle))
                .into_iter()
                .chain((0..peaks.len()).map(|index| (index, Handle::Centre)));
            grips.extend(handles.filter_map(|(index, handle)| {
                peaks.get(index).map(|peak| (Grip::Peak(index, handle, *peak), handle.pixel(peak, view)))
            }));
        }
        if !matches!(self.tool, Tool::Drive(_)) {
            grips.extend(
                [(Grip::Goal, scenario.goal), (Grip::Start, scenario.start)]
                    .map(|(grip, place)| (grip, view.pixel(grid.position(grid.snap(place))))),
            );
        }
        nearest(grips, pixel_of(event), REACH[usize::from(is_touch(event))])
    }

    fn press(&mut self, event: &Event) {
        if event.unchecked_ref::<MouseEvent>().button() != 0 || self.pipeline.shown.is_none() {
            return;
        }
        let from = pixel_of(event);
        if let Tool::Drive(game) = &self.tool {
            // A press beside the vehicle drives that way, and one on it waits.
            let vehicle = self.viewport.pixel(self.state.base.lattice().position(game.path[game.step()]));
            let action = match [from[0] - vehicle[0], vehicle[1] - from[1]] {
                [right, up] if right.hypot(up) < REACH[1] => Action::Wait,
                [right, up] if right.abs() > up.abs() => {
                    [Action::West, Action::East][usize::from(right > 0.0)]
                }
                [_, up] => [Action::South, Action::North][usize::from(up > 0.0)],
            };
            return self.hold(format!("act {}", action_name(action).trim_start_matches("go ")));
        }
        let Some(grip) = self.grip_at(event) else { return self.point(event) };
        if let Grip::Peak(index, ..) = grip {
            self.tool = Tool::Edit(index);
        }
        _ = dom::get("map").set_pointer_capture(event.unchecked_ref::<PointerEvent>().pointer_id());
        (self.drag, self.probe) = (Some(Drag { grip, from }), None);
        self.redraw();
    }

    fn point(&mut self, event: &Event) {
        let (pixel, view) = (pixel_of(event), self.viewport);
        let position = view.position(pixel);
        match self.drag {
            Some(Drag { grip: Grip::Peak(index, handle, peak), from }) => {
                // A handle on the edge stands for something off the map, which then comes to the pointer.
                let origin = match handle {
                    Handle::End if view.clamp([peak.to.x, peak.to.y]) != [peak.to.x, peak.to.y] => {
                        [peak.to.x, peak.to.y]
                    }
                    _ => view.position(from),
                };
                self.replace_peak(
                    Change::Ongoing,
                    index,
                    handle.dragged(peak, [position[0] - origin[0], position[1] - origin[1]], view.half_width),
                );
            }
            Some(Drag { grip, .. }) => self.put_end(Change::Ongoing, grip, position),
            None => {
                let is_on_grip = self.grip_at(event).is_some();
                let is_looking = matches!(self.tool, Tool::Look) && !is_on_grip && view.contains(pixel);
                dom::set_style(
                    &dom::get("map"),
                    "cursor",
                    if is_on_grip {
                        "grab"
                    } else if is_looking {
                        "crosshair"
                    } else {
                        ""
                    },
                );
                self.set_probe(is_looking.then(|| self.state.base.lattice().snap(position)));
            }
        }
    }

    pub fn set_probe(&mut self, point: Option<lull_core::Point>) {
        self.stale.map |= self.probe != point;
        self.probe = point;
    }

    /// Puts the start or the goal on the grid point nearest to a position.
    pub fn put_end(&mut self, change: Change, end: Grip, position: [f64; 2]) {
        let grid = self.state.base.lattice();
        let place = grid
            .position(grid.snap(position))
            .map(|at| to_digits(at, 5).clamp(-grid.half_width, grid.half_width));
        self.edit(change, |state| {
            *if matches!(end, Grip::Start) { &mut state.base.start } else { &mut state.base.goal } = place
        });
    }
}
