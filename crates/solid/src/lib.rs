//! Draws space and time as a solid, with no GPU and no browser.
//!
//! A volume of levels becomes a [`Mesh`], and a [`Lens`] turns that into a [`Relief`] of see-through
//! pixels. The eye is always above, so along any line of sight what is later is nearer: time is the
//! depth. A relief can therefore be cut at any moment without being drawn again.
//!
//! Places are in a box: x and y from −1 to 1, and time from 0 to 1.

mod lens;
mod mesh;
mod relief;

pub use lens::Lens;
pub use mesh::{Mesh, telling_level};
pub use relief::{Relief, Rgba, Skin};
