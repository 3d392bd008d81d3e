//! What several methods share, each read and checked in one place.

pub(crate) mod ages;
pub(crate) mod broods;
pub(crate) mod components;
pub(crate) mod daily;
pub(crate) mod goals;
pub(crate) mod tagging;
