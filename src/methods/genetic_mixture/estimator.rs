//! Fitting each stratum of the mixture.

use super::baseline::Baseline;
use super::genotypes::Genotypes;
use super::options::SweepBy;
use super::prior;
use super::quality::Sample;
use super::sampler::{self, Origin, Posterior, Problem, Protocol, Sampler};
use super::strata::{Strata, Stratum};
use crate::error::Result;
use crate::method::Inputs;
use std::borrow::Cow;
use std::rc::Rc;

/// One mixture with its result.
pub(super) struct Fitted<'a> {
    pub sample: &'a Sample,
    pub stratum: &'a Stratum,
    pub prior: Vec<f64>,
    pub posterior: Rc<Posterior>,
}

pub(super) fn protocol(inputs: &Inputs, mixtures: usize, baseline: &Baseline) -> Protocol {
    let (options, groups) = (&inputs.options, baseline.groups.len());
    Protocol {
        model: options.chosen(),
        chains: options.number("chains") as usize,
        sweeps: options.number("sweeps") as usize,
        burn_in: options.number("burn_in"),
        most_draws: sampler::most_draws(mixtures * groups),
        simd: options.is(SweepBy::Simd),
        seed: inputs.seed(),
    }
}

/// Fits the strata all at once, or with `stepwise` (the prior's floor) one after another.
pub(super) fn fit<'a>(
    sampler: &Sampler,
    mixture: &Genotypes,
    origins: &[Origin],
    samples: &'a [Sample],
    strata: &'a Strata,
    priors: &[Vec<f64>],
    stepwise: Option<f64>,
) -> Result<Vec<Fitted<'a>>> {
    let mut fitted: Vec<Fitted> = Vec::new();
    let all: Vec<usize> = (0..strata.list.len()).collect();
    for jobs in all.chunks(if stepwise.is_some() { 1 } else { all.len() }) {
        let sample = |job: usize| &samples[strata.list[job].sample];
        let prior = |job: usize| match stepwise.zip(strata.before(job)) {
            Some((floor, before)) => prior::from_groups(sampler.baseline, &fitted[before].posterior.means, floor),
            None => priors[strata.list[job].sample].clone(),
        };
        let problem = |job: usize| {
            let fish = sample(job).fish.iter().map(|fish| mixture.of(*fish)).collect();
            let known = sample(job).fish.iter().map(|fish| origins[*fish]).collect();
            Problem { counts: Cow::Borrowed(&sampler.baseline.counts), fish, known, prior: prior(job) }
        };
        let stage = if let [only] = jobs { format!("Sampling {}", sample(*only).name) } else { "Sampling".into() };
        let sample_all = || Ok(sampler.fit(&stage, jobs, &problem)?.into_iter().map(Rc::new).collect::<Vec<_>>());
        let posteriors = sampler.inputs.recall(&format!("strata from {}", jobs[0]), sample_all)?;
        let results = jobs.iter().zip(posteriors.iter().cloned());
        let results: Vec<Fitted> = results
            .map(|(&job, posterior)| Fitted {
                sample: sample(job),
                stratum: &strata.list[job],
                prior: prior(job),
                posterior,
            })
            .collect();
        fitted.extend(results);
    }
    Ok(fitted)
}
