//! NetCDF and GRIB files, and a trip in their own terms.

use lull_page::controls::trip;
use lull_page::effect::Contents;

use crate::files::preview_error;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

pub fn forecast(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../../tests/forecasts/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn drop_forecast(names: &[&str]) -> Step {
    let bytes: Vec<_> = names.iter().copied().map(forecast).collect();
    drop_files(&names.iter().copied().zip(bytes.iter().map(Vec::as_slice)).collect::<Vec<_>>())
}

pub fn sailing(names: &[&str]) -> Tab {
    let mut tab = Tab::open("d=3");
    tab.play([drop_forecast(names), Settle, choose("start", "9, 49.8"), choose("goal", "11, 50.3"), Settle]);
    tab.play([click("use-table"), enter("speed", "90"), enter("d", "5"), Settle]);
    tab
}

pub fn field(tab: &Tab, key: &str) -> String {
    trip::text(key, &tab.page.document)
}

#[test]
fn several_files_open_as_one_forecast_and_their_link_waits_for_them() {
    let names = ["hour-3.grib2", "hour-0.grib2", "hour-6.grib2"];
    let mut tab = sailing(&names);
    let cost = tab.cost().unwrap();
    assert!((sailing(&["regular.grib2"]).cost().unwrap() / cost - 1.0).abs() < 1e-4);
    assert!(tab.play([Reload, Settle]).notice().contains("and the 2 files that go with it"));
    assert_eq!(tab.play([drop_forecast(&[names[2], names[1], names[0]]), Settle]).cost(), Some(cost));
}

#[test]
fn the_preview_offers_variables_by_their_long_names() {
    let mut tab = Tab::open("d=3");
    assert!(!preview_error(tab.play([drop_forecast(&["several.nc"]), Settle])).is_empty());
    let fields = tab.page.import.preview.as_ref().unwrap().fields();
    assert!(
        fields[0]
            .options
            .iter()
            .filter(|(name, label)| !name.is_empty() && label.len() > name.len() + 5)
            .count()
            > 1
    );
}

#[test]
fn a_later_start_keeps_the_trip_and_can_be_undone() {
    let mut tab = sailing(&["classic.nc"]);
    let (cost, goal) = (tab.cost(), field(&tab, "goal"));
    tab.play([enter("leave", "2024-03-09 23:30"), Settle]);
    assert_eq!(
        [field(&tab, "leave"), field(&tab, "goal"), field(&tab, "speed")],
        ["2024-03-09 23:30", &goal, "90"]
    );
    assert_eq!(tab.state().base.horizon, 4.5);

    assert!(tab.play([enter("leave", "2031-01-01"), Settle]).notice().contains("2024-03-10"));
    assert_eq!(field(&tab, "leave"), "2024-03-09 23:30");
    assert_eq!(tab.play([key("ctrl+z"), Settle]).cost(), cost);
}

#[test]
fn speed_may_be_in_knots_and_points_are_passed_on_the_way() {
    let mut tab = sailing(&["classic.nc"]);
    tab.play([enter("knots", "1"), enter("speed", "50"), Settle]);
    assert!((tab.state().base.speed - 92.6).abs() < 1e-9);
    let direct = tab.cost().unwrap();
    assert!(tab.play([enter("via", "10.8, 49.6"), Settle]).cost().unwrap() > direct);
    tab.play([click("save-gpx"), Settle]);
    assert!(
        matches!(&tab.downloads[0], (name, Contents::Text(text)) if name.ends_with(".gpx") && text.contains("<trkpt"))
    );
}

#[test]
fn a_new_point_is_put_on_the_route_and_not_on_the_island_between_the_ends() {
    let mut tab = sailing(&["island.nc"]);
    let cost = tab.cost();
    assert_eq!(tab.play([click("add-point"), Settle]).state().base.via.len(), 1);
    assert!((tab.cost().unwrap() / cost.unwrap() - 1.0).abs() < 1e-5);
}

#[test]
fn an_end_on_land_is_refused_with_the_nearest_usable_place() {
    let mut tab = Tab::open("d=3");
    tab.play([
        drop_forecast(&["island.nc"]),
        Settle,
        choose("start", "10, 50"),
        choose("goal", "11, 50.3"),
        Settle,
    ]);
    assert!(preview_error(&tab).contains("nearest usable place"), "{}", preview_error(&tab));
    assert!(!tab.page.import.has_table_to_use());
}

#[test]
fn a_reader_that_dies_becomes_a_message_and_the_scene_stays() {
    let mut tab = sailing(&["regular.grib2"]);
    let cost = tab.cost();
    tab.play([drop_forecast(&["classic.nc"]), Answer(0), Answer(0), Answer(0), Crash(0), Settle]);
    assert!(preview_error(&tab).contains("may be damaged or cut off"), "{}", preview_error(&tab));
    assert_eq!(tab.cost(), cost);
}
