//! From records of text to the table that a method is given.

pub(crate) mod adding;
pub(crate) mod conventions;
pub(crate) mod days;
pub(crate) mod offers;
pub(crate) mod parse;
pub(crate) mod repeats;
pub(crate) mod table;
pub(crate) mod tracing;
