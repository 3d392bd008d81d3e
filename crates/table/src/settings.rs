//! The user's say in how one table is read, from the options named `table.setting`.

use cells::date::{Date, Order, parse_date};
use cells::number::{Decimal, parse_number};
use encoding_rs::Encoding;
use messages::choice::Choice;
use messages::error::{Error, Result, quoted};
use messages::text::sentence_list;
use serde_json::{Map, Value};
use std::ops::RangeInclusive;

pub(crate) const KNOWN: &str = "column.HEADER, value.COLUMN, where.COLUMN, scale.COLUMN, subtract.COLUMN, repeats, once, fill_down, missing, sheet, \
                     encoding, separator, fill_merged, hidden, struck, header_rows, orientation, decimal, date_order, \
                     day_one, swapped, names_from, values_from, skip_rows, keep_rows, unconfirmed";

/// Says that the table was cut from its file while a question about it was open. The engine asks about it.
pub const UNCONFIRMED: &str = "unconfirmed";

/// The settings that say how a file becomes a grid.
pub(crate) const OF_THE_FILE: [&str; 6] = ["sheet", "encoding", "separator", "fill_merged", "hidden", "struck"];
/// Those that end in a column's header or number.
pub(crate) const OF_A_COLUMN: [&str; 4] = ["column", "where", "scale", "subtract"];
pub(crate) const COLUMN_LISTS: [&str; 4] = ["once", "fill_down", "names_from", "values_from"];
pub(crate) const ROW_LISTS: [&str; 3] = ["header_rows", "skip_rows", "keep_rows"];

pub(crate) const SEPARATORS: [(&str, char); 5] =
    [("tab", '\t'), ("comma", ','), ("semicolon", ';'), ("pipe", '|'), ("spaces", ' ')];

#[derive(Debug, Default, Clone)]
pub struct Settings {
    table: String,
    /// From `table.column.HEADER_OR_NUMBER`: the name that column is to have, or `ignore`.
    pub(crate) columns: Vec<(String, String)>,
    /// From `table.value.COLUMN`: what a column that the table lacks holds in every row.
    pub(crate) values: Vec<(String, String)>,
    pub(crate) sheet: Option<String>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) separator: Option<char>,
    /// The columns, by number, whose merged numbers hold for every row that they span.
    pub(crate) fill_merged: Option<Rows>,
    pub(crate) read_hidden: Option<bool>,
    pub(crate) read_struck: Option<bool>,
    pub(crate) header_rows: Option<Rows>,
    /// Whether each record is a column.
    pub(crate) across: Option<bool>,
    pub(crate) decimal: Option<Decimal>,
    /// The cells come from a file that left the decimal mark in doubt.
    pub(crate) doubts_decimal: bool,
    pub(crate) date_order: Option<Order>,
    pub(crate) skip_rows: Rows,
    pub(crate) keep_rows: Rows,
    /// From `table.where.COLUMN`: the values of the rows to keep.
    pub(crate) filters: Vec<(String, String)>,
    pub sums_repeats: bool,
    /// From `table.subtract.COLUMN`: the value of the rows that count against the others in that sum.
    pub(crate) subtracted: Option<(String, String)>,
    /// The columns that say the same in every row of a key, and are taken once in that sum.
    pub(crate) once: Option<Vec<String>>,
    /// The columns in which a blank repeats the cell above.
    pub(crate) fill_down: Vec<String>,
    /// More marks for a missing value. An empty list says that there are none.
    pub(crate) missing: Option<Vec<String>>,
    /// From `table.scale.COLUMN`: what its numbers are multiplied by, whatever the header says.
    pub(crate) scales: Vec<(String, f64)>,
    /// The date of day 1, where days are numbered.
    pub(crate) day_one: Option<Date>,
    /// Whether a spreadsheet has swapped the day and month of the dates that it understood.
    pub(crate) swapped: Option<bool>,
    /// In a long table, the column that names each quantity, or `none`, and the column of its values.
    pub(crate) names_from: Option<String>,
    pub(crate) values_from: Option<String>,
    /// Those that the table's spec declares.
    pub(crate) own: Vec<(String, String)>,
    /// The method's own options, some of which list columns.
    pub(crate) options: Vec<(String, String)>,
}

/// Row numbers as the user writes them: `3, 7-9`, or `none`.
#[derive(Debug, Default, Clone, PartialEq)]
pub(crate) struct Rows(Vec<RangeInclusive<usize>>);

impl Rows {
    pub fn parse(text: &str) -> Result<Self> {
        let range = |part: &str| {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            let (first, last): (usize, usize) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (1..=last).contains(&first).then_some(first..=last)
        };
        let parts = text.trim_matches(['[', ']']).split([',', ';']).filter(|part| !matches!(*part, "none" | ""));
        parts
            .map(range)
            .collect::<Option<_>>()
            .map(Self)
            .ok_or_else(|| refuse(text, "Give row numbers such as 3, 7-9."))
    }

