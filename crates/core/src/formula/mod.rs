//! A heuristic for A*, as a formula that a person types. It is parsed into arithmetic, and is never run as code.

mod expression;

use expression::Expression;
use lull_planning::heuristic::{Situation, Trial};

use crate::{Error, Event, Plan, Planner, Point, Problem, Progress, SearchEventKind};

type Quantity = fn(&Situation) -> f64;

/// The names that a formula may use. Distances are counted in moves, and prices are for one step.
const QUANTITIES: [(&str, Quantity); 11] = [
    ("dx", |at| at.point.i.abs_diff(at.goal.i) as f64),
    ("dy", |at| at.point.j.abs_diff(at.goal.j) as f64),
    ("straight", |at| {
        ((at.point.i.abs_diff(at.goal.i) as f64).powi(2) + (at.point.j.abs_diff(at.goal.j) as f64).powi(2))
            .sqrt()
    }),
    ("manhattan", |at| at.point.moves_to(at.goal) as f64),
    ("move", |at| at.prices.movement),
    ("wait", |at| at.prices.wait),
    ("exposure", |at| at.prices.exposure),
    ("threat", |at| at.threat.into()),
    ("least_threat", |at| at.least_threat.into()),
    ("step", |at| at.step as f64),
    ("steps_left", |at| at.steps_left as f64),
];

/// A heuristic: an estimate of the cost to go from a state. `docs/heuristics.md` lists what it may name.
///
/// ```
/// # use lull_core::{Formula, Problem, Scenario};
/// let problem = Problem::new(&Scenario::three_peaks(16))?;
/// let trial = |text| Formula::parse(text)?.try_on(&problem, &mut |_, _| (), &mut |_| ());
/// let (papers, better) = (trial(Formula::OF_THE_PAPER)?, trial("move * manhattan")?);
/// assert!(better.expanded < papers.expanded && better.overestimates == 0);
/// # Ok::<(), lull_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Formula(Expression<Situation>);

impl Formula {
    /// The most characters that a formula may have.
    pub const MOST_CHARACTERS: usize = 200;
    /// The heuristic of Cooper and Cowlagi, which [`Planner::Astar`] uses.
    pub const OF_THE_PAPER: &str = "move * straight";

    /// Fails with a message that says what is wrong, and what a formula may hold.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |reason: String| Error::bad_key("heuristic", reason);
        if text.chars().count() > Self::MOST_CHARACTERS {
            return Err(refuse(format!("a formula may have at most {} characters", Self::MOST_CHARACTERS)));
        }
        let text = text.to_lowercase().replace("**", "^").replace(['×', '·'], "*").replace('−', "-");
        Expression::parse(&text, &QUANTITIES).map(Self).map_err(refuse)
    }

    /// Its value in a state.
    pub fn estimate(&self, situation: &Situation) -> f64 {
        self.0.value(situation)
    }

    /// Runs A* with this heuristic, and compares it with the true cost to go. `on_overestimate` is told of each point and
    /// step at which it is too high. Fails where [`Planner::Astar`] cannot run, and if the formula is not a number somewhere.
    pub fn try_on(
        &self,
        problem: &Problem,
        on_overestimate: &mut dyn FnMut(Point, usize),
        progress: Progress,
    ) -> Result<Trial, Error> {
        Planner::Astar.check(&problem.scenario)?;
        let trial =
            problem.map.try_heuristic(&|situation| self.estimate(situation), on_overestimate, progress);
        trial.undefined.map_or(Ok(trial.clone()), |(point, step)| {
            let place = problem.units().place(problem.map.grid().position(point));
            Err(Error::bad_key("heuristic", format!("the formula is not a number at {place}, step {step}: look for 0 / 0, or the root of a negative")))
        })
    }

    /// As [`Planner::trace`] for A*, with this heuristic.
    pub fn trace(&self, problem: &Problem, observe: &mut dyn FnMut(Event)) -> Result<Plan, Error> {
        Planner::Astar.check(&problem.scenario)?;
        let mut expanded = 0;
        let route =
            problem.map.trace_heuristic(&|situation| self.estimate(situation), &mut |event, estimate| {
                expanded += u64::from(event.kind == SearchEventKind::Expanded);
                observe(Event {
                    deed: event.kind,
                    point: event.place,
                    step: event.step,
                    cost: event.cost,
                    estimate,
                })
            });
        // A heuristic changes which route is found, and never whether one is. So the usual search can say why there is none.
        route.map_or_else(
            || Planner::Astar.plan(problem),
            |route| Ok(Plan { expanded: Some(expanded), ..Plan::along(problem, route.path()) }),
        )
    }
}
