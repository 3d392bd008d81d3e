//! An index of escapement from counts on several streams, with the missed ones filled in.

mod counts;
mod doubts;
mod estimator;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let table = inputs.table("counts")?;
    let mut counts = report.hear(|findings| read::read(table, &inputs.options, findings))?;
    let from = inputs.options.optional_number("one_year_at_a_time_from");
    let together = counts.years.partition_point(|year| from.is_none_or(|from| f64::from(*year) < from));
    let apart = read::check_linked(table, &counts, together)?;
    estimator::clear_unfillable(&mut counts, &apart);
    results::write(report, &counts, &estimator::fill(&counts, together, inputs.level()));
    Ok(())
}
