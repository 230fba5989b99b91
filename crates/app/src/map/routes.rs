//! The routes, and the vehicles on them, on the flat map or the tilted one.

use lull_core::{Plan, Planner, Scenario};
use lull_page::cast::{self, Role};
use lull_page::geometry::{Pixel, distance, drawn_ends};
use lull_page::state::is_multires;
use lull_page::tools::game::Game;
use lull_solid::Relief;

use super::marks::{self, DIAMOND};
use super::members::Fan;
use super::picture::{Picture, Row};
use super::waits::Waits;
use crate::surface::Pen;
use crate::theme::Ink;

const INTENDED: Pen = Pen(Ink::Text, 1.0, 2.6, &[0.1, 5.5]);
/// A route is checked this many pixels apart for what hides it.
const SIGHTING: f64 = 3.0;

/// The pens for what has been driven and for what lies ahead.
fn pens(role: Role) -> [Pen; 2] {
    match role {
        Role::Vehicle => [Pen(Ink::Text, 1.0, 3.5, &[]), INTENDED],
        Role::Rival => [Pen(Ink::Rival, 1.0, 2.4, &[]), Pen(Ink::Rival, 1.0, 1.4, &[4.0, 5.0])],
        Role::Best => [Pen(Ink::Searched, 1.0, 2.2, &[]), Pen(Ink::Searched, 0.8, 1.5, &[])],
        Role::Extra(0) => [Pen(Ink::Frontier, 1.0, 1.8, &[]), Pen(Ink::Frontier, 0.6, 1.2, &[])],
        Role::Extra(_) => [Pen(Ink::Closed, 1.0, 1.8, &[]), Pen(Ink::Closed, 0.6, 1.2, &[])],
    }
}

struct Route<'a> {
    role: Role,
    plan: &'a Plan,
    /// A multiresolution vehicle does not know the route that it will really drive.
    knows_its_way: bool,
}

pub(super) struct Routes<'a> {
    picture: &'a Picture<'a>,
    scenario: &'a Scenario,
    /// The least important first, so that the others lie over it.
    routes: Vec<Route<'a>>,
    game: Option<&'a Game>,
    fan: Option<Fan<'a>>,
}

impl<'a> Routes<'a> {
    pub fn of(picture: &'a Picture, game: Option<&'a Game>, scenario: &'a Scenario) -> Self {
        let Picture { results, state, .. } = picture;
        let route =
            |role, plan: Option<&'a Plan>, knows_its_way| Some(Route { role, plan: plan?, knows_its_way });
        let routes = match game {
            Some(game) => vec![
                route(Role::Best, results.plan(Planner::Optimal).filter(|_| game.is_over), true),
                route(Role::Vehicle, results.judgement.as_ref().map(|judged| &judged.plan), game.is_over),
            ],
            None => cast::of(state)
                .into_iter()
                .rev()
                .map(|(planner, role)| route(role, results.route(planner), !is_multires(planner)))
                .collect(),
        };
        let fan = Fan::of(picture)
            .filter(|_| game.is_none() && [state.vehicle, state.rival].contains(&Planner::Informed));
        Self { picture, scenario, routes: routes.into_iter().flatten().collect(), game, fan }
    }

    /// Draws the lines, or only those parts that a relief does not hide.
    pub fn draw_lines(&self, relief: Option<&Relief>) {
        let &Picture { surface, time, lens, .. } = self.picture;
        let stroke = |track: &[Row], pen @ Pen(ink, opacity, width, _): Pen| {
            for part in relief
                .map_or_else(|| vec![self.picture.corners(track)], |relief| self.in_sight(track, relief))
            {
                surface.trace(part);
                // A line that is drawn in parts cannot keep its dashes in step.
                if lens.is_some() {
                    surface.stroke_rimmed(Pen(ink, opacity, 0.85 * width, &[]))
                } else {
                    surface.stroke_banded(pen)
                }
            }
        };
        self.waits().draw_stays();
        for Route { role, plan, knows_its_way } in &self.routes {
            if let (Some(fan), Role::Vehicle) = (&self.fan, role) {
                fan.draw_lines();
            }
            let ([driven, ahead], here) = (pens(*role), self.row_of(plan));
            let (behind, before) = plan.track.split_at(plan.track.partition_point(|row| row[2] <= time));
            if *knows_its_way {
                // From the goal backwards, so that the dashes stand still.
                stroke(&before.iter().rev().chain([&here]).copied().collect::<Vec<_>>(), ahead);
            }
            stroke(&[behind, &[here]].concat(), driven);
        }
    }

    /// The routes as they would lie on the flat map.
    pub fn draw_shadows(&self) {
        for Route { role, plan, .. } in self.routes.iter().filter(|route| route.knows_its_way) {
            let [Pen(ink, ..), _] = pens(*role);
            let flat: Vec<_> = plan.track.iter().map(|&[x, y, _]| [x, y, 0.0]).collect();
            self.picture.surface.trace(self.picture.corners(&flat));
            self.picture.surface.stroke(Pen(ink, 0.3, 1.4, &[]));
        }
    }

