//! Minimising over several parameters, each within limits. Equal limits hold a parameter fixed.

mod least_squares;
mod limits;
mod marquardt;
mod path;
mod simplex;
#[cfg(test)]
mod tests;

pub use least_squares::LeastSquares;
pub use limits::{Limits, Minimum, UNLIMITED, holding};
pub use marquardt::{Surface, anticipate, descend};
pub use path::Path;
pub use simplex::minimise;
