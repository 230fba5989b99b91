//! Changes to the peaks: by a seed, or by hand.

use lull_core::Peak;

use super::State;
use super::scenes::Scene;

impl State {
    /// Draws the random peaks and the members from another seed. If there are neither, the field becomes a random one.
    pub fn reseed(&mut self, seed: u64) {
        if self.peak_count <= self.base.field.peaks.len() && self.base.field.error.count() == 0 {
            return self.new_field(seed);
        }
        // In the paper's scene a seed also draws the number of peaks, the floor and the prices. Any of those that the
        // user has changed stay as they are.
        let ((old, old_count), (new, new_count)) = (self.scene.build(self.seed), self.scene.build(seed));
        follow(&mut self.peak_count, old_count, new_count);
        follow(&mut self.base.field.floor, old.field.floor, new.field.floor);
        follow(&mut self.base.costs.wait, old.costs.wait, new.costs.wait);
        follow(&mut self.base.costs.movement, old.costs.movement, new.costs.movement);
        self.seed = seed;
    }

    /// Replaces every peak with a random one. The trip, the prices and the barriers stay.
    pub fn new_field(&mut self, seed: u64) {
        if self.is_on_roads() {
            return;
        }
        self.base.field.peaks.clear();
        self.peak_count = self.peak_count.max(1);
        if self.scene != Scene::Paper {
            self.scene = Scene::Patient;
        }
        self.reseed(seed);
    }

    /// Lets `edit` change the peaks. The random ones are first copied into the state, so that they no longer depend on
    /// the seed.
    pub fn edit_peaks(&mut self, edit: impl FnOnce(&mut Vec<Peak>)) {
        self.base.field.peaks = self.scenario().field.peaks;
        edit(&mut self.base.field.peaks);
        self.peak_count = self.base.field.peaks.len();
    }
}

fn follow<T: PartialEq>(value: &mut T, old_default: T, new_default: T) {
    if *value == old_default {
        *value = new_default;
    }
}

#[cfg(test)]
mod tests {
    use lull_core::Scenario;

    use super::*;

    #[test]
    fn np_adds_and_removes_peaks_and_keeps_the_rest_in_every_scene() {
        for (_, scene) in Scene::NAMES.into_iter().filter(|&(_, scene)| scene != Scene::Truck) {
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
    fn a_new_field_differs_only_in_its_peaks() {
        for scene in [Scene::Storms, Scene::ThreePeaks, Scene::Still, Scene::Gate] {
            let mut state = State::of(scene, 0);
            let mut expected = state.scenario();
            expected.field.peaks = Peak::random(5).take(state.peak_count).collect();
            state.new_field(5);
            assert_eq!(state.scenario(), expected);
        }
    }

    #[test]
    fn the_seed_always_changes_the_field() {
        for (_, scene) in Scene::NAMES.into_iter().filter(|&(_, scene)| scene != Scene::Truck) {
            let mut state = State::of(scene, 3);
            state.reseed(4);
            // With no forecast error, a member's peaks are the forecast's.
            assert_ne!(
                state.scenario().peaks_of_member(0),
                State::of(scene, 3).scenario().peaks_of_member(0)
            );
        }
    }
}
