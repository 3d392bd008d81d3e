//! Escapement from occasional counts of live fish on the spawning grounds.

mod curve;
mod estimator;
mod factors;
mod options;
mod peak;
mod read;
mod results;
mod reviews;
mod scatter;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;
use options::Expansion;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (series, design) = report.hear(|findings| read::read(inputs, findings))?;
    let outcomes = match design.curve {
        Expansion::Peak => peak::expand(&series, &design, inputs)?,
        Expansion::Trapezoid | Expansion::Gaussian => {
            series.iter().map(|one| estimator::estimate(one, &design)).collect()
        }
    };
    results::write(report, &design, &series, outcomes)
}
