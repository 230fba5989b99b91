//! Marks the work that the page's first screen does not need.

/// Does the work at once. The page's build leaves all that is reached only from here out of its first download.
pub fn later<T, Work: FnOnce() -> T>(work: Work) -> T {
    let mut job = (Some(work), None);
    // The build cuts at the pointer, so no optimizer may see through it.
    std::hint::black_box(run_later::<T, Work> as fn(&mut _))(&mut job);
    job.1.expect("the work has been done")
}

/// The build knows this function by its name.
fn run_later<T, Work: FnOnce() -> T>(job: &mut (Option<Work>, Option<T>)) {
    job.1 = job.0.take().map(|work| work());
}
