//! Days given as numbers: of a month that has its own column, of the year, or of the season.

use crate::findings::Findings;
use crate::names;
use crate::settings::Settings;
use crate::shape::calendar::{is_month, month, whole};
use crate::shape::frame::Frame;
use crate::typed::table::{Column, Value};
use crate::usage::{Kind, Usage, Use};
use cells::date::Date;
use cells::number::is_missing;
use messages::error::{Error, quoted};

/// Numbers that start this early in the year more likely count the days of a season.
const EARLIEST_DAY: i32 = 60;

pub(crate) struct Numbered {
    pub field: usize,
    pub month: Option<usize>,
    pub column: Column,
}

/// The column of dates, where its cells are plain numbers. A column of months that it draws on loses any other use.
pub(crate) fn numbered(
    frame: &Frame,
    uses: &mut [Option<Use>],
    keys: &[String],
    settings: &Settings,
    findings: &mut Findings,
) -> Option<Numbered> {
    let of_kind = |kind: Kind| uses.iter().position(|used| used.as_ref().is_some_and(|used| used.kind == kind));
    let at = of_kind(Kind::Date).filter(|at| frame.fields[*at].mostly(|text| whole(text).is_some()))?;
    let (field, years) = (&frame.fields[at], of_kind(Kind::Year).map(|at| &frame.fields[at]));
    let days = || field.entries.iter().filter_map(|entry| whole(entry.text));
    let (first, last, header) = (days().min()?, days().max()?, field.header());
    let is_free = |at: &usize| uses[*at].as_ref().is_none_or(|used| used.usage == Usage::Other);
    let months = (0..uses.len())
        .filter(is_free)
        .find(|at| last <= 31 && settings.day_one.is_none() && is_month(&frame.fields[*at]));
    let says_so = names::has_word(&header, &["year", "doy", "julian", "jday", "yday", "ordinal"]);
    match (months, settings.day_one) {
        (Some(months), _) => {
            findings.note(format!(
                "{} and {} are read together as the date.",
                quoted(&frame.fields[months].header()),
                quoted(&header)
            ));
            findings.account_for(&frame.fields[months].columns, "the month of the date");
            frame.fields[months].columns.iter().for_each(|column| findings.preview.columns[*column].name = None);
            uses[months] = None;
        }
        (None, Some(date)) => findings.note(format!("{} is read as days, with {date} as day 1.", quoted(&header))),
        _ if says_so || first >= EARLIEST_DAY || last > 300 => {
            findings.note(format!("{} is read as days of the year.", quoted(&header)))
        }
        _ => {
            let remedy = format!("Give dates, or set {} to the date of day 1.", settings.option("day_one"));
            let error = Error::new("The days are numbered, and nothing shows from when.", remedy).in_column(&header);
            let error = error.offering(vec![settings.choice("They are days of the year", "day_one", "1 January")]);
            findings.problem(Some(field.entries[0].row as usize), field.columns.first().copied(), error);
        }
    }
    let origin = settings.day_one.map_or(0, |date| date.season_day() - 1);
    let date = |row: usize| {
        let number = whole(field.entries[row].text)?;
        if let Some(months) = months {
            return Date::new(None, month(frame.fields[months].entries[row].text)?, u8::try_from(number).ok()?);
        }
        let year = years.and_then(|years| names::as_year(years.entries[row].text));
        let is_leap = origin < 59 && year.is_some() && Date::new(year, 2, 29).is_some();
        match origin + number {
            ..1 => None,
            60 if is_leap => Date::new(None, 2, 29),
            day => Some(Date::from_season_day(day - i32::from(is_leap && day > 60))),
        }
    };
    let mut values = Vec::new();
    for (row, entry) in field.entries.iter().enumerate() {
        let date = date(row);
        if date.is_none() && !is_missing(entry.text) && !findings.is_full() {
            let error =
                Error::new(format!("{} is not a day.", quoted(entry.text)), "Check it, and its month if it has one.");
            let error = error.in_column(&header).offering(vec![settings.skipping(&[entry.row as usize + 1])]);
            findings.problem(Some(entry.row as usize), Some(entry.column as usize), error);
        }
        values.push(date.map_or(Value::Missing, |date| Value::Dates(date, date)));
    }
    let name = uses[at].as_ref()?.name.clone();
    Some(Numbered {
        field: at,
        month: months,
        column: Column::new(name, field, &keys[at], Kind::Date, Usage::Declared, values),
    })
}
