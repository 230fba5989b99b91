//! Which cells touch each other.

use lull_geometry::Point;

use crate::multires::cells::Cell;

/// Which cells share a stretch of edge.
pub(super) struct CellGraph {
    size: usize,
    /// The cell that holds each point.
    owners: Vec<usize>,
    /// For each cell, the cells that it touches.
    pub neighbours: Vec<Vec<usize>>,
}

impl CellGraph {
    /// Two cells are joined only if some move from one to the other starts and ends outside the `walled` points.
    pub fn new(size: usize, cells: &[Cell], walled: Option<&[bool]>) -> Self {
        let mut graph =
            Self { size, owners: vec![0; size * size], neighbours: vec![Vec::new(); cells.len()] };
        for (index, &Cell { corner: Point { i, j }, side }) in cells.iter().enumerate() {
            (j..j + side).for_each(|j| graph.owners[j * size + i..][..side].fill(index));
        }
        let is_open = |&Point { i, j }: &Point| {
            i < size && j < size && !walled.is_some_and(|walled| walled[j * size + i])
        };
        for (index, &Cell { corner: Point { i, j }, side }) in cells.iter().enumerate() {
            let east = (0..side).map(|along| [i + side - 1, i + side].map(|i| Point { i, j: j + along }));
            let north = (0..side).map(|along| [j + side - 1, j + side].map(|j| Point { i: i + along, j }));
            for [_, outside] in east.chain(north).filter(|ends| ends.iter().all(is_open)) {
                let other = graph.owner(outside);
                if !graph.neighbours[index].contains(&other) {
                    graph.neighbours[index].push(other);
                    graph.neighbours[other].push(index);
                }
            }
        }
        graph
    }

    pub fn owner(&self, point: Point) -> usize {
        self.owners[point.j * self.size + point.i]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::multires::cells::decompose;

    /// Each line of the file is one case. Its numbers are D, the vehicle's i and j, the count of edges, and the cells.
    #[test]
    fn cells_and_edges_match_the_reference() {
        let numbers = |line: &str| -> Vec<usize> {
            line.split(|letter: char| !letter.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect()
        };
        let lines = include_str!("../../../../../tests/reference/cells.json").lines();
        let cases: Vec<_> = lines.map(numbers).filter(|case| !case.is_empty()).collect();
        assert_eq!(cases.len(), 13);
        for case in cases {
            let [depth, i, j, edges, ref rest @ ..] = case[..] else { panic!("a case is cut short") };
            let cells = decompose(1 << depth, Point { i, j }, 2);
            let ends: usize = CellGraph::new(1 << depth, &cells, None).neighbours.iter().map(Vec::len).sum();
            assert_eq!(ends, 2 * edges);
            let mut found: Vec<_> =
                cells.iter().map(|cell| [cell.corner.i, cell.corner.j, cell.side]).collect();
            let mut expected = rest.as_chunks().0.to_vec();
            found.sort();
            expected.sort();
            assert_eq!(found, expected);
        }
    }
}
