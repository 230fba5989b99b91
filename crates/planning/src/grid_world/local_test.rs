//! The local test of Cooper and Cowlagi (2018), which guesses from the next two steps whether a wait can pay.
//!
//! A neighbour q passes if waiting at p and then moving to q is cheaper than moving there at once:
//!
//! ```text
//! wait + exposure × threat(p, k + 1)  <  exposure × (threat(q, k + 1) − threat(q, k + 2))
//! ```

use lull_geometry::Point;

use super::{Prices, Rectangle};

/// When a vehicle on a grid may wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Waiting {
    /// Anywhere.
    Always,
    /// Nowhere.
    Never,
    /// Where the local test holds for every neighbour.
    IfEveryNeighbourPasses,
    /// Where it holds for at least one.
    IfAnyNeighbourPasses,
}

impl Waiting {
    /// Whether it is one of the two rules that ask the local test.
    pub fn uses_local_test(self) -> bool {
        !matches!(self, Self::Always | Self::Never)
    }

    /// Whether this rule lets a vehicle wait at `point`. `threat(p, n)` gives the threat at p, n steps from now, where n is
    /// 1 or 2.
    #[inline]
    pub(crate) fn allows(
        self,
        (rectangle, prices): (Rectangle, Prices),
        point: Point,
        steps_left: usize,
        threat: impl Fn(Point, usize) -> f32,
    ) -> bool {
        let passes = |neighbour| {
            let relief =
                prices.exposure * (f64::from(threat(neighbour, 1)) - f64::from(threat(neighbour, 2)));
            prices.step(true, threat(point, 1)) < relief
        };
        match self {
            Self::Always => true,
            Self::Never => false,
            _ if steps_left < 2 => false,
            Self::IfEveryNeighbourPasses => rectangle.neighbours(point).all(passes),
            Self::IfAnyNeighbourPasses => rectangle.neighbours(point).any(passes),
        }
    }
}
