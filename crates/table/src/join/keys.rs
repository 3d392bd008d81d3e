//! What tells one row from another: years, dates and labels, compared by what they mean.

use cells::date::{self, Date, Order};
use cells::number::{is_blank, is_missing, is_number, parse_number, parse_printed};
use cells::words::{as_year, has_word, words};
use kernels::order::distinct;
use messages::error::{Error, Result, quoted};
use std::collections::BTreeMap;

const YEAR_WORDS: [&str; 3] = ["year", "yr", "season"];
/// Numbers under these headers name a row, and measure nothing.
const NUMBERED: [&str; 12] =
    ["month", "week", "day", "hour", "period", "shift", "stratum", "age", "district", "station", "id", "code"];
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Years,
    Dates,
    Labels,
    Figures,
}

impl Holds {
    pub fn of<'a>(header: &str, is_first: bool, cells: impl Iterator<Item = &'a str>) -> Self {
        let sample: Vec<&str> = cells.filter(|cell| !is_missing(cell)).take(SAMPLE).collect();
        let mostly = |test: &dyn Fn(&str) -> bool| 2 * sample.iter().filter(|cell| test(cell)).count() > sample.len();
        let is_year = |cell: &str| as_year(cell).is_some();
        let is_date = |cell: &str| {
            date::is_date(cell) || (has_word(header, &["date"]) && date::read(cell, Order::MonthFirst).is_some())
        };
        // Counts may lie between 1800 and 2200 too, but they do not go up by one.
        let is_yearly = || is_first && are_successive(&sample);
        let is_numbered = words(header).last().is_some_and(|last| NUMBERED.contains(&last.as_str()));
        if mostly(&is_year) && (has_word(header, &YEAR_WORDS) || header.is_empty() || is_yearly()) {
            Self::Years
        } else if mostly(&is_date) {
            Self::Dates
        } else if !sample.is_empty() && (is_numbered || !mostly(&is_number)) {
            Self::Labels
        } else {
            Self::Figures
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Years | Self::Dates)
    }

    /// Text that is the same for equal values, and sorts as years and dates do. `None` for a cell that holds no such value.
    pub fn value(self, cell: &str, order: Order) -> Option<String> {
        let plain = || cell.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
        match self {
            Self::Years => as_year(cell).map(|year| year.to_string()),
            Self::Dates => date::read(cell, order).map(|(first, last)| {
                let sortable = |date: Date| format!("{}-{:02}-{:02}", date.year.unwrap_or(0), date.month, date.day);
                format!("{} {} {:0>5}", sortable(first), sortable(last), clock(cell))
            }),
            Self::Labels if is_blank(cell) => None,
            Self::Figures if is_missing(cell) => None,
            // Districts 12a and 12b are not one number with two footnotes.
            Self::Labels => Some(parse_number(cell).map_or_else(plain, |number| number.to_string())),
            Self::Figures => Some(
                parse_printed(cell)
                    .map_or_else(plain, |(number, se)| format!("{} {}", number.value, se.map_or(0.0, |se| se.value))),
            ),
        }
    }
}

/// The time of day that follows a date, if any does.
pub(super) fn clock(cell: &str) -> &str {
    let start = cell.split_once(':').and_then(|(before, _)| before.rfind([' ', 'T']));
    start.map_or("", |at| &cell[at + 1..])
}

fn are_successive(cells: &[&str]) -> bool {
    let years: Vec<i32> = cells.iter().filter_map(|cell| as_year(cell)).collect();
    years.len() > 1 && 2 * years.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count() >= years.len()
}

/// How many leading columns tell the rows apart in every version of a table. They are never all of them.
/// Each version is a list of rows with tabs between the cells, which are in the order of `headers`.
pub fn key_length(headers: &[String], versions: &[Vec<&str>]) -> Option<usize> {
    // A lone row needs no key, but its year is still not another year.
    let is_dated = |header: &String| ["year", "date"].iter().any(|word| header.to_lowercase().contains(word));
    let least = usize::from(headers.first().is_some_and(is_dated));
    let most = headers.len().saturating_sub(1).max(least);
    let tells_apart = |count: usize, rows: &Vec<&str>| {
        let key = |row: &&str| row.split('\t').take(count).collect::<Vec<_>>().join("\t");
        distinct(rows.iter().map(key)).len() == rows.len()
    };
    (least..=most).find(|count| versions.iter().all(|rows| tells_apart(*count, rows)))
}

/// Where one pasted row belongs.
#[derive(Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Destination {
    /// Beside this one of the table's own keys, counted from 0.
    Row(usize),
    NewRow,
    /// It has no year or date, as a header or a total has none.
    Nowhere,
}

/// Matches the first cells of pasted rows with a table's column of years or dates. `None` when they are not the same thing.
pub fn destinations(own: &[String], pasted: &[String], is_day_first: bool) -> Result<Option<Vec<Destination>>> {
    let order = if is_day_first { Order::DayFirst } else { Order::MonthFirst };
    let holds = Holds::of("", true, own.iter().map(String::as_str));
    let values =
        |cells: &[String]| -> Vec<Option<String>> { cells.iter().map(|cell| holds.value(cell, order)).collect() };
    let (own_values, pasted_values) = (values(own), values(pasted));
    let keyed: Vec<&str> = pasted.iter().map(String::as_str).filter(|cell| cell.contains(char::is_numeric)).collect();
    if !holds.is_time() || Holds::of("", true, keyed.iter().copied()) != holds {
        return Ok(None);
    }
    let (own_rows, pasted_rows) = (rows_of(&own_values), rows_of(&pasted_values));
    let is_named = pasted.first().is_some_and(|header| has_word(header, &YEAR_WORDS));
    let is_shared = pasted_rows.keys().any(|value| own_rows.contains_key(value));
    if holds == Holds::Years && !is_named && !is_shared && !are_successive(&keyed) {
        return Ok(None);
    }
    let destination = |(cell, value): (&String, &Option<String>)| {
        let refuse = |problem: &str, remedy| Err(Error::new(format!("{} {problem}", quoted(cell)), remedy));
        let Some(value) = value.as_deref() else {
            if date::is_date(cell) {
                return refuse("has its day and month in the other order.", "Write the dates as the table does.");
            }
            return Ok(Destination::Nowhere);
        };
        match (own_rows.get(value).map_or(&[][..], Vec::as_slice), pasted_rows[value].len()) {
            ([], 1) => Ok(Destination::NewRow),
            ([row], 1) => Ok(Destination::Row(*row)),
            _ => refuse(
                "is in more than one row, so the pasted rows cannot be matched by it.",
                "Use \"Add a table to this one\", with the headers and the column that tells those rows apart.",
            ),
        }
    };
    pasted.iter().zip(&pasted_values).map(destination).collect::<Result<_>>().map(Some)
}

/// The rows that have each key.
pub(super) fn rows_of(keys: &[Option<String>]) -> BTreeMap<&str, Vec<usize>> {
    let mut rows = BTreeMap::<&str, Vec<usize>>::new();
    for (row, key) in keys.iter().enumerate() {
        if let Some(key) = key {
            rows.entry(key).or_default().push(row);
        }
    }
    rows
}
