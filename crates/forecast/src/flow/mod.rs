//! A wind or a current from files, as a velocity on the map.
//!
//! 1. `names` finds the pairs of variables that make a flow, and `choice` reads the one that the user has named.
//! 2. `sorting` takes the flow's `series` and the threat's from the files. `staggered` puts its components on one grid.
//! 3. `period` finds the times that both cover. With no threat, `floor` stands in for one.
//! 4. `laying` reads the `values` that the map needs. It converts their unit (`speed_unit`), and turns them to the map's
//!    axes (`turning`).
//! 5. `field` interpolates between them, in the cells that `locator` finds.

pub(crate) mod choice;
pub(crate) mod field;
pub(crate) mod floor;
pub(crate) mod laying;
mod locator;
pub(crate) mod names;
pub(crate) mod period;
pub(crate) mod series;
pub(crate) mod sorting;
mod speed_unit;
mod staggered;
mod turning;
mod values;
