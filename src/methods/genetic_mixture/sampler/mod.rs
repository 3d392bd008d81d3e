//! Sampling the posterior of a mixture's proportions, with several chains and a check that they agree.

mod chain;
mod posterior;
mod protocol;
mod raftery_lewis;

pub(super) use posterior::{Diagnostic, Posterior, SHRINK_LIMIT};

use super::baseline::Baseline;
use crate::error::Result;
use crate::method::Inputs;
use crate::stats::random;
use chain::Chain;
pub(super) use protocol::{Model, Origin, Problem, Protocol};

pub(super) const MOST_CHAINS: usize = 16;

/// Mixtures times groups, which leaves each proportion at least 1,000 draws.
pub(super) const MOST_PROPORTIONS: usize = 10_000;

/// The draws to keep of each proportion, so that memory stays bounded however many there are.
pub(super) fn most_draws(proportions: usize) -> usize {
    (1_000 * MOST_PROPORTIONS / proportions).min(4_000)
}

pub(super) struct Sampler<'a> {
    pub baseline: &'a Baseline,
    pub protocol: Protocol,
    pub inputs: &'a Inputs<'a>,
}

impl Sampler<'_> {
    /// A posterior for each of `jobs`, whose numbers choose their random streams. A job whose chains disagree is run
    /// once more at twice the length.
    pub fn fit<'p>(
        &self,
        stage: &str,
        jobs: &[usize],
        problem: &dyn Fn(usize) -> Problem<'p>,
    ) -> Result<Vec<Posterior>> {
        let mut posteriors = self.run(stage, jobs, problem, self.protocol)?;
        let unsettled: Vec<usize> = (0..jobs.len()).filter(|at| !posteriors[*at].converged()).collect();
        if !unsettled.is_empty() {
            let again: Vec<usize> = unsettled.iter().map(|at| jobs[*at]).collect();
            let longer = Protocol { sweeps: 2 * self.protocol.sweeps, ..self.protocol };
            for (at, posterior) in
                unsettled.into_iter().zip(self.run("Running longer chains", &again, problem, longer)?)
            {
                posteriors[at] = posterior;
            }
        }
        Ok(posteriors)
    }

    fn run<'p>(
        &self,
        stage: &str,
        jobs: &[usize],
        problem: &dyn Fn(usize) -> Problem<'p>,
        protocol: Protocol,
    ) -> Result<Vec<Posterior>> {
        let packed = self.inputs.host.parallel(stage, jobs.len() * protocol.chains, |task, progress| {
            let (job, number) = (jobs[task / protocol.chains], task % protocol.chains);
            let mut generator = random::stream(protocol.seed, job * MOST_CHAINS + number);
            Ok(Chain::run(self.baseline, &problem(job), &protocol, number, &mut generator, progress).pack())
        })?;
        let mut chains = packed.into_iter().map(|packed| Chain::unpack(packed, self.baseline, &protocol));
        let posterior =
            |_| Posterior::new(&chains.by_ref().take(protocol.chains).collect::<Vec<_>>(), self.baseline, protocol);
        Ok(jobs.iter().map(posterior).collect())
    }
}
