//! The posterior of a spawner–recruit curve given its spawners and returns, with the gradient.
//!
//! ln α is integrated out and drawn afterwards from its exact conditional. That removes its ridge with β, its funnel
//! as φ nears 1 and its limit at zero, which together are what slows other samplers.

use super::autoregression::Link;
use super::curve::{Model, Parameters};
use super::drift::{Course, Drift};
use super::walk::{SHARE_PRIOR, Walk};
use crate::stats::elementary::{exp, ln, ln_1p};
use crate::stats::random::Generator;
use crate::stats::summary::mean;
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use statrs::function::erf::erfc;
use std::f64::consts::{SQRT_2, TAU};

/// The coordinates at the head of a position: β, ln σ and φ, each on an unbounded scale. Each covariate's effect follows.
/// For a random walk the second and third are the SD of noise and step together, and the noise's share of the variance.
const COORDINATES: usize = 3;
/// Of the normal prior on the effect of one SD of a covariate.
pub const EFFECT_SD: f64 = 10.0;

#[derive(Debug, Clone, Copy)]
pub struct Priors {
    /// The mean and SD of a normal that is cut at zero, unless `allows_decline`.
    pub ln_alpha: (f64, f64),
    /// Whether the stock may be below replacement.
    pub allows_decline: bool,
    pub beta: (f64, f64),
    /// The shape and rate of a gamma on 1/σ².
    pub precision: (f64, f64),
    /// The ends of a uniform. Equal ends fix φ.
    pub phi: (f64, f64),
}

impl Priors {
    pub fn has_phi(&self) -> bool {
        self.phi.0 < self.phi.1
    }

    /// Where the prior on ln α is cut. It is finite, so that no product of zero and infinity arises.
    fn least_ln_alpha(&self) -> f64 {
        if self.allows_decline { -1e12 } else { 0.0 }
    }
}

pub struct Process {
    model: Model,
    priors: Priors,
    /// β is this times the softplus of its coordinate: log-like below it and linear above.
    beta_knee: f64,
    gaps: Vec<Option<i32>>,
    links: Vec<Link>,
    drift: Drift,
    walk: Walk,
    /// Of the last draw.
    course: Course,
    /// Each brood's own ln α, that is ln(R/S) with crowding added back.
    productivity: Vec<f64>,
    crowding_slopes: Vec<f64>,
    /// The last position's parameters, with the centre of ln α's conditional, and that conditional's SD.
    last: (Parameters, f64),
    /// The derivatives of the density by each brood's ln R and ln S.
    pub by_ln_return: Vec<f64>,
    pub by_ln_spawners: Vec<f64>,
}

impl Process {
    pub fn new(model: Model, priors: Priors, drift: &Drift, gaps: Vec<Option<i32>>, typical_spawners: f64) -> Self {
        let (zeros, effects) = (vec![0.0; gaps.len()], vec![0.0; drift.covariates.len()]);
        let parameters = Parameters { ln_alpha: 0.0, beta: 0.0, sigma: 1.0, phi: 0.0 };
        Self {
            model,
            priors,
            beta_knee: if model == Model::Ricker { 0.2 } else { 50.0 } / typical_spawners,
            links: vec![Link::default(); gaps.len()],
            drift: drift.clone(),
            walk: Walk::new(&gaps),
            course: Course { parameters, step: 0.0, effects, levels: zeros.clone() },
            gaps,
            productivity: zeros.clone(),
            crowding_slopes: zeros.clone(),
            last: (parameters, 0.0),
            by_ln_return: zeros.clone(),
            by_ln_spawners: zeros,
        }
    }

    pub fn coordinates(drift: &Drift) -> usize {
        COORDINATES + drift.covariates.len()
    }

    /// A scattered starting point.
    pub fn start(&self, random: &mut Generator) -> Vec<f64> {
        let beta = if self.model == Model::Ricker { 0.0..8.0 } else { -5.0..-2.0 };
        let effects = self.drift.covariates.iter().map(|_| -0.2..0.2);
        [beta, -1.5..0.0, -1.0..1.5].into_iter().chain(effects).map(|range| random.random_range(range)).collect()
    }

