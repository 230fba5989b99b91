//! No-go polygons and the limit, against an independent search and the `geo` crate's geometry.

use lull_core::{
    CellModel, Drive, Error, NoGo, Planner, Policy, Problem, Scenario, Table, TableSource, Units,
};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, barred_scenarios, seeded};

fn fixture() -> Scenario {
    Scenario::from_bytes(include_bytes!("../../../../tests/fixtures/barriers-v1.json")).unwrap()
}

fn refusal(planner: Planner, scenario: &Scenario) -> String {
    Problem::new(scenario).and_then(|problem| planner.plan(&problem)).unwrap_err().to_string()
}

fn has_route(scenario: &Scenario) -> bool {
    Planner::Optimal.plan(&Problem::new(scenario).unwrap()).is_ok()
}

fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[left, bottom], [right, bottom], [right, top], [left, top]]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_exact_planners_equal_an_independent_dijkstra(scenario in barred_scenarios(2..=24usize)) {
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        let [patient, hasty] = [true, false].map(|may_wait| model.optimum_if_any(may_wait));
        for (planner, optimum) in [(Planner::Optimal, patient), (Planner::Dijkstra, patient), (Planner::Astar, patient), (Planner::KeepMoving, hasty)] {
            match (planner.plan(&problem), optimum) {
                (Ok(plan), Some(optimum)) => {
                    model.check(&plan);
                    assert_close(plan.cost, optimum);
                }
                (Err(Error::Blocked(_)), None) => {}
                (found, _) => panic!("{planner}: {found:?} against {optimum:?}"),
            }
        }
        let promised = Policy::new(&problem, &mut |_| ()).departures().first().copied().filter(|cost| cost.is_finite());
        assert_eq!(promised.is_some(), patient.is_some());
        promised.into_iter().zip(patient).for_each(|(promised, optimum)| assert_close(promised, optimum));
    }

    #[test]
    fn the_pruned_planners_and_the_baseline_obey_barriers(scenario in barred_scenarios(prop::sample::select(vec![4, 8, 11, 16]))) {
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        for planner in [Planner::PrunedAny, Planner::Pruned, Planner::NoWait] {
            if let Ok(plan) = planner.plan(&problem) {
                model.check(&plan);
                assert_at_most(model.optimum(true), plan.cost);
            }
        }
    }

    /// With no limit nothing can trap the vehicle, so it arrives whenever `optimal` does.
    #[test]
    fn multiresolution_never_enters_a_barrier(
        mut scenario in barred_scenarios(prop::sample::select(vec![2, 4, 8, 16, 32])),
        (is_papers, window, may_wait) in (any::<bool>(), 1..3usize, any::<bool>()),
    ) {
        (scenario.multires.model, scenario.multires.window) = (if is_papers { CellModel::Paper } else { CellModel::Refined }, window);
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        let Ok(mut drive) = Drive::new(&problem, may_wait) else {
            assert_eq!(model.optimum_if_any(true), None);
            return Ok(());
        };
        assert!(drive.by_ref().zip(1..).all(|(decision, step)| model.is_open(decision.to, step)));
        match (drive.finish(), model.optimum_if_any(true)) {
            (Ok(plan), optimum) => {
                model.check(&plan);
                assert_at_most(optimum.unwrap(), plan.cost);
            }
            (Err(Error::Blocked(why)), optimum) => {
                assert!(scenario.field.limit.is_some() && why.contains("dead end") == optimum.is_some(), "{why}");
            }
            (Err(other), _) => panic!("{other}"),
        }
    }

    #[test]
    fn the_limit_that_is_advised_is_the_least_that_opens_a_route(mut scenario in barred_scenarios(2..=16usize)) {
        scenario.field.limit = Some(-1.0);
        if let Some((_, least)) = refusal(Planner::Optimal, &scenario).split_once("that opens one is ") {
            let least: f64 = least.parse().unwrap();
            scenario.field.limit = Some(least);
            assert!(has_route(&scenario));
            scenario.field.limit = Some(least * 0.9998 - 1e-30);
            assert!(!has_route(&scenario));
        }
    }
}

#[test]
fn the_stored_scenario_waits_for_its_gate_and_goes_round_its_wall() {
    let scenario = fixture();
    assert_eq!(Scenario::from_bytes(scenario.to_json().as_bytes()).as_ref(), Ok(&scenario));
    let problem = Problem::new(&scenario).unwrap();
    // The ridge is down to the limit at t = 25.5. On the grid the wall adds eight moves, and x = 0 is 13 moves out by way of y = −4.
    assert_close(Planner::Optimal.plan(&problem).unwrap().cost, 26.0 * 0.06 + 13.0 * 0.002);
    let steered = Planner::AnyHeading.plan(&problem).unwrap();
    let taut = 13.2f64.hypot(3.2) + 0.1 + 4.7f64.hypot(3.2);
    assert!(
        (1.0..1.01).contains(&(steered.cost / (taut * 0.06 + (25.5 - 9.26) * 0.002))),
        "{}",
        steered.cost
    );
}

