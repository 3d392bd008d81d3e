//! Reading the harvest rate, and how the fish were counted.

use crate::fishery::components::names::speaks_of;
use crate::fishery::escapements::is_wanted;
use crate::fishery::lexicon;
use crate::method::Options;
use crate::stats::summary::mean;
use table::{Table, has_word};

pub(super) const FEWEST_YEARS: usize = 3;

/// The mean of the yearly rates, in the years that have one.
pub(super) fn harvest_rate(table: &Table, options: &Options) -> Option<f64> {
    let mut rates = Vec::new();
    for row in table.rows().filter(|row| row.year("year").is_some_and(|year| is_wanted(year, options))) {
        let (escapement, harvest, run) = (row.number("escapement"), row.number("harvest"), row.number("total_run"));
        let of_run = || Some(1.0 - escapement? / run?);
        let of_harvest = || Some(harvest? / (escapement? + harvest?));
        let rate = row.number("harvest_rate").or_else(of_run).or_else(of_harvest);
        rates.extend(rate.filter(|rate| (-0.005..=1.0).contains(rate)));
    }
    (!rates.is_empty()).then(|| mean(&rates))
}

/// Whether the header speaks of counts on foot or from the air.
pub(super) fn is_surveyed(table: &Table) -> bool {
    let header = table.header("escapement").unwrap_or_default();
    (speaks_of(header, &[lexicon::PEAK, lexicon::INDEX]) || has_word(header, &["survey", "auc", "helicopter"]))
        && !speaks_of(header, &[lexicon::WEIR, lexicon::SONAR])
}
