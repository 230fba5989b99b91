//! The workers: who is asked what, and where each reply goes.

mod lane;
mod seeds;

use lull_protocol::{Answer, Question, Reply, Request};
use web_sys::Event;

use crate::app::App;
use crate::dom;
use crate::model::seed_search::SeedSearch;
use crate::model::state::View;
use crate::ui::notice;
use lane::{Ending, Failure, Job};
pub use lane::{Lane, RELEASE};

/// Work on a scenario that is no longer wanted is ended after this long, unless it is nearly done.
const STALE_MS: f64 = 300.0;
const NEARLY_DONE: f64 = 0.7;
/// More workers than this would take more memory than they save time.
const LARGEST_POOL: f64 = 12.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Live,
    Slow,
    Seeds,
    Files,
    Study(usize),
}

/// Each worker is started when it is first needed.
pub struct Workers {
    /// Follows the sliders and the playhead.
    pub live: Lane,
    /// Runs the planners that would hold those up.
    pub slow: Lane,
    seeds: Lane,
    pub files: Lane,
    pub pool: Vec<Lane>,
    pub seed_search: Option<SeedSearch>,
}

impl Workers {
    pub fn new() -> Self {
        let cores = dom::window().navigator().hardware_concurrency().clamp(1.0, LARGEST_POOL) as usize;
        let [live, slow, seeds, files] = [Role::Live, Role::Slow, Role::Seeds, Role::Files].map(Lane::new);
        Self {
            live,
            slow,
            seeds,
            files,
            pool: (0..cores).map(|index| Lane::new(Role::Study(index))).collect(),
            seed_search: None,
        }
    }

    fn lane(&mut self, role: Role) -> &mut Lane {
        match role {
            Role::Live => &mut self.live,
            Role::Slow => &mut self.slow,
            Role::Seeds => &mut self.seeds,
            Role::Files => &mut self.files,
            Role::Study(index) => &mut self.pool[index],
        }
    }

    fn roles(&self) -> impl Iterator<Item = Role> + use<> {
        [Role::Live, Role::Slow, Role::Seeds, Role::Files]
            .into_iter()
            .chain((0..self.pool.len()).map(Role::Study))
    }

    pub fn give_another_chance(&mut self) {
        self.roles().for_each(|role| self.lane(role).failures = 0);
    }
}

/// Gives every free worker its next job.
pub fn dispatch(app: &mut App) {
    for role in app.workers.roles() {
        app.workers.lane(role).check_start().into_iter().for_each(|ending| end(app, role, ending));
    }
    app.dispatch_study();
    app.dispatch_seed_search();
    if app.state.view == View::Study {
        return;
    }
    let (now, wanted) = (dom::now(), &app.pipeline.wanted);
    let is_stale = |job: &Job| !matches!(&job.request, Request::Ask(subject, _) if **subject == *wanted);
    let is_long =
        |job: &Job| now - job.since > STALE_MS && job.progress.is_some_and(|share| share < NEARLY_DONE);
    if app.workers.live.job.as_ref().is_some_and(|job| is_long(job) && is_stale(job)) {
        app.workers.live.stop();
    }
    if app.workers.slow.job.as_ref().is_some_and(is_stale) {
        app.workers.slow.stop();
    }

    let live_is_free = app.workers.live.is_free();
    let (pipeline, focus) = app.focused_pipeline();
    let slow = pipeline.slow_questions(&focus, now);
    live_is_free
        .then(|| pipeline.live_question(&focus))
        .flatten()
        .into_iter()
        .for_each(|question| ask(app, Role::Live, question));
    let is_needed = |job: &Job| matches!(&job.request, Request::Ask(_, question) if slow.contains(question));
    if app.workers.slow.job.as_ref().is_some_and(|job| !is_needed(job)) {
        app.workers.slow.stop();
    }
    if let Some(question) = slow.into_iter().next().filter(|_| app.workers.slow.is_free()) {
        ask(app, Role::Slow, question);
    }
}

fn ask(app: &mut App, role: Role, question: Question) {
    let subject = app.pipeline.wanted.clone();
    let table = app.import.table(subject.table).map(|table| table.packed.clone());
    app.workers.lane(role).send(Request::Ask(Box::new(subject), question), table);
}

fn hear(app: &mut App, role: Role, event: &Event) {
    match app.workers.lane(role).hear(event) {
        Some(ending) => end(app, role, ending),
        None if role == Role::Files => app.show_reading_progress(),
        None => {}
    }
}

fn end(app: &mut App, role: Role, ending: Ending) {
    match ending {
        Ending::Failed(job, failure) => fail(app, role, job, &failure),
        Ending::Replied(_, reply, attachment) if role == Role::Files => app.take_file(reply, attachment),
        Ending::Replied(Job { request: Request::Ask(subject, question), .. }, Reply::Answer(answer), _) => {
            let is_for_the_map_alone =
                matches!(answer, Answer::Snapshots(_) | Answer::Overlay(_) | Answer::Choices(_));
            if app.pipeline.shown.as_ref().is_some_and(|shown| shown.subject == *subject) {
                app.stale.map = true;
                app.stale.report |= !is_for_the_map_alone;
            }
            let table = app.import.table(subject.table).map(|table| &table.summary);
            app.pipeline.take(*subject, table, question, answer);
        }
        Ending::Replied(_, Reply::Screened(found), _) => app.take_screened(found),
        Ending::Replied(_, Reply::Rows(rows), _) => app.take_rows(rows),
        Ending::Replied(job, Reply::Refused { message, .. }, _) => {
            // The page checks before it asks, so asking again would only be refused again.
            app.workers.lane(role).failures = u32::MAX / 2;
            fail(app, role, Some(job), &Failure::Crashed(message));
        }
        Ending::Replied(..) => unreachable!("only the file worker gives the other replies"),
    }
}

fn fail(app: &mut App, role: Role, job: Option<Job>, failure: &Failure) {
    let cause = match failure {
        Failure::NotLoaded => "The worker that does the computing could not be loaded".into(),
        Failure::OtherRelease => {
            "The worker that does the computing comes from another release of Lull".into()
        }
        Failure::Crashed(cause) => format!("The worker that does the computing crashed ({cause})"),
    };
    if role == Role::Files {
        return app.take_file(Reply::Refused { message: cause, columns: Vec::new() }, None);
    }
    let has_given_up = app.workers.lane(role).has_given_up();
    match (failure, has_given_up) {
        (Failure::OtherRelease, true) => {
            notice::offer(&format!("{cause}. Your scene is kept in the address."), "Reload", "reload")
        }
        (_, true) => notice::offer(&format!("{cause}. Your scene is kept."), "Try again", "retry"),
        (_, false) => notice::inform(&format!("{cause}, and has been restarted. Your scene is kept.")),
    }
    if let Some(Job { request: Request::Study(batch), .. }) = job {
        app.take_back_batch(batch, has_given_up);
    }
    if role == Role::Seeds && has_given_up {
        app.cancel_seed_search();
    }
    app.redraw();
}
