//! Statistics that know nothing of fish.

pub(crate) mod chi_square;
mod estimate;
pub(crate) mod interval;
pub(crate) mod profile;
pub(crate) mod regression;
pub(crate) mod score;
pub(crate) mod unsampled;

pub(crate) use estimate::{Estimate, InputId};
pub(crate) use kernels::stats::{bell, diagnostics, linear, nuts, optimise, random, scalar, summary};
