//! A browser's tab: it carries out effects, runs the real workers' engine, and draws only what it is
//! told is stale. After every frame it checks that what it has drawn is right.

use std::rc::Rc;

use lull_core::{Ensemble, Planner, Problem};
use lull_forecast::reading::{Geography, Menu, Reading};
use lull_page::effect::{Blob, Contents, Effect, Module, Order, Recording, Stale, StorageScope, WorkerId};
use lull_page::input::{button_for, keyboard};
use lull_page::notice::Notice;
use lull_page::state::State;
use lull_page::workers::{self, WorkerEvent};
use lull_page::{Message, Page, address, lessons, tools, wording};
use lull_protocol::{Request, Subject};
use lull_worker::{Engine, Host};

use crate::steps::{Step, VIEWPORT};

pub const INDEX: &str = include_str!("../../../../../index.html");
pub const LESSONS: &str = include_str!("../../../../../www/lessons.json");
const RELEASE: &str = "this release";
/// A page that has asked for nothing in this many frames is at rest. Its longest timer is shorter.
const QUIET_FRAMES: usize = 12;

enum Debt {
    Announcement,
    Answer(Rc<Request>, Vec<Blob>),
}

struct Worker {
    id: WorkerId,
    module: Module,
    engine: Engine,
    debt: Option<Debt>,
    is_ended: bool,
}

struct Attachment<'a>(&'a [Blob]);

impl Host for Attachment<'_> {
    fn clock(&self) -> fn() -> f64 {
        || 0.0
    }
    fn report(&mut self, _: f64) {}
    fn attachments(&self) -> Vec<Box<dyn lull_forecast::reading::Bytes>> {
        self.0.iter().map(|blob| Box::new(blob.handle::<Vec<u8>>().unwrap().clone()) as _).collect()
    }
}

/// What each part of the screen showed when it was last drawn.
#[derive(Debug, Default, PartialEq)]
struct Drawn {
    controls: Option<(State, Option<Notice>, bool)>,
    verdict: Option<[String; 2]>,
    cost: Option<f64>,
}

pub struct Tab {
    pub page: Page,
    pub history: Vec<String>,
    pub downloads: Vec<(String, Contents)>,
    pub recordings: Vec<Recording>,
    pub lessons: Option<String>,
    /// The file of coastlines that the host has. At first the world is all sea but for one far island.
    pub coastlines: Option<Vec<u8>>,
    /// Whether the page has written the address since it last came from elsewhere.
    pub owns_address: bool,
    now: f64,
    entry: usize,
    /// The stored text of the whole browser, and that of this tab.
    pub storage: [String; 2],
    is_fetching: bool,
    is_fetching_coastlines: bool,
    workers: Vec<Worker>,
    stale: Stale,
    drawn: Drawn,
    /// The last plan that was made afresh, to check a drawn one against.
    checked: Option<(Subject, Planner, Option<f64>)>,
}

impl Tab {
    /// Opens the page with these settings in its link, and waits until it is at rest.
    pub fn open(settings: &str) -> Self {
        let mut tab = Self::loading(settings);
        tab.play([Step::Settle]);
        tab
    }

    pub fn loading(settings: &str) -> Self {
        let mut tab = Self {
            page: Page::new(RELEASE.into(), 2),
            history: vec![format!("v=1&{settings}")],
            downloads: Vec::new(),
            recordings: Vec::new(),
            lessons: Some(LESSONS.into()),
            coastlines: Some(lull_coastlines::pack(&[vec![
                [100.0, 0.0],
                [100.0, 1.0],
                [101.0, 1.0],
                [100.0, 0.0],
            ]])),
            owns_address: false,
            now: 1000.0,
            entry: 0,
            storage: Default::default(),
            is_fetching: false,
            is_fetching_coastlines: false,
            workers: Vec::new(),
            stale: Stale::ALL,
            drawn: Drawn::default(),
            checked: None,
        };
        tab.play([Step::Reload]);
        tab
    }

    pub fn state(&self) -> &State {
        self.page.document.state()
    }

    pub fn address(&self) -> &str {
        &self.history[self.entry]
    }

    pub fn notice(&self) -> &str {
        self.page.notice.as_ref().map_or("", |notice| &notice.text)
    }

    /// The cost of the route on the map.
    pub fn drawn_cost(&self) -> Option<f64> {
        self.drawn.cost
    }

    /// The cost of the route on the map, if the page says that this route is the newest state's.
    pub fn cost(&self) -> Option<f64> {
        self.drawn.cost.filter(|_| self.page.planning.is_settled(self.state().vehicle))
    }

    pub fn progress(&self) -> lull_page::progress::Progress {
        self.page.progress(self.now)
    }

    pub fn verdict(&self) -> String {
        self.drawn.verdict.as_ref().unwrap().join(" | ")
    }

    pub fn owing(&self) -> usize {
        self.workers.iter().filter(|worker| worker.debt.is_some()).count()
    }

