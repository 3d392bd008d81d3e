//! How well the baseline tells its own fish apart: proof tests and self-assignment.

use super::baseline::Baseline;
use super::prior;
use super::sampler::{MOST_CHAINS, MOST_PROPORTIONS, Posterior, Problem, Protocol, Sampler, most_draws};
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::host::Host;
use crate::stats::random;
use kernels::genetics::counts::{Likelihoods, largest, scaled};
use rand::seq::SliceRandom;
use std::borrow::Cow;

/// Proof tests are numbered from here, past any mixture, so that each has random streams of its own.
const FIRST_JOB: usize = 10_000;

pub(super) struct ProofTest {
    pub group: usize,
    pub fish: usize,
    pub posterior: Posterior,
}

/// For each group, `wanted` fish are taken out of the baseline and estimated as a mixture under a flat prior.
/// A group gives up at most half of its fish.
pub(super) fn proof_tests(sampler: &Sampler, wanted: usize) -> Result<Vec<ProofTest>> {
    let Baseline { genotypes, counts, groups, group_of } = sampler.baseline;
    if groups.len().pow(2) > MOST_PROPORTIONS {
        let error =
            Error::new("Proof tests are limited to 100 reporting groups.", "Pool populations in table \"groups\".");
        return Err(error.for_option("proof_tests").offering(vec![Choice::setting(
            "Go on without them",
            "proof_tests",
            false,
        )]));
    }
    let sampler =
        Sampler { protocol: Protocol { most_draws: most_draws(groups.len().pow(2)), ..sampler.protocol }, ..*sampler };
    let mut taken = vec![Vec::new(); groups.len()];
    for (index, fish) in genotypes.fish.iter().enumerate() {
        taken[group_of[fish.collection]].push(index);
    }
    let mut generator = random::stream(sampler.protocol.seed, FIRST_JOB * MOST_CHAINS - 1);
    for fish in &mut taken {
        fish.shuffle(&mut generator);
        fish.truncate(wanted.min(fish.len() / 2));
    }
    let tested: Vec<usize> = (0..groups.len()).filter(|group| !taken[*group].is_empty()).collect();
    let problem = |job: usize| {
        let (mut counts, taken) = (counts.clone(), &taken[job - FIRST_JOB]);
        taken.iter().for_each(|&fish| counts.add(genotypes.fish[fish].collection, genotypes.of(fish), -1.0));
        let fish = taken.iter().map(|fish| genotypes.of(*fish)).collect();
        Problem { counts: Cow::Owned(counts), fish, known: Vec::new(), prior: prior::equal_by_group(sampler.baseline) }
    };
    let jobs: Vec<usize> = tested.iter().map(|group| FIRST_JOB + group).collect();
    let tests = tested.into_iter().zip(sampler.fit("Proof tests", &jobs, &problem)?);
    Ok(tests.map(|(group, posterior)| ProofTest { group, fish: taken[group].len(), posterior }).collect())
}

/// How many fish of each group are assigned to each, when a fish's own alleles are left out of its population.
/// Every population is equally likely beforehand. Fish with no locus scored are passed over.
pub(super) fn self_assignment(baseline: &Baseline, host: &Host) -> Result<Vec<Vec<f64>>> {
    const TASKS: usize = 8;
    let Baseline { genotypes, counts, groups, group_of } = baseline;
    let scored: Vec<usize> = (0..genotypes.fish.len()).filter(|fish| genotypes.scored(*fish) > 0).collect();
    let shares: Vec<&[usize]> = scored.chunks(scored.len().div_ceil(TASKS).max(1)).collect();
    let assigned = host.parallel("Self-assignment", shares.len(), |task, progress| {
        let table = Likelihoods::new(counts);
        let assign = |(done, &fish): (usize, &usize)| {
            progress(done as f64 / shares[task].len() as f64);
            let (calls, own) = (genotypes.of(fish), genotypes.fish[fish].collection);
            let mut likelihoods = table.of(calls);
            likelihoods[own] = counts.left_out(calls, own);
            largest(&baseline.by_group(&scaled(likelihoods))) as f64
        };
        Ok(shares[task].iter().enumerate().map(assign).collect())
    })?;
    let mut confusion = vec![vec![0.0; groups.len()]; groups.len()];
    for (fish, group) in scored.iter().zip(assigned.concat()) {
        confusion[group_of[genotypes.fish[*fish].collection]][group as usize] += 1.0;
    }
    Ok(confusion)
}
