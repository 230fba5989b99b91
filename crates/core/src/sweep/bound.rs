//! An upper bound on the optimum that takes a small part of a sweep to find.

use super::least;
use crate::Problem;
use crate::window::Window;

/// The cost of the best route on which every step is a move towards the goal. It is infinite if
/// barriers leave none.
///
/// On such a route a point's step is its distance from the start, so time needs no dimension.
pub(crate) fn direct_cost(problem: &Problem) -> f64 {
    let Problem { grid, start, goal, prices, .. } = *problem;
    let (width, height) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
    // How far a move towards the goal goes in a slice, along x and along y.
    let towards = |from: usize, to: usize, stride: isize| if to >= from { stride } else { -stride };
    let (along_x, along_y) = (towards(start.i, goal.i, 1), towards(start.j, goal.j, grid.size as isize));
    // By the number of moves along y, behind one entry that stands for outside.
    let mut costs = vec![f64::INFINITY; height + 2];
    costs[1] = 0.0;
    let mut window = Window::new(problem);
    let after = |from: usize, to: usize, moves: usize| if to >= from { from + moves } else { from - moves };
    for step in 1..=width + height {
        let lowest = step.saturating_sub(width);
        let diagonal = (lowest..=step.min(height))
            .map(|rise| (after(start.j, goal.j, rise), after(start.i, goal.i, step - rise)));
        let threat = window.open(step, diagonal.map(|(j, i)| (j, i..i + 1)));
        let moved = (step - lowest) as isize * along_x + lowest as isize * along_y;
        let (mut index, mut below) = (grid.index(start).wrapping_add_signed(moved), costs[lowest]);
        for cost in &mut costs[lowest + 1..step.min(height) + 2] {
            (*cost, below) = (least(*cost, below) + prices.step(false, threat[index]), *cost);
            index = index.wrapping_add_signed(along_y - along_x);
        }
    }
    costs[height + 1]
}
