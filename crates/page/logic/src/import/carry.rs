//! What a trip keeps when its table is read again, for another variable, time or map, or from a newer file.

use lull_core::{Error, Scenario, TableSummary};

use super::awaited::original_name;
use crate::document::Document;

pub(super) struct Carried {
    pub scenario: Scenario,
    /// Whether the files are the very ones that were open.
    pub is_same_forecast: bool,
    pub has_new_times: bool,
    pub remarks: Vec<String>,
}

/// Moves the user's scenario onto the table as it has now been read, if the two tables are alike enough. `fresh` is the
/// worker's own trip across the new table, through the same places.
pub(super) fn carried(
    document: &Document,
    summary: &TableSummary,
    fresh: &Scenario,
    has_own_trip: bool,
) -> Option<Carried> {
    let (before, kept) = (&document.table()?.summary, &document.state().base);
    let [old, new] = [&before.units, &summary.units];
    let is_same_map =
        [[0.0; 2], [kept.half_width; 2]].iter().all(|&place| old.to_table(place) == new.to_table(place))
            && fresh.half_width == kept.half_width;
    let is_alike = (old.length_unit(), old.time_unit()) == (new.length_unit(), new.time_unit());
    let is_namesake = original_name(&before.source.file) == original_name(&summary.source.file);
    if !is_namesake || !is_alike || !(is_same_map || has_own_trip) {
        return None;
    }
    let mut scenario = kept.clone();
    scenario.any_heading = document.state().steers() || fresh.is_carried();
    scenario.field.table = fresh.field.table.clone();
    // A limit is in the unit of one variable, so it is dropped if the variable or its unit has changed.
    scenario.field.limit = kept.field.limit.filter(|_| {
        (&before.source.value, &before.value_unit) == (&summary.source.value, &summary.value_unit)
    });
    if has_own_trip {
        (scenario.start, scenario.via, scenario.goal) = (fresh.start, fresh.via.clone(), fresh.goal);
    }
    if !is_same_map {
        (scenario.half_width, scenario.grid) = (fresh.half_width, fresh.grid);
        let moved =
            |area: &Vec<[f64; 2]>| area.iter().map(|&corner| new.to_map(old.to_table(corner))).collect();
        scenario.no_go = kept.no_go.iter().map(moved).collect::<Vec<_>>().into();
    }
    let is_same_forecast = before.source.checksum == summary.source.checksum;
    let has_new_times = new.start_on(old) != Some(0.0) || before.horizon != summary.horizon;
    let mut carried = Carried { scenario, is_same_forecast, has_new_times, remarks: Vec::new() };
    if has_new_times {
        carried.move_times(before, summary);
    }
    Some(carried)
}

impl Carried {
    /// Shifts the trip's times to the new table's time 0. The update and the latest arrival are moments on the clock,
    /// so they must keep their clock time.
    fn move_times(&mut self, before: &TableSummary, now: &TableSummary) {
        let Self { scenario, remarks, is_same_forecast, .. } = self;
        // If the same file's times are only being read in another way, the trip's times move with its frames, and need
        // no shift.
        let delay = now
            .units
            .start_on(&before.units)
            .filter(|_| !*is_same_forecast || before.source.start_time != now.source.start_time);
        let moved = |time: f64| time - delay.unwrap_or(0.0);
        let own_horizon = Some(scenario.horizon).filter(|&horizon| horizon < before.horizon).map(moved);
        scenario.horizon =
            own_horizon.filter(|&time| time > 0.0).map_or(now.horizon, |time| time.min(now.horizon));
        if own_horizon.is_some_and(|time| time != scenario.horizon) {
            remarks.push("The horizon is now the forecast's end.".into());
        }
        if scenario.update_at.is_some_and(|time| moved(time) < 0.0) {
            remarks.push("The update has come by then, so the vehicle knows from the start.".into());
        }
        [scenario.update_at, scenario.arrive_by] =
            [scenario.update_at, scenario.arrive_by].map(|time| time.map(|time| moved(time).max(0.0)));
    }

    /// Why the trip cannot be made in time, if it cannot.
    pub fn lateness(&self) -> Option<Error> {
        self.scenario.validate().err().filter(|error| match error {
            Error::HorizonTooShort { .. } | Error::Blocked(_) => true,
            Error::BadKey { key, .. } => key == "arrive_by",
            _ => false,
        })
    }
}
