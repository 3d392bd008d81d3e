//! The report of a mixture analysis.

mod checks;
mod composition;
mod convergence;
pub(super) mod evaluation;
mod figures;
mod handoffs;
pub(super) mod screens;
mod totals;
mod working;

use super::{Analysis, Fitted};
use crate::report::{Cell, Format, Report, Reported};
use crate::stats::interval::Interval;
use crate::stats::summary::{Sorted, mean, variance};

const PROPORTION: Format = Format::Percent(1);

pub(super) fn write(report: &mut Report, analysis: &Analysis) {
    let summarise =
        |one: &Fitted| one.posterior.draws.iter().map(|draws| Summary::new(draws, analysis.level)).collect();
    let summaries: Vec<Vec<Summary>> = analysis.fitted.iter().map(summarise).collect();
    composition::write(report, analysis, &summaries);
    totals::write(report, analysis);
    convergence::write(report, analysis);
    checks::write(report, analysis);
    handoffs::write(report, analysis, &summaries);
    working::write(report, analysis);
}

/// One quantity's posterior.
struct Summary {
    draws: Sorted,
    mean: f64,
    sd: f64,
    interval: Interval,
}

impl Summary {
    const COLUMNS: [&str; 5] = ["Median", "Lower", "Upper", "Mean", "SD"];

    fn new(draws: &[f64], level: f64) -> Self {
        let sorted = Sorted::new(draws.to_vec());
        let interval = Interval::new(sorted.central(level), "posterior percentiles");
        Self { draws: sorted, mean: mean(draws), sd: variance(draws).sqrt(), interval }
    }

    fn reported(&self, name: &str, label: &str, format: Format) -> Reported {
        Reported::new(name, label, self.mean, format).with_se(self.sd).with_interval(self.interval)
    }

    fn cells(&self, format: Format) -> [Cell; 5] {
        [self.draws.median(), self.interval.lower, self.interval.upper, self.mean, self.sd]
            .map(|value| format.cell(value))
    }

    fn share_below(&self, limit: f64) -> f64 {
        let draws = self.draws.values();
        draws.partition_point(|draw| *draw < limit) as f64 / draws.len() as f64
    }
}

/// Places in descending order of value.
fn ranked(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|a, b| values[*b].total_cmp(&values[*a]));
    order
}
