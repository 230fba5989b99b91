//! A table as bytes, to hand to another thread. It is not a format to store.

use std::sync::Arc;

use lull_geo::coast::Drawing;
use lull_geo::earth::Azimuthal;
use serde::{Deserialize, Serialize};

use crate::TableSummary;
use crate::ground::Coasts;
use crate::mesh::Mesh;
use crate::raster::Raster;
use crate::warp::Warp;

/// The JSON header of a packed table, which comes before the binary numbers.
#[derive(Serialize, Deserialize)]
struct Head {
    summary: TableSummary,
    axes: [Vec<f64>; 3],
    held_until: Vec<f64>,
    spacing: f64,
    stand_in: Option<f32>,
    slack: f64,
    mesh_spacing: Option<f64>,
    /// The coasts without their edges, which follow as numbers, and how many each has.
    drawn: Option<Drawing>,
    beyond: Option<(Drawing, [[f64; 2]; 2])>,
    edges: [usize; 2],
}

pub(crate) fn pack(summary: &TableSummary, rasters: &[Arc<Raster>], coasts: &Coasts) -> Vec<u8> {
    let raster = &rasters[0];
    let mesh = if let Warp::Mesh(mesh) = &raster.warp { Some(mesh) } else { None };
    let drawings = [coasts.drawn.as_ref(), coasts.beyond.as_ref().map(|beyond| &beyond.0)];
    let head = Head {
        summary: summary.clone(),
        axes: raster.axes.clone(),
        held_until: raster.held_until.clone(),
        spacing: raster.spacing,
        stand_in: raster.stand_in,
        slack: raster.slack,
        mesh_spacing: mesh.map(|mesh| mesh.spacing),
        drawn: coasts.drawn.clone(),
        beyond: coasts.beyond.clone(),
        edges: drawings.map(|drawing| drawing.map_or(0, |drawing| drawing.edges.len())),
    };
    let mut bytes = serde_json::to_vec(&head).expect("a summary has only text keys");
    bytes.push(b'\n');
    let ends = drawings.into_iter().flatten().flat_map(|drawing| drawing.edges.as_flattened().as_flattened());
    bytes.extend(ends.flat_map(|number| number.to_le_bytes()));
    let lists = || {
        rasters
            .iter()
            .flat_map(|raster| &raster.levels)
            .map(Vec::as_slice)
            .chain(mesh.map(|mesh| mesh.nodes.as_flattened()))
    };
    bytes.reserve_exact(lists().map(size_of_val).sum());
    lists().for_each(|list| bytes.extend(list.iter().flat_map(|number| number.to_le_bytes())));
    bytes
}

pub(crate) fn unpack(bytes: &[u8]) -> Option<(TableSummary, Vec<Raster>, Coasts)> {
    let (head, mut body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
    let Head {
        summary,
        axes,
        held_until,
        spacing,
        stand_in,
        slack,
        mesh_spacing,
        mut drawn,
        mut beyond,
        edges,
    } = serde_json::from_slice(head).ok()?;
    for (drawing, count) in
        [drawn.as_mut(), beyond.as_mut().map(|beyond| &mut beyond.0)].into_iter().zip(edges)
    {
        let numbers: Vec<_> =
            body.split_off(..32 * count)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
        drawing.into_iter().for_each(|drawing| drawing.edges = numbers.as_chunks().0.as_chunks().0.to_vec());
    }
    let area = axes[0].len() * axes[1].len();
    let (levels, nodes) =
        body.as_chunks::<4>().0.split_at_checked(area * axes[2].len() * (1 + summary.members.len()))?;
    let frame = |frame: &[[u8; 4]]| frame.iter().copied().map(f32::from_le_bytes).collect();
    let all = levels
        .chunks_exact(area * axes[2].len())
        .map(|levels| levels.chunks_exact(area).map(frame).collect());
    let nodes = nodes.as_chunks::<2>().0.iter().map(|node| node.map(f32::from_le_bytes)).collect();
    let warp = match mesh_spacing {
        Some(spacing) => Warp::Mesh(Mesh::new(nodes, axes[0].len(), summary.half_width(), spacing).into()),
        None if summary.units.is_azimuthal() => Warp::Degrees(Azimuthal::about(summary.units.centre())),
        None => Warp::Flat,
    };
    let bare = Raster { axes, held_until, levels: Vec::new(), warp, spacing, stand_in, slack };
    Some((summary, all.map(|levels| bare.with_levels(levels)).collect(), Coasts { drawn, beyond }))
}

/// A packed array begins with this, and a packed table with the `{` of its header.
const ARRAY_MARK: &[u8] = b"array";

pub(crate) fn pack_array(summary: &TableSummary, values: &[f32]) -> Vec<u8> {
    let mut bytes =
        [ARRAY_MARK, &serde_json::to_vec(summary).expect("a summary has only text keys"), b"\n"].concat();
    bytes.reserve_exact(size_of_val(values));
    bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    bytes
}

pub(crate) fn unpack_array(bytes: &[u8]) -> Option<(TableSummary, Vec<f32>)> {
    let bytes = bytes.strip_prefix(ARRAY_MARK)?;
    let (head, body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
    Some((
        serde_json::from_slice(head).ok()?,
        body.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect(),
    ))
}
