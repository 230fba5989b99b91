//! The camera of the 3-D view, which projects a place in the box onto the screen. It has no perspective, so a wait is
//! always vertical.

/// The box's height, where its width is 2.
pub(crate) const HEIGHT: f64 = 2.0;
/// By this tilt, in degrees, the turn and the solids have come in fully.
const FULL_TILT: f64 = 45.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    centre: [f64; 2],
    scale: f64,
    /// The sine and cosine of the turn, and of the tilt.
    turn: (f64, f64),
    tilt: (f64, f64),
    /// How far the 3-D view has faded in: 0 on the flat map, and 1 from `FULL_TILT` on.
    pub presence: f64,
}

impl Lens {
    /// With no tilt the map fills a square of this `side` about `centre`. Tilted, the box may spread to `width`.
    pub fn new(centre: [f64; 2], side: f64, width: f64, tilt: f64, turn: f64) -> Self {
        let presence = (tilt / FULL_TILT).min(1.0);
        let presence = presence * (2.0 - presence);
        let (turn, tilt) = ((turn * presence).to_radians().sin_cos(), tilt.to_radians().sin_cos());
        // The room for the widest turn is kept, so that the box does not pulse as it turns.
        let reach = 2.0 * (1.0 + presence * (2f64.sqrt() - 1.0)).max(turn.0.abs() + turn.1.abs());
        let scale =
            ((side + presence * (width - side)) / reach).min(side / (reach * tilt.1 + HEIGHT * tilt.0));
        Self { centre, scale, turn, tilt, presence }
    }

    pub fn pixel(&self, [x, y, time]: [f64; 3]) -> [f64; 2] {
        let [right, up, _] = self.seen([x, y, HEIGHT * (time - 0.5)]);
        [self.centre[0] + self.scale * right, self.centre[1] - self.scale * up]
    }

    /// A direction in the camera's frame: its parts to the right, upwards, and towards the eye.
    pub(crate) fn seen(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let ((turn_sin, turn_cos), (tilt_sin, tilt_cos)) = (self.turn, self.tilt);
        let (right, away) = (x * turn_cos - y * turn_sin, x * turn_sin + y * turn_cos);
        [right, away * tilt_cos + z * tilt_sin, z * tilt_cos - away * tilt_sin]
    }

    /// The left, top, width and height of the box on the screen.
    pub fn bounds(&self) -> [f64; 4] {
        let across = self.scale * (self.turn.0.abs() + self.turn.1.abs());
        let down = across * self.tilt.1 + self.scale * HEIGHT / 2.0 * self.tilt.0;
        [self.centre[0] - across, self.centre[1] - down, 2.0 * across, 2.0 * down]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_no_tilt_it_is_the_flat_map() {
        let lens = Lens::new([300.0, 200.0], 400.0, 600.0, 0.0, 77.0);
        assert_eq!(
            [[-1.0, 1.0, 0.0], [1.0, -0.5, 0.9]].map(|place| lens.pixel(place)),
            [[100.0, 0.0], [500.0, 300.0]]
        );
    }

    #[test]
    fn time_rises_straight_up_and_the_box_stays_in_its_room() {
        for (tilt, turn) in (1..=17).flat_map(|tilt| (-12..=12).map(move |turn| (5 * tilt, 15 * turn))) {
            let lens = Lens::new([300.0, 200.0], 400.0, 600.0, tilt.into(), turn.into());
            for [x, y] in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]] {
                let [early, late] = [0.0, 1.0].map(|time| lens.pixel([x, y, time]));
                assert!(early[0] == late[0] && late[1] < early[1]);
                assert!((-1e-9..600.1).contains(&early[0]) && late[1] > -1e-9 && early[1] < 400.1);
            }
        }
    }
}
