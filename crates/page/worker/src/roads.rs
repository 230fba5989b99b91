//! Answers the page's questions about a road network, and opens and writes its files.

use std::collections::HashMap;

use lull_core::export::svg::{self, Line};
use lull_core::roads::RoadScenario;
use lull_core::{Error, Planner, Units};
use lull_planning::roads::Profile;
use lull_protocol::{
    Answer, Outcome, QUICK_PLANNERS, Question, ROAD_SAMPLES, Reply, RoadMap, Roads, Shading, Solved, Subject,
};

use crate::host::Host;
use crate::session::timed;

/// The places fill this share of the map's width or of its height, which leaves room for their names.
const FILL: f64 = 0.84;
/// Where two places are joined both ways, each link is drawn this share of the map's half width to its own right.
const LANE: f64 = 0.022;

/// The scenario for a subject's roads, with the user's prices, step and horizon. Assumes that the subject has roads.
pub fn scenario_of(subject: &Subject) -> Result<RoadScenario, Error> {
    subject
        .roads
        .as_ref()
        .expect("the subject has roads")
        .scenario(subject.scenario.costs, subject.scenario.horizon)
}

/// The least and the greatest threat: the ends of the colour scale.
pub fn threat_range(scenario: &RoadScenario) -> [f32; 2] {
    let on_links = scenario.roads.links.iter().flat_map(|link| &link.threat).map(|&[_, threat]| threat);
    let most = on_links.chain(scenario.roads.places.iter().map(|place| place.threat)).fold(0.0, f64::max);
    [0.0, if most > 0.0 { most as f32 } else { 1.0 }]
}

/// The levels of a link's threat at even times from 0 to the horizon.
pub fn levels(threat: Option<&Profile>, shading: Shading, horizon: f64) -> impl Iterator<Item = u8> {
    let time = move |sample| horizon * sample as f64 / (ROAD_SAMPLES - 1) as f64;
    (0..ROAD_SAMPLES)
        .map(move |sample| threat.map_or(0, |threat| shading.level(threat.at(time(sample)) as f32)))
}

/// A network that is not sound gets an answer too, whose outcomes say what is wrong.
pub fn respond(subject: &Subject, question: Question, host: &mut dyn Host) -> Answer {
    let scenario = scenario_of(subject);
    let positions = scenario
        .as_ref()
        .map(|scenario| positions(scenario, subject.scenario.half_width))
        .unwrap_or_default();
    let mut plan = |planner: Planner| -> Outcome {
        timed(host.clock(), || {
            let plan =
                scenario.as_ref().map_err(Error::clone)?.plan(planner, &mut |share| host.report(share))?;
            Ok(plan.played(&|name| positions[name], subject.scenario.lattice().step_time))
        })
    };
    match question {
        Question::Plan(asked) => Answer::Plan((plan(asked.planner), None)),
        Question::Solve(_) => Answer::Solve(Solved {
            range: scenario.as_ref().map_or([0.0, 1.0], threat_range),
            limit: None,
            ends: [[0; 2].into(); 2],
            outcomes: QUICK_PLANNERS.map(|planner| (planner, plan(planner))).into(),
            by_member: None,
            snapshots: Vec::new(),
            roads: Some(Box::new(road_map(scenario.as_ref().ok(), &positions, subject))),
        }),
        _ => unreachable!("the page asks only for plans on roads"),
    }
}

/// Where each place is on a map of some half width.
fn positions(scenario: &RoadScenario, half_width: f64) -> HashMap<&str, [f64; 2]> {
    let places = &scenario.roads.places;
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        let along = || places.iter().map(|place| place.at[axis]);
        [along().fold(f64::INFINITY, f64::min), along().fold(f64::NEG_INFINITY, f64::max)]
    });
    let scale = 2.0 * FILL * half_width / (right - left).max(top - bottom).max(1e-12);
    let position =
        |[x, y]: [f64; 2]| [scale * (x - left.midpoint(right)), scale * (y - bottom.midpoint(top))];
    places.iter().map(|place| (place.name.as_str(), position(place.at))).collect()
}

fn road_map(
    scenario: Option<&RoadScenario>,
    positions: &HashMap<&str, [f64; 2]>,
    subject: &Subject,
) -> RoadMap {
    let (places, links, levels, note) = Default::default();
    let mut map =
        RoadMap { places, links, levels, note, units: Units::in_minutes(subject.scenario.horizon, None) };
    let Some(scenario @ RoadScenario { roads, .. }) = scenario else { return map };
    (map.units, map.note) = (roads.units(), roads.note.clone());
    map.places = roads
        .places
        .iter()
        .map(|place| (place.name.clone(), positions[place.name.as_str()], place.may_wait))
        .collect();
    map.places.sort_by_key(|(name, ..)| (*name != roads.start, *name == roads.goal));
    let shading = Shading::new(threat_range(scenario), None);
    let pairs: std::collections::HashSet<_> = roads.links.iter().map(|link| [&link.from, &link.to]).collect();
    for link in &roads.links {
        let (Some(&from), Some(&to)) = (positions.get(link.from.as_str()), positions.get(link.to.as_str()))
        else {
            continue;
        };
        let lane =
            if pairs.contains(&[&link.to, &link.from]) { LANE * subject.scenario.half_width } else { 0.0 };
        let aside = lane / (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-12);
        map.links
            .extend([from, to].map(|[x, y]| [x + aside * (to[1] - from[1]), y - aside * (to[0] - from[0])]));
        map.levels.extend(self::levels(Profile::new(link.threat.clone()).as_ref(), shading, roads.horizon));
    }
    map
}

/// Reads a scenario file for roads. Fails with a message that names a place or a link that is wrong.
pub fn open(bytes: &[u8]) -> Result<Reply, Error> {
    let scenario = RoadScenario::parse(bytes)?;
    scenario.network()?;
    // Without its spaces, a small network fits in a link.
    let file = serde_json::to_string(&scenario).expect("a scenario has only text keys").into();
    Ok(Reply::Roads(
        Roads { file, step: scenario.roads.step, express: None },
        scenario.costs,
        scenario.roads.horizon,
    ))
}

/// The text of the scenario file or, if a planner is named, of its route as CSV.
pub fn export(subject: &Subject, planner: Option<Planner>) -> Result<String, Error> {
    let scenario = scenario_of(subject)?;
    planner
        .map_or_else(|| Ok(scenario.to_json()), |planner| Ok(scenario.plan(planner, &mut |_| ())?.to_csv()))
}

/// The map as SVG. The `lines` run through the places as the page has laid them out.
pub fn figure(subject: &Subject, lines: &[Line], moment: Option<f64>) -> Result<String, Error> {
    let own = scenario_of(subject)?;
    let (positions, mut laid_out) = (positions(&own, subject.scenario.half_width), own.clone());
    laid_out.roads.places.iter_mut().for_each(|place| place.at = positions[place.name.as_str()]);
    Ok(svg::of_roads(&laid_out, lines, moment))
}
