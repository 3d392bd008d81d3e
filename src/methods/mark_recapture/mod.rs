//! Abundance from a two-event mark–recapture experiment.

#[cfg(test)]
mod coverage;
mod estimator;
mod options;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::tagging::estimator::{Estimator, fraction_interval};
use crate::fishery::tagging::experiments::warn_of_exact_marks;
use crate::method::Inputs;
use crate::report::Report;
use options::IntervalFrom;
use results::Outcome;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let estimator = inputs.options.chosen::<Estimator>();
    let level = inputs.level();
    let experiments = report.hear(|findings| read::experiments(inputs, findings))?;
    let outcomes: Vec<Outcome> = experiments
        .iter()
        .enumerate()
        .map(|(done, experiment)| {
            inputs.host.progress("Profiling", done as f64 / experiments.len() as f64);
            let sample = &experiment.sample;
            let profile = estimator::profile(estimator, sample, level);
            let interval = match inputs.options.chosen() {
                IntervalFrom::Normal => estimator.normal_interval(sample, level),
                IntervalFrom::Fraction => fraction_interval(sample, level),
                IntervalFrom::Profile => estimator::interval(&profile),
            };
            Outcome {
                experiment,
                abundance: estimator.abundance(sample, &experiment.label("Recaptures")),
                profile,
                interval,
            }
        })
        .collect();
    results::write(report, estimator, &outcomes, level);
    warn_of_exact_marks(&experiments, report);
    Ok(())
}
