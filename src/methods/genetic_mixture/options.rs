//! The options that take one of a few values.

use super::sampler::Model;
use crate::method::one_of;

one_of! {
    impl Model for "model" {
        Conditional = ("conditional", "Conditional, as in rubias"),
        Full = ("full", "Full, as in BAYES"),
    }
}

one_of! {
    pub(super) enum PriorFrom for "prior" {
        Groups = ("groups", "Equal by group"),
        Populations = ("populations", "Equal by population"),
        Table = ("table", "From the table or control file"),
    }
}

one_of! {
    pub(super) enum SweepBy for "sweep" {
        Simd = ("simd", "Fast (SIMD)"),
        Plain = ("plain", "Plain"),
    }
}

one_of! {
    pub(super) enum HalfCalls for "half_calls" {
        Ask = ("ask", "Unscored, but ask if common"),
        Unscored = ("unscored", "Unscored"),
        Homozygous = ("homozygous", "Homozygotes"),
    }
}
