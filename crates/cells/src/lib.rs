//! What is done to every cell of a table: keeping it, and reading it as a number, a date, a time or words.
//!
//! This crate is built for speed, and those that call it for size.

pub mod date;
pub mod number;
pub mod pieces;
pub mod store;
pub mod time;
pub mod words;
