//! Predicts from a scenario, without planning, whether waiting will pay. Cooper and Cowlagi (2018) suggest this.
//!
//! The model is a logistic regression: the log odds that waiting pays are a weighted sum of the scenario's features. It is
//! fitted by Newton's method to the first half of a study's runs, and tested on the second.

use lull_core::study::{UniformRow, saving};

use crate::numbers::ranked;

pub const FEATURES: [&str; 7] = [
    "field minimum",
    "wait cost",
    "move cost",
    "peaks",
    "field mean",
    "gradient in space",
    "gradient in time",
];
/// The weights are those of the features, and then a constant.
const WEIGHTS: usize = FEATURES.len() + 1;
/// Each half must have at least this many runs in which waiting pays, and as many in which it does not.
const FEWEST_CASES: usize = 10;
/// A penalty on large weights, which keeps them finite when a feature tells the runs apart perfectly.
const RIDGE: f64 = 1.0;
const NEWTON_STEPS: usize = 12;

/// A run's features with a last one of 1, and whether waiting paid.
type Example = ([f64; WEIGHTS], bool);

/// Whether the optimum beats the best route that never stops, by over 0.01 %.
pub fn waiting_pays(row: &UniformRow) -> bool {
    saving(row.keep_moving, row.optimal) > 1e-4
}

pub struct Prediction {
    /// How far each of the [`FEATURES`] moves the log odds, for one standard deviation of its logarithm.
    pub weights: Vec<f64>,
    /// The ROC curve on the unseen runs: the share of false alarms and the share of finds, as the threshold falls.
    pub curve: Vec<[f64; 2]>,
    /// The area under that curve: the chance that a run in which waiting pays scores above one in which it does not.
    pub auc: f64,
    /// How many runs the model was fitted to, and how many it was tested on.
    pub runs: [usize; 2],
}

impl Prediction {
    /// There is none if the runs have too few of either kind.
    pub fn of(rows: &[UniformRow]) -> Option<Self> {
        let example = |row: &UniformRow| {
            let [mean, in_space, in_time] =
                [row.field_mean, row.space_gradient, row.time_gradient].map(f64::from);
            let features =
                [row.floor, row.wait_cost, row.move_cost, row.peaks as f64, mean, in_space, in_time];
            (
                std::array::from_fn(|index| features.get(index).map_or(1.0, |value| (value + 1e-6).ln())),
                waiting_pays(row),
            )
        };
        Self::from_examples(rows.iter().map(example).collect())
    }

    fn from_examples(mut examples: Vec<Example>) -> Option<Self> {
        let half = examples.len() / 2;
        standardize(&mut examples, half);
        let (seen, unseen) = examples.split_at(half);
        let counts = |examples: &[Example]| {
            [false, true].map(|pays| examples.iter().filter(|example| example.1 == pays).count())
        };
        if [counts(seen), counts(unseen)].as_flattened().iter().any(|&count| count < FEWEST_CASES) {
            return None;
        }
        let (weights, totals) = (fit(seen), counts(unseen));
        let (mut curve, mut at, mut auc) = (vec![[0.0; 2]], [0.0; 2], 0.0);
        for (_, pays) in ranked(unseen.iter().collect(), |example| log_odds(&weights, &example.0)) {
            let (axis, before) = (usize::from(*pays), at[0]);
            at[axis] += 1.0 / totals[axis] as f64;
            auc += (at[0] - before) * at[1];
            curve.push(at);
        }
        Some(Self { weights: weights[..FEATURES.len()].into(), curve, auc, runs: [seen.len(), unseen.len()] })
    }
}

/// Gives each feature a mean of 0 and a standard deviation of 1 over the first examples, which are those that are `seen`.
fn standardize(examples: &mut [Example], seen: usize) {
    for feature in 0..FEATURES.len() {
        let mean_of = |term: &dyn Fn(f64) -> f64| {
            examples[..seen].iter().map(|example| term(example.0[feature])).sum::<f64>() / seen as f64
        };
        let mean = mean_of(&|value| value);
        let deviation = mean_of(&|value| (value - mean).powi(2)).sqrt().max(1e-6);
        examples.iter_mut().for_each(|example| example.0[feature] = (example.0[feature] - mean) / deviation);
    }
}

