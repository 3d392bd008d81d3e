//! Seeded draws for simulated fish.

use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Gamma, Poisson, StandardNormal};

pub struct Chance(rand_xoshiro::Xoshiro256PlusPlus);

impl Chance {
    pub fn new(seed: u64) -> Self {
        Self(SeedableRng::seed_from_u64(seed))
    }

    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    pub fn normal(&mut self, mean: f64, sd: f64) -> f64 {
        mean + sd * self.0.sample::<f64, _>(StandardNormal)
    }

    pub fn poisson(&mut self, mean: f64) -> f64 {
        Poisson::new(mean).map_or(0.0, |rule| self.0.sample(rule))
    }

    /// With `dispersion` times a Poisson count's variance.
    pub fn clumped(&mut self, mean: f64, dispersion: f64) -> f64 {
        let rate = Gamma::new(mean / (dispersion - 1.0), dispersion - 1.0).map_or(0.0, |rule| self.0.sample(rule));
        self.poisson(rate)
    }

    pub fn binomial(&mut self, trials: f64, share: f64) -> f64 {
        self.0.sample(Binomial::new(trials as u64, share).unwrap()) as f64
    }
}

/// A bell of height 1.
pub fn bell(at: f64, centre: f64, sd: f64) -> f64 {
    (-0.5 * ((at - centre) / sd).powi(2)).exp()
}

/// The day of the summer, where 0 is 1 July and the last is 30 September.
pub fn summer(year: i32, day: usize) -> String {
    format!("{year}-{:02}-{:02}", 7 + day / 31, day % 31 + 1)
}

/// The share of trials that are true.
pub fn rate(trials: impl IntoIterator<Item = bool>) -> f64 {
    let (held, all) =
        trials.into_iter().fold((0.0, 0.0), |(held, all), is| (held + f64::from(u8::from(is)), all + 1.0));
    held / all
}

/// S_MSY and MSY of a Ricker stock's mean return, by trying ten thousand escapements.
pub fn best_yield(ln_alpha: f64, beta: f64, sigma: f64, phi: f64) -> (f64, f64) {
    let mean = ln_alpha + sigma * sigma / (2.0 * (1.0 - phi * phi));
    let tried = (1..10_000).map(|step| f64::from(step) / 1e4 / beta);
    tried.map(|fish| (fish, fish * (mean - beta * fish).exp() - fish)).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}
