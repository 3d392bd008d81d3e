//! One Markov chain over a posterior of the curve.

use super::curve::Parameters;
use crate::stats::nuts::{self, Plan, Troubles};
use crate::stats::random::Generator;
use std::cell::RefCell;

pub trait Posterior {
    fn start(&self, random: &mut Generator) -> Vec<f64>;

    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64;

    /// The curve's parameters at the position last given.
    fn parameters(&mut self, random: &mut Generator) -> Parameters;

    /// Appends whatever else is to be reported from that draw.
    fn states(&self, out: &mut Vec<f64>);
}

/// One chain's draws, its troubles, and the states of one draw in `every`. Each draw is the last of `thinning` steps.
pub fn run_one(
    posterior: Box<dyn Posterior>,
    plan: Plan,
    (thinning, every): (usize, usize),
    mut random: Generator,
    progress: &dyn Fn(f64),
) -> Option<(Vec<Parameters>, Troubles, Vec<f64>)> {
    let start = posterior.start(&mut random);
    let mut for_sampler = random.clone();
    random.jump();
    let posterior = RefCell::new(posterior);
    let (mut draws, mut states, mut gradient) = (Vec::with_capacity(plan.draws), Vec::new(), start.clone());
    let density = |position: &[f64], gradient: &mut [f64]| posterior.borrow_mut().ln_density(position, gradient);
    let (plan, mut steps) = (Plan { draws: plan.draws * thinning, ..plan }, 0);
    let troubles = nuts::sample(&density, &start, plan, &mut for_sampler, progress, &mut |position| {
        steps += 1;
        if steps % thinning != 0 {
            return;
        }
        density(position, &mut gradient);
        let parameters = posterior.borrow_mut().parameters(&mut random);
        if draws.len() % every == 0 {
            posterior.borrow().states(&mut states);
        }
        draws.push(parameters);
    })?;
    Some((draws, troubles, states))
}
