//! The spawner–recruit curve: its reference points, its fits and its posterior.

pub mod autoregression;
pub mod chain;
pub mod changing;
pub mod curve;
pub mod drift;
pub mod exact_pairs;
pub mod fitter;
pub mod future;
pub mod outcome;
pub mod process;
pub mod serial;
mod walk;
