//! What the dialog shows of a table, and the choices by which the user corrects it.

use lull_core::{DateOrder, DecimalMark, MapExtent, Missing, TableSource, TableSummary, TravelBy};
use lull_forecast::reading::{Menu, UsualWay, names_members};
use lull_protocol::Trip;

use crate::state::values::{name_of, named, number, pair, place, show_place};
use crate::wording::{capitalized, without_flags};

const AUTOMATIC: &str = "work it out";
const COORDINATES: [(&str, Option<bool>); 3] =
    [("", None), ("degrees", Some(true)), ("plain x and y", Some(false))];
const DATE_ORDERS: [(&str, Option<DateOrder>); 3] =
    [("", None), ("day first", Some(DateOrder::DayFirst)), ("month first", Some(DateOrder::MonthFirst))];
const DECIMAL_MARKS: [(&str, Option<DecimalMark>); 3] =
    [("", None), ("point", Some(DecimalMark::Point)), ("comma", Some(DecimalMark::Comma))];
const MAPS: [(&str, Option<MapExtent>); 3] =
    [("", None), ("all of the file", Some(MapExtent::Whole)), ("around the trip", Some(MapExtent::Trip))];
const TOTALS: [(&str, Option<bool>); 3] =
    [("", None), ("totals so far: use their rise", Some(true)), ("no totals", Some(false))];
const WAYS: [(&str, Option<TravelBy>); 4] =
    [("", None), ("sea", Some(TravelBy::Sea)), ("land", Some(TravelBy::Land)), ("air", Some(TravelBy::Air))];
const TIME_UNITS: [&str; 7] = ["hours", "minutes", "seconds", "days", "spreadsheet", "unix", "plain"];

/// How some files are to be read, and for which trip.
#[derive(Clone)]
pub struct Choices {
    pub source: TableSource,
    pub trip: Trip,
    pub usual_way: UsualWay,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            source: TableSource::default(),
            trip: Trip::default(),
            usual_way: UsualWay::ByVariableOrPlaces,
        }
    }
}

#[derive(Default)]
pub struct Preview {
    pub choices: Choices,
    pub menu: Menu,
    /// What was understood, once the files have been read.
    pub summary: Option<TableSummary>,
    pub error: String,
    /// A note for the user on what becomes of a scene that is waiting for its table.
    pub(super) awaited_note: Option<String>,
    /// Whether a field has been changed, or typed in, since the last refusal.
    pub(super) has_unread_choice: bool,
    /// Whether the user has been asked for a file of the land.
    pub(super) is_choosing_land: bool,
    /// The flag of the command line that would settle the error.
    flag: String,
}

/// One control of the dialog.
pub struct Field {
    pub key: String,
    pub label: String,
    /// The options, each a value with its label. A field with no options is a text field.
    pub options: Vec<(String, String)>,
    pub text: String,
    /// What an empty field means.
    pub placeholder: String,
    /// Whether the field shows at once, and not only under "More".
    pub is_first: bool,
}

impl Choices {
    pub(super) fn for_trip(source: TableSource, trip: &[[f64; 2]]) -> Self {
        Self { source, trip: Trip::through(trip), usual_way: UsualWay::Stored }
    }

    /// Takes what has been chosen or typed in a field. If that is not valid, the error says what is allowed.
    pub(super) fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        let (source, given) = (&mut self.source, Some(text.trim()).filter(|text| !text.is_empty()));
        let owned = given.map(String::from);
        match key {
            "value" => {
                (source.value, source.select, source.scale, source.missing_value, source.accumulated) =
                    (owned, Vec::new(), None, None, None)
            }
            "flow" => {
                // Only beside a flow may there be no threat, or a level that the threat does not have.
                if owned.is_none() {
                    source.value.take_if(|value| value == "none");
                    source.select.clear();
                }
                source.flow = owned
            }
            "start" => self.trip.start = given.map(place).transpose()?,
            "goal" => self.trip.goal = given.map(place).transpose()?,
            "from" => source.start_time = owned,
            "until" => source.end_time = owned,
            "missing" => {
                source.missing = given
                    .map(|text| text.replace(',', ".").parse::<Missing>())
                    .transpose()
                    .map_err(|_| "avoid, highest or a number")?
            }
            "by" => source.by = named(&WAYS, text)?,
            "margin" => source.margin = owned,
            "map" => source.map = named(&MAPS, text)?,
            "missing-value" => source.missing_value = given.map(number).transpose()?,
            "scale" => source.scale = given.map(pair).transpose()?,
            "accumulated" => source.accumulated = named(&TOTALS, text)?,
            "as-is" => source.as_is = given.is_some(),
            "time" => source.time = owned,
            "time-unit" => source.time_unit = owned,
            "x" => source.x = owned,
            "y" => source.y = owned,
            "geographic" => source.geographic = named(&COORDINATES, text)?,
            "dates" => source.date_order = named(&DATE_ORDERS, text)?,
            "decimal" => source.decimal = named(&DECIMAL_MARKS, text)?,
            level => source.choose_level(&format!("{}={text}", level.trim_start_matches("select-"))),
        }
        if ["x", "y", "geographic"].contains(&key) {
            self.trip = Trip::default();
        }
        if ["by", "start", "goal", "value", "flow"].contains(&key) {
            self.usual_way = UsualWay::ByVariableOrPlaces;
        }
        // The map's square is dropped, and so worked out anew, if the trip has changed or may now have to go round the
        // land.
        if ["x", "y", "geographic", "map", "start", "goal"].contains(&key)
            || key == "by" && !self.trip.is_empty()
        {
            source.square = None;
        }
        Ok(())
    }
}