#[test]
fn with_no_route_the_advice_is_what_opens_one() {
    let mut scenario = fixture();
    scenario.field.limit = None;
    scenario.horizon = 20.0;
    assert!(
        refusal(Planner::Optimal, &scenario)
            .contains("`horizon` must be at least 26, or `speed` at least 1.3")
    );

    scenario.horizon = 50.0;
    scenario.no_go = vec![rectangle([0.0, -10.0], [1.0, 0.1]), rectangle([0.0, 1.1], [1.0, 10.0])].into();
    assert!(refusal(Planner::Astar, &scenario).contains("a finer `grid`, such as 64"));
    for (size, is_open) in [(32, false), (64, true)] {
        scenario.grid = size;
        assert_eq!(has_route(&scenario), is_open);
    }

    scenario.no_go = vec![rectangle([0.01, -10.0], [0.010001, 10.0])].into();
    for planner in [Planner::Optimal, Planner::NoWait, Planner::AnyHeading, Planner::AnyHeadingKeepMoving] {
        assert!(refusal(planner, &scenario).contains("shut the goal off"), "{planner}");
    }
}

#[test]
fn a_wall_inside_large_cells_leads_only_the_papers_model_into_a_dead_end_and_it_says_so() {
    let mut scenario = Scenario::three_peaks(64);
    scenario.field.peaks.clear();
    (scenario.start, scenario.goal, scenario.horizon) = ([-9.0, 0.0], [9.0, 0.0], 80.0);
    // The paper's model does see a wall on the border between two cells, so this one is off those borders.
    scenario.no_go = vec![rectangle([3.0, -10.0], [3.1, 7.0])].into();
    for (model, is_misled) in [(CellModel::Paper, true), (CellModel::Refined, false)] {
        scenario.multires.model = model;
        let problem = Problem::new(&scenario).unwrap();
        let [plan, best] =
            [Planner::Multires, Planner::Optimal].map(|planner| planner.plan(&problem).unwrap());
        assert_eq!(plan.notices.iter().any(|notice| notice.contains("dead end")), is_misled);
        assert_eq!(plan.cost > 1.03 * best.cost, is_misled);
    }
}

#[test]
fn an_end_beside_a_wall_moves_to_its_own_side_and_says_so() {
    let mut scenario = fixture();
    // The nearest free point, at x = 5, is behind the wall.
    (scenario.no_go, scenario.goal) = (vec![rectangle([4.4, -3.0], [4.45, 10.0])].into(), [4.35, 0.0]);
    let plan = Planner::Optimal.plan(&Problem::new(&scenario).unwrap()).unwrap();
    assert_eq!(plan.position_at(plan.arrival()), [3.0, 0.0]);
    assert!(matches!(&plan.notices[..], [notice] if notice.contains("goal's grid point")));
}

#[test]
fn a_route_that_passes_the_limit_between_grid_points_says_so() {
    let mut scenario = fixture();
    let ridge = &mut scenario.field.peaks[0];
    (ridge.from.x, ridge.from.sigma_x, ridge.to.x, ridge.to.sigma_x) = (0.5, 0.05, 0.5, 0.05);
    let problem = Problem::new(&scenario).unwrap();
    assert!(Planner::Optimal.plan(&problem).unwrap().notices[0].contains("Between grid points"));
}

#[test]
fn a_limit_is_in_a_tables_own_unit() {
    // A front of 30 mm/h fades to 10 across the whole map, over ground that has 4.
    let row = |n: usize| {
        format!("{},{},{},{}\n", n / 9 * 10, n % 3, n / 3 % 3, if n % 3 == 1 { 30 - n / 9 * 20 } else { 4 })
    };
    let text = String::from("time,x,y,rain\n") + &(0..18).map(row).collect::<String>();
    let table = Table::read(text.as_bytes(), &TableSource::default(), &mut |_| ()).unwrap();
    let mut scenario = table.scenario();
    (scenario.grid, scenario.speed, scenario.start, scenario.goal, scenario.costs.exposure) =
        (3, 1.0, [-1.0, 0.0], [1.0, 0.0], 0.0);
    let mut plan = |limit| {
        scenario.field.limit = Some(limit);
        Planner::Optimal
            .plan(&Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap())
    };
    assert_eq!([30.0, 20.0, 19.9, 12.0].map(|limit| plan(limit).unwrap().arrival()), [2.0, 6.0, 7.0, 10.0]);
    assert!(plan(11.0).unwrap_err().to_string().ends_with("the least `limit` that opens one is 12"));
}

