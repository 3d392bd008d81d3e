//! Fitting ln(R/S) by least squares or maximum likelihood, and the bootstrap.

use crate::goals::autoregression::{Link, gaps};
use crate::goals::curve::{Model, Parameters};
use crate::stats::optimise::{LeastSquares, Limits, UNLIMITED};
use crate::stats::random::Generator;
use crate::stats::summary::mean;
use rand::RngExt;
use std::f64::consts::TAU;

pub const MOST_PHI: f64 = 0.99;
/// At this β × mean spawners a Beverton–Holt curve is flat across any real data.
const MOST_PRESSURE: f64 = 1e3;
/// Under this it is rounding error, whose inverse would pass for a number of fish.
const LEAST_PRESSURE: f64 = 1e-7;
/// Keeps the likelihood of data that lie exactly on a curve finite.
const LEAST_SIGMA: f64 = 1e-9;
/// A resample of few broods can repeat one innovation, and so have no spread to scale.
const MOST_SHORTFALL: f64 = 10.0;

/// Broods as the fit sees them.
#[derive(Clone)]
pub struct Pairs {
    /// Row numbers stand in where there are no years.
    pub years: Vec<i32>,
    pub spawners: Vec<f64>,
    /// ln(R/S)
    pub ln_ratios: Vec<f64>,
}

impl Pairs {
    pub fn residuals(&self, model: Model, parameters: &Parameters) -> impl Iterator<Item = f64> {
        let Parameters { ln_alpha, beta, .. } = *parameters;
        let pairs = self.spawners.iter().zip(&self.ln_ratios);
        pairs.map(move |(spawners, ln_ratio)| ln_ratio - ln_alpha + model.crowding(beta * spawners).0)
    }
}

/// A model, and how it is to be fitted to some pairs.
#[derive(Clone)]
pub struct Fitter {
    pub pairs: Pairs,
    pub model: Model,
    pub ar1: bool,
    /// Maximum likelihood, whose σ has the divisor n. The other parameters are those of least squares.
    pub by_likelihood: bool,
    gaps: Vec<Option<i32>>,
    pub mean_spawners: f64,
}

#[derive(Clone, Copy)]
pub struct Fit {
    pub parameters: Parameters,
    /// The sum of squares that was minimised.
    objective: f64,
}

impl Fitter {
    pub fn new(pairs: Pairs, model: Model, ar1: bool, by_likelihood: bool) -> Self {
        let (gaps, mean_spawners) = (gaps(pairs.years.iter().copied()), mean(&pairs.spawners));
        Self { pairs, model, ar1, by_likelihood, gaps, mean_spawners }
    }

    pub fn broods(&self) -> f64 {
        self.gaps.len() as f64
    }

    /// Not counting σ.
    pub fn parameters(&self) -> f64 {
        2.0 + f64::from(self.ar1)
    }

    /// Of ln α, β and φ. A Ricker β may be negative, as in the usual regression.
    pub fn limits(&self) -> [Limits; 3] {
        let beta = if self.model == Model::Ricker { UNLIMITED } else { (0.0, MOST_PRESSURE / self.mean_spawners) };
        [UNLIMITED, beta, if self.ar1 { (-MOST_PHI, MOST_PHI) } else { (0.0, 0.0) }]
    }

    pub fn best(&self) -> Parameters {
        self.best_within(&self.limits())
    }

    /// The best of several starts, because a curved or autocorrelated model can have more than one minimum.
    pub fn best_within(&self, limits: &[Limits]) -> Parameters {
        let phis: &[f64] = if self.ar1 { &[-0.5, 0.0, 0.8] } else { &[0.0] };
        let pressures: &[f64] = if self.model == Model::Ricker { &[0.5] } else { &[0.5, 10.0] };
        let starts = pressures.iter().flat_map(|pressure| phis.iter().map(|phi| self.start(*pressure, *phi)));
        let fits = starts.map(|start| self.fit_from(&start, limits));
        fits.min_by(|a, b| a.objective.total_cmp(&b.objective)).expect("at least one start").parameters
    }

    /// A curve through the middle of the data, with β × mean spawners at `pressure`.
    pub fn start(&self, pressure: f64, phi: f64) -> Parameters {
        let ln_alpha = mean(&self.pairs.ln_ratios) + self.model.crowding(pressure).0;
        Parameters { ln_alpha, beta: pressure / self.mean_spawners, sigma: 1.0, phi }
    }

    pub fn fit_from(&self, start: &Parameters, limits: &[Limits]) -> Fit {
        let residuals = |point: &[f64], emit: &mut dyn FnMut(f64, &[f64])| self.emit_residuals(point, emit);
        let minimum = LeastSquares::new(&residuals).fit(&[start.ln_alpha, start.beta, start.phi], limits);
        let beta = if (minimum.at[1] * self.mean_spawners).abs() < LEAST_PRESSURE { 0.0 } else { minimum.at[1] };
        let mut parameters = Parameters { ln_alpha: minimum.at[0], beta, sigma: 1.0, phi: minimum.at[2] };
        let squares: f64 = self.innovations(&parameters).map(|(innovation, _)| innovation * innovation).sum();
        let divisor = self.broods() - if self.by_likelihood { 0.0 } else { self.parameters() };
        parameters.sigma = (squares / divisor).sqrt().max(LEAST_SIGMA);
        Fit { parameters, objective: minimum.value }
    }

