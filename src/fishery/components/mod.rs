//! A run's components: its harvests and its count.

pub(crate) mod roles;
