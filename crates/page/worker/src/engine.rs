//! Answers each request, keeping what the next one is likely to need.

use lull_core::study::{AnyHeadingRow, MultiresRow, SearchRow, UniformRow, saving};
use lull_core::{Error, Field, Plan, Planner, Problem, Scenario, Table, export};
use lull_forecast::Forecast;
use lull_protocol::{Batch, Reply, Request, RouteFile, Rows, Runs, Subject, waiting_and_not};

use crate::host::{Host, Response};
use crate::other_grid::OtherGrid;
use crate::session::{Planners, Session};
use crate::{diagrams, files, homework, roads};

/// Seeds are first tried on a grid no finer than this.
const SCREENING_GRID: usize = 32;

/// How a subject's field is made, and what plans through it. They are handed in, so that the code for tables and for the
/// other planners stays out of the first download.
type Abilities = (fn(&mut Engine, &Subject, &mut dyn Host) -> Result<Field, Error>, Planners);
const FIRST: Abilities = (Engine::sample_peaks, Planners::ON_THE_GRID);
const ALL: Abilities = (Engine::sample_any, Planners::ALL);

#[derive(Default)]
pub struct Engine {
    session: Option<Session>,
    other_grid: OtherGrid,
    table: Option<(u32, Table)>,
}

impl Engine {
    /// Answers a question about a scenario of peaks on the grid, which is all that the first screen needs.
    pub fn handle_question(&mut self, request: Request, host: &mut dyn Host) -> Response {
        let Request::Ask(subject, question) = request else { unreachable!("jobs go to their own workers") };
        let session = self.session(*subject, host, FIRST);
        session.and_then(|session| session.respond(question, host)).unwrap_or_else(refusal)
    }

    /// Carries out any other request.
    pub fn handle_job(&mut self, request: Request, host: &mut dyn Host) -> Response {
        let response = match request {
            Request::Ask(subject, question) if subject.roads.is_some() => {
                Ok((Reply::Answer(roads::respond(&subject, question, host)), None))
            }
            Request::ExportRoads(subject, planner) => {
                roads::export(&subject, planner).map(|text| (Reply::Exported(text, Vec::new()), None))
            }
            Request::Draw(subject, sketch) => self
                .session(*subject, host, ALL)
                .and_then(|session| diagrams::draw(&session.subject, &session.problem, &sketch))
                .map(|drawing| (Reply::Drawing(drawing), None)),
            Request::Ask(subject, question) => {
                self.session(*subject, host, ALL).and_then(|session| session.respond(question, host))
            }
            Request::Export(subject, planner, plan, file) => self
                .session(*subject, host, ALL)
                .map(|session| (exported(planner, &plan, &session.problem, file), None)),
            Request::Figure(subject, lines, moment) => {
                let text = match subject.roads {
                    Some(_) => roads::figure(&subject, &lines, moment),
                    None => self.session(*subject, host, ALL).and_then(|session| {
                        let shown = Problem::on_field(&session.subject.scenario, session.shown())?;
                        Ok(export::svg::of_problem(&shown, &lines, moment))
                    }),
                };
                text.map(|text| (Reply::Exported(text, Vec::new()), None))
            }
            Request::Mark(subject, names) => self
                .session(*subject, host, ALL)
                .map(|session| (homework::mark(&session.problem, &names, host), None)),
            Request::TryHeuristic(subject, formula, is_traced) => self
                .session(*subject, host, ALL)
                .and_then(|session| homework::try_heuristic(session, &formula, is_traced, host))
                .map(|trial| (Reply::Trial(Box::new(trial)), None)),
            Request::Screen { subjects, to_beat } => Ok((Reply::Screened(screen(subjects, to_beat)), None)),
            Request::Open(opening) => files::open(&opening, host),
            Request::MakeSampleTable => {
                files::sample_table().map(|text| (Reply::SampleTable, Some(text.into_bytes())))
            }
            Request::Study(batch) => study(batch, host.clock()).map(|rows| (Reply::Rows(rows), None)),
        };
        response.unwrap_or_else(refusal)
    }

    /// Opens files that need the readers of NetCDF, GRIB and archives.
    pub fn handle_forecast(&mut self, request: Request, host: &mut dyn Host) -> Response {
        let Request::Open(opening) = request else { unreachable!("these workers only open files") };
        files::open_table(&opening, host, lull_readers::open_with)
    }

