//! Everything that the user has chosen, as one value. The link, the saved file and undo all come from it.

pub mod link;
pub mod pose;
pub mod scenes;
pub mod sequence;
pub mod settings;
pub mod sliders;
pub mod study_setup;
pub mod values;

use lull_core::{Peak, Planner, Scenario};

use pose::Pose;
use scenes::Scene;
use sequence::Sequence;
use study_setup::StudySetup;

/// A search is stepped through on at most this many points a side, and this many steps.
pub const MOST_STEPPED_SIZE: usize = 16;
const MOST_STEPPED_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Explore,
    Learn,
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
    /// NP. The first peaks are those of `base`, and any more come from the seed.
    pub peak_count: usize,
    /// The scenario, with only the peaks that were designed, opened or edited.
    pub base: Scenario,
    pub vehicle: Planner,
    pub rival: Planner,
    pub layer: Layer,
    /// How many percent above the optimum the corridor's routes may be.
    pub within: f64,
    pub pose: Pose,
    /// The search that is being stepped through, and one beside it.
    pub search: Option<Planner>,
    pub beside: Option<Planner>,
    pub sequence: Sequence,
    /// In multiresolution, show the true field in place of what the vehicle knows.
    pub true_field: bool,
    pub panel: Panel,
    pub playback_rate: f64,
    pub lesson: String,
    pub study: StudySetup,
    pub presenting: bool,
    /// When embedded, the parts that show beside the map.
    pub embed: Option<Vec<String>>,
}

pub fn is_multires(planner: Planner) -> bool {
    matches!(planner, Planner::Multires | Planner::MultiresNoWait)
}

fn is_exact(planner: Planner) -> bool {
    matches!(planner, Planner::Optimal | Planner::Dijkstra | Planner::Astar)
}

/// Whether nothing that steers as it does can do better: exactly so on the grid, and nearly with any heading.
pub fn is_best(planner: Planner) -> bool {
    is_exact(planner) || planner == Planner::AnyHeading
}

impl Default for State {
    fn default() -> Self {
        Self::of(Scene::Storms, Scene::Storms.first_seed())
    }
}

impl State {
    /// A scene as it first opens.
    pub fn of(scene: Scene, seed: u64) -> Self {
        let (base, peak_count) = scene.build(seed);
        Self {
            view: View::Explore,
            scene,
            seed,
            peak_count,
            base,
            vehicle: Planner::Optimal,
            rival: Planner::NoWait,
            layer: Layer::Threat,
            within: 5.0,
            pose: Pose::default(),
            search: None,
            beside: None,
            sequence: Sequence::default(),
            true_field: false,
            panel: Panel::Summary,
            playback_rate: 1.0,
            lesson: String::new(),
            study: StudySetup::default(),
            presenting: false,
            embed: None,
        }
    }

