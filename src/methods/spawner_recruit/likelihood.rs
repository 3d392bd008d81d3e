//! Profile likelihoods of the parameters and reference points.

use super::estimator::{Fitter, MOST_PHI};
use crate::fishery::goals::analysis::Analysis;
use crate::fishery::goals::curve::{Conventions, Curve, Model, Parameters};
use crate::fishery::goals::quantity::Quantity::{self, *};
use crate::stats::interval::{Interval, z};
use crate::stats::optimise::{Limits, UNLIMITED, holding, minimise};
use crate::stats::profile::{Profile, level_reaching};
use crate::stats::summary::Sorted;

/// Numbers of fish are searched from the mean spawners divided by this to the mean times this.
const FURTHEST: f64 = 1e4;
/// Where the search for ln α stops. Hilborn's approximation gives no S_MSY much beyond it.
const MOST_LN_ALPHA: f64 = 7.0;

const METHOD: &str = "profile likelihood";

type ByQuantity<T> = Vec<(Quantity, T)>;
/// From the best value, the first step, the limits and the rise.
type Search<'a> = dyn Fn(f64, f64, Limits, &dyn Fn(f64) -> f64) -> Profile + 'a;

pub(super) struct Likelihood {
    fitter: Fitter,
    pub best: Parameters,
    /// The negative log-likelihood at `best`.
    pub least: f64,
    level: f64,
}

impl Likelihood {
    pub fn new(fitter: &Fitter, level: f64) -> Self {
        let mut fitter = fitter.clone();
        fitter.by_likelihood = true;
        let best = fitter.best();
        Self { least: fitter.negative_log_likelihood(&best), fitter, best, level }
    }

    /// Akaike's criterion corrected for small samples, which is infinite with too few broods.
    pub fn aicc(&self) -> f64 {
        let parameters = self.fitter.parameters() + 1.0;
        let spare = (self.fitter.broods() - parameters - 1.0).max(0.0);
        2.0 * (self.least + parameters + parameters * (parameters + 1.0) / spare)
    }

    /// Whether the interval for β reaches zero.
    pub fn allows_no_density_dependence(&self) -> bool {
        self.best.beta <= 0.0 || self.allows_beta(0.0)
    }

    /// Whether a Beverton–Holt curve that is flat across the data fits, which leaves α and β with no upper limit.
    pub fn allows_constant_returns(&self) -> bool {
        self.fitter.model == Model::BevertonHolt && self.allows_beta(self.fitter.limits()[1].1)
    }

    fn allows_beta(&self, beta: f64) -> bool {
        self.rise_holding(1, beta) < z(self.level).powi(2) / 2.0
    }

    fn rise_holding(&self, parameter: usize, value: f64) -> f64 {
        let fit = self.fitter.best_within(&holding(&self.fitter.limits(), parameter, value));
        self.fitter.negative_log_likelihood(&fit) - self.least
    }

    /// The interval of each quantity, and the profiles of α, β and S_MSY with their curves.
    /// The cut-offs are raised to what the refits of `serial` show, since this likelihood takes the years as independent.
    pub fn profiles(
        &self,
        conventions: Conventions,
        serial: Option<&Analysis>,
    ) -> (ByQuantity<Interval>, ByQuantity<Profile>) {
        let (mut intervals, mut plotted) = (Vec::new(), Vec::new());
        for quantity in [LnAlpha, Beta, SMsy, SMax, SEq, SGen, Msy, UMsy, Sigma, Phi] {
            if (quantity == Phi && !self.fitter.ar1) || (quantity == SMax && conventions.model != Model::Ricker) {
                continue;
            }
            let Some(profile) = self.profile(quantity, conventions, serial, matches!(quantity, LnAlpha | Beta | SMsy))
            else {
                intervals.push((quantity, Interval::new((f64::NAN, f64::NAN), METHOD)));
                continue;
            };
            intervals.push((quantity, self.interval(quantity, &profile)));
            match quantity {
                LnAlpha => {
                    let profile = profile.map(f64::exp);
                    intervals.push((Alpha, self.interval(Alpha, &profile)));
                    plotted.push((Alpha, profile));
                }
                Beta => plotted.push((Beta, profile)),
                SMsy if self.best.beta > 0.0 => plotted.push((SMsy, profile)),
                _ => {}
            }
        }
        (intervals, plotted)
    }