    fn session(
        &mut self,
        subject: Subject,
        host: &mut dyn Host,
        (sample, planners): Abilities,
    ) -> Result<&mut Session, Error> {
        let session = match self.session.take() {
            Some(session) if session.subject == subject => session,
            mut last => {
                let members = last.as_mut().and_then(|last| last.take_members_for(&subject));
                let field = match self.other_grid.exchange(last.map(Session::into_field), &subject) {
                    Some(field) => field,
                    None => sample(self, &subject, host)?,
                };
                let table = self.table.as_ref().map(|(_, table)| table.summary());
                Session::new(Problem::on_field(&subject.scenario, field)?, subject, members, table, planners)
            }
        };
        Ok(self.session.insert(session))
    }

    fn sample_peaks(&mut self, subject: &Subject, host: &mut dyn Host) -> Result<Field, Error> {
        Field::sample(&subject.scenario, &mut |share| host.report(share))
    }

    fn sample_any(&mut self, subject: &Subject, host: &mut dyn Host) -> Result<Field, Error> {
        let held = self.table.take().filter(|(number, _)| Some(*number) == subject.table);
        let attached = || {
            Forecast::unpack(&files::first_bytes(&**host.attachments().first()?, usize::MAX).ok()?)
                .map(Table::from)
        };
        self.table = held.or_else(|| Some((subject.table?, attached()?)));
        match &self.table {
            Some((_, table)) => table.sample(&subject.scenario, &mut |share| host.report(share)),
            None => self.sample_peaks(subject, host),
        }
    }
}

fn exported(planner: Planner, plan: &Plan, problem: &Problem, file: RouteFile) -> Reply {
    let (text, notices) = match file {
        RouteFile::Gpx => export::gpx(plan, problem).unwrap_or_default(),
        RouteFile::GeoJson => (export::geojson(plan, planner, &problem.units()), Vec::new()),
        RouteFile::Timetable => (export::timetable(plan, problem), Vec::new()),
    };
    Reply::Exported(text, notices)
}

fn refusal(error: Error) -> Response {
    (Reply::Refused { message: error.to_string(), menu: Default::default() }, None)
}

/// The share of the cost that waiting saves, or nothing if there is no route at all.
fn saved_by_waiting(scenario: &Scenario) -> Option<f64> {
    let problem = Problem::new(scenario).ok()?;
    let [may_wait, non_stop] = waiting_and_not(scenario);
    let best = may_wait.plan(&problem).ok()?;
    Some(if best.waits.is_empty() {
        0.0
    } else {
        non_stop.plan(&problem).map_or(1.0, |plan| saving(plan.cost, best.cost))
    })
}

fn screen(subjects: Vec<Subject>, mut to_beat: f64) -> Option<(usize, f64)> {
    let mut best = None;
    for (index, Subject { scenario, .. }) in subjects.into_iter().enumerate() {
        let mut coarse = scenario.clone();
        (coarse.grid, coarse.any_heading) = (coarse.grid.min(SCREENING_GRID), scenario.is_carried());
        // A scenario is skipped if even the coarse grid shows too small a saving. A tight horizon or a narrow gap may
        // leave no route on that grid, and then the true grid is tried.
        if saved_by_waiting(&coarse).is_some_and(|saved| saved <= to_beat) {
            continue;
        }
        if let Some(saved) = saved_by_waiting(&scenario).filter(|&saved| saved > to_beat) {
            (to_beat, best) = (saved, Some((index, saved)));
        }
    }
    best
}

fn study(Batch { ranges, runs }: Batch, clock: fn() -> f64) -> Result<Rows, Error> {
    Ok(match runs {
        Runs::Uniform(seeds) => {
            Rows::Uniform(seeds.map(|seed| UniformRow::run(&ranges, seed)).collect::<Result<_, _>>()?)
        }
        Runs::AnyHeading(seeds) => {
            Rows::AnyHeading(seeds.map(|seed| AnyHeadingRow::run(&ranges, seed)).collect::<Result<_, _>>()?)
        }
        Runs::Searches(seed) => Rows::Searches(SearchRow::run(&ranges, seed, &clock)?),
        Runs::Multires(model, case) => Rows::Multires(MultiresRow::run(&ranges, model, case, &clock)?),
    })
}

#[cfg(test)]
mod tests {
    use lull_core::{Action, Point, TableSource, Units};
    use lull_protocol::{Answer, DRAFT_SIZE, Opening, Query, Solved, ask};

    use super::*;

    #[derive(Default)]
    struct Bench {
        attachment: Vec<u8>,
        reports: usize,
    }

