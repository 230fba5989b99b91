//! Rasterizes meshes. Each pixel keeps the colour and the time of the nearest few surfaces on its line of sight.

use crate::lens::HEIGHT;
use crate::{Lens, Mesh};

pub type Rgba = [u8; 4];

/// How many surfaces are seen through each other.
const DEPTH: usize = 3;
/// A larger picture is drawn at this many pixels, and stretched.
const MOST_PIXELS: f64 = 330_000.0;
/// The direction towards the light: its parts to the right, upwards, and towards the eye.
const LAMP: [f64; 3] = [-0.45, 0.6, 0.66];

/// A mesh, with the function that gives its colour at each level.
pub struct Material<'a> {
    pub mesh: &'a Mesh,
    pub colour: &'a dyn Fn(u8) -> Rgba,
}

#[derive(Clone, Copy, Default)]
struct Fragment {
    /// The surface's time as a whole number, which is 1 at time 0. The value 0 means that there is no surface.
    time: u16,
    colour: Rgba,
}

/// A corner on the screen: its x and y in the relief, and then its time and colour.
type Vertex = ([f32; 2], [f32; 5]);

pub struct Relief {
    /// The relief's left, top, width and height on the screen.
    pub bounds: [f64; 4],
    pub columns: usize,
    rows: usize,
    /// How many of the relief's pixels span one pixel of the screen.
    density: f64,
    /// The surfaces at each pixel, row by row from the bottom. Within a pixel the latest, which is the nearest, comes
    /// first.
    pixels: Vec<[Fragment; DEPTH]>,
}

fn stamp(time: f64) -> f32 {
    (1.0 + time.clamp(0.0, 1.0) * 65_000.0) as f32
}

impl Relief {
    /// Rasterizes some meshes. `ratio` is how many device pixels span one of the lens's pixels.
    pub fn new(materials: &[Material], lens: &Lens, ratio: f64) -> Self {
        let bounds @ [_, _, width, height] = lens.bounds();
        let density = ratio.min((MOST_PIXELS * ratio.max(1.0) / (width * height)).sqrt());
        let [columns, rows] = [width, height].map(|length| (length * density) as usize + 2);
        let bounds = [
            bounds[0],
            bounds[1] + height - (rows - 1) as f64 / density,
            (columns - 1) as f64 / density,
            (rows - 1) as f64 / density,
        ];
        let mut relief =
            Self { bounds, columns, rows, density, pixels: vec![Default::default(); columns * rows] };
        for material in materials {
            let vertices = relief.vertices(material, lens);
            material
                .mesh
                .triangles
                .iter()
                .for_each(|corners| relief.fill(corners.map(|corner| &vertices[corner as usize])));
        }
        relief
    }

    /// Whether a surface stands between the eye and what is at this pixel and time.
    pub fn hides(&self, pixel: [f64; 2], time: f64) -> bool {
        let [x, y] = self.own(pixel).map(|at| (at + 0.5) as usize);
        x < self.columns
            && y < self.rows
            && f32::from(self.pixels[y * self.columns + x][0].time) > stamp(time)
    }

    /// The picture of what is before a time, and of what is after it, each row by row from the bottom.
    pub fn cut(&self, time: f64, [past, future]: &mut [Vec<Rgba>; 2]) {
        let now = stamp(time) as u16;
        for picture in [&mut *past, &mut *future] {
            picture.clear();
            picture.resize(self.pixels.len(), [0; 4]);
        }
        for ((fragments, past), future) in self.pixels.iter().zip(past).zip(future) {
            for fragment in fragments.iter().take_while(|fragment| fragment.time > 0) {
                let nearer = if fragment.time > now { &mut *future } else { &mut *past };
                *nearer = over(*nearer, fragment.colour);
            }
        }
    }

    fn own(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        let [left, top, _, height] = self.bounds;
        [x - left, top + height - y].map(|at| (at * self.density) as f32)
    }

    /// Projects and lights a mesh's corners. A surface is shaded like glass: clearest where it faces the eye, and
    /// denser towards its outline.
    fn vertices(&self, material: &Material, lens: &Lens) -> Vec<Vertex> {
        let vertex = |corner: &crate::mesh::Corner| {
            let (place, [x, y, z]) = (corner.place.map(f64::from), corner.normal.map(f64::from));
            let normal = lens.seen([x, y, z * 2.0 / HEIGHT]);
            let length = normal.iter().map(|part| part * part).sum::<f64>().sqrt().max(1e-9);
            let lit =
                (normal.iter().zip(LAMP).map(|(part, lamp)| part * lamp).sum::<f64>() / length).max(0.0);
            let (rim, gleam) = ((1.0 - (normal[2] / length).abs()).powi(2), 0.38 * lit.powi(12));
            let [red, green, blue, alpha] = (material.colour)(corner.level).map(f64::from);
            let shaded =
                |part: f64| (part * (0.78 + 0.34 * lit) * (1.0 - gleam) + 255.0 * gleam).min(255.0) as f32;
            let alpha = (alpha + (255.0 - alpha) * 0.55 * rim) as f32;
            (self.own(lens.pixel(place)), [stamp(place[2]), shaded(red), shaded(green), shaded(blue), alpha])
        };
        material.mesh.corners.iter().map(vertex).collect()
    }

