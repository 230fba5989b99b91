//! Packs long lists into byte buffers. Sent as one JavaScript array for each corner or step, they would take longer to
//! send than to plan.

use lull_core::{Plan, Point, Scenario};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{Roads, Subject, Timed};

fn pack(numbers: &[f64]) -> ByteBuf {
    ByteBuf::from(numbers.iter().map(|number| number.to_le_bytes()).collect::<Vec<_>>().into_flattened())
}

fn unpack<const N: usize>(bytes: &[u8]) -> impl Iterator<Item = [f64; N]> {
    bytes.as_chunks::<8>().0.as_chunks::<N>().0.iter().map(|row| row.map(f64::from_le_bytes))
}

/// A [`Subject`] as it travels, with each no-go polygon in a buffer.
#[derive(Serialize, Deserialize)]
pub(crate) struct PackedSubject(Scenario, Option<u32>, Option<usize>, Vec<ByteBuf>, Option<Roads>);

impl From<Subject> for PackedSubject {
    fn from(Subject { mut scenario, table, truth, roads }: Subject) -> Self {
        let polygons =
            std::mem::take(&mut scenario.no_go).iter().map(|polygon| pack(polygon.as_flattened())).collect();
        Self(scenario, table, truth, polygons, roads)
    }
}

impl From<PackedSubject> for Subject {
    fn from(PackedSubject(mut scenario, table, truth, polygons, roads): PackedSubject) -> Self {
        scenario.no_go = polygons.iter().map(|bytes| unpack(bytes).collect()).collect::<Vec<_>>().into();
        Self { scenario, table, truth, roads }
    }
}

/// A [`Timed`] plan as it travels: the plan without its long lists, its milliseconds, a buffer of each step's point and
/// threat, and a buffer of its track.
#[derive(Serialize, Deserialize)]
pub(crate) struct PackedPlan(Plan, f64, ByteBuf, ByteBuf);

impl From<Timed> for PackedPlan {
    fn from(Timed { mut plan, milliseconds }: Timed) -> Self {
        let steps = plan.path.drain(..).zip(plan.threat.drain(..));
        let steps: Vec<_> =
            steps.map(|(Point { i, j }, threat)| [i as f64, j as f64, threat.into()]).collect();
        let track = std::mem::take(&mut plan.track);
        Self(plan, milliseconds, pack(steps.as_flattened()), pack(track.as_flattened()))
    }
}

impl From<PackedPlan> for Timed {
    fn from(PackedPlan(mut plan, milliseconds, steps, track): PackedPlan) -> Self {
        (plan.path, plan.threat) = unpack(&steps)
            .map(|[i, j, threat]| (Point { i: i as usize, j: j as usize }, threat as f32))
            .unzip();
        plan.track = unpack(&track).collect();
        Self { plan, milliseconds }
    }
}

#[cfg(test)]
mod tests {
    use lull_core::{Planner, Problem};

    use super::*;

    #[test]
    fn a_plan_arrives_as_it_left() {
        for planner in [Planner::Optimal, Planner::AnyHeading] {
            let plan = planner.plan(&Problem::new(&Scenario::three_peaks(16)).unwrap()).unwrap();
            assert_eq!(
                Timed::from(PackedPlan::from(Timed { plan: plan.clone(), milliseconds: 1.0 })).plan,
                plan
            );
        }
    }
}