    /// Writes its own coordinates of `gradient`.
    pub fn ln_density(&mut self, position: &[f64], spawners: &[f64], ln_ratios: &[f64], gradient: &mut [f64]) -> f64 {
        let (beta_part, (beta_mean, beta_sd)) = (Logistic::new(position[0]), self.priors.beta);
        let (beta, effects) =
            (-self.beta_knee * beta_part.ln_rest, &position[COORDINATES..Self::coordinates(&self.drift)]);
        for (at, (spawners, ln_ratio)) in spawners.iter().zip(ln_ratios).enumerate() {
            let (crowding, slope) = self.model.crowding(beta * spawners);
            self.productivity[at] = ln_ratio + crowding;
            self.crowding_slopes[at] = slope * spawners;
        }
        for (values, effect) in self.drift.covariates.iter().zip(effects) {
            self.productivity.iter_mut().zip(values).for_each(|(own, value)| *own -= effect * value);
        }
        let mut value = match self.drift.walks {
            true => self.walking(position, beta, gradient) + beta_part.ln_share,
            false => self.steady(position, (beta, beta_part.ln_share), gradient),
        };
        let mut by_beta = (beta_mean - beta) / beta_sd.powi(2);
        for (at, slope) in self.crowding_slopes.iter().enumerate() {
            by_beta += self.by_ln_return[at] * slope;
            self.by_ln_spawners[at] = self.by_ln_return[at] * (beta * slope - 1.0);
        }
        gradient[0] = by_beta * self.beta_knee * beta_part.share + 1.0 - beta_part.share;
        for (at, (values, &effect)) in self.drift.covariates.iter().zip(effects).enumerate() {
            let pull: f64 = self.by_ln_return.iter().zip(values).map(|(slope, value)| slope * value).sum();
            gradient[COORDINATES + at] = -pull - effect / EFFECT_SD.powi(2);
            value -= (effect / EFFECT_SD).powi(2) / 2.0;
            self.course.effects[at] = effect;
        }
        value
    }

    /// Every brood's ln α is integrated out. The prior on ln α is for the first, and is not cut at zero.
    fn walking(&mut self, position: &[f64], beta: f64, gradient: &mut [f64]) -> f64 {
        let Priors { ln_alpha: (start, start_sd), beta: (beta_mean, beta_sd), precision: (shape, rate), .. } =
            self.priors;
        let (variance, noise) = (exp(2.0 * position[1]), Logistic::new(position[2]));
        let (sigma, step) = ((variance * noise.share).sqrt(), (variance * exp(noise.ln_rest)).sqrt());
        self.walk.set_variances(sigma * sigma, step * step, start_sd * start_sd);
        let (value, [by_noise, by_step]) = self.walk.ln_density(&self.productivity, start, &mut self.by_ln_return);
        let (share_prior, by_share) = noise.beta_prior(SHARE_PRIOR);
        gradient[1] = 2.0 * (by_noise + by_step + rate / variance - shape);
        gradient[2] = by_noise * (1.0 - noise.share) - by_step * noise.share + by_share;
        (self.last.0, self.course.step) = (Parameters { ln_alpha: 0.0, beta, sigma, phi: 0.0 }, step);
        value + share_prior - 2.0 * shape * position[1] - rate / variance - ((beta - beta_mean) / beta_sd).powi(2) / 2.0
    }

    /// One ln α, with AR(1) errors. β comes with the log of its coordinate's slope.
    fn steady(&mut self, position: &[f64], (beta, ln_slope): (f64, f64), gradient: &mut [f64]) -> f64 {
        let Priors { beta: (beta_mean, beta_sd), precision: (shape, rate), phi: (phi_least, phi_most), .. } =
            self.priors;
        let (sigma, phi_part) = (exp(position[1]), Logistic::new(position[2]));
        let (precision, phi) = (sigma.powi(-2), phi_least + (phi_most - phi_least) * phi_part.share);
        self.links.iter_mut().zip(&self.gaps).for_each(|(link, gap)| *link = Link::new(phi, *gap));
        let (centre, sd) = self.conditional(precision);
        self.last = (Parameters { ln_alpha: centre, beta, sigma, phi }, sd);

        // The gradient of the integral is the mean gradient under the conditional.
        let room = (centre - self.priors.least_ln_alpha()) / sd;
        let (ln_mass, hazard) = normal_tail(room);
        let (mean, variance) = (centre + sd * hazard, sd * sd * (1.0 - hazard * (hazard + room)));
        let (squares, ln_weights, by_phi) = self.expected_squares(mean, variance, precision);
        let sigma_power = self.gaps.len() as f64 + 2.0 * shape;
        gradient[1] = precision * (squares + 2.0 * rate) - sigma_power;
        let (phi_prior, by_phi_coordinate) = phi_part.beta_prior((1.0, 1.0));
        gradient[2] = by_phi * (phi_most - phi_least) * phi_part.share * (1.0 - phi_part.share) + by_phi_coordinate;

        let (prior_mean, prior_sd) = self.priors.ln_alpha;
        let expected_misfit = precision * squares + ((mean - prior_mean).powi(2) + variance) / prior_sd.powi(2);
        let misfit_at_centre = expected_misfit - hazard * hazard - variance / (sd * sd);
        (ln_weights - misfit_at_centre - ((beta - beta_mean) / beta_sd).powi(2)) / 2.0 + ln(sd) + ln_mass
            - sigma_power * position[1]
            - rate * precision
            + ln_slope
            + phi_prior
    }

