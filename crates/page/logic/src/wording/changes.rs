//! Says what else a control has changed.

use super::phrases::full_name;
use crate::numbers::to_digits;
use crate::state::settings::LINKED;
use crate::state::{State, sliders};

/// The labels of the settings that have a control, but no entry in `sliders::KNOBS`.
const LABELS: [[&str; 2]; 5] = [
    ["vehicle", "Vehicle"],
    ["rival", "Rival"],
    ["truth", "What comes true"],
    ["layer", "Layer"],
    ["panel", "Details"],
];

/// A sentence that lists the settings that differ between two states. Only the settings for whose key `is_told` holds
/// are considered.
pub(crate) fn also_changed(before: &State, after: &State, is_told: impl Fn(&str) -> bool) -> Option<String> {
    let change = |key: &str| {
        let named = LABELS.iter().find(|[own, _]| *own == key).map(|[_, label]| label.to_string());
        let label = named.or_else(|| sliders::find(key).map(|knob| knob.label()))?;
        let value = after.get(key).filter(|value| Some(value) != before.get(key).as_ref())?;
        let shown = match (key, value.parse::<f64>(), value.parse()) {
            ("truth", Err(_), _) => "not known".into(),
            ("panel", ..) if value == "when" => "“When?”".into(),
            ("vehicle" | "rival", _, Ok(planner)) => format!("“{}”", full_name(planner)),
            (_, Ok(number), _) if number.fract() != 0.0 => to_digits(number, 3).to_string(),
            _ => value,
        };
        Some(format!("{label} to {shown}"))
    };
    let changes: Vec<_> =
        LINKED.iter().map(|setting| setting.key).filter(|key| is_told(key)).filter_map(change).collect();
    (!changes.is_empty()).then(|| format!("That also set {}.", changes.join("; ")))
}
