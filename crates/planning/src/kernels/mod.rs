//! Tuned code. Each kernel gives the same result as some plain code elsewhere, only faster, and a test compares the two.
//!
//! | kernel | its plain form |
//! | --- | --- |
//! | `lanes`: the SIMD sweep, in f32 | `textbook::forward` |
//! | `forward`: a time slice at once, in f64 | `textbook::forward` |
//! | `backward`, `best_actions`: likewise | `textbook::backward` |
//! | `direct`: the best route with no wait or detour | `textbook::forward`, with the tightest deadline |
//! | `coarse`: a good route, from a coarser grid | none: it only bounds `lanes`, whose result it cannot change |
//! | `no_wait`: prices fewer edges | `textbook::no_wait` |
//! | `peaks`: sums of Gaussians | `peaks::gaussian` and `peaks::passing` |
//! | `survey`: the range of an array's values | the fold in the same file |
//! | `guide_row`: a row of the any-heading guide | `steering::guide_row` |
//! | `carried_row`: that row, read where a flow carries each point | `steering::flow::carried_row` |

pub(crate) mod backward;
pub(crate) mod best_actions;
pub(crate) mod carried_row;
pub(crate) mod coarse;
pub(crate) mod direct;
pub(crate) mod forward;
pub(crate) mod guide_row;
mod lanes;
mod line;
pub(crate) mod no_wait;
pub(crate) mod partial_slice;
pub(crate) mod peaks;
mod prefetch;
pub(crate) mod survey;
#[cfg(test)]
mod tests;

use lull_geometry::{Point, Progress};

use crate::grid_world::{GridProblem, GridWorld, WithWaiting};
use crate::{Waiting, textbook};

/// The cheapest path that waits only where `waiting` allows, if there is any, by the quickest kernel that suits the problem.
///
/// `upper_bound` gives the cost of some such path, or infinity. It is asked only if that could save much of the work.
pub(crate) fn sweep<G: GridWorld>(
    mut problem: GridProblem<G>,
    waiting: Waiting,
    upper_bound: &dyn Fn() -> f64,
    progress: Progress,
) -> Option<Vec<Point>> {
    if !problem.can_start() {
        return None;
    }
    if !problem.trip.via.is_empty() {
        // Only the backward kernel handles via points. It has no local test, so the plain form serves those rules.
        if !matches!(waiting, Waiting::Always | Waiting::Never) {
            return textbook::forward(&WithWaiting(problem, waiting), problem.trip, |_| ())
                .map(|route| route.path());
        }
        problem.prices.wait = if waiting == Waiting::Never { f64::INFINITY } else { problem.prices.wait };
        return backward::CostToGo::sweep(problem, progress).path(problem);
    }
    lanes::sweep(problem, waiting, upper_bound, progress)
        .unwrap_or_else(|lanes::Unsuited| forward::cheapest_path(problem, waiting, progress))
}

/// Returns `price`, raised if need be so that it is never exactly 0. The rise is negligible beside costs of the size of
/// `unit`.
///
/// A kernel does not test whether a threat is infinite, as [`Prices::step`](crate::Prices::step) does. It multiplies the
/// threat by its price, and 0 × ∞ would not be a number.
pub(crate) fn nonzero_price(price: f64, unit: f64) -> f64 {
    price.max(1e-25 * unit).max(1e-200)
}

/// The lesser of two costs. Unlike `min` it takes no care over NaN, and so is quick in wasm.
#[inline]
pub(crate) fn least<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// Lowers each point's value to the least that `others` has at its four neighbours.
fn keep_least_of_neighbours(values: &mut [f64], others: &[f64], width: usize) {
    let keep_least = |values: &mut [f64], others: &[f64]| {
        for (value, &other) in values.iter_mut().zip(others) {
            *value = least(*value, other);
        }
    };
    keep_least(values, &others[width..]);
    keep_least(&mut values[width..], others);
    for (values, others) in values.chunks_exact_mut(width).zip(others.chunks_exact(width)) {
        keep_least(values, &others[1..]);
        keep_least(&mut values[1..], others);
    }
}
