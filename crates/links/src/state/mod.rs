//! Everything that the user has chosen, as one value. The link, the saved file and undo all come from it.

pub mod drive;
pub mod fitting;
pub mod flow;
pub mod link;
mod peaks;
pub mod pose;
mod roads;
pub mod scenes;
pub mod sequence;
pub mod settings;
pub mod study_setup;
pub mod values;

use lull_core::{Action, Costs, Method, Peak, Planner, Scenario, TableSource, Units};
use pose::Pose;
pub use roads::{Roads, shows_edges};
use scenes::Scene;
use sequence::Sequence;
use study_setup::StudySetup;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Explore,
    Learn,
    Paper,
    Study,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layer {
    Threat,
    Waiting,
    CostToGo,
    Arrows,
    LocalTest,
    /// The states that a search expanded.
    Expanded(Planner),
    /// The places and times of the routes that cost nearly the least.
    Corridor,
    /// Where each peak comes from and goes.
    Tracks,
}

impl Layer {
    /// The search whose expanded states the layer shows.
    pub fn traced(self) -> Option<Planner> {
        if let Self::Expanded(planner) = self { Some(planner) } else { None }
    }
}

/// What stands beside the map, under the verdict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panel {
    /// No panel, and only the controls that a newcomer needs. The page opens like this if its address has no link.
    Closed,
    Summary,
    Why,
    When,
    Compare,
}

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub view: View,
    pub scene: Scene,
    pub seed: u64,
    /// The number of peaks, NP. The first peaks are those of `base`, and any more are drawn from the seed.
    pub peak_count: usize,
    /// The scenario, with only the peaks that were designed, opened or edited.
    pub base: Scenario,
    /// The roads, if the trip is on roads and not across a field.
    pub roads: Option<Roads>,
    pub vehicle: Planner,
    pub rival: Planner,
    /// The member of the forecast that comes true, if one has been picked.
    pub truth: Option<usize>,
    /// Whether a speed on a real map is shown and typed in knots.
    pub in_knots: bool,
    pub layer: Layer,
    /// How many percent above the optimum the corridor's routes may be.
    pub within: f64,
    pub pose: Pose,
    /// The search that is being stepped through, and a second one that is shown beside it.
    pub search: Option<Planner>,
    pub beside: Option<Planner>,
    /// The formula that the user has typed as A*'s heuristic, sound or not. If it is empty, the paper's is used.
    pub heuristic: String,
    pub sequence: Sequence,
    /// In multiresolution, show the true field in place of what the vehicle knows.
    pub true_field: bool,
    pub panel: Panel,
    /// Whether the panel Compare lists every planner, and not only four.
    pub all_planners: bool,
    /// The steps of the latest drive that a person has finished. Like the pose, undo leaves it alone.
    pub drive: Vec<Action>,
    pub playback_rate: f64,
    pub lesson: String,
    /// The figure at which the view Paper opens, if any.
    pub figure: Option<&'static str>,
    pub study: StudySetup,
    pub presenting: bool,
    /// When embedded, the parts that show beside the map.
    pub embed: Option<Vec<String>>,
}

/// The greatest weight that any of the peaks has at either end of its path.
pub fn tallest_weight(peaks: &[Peak]) -> f64 {
    peaks.iter().map(|peak| peak.from.weight.max(peak.to.weight)).fold(0.0, f64::max)
}

pub fn is_multires(planner: Planner) -> bool {
    planner.specs().method == Method::Multires
}

/// Whether no planner with the same way of steering can do better. That holds exactly on the grid, and nearly with any
/// heading.
pub fn is_best(planner: Planner) -> bool {
    planner.specs().is_optimal || planner == Planner::AnyHeading
}

/// Whether this vehicle follows from a scenario's way of steering and its update, so that a file need not name it.
pub fn is_implied_by_a_scenario(vehicle: Planner) -> bool {
    matches!(vehicle, Planner::Optimal | Planner::Informed | Planner::AnyHeading)
}

/// The rival that a vehicle gets unless the user chooses another.
pub fn usual_rival(vehicle: Planner) -> Planner {
    match vehicle {
        Planner::Informed => Planner::Optimal,
        _ if vehicle.steers() || is_multires(vehicle) => vehicle.without_waits(),
        _ => Planner::NoWait,
    }
}

impl Default for State {
    fn default() -> Self {
        Self { panel: Panel::Closed, ..Self::of(Scene::Storms, Scene::Storms.first_seed()) }
    }
}

