//! Measures the kernels, and gives the figures as one JSON object: on standard output natively,
//! and as a message in a worker. `scripts/bench` runs both and prints the table.
//!
//! Natively, `lull-bench gaps [TABLE.csv…]` gives instead how far the planners that are not exact
//! are above the best route, with random trips through each table.

#[cfg(not(target_arch = "wasm32"))]
mod gaps;
mod kernels;
mod rival;
#[cfg(not(target_arch = "wasm32"))]
mod steering;
#[cfg(not(target_arch = "wasm32"))]
mod trips;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), String> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let mut figures = kernels::Figures::new();
    match arguments.split_first() {
        None => {
            let started = std::time::Instant::now();
            figures.extend(kernels::measure(&|| started.elapsed().as_secs_f64() * 1e3));
        }
        Some((command, tables)) if command == "gaps" => {
            for path in tables.iter().map(std::path::Path::new) {
                figures.extend(gaps::on_table(path).map_err(|error| format!("{}: {error}", path.display()))?);
            }
            figures.extend([gaps::of_models(), gaps::on_scenes(), steering::gaps()].into_iter().flatten());
        }
        Some(_) => return Err("usage: lull-bench [gaps [TABLE.csv…]]".into()),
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
        #[wasm_bindgen(js_name = postMessage)]
        fn post_message(text: &str);
    }

    console_error_panic_hook::set_once();
    post_message(&serde_json::json!(kernels::measure(&now)).to_string());
}
