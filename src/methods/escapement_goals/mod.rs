//! What the spawner–recruit methods share: the curve, its posterior, and the report of a goal.

pub(super) mod ages;
pub(super) mod analysis;
pub(super) mod autoregression;
pub(super) mod chains;
pub(super) mod curve;
pub(super) mod figures;
pub(super) mod options;
pub(super) mod process;
pub(super) mod quantity;
pub(super) mod results;
pub(super) mod scenarios;
mod yields;
