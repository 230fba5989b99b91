//! The coast in the page, and trips that were stored before values were read over their intervals.

use lull_core::{Scenario, TravelBy};
use lull_page::effect::Contents;

use crate::files::preview_error;
use crate::forecasts::{field, forecast};
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

const ISLAND: &str = include_str!("../../../../../tests/fixtures/island.geojson");

fn drop_awkward(name: &str) -> Step {
    drop_files(&[(name, &forecast(&format!("awkward/{name}")))])
}

/// A page whose world has one island, in the middle of the forecast that is in its preview.
fn previewing(start: &str) -> Tab {
    let mut tab = Tab::open("d=3");
    let clockwise = vec![[-28.4, 41.0], [-28.4, 42.0], [-27.6, 42.0], [-27.6, 41.0], [-28.4, 41.0]];
    tab.coastlines = Some(lull_coastlines::pack(&[clockwise]));
    tab.play([
        drop_awkward("plain.grb2"),
        Settle,
        choose("start", start),
        choose("goal", "-27, 41.5"),
        Settle,
    ]);
    tab
}

fn sailing() -> Tab {
    let mut tab = previewing("41°30'N 29°W");
    tab.play([click("use-table"), enter("speed", "40"), enter("move", "1"), enter("d", "5"), Settle]);
    tab
}

fn by(tab: &Tab) -> Option<TravelBy> {
    tab.state().base.field.table.as_ref().unwrap().by
}

#[test]
fn a_trip_between_places_at_sea_keeps_off_the_land_until_it_goes_by_air() {
    let mut tab = sailing();
    let round = tab.cost().unwrap();
    assert!(by(&tab) == Some(TravelBy::Sea) && tab.verdict().contains("keeps to the water"));
    assert!(tab.play([enter("margin", "10 nmi"), Settle]).cost().unwrap() > 1.1 * round);
    assert!(tab.play([enter("by", "air"), Settle]).cost().unwrap() < 0.7 * round);
    assert!(tab.play([enter("by", "land"), Settle]).notice().contains("is at sea, which is barred"));
    assert_eq!(tab.play([key("ctrl+z"), key("ctrl+z"), Settle]).cost(), Some(round));
    assert_eq!(tab.play([Reload, Settle, drop_awkward("plain.grb2"), Settle]).cost(), Some(round));
}

#[test]
fn a_trip_from_the_land_goes_by_air_and_by_sea_its_harbour_is_moved() {
    let mut tab = previewing("-28, 41.5");
    assert_eq!(by(tab.play([click("use-table"), Settle])), None);
    let mut tab = previewing("-28, 41.5");
    assert!(preview_error(tab.play([choose("by", "sea"), Settle])).contains("is on land"));
    tab.play([choose("start", "-28.37, 41.5"), Settle, click("use-table"), enter("d", "5"), Settle]);
    assert!(tab.verdict().contains("The start is on land as the coast is drawn"), "{}", tab.verdict());
    assert_eq!(field(&tab, "start"), "-28.37, 41.5");
}

#[test]
fn a_trip_from_a_harbour_on_the_drawn_land_goes_by_sea_unasked() {
    let mut tab = previewing("-28.37, 41.5");
    assert_eq!(by(tab.play([click("use-table"), Settle])), Some(TravelBy::Sea));
}

#[test]
fn a_stored_trip_with_no_way_of_going_stays_by_air_and_is_told_of_the_land() {
    let mut tab = sailing();
    let flown = tab.play([enter("by", "air"), Settle]).cost();
    let mut stored = tab.state().scenario_file();
    stored.field.table.as_mut().unwrap().by = None;
    tab.play([
        Go("v=1&d=3".into()),
        Reload,
        Settle,
        drop_file("old.json", &stored.to_json()),
        Settle,
        drop_awkward("plain.grb2"),
        Settle,
    ]);
    assert!(tab.cost() == flown && tab.verdict().contains("km overland"), "{}", tab.verdict());
    // Reading the forecast again for another time changes nothing else.
    assert_eq!(by(tab.play([enter("leave", "1"), Settle])), None);
}

