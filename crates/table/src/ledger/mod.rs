//! Every column that holds values is used, or is proven not to matter, or was left out by the user.
//! Anything else is a question.

pub(crate) mod audit;
pub(crate) mod entries;
pub(crate) mod entry;
mod proofs;
mod readings;
