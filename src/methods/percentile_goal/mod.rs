//! An escapement goal from past escapements alone.

mod estimator;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::goals::options::Goal;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::summary::Sorted;
use estimator::{Conditions, RULES};
use results::Outcome;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let history = read::read(inputs.table("escapements")?, report)?;
    let sorted = Sorted::new(history.iter().map(|(_, fish)| *fish).collect());
    let conditions = Conditions {
        contrast: sorted.quantile(1.0) / sorted.quantile(0.0),
        high_error: options.text("measurement_error") == "high",
        high_harvest: options.text("harvest") == "high",
    };
    let rule = RULES.iter().find(|rule| rule.name == options.text("rule")).unwrap_or(conditions.rule());
    let (s_msy, current) = (options.optional_number("s_msy"), Goal::from_options(options)?);
    Outcome { history, sorted, conditions, rule, s_msy, current }.write(report);
    Ok(())
}
