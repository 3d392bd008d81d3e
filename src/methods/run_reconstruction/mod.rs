//! Total runs from escapement indices, catch and effort, and a few independent estimates, by maximum likelihood.

mod estimator;
mod figures;
mod options;
mod parameter;
mod read;
mod reader;
mod results;
mod scenarios;
#[cfg(test)]
mod simulation;
pub(super) mod spec;
mod weekly;
mod weeks;

use crate::error::{Error, Result};
use crate::method::{Inputs, OneOf};
use crate::report::Report;
use estimator::Fit;
use options::VariancesFrom;
use parameter::Parameter;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let variances = read::variances(inputs)?;
    let model = report.hear(|findings| read::model(inputs, variances, findings))?;
    let mut start = model.start();
    if let Some(catchability) = options.optional_number("start_catchability") {
        start[model.catchabilities()].fill(catchability.ln());
    }
    let mut fit = Fit::new(model, variances, &start).ok_or_else(|| {
        Error::new("These data cannot tell the variances apart from the run sizes.", "Use fixed weights, or add data.")
            .for_option("variances")
            .offering(vec![VariancesFrom::Weights.choice("Use fixed weights")])
    })?;
    let level = if options.switch("small_sample") { fit.calibrate(inputs.level()) } else { inputs.level() };
    let count = fit.model.parameters();
    let profile = |position: usize| {
        inputs.host.progress("Profiling", position as f64 / count as f64);
        Parameter::new(&fit, position, level)
    };
    results::write(
        report,
        &fit,
        &(0..count).map(profile).collect::<Vec<_>>(),
        read::has_se(inputs.optional("totals"), "total_run"),
    );
    figures::overlay(report, inputs.optional("comparisons"))?;
    weeks::write(report, &fit);
    if options.switch("sensitivity") {
        scenarios::sensitivity(&fit, inputs.seed(), inputs.host).write(report);
    }
    Ok(())
}
