//! A curved grid on the map, and the way from a place to its column and row.

use lull_geometry::polygon::{Place, bounds};

const MOST_BINS: f64 = 1024.0;
/// A cell wider than this many spacings is ignored: it spans a seam, joining two far ends of the grid.
const WIDEST_CELL: f64 = 12.0;
/// A place up to this share of a cell outside the cell still counts as inside, to allow for f32 rounding.
const SLACK: f64 = 2e-3;

pub(crate) struct Mesh {
    /// Where each point is on the map, row by row. It is NaN if that is unknown or far away.
    pub nodes: Vec<[f32; 2]>,
    pub width: usize,
    pub half_width: f64,
    /// The distance between neighbours, along the axis on which they are further apart.
    pub spacing: f64,
    /// The map is cut into this many bins a side.
    bins: usize,
    /// The cells that may overlap each bin, bin by bin.
    cells: Vec<u32>,
    /// Where each bin's cells begin.
    starts: Vec<u32>,
}

impl Mesh {
    pub fn new(nodes: Vec<[f32; 2]>, width: usize, half_width: f64, spacing: f64) -> Self {
        let bins = (half_width / spacing).clamp(1.0, MOST_BINS) as usize;
        let mut mesh =
            Self { nodes, width, half_width, spacing, bins, cells: Vec::new(), starts: Vec::new() };
        let cells = || (0..mesh.nodes.len() - width).filter(|cell| cell % width != width - 1);
        let overlaps =
            || cells().flat_map(|cell| mesh.bins_over(cell).map(move |bin| [bin as u32, cell as u32]));
        let mut starts = vec![0; bins * bins + 1];
        overlaps().for_each(|[bin, _]| starts[bin as usize] += 1);
        (1..starts.len()).for_each(|bin| starts[bin] += starts[bin - 1]);
        let mut listed = vec![0; starts[bins * bins] as usize];
        for [bin, cell] in overlaps() {
            starts[bin as usize] -= 1;
            listed[starts[bin as usize] as usize] = cell;
        }
        (mesh.cells, mesh.starts) = (listed, starts);
        mesh
    }

    fn corners(&self, cell: usize) -> [Place; 4] {
        [0, 1, self.width, self.width + 1].map(|step| self.nodes[cell + step].map(f64::from))
    }

    fn bin(&self, at: f64) -> usize {
        (((at / self.half_width + 1.0) / 2.0 * self.bins as f64) as usize).min(self.bins - 1)
    }

    fn bins_over(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let corners = self.corners(cell);
        let [low, high] = bounds(&corners);
        let is_whole = corners.iter().all(|corner| !corner[0].is_nan())
            && (0..2).all(|axis| high[axis] - low[axis] <= WIDEST_CELL * self.spacing);
        let lines = |axis: usize| {
            self.bin(low[axis] - SLACK * self.spacing)..if is_whole {
                self.bin(high[axis] + SLACK * self.spacing) + 1
            } else {
                0
            }
        };
        let (columns, bins) = (lines(0), self.bins);
        lines(1).flat_map(move |j| columns.clone().map(move |i| j * bins + i))
    }

    /// The column and row of a place, each with its fraction, unless it is off the grid.
    pub fn locate(&self, place: Place) -> Option<Place> {
        let bin = self.bin(place[1]) * self.bins + self.bin(place[0]);
        self.cells[self.starts[bin] as usize..self.starts[bin + 1] as usize].iter().find_map(|&cell| {
            let [right, up] = within(self.corners(cell as usize), place)?;
            Some([(cell as usize % self.width) as f64 + right, (cell as usize / self.width) as f64 + up])
        })
    }
}

/// How far along a cell's two sides a place is, if it is inside: the inverse of bilinear interpolation, by Newton's method.
fn within(corners @ [a, b, c, d]: [Place; 4], place: Place) -> Option<Place> {
    let [low, high] = bounds(&corners);
    if (0..2)
        .any(|axis| (place[axis] - low[axis].midpoint(high[axis])).abs() > 0.51 * (high[axis] - low[axis]))
    {
        return None;
    }
    let [mut right, mut up] = [0.5; 2];
    for _ in 0..4 {
        let twist = |axis: usize| a[axis] - b[axis] - c[axis] + d[axis];
        let along = [0, 1].map(|axis| b[axis] - a[axis] + up * twist(axis));
        let across = [0, 1].map(|axis| c[axis] - a[axis] + right * twist(axis));
        let miss = [0, 1].map(|axis| place[axis] - a[axis] - right * along[axis] - up * (c[axis] - a[axis]));
        let area = along[0] * across[1] - along[1] * across[0];
        right += (miss[0] * across[1] - miss[1] * across[0]) / area;
        up += (along[0] * miss[1] - along[1] * miss[0]) / area;
    }
    [right, up]
        .iter()
        .all(|share| (-SLACK..=1.0 + SLACK).contains(share))
        .then(|| [right, up].map(|share| share.clamp(0.0, 1.0)))
}
