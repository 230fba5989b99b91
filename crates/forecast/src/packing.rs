//! A table as bytes, to hand to another thread. It is not a format to store.

use std::sync::Arc;

use lull_geo::coast::Drawing;
use lull_geo::earth::Azimuthal;
use serde::{Deserialize, Serialize};

use crate::TableSummary;
use crate::flow::field::FlowField;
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
    flow: Option<FlowHead>,
}

/// The grid of a flow. Its numbers follow the edges of the coasts.
#[derive(Serialize, Deserialize)]
struct FlowHead {
    axes: [Vec<f64>; 3],
    spacing: f64,
    mesh_spacing: Option<f64>,
}

/// All that a mapped table is made of.
pub(crate) struct Unpacked {
    pub summary: TableSummary,
    pub rasters: Vec<Raster>,
    pub coasts: Coasts,
    pub flow: Option<FlowField>,
}

fn mesh_of(warp: &Warp) -> Option<&Mesh> {
    if let Warp::Mesh(mesh) = warp { Some(mesh) } else { None }
}

/// The warp of a grid that is `width` points wide. A mesh takes its nodes from `bytes`.
fn warp_of(mesh_spacing: Option<f64>, bytes: &[u8], width: usize, summary: &TableSummary) -> Warp {
    match mesh_spacing {
        Some(spacing) => Warp::Mesh(Mesh::new(pairs(bytes), width, summary.half_width(), spacing).into()),
        None if summary.units.is_azimuthal() => Warp::Degrees(Azimuthal::about(summary.units.centre())),
        None => Warp::Flat,
    }
}

fn pairs(bytes: &[u8]) -> Vec<[f32; 2]> {
    bytes.as_chunks().0.as_chunks().0.iter().map(|pair| pair.map(f32::from_le_bytes)).collect()
}

/// Takes a flow's numbers off the front of `body`.
fn unpack_flow(head: FlowHead, body: &mut &[u8], summary: &TableSummary) -> Option<FlowField> {
    let FlowHead { axes, spacing, mesh_spacing } = head;
    let size = axes[0].len() * axes[1].len() * size_of::<[f32; 2]>();
    let frames = axes[2].iter().map(|_| body.split_off(..size).map(pairs)).collect::<Option<_>>()?;
    let nodes = body.split_off(..mesh_spacing.map_or(0, |_| size))?;
    let warp = warp_of(mesh_spacing, nodes, axes[0].len(), summary);
    Some(FlowField::new(axes, warp, frames, spacing, summary.half_width()))
}

pub(crate) fn pack(
    summary: &TableSummary,
    rasters: &[Arc<Raster>],
    coasts: &Coasts,
    flow: Option<&FlowField>,
) -> Vec<u8> {
    let raster = &rasters[0];
    let (mesh, flow_mesh) = (mesh_of(&raster.warp), flow.and_then(|flow| mesh_of(flow.warp())));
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
        flow: flow.map(|flow| FlowHead {
            axes: flow.axes(),
            spacing: flow.spacing,
            mesh_spacing: flow_mesh.map(|mesh| mesh.spacing),
        }),
    };
    let mut bytes = serde_json::to_vec(&head).expect("a summary has only text keys");
    bytes.push(b'\n');
    let ends = drawings.into_iter().flatten().flat_map(|drawing| drawing.edges.as_flattened().as_flattened());
    bytes.extend(ends.flat_map(|number| number.to_le_bytes()));
    let lists = || {
        let of_flow = flow.into_iter().flat_map(|flow| &flow.frames).chain(flow_mesh.map(|mesh| &mesh.nodes));
        of_flow
            .map(|pairs| pairs.as_flattened())
            .chain(rasters.iter().flat_map(|raster| &raster.levels).map(Vec::as_slice))
            .chain(mesh.map(|mesh| mesh.nodes.as_flattened()))
    };
    bytes.reserve_exact(lists().map(size_of_val).sum());
    lists().for_each(|list| bytes.extend(list.iter().flat_map(|number| number.to_le_bytes())));
    bytes
}

pub(crate) fn unpack(bytes: &[u8]) -> Option<Unpacked> {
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
        flow,
    } = serde_json::from_slice(head).ok()?;
    for (drawing, count) in
        [drawn.as_mut(), beyond.as_mut().map(|beyond| &mut beyond.0)].into_iter().zip(edges)
    {
        let numbers: Vec<_> =
            body.split_off(..32 * count)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
        drawing.into_iter().for_each(|drawing| drawing.edges = numbers.as_chunks().0.as_chunks().0.to_vec());
    }
    let flow = match flow {
        Some(head) => Some(unpack_flow(head, &mut body, &summary)?),
        None => None,
    };
    let area = axes[0].len() * axes[1].len();
    let (levels, nodes) =
        body.as_chunks::<4>().0.split_at_checked(area * axes[2].len() * (1 + summary.members.len()))?;
    let frame = |frame: &[[u8; 4]]| frame.iter().copied().map(f32::from_le_bytes).collect();
    let all = levels
        .chunks_exact(area * axes[2].len())
        .map(|levels| levels.chunks_exact(area).map(frame).collect());
    let warp = warp_of(mesh_spacing, nodes.as_flattened(), axes[0].len(), &summary);
    let bare = Raster { axes, held_until, levels: Vec::new(), warp, spacing, stand_in, slack };
    let rasters = all.map(|levels| bare.with_levels(levels)).collect();
    Some(Unpacked { summary, rasters, coasts: Coasts { drawn, beyond }, flow })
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
