//! The charts of the logistic model that predicts whether waiting pays.

use lull_page::study::StudyRun;
use lull_page::study::prediction::FEATURES;

use super::{Axis, Chart, Mark, largest};
use crate::theme::Ink;

/// The ROC curve, over the diagonal that guessing would give.
pub fn curve(study: &StudyRun) -> Chart {
    let mut marks = vec![Mark::Line(vec![[0.0; 2], [100.0; 2]], Ink::Rule, 1.0)];
    if let Some(prediction) = &study.prediction {
        let points = prediction.curve.iter().map(|point| point.map(|share| 100.0 * share));
        marks.extend([
            Mark::Line(points.collect(), Ink::Wait, 2.5),
            Mark::Label([55.0, 30.0], format!("AUC {:.2}", prediction.auc)),
        ]);
    }
    let [x, y] = ["false alarms (%)", "found where it pays (%)"].map(|name| Axis::linear(name, [0.0, 100.0]));
    Chart::new("Predicting that waiting pays, on unseen seeds", x, y, marks, &[])
}

pub fn weights(study: &StudyRun) -> Chart {
    let weights = || study.prediction.iter().flat_map(|prediction| prediction.weights.iter().rev().copied());
    let bar = |(row, weight): (f64, f64)| {
        let ink = if weight > 0.0 { Ink::Wait } else { Ink::Rival };
        Mark::Rectangle([[weight.min(0.0), row + 0.35], [weight.max(0.0), row - 0.35]], ink, 1.0)
    };
    let reach = 1.1 * largest(weights().map(f64::abs));
    let (x, y) = (
        Axis::linear("weight in the log odds", [-reach, reach]),
        Axis::categories("", FEATURES.iter().rev().map(|&name| name.into())),
    );
    Chart::new(
        "What the prediction goes by",
        x,
        y,
        (0..).map(f64::from).zip(weights()).map(bar).collect(),
        &[],
    )
}
