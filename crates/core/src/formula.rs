//! A heuristic for A*, as a formula that a person types. It is parsed into arithmetic, and is never run as code.

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator, ops_factory};
use lull_geo::text::quoted;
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

fn binary(name: &'static str, apply: fn(f64, f64) -> f64, prio: i64) -> Operator<'static, f64> {
    Operator::make_bin(name, BinOp { apply, prio, is_commutative: false })
}

// There is no minus sign of one operand, since the parser would read -2^2 as 4. `tidied` puts a 0 before such a sign.
ops_factory!(
    Arithmetic,
    f64,
    binary("^", f64::powf, 3),
    binary("*", |a, b| a * b, 2),
    binary("/", |a, b| a / b, 2),
    binary("+", |a, b| a + b, 1),
    binary("-", |a, b| a - b, 1),
    binary("min", f64::min, 0),
    binary("max", f64::max, 0),
    Operator::make_unary("abs", f64::abs),
    Operator::make_unary("sqrt", f64::sqrt)
);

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
#[derive(Clone, Debug)]
pub struct Formula {
    expression: FlatEx<f64, Arithmetic>,
    /// What each of the expression's variables stands for.
    quantities: Vec<Quantity>,
}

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
        let text = tidied(text);
        if let Some(odd) = text.chars().find(|&c| !c.is_ascii_alphanumeric() && !"_.,()+-*/^ ".contains(c)) {
            return Err(refuse(format!(
                "a formula cannot hold {}: use + - * / ^ and round brackets",
                quoted(&odd.to_string())
            )));
        }
        let is_known = |word: &str| {
            QUANTITIES.iter().any(|known| known.0 == word) || ["min", "max", "abs", "sqrt"].contains(&word)
        };
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        if let Some(word) = words
            .filter(|word| !word.is_empty())
            .find(|word| !word.starts_with(|c: char| c.is_ascii_digit()) && !is_known(word))
        {
            let names = QUANTITIES.map(|(name, _)| name).join(", ");
            return Err(refuse(format!(
                "there is no {}: use {names}, or min, max, abs and sqrt",
                quoted(word)
            )));
        }
        let unreadable = || refuse(why_unreadable(&text).into());
        let expression = FlatEx::<f64, Arithmetic>::parse(&text).map_err(|_| unreadable())?;
        let named = |name: &String| QUANTITIES.iter().find(|known| known.0 == name).map(|known| known.1);
        let quantities =
            expression.var_names().iter().map(named).collect::<Option<_>>().ok_or_else(unreadable)?;
        Ok(Self { expression, quantities })
    }

    /// Its value in a state.
    pub fn estimate(&self, situation: &Situation) -> f64 {
        let mut values = [0.0; QUANTITIES.len()];
        values.iter_mut().zip(&self.quantities).for_each(|(value, quantity)| *value = quantity(situation));
        self.expression.eval(&values[..self.quantities.len()]).unwrap_or(f64::NAN)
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

/// A formula in the parser's own spelling.
fn tidied(text: &str) -> String {
    let text = text.trim().to_lowercase().replace("**", "^").replace(['×', '·'], "*").replace('−', "-");
    let mut tidy = String::new();
    for c in text.chars() {
        if c == '-' && tidy.trim_end().chars().last().is_none_or(|last| matches!(last, '(' | ',')) {
            tidy.push('0');
        }
        tidy.push(if c.is_whitespace() { ' ' } else { c });
    }
    tidy
}

fn why_unreadable(text: &str) -> &'static str {
    if text.matches('(').count() != text.matches(')').count() {
        "the brackets do not match"
    } else {
        "the formula cannot be read: put one of + - * / ^ between each two terms, as in 0.5 * max(dx, dy)"
    }
}
