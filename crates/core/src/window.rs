//! Reads the threat only where a planner goes. On a fine grid that is a small part of each slice.

use std::ops::Range;

use crate::Problem;

pub(crate) struct Window<'a> {
    problem: &'a Problem,
    spans: Vec<Range<usize>>,
    slice: Vec<f32>,
}

impl<'a> Window<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, spans: Vec::new(), slice: Vec::new() }
    }

    /// As [`Problem::open_slice`], but right only in some columns of some rows. The rest may be of any step.
    #[inline]
    pub fn open(&mut self, step: usize, rows: impl Iterator<Item = (usize, Range<usize>)>) -> &[f32] {
        let whole = self.problem.field.whole_slice(step);
        if let (Some(slice), None) = (whole, &self.problem.barriers) {
            return slice;
        }
        self.spans.clear();
        self.spans.resize(self.problem.grid.size, 0..0);
        rows.for_each(|(j, columns)| self.spans[j] = columns);
        self.fill(step, whole)
    }

    fn fill(&mut self, step: usize, whole: Option<&[f32]>) -> &[f32] {
        let Problem { field, grid, barriers, .. } = self.problem;
        self.slice.resize(grid.area(), 0.0);
        if whole.is_none() {
            field.fill_within(step, &self.spans, &mut self.slice);
        }
        let Some(barriers) = barriers else { return &self.slice };
        let worst = self.problem.limited_slice(step);
        for (j, span) in self.spans.iter().enumerate().filter(|(_, span)| span.start < span.end) {
            let row = j * grid.size + span.start..j * grid.size + span.end;
            whole.into_iter().for_each(|whole| self.slice[row.clone()].copy_from_slice(&whole[row.clone()]));
            barriers.screen_row(&mut self.slice, worst.as_deref(), row);
        }
        &self.slice
    }
}

#[cfg(test)]
mod tests {
    use crate::{Costs, Field, Planner, Problem, Scenario};

    #[test]
    fn a_field_that_is_sampled_only_in_part_gives_the_same_plans() {
        for seed in 0..24 {
            let mut scenario = Scenario::random(seed);
            scenario.grid = [16, 21, 32, 43][seed as usize % 4];
            scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
            let [start, goal] = [0, 1].map(|index| scenario.field.peaks[index].to);
            (scenario.start, scenario.goal) = ([start.x, start.y], [goal.x, goal.y]);
            scenario.field.limit = (seed % 3 == 0).then_some(0.4);
            if seed % 5 == 0 {
                (scenario.field.error.size, scenario.field.error.members, scenario.update_at) =
                    (0.3, 3, Some(6.0));
            }
            let field = || Field::sample(&scenario, &mut |_| ()).unwrap();
            for planner in [Planner::Optimal, Planner::KeepMoving, Planner::Multires, Planner::Informed] {
                let [whole, part] = [field(), field().sparse()].map(|field| {
                    planner.plan(&Problem::on_field(&scenario, field).unwrap()).map(|plan| plan.cost)
                });
                let agree = whole
                    .clone()
                    .ok()
                    .zip(part.clone().ok())
                    .map(|(whole, part)| (whole - part).abs() <= 1e-5 * whole);
                assert!(agree.unwrap_or(whole == part), "seed {seed}, {planner}: {whole:?} against {part:?}");
            }
        }
    }
}
