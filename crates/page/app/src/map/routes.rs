//! The routes, and the vehicles on them, on the flat map or the tilted one.

use lull_core::{Plan, Planner, Scenario};
use lull_page::drawn_routes::{DrawnRoute, Role};
use lull_page::geometry::{Pixel, distance, drawn_ends};
use lull_page::race::Race;
use lull_page::tools::game::Game;
use lull_solid::Relief;

use super::members::Fan;
use super::picture::{Picture, Row};
use super::waits::Waits;
use super::{marks, vehicles};
use crate::surface::Pen;
use crate::theme::Ink;

const INTENDED: Pen = Pen(Ink::Text, 1.0, 2.6, &[0.1, 5.5]);
/// In the 3-D view, a route is tested at points this many pixels apart for whether a tube hides it.
const VISIBILITY_STEP: f64 = 3.0;

/// The pens for what has been driven and for what lies ahead.
fn pens(role: Role) -> [Pen; 2] {
    match role {
        Role::Vehicle => [Pen(Ink::Text, 1.0, 3.5, &[]), INTENDED],
        Role::Rival => [Pen(Ink::Rival, 1.0, 2.4, &[]), Pen(Ink::Rival, 1.0, 1.4, &[4.0, 5.0])],
        Role::Best => [Pen(Ink::Searched, 1.0, 2.2, &[]), Pen(Ink::Searched, 0.8, 1.5, &[])],
        Role::Illegal => [Pen(Ink::Closed, 1.0, 3.0, &[]); 2],
        Role::Other => [Pen(Ink::Frontier, 0.45, 1.1, &[]); 2],
        Role::Extra(0) => [Pen(Ink::Frontier, 1.0, 1.8, &[]), Pen(Ink::Frontier, 0.6, 1.2, &[])],
        Role::Extra(_) => [Pen(Ink::Closed, 1.0, 1.8, &[]), Pen(Ink::Closed, 0.6, 1.2, &[])],
    }
}

pub(super) struct Routes<'a> {
    picture: &'a Picture<'a>,
    scenario: &'a Scenario,
    /// The routes that have a track, each with it. The least important comes first, so that the others lie over it.
    routes: Vec<(DrawnRoute<'a>, &'a Plan)>,
    /// The routes that are drawn only as thin lines, under all the rest.
    others: Vec<&'a Plan>,
    game: Option<&'a Game>,
    /// Whether the routes are a person's own, driven or from files, which race the optimum.
    are_own: bool,
    fan: Option<Fan<'a>>,
    race: Race<'a>,
}

impl<'a> Routes<'a> {
    pub fn of(picture @ &Picture { page, plans, state, .. }: &'a Picture, scenario: &'a Scenario) -> Self {
        let (drawn, game) = (page.drawn_routes(plans), page.tools.game());
        let are_own = game.is_some() || page.marking().is_some();
        let race = Race::new(plans, &drawn, are_own);
        let others =
            drawn.iter().filter(|route| route.role == Role::Other).filter_map(|route| route.plan).collect();
        let routes = drawn
            .into_iter()
            .rev()
            .filter(|route| route.role != Role::Other)
            .filter_map(|route| route.plan.map(|plan| (route, plan)))
            .collect();
        let fan = Fan::of(picture)
            .filter(|_| !are_own && [state.vehicle, state.rival].contains(&Planner::Informed));
        Self { picture, scenario, routes, others, game, are_own, fan, race }
    }

    /// Draws the routes' lines. Given the `relief` of the 3-D view's tubes, draws only the parts that the tubes do not
    /// hide.
    pub fn draw_lines(&self, relief: Option<&Relief>) {
        let &Picture { surface, time, lens, .. } = self.picture;
        let stroke = |track: &[Row], pen @ Pen(ink, opacity, width, _): Pen| {
            for part in relief
                .map_or_else(|| vec![self.picture.corners(track)], |relief| self.in_sight(track, relief))
            {
                surface.trace(part);
                // In the 3-D view a line is drawn in parts, whose dashes would not line up, so it is drawn solid.
                if lens.is_some() {
                    surface.stroke_rimmed(Pen(ink, opacity, 0.85 * width, &[]))
                } else {
                    surface.stroke_banded(pen)
                }
            }
        };
        // They are one path, and are drawn once in 3-D, so that a class of hundreds takes little time.
        if !self.others.is_empty() && (relief.is_some() || lens.is_none()) {
            surface.context.begin_path();
            for corners in self.others.iter().map(|plan| self.picture.corners(&plan.track)) {
                corners.windows(2).for_each(|leg| surface.add_line([leg[0], leg[1]]));
            }
            surface.stroke(pens(Role::Other)[0]);
        }
        self.waits().draw_stays();
        if relief.is_none() {
            vehicles::draw_stains(self.picture, &self.race);
        }
        for (DrawnRoute { role, knows_its_way, .. }, plan) in &self.routes {
            if let (Some(fan), Role::Vehicle) = (&self.fan, role) {
                fan.draw_lines();
            }
            let ([driven, ahead], here) = (pens(*role), self.row_of(plan));
            let (behind, before) = plan.track.split_at(plan.track.partition_point(|row| row[2] <= time));
            if *knows_its_way {
                // The part ahead is drawn from the goal backwards, so that its dashes stand still as the vehicle moves.
                stroke(&before.iter().rev().chain([&here]).copied().collect::<Vec<_>>(), ahead);
            }
            stroke(&[behind, &[here]].concat(), driven);
        }
    }

