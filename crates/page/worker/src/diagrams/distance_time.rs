//! Distance against time on roads, with a panel for each way to the goal. A jam is a blot, a drive is a slope, and a wait
//! is a level stroke. At a coarse step every edge of the product graph is drawn too.

use lull_core::Error;
use lull_core::roads::{Network, RoadPlan, RoadScenario};
use lull_protocol::{Form, Ink, ROAD_SAMPLES, Shading, shows_edges};

use super::sheet::{Area, Pixel, Sheet};
use crate::roads::{levels, threat_range};

/// A network with no more ways than this has a panel for each. A larger one has those of the two vehicles.
const MOST_WAYS: usize = 3;
/// Only a network with no more places than this is searched for all its ways.
const MOST_PLACES_SEARCHED: usize = 9;
/// The room for the places' names, and for the axis of time.
const MARGINS: [f64; 2] = [76.0, 22.0];
const GAP: f64 = 22.0;
const LONGEST_NAME: usize = 11;

/// The numbers of the places on a way, in order.
type Way = Vec<usize>;

/// Adds every way that goes on from `begun` to the goal, and passes no place twice.
fn add_ways(network: &Network, begun: Way, ways: &mut Vec<Way>) {
    let last = begun[begun.len() - 1];
    if last == network.trip.goal {
        return ways.extend((!ways.contains(&begun)).then_some(begun));
    }
    for leg in network.world.legs(last, 0).filter(|leg| !begun.contains(&leg.to)) {
        if ways.len() <= MOST_WAYS {
            add_ways(network, [&begun[..], &[leg.to]].concat(), ways);
        }
    }
}

pub fn draw(sheet: &mut Sheet, scenario: &RoadScenario) -> Result<(), Error> {
    let (network, roads) = (scenario.network()?, &scenario.roads);
    let number = |name: &str| network.places.iter().position(|place| place.name == name).unwrap_or(0);
    let routes = sheet.sketch.planners.map(|planner| {
        let plan = scenario.plan(planner, &mut |_| ()).ok()?;
        Some((plan.route.iter().map(|stop| number(&stop.place)).collect::<Way>(), plan))
    });
    let mut ways = Vec::new();
    if network.places.len() <= MOST_PLACES_SEARCHED {
        add_ways(&network, vec![network.trip.start], &mut ways);
    }
    if ways.len() > MOST_WAYS {
        ways.clear();
    }
    for (way, _) in routes.iter().flatten() {
        ways.extend((!ways.contains(way)).then(|| way.clone()));
    }

    let [width, height] = sheet.sketch.size;
    let (left, across, each) =
        (MARGINS[0], width - MARGINS[0] - 18.0, (height - MARGINS[1]) / ways.len().max(1) as f64);
    for (way, index) in ways.iter().zip(0..) {
        let panel = Panel::new(
            scenario,
            &network,
            way,
            [left, f64::from(index) * each + GAP / 2.0, across, each - GAP],
        );
        panel.draw_ground(sheet);
        if shows_edges(roads.step, roads.horizon) {
            panel.draw_edges(sheet);
        }
        panel.draw_overtaking(sheet);
        for (route, ink) in routes.iter().zip([Ink::Text, Ink::Rival]).rev() {
            route
                .iter()
                .filter(|(own, _)| own == way)
                .for_each(|(_, plan)| panel.draw_route(sheet, plan, ink));
        }
    }
    let ticks = if across > 260.0 { 5 } else { 2 };
    for share in (0..=ticks).map(|tick| f64::from(tick) / f64::from(ticks)) {
        sheet.text(
            [left + share * across, height - MARGINS[1] / 2.0],
            0.5,
            &roads.units().tick(share * roads.horizon),
            Ink::Muted,
        );
    }
    sheet.drawing.time_axis = Some([left, left + across]);
    sheet.value("places", network.places.len());
    sheet.value("states", network.places.len() * (roads.last_step() + 1));
    Ok(())
}

/// One way through the network, with time across and distance up.
struct Panel<'a> {
    scenario: &'a RoadScenario,
    network: &'a Network<'a>,
    way: &'a [usize],
    area: Area,
    /// The y of each place on the way.
    heights: Vec<f64>,
}

