//! A study's rows as a file.

use serde::Serialize;

/// Rows of numbers as CSV, with the same columns as `lull study --csv`.
pub fn rows_csv<Row: Serialize>(rows: &[Row]) -> String {
    let mut csv = String::new();
    for (index, row) in rows.iter().enumerate() {
        // A flat object of numbers has no commas or colons but those between its members.
        let object =
            serde_json::to_string(row).unwrap_or_default().replace(['{', '}', '"'], "").replace(":null", ":");
        let (names, values): (Vec<_>, Vec<_>) =
            object.split(',').filter_map(|member| member.split_once(':')).unzip();
        if index == 0 {
            csv += &(names.join(",") + "\n");
        }
        csv += &(values.join(",") + "\n");
    }
    csv
}
