//! A lower-bound escapement goal, judged by the risks of acting without need and of failing to act.

mod estimator;
mod options;
mod posterior;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let history = report.hear(|findings| read::read(inputs, findings))?;
    results::write(report, &inputs.options, &history, &estimator::Risks::new(&history, inputs));
    Ok(())
}
