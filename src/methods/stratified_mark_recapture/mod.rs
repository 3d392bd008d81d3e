//! Mark–recapture by time or place: tests of mixing, Darroch's estimator, and checks against other counts.

mod chapman;
mod comparison;
mod counts;
mod estimator;
mod mixing;
mod options;
mod pooling;
mod read;
mod results;
mod sites;
pub(super) mod spec;
mod upstream;
mod years;

use crate::error::Result;
use crate::fishery::onward::count_to_accounting;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::Estimate;
use results::Outcome;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let only_checks = inputs.optional("recaptures").is_none() && !inputs.tables.is_empty();
    let abundance = if only_checks { None } else { estimate(inputs, report)? };
    let sites = inputs.optional("sites").map(|table| sites::check(report, table, inputs.level())).transpose()?;
    let upstream = inputs
        .optional("upstream")
        .map(|table| upstream::check(report, table, abundance, inputs.level()))
        .transpose()?;
    if only_checks {
        report.summary = upstream.or(sites).unwrap_or_default();
    }
    Ok(())
}

/// The abundance and its SE, where the strata allow one.
fn estimate(inputs: &Inputs, report: &mut Report) -> Result<Option<(f64, f64)>> {
    let given = report.hear(|findings| read::read(inputs.table("recaptures")?, findings))?;
    let pooling = pooling::chosen(&inputs.options, &given)?;
    let counts = given.pooled(&pooling);
    let candidates = pooling::candidates(&given, pooling, inputs.host);
    let verdict = mixing::write(report, &given);
    let chosen = inputs.options.chosen();
    let (abundance, is_sound) = results::write(
        report,
        &Outcome { counts: &counts, darroch: &candidates[0].fit, verdict, chosen, level: inputs.level() },
    );
    comparison::write(report, &candidates);
    comparison::write_counts(report, &counts);
    if let Some((fish, se)) = abundance.filter(|_| is_sound) {
        let count = [(None, Estimate::input("Abundance", fish, se))];
        report.handoffs.push(count_to_accounting("Add harvests to get the total run", &count));
    }
    Ok(abundance)
}