    /// These rows and some more, counted from 1, as a setting.
    fn and(&self, more: &[usize]) -> String {
        let runs = more.chunk_by(|one, next| one + 1 == *next).map(|run| run[0]..=run[run.len() - 1]);
        let text = |range: RangeInclusive<usize>| match range.into_inner() {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        self.0.iter().cloned().chain(runs).map(text).collect::<Vec<_>>().join(", ")
    }

    /// These rows, counted from 0, as a setting.
    pub fn listing(rows: impl Iterator<Item = usize>) -> String {
        let lines: Vec<usize> = rows.map(|row| row + 1).collect();
        if lines.is_empty() { "none".into() } else { Self::default().and(&lines) }
    }

    /// Whether it holds this row, counted from 0.
    pub fn holds(&self, row: usize) -> bool {
        self.0.iter().any(|range| range.contains(&(row + 1)))
    }
}

impl Settings {
    pub fn from_options(table: &str, options: &Map<String, Value>) -> Result<Self> {
        let mut settings = Self { table: table.into(), ..Self::default() };
        settings.take(options)?;
        Ok(settings)
    }

    /// Whether one of the method's own options is given.
    pub fn has_option(&self, name: &str) -> bool {
        self.options.iter().any(|(option, _)| option == name)
    }

    /// Whether an option names this column, alone or as in `troll=before`.
    pub(crate) fn mentions(&self, header: &str) -> bool {
        let mut named = self.options.iter().flat_map(|(_, list)| items(list)).filter_map(|item| item.split('=').next());
        named.any(|name| cells::words::squash(name) == cells::words::squash(header))
    }

    /// Lays more options over these.
    pub(crate) fn take(&mut self, options: &Map<String, Value>) -> Result<()> {
        for (option, value) in options {
            let text = as_text(value);
            match option.strip_prefix(&self.table).and_then(|rest| rest.strip_prefix('.')) {
                _ if value.is_null() || text.is_empty() => {}
                Some(setting) => self.set(setting, text).map_err(|error| error.for_option(option))?,
                None => self.options.push((option.clone(), text)),
            }
        }
        Ok(())
    }

    /// The value of a setting that the table's spec declares.
    pub fn own(&self, name: &str) -> Option<&str> {
        self.own.iter().rfind(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// Whether `value.COLUMN` gives this column.
    pub fn gives(&self, column: &str) -> bool {
        self.values.iter().any(|(name, _)| name == column)
    }

    /// Each header or number by which a setting names a column.
    pub(crate) fn named_columns(&self) -> impl Iterator<Item = &str> {
        let pairs = self.columns.iter().chain(&self.filters).chain(&self.subtracted).map(|(key, _)| key);
        let lists = self.once.iter().flatten().chain(&self.fill_down).chain(&self.names_from).chain(&self.values_from);
        pairs.chain(self.scales.iter().map(|(key, _)| key)).chain(lists).map(String::as_str)
    }

    /// Whether the column of this header or number chooses rows, or gives them their sign.
    pub(crate) fn chooses_by(&self, key: &str) -> bool {
        self.filters.iter().chain(&self.subtracted).any(|(own, _)| own == key)
    }

    /// The full name of a setting.
    pub fn option(&self, setting: &str) -> String {
        format!("{}.{setting}", self.table)
    }

    pub fn choice(&self, label: impl Into<String>, setting: &str, value: &str) -> Choice {
        Choice::setting(label, &self.option(setting), value)
    }

    /// The choice to leave out these rows too, counted from 1.
    pub fn skipping(&self, lines: &[usize]) -> Choice {
        self.choice(format!("Leave out {}", line_list(lines)), "skip_rows", &self.skip_rows.and(lines))
    }

    pub fn keeping(&self, lines: &[usize]) -> Choice {
        self.choice(format!("Use {} as data", line_list(lines)), "keep_rows", &self.keep_rows.and(lines))
    }

    /// The choice to take this mark too as a missing value.
    pub fn marking_missing(&self, mark: &str) -> Choice {
        let mut marks: String = self.missing.iter().flatten().flat_map(|mark| [mark, "; "]).collect();
        marks.extend([mark, if mark.contains(',') { ";" } else { "" }]);
        self.choice(format!("{} marks a missing value", quoted(mark)), "missing", &marks)
    }

    /// The setting that `option` names, if it is one of `table`'s that holds whichever method reads the grid.
    pub fn portable<'a>(table: &str, option: &'a str) -> Option<&'a str> {
        const PORTABLE: [&str; 10] = [
            "header_rows",
            "orientation",
            "decimal",
            "date_order",
            "skip_rows",
            "keep_rows",
            "missing",
            "swapped",
            "names_from",
            "values_from",
        ];
        let setting = option.strip_prefix(table)?.strip_prefix('.')?;
        (PORTABLE.contains(&setting) || setting.starts_with("where.")).then_some(setting)
    }