    /// An end that the search did not find is the furthest value possible.
    fn interval(&self, quantity: Quantity, profile: &Profile) -> Interval {
        let (least, most) = match quantity {
            Phi => (-1.0, 1.0),
            UMsy => (0.0, 1.0),
            LnAlpha => UNLIMITED,
            _ => (0.0, f64::INFINITY),
        };
        let lower = if profile.lower.crossed { profile.lower.at } else { least };
        Interval::new((lower, if profile.upper.crossed { profile.upper.at } else { most }), METHOD)
    }

    /// `None` for a reference point of a stock with no surplus.
    fn profile(
        &self,
        quantity: Quantity,
        conventions: Conventions,
        serial: Option<&Analysis>,
        is_plotted: bool,
    ) -> Option<Profile> {
        let level = |limits: Limits, rise: &dyn Fn(f64) -> f64| {
            serial.map_or(self.level, |refits| {
                level_reaching(searched_ends(quantity, refits), limits, rise).max(self.level)
            })
        };
        let search = |best: f64, step: f64, limits: Limits, rise: &dyn Fn(f64) -> f64| {
            let profile = Profile::search(best.clamp(limits.0, limits.1), step, limits, level(limits, rise), rise);
            if is_plotted { profile.with_curve(limits, rise) } else { profile }
        };
        let (best, scale) = (self.best, self.fitter.mean_spawners);
        let step = (best.sigma / self.fitter.broods().sqrt()).min(0.2);
        Some(match quantity {
            LnAlpha | Alpha => {
                search(best.ln_alpha, step, (best.ln_alpha - 30.0, best.ln_alpha + 30.0), &|x| self.rise_holding(0, x))
            }
            Beta => {
                let (least, most) = self.fitter.limits()[1];
                let limits = (least.max(best.beta - FURTHEST / scale), most.min(best.beta + FURTHEST / scale));
                search(best.beta, step / scale, limits, &|x| self.rise_holding(1, x))
            }
            Phi => search(best.phi, 0.1, (-MOST_PHI, MOST_PHI), &|x| self.rise_holding(2, x)),
            Sigma => {
                let rise = |ln_sigma: f64| {
                    let start = [best.ln_alpha, best.beta * scale];
                    let (least, most) = self.fitter.limits()[1];
                    self.least_over(
                        &best,
                        start,
                        [UNLIMITED, (least * scale, most * scale)],
                        &|[ln_alpha, pressure], phi| Parameters {
                            ln_alpha,
                            beta: pressure / scale,
                            sigma: ln_sigma.exp(),
                            phi,
                        },
                    ) - self.least
                };
                search(best.sigma.ln(), 0.1, (best.sigma.ln() - 5.0, best.sigma.ln() + 5.0), &rise).map(f64::exp)
            }
            SMax => {
                let (floor, least) = self.with_density_dependence();
                let rise = |ln_fish: f64| self.rise_holding(1, (-ln_fish).exp()) + self.least - least;
                search(-floor.beta.ln(), step, self.fish_limits(), &rise).map(f64::exp)
            }
            UMsy => self.harvest_rate_profile(conventions, step, &search),
            SMsy | SEq | SGen | Msy => {
                let (floor, least) = self.with_density_dependence();
                let fish = Some(quantity.of(&floor, conventions)).filter(|fish| *fish > 0.0)?;
                let rise = |ln_fish: f64| self.least_at_size(quantity, conventions, ln_fish.exp(), &floor) - least;
                search(fish.ln(), step, self.fish_limits(), &rise).map(f64::exp)
            }
        })
    }

    fn fish_limits(&self) -> Limits {
        ((self.fitter.mean_spawners / FURTHEST).ln(), (self.fitter.mean_spawners * FURTHEST).ln())
    }

