//! What a trip keeps when its table is read again, for another variable, time or map.

use lull_core::{Scenario, TableSummary};

use crate::document::Document;

/// The user's scenario on the table as it has now been read. `fresh` is the worker's trip across that, through the same places.
pub(super) fn carried(
    document: &Document,
    summary: &TableSummary,
    fresh: &Scenario,
    has_own_trip: bool,
) -> Option<Scenario> {
    let (before, kept) = (&document.table()?.summary, &document.state().base);
    let [old, new] = [&before.units, &summary.units];
    let is_same_map =
        [[0.0; 2], [kept.half_width; 2]].iter().all(|&place| old.to_table(place) == new.to_table(place))
            && fresh.half_width == kept.half_width;
    let is_same_clock = old.timestamp(0.0) == new.timestamp(0.0) && before.horizon == summary.horizon;
    let is_alike = (old.length_unit(), old.time_unit()) == (new.length_unit(), new.time_unit());
    if before.source.file != summary.source.file || !is_alike || !(is_same_map || has_own_trip) {
        return None;
    }
    let mut scenario = kept.clone();
    scenario.field.table = fresh.field.table.clone();
    // A limit is in its own variable's unit.
    scenario.field.limit = kept.field.limit.filter(|_| {
        (&before.source.value, &before.value_unit) == (&summary.source.value, &summary.value_unit)
    });
    if has_own_trip {
        (scenario.start, scenario.via, scenario.goal) = (fresh.start, fresh.via.clone(), fresh.goal);
    }
    if !is_same_clock {
        (scenario.horizon, scenario.arrive_by, scenario.update_at) = (fresh.horizon, None, None);
    }
    if !is_same_map {
        (scenario.half_width, scenario.grid) = (fresh.half_width, fresh.grid);
        let moved =
            |area: &Vec<[f64; 2]>| area.iter().map(|&corner| new.to_map(old.to_table(corner))).collect();
        scenario.no_go = kept.no_go.iter().map(moved).collect::<Vec<_>>().into();
    }
    Some(scenario)
}
