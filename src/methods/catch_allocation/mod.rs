//! A mixed-stock catch shared among stocks by the ages of their escapements.

mod estimator;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;
use estimator::Allocation;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let seasons = report.hear(|findings| read::read(inputs, findings))?;
    results::write(report, &seasons.iter().map(Allocation::new).collect::<Vec<_>>());
    Ok(())
}
