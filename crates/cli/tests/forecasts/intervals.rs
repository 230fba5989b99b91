//! Values that cover an interval, as a trip meets them. `lull-readers` tests the values themselves.

use crate::common::{lull, report};
use crate::{assert_notice, folder_with, plan};

const SAVED_BY_RULES_2: &str = include_str!("../../../../tests/fixtures/release-2/gale.json");
const SAVED_BY_RULES_3: &str = include_str!("../../../../tests/fixtures/coast-scenario-v1.json");
const ISLAND: &str = include_str!("../../../../tests/fixtures/island.geojson");

#[test]
fn a_limit_closes_the_sea_for_all_of_a_gale() {
    let folder = folder_with("gale.grb2", &[]);
    for planner in ["optimal", "any-heading"] {
        let trip = format!(
            "plan --table gale.grb2 --start=-29,41 --goal=-28.5,41 --speed 20 --limit 20 --planner {planner} --from"
        );
        for (from, sails) in [
            ("00:00", true),
            ("03:30", true),
            ("04:30", false),
            ("06:00", false),
            ("07:00", false),
            ("11:55", false),
            ("12:00", true),
        ] {
            let outcome = lull(&folder, &format!("{trip} {from}"));
            assert!(
                outcome
                    .as_ref()
                    .map_or_else(|message| !sails && message.contains("limit of 20 m/s"), |_| sails),
                "{from}: {outcome:?}"
            );
        }
    }
}

#[test]
fn totals_that_begin_again_read_as_with_the_flag_and_a_table_that_only_looks_so_is_told() {
    let folder = folder_with("daily-totals.nc", &[]);
    let [unasked, asked] =
        ["", " --accumulated"].map(|flag| report(&folder, &format!("--table daily-totals.nc{flag}")));
    assert_eq!(unasked, asked);

    let row = |n: usize| format!("{},{},{},{}\n", n / 4, n % 2, n / 2 % 2, (1 + n / 4 % 4) * (1 + n % 4));
    let rising =
        |value: &str| plan(&format!("time,x,y,{value}\n{}", (0..40).map(row).collect::<String>()), "");
    assert_notice(&rising("rain"), "(--accumulated)");
    for never_a_total in ["wind (kn)", "air (°C)", "swell"] {
        assert!(!rising(never_a_total)["notices"].to_string().contains("totals"), "{never_a_total}");
    }
}

/// The release that saved it left at 06:00, from the same places, at a cost of 4.47.
#[test]
fn a_trip_that_was_saved_before_leaves_when_it_did_and_says_once_that_its_cost_may_differ() {
    let folder = folder_with("gale.grb2", &[("trip.json", SAVED_BY_RULES_2)]);
    let saved = report(&folder, "trip.json");
    assert_eq!(saved["times"][0], "2025-03-04T06:00:00Z");
    assert_eq!(saved["notices"].to_string().matches("cost may have changed").count(), 1);
    let typed = report(
        &folder,
        "--table gale.grb2 --from 06:00 --start=-29,41 --goal=-27,42 --speed 40 --grid 17 --wait 0.001 --move 0.0004",
    );
    assert_eq!([&saved["places"][0], &saved["cost"]], [&typed["places"][0], &typed["cost"]]);
    assert!(!typed["notices"].to_string().contains("may have changed"));
}

#[test]
fn a_saved_trip_by_sea_finds_its_coast_beside_it() {
    let folder = folder_with("plain.grb2", &[("trip.json", SAVED_BY_RULES_3)]);
    assert!(lull(&folder, "plan trip.json").unwrap_err().contains("needs the land “island.geojson”"));
    std::fs::write(folder.path().join("island.geojson"), ISLAND).unwrap();
    let typed =
        "--table plain.grb2 --start=-29,41.5 --goal=-27,41.5 --speed 40 --grid 33 --wait 0.001 --move 0.0004";
    let [saved, by_sea, by_air] =
        ["trip.json", &format!("{typed} --land island.geojson --margin 6nmi"), "trip.json --by air"]
            .map(|flags| report(&folder, flags)["cost"].as_f64().unwrap());
    assert!(saved == by_sea && by_air < saved);
}