#[test]
fn no_front_is_too_thin_or_too_fast_for_the_limit() {
    let front = Scenario::from_bytes(include_bytes!("../../../../tests/faults/hairline-front.json")).unwrap();
    for (sigma, reach) in
        [1e-3, 1e-5, 1e-8, 0.0].into_iter().flat_map(|sigma| [1.0, 37.3, 1e9].map(|reach| (sigma, reach)))
    {
        let mut scenario = front.clone();
        let peak = &mut scenario.field.peaks[0];
        (peak.from.sigma_x, peak.to.sigma_x) = (sigma, sigma);
        (peak.from.x, peak.to.x) = (reach * peak.from.x, reach * peak.to.x);
        assert!(refusal(Planner::AnyHeading, &scenario).contains("passes the limit"), "{sigma} {reach}");
        let on_grid = Planner::Optimal.plan(&Problem::new(&scenario).unwrap()).unwrap();
        assert!(on_grid.notices[0].contains("passes the limit"), "{sigma} {reach}");
    }
}

#[test]
fn the_time_that_any_heading_asks_for_is_that_of_a_taut_string() {
    let mut scenario = fixture();
    (scenario.start, scenario.goal, scenario.field.limit) = ([-9.0, 0.0], [9.0, 0.0], None);
    scenario.no_go = vec![rectangle([-5.0, -10.0], [-3.0, 4.0]), rectangle([2.0, -3.0], [2.5, 10.0])].into();
    let taut = 4f64.hypot(4.0) + 2.0 + 5f64.hypot(7.0) + 0.5 + 6.5f64.hypot(3.0);
    (scenario.any_heading, scenario.horizon) = (true, 0.999 * taut);
    assert!(refusal(Planner::AnyHeading, &scenario).contains("takes more time"));
    scenario.horizon = 1.001 * taut;
    let plan = Planner::AnyHeading.plan(&Problem::new(&scenario).unwrap()).unwrap();
    assert_close(
        crate::common::price_track(&scenario, &plan.track, |_| 0.0).0,
        plan.parts.moving + plan.parts.waiting,
    );
}

#[test]
fn a_bad_polygon_is_named() {
    let good = rectangle([1.0, 1.0], [2.0, 2.0]);
    let faults = [
        (vec![good.clone(), vec![[0.0, 5.0], [1.0, 5.0]]], "`no_go[1]`: area 2 has fewer than three corners"),
        (vec![vec![[0.0, 5.0], [1.0, 5.0], [3.0, 5.0]]], "area 1 has all its corners on one line"),
        (vec![vec![[0.0, 5.0], [1.0, f64::NAN], [3.0, 6.0]]], "area 1 has a corner beyond"),
        (vec![good.clone(), rectangle([8.0, -1.0], [10.0, 1.0])], "area 2 has the goal inside it"),
        (vec![rectangle([-9.0, -1.0], [-8.0, 1.0])], "area 1 has the start inside it"),
        (vec![good.clone(); 1001], "1001 polygons, and the limit is 1000"),
        (vec![good.repeat(25_001)], "100004 corners, and the limit is 100,000"),
    ];
    for (polygons, expected) in faults {
        let mut scenario = fixture();
        scenario.no_go = polygons.into();
        let message = scenario.validate().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let misspelt = fixture().to_json().replacen("4.3", "\"east\"", 1);
    assert!(
        Scenario::from_bytes(misspelt.as_bytes())
            .unwrap_err()
            .to_string()
            .starts_with("`no_go[0][1][0]`: must be")
    );
}

#[test]
fn the_most_corners_are_saved_opened_and_planned_round() {
    let mut scenario = fixture();
    let corner = |index: i32| {
        let (centre, angle) =
            ([index / 100 % 40 - 20, index / 4000 - 12], f64::from(index) * std::f64::consts::TAU / 100.0);
        [0.2 * f64::from(centre[0]) + 0.07 * angle.cos(), 0.2 * f64::from(centre[1]) + 0.07 * angle.sin()]
    };
    scenario.no_go =
        (0..100_000).map(corner).collect::<Vec<_>>().chunks(100).map(Vec::from).collect::<Vec<_>>().into();
    let opened = Scenario::from_bytes(scenario.to_json().as_bytes()).unwrap();
    assert!(opened == scenario && Planner::AnyHeading.plan(&Problem::new(&opened).unwrap()).is_ok());
}

fn read(geojson: &str) -> Result<NoGo, Error> {
    NoGo::from_geojson(geojson.as_bytes(), &Units::plain(&fixture()))
}

#[test]
fn geojson_is_read_as_programs_write_it() {
    let polygon = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,0]]]}"#;
    let clean = read(polygon).unwrap();
    assert_eq!(clean[..], [[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0]]]);
    let forms = [
        format!(
            r#"{{"type":"FeatureCollection","crs":{{}},"features":[{{"type":"Feature","geometry":null}},{{"type":"Feature","properties":null,"geometry":{polygon}}}]}}"#
        ),
        format!("\u{feff}// drawn by hand\r\n{}", polygon.to_uppercase()),
        r#"{"type":"MultiPolygon","coordinates":[[[[0,0,12],[4,4,12],[4,4,12],[4,0,12]]]]}"#.into(),
    ];
    forms.iter().for_each(|form| assert_eq!(read(form).as_ref(), Ok(&clean), "{form}"));
}

