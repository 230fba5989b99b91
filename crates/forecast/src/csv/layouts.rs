//! Layouts that some programs write, turned into plain rows. Every row keeps its line number, so that errors can point to
//! it.

use std::collections::HashMap;

use lull_geo::{DateOrder, dates};

use super::numbers::is_number;
use super::roles::Role;
use super::sheet::cells;

const WGRIB2: [&str; 7] = ["run", "valid_time", "variable", "level", "longitude", "latitude", "value"];

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}

fn is_date(cell: &str) -> bool {
    !is_number(cell)
        && [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .any(|order| dates::parse(cell, order).is_some_and(|moment| moment.has_day))
}

/// Returns names for the columns if the text is as `wgrib2 -csv` writes it, since that has no header.
pub(super) fn wgrib2_names(text: &str, separator: u8) -> Option<Vec<String>> {
    let first = cells(lines(text).find(|line| !line.trim().is_empty() && !line.starts_with('#'))?, separator);
    let [run, valid, variable, _, x, y, _] = &first[..] else { return None };
    (is_date(run) && is_date(valid) && !is_number(variable) && is_number(x) && is_number(y))
        .then(|| WGRIB2.map(String::from).into())
}

/// Puts tabs between columns that are aligned with spaces.
pub(super) fn with_tabs(text: &str) -> String {
    let (mut tabbed, mut width, mut has_data) = (String::with_capacity(text.len()), 0, false);
    for line in lines(text) {
        let comment = if line.trim_start().starts_with('#') { "#" } else { "" };
        let mut is_quoted = false;
        let is_gap = |c: char| {
            is_quoted ^= c == '"';
            c.is_whitespace() && !is_quoted
        };
        let mut words: Vec<_> = line
            .trim_start()
            .trim_start_matches('#')
            .split(is_gap)
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect();
        let is_data = comment.is_empty() && words.iter().filter(|word| is_number(word)).count() >= 2;
        if !is_data && words.iter().any(|word| Role::of(word).is_some()) {
            width = words.len();
        }
        // If a row has more words than the header, a date and the time of day after it are joined into one cell.
        let clock = (1..words.len())
            .find(|&at| is_data && words.len() > width && words[at].contains(':') && is_date(&words[at - 1]));
        if let Some(at) = clock {
            words[at - 1] = words[at - 1..=at].join(" ");
            words.remove(at);
        }
        has_data |= is_data;
        tabbed.extend([comment, &words.join(if is_data || !has_data { "\t" } else { " " }), "\n"]);
    }
    tabbed
}

/// Gives each row of a series the place of its site, if the text is a table of sites and then their
/// series, as Open-Meteo writes it.
pub(super) fn with_sites_joined(text: &str, separator: u8) -> Option<String> {
    let is_blank =
        |line: &str| line.trim_matches([' ', char::from(separator)]).is_empty() || line.starts_with('#');
    let with_role = |names: &[String], roles: &[Role]| {
        names.iter().position(|name| Role::of(name).is_some_and(|role| roles.contains(&role)))
    };
    let mut rest = lines(text)
        .enumerate()
        .filter(|(_, line)| !is_blank(line))
        .map(|(number, line)| (number, line, cells(line, separator)));
    let (.., site_names) =
        rest.by_ref().take(20).find(|(.., names)| with_role(names, &[Role::Latitude]).is_some())?;
    let [x, y] = [with_role(&site_names, &[Role::Longitude])?, with_role(&site_names, &[Role::Latitude])?];
    if with_role(&site_names, &[Role::Time, Role::Date, Role::ValidTime, Role::Year]).is_some()
        || [x, y].contains(&0)
    {
        return None;
    }
    let offset = site_names.iter().position(|name| name.eq_ignore_ascii_case("utc_offset_seconds"));
    let mut sites = HashMap::new();
    let (first, header, names) = loop {
        let (number, line, row) = rest.next()?;
        if row.first()?.eq_ignore_ascii_case(&site_names[0]) {
            break (number, line, row);
        }
        let ahead: i32 = offset.and_then(|column| row.get(column)?.parse().ok()).unwrap_or(0);
        sites.insert(row[0].clone(), ([row.get(x)?.clone(), row.get(y)?.clone()], ahead));
    };
    let (time, separator) =
        (with_role(&names, &[Role::Time, Role::Date, Role::ValidTime])?, char::from(separator));
    let has_zones = sites.values().any(|site| site.1 != 0);
    let mut joined =
        "\n".repeat(first) + &format!("{}{separator}{}{separator}{header}\n", site_names[x], site_names[y]);
    let mut next = first + 1;
    for (number, _, mut row) in rest {
        let (place, ahead) = sites.get(&row[0]).cloned().unwrap_or_default();
        if let Some(cell) = row.get_mut(time).filter(|cell| has_zones && cell.contains(':')) {
            *cell += &format!(
                "{}{:02}:{:02}",
                if ahead < 0 { '-' } else { '+' },
                ahead.unsigned_abs() / 3600,
                ahead.unsigned_abs() / 60 % 60
            );
        }
        let quoted: Vec<_> =
            place.iter().chain(&row).map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect();
        joined.extend(["\n".repeat(number - next), quoted.join(&separator.to_string()), "\n".into()]);
        next = number + 1;
    }
    Some(joined)
}
