//! An escapement goal from past escapements alone.

mod estimator;
mod options;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::escapements;
use crate::fishery::goals::options::Goal;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::summary::Sorted;
use estimator::{Conditions, HIGH_HARVEST, RULES};
use options::{HarvestRate, MeasurementError};
use results::Outcome;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let table = inputs.table("escapements")?;
    let history = report.hear(|findings| escapements::read(table, options, read::FEWEST_YEARS, findings))?;
    let harvest_rate = read::harvest_rate(table, options);
    let sorted = Sorted::new(history.iter().map(|(_, fish)| *fish).collect());
    let conditions = Conditions {
        contrast: sorted.quantile(1.0) / sorted.quantile(0.0),
        high_error: match options.chosen() {
            MeasurementError::Auto => read::is_surveyed(table),
            chosen => chosen == MeasurementError::High,
        },
        high_harvest: match options.chosen() {
            HarvestRate::Auto => harvest_rate.is_some_and(|rate| rate >= HIGH_HARVEST),
            HarvestRate::Low => false,
            HarvestRate::High => true,
        },
    };
    report.resolve_option("measurement_error", if conditions.high_error { "high" } else { "low" });
    report.resolve_option("harvest", if conditions.high_harvest { "high" } else { "low" });
    let rule = RULES.iter().find(|rule| options.is(rule.tier)).unwrap_or(conditions.rule());
    let (s_msy, current) = (options.optional_number("s_msy"), Goal::from_options(options)?);
    Outcome { history, harvest_rate, sorted, conditions, rule, s_msy, current }.write(report);
    Ok(())
}
