//! What the page shows, where that takes more than one feature to say.

use lull_core::Planner;
use lull_protocol::StateSet;

use crate::Page;
use crate::drawn_routes::{self, DrawnRoute};
use crate::lessons::Evidence;
use crate::marking::Marking;
use crate::plans::Plans;

impl Page {
    /// The routes on the map, the most important first. A new source of routes has only to add its own here.
    pub fn drawn_routes<'a>(&'a self, plans: &'a Plans) -> Vec<DrawnRoute<'a>> {
        match (self.tools.game(), self.marking()) {
            (Some(game), _) => game.routes(plans),
            (_, Some(marking)) => marking.routes(plans),
            _ => drawn_routes::planned(plans, self.document.state()),
        }
    }

    /// The routes from files, if they are what the map shows.
    pub fn marking(&self) -> Option<&Marking> {
        Some(&self.marking)
            .filter(|marking| marking.is_shown(self.document.state()) && self.tools.game().is_none())
    }

    /// The states that the map's layer shows as expanded, and how many times a state was. A* has any typed heuristic.
    pub fn expanded(&self, plans: &Plans) -> Option<(&StateSet, u64)> {
        let state = self.document.state();
        let planner = state.map_layer().traced()?;
        match self.heuristic.trial(plans).filter(|_| planner == Planner::Astar) {
            Some(trial) => Some((&trial.expanded_states, trial.expanded[0])),
            None => self.layers.expanded(plans, state).zip(plans.plan(planner)?.expanded),
        }
    }

    /// What the lessons' figures are read from, once there are plans on screen.
    pub fn evidence(&self) -> Option<Evidence<'_>> {
        let (plans, state) = (self.planning.shown()?, self.document.state());
        let Self { heuristic, layers, members, stepper, .. } = self;
        Some(Evidence { plans, state, heuristic, layers, members, replays: &stepper.replays })
    }

    /// Whether the route on the map is the final one for everything that the user has asked for.
    pub fn is_settled(&self) -> bool {
        self.planning.is_settled(self.document.state().vehicle)
            && !self.import.is_rereading()
            && self.marking.is_settled(&self.document)
            && self.heuristic.is_settled(&self.document)
    }
}
