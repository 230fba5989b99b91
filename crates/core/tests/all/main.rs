//! The crate from the outside. These are one program, which builds and runs in far less time than one for each file.

mod any_heading;
mod barriers;
mod common;
mod ensemble;
mod figure;
mod flows;
mod formula;
mod multires;
mod partial_sampling;
mod planners;
mod reference;
mod roads;
mod scenario_file;
mod scoring;
mod study;
mod table;
mod timing;
mod via;
mod worst_value;
