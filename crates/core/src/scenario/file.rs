//! Reads and writes scenario files.

use lull_geo::text;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, de};
use serde_json::error::Category;

use super::Scenario;
use super::limits::{Allowed, VERSION, allowed};
use crate::Error;

const MOST_PLAIN_BYTES: usize = 1 << 20;

impl Scenario {
    /// The size of the largest scenario file, which is one with many no-go polygons.
    pub const MOST_BYTES: usize = 16 << 20;

    /// Reads and validates a scenario file, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// Keys may be in any letter case, and lines that start with `#` or `//` are skipped.
    /// The error names the key and what it allows.
    ///
    /// ```
    /// # use lull_core::Scenario;
    /// let file = Scenario::random(3).to_json();
    /// assert_eq!(Scenario::from_bytes(file.as_bytes()), Ok(Scenario::random(3)));
    /// ```
    // Inline, so that the page compiles it for size and not, as the rest of this crate, for speed.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let scenario = Self::parse(bytes)?;
        scenario.validate()?;
        Ok(scenario)
    }

    /// As [`Scenario::from_bytes`], but leaves [`Scenario::validate`] to a caller that has values to change first.
    #[inline]
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let json = text::tidy_json(&bytes[..bytes.len().min(Self::MOST_BYTES)]);
        if bytes.len() > if json.contains("\"no_go\"") { Self::MOST_BYTES } else { MOST_PLAIN_BYTES } {
            return Err(Error::PastLimit(
                "a scenario file may be at most 1 MB, or 16 MB with `no_go`".into(),
            ));
        }
        let mut scenario: Self = read_json(&json, allowed)?;
        scenario.any_heading = scenario
            .vehicle
            .map_or(scenario.any_heading || scenario.is_carried(), |vehicle| vehicle.steers());
        Ok(scenario)
    }

    /// The text of the scenario file. Reading it gives back exactly these numbers.
    #[inline]
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a scenario has only text keys") + "\n"
    }
}

/// Reads a tidied file of either kind of scenario. The error names the key, and says what it allows.
#[inline]
pub(crate) fn read_json<T: DeserializeOwned>(json: &str, allowed: Allowed) -> Result<T, Error> {
    if !json.trim_start().starts_with('{') {
        let found = if json.trim().is_empty() { "is empty" } else { "does not start with `{`" };
        return Err(Error::Unreadable(format!("this is not a scenario file: it {found}")));
    }
    refuse_newer_version(json)?;
    let mut reader = serde_json::Deserializer::from_str(json);
    let scenario = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| explain(&error.path().to_string(), error.inner(), allowed))?;
    reader.end().map_err(|error| explain(".", &error, allowed))?;
    Ok(scenario)
}

/// Fails if the file is of a newer version. This is checked first, since such a file may have unknown keys, and an error
/// about those would mislead.
#[inline]
fn refuse_newer_version(json: &str) -> Result<(), Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    match serde_json::from_str(json) {
        Ok(Versioned { version }) if version > VERSION as f64 => Err(Error::bad_key(
            "version",
            format!("this file has version {version}, and this release reads version {VERSION}: update Lull"),
        )),
        _ => Ok(()),
    }
}

fn explain(path: &str, error: &serde_json::Error, allowed: Allowed) -> Error {
    let message = error.to_string();
    let name = path.rsplit('.').next().and_then(|last| last.split('[').next()).unwrap_or(path);
    if let Some(missing) = message.strip_prefix("missing field `").and_then(|rest| rest.split('`').next()) {
        let key = if path == "." { missing.to_owned() } else { format!("{path}.{missing}") };
        return Error::bad_key(
            key,
            format!("is missing; it must be {}", allowed(missing).unwrap_or("given")),
        );
    }
    let is_about_keys = message.starts_with("unknown field") || message.starts_with("duplicate field");
    match (error.classify(), allowed(name)) {
        (Category::Data, _) if path == "." => Error::Unreadable(message.replace("field `", "key `")),
        (Category::Data, Some(allowed)) if !is_about_keys => {
            let found = message.split(", expected").next().unwrap_or(&message);
            Error::bad_key(path, format!("must be {allowed} ({found}, line {})", error.line()))
        }
        (Category::Data, _) => Error::bad_key(path, message.replacen("field `", "key `", 1)),
        (Category::Eof, _) => Error::Unreadable(format!("the file is cut off at line {}", error.line())),
        (_, Some(allowed)) => {
            Error::bad_key(path, format!("not valid JSON: {message}; it must be {allowed}"))
        }
        _ => Error::Unreadable(format!(
            "the file is not valid JSON: {message} (numbers take a decimal point, and keys plain double quotes)"
        )),
    }
}

pub(super) fn whole_number_or_none<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<usize>, D::Error> {
    #[derive(Deserialize)]
    struct Whole(#[serde(deserialize_with = "whole_number")] usize);
    Ok(Option::deserialize(deserializer)?.map(|Whole(number)| number))
}

/// Takes `40.0` for `40`, as many programs write it.
pub(crate) fn whole_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    let number = f64::deserialize(deserializer)?;
    if number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number) {
        Ok(number as usize)
    } else {
        Err(de::Error::invalid_value(de::Unexpected::Float(number), &"a whole number"))
    }
}
