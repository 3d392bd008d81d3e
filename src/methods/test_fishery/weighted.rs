//! A projection that weighs every curve, and has an interval.
//!
//! One good day lifts every later cumulative figure, so cumulative errors are far from independent, and judging curves
//! by them favours whichever is lowest. Here curves are judged on daily CPUE by quasi-Poisson deviance, with the days
//! discounted for the autocorrelation that remains. Each curve then gives a lognormal CPUE still to come.

use super::curve::Curve;
use crate::stats::interval::Interval;
use crate::stats::summary::variance;

/// No year repeats another, so each curve also stands shifted by these many bandwidths, with these prior weights.
const SHIFTS: [(f64, f64); 5] = [(-2.0, 1.0), (-1.0, 4.0), (0.0, 6.0), (1.0, 4.0), (2.0, 1.0)];
/// In days. The bandwidth is at least this over the root of the number of curves, since a few show few timings.
const UNSEEN_TIMING: f64 = 6.0;
/// No run is logistic. This SD of the ln odds is added, and grows past the midpoint, where real tails differ most.
const MISFIT: f64 = 1.0 / 3.0;
const FURTHEST_TAIL: f64 = 4.0;
const MOST_AUTOCORRELATION: f64 = 0.8;
/// For each index point. It keeps the weights finite when a curve fits exactly.
const LEAST_DEVIANCE: f64 = 1e-9;
const NEGLIGIBLE_WEIGHT: f64 = 1e-7;
/// The distribution is held in this many cells, out to this many standard deviations.
const CELLS: usize = 600;
const REACH: f64 = 6.0;

/// A preseason forecast, as a final CPUE.
#[derive(Clone, Copy)]
pub(super) struct Forecast {
    pub final_cpue: f64,
    pub cv: f64,
}

struct Candidate {
    curve: Curve,
    prior: f64,
    /// Σ share and Σ CPUE × ln(share), over the days fished.
    shares: f64,
    agreement: f64,
}

pub(super) struct Weigher {
    candidates: Vec<Candidate>,
    days: Vec<(i32, f64)>,
    total: f64,
    /// Σ CPUE × ln(CPUE).
    saturated: f64,
}

/// How daily CPUE scatters about a curve.
pub(super) struct Scatter {
    pub autocorrelation: f64,
    /// The variance of a sum of days, over its mean.
    pub dispersion: f64,
    /// How many independent days the deviance is worth.
    pub independent_days: f64,
    /// How many independent days the dispersion rests on.
    pub freedom: f64,
}

impl Scatter {
    pub fn about(curve: Curve, days: &[(i32, f64)]) -> Self {
        let shares: Vec<f64> = days.iter().map(|(day, _)| curve.daily_share(*day)).collect();
        let size = days.iter().map(|(_, cpue)| cpue).sum::<f64>() / shares.iter().sum::<f64>();
        let pairs = || days.iter().zip(&shares).map(|((_, cpue), share)| (*cpue, size * share));
        let residuals: Vec<f64> = pairs().map(|(cpue, fitted)| cpue.sqrt() - fitted.sqrt()).collect();
        let lagged: f64 = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum();
        let squares = residuals.iter().map(|residual| residual * residual).sum::<f64>().max(f64::MIN_POSITIVE);
        let count = days.len() as f64;
        // The sample autocorrelation runs low by about 1/n.
        let autocorrelation = (lagged / squares + 1.0 / count).clamp(0.0, MOST_AUTOCORRELATION);
        let deviance: f64 =
            pairs().filter(|(cpue, _)| *cpue > 0.0).map(|(cpue, fitted)| 2.0 * cpue * (cpue / fitted).ln()).sum();
        // Scatter grows faster than Poisson, so the many quiet days would understate that of the few which matter.
        let total = size * shares.iter().sum::<f64>();
        let busy_days = total * total / pairs().map(|(_, fitted)| fitted * fitted).sum::<f64>();
        let misses: f64 = pairs().map(|(cpue, fitted)| (cpue - fitted).powi(2)).sum();
        let deviance = deviance.max(LEAST_DEVIANCE * total);
        let daily = (deviance / (count - 1.0)).max(misses / total * busy_days / (busy_days - 1.0).max(1.0));
        let dispersion = daily * (1.0 + autocorrelation) / (1.0 - autocorrelation);
        let freedom = (busy_days * daily / dispersion).max(2.0);
        Self { autocorrelation, dispersion, independent_days: deviance / dispersion, freedom }
    }
}

