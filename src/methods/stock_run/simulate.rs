//! Drawing each input from a distribution that fits its range, for intervals that may be asymmetric.

use super::read::Stratum;
use super::share::{Drift, Share, Stream};
use crate::fishery::tagging::estimator::Sample;
use crate::stats::interval::Interval;
use crate::stats::summary::Sorted;
use crate::stats::{Estimate, random};
use rand_distr::{Beta, Distribution, Gamma, LogNormal};

/// An estimate with its simulated values.
#[derive(Clone)]
pub(super) struct Simulated {
    pub estimate: Estimate,
    draws: Vec<f64>,
    prior: Option<HalfFish>,
}

/// What Jeffreys' prior, half a fish of the stock and half of the rest, adds to one sample's draws.
///
/// A sum keeps only the one that stands for the most fish. Half a fish from each of many strata would lift the whole
/// interval above a rare stock's true harvest.
#[derive(Clone)]
struct HalfFish {
    stream: usize,
    leverage: f64,
    draws: Vec<f64>,
}

fn add_to(sums: &mut [f64], draws: &[f64]) {
    sums.iter_mut().zip(draws).for_each(|(sum, draw)| *sum += draw);
}

impl Simulated {
    pub fn new(estimate: Estimate, draws: Vec<f64>) -> Self {
        Self { estimate, draws, prior: None }
    }

    pub fn add(&mut self, other: &Self) {
        self.estimate += &other.estimate;
        add_to(&mut self.draws, &other.draws);
        match (&mut self.prior, &other.prior) {
            (Some(own), Some(theirs)) if own.stream == theirs.stream => add_to(&mut own.draws, &theirs.draws),
            (Some(own), Some(theirs)) if (own.leverage, own.stream) > (theirs.leverage, theirs.stream) => {}
            (own, Some(theirs)) => *own = Some(theirs.clone()),
            (_, None) => {}
        }
    }

    fn whole_draws(&self) -> Vec<f64> {
        let mut draws = self.draws.clone();
        self.prior.iter().for_each(|prior| add_to(&mut draws, &prior.draws));
        draws
    }

    pub fn plus(&self, fish: f64) -> Self {
        let draws = self.draws.iter().map(|draw| draw + fish).collect();
        Self { estimate: &self.estimate + fish, draws, prior: self.prior.clone() }
    }

    pub fn over(&self, whole: &Self) -> Self {
        let ratio = |(part, whole): (f64, f64)| if whole > 0.0 { (part / whole).min(1.0) } else { 0.0 };
        let draws = self.whole_draws().into_iter().zip(whole.whole_draws()).map(ratio).collect();
        Self::new(&self.estimate / &whole.estimate, draws)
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
        Simulated::new(Estimate::exact(0.0), vec![0.0; self.draws])
    }

    /// The interval is stretched to hold the estimate, which it can miss when a proportion is printed as zero.
    pub fn outcome(&self, simulated: Simulated) -> Outcome {
        let ((lower, upper), estimate) = (Sorted::new(simulated.whole_draws()).central(self.level), simulated.estimate);
        let ends = (lower.min(estimate.value()).max(0.0), upper.max(estimate.value()));
        Outcome { estimate, interval: Interval::new(ends, "simulation") }
    }

    pub fn stock_harvest(&self, stratum: &Stratum) -> Simulated {
        let times = |one: &[f64], other: Vec<f64>| one.iter().zip(other).map(|(one, other)| one * other).collect();
        let mixed = self.amounts(&stratum.harvest, Stream::Harvest.at(stratum.place.rank));
        let mixed: Vec<f64> = stratum.ratio.iter().fold(mixed, |mixed, ratio| times(&mixed, self.shares(ratio)));
        let (estimate, share) = (stratum.stock_harvest(), &stratum.proportion);
        let (mut found, added) = match share.sample.map(|sample| self.sampled_shares(share, sample)) {
            Some((found, added)) => (found, Some(added)),
            None => (self.shares(share), None),
        };
        if let Some(Drift { error, centre, stream }) = &stratum.drift {
            let drifted = self.shares(&Share { estimate: error + *centre, stream: *stream, sample: None });
            found
                .iter_mut()
                .zip(drifted)
                .for_each(|(share, drifted)| *share = (*share + drifted - centre).clamp(0.0, 1.0));
        }
        let half_fish =
            |added| HalfFish { stream: share.stream, leverage: stratum.leverage, draws: times(&mixed, added) };
        Simulated { estimate, draws: times(&mixed, found), prior: added.map(half_fish) }
    }

    /// Beta(x, n − x), and what must be added to each draw to make it Jeffreys' beta(x + ½, n − x + ½).
    fn sampled_shares(&self, share: &Share, sample: f64) -> (Vec<f64>, Vec<f64>) {
        let (found, mut random) = (share.estimate.value().min(1.0) * sample, random::stream(self.seed, share.stream));
        let gammas = [found, sample - found, 0.5, 0.5].map(|shape| Gamma::new(shape, 1.0).ok());
        let draw = |_| {
            let [own, rest, half, other] = gammas.map(|gamma| gamma.map_or(0.0, |gamma| gamma.sample(&mut random)));
            let share = own / (own + rest).max(f64::MIN_POSITIVE);
            (share, (own + half) / (own + rest + half + other) - share)
        };
        (0..self.draws).map(draw).unzip()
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
    /// close to 0 or 1 is moved half an SE from it.
    fn shares(&self, Share { estimate, stream, .. }: &Share) -> Vec<f64> {
        let variance = estimate.variance();
        let margin = (2.0 * variance).max(variance.sqrt() / 2.0).min(0.5);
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
