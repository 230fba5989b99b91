//! Packs long lists into byte buffers. Sent as one JavaScript array for each corner or step, they would take longer to
//! send than to plan.

use lull_core::{LegKind, Plan, Point, Scenario};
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
/// threat, a buffer of its track, and one of each leg's kind and own velocity.
#[derive(Serialize, Deserialize)]
pub(crate) struct PackedPlan(Plan, f64, ByteBuf, ByteBuf, ByteBuf);

const LEG_KINDS: [LegKind; 3] = [LegKind::Power, LegKind::Drift, LegKind::Hold];

impl From<Timed> for PackedPlan {
    fn from(Timed { mut plan, milliseconds }: Timed) -> Self {
        let steps = plan.path.drain(..).zip(plan.threat.drain(..));
        let steps: Vec<_> =
            steps.map(|(Point { i, j }, threat)| [i as f64, j as f64, threat.into()]).collect();
        let track = std::mem::take(&mut plan.track);
        let number = |kind| LEG_KINDS.iter().position(|&known| known == kind).unwrap_or_default() as f64;
        let legs = plan.legs.drain(..).zip(plan.own_velocities.drain(..));
        let legs: Vec<_> = legs.map(|(kind, [u, v])| [number(kind), u, v]).collect();
        let [steps, track, legs] = [steps, track, legs].map(|rows| pack(rows.as_flattened()));
        Self(plan, milliseconds, steps, track, legs)
    }
}

impl From<PackedPlan> for Timed {
    fn from(PackedPlan(mut plan, milliseconds, steps, track, legs): PackedPlan) -> Self {
        (plan.path, plan.threat) = unpack(&steps)
            .map(|[i, j, threat]| (Point { i: i as usize, j: j as usize }, threat as f32))
            .unzip();
        plan.track = unpack(&track).collect();
        for [kind, u, v] in unpack(&legs) {
            plan.legs.push(LEG_KINDS[kind as usize]);
            plan.own_velocities.push([u, v]);
        }
        Self { plan, milliseconds }
    }
}

#[cfg(test)]
mod tests {
    use lull_core::{Planner, Problem};

    use super::*;

    #[test]
    fn a_plan_arrives_as_it_left() {
        for (planner, stream) in
            [(Planner::Optimal, 0.0), (Planner::AnyHeading, 0.0), (Planner::AnyHeading, 0.2)]
        {
            let mut scenario = Scenario::three_peaks(16);
            scenario.flow.stream[0] = stream;
            let plan = planner.plan(&Problem::new(&scenario).unwrap()).unwrap();
            assert_eq!(
                Timed::from(PackedPlan::from(Timed { plan: plan.clone(), milliseconds: 1.0 })).plan,
                plan
            );
        }
    }
}