    /// Draws the routes' shadows on the floor of the 3-D view.
    pub fn draw_shadows(&self) {
        for (DrawnRoute { role, .. }, plan) in self.routes.iter().filter(|(route, _)| route.knows_its_way) {
            let [Pen(ink, ..), _] = pens(*role);
            let flat: Vec<_> = plan.track.iter().map(|&[x, y, _]| [x, y, 0.0]).collect();
            self.picture.surface.trace(self.picture.corners(&flat));
            self.picture.surface.stroke(Pen(ink, 0.3, 1.4, &[]));
        }
    }

    /// Draws the ends, the vehicles and the labels. They come last, so that nothing hides them.
    pub fn draw_marks(&self) {
        let picture @ &Picture { surface, plans, .. } = self.picture;
        let vehicle =
            self.routes.iter().find(|(route, _)| route.role == Role::Vehicle).map(|&(_, plan)| plan);
        let ([start, goal], arrival) =
            (drawn_ends(self.scenario), vehicle.map_or(0.0, |plan| plans.arrival(plan)));
        if picture.lens.is_some() {
            surface.trace([0.0, picture.horizon()].map(|time| picture.place(goal, time)));
            surface.stroke(Pen(Ink::Text, 0.5, 1.0, &[2.0, 4.0]));
        }
        vehicle.iter().filter(|_| !self.are_own).for_each(|plan| self.draw_intent(plan));
        for (&place, number) in self.scenario.via.iter().zip(1..) {
            marks::draw_via(picture, picture.place(place, 0.0), number);
        }
        // The places that have a name under them. Roads have their own names for their ends.
        let mut named = vec![picture.place(start, 0.0), picture.place(goal, arrival)];
        match &plans.roads {
            Some(roads) => named = roads.places.iter().map(|place| picture.view.pixel(place.1)).collect(),
            None => marks::draw_ends(picture, [named[0], named[1]]),
        }
        let place_now = |plan| {
            let [x, y, now] = self.row_of(plan);
            picture.place([x, y], now)
        };
        let is_only_compared = |role| matches!(role, Role::Best | Role::Extra(_)) && !self.are_own;
        for (DrawnRoute { role, .. }, plan) in
            self.routes.iter().filter(|(route, _)| is_only_compared(route.role))
        {
            let [Pen(ink, ..), _] = pens(*role);
            surface.trace_circle(place_now(plan), 5.0);
            surface.stamp(ink);
        }
        if let Some(fan) = &self.fan {
            fan.draw_fork();
        }
        // The waits' labels are drawn over everything but the vehicles.
        self.waits().draw_labels();
        let has_split = self.fan.as_ref().is_some_and(|fan| fan.draw_vehicles());
        vehicles::draw(picture, &self.race, &named, has_split);
        let mistake =
            self.game.map_or_else(|| picture.page.marking()?.mistake(plans), |game| game.mistake(plans));
        mistake
            .into_iter()
            .for_each(|[x, y, time]| marks::draw_mistake(picture, picture.place([x, y], time)));
    }

    pub fn draw_result(&self) {
        vehicles::draw_result(self.picture, &self.race);
    }

    fn waits(&self) -> Waits<'a> {
        let mut waits = Waits::new(self.picture);
        for (DrawnRoute { role, knows_its_way, .. }, plan) in self.routes.iter().rev() {
            let (label, ink) = match role {
                Role::Vehicle if self.game.is_some_and(|game| !game.is_watching()) => ("you wait", Ink::Wait),
                Role::Vehicle => ("wait", Ink::Wait),
                Role::Rival => ("rival waits", Ink::Rival),
                Role::Best if self.are_own => ("the optimum waits", Ink::Searched),
                Role::Best | Role::Extra(_) | Role::Illegal | Role::Other => continue,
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
            let count = (distance(from, to) / VISIBILITY_STEP).ceil().max(1.0);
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

    /// Draws the route that a multiresolution vehicle intends to take. That route has no times, so in the 3-D view it
    /// lies on the plane of the present moment.
    fn draw_intent(&self, plan: &Plan) {
        let &Picture { surface, plans, state, time, .. } = self.picture;
        let step = plans.step_at(time);
        let intent = plans.drives.get(&state.vehicle).and_then(|log| log.intents.range(..=step).next_back());
        let Some((searched, intent)) = intent else { return };
        let position = |place: &[f32; 2]| {
            place.map(|index| f64::from(index) * plans.grid.spacing - plans.grid.half_width)
        };
        let ahead = intent.iter().skip(step - searched).rev().map(position).chain([plan.position_at(time)]);
        surface.trace(ahead.map(|position| self.picture.place(position, time)));
        surface.stroke_banded(INTENDED);
    }
}
