//! Calendar dates, with no locale or time zone.

use crate::number::{DASHES, is_iso_date, without_letters, without_marks};
use std::fmt;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const DAYS: [i32; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    /// Reports often give only the day and month.
    pub year: Option<i32>,
    pub month: u8,
    pub day: u8,
}

impl Date {
    pub fn new(year: Option<i32>, month: u8, day: u8) -> Option<Self> {
        let leap = year.is_none_or(|year| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
        let length = DAYS.get(usize::from(month).checked_sub(1)?)? + i32::from(month == 2 && leap);
        (1..=length).contains(&i32::from(day)).then_some(Self { year, month, day })
    }

    /// The day of a 365-day year, so that 1 July is 182 in every year. 29 February shares 1 March's number.
    pub fn season_day(self) -> i32 {
        DAYS[..usize::from(self.month) - 1].iter().sum::<i32>() + i32::from(self.day)
    }

    /// Days past 365 wrap into the next year.
    pub fn from_season_day(season_day: i32) -> Self {
        let (mut day, mut month) = (season_day.saturating_sub(1).rem_euclid(365), 0);
        while day >= DAYS[month] {
            day -= DAYS[month];
            month += 1;
        }
        Self { year: None, month: month as u8 + 1, day: day as u8 + 1 }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.day, &MONTHS[usize::from(self.month) - 1][..3])?;
        self.year.map_or(Ok(()), |year| write!(f, " {year}"))
    }
}

/// How to read a date such as 7/5/2000.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Order {
    MonthFirst,
    DayFirst,
}

/// One date that can be read only one way, such as `2014-07-23`, `23 July` or `7/23`.
pub fn parse_date(text: &str) -> Option<Date> {
    match [Order::MonthFirst, Order::DayFirst].map(|order| single(text.trim(), order)) {
        [Some(one), Some(other)] => (one == other).then_some(one),
        [one, other] => one.or(other),
    }
}

/// The year of a date that has four digits for it at one end. Quicker than reading the date.
pub fn year_of(text: &str) -> Option<i32> {
    let text = if text.len() > 10 { without_time(text) } else { text };
    let mut ends = text.split(|c: char| !c.is_ascii_digit());
    [ends.next()?, ends.next_back()?].into_iter().find(|end| end.len() == 4)?.parse().ok()
}

/// The time of day that follows a date in its cell.
pub fn time_in(text: &str) -> Option<&str> {
    let time = text[without_time(text).len()..].trim_start_matches([' ', ',', 'T']);
    Some(time.split(['Z', '+', '-']).next()?.trim()).filter(|time| !time.is_empty())
}

pub fn is_date(text: &str) -> bool {
    range(text, Order::MonthFirst).or_else(|| range(text, Order::DayFirst)).is_some()
}

/// A cell of a date column, where a bare number is a spreadsheet's count of days or the digits of year, month and day.
pub fn read(text: &str, order: Order) -> Option<(Date, Date)> {
    if is_iso_date(text) {
        return range(text, order);
    }
    let whole =
        text.split_once(['.', ',']).filter(|(_, time)| time.parse::<u64>().is_ok()).map_or(text, |(day, _)| day);
    let date = match whole.parse::<i32>() {
        Ok(serial @ 10_000..80_000) => from_serial(serial),
        Ok(digits @ 10_000_000..30_000_000) => {
            Date::new(Some(digits / 10_000), (digits / 100 % 100) as u8, (digits % 100) as u8)
        }
        _ => return range(text, order),
    };
    date.map(|date| (date, date))
}

/// Day 367 is 1 January 1901, after which every fourth year is a leap year until 2100.
fn from_serial(serial: i32) -> Option<Date> {
    let (cycle, day) = ((serial - 367) / 1461, (serial - 367) % 1461);
    let in_cycle = (day / 365).min(3);
    let (year, day) = (Some(1901 + 4 * cycle + in_cycle), day - 365 * in_cycle + 1);
    let date = match (in_cycle, day) {
        (3, 60) => return Date::new(year, 2, 29),
        (3, 61..) => Date::from_season_day(day - 1),
        _ => Date::from_season_day(day),
    };
    (year < Some(2100)).then_some(Date { year, ..date })
}

/// A date, or two with a dash or "to" between them. The two may share a month or a year: `7–8 July 2006`.
pub fn range(text: &str, order: Order) -> Option<(Date, Date)> {
    if text.len() > 60 || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let text = without_marks(text);
    let whole = |text: &str| single(text, order).map(|date| (date, date)).or_else(|| two_dates(text, order));
    whole(text).or_else(|| whole(without_letters(text)?))
}

fn two_dates(text: &str, order: Order) -> Option<(Date, Date)> {
    text.match_indices(DASHES).chain(text.match_indices(" to ")).find_map(|(at, between)| {
        let (left, right) = (text[..at].trim(), text[at + between.len()..].trim());
        let named = text.contains(char::is_alphabetic);
        let beside = |date: Date, day: &str| Date::new(date.year, date.month, day.parse().ok().filter(|_| named)?);
        let (first, last) = match (single(left, order), single(right, order)) {
            (Some(first), Some(last)) => (first, last),
            (None, Some(last)) => (beside(last, left).filter(|first| *first <= last)?, last),
            (Some(first), None) => (first, beside(first, right).filter(|last| first <= *last)?),
            (None, None) => return None,
        };
        let wraps = i32::from(last.season_day() < first.season_day());
        let first = Date { year: first.year.or(last.year.map(|year| year - wraps)), ..first };
        Some((first, Date { year: last.year.or(first.year.map(|year| year + wraps)), ..last }))
    })
}