impl Preview {
    pub(super) fn of(choices: Choices) -> Self {
        Self { choices, ..Self::default() }
    }

    pub(super) fn refuse(&mut self, message: &str) {
        let flag = message
            .rsplit_once("(--")
            .map_or("", |(_, flags)| flags.split([' ', ')', ',']).next().unwrap_or_default());
        (self.flag, self.summary, self.has_unread_choice) = (flag.into(), None, false);
        // The dialog's fields already list a file's variables and levels, which may be dozens, so the error need not.
        let is_listed = self.menu.columns.is_empty() && message.contains("more than one");
        self.error = match flag {
            "value-column" if is_listed => "The file has more than one variable. Choose the threat.".into(),
            "select" if is_listed => "The file has more than one level. Choose one.".into(),
            _ => format!("{}.", capitalized(&without_flags(message.trim_start_matches("no route: ")))),
        };
    }

    /// What was understood, as labelled lines.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        let Some(summary) = &self.summary else { return Vec::new() };
        let described = summary
            .describe()
            .into_iter()
            .filter(|(label, _)| *label != "Columns" || !self.menu.columns.is_empty());
        let notes = self.awaited_note.iter().chain(&summary.notices);
        described.chain(notes.map(|note| ("Note", without_flags(note)))).collect()
    }

    pub fn title(&self) -> String {
        let source = &self.choices.source;
        if source.more_files.is_empty() {
            source.file.clone()
        } else {
            format!("{} and {} more", source.file, source.more_files.len())
        }
    }

    pub fn fields(&self) -> Vec<Field> {
        let Self { choices: Choices { source, trip, .. }, menu, summary, .. } = self;
        if menu == &Menu::default() && !self.is_of_an_array() {
            return Vec::new();
        }
        // A choice that was left to the reader shows what the reader chose.
        let read = summary.as_ref().map_or(source, |summary| &summary.source);
        let text = |text: &Option<String>| text.clone().unwrap_or_default();
        let typed = |key: &str, label: &str, text: String, placeholder: &str| Field {
            key: key.into(),
            label: label.into(),
            options: Vec::new(),
            text,
            placeholder: placeholder.into(),
            is_first: ["value", "flow", "as-is", "start", "goal", "by", "from", "until"].contains(&key)
                || key.starts_with("select-")
                || self.is_asked(key),
        };
        let chosen = |key: &str,
                      label: &str,
                      text: String,
                      options: &mut dyn Iterator<Item = (String, String)>| {
            let first = if key.strip_prefix("select-").is_some_and(names_members) {
                "all the members"
            } else if key == "value" && self.is_asked(key) || key.starts_with("select-") {
                "choose one"
            } else if key == "flow" {
                "no wind or current"
            } else {
                AUTOMATIC
            };
            let mut options: Vec<_> = [(String::new(), first.into())].into_iter().chain(options).collect();
            options
                .extend(options.iter().all(|option| option.0 != text).then(|| (text.clone(), text.clone())));
            Field { options, ..typed(key, label, text, "") }
        };
        let among = |key: &str, label: &str, text: String, names: &mut dyn Iterator<Item = &str>| {
            chosen(
                key,
                label,
                text,
                &mut names.filter(|name| !name.is_empty()).map(|name| (name.into(), name.into())),
            )
        };
        macro_rules! one_of {
            ($key:literal, $label:literal, $names:expr, $value:expr) => {
                among($key, $label, name_of(&$names, &$value), &mut $names.iter().map(|pair| pair.0))
            };
        }
        let columns = || menu.columns.iter().map(String::as_str);

        let others = columns()
            .filter(|column| menu.values.iter().all(|[name, _]| name != column))
            .map(|column| (column.into(), column.into()));
        let mut fields = vec![chosen(
            "value",
            "Threat",
            text(&read.value),
            &mut menu.values.iter().cloned().map(Into::into).chain(others),
        )];
        if !menu.flows.is_empty() || read.flow.is_some() {
            fields.push(chosen(
                "flow",
                "Carried by",
                text(&read.flow),
                &mut menu.flows.iter().cloned().map(Into::into),
            ));
        }
        for (name, labels) in &menu.levels {
            let own =
                source.select.iter().find_map(|pair| pair.strip_prefix(name.as_str())?.strip_prefix('='));
            fields.push(among(
                &format!("select-{name}"),
                &capitalized(name),
                own.unwrap_or_default().into(),
                &mut labels.iter().map(String::as_str),
            ));
        }
        let [start, goal] = [trip.start, trip.goal].map(|end| end.map(show_place).unwrap_or_default());
        let form = if read.geographic == Some(false) { "x, y" } else { "lon, lat" };
        let form = if self.is_of_an_array() { "column, row" } else { form };
        fields.extend([typed("start", "Start", start, form), typed("goal", "Goal", goal, form)]);
        let mark = source.missing_value.map(|mark| mark.to_string()).unwrap_or_default();
        if self.is_of_an_array() {
            fields.push(typed("missing-value", "Mark for barred", mark, "such as −1"));
            fields.retain(|field| field.key != "value" || menu.values.len() > 1);
            return fields;
        }
        fields.push(Field {
            options: [("", "rescaled"), ("1", "as they are")]
                .map(|(value, label)| (value.into(), label.into()))
                .into(),
            ..typed("as-is", "Values", if source.as_is { "1" } else { "" }.into(), "")
        });
        if read.geographic != Some(false)
            || source.land.is_some()
            || source.by.is_some()
            || source.margin.is_some()
        {
            fields.extend([
                one_of!("by", "Go by", WAYS, read.by),
                typed("margin", "Off the coast", text(&source.margin), "such as 2 nmi"),
            ]);
        }
        fields.extend([
            typed("from", "Leave at", text(&source.start_time), "the first frame"),
            typed("until", "Arrive by", text(&source.end_time), "the last frame"),
            one_of!("map", "Map", MAPS, source.map),
            typed(
                "missing",
                "No data means",
                source.missing.map(|missing| missing.to_string()).unwrap_or_default(),
                "avoid, highest or 0",
            ),
            typed("missing-value", "Mark for no data", mark, "such as −3"),
            typed(
                "scale",
                "Scale",
                source.scale.map(|[low, high]| format!("{low} to {high}")).unwrap_or_default(),
                "such as 0 to 12",
            ),
            one_of!("accumulated", "The values are", TOTALS, source.accumulated),
            one_of!("geographic", "Coordinates", COORDINATES, read.geographic),
        ]);
        if !menu.columns.is_empty() {
            fields.extend([
                among("time", "Time", text(&read.time), &mut columns()),
                among("time-unit", "Times count", text(&source.time_unit), &mut TIME_UNITS.into_iter()),
                among("x", "x or longitude", text(&read.x), &mut columns()),
                among("y", "y or latitude", text(&read.y), &mut columns()),
                one_of!("dates", "Date order", DATE_ORDERS, source.date_order),
                one_of!("decimal", "Decimal mark", DECIMAL_MARKS, source.decimal),
            ]);
        }
        fields
    }

    /// Whether the file is an array, which is used as it is, and so has few choices.
    pub fn is_of_an_array(&self) -> bool {
        let name = self.choices.source.file.to_lowercase();
        self.summary.as_ref().map_or(name.ends_with(".npy") || name.ends_with(".npz"), |summary| {
            summary.source.array.is_some()
        })
    }

    /// Whether an error has asked for a field, or a note suggests it.
    fn is_asked(&self, key: &str) -> bool {
        let flag = if key == "dates" { "date-order" } else { key };
        let suggests =
            |notice: &String| [" ", ")"].iter().any(|end| notice.contains(&format!("(--{flag}{end}")));
        self.flag.trim_end_matches("-column") == flag
            || self.summary.iter().flat_map(|summary| &summary.notices).any(suggests)
    }
}
