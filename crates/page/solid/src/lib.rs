//! Draws space and time as a solid, with no GPU and no browser.
//!
//! A volume of levels becomes a [`Mesh`]. Seen through a [`Lens`], which is an orthographic camera, the mesh becomes a
//! [`Relief`]: an image that keeps the nearest few see-through surfaces at each pixel. The eye is always above, so
//! along any line of sight a later time is nearer, and time can serve as the depth. A relief can therefore be cut at
//! any moment without being drawn again.
//!
//! Places are in a box: x and y from −1 to 1, and time from 0 to 1.

mod lens;
mod mesh;
mod relief;

pub use lens::Lens;
pub use mesh::{Mesh, tube_level};
pub use relief::{Material, Relief, Rgba};
