//! The handles by which peaks are edited.

use lull_core::Peak;
use lull_page::tools::editor::Handle;

use super::marks::DIAMOND;
use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

const SQUARE: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

pub(super) fn draw(picture: &Picture, peaks: &[Peak], selected: usize) {
    let Picture { surface, view, .. } = picture;
    for peak in peaks {
        surface.trace_circle(Handle::Centre.pixel(peak, view), 5.0);
        surface.stamp(Ink::Threat);
    }
    let Some(peak) = peaks.get(selected) else { return };
    let [centre, end, size] = Handle::ALL.map(|handle| handle.pixel(peak, view));
    picture.on_plane(0.0, || {
        for (shape, dashes) in [(peak.from, &[][..]), (peak.to, &[4.0, 5.0][..])] {
            let ([x, y], scale) = (view.pixel([shape.x, shape.y]), view.scale());
            surface.context.begin_path();
            _ = surface.context.ellipse(
                x,
                y,
                shape.sigma_x.abs() * scale,
                shape.sigma_y.abs() * scale,
                0.0,
                0.0,
                std::f64::consts::TAU,
            );
            surface.stroke_rimmed(Pen(Ink::Searched, 1.0, 1.5, dashes));
        }
    });
    surface.trace([centre, end]);
    surface.stroke_rimmed(Pen(Ink::Searched, 1.0, 1.5, &[4.0, 5.0]));
    surface.trace_circle(centre, 7.5);
    surface.stamp(Ink::Searched);
    surface.trace_shape(end, 9.0, &DIAMOND);
    surface.stamp(Ink::Searched);
    surface.trace_shape(size, 5.5, &SQUARE);
    surface.stamp(Ink::Searched);
}
