//! One Markov chain over the fishes' origins and the mixture's proportions.

use super::protocol::{Model, Origin, Problem, Protocol};
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::stats::random::Generator;
use kernels::genetics::counts::{Likelihoods, scaled};
use kernels::genetics::dirichlet::Dirichlet;
use kernels::genetics::pooled::Pooled;
use kernels::genetics::record::Record;
use kernels::genetics::sweep::{self, Blocks};

/// A chain starts with this share of the mixture in one group, another for each chain.
const FAVOURED_SHARE: f64 = 0.9;

pub(super) struct Chain {
    /// Draw by draw, each group's proportion.
    pub draws: Vec<f64>,
    /// Each population's proportion, summed over the draws.
    pub populations: Vec<f64>,
    /// A fish, a group and the draws that put that fish in that group, in turn, wherever there were any.
    pub assignments: Vec<f64>,
}

impl Chain {
    /// As one list, which is what can pass between workers.
    pub fn pack(self) -> Vec<f64> {
        [self.draws, self.populations, self.assignments].concat()
    }

    pub fn unpack(mut draws: Vec<f64>, baseline: &Baseline, protocol: &Protocol) -> Self {
        let mut populations = draws.split_off(protocol.kept() * baseline.groups.len());
        Self { assignments: populations.split_off(baseline.populations()), populations, draws }
    }

    pub fn run(
        baseline: &Baseline,
        problem: &Problem,
        protocol: &Protocol,
        number: usize,
        generator: &mut Generator,
        progress: &dyn Fn(f64),
    ) -> Self {
        let Problem { counts, fish, known, prior } = problem;
        let table = Likelihoods::new(counts);
        let of_fish = |at: usize| scaled(confined(table.of(fish[at]), known.get(at), baseline));
        let likelihoods: Vec<Vec<f64>> = (0..fish.len()).map(of_fish).collect();
        drop(table);
        let mut blocks = protocol.simd.then(|| Blocks::new(&likelihoods));
        let mut propose = |proportions: &[f64], generator: &mut Generator, origins: &mut [usize]| match &mut blocks {
            Some(blocks) => blocks.sweep(proportions, generator, origins),
            None => sweep::plain(&likelihoods, proportions, generator, origins),
        };
        let mut proportions = start(baseline, number, protocol.chains);
        let mut origins = vec![0; fish.len()];
        propose(&proportions, generator, &mut origins);
        let mut pooled = (protocol.model == Model::Full).then(|| Pooled::new(counts, fish, &origins));
        let mut dirichlet = Dirichlet::new(prior);
        let mut record = Record::new(&baseline.group_of, baseline.groups.len(), fish.len());
        for left in (0..protocol.sweeps).rev() {
            progress(1.0 - left as f64 / protocol.sweeps as f64);
            dirichlet.draw(&origins, generator, &mut proportions);
            propose(&proportions, generator, &mut origins);
            if let Some(pooled) = &mut pooled {
                pooled.accept_or_undo(fish, &likelihoods, generator, &mut origins);
            }
            if left % protocol.thinning() == 0 && left / protocol.thinning() < protocol.kept() {
                record.add(&proportions, &origins);
            }
        }
        Self { assignments: record.assignments(), draws: record.draws, populations: record.populations }
    }
}

/// Rules out the populations that a fish cannot be from, so that no sweep needs to know of it.
fn confined(mut logarithms: Vec<f64>, origin: Option<&Origin>, baseline: &Baseline) -> Vec<f64> {
    for (population, value) in logarithms.iter_mut().enumerate() {
        match origin {
            Some(&Origin::Population(own)) if own != population => *value = f64::NEG_INFINITY,
            Some(&Origin::Group(own)) if own != baseline.group_of[population] => *value = f64::NEG_INFINITY,
            _ => {}
        }
    }
    logarithms
}

fn start(baseline: &Baseline, chain: usize, chains: usize) -> Vec<f64> {
    let groups = baseline.groups.len();
    let mut shares = vec![(1.0 - FAVOURED_SHARE) / groups as f64; groups];
    shares[chain * groups.max(chains) / chains % groups] += FAVOURED_SHARE;
    baseline.by_population(&shares)
}
