//! The code in which Fishwheel spends its time: samplers, optimisers, and the densities that they explore.
//!
//! This crate is built for speed and `fishwheel` for size. It takes and gives plain numbers, knows nothing of tables
//! or reports, and is no public interface.

pub mod bytes;
pub mod genetics;
pub mod goals;
pub mod order;
pub mod reconstruction;
pub mod state_space;
pub mod stats;
