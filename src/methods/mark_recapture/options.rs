//! The options that take one of a few values.

use crate::fishery::tagging::estimator::Estimator;
use crate::method::one_of;

one_of! {
    impl Estimator for "estimator" {
        Chapman = ("chapman", "Chapman"),
        Bailey = ("bailey", "Bailey"),
        Petersen = ("petersen", "Petersen"),
    }
}

one_of! {
    pub(super) enum IntervalFrom for "interval" {
        Profile = ("profile", "Profile likelihood"),
        Normal = ("normal", "Normal"),
        Fraction = ("fraction", "Normal on the marked fraction"),
    }
}
