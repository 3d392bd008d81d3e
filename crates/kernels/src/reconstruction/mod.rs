//! The run reconstruction's model, and its sum of squares.

pub mod model;
pub mod surface;
