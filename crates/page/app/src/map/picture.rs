//! What every part of the map is drawn from, and where a place is on it.

use lull_core::Point;
use lull_page::Page;
use lull_page::geometry::{Pixel, Viewport};
use lull_page::plans::Plans;
use lull_page::state::State;
use lull_protocol::Overlay;
use lull_solid::Lens;

use crate::surface::Surface;

/// A place on a track: x, y and time.
pub type Row = [f64; 3];

#[derive(Clone, Copy)]
pub struct Picture<'a> {
    pub surface: &'a Surface,
    /// The viewport of the flat map. Anything drawn in its pixels can be laid on a plane of the tilted map by
    /// [`Picture::on_plane`].
    pub view: Viewport,
    pub lens: Option<Lens>,
    pub page: &'a Page,
    pub plans: &'a Plans,
    pub state: &'a State,
    pub time: f64,
}

impl Picture<'_> {
    /// Where a point is on the flat map.
    pub fn pixel(&self, point: Point) -> Pixel {
        self.view.pixel(self.plans.grid.position(point))
    }

    /// Where a place is at a time, whether the map is flat or tilted.
    pub fn place(&self, [x, y]: [f64; 2], time: f64) -> Pixel {
        let (half_width, share) = (self.view.half_width, time / self.horizon());
        self.lens.map_or_else(
            || self.view.pixel([x, y]),
            |lens| lens.pixel([x / half_width, y / half_width, share]),
        )
    }

    pub fn state_pixel(&self, point: Point, step: usize) -> Pixel {
        self.place(self.plans.grid.position(point), self.plans.grid.time(step))
    }

    /// Gives each grid point a square of colour around it.
    pub fn paint_points(&self, colour: &dyn Fn(usize) -> [u8; 4]) {
        let grid = self.plans.grid;
        let [left, top] = self.view.grid_pixel(&grid, [-0.5, grid.shape()[1] as f64 - 0.5]);
        let [width, height] = grid.shape().map(|count| count as f64 * grid.spacing * self.view.scale());
        let pixels: Vec<_> = (0..grid.area()).map(colour).collect();
        self.surface.paint(&pixels, grid.shape()[0], [left, top, width, height], false);
    }

    /// The overlay that the live worker last computed for the map's layer.
    pub fn overlay(&self) -> Option<&Overlay> {
        self.page.layers.overlay.answer(self.plans).map(|overlay| &**overlay)
    }

    pub fn horizon(&self) -> f64 {
        self.plans.subject.scenario.horizon
    }

    /// How far the 3-D view has faded in: 0 on the flat map, and 1 once the map is well tilted.
    pub fn presence(&self) -> f64 {
        self.lens.map_or(0.0, |lens| lens.presence)
    }

    pub fn frame(&self) -> [f64; 4] {
        [self.view.left, self.view.top, self.view.width, self.view.height]
    }

    /// Runs `draw`, clipped to the map's edge. On the tilted map, what it draws is laid on the horizontal plane of
    /// `time`.
    pub fn on_plane(&self, time: f64, draw: impl FnOnce()) {
        let (context, [left, top, width, height]) = (&self.surface.context, self.frame());
        context.save();
        if self.lens.is_some() {
            let [[x, y], right, down] =
                [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|pixel| self.place(self.view.position(pixel), time));
            _ = context.transform(right[0] - x, right[1] - y, down[0] - x, down[1] - y, x, y);
        }
        context.begin_path();
        context.rect(left, top, width, height);
        context.clip();
        draw();
        context.restore();
    }

    /// Runs `draw`, and cuts off what it draws outside an enlarged map's frame.
    pub fn within_view(&self, draw: impl FnOnce()) {
        if self.view.zoom > 1.0 { self.on_plane(0.0, draw) } else { draw() }
    }

    /// The pixels of a track's two ends and of its turns. Waypoints along a straight line are left out, since they
    /// would only slow the drawing.
    pub fn corners(&self, track: &[Row]) -> Vec<Pixel> {
        let mut pixels: Vec<_> = track.iter().map(|&[x, y, time]| self.place([x, y], time)).collect();
        pixels.dedup();
        let goes_on = |run: &[Pixel]| {
            let [[a, b], [c, d]] = [0, 1].map(|leg| [0, 1].map(|axis| run[leg + 1][axis] - run[leg][axis]));
            (a * d - b * c).abs() < 1e-6 && a * c + b * d > 0.0
        };
        let turns = pixels.windows(3).filter(|run| !goes_on(run)).map(|run| &run[1]);
        pixels.first().into_iter().chain(turns).chain(pixels.last()).copied().collect()
    }
}
