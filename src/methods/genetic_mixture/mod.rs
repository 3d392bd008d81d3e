//! Genetic stock identification: the proportions of a mixture that come from each reporting group.

mod align;
mod analysis;
mod answers;
mod baseline;
mod combine;
mod estimator;
mod evaluation;
mod files;
mod genotypes;
mod known;
mod no_calls;
mod options;
mod ploidy;
mod prior;
mod quality;
mod read;
mod rerun;
mod results;
mod sampler;
mod screens;
pub(super) mod spec;
mod strata;

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::random;
use analysis::Analysis;
use estimator::{fit, protocol};
use files::Control;
use quality::Rules;
use sampler::Sampler;
use strata::Strata;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let Inputs { options, host, .. } = inputs;
    let control = inputs.optional_file("control").map(Control::read).transpose()?;
    if let Some(data) = inputs.optional_file("control") {
        inputs.has_read(|| files::whole_file("control", data));
    }
    let (baseline, mut mixture, again) = report.hear(|findings| read::read(inputs, control.as_ref(), findings))?;
    if let Some(again) = again {
        rerun::compare(&mixture, again, options, report)?;
    }
    align::swap(&mut mixture, options)?;
    for action in ["proof_tests", "self_assignment"].into_iter().filter(|action| options.switch(action)) {
        baseline.need_fish(action)?;
    }
    let origins = report.hear(|findings| known::origins(&mixture, &baseline, options, findings))?;
    let duplicate = options.switch("drop_duplicates").then(|| options.number("duplicate_match"));
    let rules = Rules { scored: options.number("min_scored"), duplicate };
    let samples = quality::samples(&mixture, &baseline, &rules, host);
    if samples.iter().all(|sample| sample.fish.is_empty()) {
        let remedy = "Lower min_scored, or list the loci that failed in drop_loci.";
        let lower = Choice::setting("Use every fish that has a locus scored", "min_scored", 0);
        let choices = if mixture.calls.iter().any(|call| call[0] != 0) { vec![lower] } else { Vec::new() };
        return Err(Error::new("No fish has enough of its loci scored.", remedy).in_table("mixture").offering(choices));
    }
    let strata = report.hear(|findings| Strata::read(inputs.optional("strata"), &samples, findings))?;
    let priors = report.hear(|findings| prior::read(inputs, &baseline, &samples, control.as_ref(), findings))?;
    let sampler = Sampler { baseline: &baseline, protocol: protocol(inputs, samples.len(), &baseline), inputs };
    let stepwise = options.switch("stepwise").then(|| options.number("prior_floor"));
    let fitted = fit(&sampler, &mixture, &origins, &samples, &strata, &priors, stepwise)?;

    // Each worker repeats all that comes before a parallel stage, so the report waits for the last of them.
    let proof_tests = options
        .switch("proof_tests")
        .then(|| {
            inputs.recall("proof tests", || evaluation::proof_tests(&sampler, options.number("proof_fish") as usize))
        })
        .transpose()?;
    let confusion = options
        .switch("self_assignment")
        .then(|| inputs.recall("self-assignment", || evaluation::self_assignment(&baseline, host)))
        .transpose()?;

    // The chains' streams count up from zero.
    let seasons = combine::seasons(&fitted, &mut random::stream(inputs.seed(), u32::MAX as usize));
    let (protocol, measure, level) = (sampler.protocol, strata.measure, inputs.level());
    let analysis = Analysis {
        baseline: &baseline,
        mixture: &mixture,
        rules,
        samples: &samples,
        protocol,
        fitted: &fitted,
        measure,
        seasons,
        level,
    };
    results::write(report, &analysis);
    results::frequencies::check(report, &analysis, options);
    if let Some(tests) = proof_tests {
        results::evaluation::proof_tests(report, &baseline, &tests, level);
    }
    if let Some(confusion) = confusion {
        results::evaluation::self_assignment(report, &baseline, &confusion);
    }
    if options.switch("screens") {
        results::screens::write(report, &baseline, host);
    }
    Ok(())
}
