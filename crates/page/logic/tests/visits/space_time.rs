//! The tilted map, the corridor and the latest arrival.

use lull_core::Planner;
use lull_page::document::Change;
use lull_page::state::Panel;
use lull_page::state::pose::USUAL_TILT;
use lull_page::tools::pointer;
use lull_page::{Message, playback};

use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

/// The tilt that is drawn on each of some frames.
fn tilts(tab: &mut Tab, frames: usize) -> Vec<f64> {
    (0..frames).map(|_| tab.play([Frame(16.0)]).page.camera.tilt).collect()
}

#[test]
fn the_map_tilts_smoothly_or_with_reduced_motion_at_once() {
    let mut tab = Tab::open("d=3");
    let seen = tilts(tab.play([click("tilt")]), 90);
    assert!(seen.windows(2).all(|pair| (0.0..2.0).contains(&(pair[1] - pair[0]))));
    assert!(seen[0] < 2.0 && seen[89] == USUAL_TILT);
    tab.play([Send(Message::Playback(playback::Message::PreferStillness(true))), click("tilt")]);
    assert_eq!(tilts(&mut tab, 1), [0.0]);
}

#[test]
fn a_drag_turns_it_into_the_link_and_moves_nothing_and_a_tool_flattens_it_for_a_while() {
    let mut tab = Tab::open("d=3&tilt=60&turn=170");
    let [from, to] = [[9.0, 0.0], [14.0, 1.0]].map(mouse_at);
    tab.play([pointer::Message::Press(from), pointer::Message::Move(to), pointer::Message::Lift].map(point));
    assert!(tab.play([Settle]).address().contains("&tilt=68&turn=-150"), "{}", tab.address());
    assert_eq!((tab.state().base.goal, tab.page.document.can_undo_and_redo()), ([9.0, 0.0], [false; 2]));

    assert_eq!(tilts(tab.play([key("e")]), 90)[89], 0.0);
    assert_eq!(tilts(tab.play([key("escape")]), 90)[89], 68.0);
}

#[test]
fn the_flag_sets_a_latest_arrival_that_can_be_kept_and_the_curve_gives_its_cost() {
    for steering in ["grid", "any"] {
        let mut tab = Tab::open(&format!("d=4&steering={steering}"));
        let free = tab.cost().unwrap();
        for position in [70.0, 0.0] {
            tab.play([slide("arrive-by", position, Change::Done), Settle]);
            let (plans, time) = (tab.page.planning.current().unwrap(), tab.state().base.arrive_by.unwrap());
            let (plan, curve) = (plans.best().unwrap(), tab.page.charts.arrivals.answer(plans).unwrap());
            assert!(tab.state().panel == Panel::When && plan.arrival() <= time + 1e-9 && plan.cost > free);
            assert!(
                (curve[curve.len() - 1][1] / free - 1.0).abs() < 1e-5
                    && tab.page.charts.timing(plans).contains("more than with no hurry")
            );
            if steering == "grid" || position == 0.0 {
                let on_curve = curve.iter().rfind(|[latest, _]| *latest <= time + 1e-9).unwrap()[1];
                assert!(
                    (on_curve / plan.cost - 1.0).abs() < 1e-5,
                    "{steering}: {on_curve} and {}",
                    plan.cost
                );
            }
        }
        assert!(tab.play([enter("arrive-by", "3")]).notice().contains("must be at least"));
        assert_eq!(tab.play([slide("arrive-by", 101.0, Change::Done), Settle]).cost(), Some(free));
    }
}

#[test]
fn the_corridor_follows_its_slider_and_the_prices() {
    let mut tab = Tab::open("d=4&layer=corridor&within=0");
    let size =
        |tab: &Tab| tab.page.layers.corridor.answer(tab.page.planning.current().unwrap()).unwrap().counts[0];
    let (route, narrow) =
        (tab.page.planning.current().unwrap().plan(Planner::Optimal).unwrap().path.len(), size(&tab));
    let wide = size(tab.play([slide("within", 10.0, Change::Done), Settle]));
    assert!(route as u64 <= narrow && narrow < wide);
    assert_ne!(size(tab.play([enter("wait", "0.03"), Settle])), wide);
}

#[test]
fn a_finished_drive_is_played_again_beside_the_optimum() {
    let mut tab = Tab::open("n=11&start=-8,0&goal=8,0");
    tab.play([key("d")]).play((0..8).map(|_| key("arrowright"))).play([Settle]);
    assert!(tab.page.playback.is_playing && tab.page.playback.time == 0.0);
    let latest = (0..140).map(|_| tab.play([Frame(100.0)]).page.playback.time).fold(0.0, f64::max);
    assert_eq!(latest, tab.page.planning.current().unwrap().best().unwrap().arrival());
    assert!(!tab.play([key("backspace"), Settle]).page.playback.is_playing);
}
