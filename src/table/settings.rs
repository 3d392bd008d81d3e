//! The user's say in how one table is read, from the options named `table.setting`.

use super::date::Order;
use super::number::Decimal;
use crate::error::{Error, Result, quoted};
use encoding_rs::Encoding;
use serde_json::{Map, Value};
use std::ops::RangeInclusive;

const KNOWN: &str = "column.HEADER, value.COLUMN, sheet, encoding, separator, fill_merged, hidden, struck, \
                     header_rows, orientation, decimal, date_order, skip_rows, keep_rows";

pub(super) const SEPARATORS: [(&str, char); 5] =
    [("tab", '\t'), ("comma", ','), ("semicolon", ';'), ("pipe", '|'), ("spaces", ' ')];

#[derive(Debug, Default)]
pub(crate) struct Settings {
    /// From `table.column.HEADER_OR_NUMBER`: the name that column is to have, or `ignore`.
    pub(super) columns: Vec<(String, String)>,
    /// From `table.value.COLUMN`: what a column that the table lacks holds in every row.
    pub(super) values: Vec<(String, String)>,
    pub(super) sheet: Option<String>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) separator: Option<char>,
    /// The columns, by number, whose merged numbers hold for every row that they span.
    pub(super) fill_merged: Option<Rows>,
    pub(super) read_hidden: Option<bool>,
    pub(super) read_struck: Option<bool>,
    pub(super) header_rows: Option<Rows>,
    /// Whether each record is a column.
    pub(super) across: Option<bool>,
    pub(super) decimal: Option<Decimal>,
    pub(super) date_order: Option<Order>,
    pub(super) skip_rows: Rows,
    pub(super) keep_rows: Rows,
}

/// Row numbers as the user writes them: `3, 7-9`, or `none`.
#[derive(Debug, Default)]
pub(super) struct Rows(Vec<RangeInclusive<usize>>);

impl Rows {
    fn parse(text: &str) -> Result<Self> {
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

    /// Whether it holds this row, counted from 0.
    pub fn holds(&self, row: usize) -> bool {
        self.0.iter().any(|range| range.contains(&(row + 1)))
    }
}

impl Settings {
    pub fn from_options(table: &str, options: &Map<String, Value>) -> Result<Self> {
        let mut settings = Self::default();
        for (option, value) in options {
            let Some(setting) = option.strip_prefix(table).and_then(|rest| rest.strip_prefix('.')) else { continue };
            let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into());
            if !value.is_null() && !text.is_empty() {
                settings.set(setting, text).map_err(|error| error.for_option(option))?;
            }
        }
        Ok(settings)
    }

    /// The setting that `option` names, if it is one of `table`'s that holds whichever method reads the grid.
    pub fn portable<'a>(table: &str, option: &'a str) -> Option<&'a str> {
        const PORTABLE: [&str; 7] =
            ["header_rows", "orientation", "decimal", "date_order", "skip_rows", "keep_rows", "missing"];
        let setting = option.strip_prefix(table)?.strip_prefix('.')?;
        (PORTABLE.contains(&setting) || setting.starts_with("where.")).then_some(setting)
    }

    fn set(&mut self, setting: &str, text: String) -> Result<()> {
        let which = |names: &[&str]| {
            let found = names.iter().position(|name| name.eq_ignore_ascii_case(&text));
            found.ok_or_else(|| refuse(&text, &format!("Use one of: {}.", names.join(", "))))
        };
        match setting.split_once('.').unwrap_or((setting, "")) {
            ("column", header) if !header.is_empty() => self.columns.push((header.into(), text)),
            ("value", column) if !column.is_empty() => self.values.push((column.into(), text)),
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
            ("decimal", "") => self.decimal = Some([Decimal::Point, Decimal::Comma][which(&["point", "comma"])?]),
            ("date_order", "") => {
                self.date_order = Some([Order::MonthFirst, Order::DayFirst][which(&["month-first", "day-first"])?]);
            }
            ("skip_rows", "") => self.skip_rows = Rows::parse(&text)?,
            ("keep_rows", "") => self.keep_rows = Rows::parse(&text)?,
            _ => return Err(Error::new("A table has no such setting.", format!("Use one of: {KNOWN}."))),
        }
        Ok(())
    }
}

fn refuse(text: &str, remedy: &str) -> Error {
    Error::new(format!("{} is not allowed here.", quoted(text)), remedy)
}
