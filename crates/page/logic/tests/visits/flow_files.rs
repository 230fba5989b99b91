//! Choosing a wind or a current in the preview.

use lull_core::TableSummary;

use crate::files::preview_error;
use crate::forecasts::forecast;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::Tab;

fn previewing(names: &[&str]) -> Tab {
    let bytes: Vec<_> = names.iter().copied().map(forecast).collect();
    let mut tab = Tab::open("d=3");
    tab.play([
        drop_files(&Vec::from_iter(names.iter().copied().zip(bytes.iter().map(Vec::as_slice)))),
        Settle,
    ]);
    tab
}

/// What is chosen in a field that shows at once, and the labels of its options.
fn offered(tab: &Tab, label: &str) -> Option<(String, Vec<String>)> {
    let fields = tab.page.import.preview.as_ref().unwrap().fields();
    let field = fields.into_iter().find(|field| field.label == label && field.is_first)?;
    Some((field.text, field.options.into_iter().map(|(_, label)| label).collect()))
}

#[track_caller]
fn summary(tab: &Tab) -> &TableSummary {
    let preview = tab.page.import.preview.as_ref().unwrap();
    preview.summary.as_ref().unwrap_or_else(|| panic!("{}", preview.error))
}

fn line(tab: &Tab, label: &str) -> String {
    let lines = tab.page.import.preview.as_ref().unwrap().lines();
    lines.into_iter().find(|line| line.0 == label).map(|line| line.1).unwrap_or_default()
}

#[test]
fn a_pair_is_offered_and_carries_nothing_until_it_is_chosen() {
    assert_eq!(offered(&previewing(&["classic.nc"]), "Carried by"), None);
    let mut tab = previewing(&["flows/lambert.grib2"]);
    let (chosen, options) = offered(&tab, "Carried by").unwrap();
    assert_eq!((chosen.as_str(), options.join("; ").as_str()), ("", "no wind or current; Wind (u10+v10)"));
    assert!(summary(&tab).flow.is_none() && !offered(&tab, "Threat").unwrap().1.contains(&"nothing".into()));

    tab.play([choose("flow", "u10+v10"), Settle]);
    let (threat, options) = offered(&tab, "Threat").unwrap();
    assert!(threat == "none" && options.contains(&"nothing".into()) && !summary(&tab).has_threat());
    assert!(line(&tab, "Flow").contains("knots") && line(&tab, "Flow").contains("turned to east and north"));
    assert!(line(&tab, "Threat").starts_with("none"));

    assert!(summary(tab.play([choose("value", "u10+v10"), Settle])).has_threat());
    tab.play([choose("value", "none"), Settle, choose("flow", ""), Settle]);
    assert!(summary(&tab).has_threat() && summary(&tab).flow.is_none());
}

#[test]
fn a_file_that_holds_only_a_flow_goes_with_one_of_any_format() {
    for threat in ["flows/rain.csv", "regular.grib2", "classic.nc"] {
        let mut tab = previewing(&["flows/currents.nc", threat]);
        assert_eq!(offered(&tab, "Carried by").unwrap().1[1], "Current (uo+vo)", "{threat}");
        assert!(!preview_error(tab.play([choose("flow", "uo+vo"), Settle])).is_empty());
        assert_eq!(offered(&tab, "Depth").unwrap().1.len(), 3);
        tab.play([choose("select-depth", "10 m"), Settle]);
        assert!(summary(&tab).has_threat() && line(&tab, "By").starts_with("sea"), "{threat}");
        assert_eq!(summary(&tab).source.flow.as_deref(), Some("uo+vo"));
    }
}

#[test]
fn each_question_about_a_flow_has_its_answers_in_the_preview() {
    let rows = ["0,0", "1,0", "0,1", "1,1"].map(|place| format!("{place},2,90\n")).concat();
    let mut tab = Tab::open("d=3");
    tab.play([drop_file("tide.csv", &format!("lon,lat,speed,direction\n{rows}")), Settle]);
    assert_eq!(offered(&tab, "Carried by").unwrap().1[1], "speed+direction");
    assert!(preview_error(tab.play([choose("flow", "speed+direction"), Settle])).ends_with("Choose which."));
    assert!(offered(&tab, "Carried by").unwrap().1.contains(&"speed+direction, by where it goes to".into()));
    assert!(preview_error(tab.play([choose("flow", "speed+direction:to"), Settle])).contains("steady"));
    assert!(line(tab.play([choose("until", "12"), Settle]), "Note").contains("taken to be in m/s"));
    assert!(offered(&tab, "Carried by").unwrap().1.contains(&"speed+direction, in knots".into()));
    tab.play([choose("flow", "speed+direction:to:kn"), Settle]);
    assert!(line(&tab, "Flow").contains("steady, up to 2 knots") && summary(&tab).horizon == 12.0);
}