fn single(text: &str, order: Order) -> Option<Date> {
    if let [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes()
        && let (Ok(year), Ok(month), Ok(day)) = (text[..4].parse(), text[5..7].parse(), text[8..].parse())
    {
        return Date::new(Some(year), month, day);
    }
    let text = without_time(without_weekday(text));
    let is_separator = |c: char| c.is_whitespace() || "/.,".contains(c) || DASHES.contains(&c);
    let parts: Vec<&str> = text.split(is_separator).filter(|part| !part.is_empty()).take(4).collect();
    let separators: Vec<&str> = text.split(char::is_alphanumeric).filter(|part| !part.is_empty()).collect();
    let alike = separators.windows(2).all(|pair| pair[0] == pair[1]);
    // "July 10-13" is a range, so a short year needs the same separator twice.
    let year = |part: &str| match (part.len(), part.parse::<i32>().ok()?) {
        (4, year) => Some(year),
        (2, year) if alike => Some(year + if year < 50 { 2000 } else { 1900 }),
        _ => None,
    };
    let (first, second, year) = match parts[..] {
        [first, month, day] if first.len() == 4 && year(first).is_some() => {
            return Date::new(year(first), month_named(month).or_else(|| day_number(month))?, day_number(day)?);
        }
        [first, second, last] => (first, second, Some(year(last)?)),
        [first, second] => (first, second, None),
        _ => return None,
    };
    let (month, day) = match (month_named(first), month_named(second)) {
        (Some(month), _) => (month, second),
        (_, Some(month)) => (month, first),
        // 1.3 is an age or a number, and "6 12" is two numbers.
        _ if !alike || separators[0].trim().is_empty() || (year.is_none() && matches!(separators[..], ["." | ","])) => {
            return None;
        }
        _ if order == Order::MonthFirst => (day_number(first)?, second),
        _ => (day_number(second)?, first),
    };
    Date::new(year, month, day_number(day)?)
}

fn day_number(part: &str) -> Option<u8> {
    let digits = ["st", "nd", "rd", "th"].iter().find_map(|ending| part.strip_suffix(ending)).unwrap_or(part);
    digits.parse().ok().filter(|_| digits.len() <= 2)
}

fn starts(name: &str, word: &str) -> bool {
    word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

pub fn month_named(word: &str) -> Option<u8> {
    MONTHS.iter().position(|name| starts(name, word)).map(|index| index as u8 + 1)
}

fn without_weekday(text: &str) -> &str {
    const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    let named = |(word, _): &(&str, &str)| WEEKDAYS.iter().any(|name| starts(name, word));
    text.split_once([',', ' ']).filter(named).map_or(text, |(_, rest)| rest.trim_start())
}

/// The date is taken as written, whatever time or zone follows it.
fn without_time(text: &str) -> &str {
    let Some((before, after)) = text.split_once(':') else { return text };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix([' ', 'T']);
    date.filter(|_| !after.contains(['/', '–']) && !after.contains(" - ") && !after.contains(" to "))
        .map_or(text, |date| date.trim_end_matches([',', ' ']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn written_forms_give_the_same_days() {
        for (text, expected) in [
            ("1 July", "1 Jul"),
            ("12-Jun", "12 Jun"),
            ("12-Jun-14", "12 Jun 2014"),
            ("Saturday, July 5th, 2014", "5 Jul 2014"),
            ("7/5/2000", "5 Jul 2000"),
            ("7/5/98 10:30 PM", "5 Jul 1998"),
            ("2014-07-23T23:30:00-08:00", "23 Jul 2014"),
            ("20140723", "23 Jul 2014"),
            ("41843", "23 Jul 2014"),
            ("36585.5", "29 Feb 2000"),
            ("36891", "31 Dec 2000"),
            ("14 Aug–11 Sepb", "14 Aug to 11 Sep"),
            ("19 Jun-29 Jun", "19 Jun to 29 Jun"),
            ("7–8 July 2006", "7 Jul 2006 to 8 Jul 2006"),
            ("July 10-13", "10 Jul to 13 Jul"),
            ("6/10 - 6/16", "10 Jun to 16 Jun"),
            ("6/10-6/16", "10 Jun to 16 Jun"),
            ("2014-07-01 to 2014-07-09", "1 Jul 2014 to 9 Jul 2014"),
        ] {
            let (first, last) = read(text, Order::MonthFirst).unwrap_or_else(|| panic!("{text}"));
            assert_eq!(if first == last { first.to_string() } else { format!("{first} to {last}") }, expected);
        }
    }

    #[test]
    fn impossible_and_ambiguous_dates_are_refused() {
        for text in ["31 June", "2015-02-29", "July 2014", "1.3", "182", "7/5/2000"] {
            assert_eq!(parse_date(text), None, "{text}");
        }
        assert_eq!(parse_date("23/7"), Date::new(None, 7, 23));
    }
}
