//! The moves and waits open to the beam's vehicles in one step, handed out from the lowest estimated cost. The map is cut
//! into small squares, and only the best choice that ends in each square is offered, which keeps the beam spread out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lull_geometry::Place;
use wide::f32x4;

use super::slices::GuideSlice;
use crate::map::MapProblem;

const HEADINGS: usize = 32;
/// The choices for each vehicle: holding, drifting and two unused lanes, which fill one SIMD vector, and then the headings.
/// Holding comes first, so it wins ties.
const CHOICES: usize = HEADINGS + 4;
/// The side of a square, in spacings.
const SQUARE: f32 = 1.5;
/// A tolerance for f32 rounding, in spacings, in the tests that a place is on the map and near enough to the goal.
const ROUNDING: f32 = 1e-4;

/// A choice's sort key: the bits of its estimated cost in the high half, which sort as the cost does, and its number in the
/// low half.
type Rank = u64;
const OUT: Rank = Rank::MAX;

/// What a vehicle does for one step.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// It stays where it is.
    Hold,
    /// It goes with the flow.
    Drift,
    /// It drives, and points along this unit vector.
    Power([f64; 2]),
}

/// A vehicle that is about to choose. Each cost is what it will have paid after that kind of move, and is infinite if the
/// move is not allowed.
pub(super) struct Chooser {
    pub at: Place,
    /// Where it would drift to.
    pub carried_to: Place,
    /// How many spacings it can drive, which is 1 in a whole step.
    pub stride: f64,
    pub holding: f64,
    pub drifting: f64,
    pub driving: f64,
}

pub(super) struct Choice {
    /// The vehicle that makes it. Vehicles are counted in the order in which they were added.
    pub vehicle: usize,
    pub taken: Move,
    number: usize,
}

pub(super) struct Choices<'a> {
    problem: &'a MapProblem,
    headings: Vec<[f64; 2]>,
    /// A vector of zeros for the waits, and then the headings, four to a vector.
    strides: Vec<[f32x4; 2]>,
    /// The rank of every choice, and the square where it ends.
    all: Vec<(Rank, usize)>,
    /// The best rank in each square.
    squares: Vec<Rank>,
    side: usize,
    ahead: BinaryHeap<Reverse<Rank>>,
}

impl<'a> Choices<'a> {
    pub fn new(problem: &'a MapProblem) -> Self {
        let headings = headings();
        let lanes = |four: &[[f64; 2]; 4]| {
            [0, 1].map(|axis| f32x4::from_array(four.map(|heading| heading[axis] as f32)))
        };
        let strides =
            [[f32x4::ZERO; 2]].into_iter().chain(headings.as_chunks().0.iter().map(lanes)).collect();
        let side = (problem.grid.size as f32 / SQUARE) as usize + 2;
        Self {
            problem,
            headings,
            strides,
            all: Vec::new(),
            squares: vec![OUT; side * side],
            side,
            ahead: BinaryHeap::new(),
        }
    }

    pub fn clear(&mut self) {
        self.all.clear();
    }

    /// Adds a vehicle's choices. Only those whose estimated total cost is below `best`, and that end within `reach` spacings
    /// of the goal, will be offered. An estimate is the choice's own cost, plus `onward` where it ends.
    pub fn add(&mut self, chooser: &Chooser, onward: GuideSlice, [best, reach]: [f64; 2]) {
        let MapProblem { grid, exact, .. } = self.problem;
        let splat = |number: f64| f32x4::splat(number as f32);
        let [at, carried_to, goal] =
            [chooser.at, chooser.carried_to, exact.goal()].map(|place| grid.spacings(place));
        let ([x, y], [goal_x, goal_y], stride) =
            (carried_to.map(splat), goal.map(splat), splat(chooser.stride));
        let [holding, drifting, driving, best] = [chooser.holding, chooser.drifting, chooser.driving, best]
            .map(|cost| (cost / onward.unit) as f32);
        let ends_of_waits = [0, 1].map(|axis| {
            let [held, carried] = [at[axis] as f32, carried_to[axis] as f32];
            f32x4::from_array([held, carried, held, held])
        });
        let waiting = f32x4::from_array([holding, drifting, f32::INFINITY, f32::INFINITY]);
        let [driving, best] = [driving, best].map(f32x4::splat);
        let (middle, reach) = (splat((grid.size - 1) as f64 / 2.0), splat(reach) + ROUNDING);
        for (index, &[right, up]) in self.strides.iter().enumerate() {
            let ([x, y], paid) = if index == 0 {
                (ends_of_waits, waiting)
            } else {
                ([x + stride * right, y + stride * up], driving)
            };
            let estimate = (paid + onward.at_four(x, y)).abs();
            let is_on_map = (x - middle).abs().fast_max((y - middle).abs()).simd_le(middle + ROUNDING);
            let is_in_time =
                ((x - goal_x) * (x - goal_x) + (y - goal_y) * (y - goal_y)).simd_le(reach * reach);
            let is_open = is_on_map & is_in_time & estimate.simd_lt(best);
            let [column, row] =
                [x, y].map(|at| f32x4::from_i32x4(((at & is_open) / SQUARE + 0.5).fast_trunc_int()));
            let squares = (row * self.side as f32 + column).fast_trunc_int().to_array();
            let (bits, first) = ((estimate | !is_open).to_bits().to_array(), self.all.len());
            let choice =
                |lane: usize| (Rank::from(bits[lane]) << 32 | (first + lane) as Rank, squares[lane] as usize);
            self.all.extend([choice(0), choice(1), choice(2), choice(3)]);
        }
    }

    /// Finds the best choice in each square. It must be called between the last [`Self::add`] and the first [`Self::next`].
    pub fn rank(&mut self) {
        for &(rank, square) in &self.all {
            self.squares[square] = self.squares[square].min(rank);
        }
        self.ahead.clear();
        for &(_, square) in &self.all {
            let best = std::mem::replace(&mut self.squares[square], OUT);
            if is_open(best) {
                self.ahead.push(Reverse(best));
            }
        }
    }

    pub fn next(&mut self) -> Option<Choice> {
        let number = self.ahead.pop()?.0 as u32 as usize;
        let taken = match number % CHOICES {
            0 => Move::Hold,
            1..4 => Move::Drift,
            lane => Move::Power(self.headings[lane - 4]),
        };
        Some(Choice { vehicle: number / CHOICES, taken, number })
    }

    /// Lets the next best in its square stand in for a choice that cannot be taken.
    pub fn refuse(&mut self, choice: &Choice) {
        let (refused, square) = self.all[choice.number];
        let rivals = self.all.iter().filter(|other| other.1 == square && other.0 > refused);
        self.ahead.extend(rivals.map(|other| other.0).min().filter(|&rank| is_open(rank)).map(Reverse));
    }
}

/// Whether a choice may be offered. One that was ruled out has every bit of its estimate set.
fn is_open(rank: Rank) -> bool {
    rank >> 32 != OUT >> 32
}

/// The headings as unit vectors. They come from halving angles, which gives the same bits on every platform.
fn headings() -> Vec<[f64; 2]> {
    let mut headings = vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    while headings.len() < HEADINGS {
        let halve = |(a, b): (&[f64; 2], &[f64; 2])| {
            let [x, y] = [a[0] + b[0], a[1] + b[1]];
            [*a, [x, y].map(|part| part / (x * x + y * y).sqrt())]
        };
        headings = headings.iter().zip(headings.iter().cycle().skip(1)).flat_map(halve).collect();
    }
    headings
}
