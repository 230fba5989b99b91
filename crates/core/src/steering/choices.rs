//! What the vehicles of a beam can do in one step, handed out from the most promising, one for each square of the map.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use wide::f32x4;

use super::slices::Reading;
use crate::Problem;
use crate::barriers::Place;

const HEADINGS: usize = 32;
/// Each vehicle's choices are the wait, which fills a whole vector and so wins ties, and then the headings.
const CHOICES: usize = HEADINGS + 4;
/// The side of a square, in spacings.
const SQUARE: f32 = 1.5;
/// A place may be this many spacings off the map or out of time, which is more than f32 rounds by.
const ROUNDING: f32 = 1e-4;

/// An estimate's bits, which order as it does, and then the choice's number.
type Rank = u64;
const OUT: Rank = Rank::MAX;

pub(super) struct Choice {
    /// Counted in the order in which they were added.
    pub vehicle: usize,
    /// In spacings. There is none for a wait.
    pub stride: Option<[f64; 2]>,
    number: usize,
}

pub(super) struct Choices<'a> {
    problem: &'a Problem,
    headings: Vec<[f64; 2]>,
    /// No move, and then the same in lanes.
    strides: Vec<[f32x4; 2]>,
    /// The rank of every choice, and the square where it ends.
    all: Vec<(Rank, usize)>,
    /// The best rank in each square.
    squares: Vec<Rank>,
    side: usize,
    ahead: BinaryHeap<Reverse<Rank>>,
}

impl<'a> Choices<'a> {
    pub fn new(problem: &'a Problem) -> Self {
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

    /// Adds a vehicle's choices that are estimated below `best`, and end within `reach` spacings of the goal. `costs` are
    /// all that is paid before `onward`: for a move, and for a wait.
    pub fn add(&mut self, place: Place, costs: [f64; 2], onward: Reading, [best, reach]: [f64; 2]) {
        let Problem { grid, scenario, .. } = self.problem;
        let splat = |number: f64| f32x4::splat(number as f32);
        let [[x, y], [goal_x, goal_y]] = [place, scenario.goal].map(|place| grid.spacings(place).map(splat));
        let [moving, waiting, best] = [costs[0], costs[1], best].map(|cost| splat(cost / onward.unit()));
        let (middle, reach) = (splat((grid.size - 1) as f64 / 2.0), splat(reach) + ROUNDING);
        for (index, &[right, up]) in self.strides.iter().enumerate() {
            let (x, y) = (x + right, y + up);
            let paid = if index == 0 { waiting } else { moving };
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

    /// Comes between the last [`Self::add`] and the first [`Self::next`].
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
        Some(Choice {
            vehicle: number / CHOICES,
            stride: (number % CHOICES).checked_sub(4).map(|heading| self.headings[heading]),
            number,
        })
    }

    /// Lets the next best in its square stand in for a choice that cannot be taken.
    pub fn refuse(&mut self, choice: &Choice) {
        let (refused, square) = self.all[choice.number];
        let rivals = self.all.iter().filter(|other| other.1 == square && other.0 > refused);
        self.ahead.extend(rivals.map(|other| other.0).min().filter(|&rank| is_open(rank)).map(Reverse));
    }
}

/// A closed choice has every bit of its estimate set.
fn is_open(rank: Rank) -> bool {
    rank >> 32 != OUT >> 32
}

/// They come from halving angles, which gives the same bits on every platform.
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
