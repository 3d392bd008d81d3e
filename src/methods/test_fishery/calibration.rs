//! Widening the weighted interval by as much as its hindcasts needed, as conformal prediction does.
//!
//! A stock's runs may be further from logistic than the interval allows.

use super::weighted::stretched;
use crate::stats::summary::Sorted;
use std::collections::BTreeMap;

/// Hindcasts this many days to either side speak for a date.
pub(super) const WINDOW: i32 = 3;
const FEWEST_SEASONS: usize = 5;

/// One past season's projections on one day, from the other seasons.
pub(super) struct Hindcast {
    pub year: i32,
    pub day: i32,
    pub actual: f64,
    pub so_far: f64,
    pub median: f64,
    pub limits: (f64, f64),
    pub best_fit: f64,
    pub range_of_best: (f64, f64),
    /// The best-fit curve's midpoint less the season's own.
    pub days_late: f64,
}

impl Hindcast {
    /// The stretch at which the interval would just have held the truth.
    fn score(&self) -> f64 {
        let end = if self.actual > self.median { self.limits.1 } else { self.limits.0 };
        (self.actual / self.median).ln().abs() / (end / self.median).ln().abs().max(1e-6)
    }

    pub fn stretched_limits(&self, stretch: f64) -> (f64, f64) {
        let end = |end: f64| stretched(end, self.median, stretch).max(self.so_far);
        (end(self.limits.0), end(self.limits.1))
    }
}

#[derive(Default)]
pub(super) struct Calibration {
    /// For each day, each year's score.
    scores: BTreeMap<i32, Vec<(i32, f64)>>,
    level: f64,
}

impl Calibration {
    pub fn new(hindcasts: &[Hindcast], level: f64) -> Self {
        let mut scores: BTreeMap<i32, Vec<(i32, f64)>> = BTreeMap::new();
        hindcasts.iter().for_each(|one| scores.entry(one.day).or_default().push((one.year, one.score())));
        Self { scores, level }
    }

    /// From every year but its own. It never narrows an interval, and is `None` with too few seasons near that day.
    pub fn stretch(&self, year: Option<i32>, day: i32) -> Option<f64> {
        let near = self.scores.range(day - WINDOW..=day + WINDOW).flat_map(|(_, scores)| scores);
        let others = near.filter(|(own, _)| Some(*own) != year);
        let seasons = crate::order::distinct(others.clone().map(|(year, _)| *year)).len();
        // A new season is one more among these, so it needs a slightly higher rank.
        let rank = (self.level * (1.0 + 1.0 / seasons as f64)).min(1.0);
        (seasons >= FEWEST_SEASONS)
            .then(|| Sorted::new(others.map(|(_, score)| *score).collect()).quantile(rank).max(1.0))
    }
}