    fn set(&mut self, setting: &str, text: String) -> Result<()> {
        let which = |names: &[&str]| {
            let found = names.iter().position(|name| name.eq_ignore_ascii_case(&text));
            found.ok_or_else(|| one_of(&text, names))
        };
        match setting.split_once('.').unwrap_or((setting, "")) {
            ("column", header) if !header.is_empty() => self.columns.push((header.into(), text)),
            ("value", column) if !column.is_empty() => self.values.push((column.into(), text)),
            (UNCONFIRMED, "") => drop(which(&["true", "false"])?),
            ("sheet", "") => self.sheet = Some(text),
            ("encoding", "") => {
                let unknown = || refuse(&text, "Name an encoding such as windows-1252, macintosh or shift_jis.");
                self.encoding = Some(Encoding::for_label_no_replacement(text.as_bytes()).ok_or_else(unknown)?);
            }
            ("separator", "") => self.separator = Some(SEPARATORS[which(&SEPARATORS.map(|(name, _)| name))?].1),
            ("fill_merged", "") => self.fill_merged = Some(Rows::parse(&text)?),
            ("hidden", "") => self.read_hidden = Some(which(&["skip", "read"])? == 1),
            ("struck", "") => self.read_struck = Some(which(&["skip", "read"])? == 1),
            ("header_rows", "") => self.header_rows = Some(Rows::parse(&text)?),
            ("orientation", "") => self.across = Some(which(&["down", "across"])? == 1),
            ("decimal", "") => {
                self.decimal = [Some(Decimal::Point), Some(Decimal::Comma), None][which(&["point", "comma", "ask"])?];
                self.doubts_decimal = self.decimal.is_none();
            }
            ("date_order", "") => {
                self.date_order = Some([Order::MonthFirst, Order::DayFirst][which(&["month-first", "day-first"])?]);
            }
            ("swapped", "") => self.swapped = Some(which(&["false", "true"])? == 1),
            ("names_from", "") => self.names_from = Some(text.trim_end_matches(';').into()),
            ("values_from", "") => self.values_from = Some(text.trim_end_matches(';').into()),
            ("skip_rows", "") => self.skip_rows = Rows::parse(&text)?,
            ("keep_rows", "") => self.keep_rows = Rows::parse(&text)?,
            ("where", column) if !column.is_empty() => self.filters.push((column.into(), text)),
            ("once", "") => self.once = Some(items(&text).filter(|key| *key != "none").map(String::from).collect()),
            ("fill_down", "") => self.fill_down = items(&text).map(String::from).collect(),
            ("repeats", "") => self.sums_repeats = which(&["sum"])? == 0,
            ("subtract", column) if !column.is_empty() => {
                (self.sums_repeats, self.subtracted) = (true, Some((column.into(), text)));
            }
            ("missing", "") => {
                self.missing = Some(items(&text).filter(|mark| *mark != "none").map(String::from).collect())
            }
            ("scale", column) if !column.is_empty() => {
                let scale = parse_number(&text)
                    .filter(|scale| (-9..=9).any(|power| (scale / 10_f64.powi(power) - 1.0).abs() < 1e-9));
                self.scales.push((
                    column.into(),
                    scale.ok_or_else(|| refuse(&text, "Give a power of ten, such as 1000 or 0.01."))?,
                ));
            }
            ("day_one", "") => {
                self.day_one = Some(parse_date(&text).ok_or_else(|| refuse(&text, "Give a date such as 24 June."))?)
            }
            _ => self.own.push((setting.into(), text.to_lowercase())),
        }
        Ok(())
    }
}

fn refuse(text: &str, remedy: &str) -> Error {
    Error::new(format!("{} is not allowed here.", quoted(text)), remedy)
}

pub(crate) fn one_of(text: &str, values: &[&str]) -> Error {
    refuse(text, &format!("Use one of: {}.", values.join(", ")))
}

/// A list's items are followed by semicolons, so that one may hold a comma.
pub(crate) fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().into(),
        Value::Array(items) => items.iter().map(|item| as_text(item) + ";").collect(),
        other => other.to_string(),
    }
}

/// Split at semicolons, or at commas where there is no semicolon and the text is not one number.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    let separator = if text.contains(';') || parse_number(text).is_some() { ';' } else { ',' };
    text.split(separator).map(str::trim).filter(|item| !item.is_empty())
}

/// "row 3" or "rows 3, 4 and 9".
pub(crate) fn line_list(lines: &[usize]) -> String {
    format!("{} {}", if lines.len() == 1 { "row" } else { "rows" }, sentence_list(lines))
}
