//! Reading the sampled fish, one to a row or counted by class.

use crate::error::{Result, quoted};
use crate::fishery::ages::Age;
use crate::method::Options;
use crate::report::{Format, Report};
use crate::table::Row;
use crate::text::sentence_list;
use std::collections::{BTreeMap, BTreeSet};

const CLASS_COLUMNS: [&str; 8] =
    ["age", "freshwater_age", "saltwater_age", "sex", "stratum", "date", "component", "year"];

/// What scale readers write in place of an age, besides a letter or two.
const ERROR_CODES: [&str; 21] = [
    "0",
    "00",
    "0.0",
    "-1",
    "-9",
    "-99",
    "17",
    "18",
    "19",
    "99",
    "999",
    "regen",
    "regenerated",
    "inverted",
    "illegible",
    "unreadable",
    "missing",
    "reabsorbed",
    "resorbed",
    "unaged",
    "unknown",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sex {
    Female,
    Male,
}

impl Sex {
    pub const BOTH: [Self; 2] = [Self::Female, Self::Male];

    pub fn name(self) -> &'static str {
        if self == Self::Female { "female" } else { "male" }
    }
}

/// One fish, or `count` that are alike.
#[derive(Clone, Copy)]
pub(super) struct Fish {
    pub age: Option<Age>,
    pub sex: Option<Sex>,
    pub length: Option<f64>,
    pub count: f64,
}

/// What a single digit means in the age column.
#[derive(Clone, Copy, PartialEq)]
enum Digit {
    TotalAge,
    /// A spreadsheet has dropped the zero of 03.
    SaltwaterAge,
    ErrorCode,
}

pub(super) struct Reader<'a> {
    digit: Digit,
    own_codes: Vec<&'a str>,
    /// The fish with each error code.
    codes: BTreeMap<String, f64>,
    digits_seen: bool,
    sex_numbers_seen: bool,
}

impl<'a> Reader<'a> {
    pub fn new(rows: &[Row], options: &'a Options) -> Self {
        let ages = || rows.iter().filter_map(|row| row.text("age")).filter(|text| !ERROR_CODES.contains(text));
        let any_european = |length: usize| ages().any(|text| text.len() == length && Age::parse(text).is_some());
        let digit = match options.text("age_notation") {
            "total" => Digit::TotalAge,
            _ if any_european(3) => Digit::ErrorCode,
            "european" => Digit::SaltwaterAge,
            _ if any_european(2) => Digit::SaltwaterAge,
            _ => Digit::TotalAge,
        };
        let own_codes = options.list("error_codes").unwrap_or_default();
        Self { digit, own_codes, codes: BTreeMap::new(), digits_seen: false, sex_numbers_seen: false }
    }

    /// Adds the row's fish, which are of both sexes when each has its own column.
    pub fn add(&mut self, row: Row, fish: &mut Vec<Fish>) -> Result<()> {
        let length = row.number("length").filter(|length| *length > 0.0);
        for (sex, column) in [(Sex::Female, "females"), (Sex::Male, "males")] {
            if row.table().has(column) {
                let count = row.need(column, Row::number)?;
                fish.push(Fish { age: self.age(row, count)?, sex: Some(sex), length, count });
            }
        }
        if !by_sex(row) {
            let count = if row.table().has("count") { row.need("count", Row::number)? } else { 1.0 };
            fish.push(Fish { age: self.age(row, count)?, sex: self.sex(row)?, length, count });
        }
        Ok(())
    }

