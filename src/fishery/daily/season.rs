//! One year's daily counts.

use super::calendar::Days;
use crate::method::one_of;

one_of! {
    pub(crate) enum Status for "status" {
        Auto = ("auto", "Told from its last date"),
        Running = ("running", "Under way"),
        Finished = ("finished", "Finished"),
    }
}

#[derive(Clone)]
pub(crate) struct Season {
    pub year: Option<i32>,
    /// The day of the first count.
    pub first: i32,
    /// `None` on a missed day. The first and last days have counts.
    pub counts: Vec<Option<f64>>,
    /// The days whose counts are estimates, with their variances.
    pub variances: Vec<(i32, f64)>,
}

impl Season {
    /// From `(day, count)` in order of day. `None` when there are none.
    pub fn new(year: Option<i32>, days: &[(i32, f64)]) -> Option<Self> {
        let (first, last) = (days.first()?.0, days.last()?.0);
        let mut counts = vec![None; (last - first + 1) as usize];
        for (day, count) in days {
            *counts[(day - first) as usize].get_or_insert(0.0) += count;
        }
        Some(Self { year, first, counts, variances: Vec::new() })
    }

    pub fn last(&self) -> i32 {
        self.first + self.counts.len() as i32 - 1
    }

    pub fn on(&self, day: i32) -> Option<f64> {
        *self.counts.get(usize::try_from(day - self.first).ok()?)?
    }

    /// Each day that has a count, with it.
    pub fn days(&self) -> impl Iterator<Item = (i32, f64)> + Clone {
        (self.first..).zip(&self.counts).filter_map(|(day, count)| Some((day, (*count)?)))
    }

    /// Each day that has a count, with the sum so far.
    pub fn cumulative(&self) -> impl Iterator<Item = (i32, f64)> + Clone {
        self.days().scan(0.0, |sum, (day, count)| {
            *sum += count;
            Some((day, *sum))
        })
    }

    pub fn through(&self, day: i32) -> Option<Self> {
        let season = Self::new(self.year, &self.days().take_while(|(own, _)| *own <= day).collect::<Vec<_>>())?;
        Some(Self { variances: self.variances.iter().copied().filter(|(own, _)| *own <= day).collect(), ..season })
    }

    /// On the days of a 365-day year.
    pub fn common(&self, own: Days) -> Self {
        let moved = |(day, number): (i32, f64)| (own.common(day), number);
        let season = Self::new(self.year, &self.days().map(moved).collect::<Vec<_>>()).unwrap_or(self.clone());
        Self { variances: self.variances.iter().copied().map(moved).collect(), ..season }
    }

    /// Of the total, with the days' errors taken as independent.
    pub fn se(&self) -> f64 {
        self.variances.iter().fold(0.0, |sum, (_, variance)| sum + variance).sqrt()
    }

    pub fn total_through(&self, day: i32) -> f64 {
        self.days().take_while(|(own, _)| *own <= day).fold(0.0, |sum, (_, count)| sum + count)
    }

    pub fn total(&self) -> f64 {
        self.total_through(self.last())
    }

    /// The first day by which this share of the total had passed.
    pub fn quantile(&self, share: f64) -> i32 {
        let wanted = share * self.total();
        self.cumulative().find(|(_, sum)| *sum >= wanted).map_or(self.last(), |(day, _)| day)
    }

    /// The year, or "this season".
    pub fn name(&self) -> String {
        self.year.map_or("this season".into(), |year| year.to_string())
    }
}

/// The average over seasons of the share that had passed by `day`.
pub(crate) fn average_share(seasons: &[&Season], day: i32) -> f64 {
    seasons.iter().map(|season| season.total_through(day) / season.total()).sum::<f64>() / seasons.len() as f64
}

/// "3 days late", to the nearest day.
pub(crate) fn lateness(days: f64) -> String {
    match days.round() as i32 {
        0 => "on time".into(),
        1 => "1 day late".into(),
        -1 => "1 day early".into(),
        days => format!("{} days {}", days.abs(), if days > 0 { "late" } else { "early" }),
    }
}
