//! The diagram that a worker lays out: distance against time beside the roads, or one of the paper's figures. This keeps
//! how the reader has set it, and its latest drawing.

use lull_protocol::{Drawing, Grip, Reply, Request, Sketch, Subject};

use crate::document::Document;
use crate::effect::Stale;
use crate::geometry::Pixel;
use crate::outbox::Outbox;
use crate::workers::{JobResult, WorkerSlot};

/// The diagram that a scene on roads has, unless it is given another.
const OF_ROADS: &str = "distance-time";

#[derive(Clone, Debug)]
pub enum Message {
    /// Show the diagram of this name.
    Show(String),
    /// The diagram's canvas has this width and height.
    Resized([f64; 2]),
    /// Set the dial with this index.
    Dial(usize, f64),
    /// Light the term of this name, or with no name none.
    Light(String),
    Press(Pixel),
    Move(Pixel),
    Lift,
}

#[derive(Default)]
pub struct Diagram {
    name: String,
    pub size: [f64; 2],
    pub dials: [f64; 4],
    pub lit: String,
    /// The grips that are being dragged.
    held: Vec<Grip>,
    /// What the worker was last asked for.
    asked: Option<(Subject, Sketch)>,
    pub drawing: Option<Drawing>,
}

impl Diagram {
    /// The grips that a press at a pixel would take hold of.
    pub fn grips_at(&self, [x, y]: Pixel) -> impl Iterator<Item = Grip> {
        let is_under = move |&Grip { area: [left, top, width, height], .. }: &Grip| {
            (left..=left + width).contains(&x) && (top..=top + height).contains(&y)
        };
        self.drawing.iter().flat_map(|drawing| drawing.grips.iter().copied()).filter(is_under)
    }

    /// A figure that the drawing gives to the text around it.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.drawing.as_ref()?.values.iter().find(|[own, _]| own == name).map(|[_, text]| text.as_str())
    }

    pub(crate) fn update(&mut self, message: Message) {
        match message {
            Message::Show(name) => self.name = name,
            Message::Resized(size) => self.size = size,
            Message::Dial(index, value) => {
                self.dials.get_mut(index).into_iter().for_each(|dial| *dial = value)
            }
            Message::Light(term) => self.lit = term,
            Message::Press(pixel) => {
                self.held = self.grips_at(pixel).collect();
                self.update(Message::Move(pixel));
            }
            Message::Move(pixel) => {
                for &Grip { area, dial, axis, range: [from, to] } in &self.held {
                    self.dials[dial] =
                        from + (to - from) * ((pixel[axis] - area[axis]) / area[axis + 2]).clamp(0.0, 1.0);
                }
            }
            Message::Lift => self.held.clear(),
        }
    }

    /// Asks a free worker for the drawing, if anything that it depends on has changed. `time` is the playhead's.
    pub(crate) fn dispatch(
        &mut self,
        document: &Document,
        time: f64,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let (state, subject) = (document.state(), document.subject());
        let diagram = if self.name.is_empty() && state.is_on_roads() { OF_ROADS } else { &self.name };
        if diagram.is_empty() || self.size[0] == 0.0 || !worker.is_free() {
            return;
        }
        let time =
            if self.drawing.as_ref().is_some_and(|drawing| drawing.follows_playhead) { time } else { 0.0 };
        let sketch = Sketch {
            diagram: diagram.into(),
            size: self.size,
            planners: [state.vehicle, state.rival],
            quarter_steps: (4.0 * time / subject.scenario.lattice().step_time + 1e-6) as usize,
            dials: self.dials,
            lit: self.lit.clone(),
        };
        if self.asked.as_ref().is_none_or(|asked| (&asked.0, &asked.1) != (subject, &sketch)) {
            worker.send(Request::Draw(Box::new(subject.clone()), Box::new(sketch.clone())), None, out);
            self.asked = Some((subject.clone(), sketch));
        }
    }

    pub(crate) fn take(&mut self, result: JobResult, worker: &mut WorkerSlot, out: &mut Outbox) {
        if let JobResult::Replied(_, Reply::Drawing(drawing), _) = result {
            self.drawing = Some(drawing);
            out.redraw(Stale::MAP);
        } else {
            self.asked = None;
            worker.report(result, out);
        }
    }
}