    /// The parameters at the position last given, with a fresh draw of ln α.
    pub fn draw(&mut self, random: &mut Generator) -> Parameters {
        let ((parameters, sd), levels) = (self.last, &mut self.course.levels);
        let ln_alpha = if self.drift.walks {
            self.walk.path(&mut || random.sample(StandardNormal), levels);
            mean(levels)
        } else {
            let least = (self.priors.least_ln_alpha() - parameters.ln_alpha) / sd;
            levels.fill(parameters.ln_alpha + sd * normal_above(least, random));
            levels[0]
        };
        self.course.parameters = Parameters { ln_alpha, ..parameters };
        self.course.parameters
    }

    /// Of the last draw.
    pub fn residuals(&self) -> impl Iterator<Item = f64> {
        self.productivity.iter().zip(&self.course.levels).map(|(own, level)| own - level)
    }

    /// Appends the last draw, where productivity changes.
    pub fn flatten_course(&self, out: &mut Vec<f64>) {
        if self.drift.is_changing() {
            self.course.clone().flatten(out);
        }
    }

    /// The centre and SD of ln α given everything else, before it is cut at zero.
    fn conditional(&self, precision: f64) -> (f64, f64) {
        let (mut information, mut score, mut last) = (0.0, 0.0, 0.0);
        for (link, &own) in self.links.iter().zip(&self.productivity) {
            let leverage = link.weight * (1.0 - link.carry);
            information += leverage * (1.0 - link.carry);
            score += leverage * (own - link.carry * last);
            last = own;
        }
        let (prior_mean, prior_sd) = self.priors.ln_alpha;
        let information = precision * information + prior_sd.powi(-2);
        ((precision * score + prior_mean / prior_sd.powi(2)) / information, information.sqrt().recip())
    }

    /// Averaged over ln α: the weighted sum of squares, the sum of log weights, and the density's derivative by φ.
    /// Also sets `by_ln_return`.
    fn expected_squares(&mut self, mean: f64, variance: f64, precision: f64) -> (f64, f64, f64) {
        let (mut squares, mut ln_weights, mut by_phi, mut last) = (0.0, 0.0, 0.0, 0.0);
        for (at, (link, own)) in self.links.iter().zip(&self.productivity).enumerate() {
            let (error, kept) = (own - mean - link.carry * last, 1.0 - link.carry);
            let square = link.weight * (error * error + variance * kept * kept);
            squares += square;
            ln_weights += link.ln_weight;
            by_phi += link.ln_weight_slope * (1.0 - precision * square) / 2.0
                + precision * link.weight * link.carry_slope * (error * last + variance * kept);
            let pull = precision * link.weight * error;
            self.by_ln_return[at] = -pull;
            if at > 0 {
                self.by_ln_return[at - 1] += link.carry * pull;
            }
            last = own - mean;
        }
        (squares, ln_weights, by_phi)
    }
}

/// A share between 0 and 1, from its logit.
#[derive(Clone, Copy, Default)]
pub struct Logistic {
    pub share: f64,
    pub ln_share: f64,
    /// ln(1 − share)
    pub ln_rest: f64,
}

impl Logistic {
    pub fn new(logit: f64) -> Self {
        let odds = exp(-logit.abs());
        let ln_share = (logit - logit.abs()) / 2.0 - ln_1p(odds);
        Self { share: if logit < 0.0 { odds } else { 1.0 } / (1.0 + odds), ln_share, ln_rest: ln_share - logit }
    }

