//! Routes from files, such as a class's homework. A worker marks them again whenever the scene changes, and one of them at
//! a time races the optimum.

mod report;

use lull_core::{Plan, Planner};
use lull_protocol::{Marked, Reply, Request, Subject};

use crate::document::{Change, Document};
use crate::drawn_routes::{DrawnRoute, Role};
use crate::effect::{Blob, Contents, Stale};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::{State, View};
use crate::wording::reason;
use crate::workers::{JobResult, Latest, WorkerSlot};

/// The map could not draw more than this many in each frame.
const MOST_ROUTES: usize = 500;
const LONGEST_LABEL: usize = 24;

#[derive(Clone, Debug)]
pub enum Message {
    /// Let the route with this index race the optimum.
    Choose(usize),
    SaveMarks,
    Close,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "save-marks" => Message::SaveMarks,
        "close-routes" => Message::Close,
        _ => return None,
    })
}

#[derive(Default)]
pub struct Marking {
    files: Vec<(String, Blob)>,
    /// Counts the changes to `files`.
    edition: u32,
    pub chosen: usize,
    asked: Latest<u32>,
    marks: Option<Marks>,
}

/// The worker's latest answer.
struct Marks {
    subject: Subject,
    names: Vec<String>,
    routes: Vec<Marked>,
    csv: String,
}

impl Marking {
    /// Adds some files. One with the name of a file that is here takes its place.
    pub(crate) fn add(&mut self, files: Vec<(String, Blob)>, document: &mut Document, out: &mut Outbox) {
        let mut all = self.files.clone();
        all.retain(|(name, _)| files.iter().all(|(new, _)| new != name));
        let first_new = all.len();
        all.extend(files);
        if document.state().is_on_roads() {
            out.notify(Notice::refusal(
                "Routes are marked on a grid, and this scene has roads: open their own scene first",
            ));
        } else if all.len() > MOST_ROUTES {
            out.notify(Notice::refusal("The page takes at most 500 routes: mark more with lull score"));
        } else {
            (self.files, self.edition, self.chosen, self.marks) = (all, self.edition + 1, first_new, None);
            out.clear_notice();
            document.edit(Change::Done, out, |state| (state.view, state.search) = (View::Explore, None));
            out.redraw(Stale::ALL);
        }
    }

    /// Whether there are routes, and the state is one in which they show.
    pub fn is_shown(&self, state: &State) -> bool {
        !self.files.is_empty() && state.view == View::Explore && !state.is_on_roads() && !state.is_stepping()
    }

    /// Whether the marks are those of the newest scene and files.
    pub(crate) fn is_settled(&self, document: &Document) -> bool {
        !self.is_shown(document.state())
            || self.marks.as_ref().is_some_and(|marks| marks.subject == *document.subject())
    }

    pub(crate) fn update(&mut self, message: Message, document: &Document, out: &mut Outbox) {
        match (message, self.marks.as_ref().filter(|_| self.is_settled(document))) {
            (Message::Choose(index), _) => self.chosen = index.min(self.files.len().saturating_sub(1)),
            (Message::SaveMarks, Some(marks)) => {
                out.download("lull-marks.csv", Contents::Text(marks.csv.clone()))
            }
            (Message::SaveMarks, None) => {
                out.notify(Notice::problem("The routes are still being marked. Save once they show."))
            }
            (Message::Close, _) => (self.files, self.marks) = Default::default(),
        }
    }

    pub(crate) fn dispatch(&mut self, document: &Document, worker: &mut WorkerSlot, out: &mut Outbox) {
        if self.files.is_empty() {
            self.asked.stop(worker, out);
        } else if self.is_shown(document.state()) {
            let request =
                |subject| Request::Mark(subject, self.files.iter().map(|(name, _)| name.clone()).collect());
            self.asked.ask(
                (document, self.edition),
                request,
                self.files.iter().map(|(_, file)| file.clone()),
                worker,
                out,
            );
        }
    }

    pub(crate) fn take(&mut self, result: JobResult, worker: &mut WorkerSlot, out: &mut Outbox) {
        let is_of_these_files = self.asked.key() == Some(&self.edition);
        match self.asked.take(result, worker, out) {
            Some((Request::Mark(subject, names), Reply::Marks(routes, csv))) if is_of_these_files => {
                self.marks = Some(Marks { subject: *subject, names, routes, csv });
                out.redraw(Stale::ALL);
            }
            Some((_, Reply::Refused { message, .. })) => out.notify(Notice::problem(&reason(&message))),
            _ => {}
        }
    }

    /// Each file's name and mark, if they were made on the plans' grid. While a price changes, the marks lag it by a moment.
    fn marked(&self, plans: &Plans) -> impl Iterator<Item = (&String, &Marked)> + Clone {
        let marks = self.marks.as_ref().filter(|marks| marks.subject.scenario.lattice() == plans.grid);
        marks.into_iter().flat_map(|marks| marks.names.iter().zip(&marks.routes))
    }

    /// The best route that the chosen one is drawn beside, and what to call it.
    fn best<'a>(&self, plans: &'a Plans) -> Option<(&'static str, &'a Plan)> {
        let steers = self.marked(plans).nth(self.chosen).is_some_and(|(_, marked)| marked.steers);
        let track =
            plans.plan(Planner::AnyHeading).filter(|_| steers).map(|plan| ("the best track known", plan));
        let name = if steers { "the optimum in four directions" } else { "the optimum" };
        track.or(plans.plan(Planner::Optimal).map(|plan| (name, plan)))
    }

    /// The chosen route, the optimum, and then the others.
    pub(crate) fn routes<'a>(&'a self, plans: &'a Plans) -> Vec<DrawnRoute<'a>> {
        let (mut first, mut others) = (Vec::new(), Vec::new());
        for (index, (name, marked)) in self.marked(plans).enumerate() {
            let Some(plan) = marked.route.as_ref().map(|timed| &timed.plan) else { continue };
            // A long name would cover the map.
            let name = &name[..name.char_indices().nth(LONGEST_LABEL).map_or(name.len(), |(end, _)| end)];
            match (index == self.chosen, marked.fault.is_empty()) {
                (true, true) => first.push(DrawnRoute::new(Role::Vehicle, name, plan)),
                (true, false) => first.push(DrawnRoute::new(Role::Illegal, name, plan)),
                (false, _) => others.push(DrawnRoute::new(Role::Other, "the other routes", plan)),
            }
        }
        first.extend(self.best(plans).map(|(name, plan)| DrawnRoute::new(Role::Best, name, plan)));
        first.append(&mut others);
        first
    }

    /// Where and when the chosen route lost most, or last was legal.
    pub fn mistake(&self, plans: &Plans) -> Option<[f64; 3]> {
        let (_, marked) = self.marked(plans).nth(self.chosen)?;
        let track = &marked.route.as_ref()?.plan.track;
        if marked.fault.is_empty() { track.get(marked.worst?.step) } else { track.last() }.copied()
    }
}
