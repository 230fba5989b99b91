//! One axis of a table's grid: its values in order, and the value that each *spelling* stands for. A spelling is one of the
//! distinct texts in a column, so `1.5` and `1.50` are two spellings of one value.

use lull_geometry::ascending;

use crate::framing::median;

#[derive(Clone)]
pub(super) struct Axis {
    /// Ascending.
    pub values: Vec<f64>,
    /// For each spelling, its index in `values`.
    pub indices: Vec<usize>,
}

impl Axis {
    /// Sorts the spellings' numbers, and merges those that differ only by rounding.
    pub fn new(numbers: &[f64]) -> Self {
        let order = ascending(numbers);
        let rounding = 1e-7 * (numbers[order[order.len() - 1]] - numbers[order[0]]);
        let mut axis = Self { values: Vec::new(), indices: vec![0; numbers.len()] };
        for spelling in order {
            if axis.values.last().is_none_or(|last| numbers[spelling] - last > rounding) {
                axis.values.push(numbers[spelling]);
            }
            axis.indices[spelling] = axis.values.len() - 1;
        }
        axis
    }

    fn gaps(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The axis with fewer values, if they come in clusters that are far tighter than the grid, as when
    /// frames were written with different precision. Each cluster takes the value that most rows have.
    pub fn without_jitter(&self, rows_by_value: &[usize]) -> Option<Self> {
        let gaps: Vec<_> = self.gaps().collect();
        let sorted: Vec<_> = ascending(&gaps).into_iter().map(|index| gaps[index]).collect();
        let span = self.values[self.values.len() - 1] - self.values[0];
        let jitter = sorted.windows(2).rfind(|pair| pair[1] > 20.0 * pair[0] && pair[0] < 0.01 * span)?[0];
        let all: Vec<_> = (0..self.values.len()).collect();
        let (mut values, mut places) = (Vec::new(), Vec::new());
        for cluster in all.chunk_by(|&a, &b| self.values[b] - self.values[a] <= jitter) {
            places.extend(cluster.iter().map(|_| values.len()));
            let rank = |&&index: &&usize| {
                (rows_by_value[index], std::cmp::Reverse(self.values[index].to_string().len()))
            };
            values.push(self.values[*cluster.iter().max_by_key(rank)?]);
        }
        Some(Self { values, indices: self.indices.iter().map(|&index| places[index]).collect() })
    }

    /// Returns each gap between values as a multiple of the smallest gap, or `None` unless all are whole multiples.
    pub fn steps(&self) -> Option<Vec<usize>> {
        let least = self.gaps().fold(f64::INFINITY, f64::min);
        let whole = |gap: f64| {
            Some((gap / least).round())
                .filter(|steps| (gap / least - steps).abs() < 0.01 * steps && *steps < 1e4)
        };
        self.gaps().map(|gap| whole(gap).map(|steps| steps as usize)).collect()
    }

    /// Inserts evenly spaced values, so that gap n is cut into `steps[n]` equal parts.
    pub fn fill_gaps(&mut self, steps: &[usize]) {
        let (mut values, mut places) = (vec![self.values[0]], vec![0]);
        for (pair, &steps) in self.values.windows(2).zip(steps) {
            values.extend(
                (1..steps)
                    .map(|step| pair[0] + (pair[1] - pair[0]) * step as f64 / steps as f64)
                    .chain([pair[1]]),
            );
            places.push(values.len() - 1);
        }
        *self = Self { values, indices: self.indices.iter().map(|&index| places[index]).collect() };
    }

    /// Returns the index of a value that few rows use and that breaks the usual spacing, which is probably a typing mistake.
    /// As a line of the grid, it would put a wall of missing values across the map.
    pub fn stray(&self, rows_by_value: &[usize]) -> Option<usize> {
        let busiest = rows_by_value.iter().max()?;
        let is_rare = |index: &usize| 4 * rows_by_value[*index] <= *busiest;
        let common: Vec<_> =
            (0..self.values.len()).filter(|index| !is_rare(index)).map(|index| self.values[index]).collect();
        let spacing = median(common.windows(2).map(|pair| pair[1] - pair[0]).collect());
        let is_spaced = |pair: &[f64]| ((pair[1] - pair[0]) / spacing - 1.0).abs() < 0.2;
        let gaps_beside = |index: usize| {
            self.values[index.saturating_sub(1)..(index + 2).min(self.values.len())].windows(2)
        };
        (0..self.values.len()).filter(is_rare).find(|&index| {
            !gaps_beside(index).any(is_spaced)
                || gaps_beside(index).any(|pair| pair[1] - pair[0] < 0.5 * spacing)
        })
    }
}
