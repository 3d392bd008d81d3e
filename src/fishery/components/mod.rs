//! A run's components: its harvests and its count.

pub(crate) mod harvests;
pub(crate) mod indices;
pub(crate) mod names;
mod questions;
pub(crate) mod reviews;
mod role;
pub(crate) mod roles;
pub(crate) mod sums;
