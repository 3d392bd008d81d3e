//! A run's components: its harvests and its count.

pub(crate) mod harvests;
pub(crate) mod indices;
pub(crate) mod names;
pub(crate) mod reviews;
pub(crate) mod roles;
pub(crate) mod sums;