    /// The innovations are scaled by the geometric mean of their SDs, which is the likelihood's log-determinant.
    /// Without it, a large φ would shrink the innovation after every gap and so seem to fit.
    fn emit_residuals(&self, point: &[f64], emit: &mut dyn FnMut(f64, &[f64])) {
        let (ln_alpha, beta, phi) = (point[0], point[1], point[2]);
        let (mut ln_scale, mut ln_scale_slope) = (0.0, 0.0);
        for link in self.links(phi).filter(|_| self.ar1) {
            ln_scale -= link.ln_weight / (2.0 * self.broods());
            ln_scale_slope -= link.ln_weight_slope / (2.0 * self.broods());
        }
        let (scale, mut last, mut last_by_beta) = (ln_scale.exp(), 0.0, 0.0);
        for ((link, spawners), ln_ratio) in self.links(phi).zip(&self.pairs.spawners).zip(&self.pairs.ln_ratios) {
            let (crowding, slope) = self.model.crowding(beta * spawners);
            let (residual, by_beta) = (ln_ratio - ln_alpha + crowding, slope * spawners);
            let innovation = link.innovation(residual, last);
            let by_phi = innovation * (link.ln_weight_slope / 2.0 + ln_scale_slope)
                + link.innovation(-link.carry_slope * last, 0.0);
            let slopes = [link.innovation(-1.0, -1.0), link.innovation(by_beta, last_by_beta), by_phi];
            emit(scale * innovation, &slopes.map(|slope| scale * slope));
            (last, last_by_beta) = (residual, by_beta);
        }
    }

    fn links(&self, phi: f64) -> impl Iterator<Item = Link> {
        self.gaps.iter().map(move |gap| Link::new(phi, *gap))
    }

    /// The part of each residual that the last does not predict.
    pub fn innovations(&self, parameters: &Parameters) -> impl Iterator<Item = (f64, Link)> {
        let mut last = 0.0;
        let linked = self.pairs.residuals(self.model, parameters).zip(self.links(parameters.phi));
        linked.map(move |(residual, link)| (link.innovation(residual, std::mem::replace(&mut last, residual)), link))
    }

    /// Of ln(R/S).
    pub fn negative_log_likelihood(&self, parameters: &Parameters) -> f64 {
        let misfit = |(innovation, link): (f64, Link)| (innovation / parameters.sigma).powi(2) - link.ln_weight;
        (self.innovations(parameters).map(misfit).sum::<f64>() + self.broods() * (TAU * parameters.sigma.powi(2)).ln())
            / 2.0
    }

    /// Refits to returns rebuilt from resampled innovations, with the spawners held as they were.
    ///
    /// Each resample is scaled to show the data's own σ. That allows for σ being unknown, as Student's t does.
    pub fn bootstrap(
        &self,
        best: &Parameters,
        refits: usize,
        random: &mut Generator,
        progress: &dyn Fn(f64),
    ) -> Vec<Parameters> {
        let (innovations, links): (Vec<f64>, Vec<Link>) = self.innovations(best).unzip();
        // Fitting shrinks the residuals, so they are stretched back.
        let (centre, stretch) = (mean(&innovations), (self.broods() / (self.broods() - self.parameters())).sqrt());
        let residuals = self.pairs.residuals(self.model, best);
        let expected: Vec<f64> =
            self.pairs.ln_ratios.iter().zip(residuals).map(|(own, residual)| own - residual).collect();
        let mut resampled = self.clone();
        let mut fit_to = |draws: &[f64], scale: f64| {
            let mut residual = 0.0;
            for (at, (link, innovation)) in links.iter().zip(draws).enumerate() {
                residual = link.carry * residual + scale * innovation / link.weight.sqrt();
                resampled.pairs.ln_ratios[at] = expected[at] + residual;
            }
            resampled.fit_from(best, &self.limits()).parameters
        };
        let sigma = if self.by_likelihood { best.sigma * stretch } else { best.sigma };
        let refit = |done: usize| {
            progress(done as f64 / refits as f64);
            let draw = |_| innovations[random.random_range(0..innovations.len())] - centre;
            let draws: Vec<f64> = links.iter().map(draw).collect();
            let shortfall = (best.sigma / fit_to(&draws, stretch).sigma).min(MOST_SHORTFALL);
            Parameters { sigma: sigma * shortfall, ..fit_to(&draws, stretch * shortfall) }
        };
        (0..refits).map(refit).collect()
    }
}
