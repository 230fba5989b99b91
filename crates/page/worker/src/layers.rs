//! Turns fields and policies into what the page draws.

use lull_core::{Field, Plan, Point, Policy, Problem, Progress};
use lull_protocol::{
    ByteBuf, Judgement, OUT_OF_REACH, Overlay, SNAPSHOT_SIZE, SPACE_TIME_SIZE, Shading, Snapshot, Subject,
    VOLUME_SIZE, distances_along,
};

use crate::outlines;

fn bytes(values: impl Iterator<Item = u8>) -> ByteBuf {
    ByteBuf::from(values.collect::<Vec<_>>())
}

/// Draws the snapshots with the given frame numbers. `shown` is the field itself, or its member that comes true. The
/// members are outlined where the threat is the share `outlined` of the way up its range.
pub fn snapshots(
    [field, shown]: [&Field; 2],
    outlined: f64,
    shading: Shading,
    subject: &Subject,
    frames: Vec<usize>,
) -> Vec<Snapshot> {
    let snapshot = |frame: usize| {
        let time = subject.scenario.horizon * frame as f64 / subject.last_frame() as f64;
        Snapshot {
            frame,
            levels: levels(shown, shading, SNAPSHOT_SIZE, time).into(),
            outlines: if field.members() > 0 {
                outlines::of_members(field, time, outlined)
            } else {
                Default::default()
            },
        }
    };
    frames.into_iter().map(snapshot).collect()
}

pub fn volume(field: &Field, shading: Shading, horizon: f64) -> ByteBuf {
    let time = |layer| horizon * layer as f64 / (VOLUME_SIZE - 1) as f64;
    bytes((0..VOLUME_SIZE).flat_map(|layer| levels(field, shading, VOLUME_SIZE, time(layer))))
}

/// A picture of the threat. It is calm where a table never has a value, which would otherwise look like a storm.
fn levels(field: &Field, shading: Shading, size: usize, time: f64) -> Vec<u8> {
    let mut levels: Vec<_> =
        field.picture(size, time).into_iter().map(|threat| shading.level(threat)).collect();
    field.fill_blanks(size, &mut levels, 0);
    levels
}

pub fn best_actions(policy: &mut Policy, step: usize) -> Overlay {
    Overlay::BestActions(bytes(
        policy.best_actions(step).into_iter().map(|action| action.map_or(u8::MAX, |action| action as u8)),
    ))
}

pub fn cost_to_go(policy: &mut Policy, step: usize) -> Overlay {
    let dearest = policy.dearest();
    let level = |&cost: &f64| {
        if cost.is_finite() { ((cost / dearest * 254.0).round() as u8).min(254) } else { OUT_OF_REACH }
    };
    Overlay::CostToGo { levels: bytes(policy.cost_to_go(step).iter().map(level)), dearest }
}

pub fn local_test(problem: &Problem, step: usize) -> Overlay {
    Overlay::LocalTest(bytes(
        problem.local_test(step).into_iter().map(|[any, every]| u8::from(any) + u8::from(every)),
    ))
}

pub fn space_time(field: &Field, shading: Shading, horizon: f64, track: &[[f64; 3]]) -> ByteBuf {
    let ([times, places], driven) = (SPACE_TIME_SIZE, distances_along(track));
    let middle = |pixel: usize, pixels: usize| (pixel as f64 + 0.5) / pixels as f64;
    let place = |row: usize| {
        let distance = middle(row, places) * driven[driven.len() - 1];
        let next = driven.partition_point(|&passed| passed <= distance).min(track.len() - 1);
        let last = next.saturating_sub(1);
        let share = (distance - driven[last]) / (driven[next] - driven[last]).max(f64::MIN_POSITIVE);
        [0, 1].map(|axis| track[last][axis] + (track[next][axis] - track[last][axis]) * share)
    };
    let row = |place| {
        (0..times).map(move |pixel| shading.level(field.threat_at(place, middle(pixel, times) * horizon)))
    };
    bytes((0..places).map(place).flat_map(row))
}

/// Prices a path that a person is driving. Once it has arrived, also finds its worst step.
pub fn judge(problem: &Problem, mut path: Vec<Point>, progress: Progress) -> Judgement {
    let first_barred =
        (1..path.len()).find(|&step| problem.step_cost(path[step - 1], path[step], step - 1).is_infinite());
    let barred = first_barred.map(|step| path[..=step].to_vec());
    path.truncate(first_barred.unwrap_or(path.len()));
    let has_arrived = path.last() == Some(&problem.ends()[1]);
    let worst = has_arrived.then(|| problem.on_map().score(&[&path], progress).routes.pop()?.ok()?.worst);
    Judgement { worst: worst.flatten(), barred, plan: Plan::along(problem, path) }
}
