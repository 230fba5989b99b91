//! Whole visits to the page, played with no browser. `tab` stands in for one.

mod any_visit;
mod barriers;
mod coast;
mod drafts;
mod driving;
mod exploring;
mod files;
mod flow_files;
mod flows;
mod forecasts;
mod keeping;
mod learning;
mod markup;
mod members;
mod own_work;
mod paper;
mod roads;
mod searching;
mod sequences;
mod side_effects;
mod space_time;
mod steering;
mod steps;
mod tab;
mod workers;
