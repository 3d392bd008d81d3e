//! The posterior of the curve when spawners and returns are taken as exact.

use super::fitter::Pairs;
use crate::goals::autoregression::gaps;
use crate::goals::chain::Posterior;
use crate::goals::curve::{Model, Parameters};
use crate::goals::drift::Drift;
use crate::goals::process::{Priors, Process};
use crate::stats::random::Generator;
use crate::stats::summary::mean;

struct ExactPairs {
    pairs: Pairs,
    process: Process,
}

pub fn posterior(pairs: &Pairs, model: Model, priors: Priors, drift: &Drift) -> Box<dyn Posterior> {
    let process = Process::new(model, priors, drift, gaps(pairs.years.iter().copied()), mean(&pairs.spawners));
    Box::new(ExactPairs { pairs: pairs.clone(), process })
}

impl Posterior for ExactPairs {
    fn start(&self, random: &mut Generator) -> Vec<f64> {
        self.process.start(random)
    }

    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        self.process.ln_density(position, &self.pairs.spawners, &self.pairs.ln_ratios, gradient)
    }

    fn parameters(&mut self, random: &mut Generator) -> Parameters {
        self.process.draw(random)
    }

    fn states(&self, out: &mut Vec<f64>) {
        self.process.flatten_course(out);
    }
}
