//! The surface round the part of a volume that is over some level.

use fast_surface_nets::ndshape::ConstShape3u32;
use fast_surface_nets::{SurfaceNetsBuffer, surface_nets};
use lull_protocol::VOLUME_SIZE;

/// The volume is padded with a border that counts as outside, so that a tube is capped where the box cuts it.
const PADDED: usize = VOLUME_SIZE + 2;
const LAST: f32 = (VOLUME_SIZE - 1) as f32;
/// Tubes that fill more of the box than this hide each other, and the routes.
const MOST_FILLED: f64 = 0.09;
const LEAST_LEVEL: usize = 120;

pub struct Mesh {
    pub(crate) corners: Vec<Corner>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

pub(crate) struct Corner {
    pub place: [f32; 3],
    /// The surface's normal. It points outwards, and may have any length.
    pub normal: [f32; 3],
    /// The volume's level here. On a cap it is above the surface's.
    pub level: u8,
}

/// A level whose surface shows the storms as tubes with room between them.
pub fn tube_level(volume: &[u8]) -> u8 {
    let mut counts = [0; 256];
    volume.iter().for_each(|&level| counts[usize::from(level)] += 1);
    let is_roomy = |level: &usize| {
        f64::from(counts[level + 1..].iter().sum::<u32>()) <= MOST_FILLED * volume.len() as f64
    };
    (LEAST_LEVEL..254).find(is_roomy).unwrap_or(254) as u8
}

impl Mesh {
    pub fn over(level: u8, volume: &[u8]) -> Self {
        let surface = f32::from(level) + 0.5;
        Self::of(volume, surface, &depths(volume, surface))
    }

    /// The surface of a volume whose samples are each 0 or 255. Its stair steps are smoothed, without losing any thin
    /// part.
    pub fn round(volume: &[u8]) -> Self {
        let (sharp, strides) = (depths(volume, 127.5), [1, PADDED, PADDED * PADDED]);
        let mut soft = sharp.clone();
        for stride in strides {
            let before = soft.clone();
            for (soft, ((low, middle), high)) in
                soft[stride..].iter_mut().zip(before.iter().zip(&before[stride..]).zip(&before[2 * stride..]))
            {
                *soft = (low + 2.0 * middle + high) / 4.0;
            }
        }
        for (soft, sharp) in soft.iter_mut().zip(sharp) {
            *soft = if sharp < 0.0 { soft.min(-25.0) } else { soft.max(1.0) };
        }
        Self::of(volume, 127.5, &soft)
    }

    fn of(volume: &[u8], surface: f32, depths: &[f32]) -> Self {
        const SIDE: u32 = PADDED as u32;
        let mut net = SurfaceNetsBuffer::default();
        surface_nets(depths, &ConstShape3u32::<SIDE, SIDE, SIDE>, [0; 3], [SIDE - 1; 3], &mut net);
        let corner = |(position, &normal): (&[f32; 3], &[f32; 3])| {
            let inside @ [x, y, time] = position.map(|at| (at - 1.0).clamp(0.0, LAST));
            let level = level_at(volume, inside).max(surface) as u8;
            Corner { place: [2.0 * x / LAST - 1.0, 2.0 * y / LAST - 1.0, time / LAST], normal, level }
        };
        let corners = net.positions.iter().zip(&net.normals).map(corner).collect();
        Self { corners, triangles: net.indices.as_chunks().0.to_vec() }
    }
}

/// How far each sample is below the surface's level, on the padded grid. It is negative inside the surface.
fn depths(volume: &[u8], surface: f32) -> Vec<f32> {
    // The border is far outside, which holds each cap flat against its wall.
    let mut depths = vec![2000.0; PADDED.pow(3)];
    for (row, levels) in volume.chunks_exact(VOLUME_SIZE).enumerate() {
        let start = ((row / VOLUME_SIZE + 1) * PADDED + row % VOLUME_SIZE + 1) * PADDED + 1;
        depths[start..]
            .iter_mut()
            .zip(levels)
            .for_each(|(depth, &level)| *depth = surface - f32::from(level));
    }
    depths
}

/// Blends the eight samples round a place.
fn level_at(volume: &[u8], place: [f32; 3]) -> f32 {
    let low = place.map(|at| (at as usize).min(VOLUME_SIZE - 2));
    let weighted = |corner: usize| {
        let (mut index, mut weight) = (0, 1.0);
        for axis in (0..3).rev() {
            let line = low[axis] + (corner >> axis & 1);
            (index, weight) =
                (index * VOLUME_SIZE + line, weight * (1.0 - (place[axis] - line as f32).abs()));
        }
        weight * f32::from(volume[index])
    };
    (0..8).map(weighted).sum()
}