#[test]
fn a_hole_stays_open_whichever_way_it_is_wound() {
    let areas = read(r#"{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,9]],[[6,4],[8,4],[8,6],[6,6]],[[1,3],[1,7],[3,7],[3,3]]]}"#).unwrap();
    let inside = [[0.5, 5.0], [2.0, 5.0], [5.0, 4.5], [7.0, 5.0], [8.5, 5.0], [10.0, 5.0]]
        .map(|place| areas.polygon_at(place).is_some());
    assert_eq!(inside, [true, false, true, false, true, false]);
}

#[test]
fn a_polygon_is_read_whatever_its_heights_its_box_and_the_case_of_its_type() {
    let clean = read(r#"{"type":"Polygon","coordinates":[[[0,0],[2,0],[0,2],[0,0]]]}"#).unwrap();
    let loose = r#"{"type":"POLYGON","bbox":"none","coordinates":[[[0,0,null],[2,0,5],[0,2,null,1],[0,0]]]}"#;
    assert_eq!(read(loose), Ok(clean));
}

#[test]
fn a_bad_feature_is_named() {
    let feature = |geometry: &str| {
        format!(
            r#"{{"type":"FeatureCollection","features":[{{"type":"Feature","properties":{{"name":"Reef"}},"geometry":{geometry}}}]}}"#
        )
    };
    let faults = [
        (
            feature(r#"{"type":"LineString","coordinates":[[0,0],[1,1]]}"#),
            "feature 1 (“Reef”) is a LineString",
        ),
        (
            feature(r#"{"type":"Polygon","coordinates":[[[0,0],[1,1],[0,0]]]}"#),
            "feature 1 (“Reef”) has fewer than three corners",
        ),
        (
            feature(r#"{"type":"MultiPolygon","coordinates":[[[[0,0],[1,"N"],[1,0]]]]}"#),
            "polygon 1 of feature 1 (“Reef”) must be a list of rings",
        ),
        (feature("null"), "the file has no polygon"),
        (r#"{"type":"Topology"}"#.into(), "the file is not GeoJSON"),
        (feature("nul")[..60].into(), "not valid JSON"),
    ];
    for (text, expected) in faults {
        let message = read(&text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn on_a_globe_an_area_is_not_torn_by_the_date_line_or_the_far_side() {
    let row = |n: usize| format!("{},{},{},1\n", n / 8, [178, 179, -179, -178][n % 4], n / 4 % 2);
    let text = String::from("time,lon,lat,rain\n") + &(0..16).map(row).collect::<String>();
    let units =
        Table::read(text.as_bytes(), &TableSource::default(), &mut |_| ()).unwrap().summary().units.clone();
    let band = |west: i32, east: i32, north: i32| {
        let file = format!(
            r#"{{"type":"Polygon","coordinates":[[[{west},-1],[{east},-1],[{east},{north}],[{west},{north}]]]}}"#
        );
        let areas = NoGo::from_geojson(file.as_bytes(), &units)?;
        Ok::<_, Error>(
            [178.5, 179.5, -179.5, -178.5].map(|east| areas.polygon_at(units.to_map([east, 0.5])).is_some()),
        )
    };
    assert_eq!(band(-180, -179, 2), Ok([false, false, true, false]));
    assert_eq!(band(179, 181, 2), Ok([false, true, true, false]));
    assert_eq!(band(-10, 10, 2), Ok([false; 4]));
    assert_eq!(band(-180, 180, 2), Ok([true; 4]));
    assert!(band(0, 1, 179).unwrap_err().to_string().contains("longitude first"));
}