    /// Fills a triangle if it faces the eye. Where two triangles share an edge, only one of them takes a pixel on that
    /// edge.
    fn fill(&mut self, corners @ [(a, _), (b, _), (c, _)]: [&Vertex; 3]) {
        // Corners are rounded to sixteenths of a pixel, so that neighbouring triangles agree exactly about their shared
        // edge.
        let [a, b, c] = [a, b, c].map(|at| at.map(|at| (at * 16.0) as i32));
        let side = |from: [i32; 2], to: [i32; 2], [x, y]: [i32; 2]| {
            (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])
        };
        let area = side(a, b, c);
        if area <= 0 {
            return;
        }
        let span = |axis: usize, count: usize| {
            let (least, most) = (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            ((least + 15) >> 4).max(0)..((most >> 4) + 1).min(count as i32)
        };
        let (edges, share) = ([(b, c), (c, a), (a, b)], 1.0 / area as f32);
        let least = edges.map(|(from, to)| i32::from(from < to));
        for y in span(1, self.rows) {
            for x in span(0, self.columns) {
                let weights = edges.map(|(from, to)| side(from, to, [16 * x, 16 * y]));
                if (weights[0] - least[0]) | (weights[1] - least[1]) | (weights[2] - least[2]) < 0 {
                    continue;
                }
                let weights = weights.map(|weight| weight as f32 * share);
                let blend =
                    |part: usize| (0..3).map(|corner| weights[corner] * corners[corner].1[part]).sum::<f32>();
                let mut fragment = Fragment {
                    time: (blend(0) + 0.5) as u16,
                    colour: [1, 2, 3, 4].map(|part| blend(part) as u8),
                };
                for known in &mut self.pixels[y as usize * self.columns + x as usize] {
                    if fragment.time > known.time {
                        std::mem::swap(known, &mut fragment);
                    }
                }
            }
        }
    }
}

/// One see-through colour in front of another.
fn over(front: Rgba, back: Rgba) -> Rgba {
    if front[3] == 0 {
        return back;
    }
    let (near, far) = (255 * u32::from(front[3]), (255 - u32::from(front[3])) * u32::from(back[3]));
    let share = (far << 8) / (near + far);
    let blend =
        |part: usize| ((u32::from(front[part]) * (256 - share) + u32::from(back[part]) * share) >> 8) as u8;
    [blend(0), blend(1), blend(2), ((near + far) / 255) as u8]
}

#[cfg(test)]
mod tests {
    use lull_protocol::VOLUME_SIZE;

    use super::*;

    /// A ball of radius 0.5 in the middle of the box.
    fn ball() -> Mesh {
        let level = |index: usize| {
            let at = [0, 1, 2].map(|axis| (index / VOLUME_SIZE.pow(axis) % VOLUME_SIZE) as f64 / 31.5 - 1.0);
            (255.0 * (1.0 - at.iter().map(|at| at * at).sum::<f64>().sqrt())).round() as u8
        };
        Mesh::over(127, &(0..VOLUME_SIZE.pow(3)).map(level).collect::<Vec<_>>())
    }

    #[test]
    fn a_ball_is_one_whole_disc_from_any_side_and_hides_what_is_behind_it() {
        let mesh = ball();
        for (tilt, turn) in [(50.0, 0.0), (64.0, -24.0), (85.0, 130.0)] {
            let lens = Lens::new([300.0, 300.0], 500.0, 600.0, tilt, turn);
            let relief = Relief::new(&[Material { mesh: &mesh, colour: &|_| [9, 9, 9, 99] }], &lens, 1.0);
            let radius = (lens.pixel([0.0, 0.0, 0.0])[1] - lens.pixel([0.0, 0.0, 0.25])[1])
                / f64::to_radians(tilt).sin();
            let covered =
                |depth: usize| relief.pixels.iter().filter(|pixel| pixel[depth].time > 0).count() as f64;
            assert!((covered(0) / (std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.01);
            assert!(covered(1) < 0.005 * covered(0));
            let middle = lens.pixel([0.0, 0.0, 0.5]);
            assert!(relief.hides(middle, 0.5) && !relief.hides(middle, 0.76) && !relief.hides([0.0; 2], 0.0));

            let mut pictures = Default::default();
            let mut shares_at = |time| {
                relief.cut(time, &mut pictures);
                pictures
                    .each_ref()
                    .map(|picture| picture.iter().filter(|pixel| pixel[3] > 0).count() as f64 / covered(0))
            };
            assert_eq!([shares_at(0.24), shares_at(0.76)], [[0.0, 1.0], [1.0, 0.0]]);
        }
    }
}
