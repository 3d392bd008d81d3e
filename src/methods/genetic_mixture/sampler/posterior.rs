//! A mixture's chains, pooled and checked.

use super::chain::Chain;
use super::protocol::Protocol;
use super::raftery_lewis;
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::order::Order;
use crate::stats::diagnostics::Convergence;
use crate::stats::summary::mean;

/// The Gelman–Rubin shrink factor above which chains are taken to disagree.
pub(in crate::methods::genetic_mixture) const SHRINK_LIMIT: f64 = 1.2;

/// Below this mean a group is all but absent, and its draws are noise spread over many powers of ten.
const LEAST_DIAGNOSED: f64 = 0.001;

pub(in crate::methods::genetic_mixture) struct Posterior {
    pub protocol: Protocol,
    /// For each group, its draws from each chain in turn.
    pub draws: Vec<Vec<f64>>,
    pub means: Vec<f64>,
    pub population_means: Vec<f64>,
    /// For each fish, `(group, probability)` with the likeliest first.
    pub assignments: Vec<Vec<(usize, f64)>>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(in crate::methods::genetic_mixture) struct Diagnostic {
    pub group: usize,
    pub convergence: Convergence,
    /// The most that Raftery and Lewis's method asks of any chain, after the burn-in that it had.
    pub sweeps_needed: Option<f64>,
}

impl Posterior {
    pub(super) fn new(chains: &[Chain], baseline: &Baseline, protocol: Protocol) -> Self {
        let (groups, total) = (baseline.groups.len(), (protocol.kept() * chains.len()) as f64);
        let of_group =
            |group| chains.iter().flat_map(|chain| chain.draws[group..].iter().step_by(groups)).copied().collect();
        let draws: Vec<Vec<f64>> = (0..groups).map(of_group).collect();
        let means: Vec<f64> = draws.iter().map(|draws| mean(draws)).collect();
        let of_population = |at: usize| chains.iter().map(|chain| chain.populations[at]).sum::<f64>() / total;
        let diagnose = |group: usize| {
            let chains: Vec<Vec<f64>> = draws[group].chunks(protocol.kept()).map(<[f64]>::to_vec).collect();
            let needed = chains.iter().try_fold(0.0, |most, chain| Some(raftery_lewis::draws_needed(chain)?.max(most)));
            let sweeps_needed = needed.map(|draws| draws * protocol.thinning() as f64);
            Diagnostic { group, convergence: Convergence::of(&chains), sweeps_needed }
        };
        Self {
            protocol,
            population_means: (0..baseline.populations()).map(of_population).collect(),
            assignments: assignments(chains, total),
            diagnostics: (0..groups)
                .filter(|group| groups > 1 && means[*group] >= LEAST_DIAGNOSED)
                .map(diagnose)
                .collect(),
            draws,
            means,
        }
    }

    /// The group whose chains agree least.
    pub fn worst(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().max_by(|a, b| a.convergence.r_hat.total_cmp(&b.convergence.r_hat))
    }

    pub fn converged(&self) -> bool {
        !self.diagnostics.iter().any(|diagnostic| diagnostic.convergence.r_hat > SHRINK_LIMIT)
    }
}

fn assignments(chains: &[Chain], total: f64) -> Vec<Vec<(usize, f64)>> {
    let mut by_fish: Vec<Vec<(usize, f64)>> = Vec::new();
    for entry in chains.iter().flat_map(|chain| chain.assignments.chunks_exact(3)) {
        let (fish, group) = (entry[0] as usize, entry[1] as usize);
        by_fish.resize(by_fish.len().max(fish + 1), Vec::new());
        match by_fish[fish].iter_mut().find(|(known, _)| *known == group) {
            Some((_, times)) => *times += entry[2],
            None => by_fish[fish].push((group, entry[2])),
        }
    }
    for shares in &mut by_fish {
        shares.order_by(|a, b| b.1.total_cmp(&a.1));
        shares.iter_mut().for_each(|(_, times)| *times /= total);
    }
    by_fish
}
