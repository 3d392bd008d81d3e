//! Loops over bytes that are too hot to build for size.

pub mod checksum;
pub mod output;
