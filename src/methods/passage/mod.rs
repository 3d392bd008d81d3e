//! Tower, sonar or weir counts to daily and season passage.

mod banks;
mod curves;
mod design;
mod estimator;
mod hours;
mod netting;
mod onward;
mod options;
mod read;
mod results;
mod reviews;
mod rhythm;
mod sampling;
mod schedule;
mod shifts;
pub(super) mod spec;
mod variance;
mod warnings;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (mut counted, calendar) = report.hear(|findings| read::read(inputs, findings))?;
    let shares = inputs
        .optional("netting")
        .map(|table| netting::apportion(table, &mut counted, calendar, inputs, report))
        .transpose()?;
    let mut passages = estimator::fill(&counted, calendar, inputs, report);
    for (passage, periods) in passages.iter_mut().zip(shares.into_iter().flatten()) {
        passage.add_netting(&periods);
    }
    results::write(report, &passages);
    warnings::write(report, &passages);
    onward::hand_on(report, &passages, calendar.start);
    Ok(())
}