    pub fn scenario(&self) -> Scenario {
        let mut scenario = self.base.clone();
        scenario.any_heading = self.steers();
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

    /// Whether the two differ at most in their scenario.
    pub fn is_shown_like(&self, other: &State) -> bool {
        let State { scene, seed, peak_count, .. } = *other;
        *other == State { scene, seed, peak_count, base: other.base.clone(), ..self.clone() }
    }

    pub fn has_table(&self) -> bool {
        self.base.field.table.is_some()
    }

    /// Whether the vehicle can take any heading.
    pub fn steers(&self) -> bool {
        self.vehicle.steers()
    }

    /// The layer that is drawn. Those that come from a plan need the grid's four directions.
    pub fn map_layer(&self) -> Layer {
        if self.steers() && self.layer != Layer::Tracks { Layer::Threat } else { self.layer }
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
        const PRESENTED: [&str; 9] =
            ["scene", "np", "wait", "move", "d", "limit", "tilt", "timeline", "verdict"];
        match &self.embed {
            _ if self.is_stepping() && OF_A_TRIP.contains(&part) => false,
            Some(parts) => parts.iter().any(|shown| shown == part),
            None if self.presenting => PRESENTED.contains(&part),
            None => self.view == View::Explore || part != "tools",
        }
    }

    pub fn use_steering(&mut self, is_on: bool) {
        if is_on {
            (self.vehicle, self.rival) = (Planner::AnyHeading, Planner::AnyHeadingKeepMoving);
        } else if self.steers() {
            (self.vehicle, self.rival) = (Planner::Optimal, Planner::NoWait);
        }
    }

    pub fn use_multires(&mut self, is_on: bool) {
        if !is_on && self.steers() {
            return;
        }
        (self.vehicle, self.rival) = if is_on {
            (Planner::Multires, Planner::MultiresNoWait)
        } else {
            (Planner::Optimal, Planner::NoWait)
        };
    }

    pub fn load_scene(&mut self, scene: Scene, seed: u64) {
        (self.scene, self.seed) = (scene, seed);
        (self.base, self.peak_count) = scene.build(seed);
    }

    pub fn load_scenario(&mut self, mut scenario: Scenario) {
        self.use_steering(std::mem::take(&mut scenario.any_heading));
        self.load_scene(Scene::Own, 0);
        (self.peak_count, self.base) = (scenario.field.peaks.len(), scenario);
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

    /// Draws the random peaks from another seed. If there are none, the field becomes a random one.
    pub fn reseed(&mut self, seed: u64) {
        if self.peak_count <= self.base.field.peaks.len() {
            return self.new_field(seed);
        }
        // In the paper a seed also draws these numbers. Those that the user has set stay.
        let ((old, old_count), (new, new_count)) = (self.scene.build(self.seed), self.scene.build(seed));
        follow(&mut self.peak_count, old_count, new_count);
        follow(&mut self.base.field.floor, old.field.floor, new.field.floor);
        follow(&mut self.base.costs.wait, old.costs.wait, new.costs.wait);
        follow(&mut self.base.costs.movement, old.costs.movement, new.costs.movement);
        self.seed = seed;
    }

    /// Replaces every peak with a random one.
    pub fn new_field(&mut self, seed: u64) {
        if matches!(self.scene, Scene::Paper | Scene::Patient) {
            self.base.field.peaks.clear();
            self.peak_count = self.peak_count.max(1);
            self.reseed(seed);
        } else {
            let (kept, has_scenery) = (self.base.clone(), self.scene == Scene::Gate);
            self.load_scene(Scene::Patient, seed);
            (self.base.grid, self.base.multires) = (kept.grid, kept.multires);
            // The user's own barriers stay, if the map does.
            if !has_scenery && kept.half_width == self.base.half_width {
                (self.base.no_go, self.base.field.limit) = (kept.no_go, kept.field.limit);
            }
        }
    }

    /// Makes the peaks on the map the state's own, and lets `edit` change them.
    pub fn edit_peaks(&mut self, edit: impl FnOnce(&mut Vec<Peak>)) {
        self.base.field.peaks = self.scenario().field.peaks;
        edit(&mut self.base.field.peaks);
        self.peak_count = self.base.field.peaks.len();
    }

    /// Makes the choices fit each other, and says what that took.
    pub fn settle(&mut self) -> Option<String> {
        let remarks: Vec<_> =
            [self.settle_stepping(), self.settle_multires()].into_iter().flatten().collect();
        (!remarks.is_empty()).then(|| remarks.join(" "))
    }

    fn settle_stepping(&mut self) -> Option<String> {
        let size = self.base.grid;
        (self.is_stepping() && size > MOST_STEPPED_SIZE).then(|| {
            self.base.grid = MOST_STEPPED_SIZE;
            format!(
                "A search is stepped through on a small grid, so N moved from {size} to {MOST_STEPPED_SIZE}."
            )
        })
    }

    /// Gives multiresolution what it needs, or gives it up.
    fn settle_multires(&mut self) -> Option<String> {
        if !(is_multires(self.vehicle) || is_multires(self.rival)) {
            return None;
        }
        if self.base.has_barriers() {
            self.vehicle = if is_multires(self.vehicle) { Planner::Optimal } else { self.vehicle };
            self.rival = if is_multires(self.rival) { Planner::NoWait } else { self.rival };
            return Some("Multiresolution is off: it cannot obey no-go areas or a limit, since a vehicle that sees far things coarsely could be trapped.".into());
        }
        let size = self.base.grid;
        if size.is_power_of_two() || !(2..=256).contains(&size) {
            return None;
        }
        let depth = self.base.lattice().nearest_depth();
        self.base.grid = 1 << depth;
        Some(format!(
            "Multiresolution needs N to be a power of two, so N moved from {size} to {} (D = {depth}).",
            self.base.grid
        ))
    }

    /// The scenario, if all that is chosen can be computed, and otherwise the cause.
    pub fn checked_scenario(&self) -> Result<Scenario, String> {
        let scenario = self.scenario();
        let checked = scenario
            .validate()
            .and_then(|()| self.planners().try_for_each(|planner| planner.check(&scenario)));
        checked.and_then(|()| self.study.ranges.validate()).map_err(|error| error.to_string())?;
        self.sequence.check()?;
        if self.is_stepping() && scenario.lattice().steps > MOST_STEPPED_STEPS {
            return Err(format!(
                "a search can be stepped through over {MOST_STEPPED_STEPS} steps of time, and this has {}: lower N, the horizon or the speed",
                scenario.lattice().steps
            ));
        }
        Ok(scenario)
    }
}

fn follow<T: PartialEq>(value: &mut T, old_default: T, new_default: T) {
    if *value == old_default {
        *value = new_default;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn np_adds_and_removes_peaks_and_keeps_the_rest_in_every_scene() {
        for (_, scene) in Scene::NAMES {
            let with = |peak_count| State { peak_count, ..State::of(scene, 3) }.scenario().field.peaks;
            assert_eq!((with(1).len(), with(60).len()), (1, 60));
            assert!(with(60).starts_with(&with(7)) && with(7).starts_with(&with(1)));
        }
    }

    #[test]
    fn a_new_seed_gives_the_papers_scenario_but_for_what_the_user_set() {
        let mut state = State::of(Scene::Paper, 1);
        state.new_field(2);
        assert_eq!(state.scenario(), Scenario::random(2));
        state.base.costs.wait = 0.0;
        state.new_field(3);
        assert_eq!(
            (state.base.costs.wait, state.base.costs.movement),
            (0.0, Scenario::random(3).costs.movement)
        );
    }

    #[test]
    fn the_seed_always_changes_the_field() {
        for (_, scene) in Scene::NAMES {
            let mut state = State::of(scene, 3);
            state.reseed(4);
            assert_ne!(state.scenario().field.peaks, State::of(scene, 3).scenario().field.peaks);
        }
    }
}
