//! What is to be sampled, and how.

use super::super::genotypes::Call;
use kernels::genetics::counts::Counts;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Model {
    /// Only the baseline informs allele frequencies.
    Conditional,
    /// The mixture's fish inform them too.
    Full,
}

#[derive(Clone, Copy)]
pub(crate) struct Protocol {
    pub model: Model,
    pub chains: usize,
    /// In each chain, burn-in included.
    pub sweeps: usize,
    /// The share of each chain that is discarded.
    pub burn_in: f64,
    /// The most draws to keep from all of a mixture's chains.
    pub most_draws: usize,
    pub simd: bool,
    pub seed: u64,
}

impl Protocol {
    pub fn after_burn_in(&self) -> usize {
        self.sweeps - (self.sweeps as f64 * self.burn_in) as usize
    }

    pub fn thinning(&self) -> usize {
        (self.after_burn_in() * self.chains).div_ceil(self.most_draws)
    }

    /// The draws kept from each chain.
    pub fn kept(&self) -> usize {
        self.after_burn_in() / self.thinning()
    }
}

/// What is known of where a fish is from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Unknown,
    Population(usize),
    Group(usize),
}

pub(crate) struct Problem<'a> {
    pub counts: Cow<'a, Counts>,
    /// At least one.
    pub fish: Vec<&'a [Call]>,
    /// For each fish, or empty when nothing is known.
    pub known: Vec<Origin>,
    /// Each population's Dirichlet parameter.
    pub prior: Vec<f64>,
}
