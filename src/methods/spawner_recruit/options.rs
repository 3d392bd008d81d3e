//! The options that take one of a few values.

use crate::fishery::goals::curve::Model;
use crate::method::one_of;

one_of! {
    impl Model for "model" {
        Ricker = ("ricker", "Ricker"),
        BevertonHolt = ("beverton-holt", "Beverton–Holt"),
    }
}

one_of! {
    pub(super) enum FitBy for "fit" {
        LeastSquares = ("least-squares", "Least squares"),
        Likelihood = ("likelihood", "Maximum likelihood"),
        Bayesian = ("bayesian", "Bayesian"),
    }
}

one_of! {
    pub(super) enum Runs for "ar1" {
        Allowed = ("auto", "Allow for them in the intervals"),
        Fitted = ("true", "Fit AR(1) errors"),
        Ignored = ("false", "Take the years as independent"),
    }
}
