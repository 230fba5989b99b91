//! Measures the kernels, and gives the figures as one JSON object: on standard output natively,
//! and as a message in a worker. `scripts/bench` runs both and prints the table.

mod kernels;
mod rival;

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    let started = std::time::Instant::now();
    let mut figures = kernels::measure(&|| started.elapsed().as_secs_f64() * 1e3);
    // These do not depend on the platform.
    figures.extend(gaps());
    println!("{}", serde_json::json!(figures));
}

/// The mean, median and worst gap of each model of a large cell, on 100 seeds and on the three peaks.
#[cfg(not(target_arch = "wasm32"))]
fn gaps() -> kernels::Figures {
    use lull_core::study::{MultiresRow, Ranges, gap};
    use lull_core::{CellModel, Planner, Problem};

    let mut figures = kernels::Figures::new();
    for (name, model) in [("refined", CellModel::Refined), ("paper", CellModel::Paper)] {
        for depth in 4..=7 {
            let gap_of = |seed| {
                let problem =
                    Problem::new(&MultiresRow::scenario(&Ranges::PAPER, model, (seed, depth))).unwrap();
                let [drive, optimum] =
                    [Planner::Multires, Planner::Optimal].map(|planner| planner.plan(&problem).unwrap().cost);
                100.0 * gap(drive, optimum)
            };
            let mut gaps: Vec<_> = (0..100).map(Some).map(gap_of).collect();
            gaps.sort_by(f64::total_cmp);
            let summary = [
                ("mean", gaps.iter().sum::<f64>() / 100.0),
                ("median", gaps[49].midpoint(gaps[50])),
                ("worst", gaps[99]),
                ("three_peaks", gap_of(None)),
            ];
            figures.extend(summary.map(|(figure, value)| (format!("gap_{name}_{depth}_{figure}"), value)));
        }
    }
    figures
}

#[cfg(target_arch = "wasm32")]
fn main() {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance)]
        fn now() -> f64;
        #[wasm_bindgen(js_name = postMessage)]
        fn post_message(text: &str);
    }

    console_error_panic_hook::set_once();
    post_message(&serde_json::json!(kernels::measure(&now)).to_string());
}