    impl Host for Bench {
        /// Every reading of this clock is a second after the last, so each piece of a drive is one step.
        fn clock(&self) -> fn() -> f64 {
            thread_local!(static NOW: std::cell::Cell<f64> = const { std::cell::Cell::new(0.0) });
            || NOW.replace(NOW.get() + 1000.0)
        }
        fn report(&mut self, _: f64) {
            self.reports += 1;
        }
        fn attachments(&self) -> Vec<Box<dyn lull_forecast::reading::Bytes>> {
            vec![Box::new(self.attachment.clone())]
        }
    }

    fn ask(engine: &mut Engine, host: &mut Bench, scenario: &Scenario, query: impl Query) -> Answer {
        let subject = Subject {
            scenario: scenario.clone(),
            table: scenario.field.table.as_ref().map(|_| 1),
            truth: None,
            roads: None,
        };
        match engine.handle_job(Request::Ask(Box::new(subject), query.question()), host).0 {
            Reply::Answer(answer) => answer,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_field_is_sampled_again_only_when_it_changes() {
        let (mut engine, mut scenario) = (Engine::default(), Scenario::three_peaks(16));
        let mut samples = |scenario: &Scenario| {
            let mut host = Bench::default();
            ask(&mut engine, &mut host, scenario, ask::Snapshots { frames: vec![0] });
            host.reports > 0
        };
        assert!(samples(&scenario));
        (scenario.costs.wait, scenario.goal) = (0.5, [0.0; 2]);
        assert!(!samples(&scenario));
        scenario.field.floor = 0.1;
        assert!(samples(&scenario));

        let mut on_grids = |sizes: [usize; 4]| {
            sizes.map(|grid| {
                scenario.grid = grid;
                samples(&scenario)
            })
        };
        assert_eq!(on_grids([DRAFT_SIZE, 128, DRAFT_SIZE, 128]), [true, true, false, false]);
        assert_eq!(on_grids([32, 128, 32, DRAFT_SIZE]), [true; 4]);
    }

    #[test]
    fn a_drive_goes_on_in_a_new_worker() {
        let (scenario, planner) = (Scenario::three_peaks(8), Planner::Multires);
        let expected = planner.plan(&Problem::new(&scenario).unwrap()).unwrap().path;
        for known in 0..expected.len() - 1 {
            let answer =
                ask(&mut Engine::default(), &mut Bench::default(), &scenario, ask::Drive { planner, known });
            let Answer::Drive((decisions, Ok(so_far))) = answer else { panic!("{answer:?}") };
            assert_eq!(
                (decisions[0].to, &so_far.plan.path[..]),
                (expected[known + 1], &expected[..known + 2])
            );
        }
    }

    #[test]
    fn the_one_wrong_step_accounts_for_the_whole_loss() {
        let mut scenario = Scenario::three_peaks(5);
        scenario.field.peaks.clear();
        (scenario.start, scenario.goal) = ([0.0; 2], [10.0, 0.0]);
        let path = [[2, 2], [3, 2], [3, 3], [4, 3], [4, 2]].map(Point::from).to_vec();
        let Answer::Judge(judged) =
            ask(&mut Engine::default(), &mut Bench::default(), &scenario, ask::Judge { path })
        else {
            panic!()
        };
        let mistake = judged.worst.unwrap();
        assert_eq!((mistake.step, mistake.taken, mistake.best), (1, Action::North, Action::East));
        assert!((mistake.loss - 2.0 * 5.0 * 0.13).abs() < 1e-9);
    }

    #[test]
    fn waiting_pays_on_the_sample_table() {
        let (mut engine, mut host) = (Engine::default(), Bench::default());
        host.attachment = engine.handle_job(Request::MakeSampleTable, &mut host).1.unwrap();
        let (Reply::Table(table), Some(packed)) = engine.handle_job(
            Request::Open(Box::new(Opening {
                source: TableSource::default(),
                trip: Default::default(),
                units: Units::plain(&Scenario::three_peaks(8)),
                needs_readers: false,
                usual_way: Default::default(),
                has_coastlines: false,
            })),
            &mut host,
        ) else {
            panic!()
        };
        host.attachment = packed;
        let Answer::Solve(Solved { outcomes, .. }) =
            ask(&mut engine, &mut host, &table.scenario, ask::Solve { frames: vec![], is_draft: false })
        else {
            panic!()
        };
        let cost = |index: usize| outcomes[index].1.as_ref().unwrap().plan.cost;
        assert!(table.summary.units.is_geographic() && saving(cost(1), cost(0)) > 0.1);
    }
}
