//! Samples a flow for the page to draw.

use lull_core::{Grid, Problem};
use lull_protocol::FlowPicture;

const MOST_FRAMES: usize = 256;
/// A flow with more frames than this is sampled more coarsely, so that its picture stays within about 2 MB.
const FEW_FRAMES: usize = 48;

pub fn picture(problem: &Problem) -> Option<FlowPicture> {
    let flow = problem.flow_at_full_strength()?;
    let all_times = flow.frame_times();
    let times: Vec<_> = all_times.iter().copied().step_by(all_times.len().div_ceil(MOST_FRAMES)).collect();
    let grid =
        Grid::timeless(if times.len() <= FEW_FRAMES { 128 } else { 64 }, problem.scenario().half_width);
    let (mut along_x, mut along_y, mut velocities) =
        (vec![0.0; grid.area()], vec![0.0; grid.area()], Vec::new());
    for &time in &times {
        flow.fill(&grid, time, [&mut along_x, &mut along_y]);
        velocities.extend(along_x.iter().zip(&along_y).map(|(&x, &y)| [x, y]));
    }
    let strongest = velocities.iter().map(|[x, y]| x * x + y * y).fold(0.0, f32::max).sqrt();
    let byte = |part: &f32| (127.0 * part / strongest).round() as i8 as u8;
    let components = velocities.as_flattened().iter().map(byte).collect::<Vec<_>>().into();
    Some(FlowPicture {
        size: grid.size,
        half_width: grid.half_width,
        times,
        strongest: strongest.into(),
        components,
    })
}
