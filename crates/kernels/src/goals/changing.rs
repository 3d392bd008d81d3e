//! A Ricker curve whose productivity changes, by likelihood.
//!
//! Given ρ for a random walk, or φ for AR(1) errors, the model is linear. So it is solved exactly on a grid of those.

use super::autoregression::{Link, gaps};
use super::curve::Parameters;
use super::drift::{Course, Drift};
use super::fitter::{MOST_PHI, Pairs};
use super::walk::{SHARE_PRIOR, Walk};
use crate::stats::linear::Linear;
use crate::stats::random::Generator;
use crate::stats::scalar::minimise;
use crate::stats::summary::mean;
use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};
use statrs::function::gamma::ln_gamma;

const GRID: u8 = 60;

pub struct Changing<'a> {
    drift: &'a Drift,
    ar1: bool,
    gaps: Vec<Option<i32>>,
    mean_spawners: f64,
    /// The terms of ln α, β and the covariates, and then ln(R/S).
    columns: Vec<Vec<f64>>,
}

/// The model at one value of ρ or φ.
#[derive(Clone)]
struct Slice {
    at: f64,
    linear: Linear,
    /// Of the errors' covariance, over their scale.
    ln_determinant: f64,
    ln_prior: f64,
}

impl Slice {
    /// The log likelihood integrated over the coefficients and the log of the scale, less a constant.
    fn ln_evidence(&self) -> f64 {
        let (linear, half) = (&self.linear, self.linear.freedom() / 2.0);
        if !linear.is_determined() {
            return f64::NAN;
        }
        let volume: f64 = (0..linear.terms).map(|term| linear.unexplained(term).ln()).sum();
        let squares = linear.squares().max(1e-18);
        self.ln_prior - self.ln_determinant / 2.0 - volume - half * (std::f64::consts::PI * squares).ln()
            + ln_gamma(half)
    }
}

impl<'a> Changing<'a> {
    pub fn new(pairs: &Pairs, drift: &'a Drift, ar1: bool) -> Self {
        let (broods, mean_spawners) = (pairs.years.len(), mean(&pairs.spawners));
        let crowding = pairs.spawners.iter().map(|spawners| -spawners / mean_spawners).collect();
        let covariates = drift.covariates.iter().map(|values| values[..broods].to_vec());
        let columns = [vec![1.0; broods], crowding].into_iter().chain(covariates).chain([pairs.ln_ratios.clone()]);
        Self { drift, ar1, gaps: gaps(pairs.years.iter().copied()), mean_spawners, columns: columns.collect() }
    }

    fn range(&self) -> (f64, f64) {
        match () {
            () if self.drift.walks => (0.0, 1.0),
            () if self.ar1 => (-MOST_PHI, MOST_PHI),
            () => (0.0, 0.0),
        }
    }

    fn grid(&self) -> Vec<f64> {
        let ((least, most), points) = (self.range(), if self.drift.walks || self.ar1 { GRID } else { 1 });
        (0..points).map(|point| least + (most - least) * (f64::from(point) + 0.5) / f64::from(points)).collect()
    }

    /// `each` is shown the slice after every brood.
    fn slice(&self, at: f64, each: &mut dyn FnMut(&Slice)) -> Slice {
        let (width, broods) = (self.columns.len(), self.gaps.len());
        let (mut rows, mut variances) = (vec![0.0; width * broods], vec![1.0; broods]);
        let mut walk = Walk::new(&self.gaps);
        walk.set_variances(at, 1.0 - at, 1.0 - at);
        for (place, column) in self.columns.iter().enumerate() {
            let mut keep = |brood: usize, innovation: f64, variance: f64| {
                (rows[brood * width + place], variances[brood]) = (innovation / variance.sqrt(), variance);
            };
            if self.drift.walks {
                walk.filter(column, 0.0, keep);
                continue;
            }
            for (brood, link) in self.gaps.iter().map(|gap| Link::new(at, *gap)).enumerate() {
                keep(brood, column[brood] - link.carry * column[brood.saturating_sub(1)], link.weight.recip());
            }
        }
        let ln_prior = if self.drift.walks {
            (SHARE_PRIOR.0 - 1.0) * at.ln() + (SHARE_PRIOR.1 - 1.0) * (1.0 - at).ln()
        } else {
            0.0
        };
        let mut slice = Slice { at, linear: Linear::new(width - 1), ln_determinant: 0.0, ln_prior };
        for (row, variance) in rows.chunks_exact_mut(width).zip(variances) {
            slice.linear.add(row);
            slice.ln_determinant += variance.ln();
            each(&slice);
        }
        slice
    }