/// One candidate's normal distribution for ln(CPUE to come / CPUE so far).
struct Part {
    candidate: usize,
    weight: f64,
    centre: f64,
    sd: f64,
}

impl Weigher {
    pub fn new(curves: &[Curve]) -> Self {
        let midpoints: Vec<f64> = curves.iter().map(|curve| curve.midpoint).collect();
        // Silverman's rule, and at least a day.
        let bandwidth = (1.06 * variance(&midpoints).sqrt() * (curves.len() as f64).powf(-0.2)).max(1.0);
        let bandwidth = bandwidth.max(UNSEEN_TIMING / (curves.len() as f64).sqrt());
        let shifted = |&curve: &Curve| {
            SHIFTS.map(|(shift, prior)| {
                let curve = Curve { midpoint: curve.midpoint + shift * bandwidth, ..curve };
                Candidate { curve, prior, shares: 0.0, agreement: 0.0 }
            })
        };
        Self { candidates: curves.iter().flat_map(shifted).collect(), days: Vec::new(), total: 0.0, saturated: 0.0 }
    }

    pub fn add(&mut self, day: i32, cpue: f64) {
        self.days.push((day, cpue));
        self.total += cpue;
        self.saturated += if cpue > 0.0 { cpue * cpue.ln() } else { 0.0 };
        for candidate in &mut self.candidates {
            let share = candidate.curve.daily_share(day);
            candidate.shares += share;
            candidate.agreement += cpue * share.ln();
        }
    }

    /// There is a curve, at least two days have been added, and something has been caught.
    pub fn project(&self, forecast: Option<Forecast>) -> Weighted {
        let deviance = |one: &Candidate| {
            (2.0 * (self.saturated - one.agreement - self.total * (self.total / one.shares).ln()))
                .max(LEAST_DEVIANCE * self.total)
        };
        let deviances: Vec<f64> = self.candidates.iter().map(deviance).collect();
        let best = (0..deviances.len()).min_by(|a, b| deviances[*a].total_cmp(&deviances[*b])).unwrap_or(0);
        let Scatter { autocorrelation, independent_days, .. } = Scatter::about(self.candidates[best].curve, &self.days);
        let today = self.days[self.days.len() - 1].0;
        let part = |(candidate, (one, deviance)): (usize, (&Candidate, &f64))| {
            let centre = one.curve.ln_odds(today).clamp(-25.0, 25.0);
            let cv_squared = deviance / independent_days / self.total * (1.0 + (-centre).exp());
            // The unknown dispersion is integrated out, which leaves a power of the deviance.
            let weight = one.prior * (deviance / deviances[best]).powf(-independent_days / 2.0);
            let misfit = MISFIT * (-centre).clamp(0.0, FURTHEST_TAIL).hypot(1.0);
            Part { candidate, weight, centre, sd: cv_squared.ln_1p().sqrt().hypot(misfit) }
        };
        let parts = self.candidates.iter().zip(&deviances).enumerate().map(part);
        let parts: Vec<Part> = parts.filter(|part| part.weight > NEGLIGIBLE_WEIGHT).collect();
        let mut weighted = Weighted::empty(self.total, &parts, autocorrelation, independent_days);
        weighted.fill(&parts, self.candidates.len() / SHIFTS.len(), forecast);
        weighted
    }
}

pub(super) fn stretched(cpue: f64, median: f64, stretch: f64) -> f64 {
    median * (cpue / median).powf(stretch)
}

/// The distribution of the final CPUE.
pub(super) struct Weighted {
    pub so_far: f64,
    pub autocorrelation: f64,
    pub independent_days: f64,
    /// Each curve's share of the weight.
    pub weights: Vec<f64>,
    /// The factor by which hindcasts say that its spread about the median must grow, on the log scale.
    pub stretch: f64,
    /// The first edge and the width of the cells, in ln(CPUE to come / CPUE so far).
    start: f64,
    width: f64,
    /// The probability below each edge.
    below: Vec<f64>,
}

