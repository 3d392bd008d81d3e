//! Drawing a mixture's proportions, given each fish's origin.

use super::sweep::TINY;
use crate::stats::elementary::{exp, ln};
use crate::stats::random::Generator;
use rand::RngExt;
use rand_distr::{Distribution, Gamma};
use std::f64::consts::E;

pub struct Dirichlet {
    priors: Vec<SmallGamma>,
    fish: Vec<u32>,
}

impl Dirichlet {
    /// Each parameter is above 0 and at most 1.
    pub fn new(prior: &[f64]) -> Self {
        Self { priors: prior.iter().map(|shape| SmallGamma::new(*shape)).collect(), fish: vec![0; prior.len()] }
    }

    #[inline(never)]
    pub fn draw(&mut self, origins: &[usize], generator: &mut Generator, proportions: &mut [f64]) {
        let fish = &mut self.fish[..];
        fish.fill(0);
        for origin in origins {
            fish[*origin] += 1;
        }
        let mut total = 0.0;
        for (at, prior) in self.priors.iter().enumerate() {
            proportions[at] = match fish[at] {
                0 => prior.sample(generator),
                fish => Gamma::new(prior.shape + f64::from(fish), 1.0).expect("a shape above 1").sample(generator),
            };
            total += proportions[at];
        }
        proportions.iter_mut().for_each(|value| *value = if *value / total > TINY { *value / total } else { TINY });
    }
}

/// A gamma variable of shape at most 1, by rejection from x^(shape − 1) below 1 and e^(−x) above.
///
/// Most populations have no fish and a tiny shape. `rand_distr` takes as long over those as the sweep itself does,
/// where this needs one uniform number to see that most draws are negligible.
struct SmallGamma {
    shape: f64,
    /// The area of the envelope, taking that below 1 as 1.
    area: f64,
    /// The area below `TINY`.
    negligible: f64,
}

impl SmallGamma {
    fn new(shape: f64) -> Self {
        Self { shape, area: 1.0 + shape / E, negligible: TINY.powf(shape) }
    }

    #[inline]
    fn sample(&self, generator: &mut Generator) -> f64 {
        loop {
            let point = self.area * generator.random::<f64>();
            if point < self.negligible {
                return 0.0;
            }
            let test = generator.random::<f64>();
            if point <= 1.0 {
                let x = exp(ln(point) / self.shape);
                if test <= 1.0 - x || test <= exp(-x) {
                    return x;
                }
            } else {
                let x = -((self.area - point) / self.shape).ln();
                if test < x.powf(self.shape - 1.0) {
                    return x;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SmallGamma;
    use crate::stats::random;
    use statrs::function::gamma::gamma_lr;

    #[test]
    fn small_gammas_follow_their_distribution() {
        let mut generator = random::stream(1, 0);
        for shape in [0.002, 0.05, 0.5, 1.0] {
            let gamma = SmallGamma::new(shape);
            let draws: Vec<f64> = (0..200_000).map(|_| gamma.sample(&mut generator)).collect();
            for x in [1e-12, 1e-4, 0.1, 1.0, 2.5] {
                let (below, expected) = (draws.iter().filter(|draw| **draw < x).count() as f64, gamma_lr(shape, x));
                let error = (2e5 * expected * (1.0 - expected)).sqrt();
                assert!((below - 2e5 * expected).abs() < 4.0 * error + 1.0, "shape {shape} at {x}");
            }
        }
    }
}
