//! Mark–recapture over several events: Schnabel and Schumacher–Eschmeyer for a closed population, Jolly–Seber for an open one.

mod closed;
mod estimator;
mod open;
mod options;
mod read;
mod results;
mod reviews;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let studies = report.hear(|findings| read::read(inputs, findings))?;
    let mut outcomes = Vec::new();
    for (number, study) in studies.iter().enumerate() {
        inputs.host.progress("Estimating", number as f64 / studies.len() as f64);
        outcomes.push(estimator::estimate(study, inputs));
    }
    results::write(report, inputs, &studies, outcomes)
}