    /// The log density of the logit when the share has this beta distribution, and its derivative.
    pub fn beta_prior(&self, (a, b): (f64, f64)) -> (f64, f64) {
        (a * self.ln_share + b * self.ln_rest, a - (a + b) * self.share)
    }
}

/// ln Φ(z), and its derivative.
fn normal_tail(z: f64) -> (f64, f64) {
    if z > 8.0 {
        return (0.0, 0.0);
    }
    let ln_density = -(z * z + TAU.ln()) / 2.0;
    // Φ underflows far below zero, where the continued fraction for the Mills ratio is exact to rounding.
    let ln_mass = if z < -30.0 {
        ln_density - (1..=8).rev().fold(-z, |tail, term| f64::from(term) / tail - z).ln()
    } else {
        (erfc(-z / SQRT_2) / 2.0).ln()
    };
    (ln_mass, (ln_density - ln_mass).exp())
}

/// A standard normal draw that is above `least`, by rejection from an exponential when that is in the tail.
fn normal_above(least: f64, random: &mut Generator) -> f64 {
    loop {
        let (draw, accepted) = if least < 0.5 {
            let draw: f64 = random.sample(StandardNormal);
            (draw, draw > least)
        } else {
            let excess = random.sample::<f64, _>(Exp1) / least;
            (least + excess, 2.0 * random.sample::<f64, _>(Exp1) > excess * excess)
        };
        if accepted || least.is_nan() {
            return draw;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::goals::autoregression::gaps;
    use crate::stats::{nuts::assert_gradient, random::stream};

    const PRIORS: Priors = Priors {
        ln_alpha: (1.0, 2.0),
        allows_decline: false,
        beta: (0.1, 3.0),
        precision: (0.5, 0.2),
        phi: (-0.8, 1.0),
    };

    #[test]
    fn the_gradient_matches_finite_differences_even_where_ln_alpha_presses_on_zero() {
        for model in [Model::Ricker, Model::BevertonHolt] {
            for (shift, allows_decline) in [(2.0, false), (-0.8, false), (-25.0, false), (-0.8, true)] {
                let mut process = Process::new(
                    model,
                    Priors { allows_decline, ..PRIORS },
                    &Drift::default(),
                    gaps([1, 2, 3, 6, 7, 9]),
                    1.0,
                );
                let ln_ratios = [0.3, -0.4, 0.1, 0.6, -0.2, 0.0].map(|ratio| ratio + shift);
                let density = |position: &[f64], gradient: &mut [f64]| {
                    process.ln_density(position, &[0.5, 1.4, 0.9, 0.3, 2.0, 1.1], &ln_ratios, gradient)
                };
                assert_gradient(density, &[-1.0, -0.7, 0.6]);
            }
        }
    }

    #[test]
    fn the_gradient_matches_finite_differences_where_productivity_changes() {
        let covariates = [vec![1.0, -0.5, 0.2, -1.4, 0.8, -0.1], vec![0.3, 0.9, -1.1, 0.0, 0.4, -0.5]];
        for (walks, count) in [(true, 0), (true, 2), (false, 2)] {
            let drift = Drift { walks, covariates: covariates[..count].to_vec() };
            let mut process = Process::new(Model::Ricker, PRIORS, &drift, gaps([1, 2, 3, 6, 7, 9]), 1.0);
            let density = |position: &[f64], gradient: &mut [f64]| {
                process.ln_density(position, &[0.5, 1.4, 0.9, 0.3, 2.0, 1.1], &[1.3, 0.6, 1.1, 1.6, 0.2, 0.4], gradient)
            };
            assert_gradient(density, &[-1.0, -0.7, 0.6, 0.3, -0.2][..3 + count]);
        }
    }

    #[test]
    fn cut_normal_draws_have_the_means_that_scipy_gives() {
        let mut random = stream(1, 0);
        for (least, expected) in [(-1.0, 0.287_60), (0.6, 1.215_03), (40.0, 40.024_97)] {
            let draws: Vec<f64> = (0..40_000).map(|_| normal_above(least, &mut random)).collect();
            assert!((mean(&draws) - expected).abs() < 0.01 && (normal_tail(-least).1 - expected).abs() < 1e-5);
        }
    }
}