    /// The best fit with β of zero or more, which reference points need, and its negative log-likelihood.
    fn with_density_dependence(&self) -> (Parameters, f64) {
        if self.best.beta > 0.0 {
            return (self.best, self.least);
        }
        let fit = self.fitter.best_within(&holding(&self.fitter.limits(), 1, 0.0));
        (fit, self.fitter.negative_log_likelihood(&fit))
    }

    /// With a reference point held at `fish`, β follows from the productivity.
    fn least_at_size(&self, quantity: Quantity, conventions: Conventions, fish: f64, near: &Parameters) -> f64 {
        let most = if conventions.hilborn { MOST_LN_ALPHA } else { f64::INFINITY };
        let from = |productivity: f64| {
            self.least_over(
                near,
                [productivity, near.sigma.ln()],
                [(1e-6, most), UNLIMITED],
                &|[productivity, ln_sigma], phi| {
                    let unit = uncorrected(productivity, 1.0, ln_sigma, phi, conventions);
                    Parameters { beta: quantity.of(&unit, conventions) / fish, ..unit }
                },
            )
        };
        // A small size can come from a steep curve or from a barely productive one.
        from(conventions.curve(near).ln_alpha).min(from(0.2))
    }

    /// U_MSY depends on the corrected productivity alone, and rises with it.
    fn harvest_rate_profile(&self, conventions: Conventions, step: f64, search: &Search) -> Profile {
        let (best, scale) = (self.best, self.fitter.mean_spawners);
        let (least, most) = self.fitter.limits()[1];
        let rise = |productivity: f64| {
            let (start, limits) = ([best.beta * scale, best.sigma.ln()], [(least * scale, most * scale), UNLIMITED]);
            self.least_over(&best, start, limits, &|[pressure, ln_sigma], phi| {
                uncorrected(productivity, pressure / scale, ln_sigma, phi, conventions)
            }) - self.least
        };
        let curve = conventions.curve(&best);
        // Hilborn's U_MSY peaks here and then falls.
        let peak = if conventions.hilborn { 0.5 / 0.14 } else { f64::INFINITY };
        search(curve.ln_alpha, step, (curve.ln_alpha - 30.0, curve.ln_alpha + 30.0), &rise).map(|x| {
            let ln_alpha = x.min(peak);
            Curve { ln_alpha, ..curve }.u_msy()
        })
    }

    /// The least negative log-likelihood over two coordinates and φ.
    fn least_over(
        &self,
        near: &Parameters,
        start: [f64; 2],
        limits: [Limits; 2],
        build: &dyn Fn([f64; 2], f64) -> Parameters,
    ) -> f64 {
        let misfit = |point: &[f64]| self.fitter.negative_log_likelihood(&build([point[0], point[1]], point[2]));
        minimise(&[start[0], start[1], near.phi], &[0.2; 3], &[limits[0], limits[1], self.fitter.limits()[2]], &misfit)
            .value
    }
}

/// The parameters whose ln α, after any bias correction, is `productivity`.
fn uncorrected(productivity: f64, beta: f64, ln_sigma: f64, phi: f64, conventions: Conventions) -> Parameters {
    let parameters = Parameters { ln_alpha: 0.0, beta, sigma: ln_sigma.exp(), phi };
    Parameters { ln_alpha: productivity - conventions.curve(&parameters).ln_alpha, ..parameters }
}

/// The refits' interval, on the scale on which the quantity's profile is searched.
fn searched_ends(quantity: Quantity, refits: &Analysis) -> (f64, f64) {
    if quantity == UMsy {
        return Sorted::new(refits.draws.iter().map(|draw| refits.conventions.curve(draw).ln_alpha).collect())
            .central(refits.level);
    }
    let (lower, upper) = refits.draws.column(quantity, refits.conventions).marginal.sorted.central(refits.level);
    if quantity.is_fish() || quantity == Sigma { (lower.ln(), upper.ln()) } else { (lower, upper) }
}
