//! Measures one group of kernels, and gives the figures as one JSON object: on standard output natively,
//! and as a message in a worker. `scripts/bench` runs both and prints the table.
//!
//! Natively, `lull-bench gaps [TABLE.csv…]` gives instead how far the planners that are not exact
//! are above the best route, with random trips through each table.

mod ensemble;
mod flows;
#[cfg(not(target_arch = "wasm32"))]
mod gaps;
mod kernels;
mod limit;
mod races;
mod rival;
mod scenes;
#[cfg(not(target_arch = "wasm32"))]
mod steering;
mod timing;
#[cfg(not(target_arch = "wasm32"))]
mod trips;

fn measure(group: &str, clock: lull_core::study::Clock) -> Option<timing::Figures> {
    match group {
        "rivals" => Some(races::measure(clock)),
        "kernels" => Some(kernels::measure(clock)),
        "members" => Some(ensemble::measure(clock)),
        "flows" => Some(flows::measure(clock)),
        _ => None,
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), String> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let mut figures = timing::Figures::new();
    match arguments.split_first() {
        Some((command, tables)) if command == "gaps" => {
            for path in tables.iter().map(std::path::Path::new) {
                figures.extend(gaps::on_table(path).map_err(|error| format!("{}: {error}", path.display()))?);
            }
            figures.extend([gaps::of_models(), gaps::on_scenes(), steering::gaps()].into_iter().flatten());
        }
        other => {
            let (group, started) = (other.and_then(|(group, _)| group.to_str()), std::time::Instant::now());
            let found = measure(group.unwrap_or_default(), &|| started.elapsed().as_secs_f64() * 1e3);
            figures = found.ok_or("usage: lull-bench GROUP, or lull-bench gaps [TABLE.csv…]")?;
        }
    }
    println!("{}", serde_json::json!(figures));
    Ok(())
}

#[cfg(target_arch = "wasm32")]
fn main() {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance)]
        fn now() -> f64;
        /// The worker is named after its group.
        #[wasm_bindgen(thread_local_v2, js_name = name)]
        static GROUP: String;
        #[wasm_bindgen(js_name = postMessage)]
        fn post_message(text: &str);
    }

    console_error_panic_hook::set_once();
    post_message(&serde_json::json!(GROUP.with(|group| measure(group, &now))).to_string());
}