    pub fn play(&mut self, steps: impl IntoIterator<Item = Step>) -> &mut Self {
        steps.into_iter().for_each(|step| self.take(step));
        self
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Send(message) => self.send(message),
            Step::Press(stroke) => {
                keyboard::message(&self.page, &stroke).into_iter().for_each(|message| self.send(message))
            }
            Step::TakeOffer => {
                let offer = self.page.notice.as_ref().and_then(|notice| notice.offer);
                offer.into_iter().for_each(|offer| self.send(button_for(offer).1));
            }
            Step::Frame(milliseconds) => self.frame(milliseconds),
            Step::Answer(which) => self.receive(which, true),
            Step::Crash(which) => self.receive(which, false),
            Step::Settle => self.settle(),
            Step::Go(fragment) => {
                self.add_entry(fragment);
                self.move_to(self.entry);
            }
            Step::Back if self.entry > 0 => self.move_to(self.entry - 1),
            Step::Forward if self.entry + 1 < self.history.len() => self.move_to(self.entry + 1),
            Step::Back | Step::Forward => {}
            Step::Reload => self.load(),
        }
    }

    fn load(&mut self) {
        (self.page, self.workers, self.stale) = (Page::new(RELEASE.into(), 2), Vec::new(), Stale::ALL);
        (self.is_fetching, self.owns_address) = (false, false);
        self.send(Message::Address(address::Message::Loaded(self.address().into())));
        for (scope, text) in [StorageScope::Browser, StorageScope::Tab].into_iter().zip(self.storage.clone())
        {
            self.send(Message::Lessons(lessons::Message::Restore(scope, text)));
        }
        self.send(Message::Tools(tools::Message::MapPlaced(VIEWPORT)));
    }

    fn add_entry(&mut self, fragment: String) {
        self.entry += 1;
        self.history.splice(self.entry.., [fragment]);
    }

    fn move_to(&mut self, entry: usize) {
        (self.entry, self.owns_address) = (entry, false);
        self.send(Message::Address(address::Message::Moved(self.address().into())));
    }

    fn send(&mut self, message: Message) {
        for effect in self.page.update(message, self.now) {
            match effect {
                Effect::Redraw(parts) => self.stale.add(parts),
                Effect::Worker(id, order) => self.carry_out(id, order),
                Effect::SetAddress { fragment, is_new_entry } => {
                    self.owns_address = true;
                    if is_new_entry { self.add_entry(fragment) } else { self.history[self.entry] = fragment }
                }
                Effect::Store(scope, text) => self.storage[usize::from(scope == StorageScope::Tab)] = text,
                Effect::FetchLessons => assert!(!std::mem::replace(&mut self.is_fetching, true)),
                Effect::Download { name, contents } => self.downloads.push((name, contents)),
                Effect::Record(what) => self.recordings.push(what),
                Effect::Focus(id)
                | Effect::FocusLast(id)
                | Effect::Select(id)
                | Effect::Copy(id)
                | Effect::OpenDialog(id)
                | Effect::CloseDialog(id) => {
                    assert!(INDEX.contains(&format!(" id=\"{id}\"")), "index.html has no {id}")
                }
                Effect::Reload => return self.load(),
                Effect::FetchCoastlines => self.is_fetching_coastlines = true,
                Effect::ChooseFile | Effect::CapturePointer(_) | Effect::FullScreen(_) => {}
            }
        }
    }

    fn carry_out(&mut self, id: WorkerId, order: Order) {
        match (order, self.workers.iter_mut().find(|worker| worker.id == id)) {
            (Order::Start(module), None) => self.workers.push(Worker {
                id,
                module,
                engine: Engine::default(),
                debt: Some(Debt::Announcement),
                is_ended: false,
            }),
            (Order::Post(request, attachment), Some(worker @ Worker { debt: None, is_ended: false, .. })) => {
                worker.debt = Some(Debt::Answer(request, attachment))
            }
            (Order::End, Some(worker)) => worker.is_ended = true,
            (order, _) => panic!("{id:?} is in no state for {order:?}"),
        }
        self.workers.retain(|worker| !worker.is_ended || worker.debt.is_some());
    }

    fn receive(&mut self, which: usize, is_well: bool) {
        let which = which % self.owing().max(1);
        let Some(worker) = self.workers.iter_mut().filter(|worker| worker.debt.is_some()).nth(which) else {
            return;
        };
        let event = match worker.debt.take() {
            Some(Debt::Announcement) if is_well => WorkerEvent::Announced(RELEASE.into()),
            Some(Debt::Answer(request, file)) if is_well => {
                let host = &mut Attachment(&file);
                let handle = match worker.module {
                    Module::Page => Engine::handle_question,
                    Module::Jobs => Engine::handle_job,
                    Module::Formats => Engine::handle_forecast,
                };
                let (reply, bytes) = handle(&mut worker.engine, (*request).clone(), host);
                WorkerEvent::Replied(Box::new(reply), bytes.map(Blob::new))
            }
            _ => WorkerEvent::Errored,
        };
        let id = worker.id;
        self.send(Message::Workers(workers::Message::Event(id, event)));
    }

    /// Runs the page until it is at rest. A playing trip would ask for snapshots for ever, so its time stands still
    /// here. A long study or search is left unfinished.
    fn settle(&mut self) {
        let mut quiet = 0;
        for _ in 0..50 {
            if std::mem::take(&mut self.is_fetching) {
                self.send(Message::Lessons(lessons::Message::Fetched(self.lessons.clone())));
            }
            if std::mem::take(&mut self.is_fetching_coastlines) {
                let file = self.coastlines.clone().map(|bytes| (bytes[..].into(), Blob::new(bytes)));
                self.send(Message::Coastlines(lull_page::coastlines::Message::Fetched(file)));
            }
            quiet = if self.owing() == 0 { quiet + 1 } else { 0 };
            (0..self.owing()).rev().for_each(|which| self.receive(which, true));
            self.now += 40.0;
            self.frame(0.0);
            if quiet == QUIET_FRAMES {
                break;
            }
        }
    }

    /// What the lessons read their figures from, if the plans on screen are those of the newest state.
    pub fn evidence(&self) -> Option<lull_page::lessons::Evidence<'_>> {
        self.page.planning.current().and(self.page.evidence())
    }

    fn frame(&mut self, milliseconds: f64) {
        self.now += milliseconds;
        self.send(Message::Frame((milliseconds / 1e3).min(0.1)));
        let (page, stale) = (&self.page, std::mem::take(&mut self.stale));
        let (state, shown) = (page.document.state(), page.planning.shown());
        let controls = Some((state.clone(), page.notice.clone(), page.playback.is_playing));
        let verdict = shown.map(|plans| {
            let [headline, sentence] = wording::verdict(plans, state);
            let verdict =
                [headline, [vec![sentence], wording::plan_notices(plans, state)].concat().join(" ")];
            let own = page.tools.game().map(|game| game.report(plans));
            own.or(page.marking().map(|marking| marking.report(plans))).unwrap_or(verdict)
        });
        let cost = shown.and_then(|plans| plans.plan(state.vehicle)).map(|plan| plan.cost);
        if stale.controls {
            self.drawn.controls = controls.clone();
        }
        if stale.report {
            self.drawn.verdict = verdict.clone();
        }
        if stale.report || stale.map {
            self.drawn.cost = cost;
        }
        assert_eq!(
            self.drawn,
            Drawn { controls, verdict, cost },
            "something has changed, and was not drawn again"
        );
        if state.has_map() && page.planning.is_settled(state.vehicle) {
            assert_eq!(cost, self.true_cost(), "a stale result is shown as current");
        }
    }

    /// The state's cost, planned afresh and not by way of the page.
    fn true_cost(&mut self) -> Option<f64> {
        let (scenario, vehicle) = (self.state().scenario(), self.state().vehicle);
        let (table, truth) = (self.page.document.table(), self.state().truth);
        let subject = Subject { scenario: scenario.clone(), table: None, truth, roads: None };
        if let Some(roads) = &self.state().roads {
            return crate::roads::true_cost(roads, &scenario, vehicle);
        }
        if table.is_some()
            || self.checked.as_ref().is_none_or(|last| (&last.0, last.1) != (&subject, vehicle))
        {
            let problem = match table.zip(scenario.field.table.as_ref()) {
                Some((table, source)) => {
                    let reading =
                        &mut Reading { source, trip: &[], menu: &mut Menu::default(), progress: &mut |_| () };
                    let mut files = Attachment(&table.files.0).attachments();
                    let land =
                        files.pop_if(|_| source.land.is_some()).and_then(|file| file.part(0..file.size()));
                    // The coastlines may have come since the table was read.
                    let had_them = !table.summary.notices.iter().any(|notice| notice.contains("not to hand"));
                    let coastlines = self.coastlines.as_deref().filter(|_| had_them);
                    let geography = Geography {
                        coastlines: coastlines.unwrap_or_default(),
                        own_land: land.as_deref(),
                        ..Geography::default()
                    };
                    let table =
                        lull_core::Table::from(lull_readers::open_with(files, reading, geography).unwrap());
                    Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap())
                }
                None => Problem::new(&scenario),
            };
            let problem = problem.unwrap();
            let plan = vehicle.plan(&problem).ok().map(|plan| match truth.zip(problem.update()) {
                Some((truth, time)) if vehicle == Planner::Informed => {
                    let mut ensemble = Ensemble::new(&problem, &mut |_| ()).unwrap();
                    ensemble.informed(time, &mut |_| ()).unwrap().branches.swap_remove(truth)
                }
                _ => truth.map_or(plan.clone(), |truth| vehicle.outcome_in(truth, &plan, &problem)),
            });
            self.checked = Some((subject, vehicle, plan.map(|plan| plan.cost)));
        }
        self.checked.as_ref()?.2
    }
}
