//! Statistics that know nothing of fish.

pub mod bell;
pub mod diagnostics;
pub(crate) mod elementary;
pub mod linear;
pub mod nuts;
pub mod optimise;
pub mod random;
pub mod scalar;
pub(crate) mod special;
pub mod summary;
