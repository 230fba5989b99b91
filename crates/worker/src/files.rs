//! Opens the user's files, and makes a sample one.

use std::fmt::Write;

use lull_core::{Error, Field, NoGo, Peak, Scenario, Shape, Table, TableSource, Units};
use lull_protocol::Reply;

use crate::host::{Host, Parcel};

pub fn open(source: &TableSource, units: &Units, host: &mut dyn Host) -> Result<Parcel, Error> {
    let read = |host: &dyn Host, most_bytes| {
        host.attachment(most_bytes).ok_or_else(|| {
            Error::Unreadable("the file could not be read: it may have been moved or changed".into())
        })
    };
    let opens_with_brace = read(host, 64)?.into_iter().find(u8::is_ascii_graphic) == Some(b'{');
    let name = source.file.to_lowercase();
    if opens_with_brace || name.ends_with("json") {
        let bytes = read(host, Scenario::MOST_BYTES.max(NoGo::MOST_BYTES) + 1)?;
        // GeoJSON is often saved as .json. It always has a `type`, and a scenario never does.
        let reply = if name.ends_with(".geojson") || has_key(&bytes, b"\"type\"") {
            Reply::Areas(NoGo::from_geojson(&bytes, units)?)
        } else if has_key(&bytes, b"\"scenes\"") {
            Reply::Sequence(lull_core::tidy_json(&bytes))
        } else {
            Reply::Scenario(Box::new(Scenario::from_bytes(&bytes)?))
        };
        return Ok((reply, None));
    }
    Table::check_size(host.attachment_size())?;
    let table = Table::read(&read(host, Table::MOST_BYTES)?, source, &mut |share| host.report(share))?;
    Ok((Reply::Table(Box::new((table.summary().clone(), table.scenario()))), Some(table.pack())))
}

/// Whether a JSON file has a key, in any letter case. UTF-16 puts a zero beside each letter.
fn has_key(json: &[u8], key: &[u8]) -> bool {
    let text: Vec<_> =
        json.iter().copied().filter(|byte| *byte != 0 && !byte.is_ascii_whitespace()).collect();
    text.windows(key.len() + 1)
        .any(|run| run[..key.len()].eq_ignore_ascii_case(key) && run[key.len()] == b':')
}

/// A made-up squall that crosses a stretch of sea in six hours, as a forecast would give it.
pub fn sample_table() -> Result<String, Error> {
    const COLUMNS: usize = 41;
    const FRAMES: usize = 25;
    let squall = |x, y, weight, sigma_y| Shape { weight, x, y, sigma_x: 1.3, sigma_y };
    let mut scenario = Scenario::three_peaks(COLUMNS);
    scenario.field.peaks = vec![
        Peak { from: squall(-1.0, -3.0, 1.0, 5.0), to: squall(2.0, 30.0, 0.7, 5.0) },
        Peak { from: Shape::round(0.3, [6.0, -9.0], 1.5), to: Shape::round(0.6, [9.0, -5.0], 1.2) },
    ];
    let field = Field::sample(&scenario, &mut |_| ())?;
    let mut text = String::from("time,latitude,longitude,rain (mm/h)\n");
    for frame in 0..FRAMES {
        let time = format!("2024-05-17T{:02}:{:02}:00Z", 5 + frame / 4, frame % 4 * 15);
        let picture = field.picture(COLUMNS, scenario.horizon * frame as f64 / (FRAMES - 1) as f64);
        for (index, threat) in picture.into_iter().enumerate() {
            let (longitude, latitude) =
                (-6.5 + 0.075 * (index % COLUMNS) as f64, 44.5 + 0.05 * (index / COLUMNS) as f64);
            _ = writeln!(text, "{time},{latitude:.2},{longitude:.3},{:.1}", (60.0 * threat).max(0.0));
        }
    }
    Ok(text)
}
