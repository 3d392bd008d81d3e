//! Seasons that go on past New Year, or through 29 February.

use crate::report::{Cell, Format};
use table::{Date, Table};

/// Counts this close on both sides of New Year are of one season, if there is a longer lull elsewhere.
const MOST_DAYS_ACROSS: i32 = 45;

/// The day on which a season starts, and so the year that each date belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Start(pub i32);

impl Start {
    pub const NEW_YEAR: Self = Self(1);

    /// The first of a month in the longest lull, where the days straddle New Year.
    pub fn across_new_year(dates: &mut dyn Iterator<Item = Date>) -> Option<Self> {
        let mut is_seen = [false; 366];
        dates.for_each(|date| is_seen[date.season_day() as usize] = true);
        let days: Vec<i32> = (1..=365).filter(|day| is_seen[*day as usize]).collect();
        let across = days.first()? + 365 - days.last()?;
        let lull = days
            .windows(2)
            .max_by_key(|pair| pair[1] - pair[0])
            .filter(|pair| across <= MOST_DAYS_ACROSS && pair[1] - pair[0] > 2 * MOST_DAYS_ACROSS)?;
        Some(Self(Date { day: 1, ..Date::from_season_day((lull[0] + lull[1]) / 2) }.season_day()))
    }

    pub fn wraps(self, date: Date) -> bool {
        date.season_day() - i32::from(is_leap_day(date)) < self.0
    }

    /// Days after New Year count on from 365.
    pub fn day(self, date: Date) -> i32 {
        date.season_day() + if self.wraps(date) { 365 } else { 0 }
    }

    /// The year in which the season began, from the date's calendar year.
    pub fn year(self, date: Date, calendar_year: i32) -> i32 {
        calendar_year - i32::from(self.wraps(date))
    }

    pub fn text(self) -> String {
        Date::from_season_day(self.0).to_string()
    }
}

/// Numbers the days of every season of a table.
#[derive(Clone, Copy)]
pub(crate) struct Calendar {
    pub start: Start,
    /// For dates that have no year.
    is_leap: bool,
}

impl Calendar {
    /// `year` is that of the dates which have none.
    pub fn new(start: Start, table: &Table, year: Option<i32>) -> Self {
        let shows_it = || table.rows().filter_map(|row| row.dates("date")).any(|(date, _)| is_leap_day(date));
        Self { start, is_leap: year.map_or_else(shows_it, |year| has_leap_day(start, year)) }
    }

    pub fn of(self, year: Option<i32>) -> Days {
        Days { start: self.start, is_leap: year.map_or(self.is_leap, |year| has_leap_day(self.start, year)) }
    }
}

const LEAP_DAY: Date = Date { year: None, month: 2, day: 29 };

fn is_leap_day(date: Date) -> bool {
    Date { year: None, ..date } == LEAP_DAY
}

fn has_leap_day(start: Start, season: i32) -> bool {
    Date::new(Some(season + i32::from(start.wraps(LEAP_DAY))), 2, 29).is_some()
}

/// One season's days, numbered with none skipped or shared.
///
/// The days up to a 29 February move back by one to make room for it, so a summer's are the same in every year.
#[derive(Clone, Copy)]
pub(crate) struct Days {
    start: Start,
    is_leap: bool,
}

impl Days {
    /// The number of the 1 March that follows the season's 29 February.
    fn march(self) -> Option<i32> {
        self.is_leap.then(|| self.start.day(LEAP_DAY))
    }

    pub fn day(self, date: Date) -> i32 {
        self.of_common(self.start.day(date)) - i32::from(self.is_leap && is_leap_day(date))
    }

    /// From the day of a 365-day year.
    pub fn of_common(self, day: i32) -> i32 {
        day - i32::from(self.march().is_some_and(|march| day < march))
    }

    /// The day of a 365-day year, by which seasons are compared. There 29 February is a part of 1 March.
    pub fn common(self, day: i32) -> i32 {
        day + i32::from(self.march().is_some_and(|march| day < march))
    }

    /// On an axis of dates, where 29 February lies between its neighbours.
    pub fn place(self, day: f64) -> f64 {
        day + self.march().map_or(0.0, |march| ((f64::from(march) - day) / 2.0).clamp(0.0, 1.0))
    }

    pub fn date(self, day: i32) -> Date {
        if self.march() == Some(day + 1) { LEAP_DAY } else { Date::from_season_day(self.common(day)) }
    }

    pub fn cell(self, day: i32) -> Cell {
        match self.date(day) {
            LEAP_DAY => Cell::text(LEAP_DAY),
            _ => Format::Day.cell(f64::from(self.common(day))),
        }
    }
}
