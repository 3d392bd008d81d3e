//! One quantity's posterior, as the report shows it.

use crate::order::Order;
use crate::report::{Cell, Format, Reported};
use crate::stats::interval::Interval;
use crate::stats::summary::{Sorted, mean, variance};

pub(super) const PROPORTION: Format = Format::Percent(1);

/// One quantity's posterior.
pub(super) struct Summary {
    pub draws: Sorted,
    pub mean: f64,
    pub sd: f64,
    pub interval: Interval,
}

impl Summary {
    pub const COLUMNS: [&str; 5] = ["Median", "Lower", "Upper", "Mean", "SD"];

    pub fn new(draws: &[f64], level: f64) -> Self {
        let sorted = Sorted::new(draws.to_vec());
        let interval = Interval::new(sorted.central(level), "posterior percentiles");
        Self { draws: sorted, mean: mean(draws), sd: variance(draws).sqrt(), interval }
    }

    pub fn reported(&self, name: &str, label: &str, format: Format) -> Reported {
        Reported::new(name, label, self.mean, format).with_se(self.sd).with_interval(self.interval)
    }

    pub fn cells(&self, format: Format) -> [Cell; 5] {
        [self.draws.median(), self.interval.lower, self.interval.upper, self.mean, self.sd]
            .map(|value| format.cell(value))
    }

    pub fn share_below(&self, limit: f64) -> f64 {
        let draws = self.draws.values();
        draws.partition_point(|draw| *draw < limit) as f64 / draws.len() as f64
    }
}

/// Places in descending order of value.
pub(super) fn ranked(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.order_by(|a, b| values[*b].total_cmp(&values[*a]));
    order
}