fn log_odds(weights: &[f64; WEIGHTS], features: &[f64; WEIGHTS]) -> f64 {
    weights.iter().zip(features).map(|(weight, feature)| weight * feature).sum()
}

fn fit(examples: &[Example]) -> [f64; WEIGHTS] {
    let mut weights = [0.0; WEIGHTS];
    for _ in 0..NEWTON_STEPS {
        // Each row is one of the Hessian's, followed by that weight's gradient.
        let mut system = [[0.0; WEIGHTS + 1]; WEIGHTS];
        for (index, row) in system.iter_mut().enumerate() {
            (row[index], row[WEIGHTS]) = (RIDGE, -RIDGE * weights[index]);
        }
        for (features, pays) in examples {
            let chance = 1.0 / (1.0 + (-log_odds(&weights, features)).exp());
            for (row, feature) in system.iter_mut().zip(features) {
                row.iter_mut()
                    .zip(features)
                    .for_each(|(entry, other)| *entry += chance * (1.0 - chance) * feature * other);
                row[WEIGHTS] += (f64::from(*pays) - chance) * feature;
            }
        }
        // The Hessian is positive definite, so Gauss–Jordan elimination needs no pivoting.
        for pivot in 0..WEIGHTS {
            let scaled = system[pivot].map(|entry| entry / system[pivot][pivot]);
            for row in &mut system {
                let factor = row[pivot];
                row.iter_mut().zip(scaled).for_each(|(entry, other)| *entry -= factor * other);
            }
            system[pivot] = scaled;
        }
        weights.iter_mut().zip(system).for_each(|(weight, row)| *weight += row[WEIGHTS]);
    }
    weights
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const TRUE_WEIGHTS: [f64; WEIGHTS] = [-1.5, 0.0, 1.0, 0.5, 0.0, 0.0, -0.5, -1.0];

    /// Examples with features of deviation 1, whose outcomes follow a known logistic model.
    fn examples() -> impl Strategy<Value = Vec<Example>> {
        let example = (prop::array::uniform8(-1.732..1.732), 0.0..1.0).prop_map(|(mut features, draw)| {
            features[WEIGHTS - 1] = 1.0;
            (features, draw < 1.0 / (1.0 + (-log_odds(&TRUE_WEIGHTS, &features)).exp()))
        });
        prop::collection::vec(example, 6000)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::with_cases(3) })]

        #[test]
        fn a_known_model_is_found_again_and_the_area_counts_the_pairs(mut examples in examples()) {
            let found = Prediction::from_examples(examples.clone()).unwrap();
            // A weight's standard error is about 0.06 here.
            assert!(found.weights.iter().zip(TRUE_WEIGHTS).all(|(found, truth)| (found - truth).abs() < 0.25), "{:?}", found.weights);
            standardize(&mut examples, 3000);
            let scores = |pays| examples[3000..].iter().filter(move |example| example.1 == pays).map(|example| found.weights.iter().zip(example.0).map(|(a, b)| a * b).sum::<f64>());
            let (paying, others): (Vec<_>, Vec<_>) = (scores(true).collect(), scores(false).collect());
            let in_order: usize = paying.iter().map(|score| others.iter().filter(|&other| other < score).count()).sum();
            assert!((found.auc - in_order as f64 / (paying.len() * others.len()) as f64).abs() < 1e-9);
        }

        #[test]
        fn the_unseen_half_has_no_say_in_the_weights(mut examples in examples()) {
            let first = Prediction::from_examples(examples.clone()).unwrap();
            examples[3000..].iter_mut().for_each(|example| example.1 ^= true);
            let second = Prediction::from_examples(examples).unwrap();
            assert!(first.weights == second.weights && (first.auc + second.auc - 1.0).abs() < 1e-9);
        }
    }

    #[test]
    fn too_few_cases_give_no_model() {
        assert!(Prediction::of(&[]).is_none());
        assert!(Prediction::from_examples(vec![([1.0; WEIGHTS], false); 500]).is_none());
    }
}
