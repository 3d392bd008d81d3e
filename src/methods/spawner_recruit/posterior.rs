//! The posterior of the curve when spawners and returns are taken as exact.

use super::estimator::Pairs;
use crate::fishery::goals::autoregression::gaps;
use crate::fishery::goals::chains::Posterior;
use crate::fishery::goals::curve::{Model, Parameters};
use crate::fishery::goals::process::{Priors, Process};
use crate::stats::random::Generator;
use crate::stats::summary::mean;

struct ExactPairs {
    pairs: Pairs,
    process: Process,
}

pub(super) fn of(pairs: &Pairs, model: Model, priors: Priors) -> Box<dyn Posterior> {
    let process = Process::new(model, priors, gaps(pairs.years.iter().copied()), mean(&pairs.spawners));
    Box::new(ExactPairs { pairs: pairs.clone(), process })
}

impl Posterior for ExactPairs {
    fn start(&self, random: &mut Generator) -> Vec<f64> {
        self.process.start(random).to_vec()
    }

    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        self.process.ln_density(position, &self.pairs.spawners, &self.pairs.ln_ratios, gradient)
    }

    fn parameters(&self, random: &mut Generator) -> Parameters {
        self.process.draw(random)
    }
}
