//! Spawner–recruit curves and their reference points.

use crate::stats::elementary::{exp, exp_m1, ln, ln_1p};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Model {
    /// R = αS exp(−βS)
    Ricker,
    /// R = αS / (1 + βS)
    BevertonHolt,
}

impl Model {
    pub fn title(self) -> &'static str {
        match self {
            Self::Ricker => "Ricker",
            Self::BevertonHolt => "Beverton–Holt",
        }
    }

    /// How far ln(R/S) falls below ln α at a given βS, and the derivative of that.
    pub fn crowding(self, pressure: f64) -> (f64, f64) {
        match self {
            Self::Ricker => (pressure, 1.0),
            Self::BevertonHolt => (ln_1p(pressure), 1.0 / (1.0 + pressure)),
        }
    }
}

/// One set of parameters: a fit, a bootstrap refit or a posterior draw.
#[derive(Debug, Clone, Copy)]
pub struct Parameters {
    pub ln_alpha: f64,
    pub beta: f64,
    /// The standard deviation of each year's new error, before autocorrelation.
    pub sigma: f64,
    pub phi: f64,
}

impl Parameters {
    /// The log of the ratio of mean to median return.
    pub fn bias(&self) -> f64 {
        self.sigma.powi(2) / (2.0 * (1.0 - self.phi.powi(2)))
    }
}

/// The choices on which agencies' tools differ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conventions {
    pub model: Model,
    pub hilborn: bool,
    pub bias_correction: bool,
}

impl Conventions {
    /// Every pairing of the two choices. Hilborn's approximation has no effect on a Beverton–Holt curve.
    pub fn all(model: Model) -> [Self; 4] {
        let pairs = [(false, true), (false, false), (true, true), (true, false)];
        pairs.map(|(hilborn, bias_correction)| Self { model, hilborn, bias_correction })
    }

    pub fn curve(self, parameters: &Parameters) -> Curve {
        let bias = if self.bias_correction { parameters.bias() } else { 0.0 };
        Curve { model: self.model, hilborn: self.hilborn, ln_alpha: parameters.ln_alpha + bias, beta: parameters.beta }
    }

    /// The curve of median returns, which runs through the data.
    pub fn median_curve(self, parameters: &Parameters) -> Curve {
        Self { bias_correction: false, ..self }.curve(parameters)
    }
}

/// Reference points are zero for a stock that cannot replace itself, and infinite without density dependence.
#[derive(Debug, Clone, Copy)]
pub struct Curve {
    pub model: Model,
    pub hilborn: bool,
    pub ln_alpha: f64,
    pub beta: f64,
}

impl Curve {
    pub fn recruits(&self, spawners: f64) -> f64 {
        if spawners == 0.0 {
            return 0.0;
        }
        spawners * exp(self.ln_alpha - self.model.crowding(self.beta * spawners).0)
    }

    pub fn u_msy(&self) -> f64 {
        let ln_alpha = self.ln_alpha;
        match self.model {
            _ if ln_alpha <= 0.0 => 0.0,
            Model::BevertonHolt => -(-ln_alpha / 2.0).exp_m1(),
            Model::Ricker if self.hilborn => (ln_alpha * (0.5 - 0.07 * ln_alpha)).max(0.0),
            // With y = ln(1 − U), the peak of yield has exp(y) + y = 1 − ln α.
            Model::Ricker => -exp_m1(newton(-ln_alpha / 2.0, |y| (exp_m1(y) + y + ln_alpha) / (exp_m1(y) + 2.0))),
        }
    }

    pub fn s_msy(&self) -> f64 {
        self.in_fish(match self.model {
            Model::Ricker => self.u_msy(),
            Model::BevertonHolt => (self.ln_alpha / 2.0).exp_m1(),
        })
    }

    pub fn s_max(&self) -> f64 {
        if self.model == Model::Ricker { self.in_fish(1.0) } else { f64::INFINITY }
    }

    pub fn s_eq(&self) -> f64 {
        self.in_fish(if self.model == Model::Ricker { self.ln_alpha } else { self.ln_alpha.exp_m1() })
    }

    /// The spawners whose return is S_MSY.
    pub fn s_gen(&self) -> f64 {
        let target = Self { beta: 1.0, ..*self }.s_msy();
        self.in_fish(match self.model {
            _ if target == 0.0 => 0.0,
            Model::BevertonHolt => target / (self.ln_alpha.exp() - target),
            Model::Ricker => {
                let uncrowded = ln(target) - self.ln_alpha;
                exp(newton(uncrowded, |y| (y - exp(y) - uncrowded) / -exp_m1(y)))
            }
        })
    }

    pub fn msy(&self) -> f64 {
        let unit = Self { beta: 1.0, ..*self };
        let spawners = unit.s_msy();
        self.in_fish(unit.recruits(spawners) - spawners)
    }

    /// The peak of a Ricker curve, or the ceiling of a Beverton–Holt curve.
    pub fn most_recruits(&self) -> f64 {
        self.in_fish(exp(self.ln_alpha - f64::from(self.model == Model::Ricker)))
    }

    /// From a size measured in units of 1/β.
    fn in_fish(&self, size: f64) -> f64 {
        if size <= 0.0 {
            0.0
        } else if self.beta > 0.0 {
            size / self.beta
        } else {
            f64::INFINITY
        }
    }
}

/// `step` is f/f′ of a function whose curvature keeps its sign.
fn newton(mut y: f64, step: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let change = step(y);
        y -= change;
        if change.abs() <= 1e-8 * y.abs() {
            break;
        }
    }
    y
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::scalar::minimise;

    #[test]
    fn reference_points_meet_their_definitions() {
        for model in [Model::Ricker, Model::BevertonHolt] {
            for ln_alpha in [0.01, 0.5, 2.0, 6.0] {
                let curve = Curve { model, hilborn: false, ln_alpha, beta: 1e-4 };
                let peak = minimise(0.0, curve.s_eq(), 1e-6, |spawners| spawners - curve.recruits(spawners));
                for (found, expected) in [
                    (curve.s_msy(), peak),
                    (curve.msy(), curve.recruits(peak) - peak),
                    (curve.u_msy(), 1.0 - peak / curve.recruits(peak)),
                    (curve.recruits(curve.s_eq()), curve.s_eq()),
                    (curve.recruits(curve.s_gen()), peak),
                    (curve.most_recruits(), curve.recruits(curve.s_max().min(1e14))),
                ] {
                    assert!((found / expected - 1.0).abs() < 1e-5, "{curve:?}: {found} against {expected}");
                }
                assert!(curve.s_gen() < peak);
            }
        }
    }

    #[test]
    fn a_curve_with_no_surplus_or_no_ceiling_has_limiting_values() {
        let curve = |ln_alpha, beta| Curve { model: Model::Ricker, hilborn: false, ln_alpha, beta };
        for point in [Curve::s_msy, Curve::s_eq, Curve::s_gen, Curve::msy] {
            assert_eq!((point(&curve(-0.2, 1e-4)), point(&curve(1.0, -1e-5))), (0.0, f64::INFINITY));
        }
        assert_eq!(curve(900.0, 0.5).s_msy(), 2.0);
    }
}