impl State {
    /// A scene as a link opens it.
    pub fn of(scene: Scene, seed: u64) -> Self {
        let (base, peak_count) = scene.build(seed);
        let vehicle = if base.is_carried() { Planner::AnyHeading } else { Planner::Optimal };
        Self {
            view: View::Explore,
            scene,
            seed,
            peak_count,
            base,
            roads: (scene == Scene::Truck).then(roads::of_the_truck),
            vehicle,
            rival: usual_rival(vehicle),
            truth: None,
            in_knots: false,
            layer: Layer::Threat,
            within: 5.0,
            pose: Pose::default(),
            search: None,
            beside: None,
            heuristic: String::new(),
            sequence: Sequence::default(),
            true_field: false,
            panel: Panel::Summary,
            all_planners: false,
            drive: Vec::new(),
            playback_rate: 1.0,
            lesson: String::new(),
            figure: None,
            study: StudySetup::default(),
            presenting: false,
            embed: None,
        }
    }

    pub fn scenario(&self) -> Scenario {
        if let Some(roads) = &self.roads {
            return roads::in_step_with(&self.base, roads);
        }
        let mut scenario = self.base.clone();
        scenario.any_heading = self.steers();
        // A table's messages and its timetable give speeds and distances as the user does.
        scenario.knots = self.in_knots && self.has_table();
        if scenario.field.error.count() > 0 {
            scenario.field.error.seed = self.seed;
        }
        let stretch = scenario.half_width / 10.0;
        let fit = |mut peak: Peak| {
            for shape in [&mut peak.from, &mut peak.to] {
                [&mut shape.x, &mut shape.y, &mut shape.sigma_x, &mut shape.sigma_y]
                    .into_iter()
                    .for_each(|length| *length *= stretch);
            }
            peak
        };
        let peaks = &mut scenario.field.peaks;
        peaks.truncate(self.peak_count);
        peaks.extend(Peak::random(self.seed).map(fit).take(self.peak_count - peaks.len()));
        scenario
    }

    /// The scenario as it is saved in a file, with those choices of the user's that it does not imply.
    pub fn scenario_file(&self) -> Scenario {
        let mut file = self.scenario();
        file.rival = Some(self.rival).filter(|&rival| rival != usual_rival(self.vehicle));
        file.vehicle =
            Some(self.vehicle).filter(|_| !is_implied_by_a_scenario(self.vehicle) || file.rival.is_some());
        (file.truth, file.knots) = (self.truth, self.in_knots);
        file
    }

    /// The speed of one knot in a map's own units, if the user counts in knots.
    pub fn knot(&self, units: &Units) -> Option<f64> {
        units.knot().filter(|_| self.in_knots)
    }

    /// Whether two states differ at most in their scenario, and are shown in the same way.
    pub fn is_shown_like(&self, other: &State) -> bool {
        let State { scene, seed, peak_count, truth, .. } = *other;
        *other
            == State {
                scene,
                seed,
                peak_count,
                truth,
                base: other.base.clone(),
                roads: other.roads.clone(),
                ..self.clone()
            }
    }

    /// Whether a sequence's caption shows and its keys work. Outside Explore they do so only if the sequence's present
    /// scene opens in the present view.
    pub fn is_in_sequence(&self) -> bool {
        let is_here = |entry: &sequence::Entry| {
            self.view == View::Explore || self.get("view").is_some_and(|view| entry.opens_in(&view))
        };
        self.sequence.current().is_some_and(is_here)
    }

    /// The description of the table that the state names, if it names one.
    pub fn table_source(&self) -> Option<&TableSource> {
        self.base.field.table.as_ref()
    }

    pub fn has_table(&self) -> bool {
        self.base.field.table.is_some()
    }

    /// Whether the vehicle can take any heading.
    pub fn steers(&self) -> bool {
        self.vehicle.steers()
    }

    /// The layer that is drawn. Layers that come from a plan need the grid's four directions, so with any heading the
    /// threat is drawn in their place.
    pub fn map_layer(&self) -> Layer {
        if self.steers() && self.layer != Layer::Tracks { Layer::Threat } else { self.layer }
    }

    pub fn is_on_roads(&self) -> bool {
        self.roads.is_some()
    }

    pub fn load_roads(&mut self, roads: Roads, costs: Costs, horizon: f64) {
        self.load_scene(Scene::Own, 0);
        (self.base, self.roads) = (scenes::road_stand_in(costs, horizon), Some(roads));
    }

    /// Whether the step is so coarse that the diagram shows every edge.
    pub fn shows_edges(&self) -> bool {
        self.roads.as_ref().is_some_and(|roads| shows_edges(roads.step, self.base.horizon))
    }

