//! Seasons that go on past New Year.

use table::Date;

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
        date.season_day() < self.0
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
