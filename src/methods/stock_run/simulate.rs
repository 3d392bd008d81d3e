//! Drawing each input from a distribution that fits its range, for intervals that may be asymmetric.

use super::read::Stratum;
use super::share::{Share, Stream};
use crate::fishery::tagging::estimator::Sample;
use crate::stats::interval::Interval;
use crate::stats::summary::Sorted;
use crate::stats::{Estimate, random};
use rand_distr::{Beta, Distribution, LogNormal};

/// An estimate with its simulated values.
#[derive(Clone)]
pub(super) struct Simulated {
    pub estimate: Estimate,
    pub draws: Vec<f64>,
}

impl Simulated {
    pub fn add(&mut self, other: &Self) {
        self.estimate += &other.estimate;
        self.draws.iter_mut().zip(&other.draws).for_each(|(sum, draw)| *sum += draw);
    }

    pub fn plus(&self, fish: f64) -> Self {
        Self { estimate: &self.estimate + fish, draws: self.draws.iter().map(|draw| draw + fish).collect() }
    }

    pub fn over(&self, whole: &Self) -> Self {
        let ratio = |(part, whole): (&f64, &f64)| if *whole > 0.0 { part / whole } else { 0.0 };
        Self {
            estimate: &self.estimate / &whole.estimate,
            draws: self.draws.iter().zip(&whole.draws).map(ratio).collect(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Outcome {
    pub estimate: Estimate,
    pub interval: Interval,
}

pub(super) struct Simulator {
    pub seed: u64,
    pub draws: usize,
    pub level: f64,
}

impl Simulator {
    pub fn zero(&self) -> Simulated {
        Simulated { estimate: Estimate::exact(0.0), draws: vec![0.0; self.draws] }
    }

    /// The interval is stretched to hold the estimate, which it can miss when a proportion is printed as zero.
    pub fn outcome(&self, Simulated { estimate, draws }: Simulated) -> Outcome {
        let (lower, upper) = Sorted::new(draws).central(self.level);
        let ends = (lower.min(estimate.value()), upper.max(estimate.value()));
        Outcome { estimate, interval: Interval::new(ends, "simulation") }
    }

    pub fn stock_harvest(&self, stratum: &Stratum) -> Simulated {
        let mut draws = self.amounts(&stratum.harvest, Stream::Harvest.at(stratum.place.line));
        for share in stratum.ratio.iter().chain([&stratum.proportion]) {
            draws.iter_mut().zip(self.shares(share)).for_each(|(draw, share)| *draw *= share);
        }
        Simulated { estimate: stratum.stock_harvest(), draws }
    }

    /// The marks over the marked fraction, whose distribution is Jeffreys' beta. No draw is under `least`.
    pub fn abundances(&self, sample: &Sample, position: usize, least: f64) -> Vec<f64> {
        let fraction = Beta::new(sample.recaptured + 0.5, sample.examined - sample.recaptured + 0.5).ok();
        let fractions = self.draw(fraction, sample.recaptured / sample.examined, Stream::Recaptures.at(position));
        let marks = self.amounts(&sample.marks, Stream::Marks.at(position));
        marks.iter().zip(fractions).map(|(marks, fraction)| (marks / fraction).max(least)).collect()
    }

    /// Lognormal, with the estimate's mean and variance.
    fn amounts(&self, amount: &Estimate, stream: usize) -> Vec<f64> {
        let lognormal = LogNormal::from_mean_cv(amount.value(), amount.se() / amount.value()).ok();
        self.draw(lognormal.filter(|_| amount.se() > 0.0), amount.value(), stream)
    }

    /// Beta, with the estimate's mean and variance. No beta has both a mean of 0 and a variance, so a mean that
    /// close to 0 or 1 is moved just far enough.
    fn shares(&self, Share { estimate, stream }: &Share) -> Vec<f64> {
        let variance = estimate.variance();
        let margin = (2.0 * variance).min(0.5);
        let mean = estimate.value().clamp(margin, 1.0 - margin);
        let size = (mean * (1.0 - mean) / variance - 1.0).max(0.01);
        self.draw(
            Beta::new(mean * size, (1.0 - mean) * size).ok().filter(|_| variance > 1e-24),
            estimate.value(),
            *stream,
        )
    }

    fn draw(&self, distribution: Option<impl Distribution<f64>>, fixed: f64, stream: usize) -> Vec<f64> {
        match distribution {
            Some(distribution) => {
                distribution.sample_iter(random::stream(self.seed, stream)).take(self.draws).collect()
            }
            None => vec![fixed; self.draws],
        }
    }
}