impl Weighted {
    fn empty(so_far: f64, parts: &[Part], autocorrelation: f64, independent_days: f64) -> Self {
        let start = parts.iter().map(|part| part.centre - REACH * part.sd).fold(f64::INFINITY, f64::min);
        let end = parts.iter().map(|part| part.centre + REACH * part.sd).fold(f64::NEG_INFINITY, f64::max);
        let width = (end - start) / CELLS as f64;
        Self {
            so_far,
            autocorrelation,
            independent_days,
            weights: Vec::new(),
            stretch: 1.0,
            start,
            width,
            below: vec![0.0; CELLS + 1],
        }
    }

    fn fill(&mut self, parts: &[Part], curves: usize, forecast: Option<Forecast>) {
        let prior = self.prior(forecast);
        self.weights = vec![0.0; curves];
        for part in parts {
            let (centre, sd) = ((part.centre - self.start) / self.width - 0.5, (part.sd / self.width).max(1.0));
            let cells = (centre - REACH * sd) as usize..CELLS.min((centre + REACH * sd) as usize + 2);
            // From cell to cell, a normal density changes by a ratio that itself changes by a constant factor.
            let deviate = (cells.start as f64 - centre) / sd;
            let mut density = part.weight / sd * (-deviate * deviate / 2.0).exp();
            let (mut ratio, factor) = ((-(deviate + 0.5 / sd) / sd).exp(), (-1.0 / (sd * sd)).exp());
            let mut mass = 0.0;
            for (cell, prior) in self.below[1..][cells.clone()].iter_mut().zip(&prior[cells]) {
                *cell += density * prior;
                mass += density * prior;
                (density, ratio) = (density * ratio, ratio * factor);
            }
            self.weights[part.candidate / SHIFTS.len()] += mass;
        }
        (1..=CELLS).for_each(|edge| self.below[edge] += self.below[edge - 1]);
        let whole = self.below[CELLS];
        self.below.iter_mut().chain(&mut self.weights).for_each(|mass| *mass /= whole);
    }

    /// The forecast's lognormal density in each cell, as a share of the greatest.
    fn prior(&self, forecast: Option<Forecast>) -> Vec<f64> {
        let Some(Forecast { final_cpue, cv }) = forecast else { return vec![1.0; CELLS] };
        let surprise = |cell: usize| (self.at(cell as f64 + 0.5) / final_cpue).ln().powi(2) / (2.0 * (cv * cv).ln_1p());
        let surprises: Vec<f64> = (0..CELLS).map(surprise).collect();
        let least = surprises.iter().copied().fold(f64::INFINITY, f64::min);
        surprises.iter().map(|surprise| (least - surprise).max(-600.0).exp()).collect()
    }

    fn at(&self, edge: f64) -> f64 {
        self.so_far * (1.0 + (self.start + edge * self.width).exp())
    }

    fn quantile(&self, probability: f64) -> f64 {
        stretched(self.unstretched(probability), self.median(), self.stretch).max(self.so_far)
    }

    fn unstretched(&self, probability: f64) -> f64 {
        let edge = self.below.partition_point(|below| *below < probability).clamp(1, CELLS);
        self.at(edge as f64 - (self.below[edge] - probability) / (self.below[edge] - self.below[edge - 1]))
    }

    pub fn median(&self) -> f64 {
        self.unstretched(0.5)
    }

    pub fn interval(&self, level: f64) -> Interval {
        let method = if self.stretch > 1.0 {
            "weighing all timing curves, widened by hindcasts"
        } else {
            "weighing all timing curves"
        };
        Interval::new((self.quantile((1.0 - level) / 2.0), self.quantile((1.0 + level) / 2.0)), method)
    }

    /// That the final CPUE is below `cpue`.
    pub fn chance_below(&self, cpue: f64) -> f64 {
        let plain = stretched(cpue, self.median(), 1.0 / self.stretch);
        if cpue.min(plain) <= self.so_far {
            return 0.0;
        }
        let edge = (((plain / self.so_far - 1.0).ln() - self.start) / self.width).clamp(0.0, CELLS as f64);
        let (lower, upper) = (self.below[edge.floor() as usize], self.below[edge.ceil() as usize]);
        lower + edge.fract() * (upper - lower)
    }
}
