//! Whole visits to the page, played with no browser. `tab` stands in for one.

mod any_visit;
mod exploring;
mod files;
mod learning;
mod markup;
mod steps;
mod tab;
mod workers;
