//! Testing a reading against the values.

pub(crate) mod doubts;
pub(crate) mod draft;
pub(crate) mod rounds;
pub(crate) mod sums;
