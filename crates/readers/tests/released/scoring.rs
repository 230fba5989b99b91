use super::*;
use lull_core::scoring::*;

fn mistake() {
    fields!(Mistake { step: usize, taken: Action, best: Action, loss: f64, .. });
    implements!(Mistake: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + AutoTraits);
}

fn route() {
    let _: usize = Route::MOST_BYTES;
    let _: fn(&[u8]) -> bool = Route::is_meant;
    let _: fn(&[u8], &Problem) -> Result<Route, String> = Route::read;
    let _: fn(&Route) -> Option<&[Point]> = Route::path;
    let _: fn(&Route, &Verdict, &Problem) -> Option<Plan> = Route::plan;
    implements!(Route: Clone + Debug + AutoTraits);
}

fn mark_of_a_route() {
    fields!(Mark { cost: f64, best: f64, worst: Option<Mistake>, .. });
    let _: fn(&Mark) -> f64 = Mark::gap;
    let _: fn(&Mark) -> bool = Mark::steers;
    implements!(Mark: Clone + Copy + Debug + PartialEq + AutoTraits);
}

fn rejection() {
    fields!(Rejection { reason: String, row: Option<usize>, .. });
    implements!(Rejection: Clone + Debug + PartialEq + AutoTraits);
}

fn functions() {
    let _: &str = IN_A_FLOW;
    let _: fn(f64, f64) -> f64 = gap_of;
    let _: fn(&Problem, &[Result<Route, String>], Progress) -> Vec<Verdict> = mark;
    let _: fn(_) -> &'static str = fault_in_words;
    _ = |marked: Vec<(&str, &Result<Mark, Rejection>)>| -> String { to_csv(marked) };
}