    /// `scale` is the SD of noise and step together.
    fn course(&self, slice: &Slice, scale: f64, shocks: &mut dyn FnMut() -> f64) -> Course {
        let found = slice.linear.coefficients(&mut || scale * shocks());
        let mut levels = vec![found[0]; self.gaps.len()];
        let (share, phi) = if self.drift.walks { (slice.at, 0.0) } else { (1.0, slice.at) };
        let (sigma, step) = (scale * share.sqrt(), scale * (1.0 - share).sqrt());
        if self.drift.walks {
            let rest = |brood: usize| (1..found.len()).map(|term| found[term] * self.columns[term][brood]).sum::<f64>();
            let own: Vec<f64> = (0..levels.len()).map(|brood| self.columns[found.len()][brood] - rest(brood)).collect();
            let mut walk = Walk::new(&self.gaps);
            walk.set_variances(sigma * sigma, step * step, step * step);
            walk.filter(&own, found[0], |_, _, _| {});
            walk.path(shocks, &mut levels);
        }
        let parameters = Parameters { ln_alpha: mean(&levels), beta: found[1] / self.mean_spawners, sigma, phi };
        Course { parameters, step, effects: found[2..].into(), levels }
    }

    /// With `by_likelihood` the variance has the divisor n.
    pub fn best(&self, by_likelihood: bool) -> Course {
        let misfit = |at: f64| {
            let Slice { linear, ln_determinant, ln_prior, .. } = self.slice(at, &mut |_| {});
            (linear.rows as f64 * linear.squares().max(1e-18).ln() + ln_determinant) / 2.0 - ln_prior
        };
        let (grid, (least, most)) = (self.grid(), self.range());
        let nearest = grid
            .iter()
            .map(|at| (misfit(*at), *at))
            .fold((f64::INFINITY, grid[0]), |best, one| if one.0 < best.0 { one } else { best })
            .1;
        let reach = (most - least) / f64::from(GRID);
        let at = if reach > 0.0 {
            minimise((nearest - reach).max(least), (nearest + reach).min(most), 1e-9, misfit)
        } else {
            0.0
        };
        let slice = self.slice(at, &mut |_| {});
        let divisor =
            if by_likelihood { slice.linear.rows as f64 } else { slice.linear.freedom() - f64::from(self.ar1) };
        self.course(&slice, (slice.linear.squares().max(1e-18) / divisor).sqrt(), &mut || 0.0)
    }

    /// In proportion to the likelihood. With independent errors their percentiles are Student's intervals.
    pub fn draws(&self, count: usize, random: &mut Generator, progress: &dyn Fn(f64)) -> Vec<Course> {
        self.weighted_draws(count, random, &|_| 0.0, progress)
    }

    /// `ln_prior` is of ρ or φ.
    pub(super) fn weighted_draws(
        &self,
        count: usize,
        random: &mut Generator,
        ln_prior: &dyn Fn(f64) -> f64,
        progress: &dyn Fn(f64),
    ) -> Vec<Course> {
        let slices: Vec<Slice> = self.grid().into_iter().map(|at| self.slice(at, &mut |_| {})).collect();
        let evidence: Vec<f64> = slices.iter().map(|slice| slice.ln_evidence() + ln_prior(slice.at)).collect();
        let (all, mut passed, mut place) = (ln_sum(&evidence), 0.0, 0);
        let draw = |number: usize| {
            progress(number as f64 / count as f64);
            // The slices are taken in their exact shares.
            while place + 1 < slices.len()
                && passed + (evidence[place] - all).exp() < (number as f64 + 0.5) / count as f64
            {
                (passed, place) = (passed + (evidence[place] - all).exp(), place + 1);
            }
            let linear = &slices[place].linear;
            let chi_square = ChiSquared::new(linear.freedom()).map_or(f64::NAN, |law| random.sample(law));
            self.course(&slices[place], (linear.squares().max(1e-18) / chi_square).sqrt(), &mut || {
                random.sample(StandardNormal)
            })
        };
        (0..count).map(draw).collect()
    }

    /// The log density that each brood's ln(R/S) had, given the broods before it. NaN until those fix the model.
    pub fn scores(&self) -> Vec<f64> {
        let mut evidence = vec![Vec::new(); self.gaps.len()];
        for at in self.grid() {
            self.slice(at, &mut |slice| evidence[slice.linear.rows - 1].push(slice.ln_evidence()));
        }
        let mut last = f64::NAN;
        evidence.iter().map(|slices| ln_sum(slices)).map(|now| now - std::mem::replace(&mut last, now)).collect()
    }
}

fn ln_sum(logs: &[f64]) -> f64 {
    let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    most + logs.iter().map(|ln| (ln - most).exp()).sum::<f64>().ln()
}
