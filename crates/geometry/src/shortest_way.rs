//! A shortest way round the no-go areas and the land, whatever the threat.
//!
//! Dijkstra's search on the grid, with diagonals, chooses the side on which each obstacle is passed.
//! That path is then pulled taut like a string, by cutting its corners for as long as it touches nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::polygon::length;
use crate::{Grid, Place, Point, Walls};

/// The lengths of a move along the grid and of a diagonal one, in the ratio of 1 to √2.
const MOVE_LENGTHS: [u32; 2] = [70, 99];
const MOST_ROUNDS: usize = 12;
const BISECTIONS: usize = 14;
/// A cut that gains less than this share of the two legs' length is not made.
const LEAST_GAIN: f64 = 1e-5;

/// The corners of a shortest way past the walls, through some stops in order. It is `None` if the walls leave no path on
/// their grid from one stop to the next.
pub fn shortest_way(walls: &Walls, stops: &[Place]) -> Option<Vec<Place>> {
    let (grid, mut way) = (&walls.grid, vec![stops[0]]);
    for ends in stops.windows(2) {
        if walls.is_clear(ends[0], ends[1]) {
            way.push(ends[1]);
        } else {
            way.extend(&way_round(walls, grid, ends[0], ends[1])?[1..]);
        }
    }
    Some(way)
}

fn way_round(walls: &Walls, grid: &Grid, from: Place, to: Place) -> Option<Vec<Place>> {
    let path = path_on_grid(walls, grid, walls.free_point_near(from)?, walls.free_point_near(to)?)?;
    let mut way: Vec<_> =
        [from].into_iter().chain(path.into_iter().map(|point| grid.position(point))).chain([to]).collect();
    for _ in 0..MOST_ROUNDS {
        let taut = [Cut::Ahead, Cut::Behind, Cut::Across]
            .into_iter()
            .fold(way.clone(), |way, cut| cut_corners(&way, cut, walls));
        if taut == way {
            break;
        }
        way = taut;
    }
    Some(way)
}

fn path_on_grid(walls: &Walls, grid: &Grid, start: Point, goal: Point) -> Option<Vec<Point>> {
    let free_neighbours = |point| grid.neighbours(point).filter(|&next| !walls.bars(next));
    // The search runs from the goal, so that each point's parent is the next on the way there.
    let mut parents = vec![None; grid.area()];
    let mut open_set = BinaryHeap::from([Reverse((0, goal, goal))]);
    while let Some(Reverse((length, point, parent))) = open_set.pop() {
        if parents[grid.index(point)].is_some() {
            continue;
        }
        parents[grid.index(point)] = Some(parent);
        for beside in free_neighbours(point) {
            open_set.push(Reverse((length + MOVE_LENGTHS[0], beside, point)));
            for diagonal in free_neighbours(beside).filter(|next| next.i != point.i && next.j != point.j) {
                let others = [Point { i: point.i, ..diagonal }, Point { j: point.j, ..diagonal }];
                if parents[grid.index(diagonal)].is_none()
                    && !others.into_iter().any(|other| walls.bars(other))
                {
                    open_set.push(Reverse((length + MOVE_LENGTHS[1], diagonal, point)));
                }
            }
        }
    }
    let (mut path, mut point) = (vec![start], start);
    while point != goal {
        let next = parents[grid.index(point)]?;
        // An islet may lie between four free points. The way along the grid is always clear.
        if next.i != point.i
            && next.j != point.j
            && !walls.is_clear(grid.position(point), grid.position(next))
        {
            path.push(Point { i: next.i, ..point });
        }
        path.push(next);
        point = next;
    }
    Some(path)
}

/// How a corner is cut: slid along the leg after it, slid along the leg before it, or replaced by a point on each.
#[derive(Clone, Copy)]
enum Cut {
    Ahead,
    Behind,
    Across,
}

fn cut_corners(way: &[Place], cut: Cut, walls: &Walls) -> Vec<Place> {
    let mut kept = vec![way[0]];
    for leg in way[1..].windows(2) {
        let (before, corner, after) = (kept[kept.len() - 1], leg[0], leg[1]);
        if walls.is_clear(before, after) {
            continue;
        }
        let detour = |share: f64| {
            let towards = |end: Place| [0, 1].map(|axis| corner[axis] + (end[axis] - corner[axis]) * share);
            match cut {
                Cut::Ahead => vec![before, towards(after), after],
                Cut::Behind => vec![before, towards(before), after],
                Cut::Across => vec![before, towards(before), towards(after), after],
            }
        };
        let [mut clear, mut blocked] = [0.0, 1.0];
        for _ in 0..BISECTIONS {
            let share = f64::midpoint(clear, blocked);
            let is_clear = detour(share).windows(2).all(|leg| walls.is_clear(leg[0], leg[1]));
            *(if is_clear { &mut clear } else { &mut blocked }) = share;
        }
        let shorter = detour(clear);
        if length(&shorter) < (1.0 - LEAST_GAIN) * length(&[before, corner, after]) {
            kept.extend(&shorter[1..shorter.len() - 1]);
        } else {
            kept.push(corner);
        }
    }
    kept.push(way[way.len() - 1]);
    kept
}
