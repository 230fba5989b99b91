//! A value that changes over time, such as how long a road takes.

/// Rows of `[time, value]`. The value is linear between the rows, and is held beyond the first and the last.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(Vec<[f64; 2]>);

impl Profile {
    /// It is `None` unless there is a row, every number is finite, the times rise and no value is negative.
    pub fn new(rows: Vec<[f64; 2]>) -> Option<Self> {
        let is_sound = |&[time, value]: &[f64; 2]| time.is_finite() && value.is_finite() && value >= 0.0;
        let rises = rows.windows(2).all(|pair| pair[0][0] < pair[1][0]);
        (!rows.is_empty() && rises && rows.iter().all(is_sound)).then_some(Self(rows))
    }

    /// The value at a time.
    pub fn at(&self, time: f64) -> f64 {
        let next = self.next_row(time);
        let ([from, low], [to, high]) = (self.0[next.saturating_sub(1)], self.0[next.min(self.0.len() - 1)]);
        if to > from { low + (high - low) / (to - from) * (time - from) } else { low }.max(0.0)
    }

    pub(super) fn least(&self) -> f64 {
        self.0.iter().map(|&[_, value]| value).fold(f64::INFINITY, f64::min)
    }

    /// The sum of the values at the steps from `first` to `last`, where a step lasts `step_time`.
    ///
    /// Between two rows the values are an arithmetic series, so a long road takes no longer to price than a short one.
    pub(super) fn sum(&self, mut first: usize, last: usize, step_time: f64) -> f64 {
        let (time, mut sum) = (|step: usize| step as f64 * step_time, 0.0);
        while first <= last {
            let next_row = self.0.get(self.next_row(time(first)));
            let end = next_row.map_or(last, |[time, _]| ((time / step_time) as usize).clamp(first, last));
            sum += (end - first + 1) as f64 * (self.at(time(first)) + self.at(time(end))) / 2.0;
            first = end + 1;
        }
        sum
    }

    /// The index of the first row after a time.
    fn next_row(&self, time: f64) -> usize {
        self.0.partition_point(|row| row[0] <= time)
    }
}