    /// Whether the roads are too many for a link.
    pub fn has_unlinked_roads(&self) -> bool {
        self.roads.as_ref().is_some_and(|roads| roads.file.len() > roads::MOST_LINKED_BYTES)
    }

    /// Whether the page is as a newcomer first sees it, with the finer controls put away.
    pub fn is_plain(&self) -> bool {
        self.panel == Panel::Closed && self.embed.is_none() && !self.presenting
    }

    /// Whether the view is one with the map.
    pub fn has_map(&self) -> bool {
        matches!(self.view, View::Explore | View::Learn)
    }

    pub fn is_stepping(&self) -> bool {
        self.search.is_some()
    }

    /// The searches that are being stepped through.
    pub fn searches(&self) -> impl Iterator<Item = Planner> + use<> {
        [self.search, self.search.and(self.beside)].into_iter().flatten()
    }

    /// The planners that the map needs, whatever else is computed.
    pub fn planners(&self) -> impl Iterator<Item = Planner> + use<> {
        [self.vehicle, self.rival].into_iter().chain(self.map_layer().traced()).chain(self.searches())
    }

    /// Whether a part of the page that a link or a mode can hide is shown.
    pub fn shows(&self, part: &str) -> bool {
        const OF_A_TRIP: [&str; 7] =
            ["resolution", "steering", "layer", "tools", "timeline", "verdict", "charts"];
        const PRESENTED: [&str; 11] =
            ["scene", "np", "wait", "move", "d", "flow", "limit", "layer", "tilt", "timeline", "verdict"];
        match &self.embed {
            _ if self.is_on_roads() && roads::OF_A_GRID.contains(&part) => false,
            _ if self.base.is_an_array() && ["d", "resolution", "steering"].contains(&part) => false,
            _ if self.is_stepping() && OF_A_TRIP.contains(&part) => false,
            Some(parts) => parts.iter().any(|shown| shown == part),
            None if part == "tools" => self.view == View::Explore,
            None if self.presenting => {
                PRESENTED.contains(&part)
                    || (part, self.view, self.panel) == ("charts", View::Learn, Panel::When)
            }
            None => true,
        }
    }

    pub fn use_steering(&mut self, is_on: bool) {
        if is_on {
            self.use_with_usual_rival(Planner::AnyHeading);
        } else if self.steers() {
            self.use_with_usual_rival(Planner::Optimal);
        }
    }

    pub fn use_multires(&mut self, is_on: bool) {
        if !is_on && self.steers() {
            return;
        }
        self.use_with_usual_rival(if is_on { Planner::Multires } else { Planner::Optimal });
    }

    pub fn use_with_usual_rival(&mut self, vehicle: Planner) {
        (self.vehicle, self.rival) = (vehicle, usual_rival(vehicle));
    }

    pub fn load_scene(&mut self, scene: Scene, seed: u64) {
        (self.scene, self.seed, self.truth) = (scene, seed, None);
        (self.base, self.peak_count) = scene.build(seed);
        self.roads = (scene == Scene::Truck).then(roads::of_the_truck);
        flow::steer_through(self);
    }

    pub fn load_scenario(&mut self, mut scenario: Scenario) {
        self.use_steering(std::mem::take(&mut scenario.any_heading));
        self.load_scene(Scene::Own, std::mem::take(&mut scenario.field.error.seed));
        (self.peak_count, self.base) = (scenario.field.peaks.len(), scenario);
        flow::steer_through(self);
    }

    /// The inverse of [`State::scenario_file`]. A choice that the file does not hold stays as it is.
    pub fn load_scenario_file(&mut self, mut file: Scenario) {
        let (vehicle, rival, truth) = (file.vehicle.take(), file.rival.take(), file.truth.take());
        self.in_knots |= std::mem::take(&mut file.knots);
        self.load_scenario(file);
        self.vehicle = vehicle.unwrap_or(self.vehicle);
        (self.rival, self.truth) = (rival.or(vehicle.map(usual_rival)).unwrap_or(self.rival), truth);
    }

    /// Takes the scene and the way of showing it from `other`, and keeps the rest.
    pub fn adopt(&mut self, other: State) {
        let State { view, presenting, playback_rate, .. } = *self;
        *self = State {
            view,
            presenting,
            playback_rate,
            embed: self.embed.take(),
            study: self.study.clone(),
            sequence: std::mem::take(&mut self.sequence),
            ..other
        };
    }
}
