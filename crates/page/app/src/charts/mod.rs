//! Charts are described as plain data (`trip`, `uniform_study`, `multires_study`), and then drawn
//! with plotters (`render`).

mod any_heading_study;
mod axis;
pub mod members;
mod multires_study;
mod prediction;
pub mod render;
pub mod trip;
mod uniform_study;

pub use axis::Axis;
use lull_page::state::study_setup::{Case, StudyKind};
use lull_page::study::StudyRun;

use crate::theme::Ink;

pub type At = [f64; 2];

pub struct Chart {
    pub title: &'static str,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    pub legend: Vec<(String, Ink)>,
}

pub enum Mark {
    /// A filled rectangle between two corners, with its opacity.
    Rectangle([At; 2], Ink, f64),
    /// A line through some points, with its width in pixels.
    Line(Vec<At>, Ink, f64),
    /// A dot that stands for one run of a study. A click on it opens that run.
    Dot(At, Ink, Case),
    /// Text to the right of a point.
    Label(At, String),
}

impl Chart {
    fn new(title: &'static str, x: Axis, y: Axis, marks: Vec<Mark>, legend: &[(&str, Ink)]) -> Self {
        Self { title, x, y, marks, legend: legend.iter().map(|&(name, ink)| (name.into(), ink)).collect() }
    }

    /// Whether the chart holds nothing but its axes and guide lines.
    pub fn is_empty(&self) -> bool {
        self.marks.iter().all(|mark| match mark {
            Mark::Line(points, ink, _) => points.is_empty() || *ink == Ink::Rule,
            Mark::Rectangle([from, to], ..) => from[1] == to[1],
            Mark::Dot(..) | Mark::Label(..) => false,
        })
    }

    /// Each dot's run, and where it is as shares of the plot's width and height.
    pub fn dots(&self) -> impl Iterator<Item = (Case, At)> {
        self.marks.iter().filter_map(|mark| match mark {
            Mark::Dot([x, y], _, case) => Some((*case, [self.x.share(*x), self.y.share(*y)])),
            _ => None,
        })
    }

    /// The chart in words, for a screen reader.
    pub fn description(&self) -> String {
        let names: Vec<_> =
            [&self.y.name, &self.x.name].into_iter().filter(|name| !name.is_empty()).cloned().collect();
        format!("{}: {}", self.title, names.join(" against "))
    }
}

/// The name by which the view Paper asks for a study's chart, and what makes the chart.
type Maker = (&'static str, fn(&StudyRun) -> Chart);

fn makers(run: &StudyRun) -> &'static [Maker] {
    match run.setup.kind {
        StudyKind::Uniform => uniform_study::CHARTS,
        StudyKind::Multires => multires_study::CHARTS,
        StudyKind::AnyHeading => any_heading_study::CHARTS,
    }
}

pub fn count_of_study(run: &StudyRun) -> usize {
    makers(run).len()
}

pub fn of_study(run: &StudyRun, index: usize) -> Option<Chart> {
    Some(makers(run).get(index)?.1(run))
}

pub fn named(run: &StudyRun, name: &str) -> Option<Chart> {
    Some(makers(run).iter().find(|maker| maker.0 == name)?.1(run))
}

/// Bars for the share of runs whose figure is over each threshold. A series has a name, and a figure for each run.
fn shares_over(
    title: &'static str,
    name: &str,
    thresholds: &[f64],
    series: &[(&str, Ink, Vec<f64>)],
) -> Chart {
    let (mut marks, mut tallest, width) = (Vec::new(), 0.0f64, 0.78 / series.len() as f64);
    for (place, &least) in (0..).map(f64::from).zip(thresholds) {
        for (left, (_, ink, figures)) in
            (0..).map(|index| place - 0.39 + f64::from(index) * width).zip(series)
        {
            let share = 100.0 * figures.iter().filter(|&&figure| figure > least).count() as f64
                / figures.len().max(1) as f64;
            marks.push(Mark::Rectangle([[left, share], [left + width - 0.02, 0.0]], *ink, 1.0));
            tallest = tallest.max(share);
        }
    }
    let x = Axis::categories(name, thresholds.iter().map(|least| format!("> {least}")));
    let legend: Vec<_> = series.iter().map(|(name, ink, _)| (*name, *ink)).collect();
    Chart::new(title, x, Axis::linear("share of runs (%)", [0.0, 1.1 * tallest]), marks, &legend)
}

/// A sideways offset from −0.5 to 0.5, which keeps the dots of one category apart. It depends only on the seed, so a
/// dot stays put when the chart is drawn again.
fn jitter(seed: u64) -> f64 {
    (seed % 1_000_003) as f64 * 0.618_034 % 1.0 - 0.5
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}
