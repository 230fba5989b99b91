//! What the user has set outlasts a saved file, another reading of a forecast, and a file under another name.

use lull_page::controls::trip;
use lull_page::effect::Contents;

use crate::files::{RAIN, preview_error, preview_lines};
use crate::forecasts::{forecast, sailing};
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn saved_scenario(tab: &mut Tab) -> String {
    let Some((_, Contents::Text(file))) = tab.play([click("save-scenario")]).downloads.pop() else {
        panic!()
    };
    file
}

fn choices(tab: &Tab) -> [String; 4] {
    ["vehicle", "rival", "truth", "knots"].map(|key| tab.state().get(key).unwrap())
}

#[test]
fn a_scenario_file_brings_back_the_planners_the_truth_and_knots() {
    let visits = [
        "d=3",
        "d=3&resolution=multires&model=paper",
        "d=3&steering=any&rival=optimal&knots=1",
        "scene=fork&n=12&members=4&truth=3",
        "scene=fork&n=12&members=4&vehicle=informed&rival=no-wait",
    ];
    for own in visits {
        let mut tab = Tab::open(own);
        let (file, mut elsewhere) = (saved_scenario(&mut tab), Tab::open("d=3&steering=any"));
        elsewhere.play([drop_file("saved.json", &file), Settle]);
        assert_eq!((choices(&elsewhere), elsewhere.cost()), (choices(&tab), tab.cost()), "{own}");
    }
    let plain = saved_scenario(&mut Tab::open("d=3"));
    let mut coarse = Tab::open("d=3&resolution=multires");
    assert!(
        coarse.play([drop_file("s.json", &plain), Settle]).notice().contains("yours stays: “sees coarsely")
    );

    let stored = include_str!("../../../../../tests/fixtures/scenario-v1-choices.json");
    assert_eq!(
        choices(Tab::open("d=3").play([drop_file("s.json", stored), Settle])),
        ["multires", "dijkstra", "2", "1"]
    );
}

#[test]
fn leaving_later_keeps_the_update_the_truth_and_the_latest_arrival_at_their_moments() {
    let mut tab = sailing(&["members.nc"]);
    tab.play([
        enter("update-at", "2024-03-10 00:00"),
        enter("truth", "1"),
        enter("arrive-by", "5.5"),
        Settle,
    ]);
    tab.play([enter("leave", "2024-03-09 23:00"), Settle]);
    assert_eq!(trip::text("update-at", &tab.page.document), "2024-03-10 00:00");
    assert_eq!((tab.state().truth, tab.state().base.arrive_by, tab.notice()), (Some(1), Some(4.5), ""));
    let too_late = tab.play([enter("leave", "2024-03-10 03:45"), Settle]).notice();
    assert!(too_late.contains("would miss the latest arrival") && too_late.contains("03:30"), "{too_late}");
    assert!(
        tab.play([enter("leave", "2024-03-10 00:30"), Settle])
            .notice()
            .contains("The update has come by then")
    );
}

#[test]
fn leaving_too_late_for_the_speed_is_refused_with_the_knots_that_would_do() {
    let mut tab = sailing(&["classic.nc"]);
    let state = tab.play([enter("knots", "1"), Settle]).state().clone();
    let late = || [enter("leave", "2024-03-10 03:00"), Settle];
    let notice = tab.play(late()).notice().to_owned();
    assert_eq!(tab.state(), &state);
    assert!(notice.contains(". Nothing was changed"), "{notice}");
    let knots =
        notice.split_once("at least ").and_then(|(_, rest)| rest.split_once(" knots, or ")).expect(&notice).0;

    tab.play([click("review-table"), Settle, choose("from", "2024-03-10 03:00"), click("use-table"), Settle]);
    assert!(preview_error(&tab).contains(knots) && tab.state() == &state);
    assert_eq!(tab.play([enter("speed", knots)]).play(late()).state().base.horizon, 1.0);
}

#[test]
fn nothing_is_exported_or_called_final_while_the_forecast_is_read_again() {
    let mut tab = sailing(&["classic.nc"]);
    tab.play([enter("leave", "2024-03-09 23:00"), click("save-gpx"), click("save-scenario")]);
    assert!(tab.downloads.is_empty() && tab.notice().contains("nothing was saved") && !tab.page.is_settled());
    tab.play([Settle, click("save-gpx"), Settle]);
    assert!(
        matches!(&tab.downloads[..], [(_, Contents::Text(gpx))] if gpx.contains("T23:00:00") && !gpx.contains("T22:"))
    );
}

#[test]
fn a_link_keeps_its_trip_on_a_copy_and_asks_before_it_takes_another_name() {
    let mut tab = sailing(&["classic.nc"]);
    let (cost, state, bytes) = (tab.cost(), tab.state().clone(), forecast("classic.nc"));
    tab.play([Reload, Settle, drop_files(&[("classic (1).nc", &bytes)]), Settle]);
    assert_eq!(
        (tab.cost(), tab.state(), tab.notice()),
        (cost, &state, "“classic (1).nc” is taken for the scene's “classic.nc”.")
    );

    tab.play([Reload, Settle, drop_files(&[("sea.nc", &bytes)]), Settle]);
    assert!(preview_lines(&tab).iter().any(|(_, line)| line.contains("is taken for")));
    assert_eq!(tab.play([click("use-table"), Settle]).cost(), cost);

    tab.play([Reload, Settle, drop_file("rain.csv", RAIN), Settle, click("use-table"), Settle]);
    assert!(tab.notice().starts_with("This is a new trip") && tab.cost().is_some(), "{}", tab.notice());
}