#[test]
fn a_coast_of_ones_own_is_chosen_in_the_preview_and_its_link_asks_for_it() {
    let mut tab = previewing("-29, 41.5");
    tab.play([click("choose-land"), drop_file("island.geojson", ISLAND), Settle, click("use-table")]);
    let cost = tab.play([enter("speed", "40"), enter("move", "1"), enter("d", "5"), Settle]).cost().unwrap();
    assert!(cost > sailing().cost().unwrap() && tab.verdict().contains("the coast of “island.geojson”"));

    let both =
        drop_files(&[("island.geojson", ISLAND.as_bytes()), ("plain.grb2", &forecast("awkward/plain.grb2"))]);
    assert!(tab.play([Reload, Settle]).notice().contains("the file that goes with it"));
    assert_eq!(tab.play([both, Settle]).cost(), Some(cost));
    tab.play([click("review-table"), Settle, click("choose-land"), Settle, click("use-table"), Settle]);
    assert_eq!(tab.cost(), sailing().cost());
}

#[test]
fn with_no_coastlines_a_trip_by_sea_says_so_and_the_next_file_fetches_them_again() {
    let mut tab = sailing();
    let (round, coastlines) = (tab.cost(), tab.coastlines.take());
    tab.play([Reload, Settle, drop_awkward("plain.grb2"), Settle]);
    assert!(tab.verdict().contains("the route may cross it"), "{}", tab.verdict());
    tab.coastlines = coastlines;
    assert_eq!(tab.play([click("review-table"), Settle, click("use-table"), Settle]).cost(), round);
}

#[test]
fn the_fields_take_units_and_dates_and_places_just_off_the_data() {
    let mut tab = sailing();
    tab.play([enter("limit", "36 km/h"), enter("arrive-by", "2025-03-04 18:30"), Settle]);
    assert_eq!((tab.state().base.field.limit, tab.state().base.arrive_by), (Some(10.0), Some(18.5)));
    assert!(tab.play([enter("limit", "3 ft")]).notice().contains("a number in m/s"));
    assert!(tab.play([enter("start", "-29, 43.2")]).notice().contains("within half a cell"));
    assert_eq!(field(&tab, "start"), "-29, 43");
    assert!(tab.play([enter("start", "41.5, -29")]).notice().contains("look swapped"));
}

#[test]
fn a_trip_that_was_stored_before_leaves_when_it_did_and_is_told_once() {
    let (mut tab, saved) =
        (Tab::open("d=3"), include_str!("../../../../../tests/fixtures/release-2/gale.json"));
    let is_told = |tab: &Tab| tab.verdict().contains("cost may have changed");
    tab.play([drop_file("gale.json", saved), Settle, drop_awkward("gale.grb2"), Settle]);
    let cost = tab.cost().unwrap();
    assert!(is_told(&tab));
    assert_eq!([field(&tab, "leave"), field(&tab, "goal")], ["2025-03-04 06:00", "-27, 42"]);
    // Another scene that describes the table in the old way still finds the open table.
    tab.play([enter("speed", "50"), drop_file("gale.json", saved), Settle]);
    assert_eq!((tab.cost(), tab.notice()), (Some(cost), ""));

    tab.play([click("save-scenario"), Reload, Settle, drop_awkward("gale.grb2"), Settle]);
    assert!(tab.cost() == Some(cost) && !is_told(&tab));
    let [(_, Contents::Text(file))] = &tab.downloads[..] else { panic!("{:?}", tab.downloads) };
    let source = Scenario::from_bytes(file.as_bytes()).unwrap().field.table.unwrap();
    assert_eq!(source.start_time.unwrap(), "2025-03-04T06:00:00Z");
}
