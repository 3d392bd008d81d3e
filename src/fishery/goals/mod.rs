//! What the spawner–recruit methods share: the curve, its posterior, and the report of a goal.

pub(crate) mod analysis;
pub(crate) mod bounds;
pub(crate) mod chains;
pub(crate) mod draws;
pub(crate) mod figures;
pub(crate) mod options;
mod prediction;
pub(crate) mod productivity;
pub(crate) mod quantity;
mod recent;
pub(crate) mod results;
pub(crate) mod review;
pub(crate) mod scenarios;
pub(crate) mod simulation;
pub(crate) mod status;
mod verdict;
mod yields;

pub(crate) use kernels::goals::{autoregression, curve, drift, process};
