//! Calendar dates, with no locale or time zone.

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
pub(crate) struct Date {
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

/// One date that can be read only one way, such as `2014-07-23` or `23 July`.
pub(crate) fn parse_date(text: &str) -> Option<Date> {
    let month = |word: &str| {
        let named = |name: &&str| word.len() >= 3 && name.to_lowercase().starts_with(&word.to_lowercase());
        MONTHS.iter().position(named).map(|index| index as u8 + 1)
    };
    match text.split([' ', '-']).filter(|part| !part.is_empty()).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => {
            Date::new(Some(year.parse().ok()?), month.parse().ok()?, day.parse().ok()?)
        }
        [day, name, year] => Date::new(Some(year.parse().ok()?), month(name)?, day.parse().ok()?),
        [day, name] => Date::new(None, month(name)?, day.parse().ok()?),
        _ => None,
    }
}

/// A date, or two with a dash between them.
pub(super) fn parse_range(text: &str) -> Option<(Date, Date)> {
    parse_date(text).map(|date| (date, date)).or_else(|| {
        let (first, last) = text.split_once(['-', '–'])?;
        Some((parse_date(first)?, parse_date(last)?))
    })
}
