//! Two-event tagging experiments.

pub(crate) mod columns;
pub(crate) mod estimator;
pub(crate) mod experiments;
pub(crate) mod marks;
pub(crate) mod reviews;
