//! Statistics that know nothing of fish.

pub(crate) mod chi_square;
pub(crate) mod diagnostics;
mod estimate;
pub(crate) mod interval;
pub(crate) mod nuts;
pub(crate) mod optimise;
pub(crate) mod profile;
pub(crate) mod random;
pub(crate) mod regression;
pub(crate) mod scalar;
pub(crate) mod summary;

pub(crate) use estimate::{Estimate, InputId};
