//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum AgesAre for "ages_are" {
        Auto = ("auto", "Decide from their sums"),
        Samples = ("samples", "Fish sampled"),
        Numbers = ("numbers", "Shares, or fish of the run"),
    }
}

one_of! {
    pub(super) enum HarvestRatePrior for "harvest_rate_prior" {
        Auto = ("auto", "Learned, if counts are noisy or share an error"),
        Fixed = ("fixed", "Each year has the same fixed prior"),
        Hierarchical = ("hierarchical", "Their prior is learned from the years"),
    }
}
