//! One axis of a table's grid: its values in order, and which of them each spelling means.

use crate::ascending;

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

    /// As [`Axis::new`], but cuts the circle at its widest gap, so that an area across the date
    /// line or the prime meridian stays in one piece.
    pub fn of_longitudes(degrees: &[f64]) -> Self {
        let sorted = Self::new(degrees).values;
        let outside = sorted[0] + 360.0 - sorted[sorted.len() - 1];
        let gaps = sorted.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
        let widest =
            gaps.clone().fold((0.0, sorted[0]), |widest, gap| if gap.0 > widest.0 { gap } else { widest });
        // A whole globe has no gap to speak of, and stays as it was written.
        let usual = median(gaps.map(|gap| gap.0).collect());
        let is_split = widest.0 > 1.5 * outside && (widest.0 > 1.5 * usual || widest.0 > 180.0);
        let unwrapped: Vec<_> =
            degrees.iter().map(|&at| if is_split && at < widest.1 { at + 360.0 } else { at }).collect();
        Self::new(&unwrapped)
    }

    /// A value that few rows use and that breaks the usual spacing: a slip, and no line of the grid.
    /// Taken at its word it would put a wall of missing values across the map.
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

fn median(values: Vec<f64>) -> f64 {
    ascending(&values).get(values.len() / 2).map_or(f64::NAN, |&middle| values[middle])
}