    fn age(&mut self, row: Row, count: f64) -> Result<Option<Age>> {
        let (column, text) = match (row.text("age"), row.text("freshwater_age"), row.text("saltwater_age")) {
            (Some(age), ..) => (
                "age",
                age.trim_start_matches("age").trim_start_matches("Age").trim_start_matches([' ', '-']).to_string(),
            ),
            (None, None, None) => ("age", String::new()),
            (None, fresh, salt) => {
                let winters = |text: Option<&str>| text.unwrap_or("x").trim_end_matches(".0").to_string();
                ("saltwater_age", format!("{}.{}", winters(fresh), winters(salt)))
            }
        };
        let text = row.text("age").filter(|age| ERROR_CODES.contains(age)).map_or(text, String::from);
        let flagged = row.text("age_error").filter(|code| *code != "0");
        let single = text.len() == 1 && text != "0" && text.starts_with(|c: char| c.is_ascii_digit());
        let is_code = self.own_codes.iter().chain(&ERROR_CODES).any(|code| code.eq_ignore_ascii_case(&text))
            || (text.len() <= 3 && text.contains(|c: char| c.is_alphabetic() || c == '?'))
            || (single && self.digit == Digit::ErrorCode);
        if let Some(code) = flagged.or(is_code.then_some(&text)) {
            *self.codes.entry(code.into()).or_default() += count;
            return Ok(None);
        }
        self.digits_seen |= single;
        let age = match self.digit {
            _ if text.is_empty() => return Ok(None),
            Digit::TotalAge if column == "age" => text.parse().ok().and_then(Age::in_years),
            Digit::SaltwaterAge if single => Age::parse(&format!("0{text}")),
            _ => Age::parse(&text),
        };
        let remedy =
            "Write it like 1.3, or leave it blank. If it is a scale error code, add it to the option error_codes.";
        age.map(Some).ok_or_else(|| row.error(column, format!("{} is not an age.", quoted(&text)), remedy))
    }

    fn sex(&mut self, row: Row) -> Result<Option<Sex>> {
        let Some(text) = row.text("sex") else { return Ok(None) };
        self.sex_numbers_seen |= matches!(text, "1" | "2");
        match text.to_lowercase().as_str() {
            "f" | "female" | "females" | "♀" | "2" => Ok(Some(Sex::Female)),
            "m" | "male" | "males" | "♂" | "jack" | "1" => Ok(Some(Sex::Male)),
            "u" | "unk" | "unknown" | "undetermined" | "unsexed" | "nd" | "?" | "3" | "9" => Ok(None),
            _ => Err(row.error("sex", format!("{} is not a sex.", quoted(text)), "Write F or M, or leave it blank.")),
        }
    }

    pub fn explain(&self, report: &mut Report) {
        if !self.codes.is_empty() {
            let codes =
                self.codes.iter().map(|(code, fish)| format!("{} ({})", quoted(code), Format::Count.text(*fish)));
            report.note(format!(
                "Fish with a scale error code or half an age count as unaged: {}.",
                sentence_list(codes)
            ));
        }
        if self.digits_seen {
            report.note(match self.digit {
                Digit::TotalAge => {
                    "Ages of one digit are read as total ages. If 3 means 0.3, set age_notation to european."
                }
                _ => "Ages of one digit are read as European, so that 3 is 0.3.",
            });
        }
        if self.sex_numbers_seen {
            report.warn(
                "Sex is given by number, and is read as 1 for male and 2 for female. Write M and F if that is wrong.",
            );
        }
    }
}

fn by_sex(row: Row) -> bool {
    row.table().has("females") || row.table().has("males")
}

/// Counts taken for single fish, or serial numbers taken for counts, would give wrong shares with no sign of it.
pub(super) fn check_counts(rows: &[Row]) -> Result<()> {
    let (first, table) = (rows[0], rows[0].table());
    let follows = |pair: &&[Row]| {
        pair[0].number("count").zip(pair[1].number("count")).is_some_and(|(one, next)| next == one + 1.0)
    };
    if table.has("count") && rows.len() >= 6 && 5 * rows.windows(2).filter(follows).count() >= 4 * (rows.len() - 1) {
        return Err(first.error("count", "These look like serial numbers, not counts of fish.", "Ignore this column."));
    }
    let Some(spare) = table.spare_numbers().filter(|_| !table.has("count") && !by_sex(first) && rows.len() > 1) else {
        return Ok(());
    };
    let class = |row: &Row| CLASS_COLUMNS.map(|column| row.key(column));
    let mut seen = BTreeSet::new();
    if !table.has("length") && rows.iter().all(|row| seen.insert(class(row))) {
        let remedy = "If it holds the fish sampled, call it count, with a row for each stratum. If not, remove it.";
        return Err(first.error(
            spare,
            "No two rows are of one class, so they look like counts, but this column is not used.",
            remedy,
        ));
    }
    Ok(())
}
