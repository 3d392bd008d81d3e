//! The Dirichlet schedule by which broods mature, with its gradient.
//!
//! Its coordinates are the concentration D, then the logit of the share of remaining fish that return at each age.

use crate::goals::process::Logistic;
use crate::stats::elementary::ln;
use crate::stats::special::ln_gamma_and_digamma;

pub(super) struct Schedule {
    /// Where its coordinates start. There are as many as ages.
    pub at: usize,
    least_concentration: f64,
    broods: f64,
    /// For each age, the broods that return at that age within the years.
    seen: Vec<f64>,
    sticks: Vec<Logistic>,
    pub concentration: f64,
    /// The Dirichlet's parameters, D times each age's mean share.
    pub shapes: Vec<f64>,
    /// For each age, the sum over broods of the log of its share. The caller adds to it.
    pub ln_shares: Vec<f64>,
}

impl Schedule {
    pub fn new(at: usize, ages: usize, least_concentration: f64) -> Self {
        let (zeros, sticks) = (vec![0.0; ages], vec![Logistic::default(); ages - 1]);
        let (seen, shapes, ln_shares) = (zeros.clone(), zeros.clone(), zeros);
        Self { at, least_concentration, broods: 0.0, seen, sticks, concentration: 0.0, shapes, ln_shares }
    }

    /// Counts a brood, which is seen at all but these ages.
    pub fn add_brood(&mut self, unseen: &[usize]) {
        self.broods += 1.0;
        for (age, seen) in self.seen.iter_mut().enumerate() {
            *seen += f64::from(!unseen.contains(&age));
        }
    }

    pub fn start(shares: &[f64]) -> impl Iterator<Item = f64> {
        let logits = (1..shares.len()).map(|older| (shares[older - 1] / shares[older..].iter().sum::<f64>()).ln());
        [3.5].into_iter().chain(logits)
    }

    pub fn move_to(&mut self, position: &[f64], exps: &[f64]) {
        self.concentration = self.least_concentration + exps[self.at];
        let mut remaining = self.concentration;
        for (age, stick) in self.sticks.iter_mut().enumerate() {
            *stick = Logistic::new(position[self.at + 1 + age]);
            self.shapes[age] = remaining * stick.share;
            remaining *= 1.0 - stick.share;
        }
        self.shapes[self.sticks.len()] = remaining;
        self.ln_shares.fill(0.0);
    }

    /// A brood's unseen ages are one Dirichlet class. Returns that class's shape and normalising term.
    pub fn add_unseen(&mut self, ages: &[usize], ln_share: f64) -> (f64, f64) {
        let shape: f64 = ages.iter().map(|age| self.shapes[*age]).sum();
        let (ln_gamma, digamma) = ln_gamma_and_digamma(shape);
        for &age in ages {
            self.ln_shares[age] += ln_share - digamma;
        }
        (shape, shape * digamma - ln_gamma)
    }

    /// The density of every brood's shares and the schedule's prior, once `ln_shares` is complete.
    pub fn ln_density(&self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let concentration = self.concentration;
        let (ln_gamma, digamma) = ln_gamma_and_digamma(concentration);
        // 1/√D is uniform.
        let mut value = self.broods * ln_gamma - 1.5 * ln(concentration) + position[self.at];
        let mut by_ln_older = 0.0;
        for (age, &shape) in self.shapes.iter().enumerate().rev() {
            let (ln_gamma, digamma) = ln_gamma_and_digamma(shape);
            value += shape * self.ln_shares[age] - self.seen[age] * ln_gamma;
            let by_ln_shape = shape * (self.ln_shares[age] - self.seen[age] * digamma);
            if let Some(stick) = self.sticks.get(age) {
                let (prior, slope) = stick.beta_prior((1.0, 1.0));
                value += prior;
                gradient[self.at + 1 + age] = slope + by_ln_shape * (1.0 - stick.share) - by_ln_older * stick.share;
            }
            by_ln_older += by_ln_shape;
        }
        let by_concentration = self.broods * digamma + (by_ln_older - 1.5) / concentration;
        gradient[self.at] = by_concentration * (concentration - self.least_concentration) + 1.0;
        value
    }
}
