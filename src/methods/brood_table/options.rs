//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Regression for "regression" {
        Log = ("log", "On logarithms"),
        Linear = ("linear", "On numbers of fish"),
    }
}

one_of! {
    pub(super) enum AgesAre for "ages_are" {
        Auto = ("auto", "Decide from their sums"),
        Numbers = ("numbers", "Numbers of fish"),
        Shares = ("shares", "Proportions or percentages"),
        Samples = ("samples", "Fish sampled"),
    }
}
