//! Works out whether a variable's values are instants, or sums, means or extremes over intervals of time.

use lull_forecast::reading::Statistic;
use netcdf_reader::NcVariable;

use super::attributes::Attributes;

/// Takes the statistic from the `cell_methods` attribute, or from the attributes that converters from GRIB
/// write, or else guesses it from the variable's description.
///
/// `time_names` are the names by which `cell_methods` may refer to time, and `has_bounds` mentions whether the
/// times come with intervals.
pub(super) fn of(variable: &NcVariable, time_names: &[&str], has_bounds: bool) -> Statistic {
    let of_grib = || {
        ["GRIB_stepType", "Grib_Statistical_Interval_Type"]
            .into_iter()
            .find_map(|name| parse_method(&variable.text(name)))
    };
    let description = ["long_name", "standard_name", "description"]
        .map(|name| variable.text(name))
        .join(" ")
        .to_lowercase();
    let mentions = |words: &[&str]| words.iter().any(|word| description.contains(word));
    let is_a_rate = mentions(&["rate", "flux", "speed"]);
    match in_cell_methods(&variable.text("cell_methods"), time_names).or_else(of_grib) {
        Some(stated) if stated != Statistic::Instant => stated,
        None if !is_a_rate
            && mentions(&["accumulated", "accumulation", "precipitation_amount", "rainfall_amount"]) =>
        {
            Statistic::Sum
        }
        None if !is_a_rate && has_bounds && mentions(&["total precipitation", "cumulative", "_amount"]) => {
            Statistic::Sum
        }
        // These words are only a hint. A running total may be marked as an instant, but an "amount" may also
        // be a true instant, such as the snow that lies on the ground.
        _ if mentions(&["accum", "cumulative", "since", "_amount"]) => Statistic::PerhapsSum,
        _ => Statistic::Instant,
    }
}

fn parse_method(method: &str) -> Option<Statistic> {
    Some(match method.to_lowercase().as_str() {
        "point" | "instant" => Statistic::Instant,
        "sum" | "accum" | "accumulation" => Statistic::Sum,
        "mean" | "avg" | "average" => Statistic::Mean,
        "maximum" | "max" | "maximum_absolute_value" => Statistic::Maximum,
        "minimum" | "min" | "minimum_absolute_value" => Statistic::Minimum,
        _ => return None,
    })
}

/// Finds the last method that was applied along time in a `cell_methods` attribute, such as `area: time: mean
/// (interval: 1 hr) time: maximum`.
fn in_cell_methods(methods: &str, time_names: &[&str]) -> Option<Statistic> {
    let without_comments: String =
        methods.split('(').map(|part| part.split_once(')').map_or(part, |(_, rest)| rest)).collect();
    let (mut is_of_time, mut found) = (false, None);
    for word in without_comments.replace(':', ": ").split_whitespace() {
        match word.strip_suffix(':') {
            Some(name) => is_of_time |= time_names.iter().any(|time| time.eq_ignore_ascii_case(name)),
            None if std::mem::take(&mut is_of_time) => found = parse_method(word).or(found),
            None => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_method_along_time_counts() {
        let of = |methods| in_cell_methods(methods, &["time", "step"]);
        assert_eq!(of("time:point area:mean"), Some(Statistic::Instant));
        assert_eq!(of("area: time: mean"), Some(Statistic::Mean));
        assert_eq!(
            of("area: mean where sea Step: SUM (interval: 1 hr comment: time: mean)"),
            Some(Statistic::Sum)
        );
        assert_eq!(of("time: mean within hours time: maximum over hours"), Some(Statistic::Maximum));
        assert_eq!(of("realization: maximum"), None);
    }
}
