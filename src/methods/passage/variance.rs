//! One bank's day, and the sampling variance of its counts.

use super::hours::Count;
use crate::stats::summary::variance;

#[derive(Clone, Copy, Default)]
pub(super) struct BankDay {
    pub counted: f64,
    pub variance: f64,
    pub filled: f64,
    pub fill_variance: f64,
    /// The part of `filled` whose error could not be measured.
    pub assumed: f64,
    /// The part of `counted` that stands for a shift's missed hours.
    pub unseen: f64,
}

impl BankDay {
    pub fn fish(&self) -> f64 {
        self.counted + self.filled
    }

    /// Fills in fish that are a guess. The same guess is made every day, so its error is the season's.
    pub fn assume(&mut self, fish: f64) {
        self.filled += fish;
        self.assumed += fish;
        self.fill_variance += fish * fish;
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub is_five_term: bool,
    pub divides_by_counts: bool,
}

impl Rule {
    /// The s² of some hours of one bank, in order.
    pub fn spread(self, counts: &[Count]) -> f64 {
        let runs = |length: usize| {
            counts.windows(length).filter(move |run| run[length - 1].slot.hour == run[0].slot.hour + length - 1)
        };
        let squares = |weights: &[f64]| {
            let contrast = |run: &[Count]| {
                run.iter().zip(weights).map(|(count, weight)| weight * count.expanded()).sum::<f64>().powi(2)
            };
            runs(weights.len()).map(contrast).sum::<f64>() / weights.iter().map(|weight| weight * weight).sum::<f64>()
        };
        match (runs(5).count(), runs(2).count()) {
            (fives @ 1.., _) if self.is_five_term => squares(&[0.5, -1.0, 1.0, -1.0, 0.5]) / fives as f64,
            (_, 1..) if self.divides_by_counts => squares(&[1.0, -1.0]) / (counts.len() - 1) as f64,
            (_, pairs @ 1..) => squares(&[1.0, -1.0]) / pairs as f64,
            _ if counts.len() > 1 => variance(&counts.iter().map(Count::expanded).collect::<Vec<_>>()),
            // A lone count is taken as Poisson.
            _ => counts.iter().map(|count| count.expanded().abs() * 60.0 / count.minutes).sum(),
        }
    }

    /// Of the fish in so many `hours`, from the mean of the counts, of which there is one at least.
    pub fn variance(self, counts: &[Count], hours: f64) -> f64 {
        let share = counts.iter().map(|count| count.minutes).sum::<f64>() / (60.0 * hours);
        hours * hours * (1.0 - share).max(0.0) * self.spread(counts) / counts.len() as f64
    }
}

pub(super) fn sum(counts: &[Count]) -> f64 {
    counts.iter().fold(0.0, |sum, count| sum + count.expanded())
}

/// Puts the errors of fills of different sizes on one scale.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    one_fish: f64,
}

impl Scale {
    pub fn new(counts: &[Count]) -> Self {
        let sizes = counts.iter().map(|count| count.expanded().abs());
        Self { one_fish: sizes.filter(|fish| *fish > 0.0).reduce(f64::min).unwrap_or(1.0) }
    }

    /// As for missed days: errors grow faster than Poisson, and slower than in proportion.
    fn of(self, fish: f64) -> f64 {
        (fish.abs() + self.one_fish).powf(0.75)
    }

    /// Of a fill, from the `(predicted, actual)` of trials on known counts.
    pub fn variance(self, fill: f64, trials: &[(f64, f64)]) -> f64 {
        let squares = trials.iter().map(|(predicted, actual)| ((actual - predicted) / self.of(*predicted)).powi(2));
        self.of(fill).powi(2) * squares.sum::<f64>() / trials.len() as f64
    }
}
