//! The backward sweep over the cells of one size.
//!
//! Two changes of variable let sweeps of different sizes meet without a seam:
//!
//! - Time is counted as *spare* time: what would be left of the horizon after a straight run to
//!   the goal. A move towards the goal uses none, a wait uses one unit, and a move away two. The
//!   unit is the time to cross a cell.
//! - Cost is counted as *excess*: what is paid beyond a straight run over the least threat.

use std::ops::Range;

use super::patch::Patch;
use crate::multires::means::Means;
use crate::sweep::least;
use crate::{Cell, Point, Problem};

/// A vehicle will steer round the worst of a large cell once it sees the detail, so the mean
/// overstates what it will meet. The threat above the least is divided by 1 + this × side / N.
const DODGING: f64 = 10.0;

/// A cell of the patch.
struct Site {
    slot: usize,
    /// The slots of its neighbours that are nearer to the goal, and of the others. A corner of the
    /// rim, which stays infinite, fills the gaps.
    nearer: [usize; 2],
    farther: [usize; 4],
    /// The excess for the threat in crossing it, by spare time.
    exposure: Vec<f64>,
}

pub(super) struct Level {
    pub patch: Patch,
    /// The cells along one side of the map.
    across: usize,
    goal: Point,
    /// Each comes after its neighbours that are nearer to the goal.
    sites: Vec<Site>,
    /// The excess of a wait and of a move away from the goal, beside the threat.
    wait: f64,
    detour: f64,
    layers: usize,
    /// By spare time, then by slot: the excess from entering a cell to the end of the trip.
    excess: Vec<f64>,
}

/// Two layers of infinite excess come first, for spare times below zero.
const LATE: usize = 2;

impl Level {
    /// Lays out a patch for up to `spare_steps`, taking what it can from the level that it replaces.
    pub fn new(
        problem: &Problem,
        patch: Patch,
        spare_steps: usize,
        may_wait: bool,
        means: &mut Means,
        earlier: Option<&mut Level>,
    ) -> Self {
        let side = patch.side;
        let layers = spare_steps.div_ceil(side) + 1;
        let goal = Point { i: problem.goal.i / side, j: problem.goal.j / side };
        let mut known = vec![Vec::new(); patch.area()];
        if let Some(Level { patch: old, sites, .. }) = earlier {
            for site in sites.drain(..) {
                if let Some(place) = old.place(site.slot).filter(|&place| patch.contains(old.cell(place))) {
                    known[patch.slot(place.i, place.j)] = site.exposure;
                }
            }
        }
        // Each row and column comes after the one between it and the goal, which is all that the sweep needs.
        let outwards = |lines: Range<usize>, goal: usize| {
            let split = goal.clamp(lines.start, lines.end);
            (split..lines.end).chain((lines.start..split).rev())
        };
        let columns = outwards(patch.columns.clone(), goal.i);
        let places =
            outwards(patch.rows.clone(), goal.j).flat_map(|j| columns.clone().map(move |i| Point { i, j }));
        let site = |place: Point| {
            let slot = patch.slot(place.i, place.j);
            let (west, east, south, north) = (slot - 1, slot + 1, slot - patch.width(), slot + patch.width());
            let sides = [
                (west, place.i > goal.i),
                (east, place.i < goal.i),
                (south, place.j > goal.j),
                (north, place.j < goal.j),
            ];
            let mut nearer = sides.iter().filter(|side| side.1).map(|side| side.0);
            let mut exposure = std::mem::take(&mut known[slot]);
            if exposure.is_empty() {
                exposure = exposures(problem, patch.cell(place), layers, means);
            }
            Site {
                slot,
                nearer: std::array::from_fn(|_| nearer.next().unwrap_or(0)),
                farther: sides.map(|(slot, is_nearer)| if is_nearer { 0 } else { slot }),
                exposure,
            }
        };
        let sites = places.map(site).collect();
        let least_wait = problem.prices.step(true, problem.field.range()[0]);
        Self {
            across: problem.grid.size / side,
            goal,
            sites,
            wait: if may_wait && side == 1 { least_wait } else { f64::INFINITY },
            detour: 2.0 * side as f64 * problem.least_move(),
            layers,
            excess: vec![f64::INFINITY; (LATE + layers) * patch.area()],
            patch,
        }
    }

