//! Turns a file's bytes into text, however it was saved, and puts users' text and numbers into messages.
//!
//! The three encodings are decoded here because a general decoder would add a fifth to the page's size.

use std::borrow::Cow;

/// Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| windows_1252(bytes), Cow::Borrowed),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn windows_1252(bytes: &[u8]) -> Cow<'static, str> {
    let special: Vec<char> = WINDOWS_1252.chars().collect();
    let decode = |&byte: &u8| match byte {
        0x80..=0x9F => special[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(decode).collect()
}

/// A JSON file's text, with its keys in lower case and no comment lines.
pub fn tidy_json(bytes: &[u8]) -> String {
    lower_keys(&without_comments(&decode(bytes)))
}

/// Blanks the comment lines, so that an error's line number still holds.
fn without_comments(text: &str) -> String {
    let is_comment = |line: &str| line.trim_start().starts_with('#') || line.trim_start().starts_with("//");
    let text = text.replace("\r\n", "\n");
    let lines: Vec<_> =
        text.split(['\n', '\r']).map(|line| if is_comment(line) { "" } else { line }).collect();
    lines.join("\n")
}

/// Lowers the case of each string that a colon follows.
fn lower_keys(json: &str) -> String {
    let mut lowered = json.to_owned();
    let mut opening = None;
    let mut bytes = json.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, opening) {
            (b'\\', Some(_)) => _ = bytes.next(),
            (b'"', None) => opening = Some(at),
            (b'"', Some(start)) => {
                opening = None;
                if json[at + 1..].trim_start().starts_with(':') {
                    lowered[start..at].make_ascii_lowercase();
                }
            }
            _ => {}
        }
    }
    lowered
}

/// A piece of the user's text, as a message shows it.
pub fn quoted(cell: &str) -> String {
    let shown: String = cell.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("“{shown}{}”", if cell.chars().nth(40).is_some() { "…" } else { "" })
}

/// The user's text as a cell of a CSV file. A spreadsheet would run one that begins like a formula, so that gets a `'` first.
pub fn csv_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// The user's text as it may stand between two tags of XML.
pub fn xml_text(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, " ")
}

/// The first few of some items, with commas between them.
pub fn listed(items: impl Iterator<Item = String>) -> String {
    const MOST: usize = 20;
    let items: Vec<_> = items.collect();
    let more = (items.len() > MOST).then(|| format!(" and {} more", items.len() - MOST));
    items[..items.len().min(MOST)].join(", ") + &more.unwrap_or_default()
}

/// A number to at most some significant digits, with an exponent only if it is very small or large.
pub fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Rounds up to five digits, so that a least value in a message works when it is typed in.
pub fn round_up(value: f64) -> f64 {
    let exponent = value.abs().max(1e-30).log10().floor() as i32 - 4;
    let digits = ((value - 1e-13 * value.abs()) / 10f64.powi(exponent)).ceil();
    format!("{digits}e{exponent}").parse().unwrap_or(value)
}
