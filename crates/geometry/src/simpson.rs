//! The threat along a straight leg through space and time, by adaptive Simpson's rule.

/// Halved this often, a leg is resolved to a millionth, which is about all that f32 can tell apart.
pub const HALVINGS_IN_F32: u32 = 20;
/// The most halvings that f64 can tell apart.
pub const HALVINGS_IN_F64: u32 = 52;

/// In the tail of a peak the threat grows by a large factor over a short way. If the second difference of three samples is
/// less than this share of their mean, Simpson's rule is accurate to a relative 2e-4 even there.
const MOST_BEND: f64 = 0.2;

/// The threat on a leg, as three functions of the share of the way along it.
pub struct Integrand<T, S, B> {
    /// The threat at a share.
    pub threat: T,
    /// Whether three samples are enough between two shares. The samples alone cannot tell, since they could miss a thin
    /// ridge.
    pub is_smooth: S,
    /// An upper bound on the threat between two shares. It is used where three samples are not enough and no halving is
    /// left.
    pub bound: B,
}

impl<T: Fn(f64) -> f32, S: Fn(f64, f64) -> bool, B: Fn(f64, f64) -> f32> Integrand<T, S, B> {
    /// The mean threat on the leg, and the highest. A piece of the leg is halved at most `halvings` times.
    pub fn integrate(&self, halvings: u32) -> (f64, f32) {
        self.between([0.0, 1.0].map(|share| (share, (self.threat)(share))), halvings)
    }

    fn between(&self, [from, to]: [(f64, f32); 2], halvings: u32) -> (f64, f32) {
        let share = (from.0 + to.0) / 2.0;
        let middle = (share, (self.threat)(share));
        let [first, second, third] = [from.1, middle.1, to.1].map(f64::from);
        let (mean, most) = ((first + 4.0 * second + third) / 6.0, from.1.max(middle.1).max(to.1));
        let is_straight = (first - 2.0 * second + third).abs() <= MOST_BEND * mean + 1e-12;
        if is_straight && (self.is_smooth)(from.0, to.0) {
            return (mean, most);
        }
        if halvings == 0 {
            return (mean, most.max((self.bound)(from.0, to.0)));
        }
        let [first, second] = [[from, middle], [middle, to]].map(|ends| self.between(ends, halvings - 1));
        ((first.0 + second.0) / 2.0, first.1.max(second.1))
    }
}