    /// The ends, the vehicles and the labels, which nothing hides.
    pub fn draw_marks(&self) {
        let picture @ &Picture { surface, time, results, .. } = self.picture;
        let vehicle = self.routes.last().filter(|route| route.role == Role::Vehicle);
        let ([start, goal], arrival) = (
            drawn_ends(self.scenario),
            vehicle.map_or(0.0, |route| {
                if results.is_trunk(route.plan) {
                    results.arrival(Planner::Informed)
                } else {
                    route.plan.arrival()
                }
            }),
        );
        if picture.lens.is_some() {
            surface.trace([0.0, picture.horizon()].map(|time| picture.place(goal, time)));
            surface.stroke(Pen(Ink::Text, 0.5, 1.0, &[2.0, 4.0]));
        }
        vehicle.iter().filter(|_| self.game.is_none()).for_each(|route| self.draw_intent(route.plan));
        self.scenario
            .via
            .iter()
            .zip(1..)
            .for_each(|(&place, number)| marks::draw_via(picture, picture.place(place, 0.0), number));
        marks::draw_ends(picture, [picture.place(start, 0.0), picture.place(goal, arrival)]);
        let place_now = |plan| {
            let [x, y, now] = self.row_of(plan);
            picture.place([x, y], now)
        };
        for Route { role, plan, .. } in &self.routes {
            let [Pen(ink, ..), _] = pens(*role);
            match role {
                Role::Vehicle => continue,
                Role::Rival => surface.trace_shape(place_now(plan), 7.5, &DIAMOND),
                Role::Best | Role::Extra(_) => surface.trace_circle(place_now(plan), 5.0),
            }
            surface.stamp(ink);
        }
        if let Some(fan) = &self.fan {
            fan.draw_fork();
        }
        // Only the vehicle may cover a wait's words.
        self.waits().draw_labels();
        let has_split = self.fan.as_ref().is_some_and(|fan| fan.draw_vehicles());
        for Route { plan, .. } in
            vehicle.into_iter().filter(|route| !(has_split && results.is_trunk(route.plan)))
        {
            let is_waiting =
                plan.waits.iter().any(|wait| (wait.time..=wait.time + wait.duration).contains(&time));
            marks::draw_vehicle(picture, place_now(plan), is_waiting);
        }
        let slip = self.game.filter(|game| game.is_over).and_then(|game| {
            let step = results.judgement.as_ref()?.worst?.step;
            Some(picture.state_pixel(*game.path.get(step)?, step))
        });
        slip.into_iter().for_each(|at| marks::draw_slip(picture, at));
    }

    fn waits(&self) -> Waits<'a> {
        let mut waits = Waits::new(self.picture);
        for Route { role, plan, knows_its_way } in self.routes.iter().rev() {
            let (label, ink) = match role {
                Role::Vehicle if self.game.is_some() => ("you wait", Ink::Wait),
                Role::Vehicle => ("wait", Ink::Wait),
                Role::Rival => ("rival waits", Ink::Rival),
                Role::Best if self.game.is_some() => ("the optimum waits", Ink::Searched),
                Role::Best | Role::Extra(_) => continue,
            };
            waits.add(plan, *knows_its_way, label, ink);
        }
        waits
    }

    /// Where a plan's vehicle is now. One that has arrived stays at the time of its arrival.
    fn row_of(&self, plan: &Plan) -> Row {
        let [x, y] = plan.position_at(self.picture.time);
        [x, y, self.picture.time.min(plan.arrival())]
    }

    fn in_sight(&self, track: &[Row], relief: &Relief) -> Vec<Vec<Pixel>> {
        let mut samples = Vec::new();
        for leg in track.windows(2) {
            let [from, to] = [leg[0], leg[1]].map(|[x, y, time]| self.picture.place([x, y], time));
            let count = (distance(from, to) / SIGHTING).ceil().max(1.0);
            for share in (0..=count as usize).map(|index| index as f64 / count) {
                let row @ [x, y, time] = if share == 1.0 {
                    leg[1]
                } else {
                    [0, 1, 2].map(|axis| leg[0][axis] + share * (leg[1][axis] - leg[0][axis]))
                };
                samples.push((
                    row,
                    relief.hides(self.picture.place([x, y], time), time / self.picture.horizon()),
                ));
            }
        }
        let runs = samples.chunk_by(|a, b| a.1 == b.1).filter(|run| !run[0].1);
        runs.map(|run| self.picture.corners(&run.iter().map(|sample| sample.0).collect::<Vec<_>>())).collect()
    }

    /// The way that a multiresolution vehicle means to go. It has no times, so it lies on the plane of now.
    fn draw_intent(&self, plan: &Plan) {
        let &Picture { surface, results, state, time, .. } = self.picture;
        let step = results.step_at(time);
        let intent =
            results.drives.get(&state.vehicle).and_then(|log| log.intents.range(..=step).next_back());
        let Some((searched, intent)) = intent else { return };
        let position = |place: &[f32; 2]| {
            place.map(|index| f64::from(index) * results.grid.spacing - results.grid.half_width)
        };
        let ahead = intent.iter().skip(step - searched).rev().map(position).chain([plan.position_at(time)]);
        surface.trace(ahead.map(|position| self.picture.place(position, time)));
        surface.stroke_banded(INTENDED);
    }
}