impl<'a> Panel<'a> {
    fn new(scenario: &'a RoadScenario, network: &'a Network<'a>, way: &'a [usize], area: Area) -> Self {
        let mut distances = vec![0.0];
        for pair in way.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|place| network.places[place].at);
            // Places that lie on one spot would have no room between them.
            distances
                .push(distances[distances.len() - 1] + (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9));
        }
        let whole = distances[way.len() - 1].max(1e-9);
        let heights =
            distances.into_iter().map(|distance| area[1] + area[3] * (1.0 - distance / whole)).collect();
        Self { scenario, network, way, area, heights }
    }

    /// The pixel of the way's place with this index, at a time.
    fn pixel(&self, index: usize, time: f64) -> Pixel {
        [self.area[0] + self.area[2] * time / self.scenario.roads.horizon.max(1e-9), self.heights[index]]
    }

    /// Paints the threat on each link, and names each place that has room for its name.
    fn draw_ground(&self, sheet: &mut Sheet) {
        let ([left, _, across, _], horizon) = (self.area, self.scenario.roads.horizon);
        let shading = Shading::new(threat_range(self.scenario), None);
        for (pair, heights) in self.way.windows(2).zip(self.heights.windows(2)) {
            let link = self
                .network
                .world
                .legs(pair[0], 0)
                .find_map(|leg| leg.link.filter(|link| link.to == pair[1]));
            let row: Vec<_> = levels(link.map(|link| &link.threat), shading, horizon).collect();
            sheet.threat(
                [left, heights[1], across, heights[0] - heights[1]],
                row.repeat(2),
                ROAD_SAMPLES,
                true,
            );
        }
        let mut named = f64::INFINITY;
        for (&place, &y) in self.way.iter().zip(&self.heights) {
            let place = self.network.places[place];
            sheet.mark(
                if place.may_wait { Form::Dashes(1.2) } else { Form::Line(0.8) },
                [[left, y], [left + across, y]],
                if place.may_wait { Ink::Wait } else { Ink::Rival },
                0.9,
            );
            if named - y >= 11.0 {
                let name: String = place.name.chars().take(LONGEST_NAME).collect();
                sheet.text(
                    [left - 6.0, y],
                    1.0,
                    &if name == place.name { name } else { name + "…" },
                    Ink::Muted,
                );
                named = y;
            }
        }
    }

    /// Draws each state of the way as a dot, and each edge between them as a line.
    fn draw_edges(&self, sheet: &mut Sheet) {
        let (last, mut states) = (self.scenario.roads.last_step(), Vec::new());
        let at = |index, step: usize| self.pixel(index, step as f64 * self.scenario.roads.step);
        for (index, step) in (0..self.way.len()).flat_map(|index| (0..=last).map(move |step| (index, step))) {
            states.push(at(index, step));
            let Some(&next) = self.way.get(index + 1) else { continue };
            for leg in
                self.network.world.legs(self.way[index], step).filter(|leg| step + leg.duration <= last)
            {
                match leg.link {
                    None => sheet.line([at(index, step), at(index, step + 1)], Ink::Wait, 1.8),
                    Some(_) if leg.to == next => sheet.mark(
                        Form::Line(0.9),
                        [at(index, step), at(index + 1, step + leg.duration)],
                        Ink::Text,
                        0.55,
                    ),
                    Some(_) => {}
                }
            }
        }
        sheet.mark(Form::Dots(2.2), states, Ink::Text, 1.0);
    }

    /// On each link that is not FIFO, draws the first departure that overtakes the one before it, and that one too.
    fn draw_overtaking(&self, sheet: &mut Sheet) {
        let (last, step_time) = (self.scenario.roads.last_step(), self.scenario.roads.step);
        for (index, pair) in self.way.windows(2).enumerate() {
            let arrival = |step| {
                let legs = self.network.world.legs(pair[0], step).filter(|leg| leg.to == pair[1]);
                legs.map(|leg| step + leg.duration).min().unwrap_or(step)
            };
            let Some(express) = (1..last).find(|&step| arrival(step) < arrival(step - 1)) else { continue };
            for (step, name, height) in [(express - 1, "slow", 0.4), (express, "express", 0.8)] {
                let [from, to] = [(index, step), (index + 1, arrival(step))]
                    .map(|(index, step)| self.pixel(index, step as f64 * step_time));
                // A departure that would arrive after the horizon is drawn only as far as that.
                let drawn = ((last - step) as f64 / (arrival(step) - step) as f64).min(1.0);
                let along =
                    |share: f64| [0, 1].map(|axis| from[axis] + drawn * share * (to[axis] - from[axis]));
                sheet.mark(Form::Dashes(1.4), [from, along(1.0)], Ink::Text, 1.0);
                let [x, y] = along(height);
                let (gap, side) = if step == express { (-9.0, 1.0) } else { (16.0, 0.0) };
                sheet.text([x + gap, y], side, name, Ink::Text);
            }
        }
    }

    fn draw_route(&self, sheet: &mut Sheet, plan: &RoadPlan, ink: Ink) {
        let stays = plan
            .route
            .iter()
            .enumerate()
            .map(|(index, stop)| [stop.arrive, stop.leave].map(|time| self.pixel(index, time)));
        let stays: Vec<_> = stays.collect();
        sheet.route(stays.as_flattened(), ink, 3.2);
        for stay in stays.into_iter().filter(|[from, to]| from != to) {
            sheet.line(stay, if ink == Ink::Text { Ink::Wait } else { ink }, 7.0);
        }
    }
}