#[test]
fn the_member_that_comes_true_stays_the_same_whatever_the_order_of_the_files() {
    let texts = ["0.3", "5", "9"].map(|value| RAIN.replace(",0.3\n", &format!(",{value}\n")));
    let files = |order: [usize; 3]| {
        drop_files(&order.map(|at| (["c.csv", "a.csv", "b.csv"][at], texts[at].as_bytes())))
    };
    let mut tab = Tab::open("d=3");
    let cost = tab.play([files([0, 1, 2]), Settle, click("use-table"), enter("truth", "1"), Settle]).cost();
    assert_ne!(tab.play([enter("truth", "2"), Settle]).cost(), cost);
    tab.play([enter("truth", "1"), Settle]);
    for order in [[0, 2, 1], [2, 0, 1]] {
        assert_eq!((tab.play([Reload, Settle, files(order), Settle]).cost(), tab.notice()), (cost, ""));
    }
    assert_eq!(tab.play([files([1, 2, 0]), Settle, click("use-table"), Settle]).cost(), cost);
}

#[test]
fn a_newer_file_under_the_old_name_is_noticed_and_can_be_undone() {
    let (mut tab, newer) = (Tab::open("d=3"), RAIN.replace(",0.3\n", ",9\n"));
    let old = tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), Settle]).cost();
    let new = tab.play([drop_file("rain.csv", &newer), Settle, click("use-table"), Settle]).cost();
    assert!(new > old && tab.notice().contains("Undo brings that one back"));
    assert_eq!(tab.play([click("undo"), Settle]).cost(), old);
    assert_eq!(tab.play([Reload, Settle, drop_file("rain.csv", &newer), Settle]).cost(), new);
    assert!(tab.notice().contains("is not the forecast that the scene was made with"));
}

#[test]
fn a_newer_forecast_goes_on_with_the_open_trip_or_says_that_it_cannot() {
    let forecast = |west: usize, first_hour: usize| {
        let row = |n: usize| {
            format!(
                "2024-03-01T{:02}:00,{},{},{}\n",
                first_hour + n / 25,
                west + n % 5,
                50 + n / 5 % 5,
                n % 7
            )
        };
        String::from("time,lon,lat,wind\n") + &(0..300).map(row).collect::<String>()
    };
    let newer = |west, first_hour| {
        [drop_file("w.csv", &forecast(west, first_hour)), Settle, click("use-table"), Settle]
    };
    let fields =
        |tab: &Tab| ["start", "goal", "speed", "leave"].map(|key| trip::text(key, &tab.page.document));
    let mut tab = Tab::open("d=3");
    tab.play(newer(10, 0)).play([
        enter("speed", "200"),
        enter("start", "12, 51"),
        enter("goal", "13, 53"),
        enter("leave", "04:00"),
        Settle,
    ]);
    let trip = fields(&tab);
    assert_eq!(fields(tab.play(newer(11, 2))), trip);
    assert!(
        tab.play(newer(11, 6)).notice().contains("now leaves when it begins")
            && fields(&tab)[..3] == trip[..3]
    );
    assert!(tab.play(newer(30, 6)).notice().contains("this is a new one"));
}

#[test]
fn a_link_stays_in_the_address_while_it_waits_for_its_file() {
    let mut tab = sailing(&["classic.nc"]);
    let (cost, address) = (tab.cost(), tab.address().to_owned());
    assert_eq!(tab.play([Reload, Settle, click("play"), Settle]).address(), address);
    tab.play([enter("wait", "0.5"), Settle, Back, Settle, Reload, Settle]);
    assert_eq!(tab.play([drop_files(&[("classic.nc", &forecast("classic.nc"))]), Settle]).cost(), cost);
}

#[test]
fn a_link_from_before_checksums_opens_as_it_did() {
    let stored: serde_json::Value =
        serde_json::from_str(include_str!("../../../../../tests/fixtures/release-2/island-link.json"))
            .unwrap();
    let mut tab = Tab::open("d=3");
    tab.play([
        Go(stored["link"].as_str().unwrap().into()),
        Settle,
        drop_files(&[("island.nc", &forecast("island.nc"))]),
        Settle,
    ]);
    assert!((tab.cost().unwrap() / stored["cost"].as_f64().unwrap() - 1.0).abs() < 1e-5);
    assert_eq!((tab.notice(), tab.state().in_knots), ("", true));
}

#[test]
fn one_end_alone_is_used_and_a_click_that_ends_the_typing_counts() {
    for (key, place) in [("start", "9, 49.8"), ("goal", "11, 50.3")] {
        let mut tab = Tab::open("d=3");
        tab.play([drop_files(&[("classic.nc", &forecast("classic.nc"))]), Settle, choose(key, place)]);
        assert!(tab.page.import.has_table_to_use());
        assert_eq!(trip::text(key, &tab.play([click("use-table"), Settle]).page.document), place);
    }
}
