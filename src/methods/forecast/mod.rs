//! A preseason forecast by regression on any predictors, beside the naive forecasts.

mod estimator;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let years = report.hear(|findings| read::read(inputs, findings))?;
    results::write(report, &years, &estimator::ranked(&years, inputs))
}