    /// Fills in the excess, and returns the number of (cell, step) pairs that this took.
    pub fn sweep(&mut self, coarser: Option<&Level>) -> u64 {
        if let Some(coarser) = coarser {
            self.fill_rim(coarser);
        }
        let area = self.patch.area();
        for spare in 0..self.layers {
            let (earlier, layer) = self.excess[spare * area..][..3 * area].split_at_mut(2 * area);
            let (after_detour, after_wait) = earlier.split_at(area);
            for site in &self.sites {
                let onward = if site.nearer[0] == 0 {
                    0.0
                } else {
                    let [a, b, c, d] = site.farther.map(|slot| after_detour[slot]);
                    let delayed = least(
                        least(least(a, b), least(c, d)) + self.detour,
                        after_wait[site.slot] + self.wait,
                    );
                    least(delayed, least(layer[site.nearer[0]], layer[site.nearer[1]]))
                };
                layer[site.slot] = site.exposure[spare] + onward;
            }
        }
        (self.layers * self.sites.len()) as u64
    }

    fn at(&self, layer: usize, slot: usize) -> f64 {
        self.excess[layer * self.patch.area() + slot]
    }

    /// Interpolates the coarser level's excess, in space and in spare time, onto the rim.
    fn fill_rim(&mut self, coarser: &Level) {
        let (patch, area) = (self.patch.clone(), self.patch.area());
        for (slot, place) in (0..area).filter_map(|slot| Some((slot, patch.place(slot)?))) {
            let is_rim = patch.columns.contains(&place.i) != patch.rows.contains(&place.j);
            if !is_rim || place.i.max(place.j) >= self.across {
                continue;
            }
            // A cell's centre is a quarter of the way from its parent's centre to the next one.
            let parents = |at: usize| {
                [(at / 2, 0.75), ((at / 2 + at % 2 * 2).saturating_sub(1).min(coarser.across - 1), 0.25)]
            };
            let corners = parents(place.j).map(|(row, down)| {
                parents(place.i).map(|(column, across)| (coarser.patch.slot(column, row), down * across))
            });
            let blend = |spare: usize| -> f64 {
                corners
                    .as_flattened()
                    .iter()
                    .map(|&(slot, weight)| weight * coarser.at(LATE + spare, slot))
                    .sum()
            };
            let mut below = blend(0);
            for spare in 0..self.layers {
                let above = if spare % 2 == 1 { blend(spare / 2 + 1) } else { below };
                self.excess[(LATE + spare) * area + slot] = (below + above) / 2.0;
                below = above;
            }
        }
    }

    /// The best way from the cell that holds `from`, to the goal's cell or onto the rim: each cell
    /// entered, with the spare steps that are then left.
    pub fn walk(&self, from: Point, spare_steps: usize) -> impl Iterator<Item = (Cell, usize)> {
        let side = self.patch.side;
        let step = move |&(place, spare): &(Point, usize)| {
            if place == self.goal || !self.patch.contains(self.patch.cell(place)) {
                return None;
            }
            let slot = self.patch.slot(place.i, place.j);
            let site = self.sites.iter().find(|site| site.slot == slot)?;
            let nearer = site.nearer.map(|next| (next, 0, 0.0));
            let farther = site.farther.map(|next| (next, 2, self.detour));
            let cost =
                |&(next, delay, price): &(usize, usize, f64)| price + self.at(LATE + spare - delay, next);
            // The first of equal choices wins, and the choices come in order of arrival.
            let choices = nearer.into_iter().chain([(slot, 1, self.wait)]).chain(farther);
            let (next, delay, _) = choices.min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
            Some((self.patch.place(next)?, spare - delay))
        };
        let start = (Point { i: from.i / side, j: from.j / side }, spare_steps / side);
        std::iter::successors(Some(start), step)
            .skip(1)
            .map(move |(place, spare)| (self.patch.cell(place), spare * side))
    }
}

/// The excess for the threat in crossing a cell, for each spare time at which its centre is passed.
fn exposures(problem: &Problem, cell: Cell, layers: usize, means: &mut Means) -> Vec<f64> {
    let ([x, y], goal, side) = (cell.centre(), problem.goal, cell.side);
    let latest =
        problem.grid.steps.saturating_sub(((x - goal.i as f32).abs() + (y - goal.j as f32).abs()) as usize);
    let least_threat = problem.field.range()[0];
    let dodging = if side == 1 { 0.0 } else { DODGING * side as f64 / problem.grid.size as f64 };
    let rate = problem.prices.exposure * side as f64 / (1.0 + dodging);
    let exposure = |spare: usize| {
        let mean = means.at(cell, latest.saturating_sub(spare * side));
        rate * f64::from(mean - least_threat).max(0.0)
    };
    (0..layers).map(exposure).collect()
}
