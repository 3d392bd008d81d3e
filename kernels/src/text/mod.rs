//! What is done to every cell of a table: keeping it, and reading it as a number, a date or words.

pub mod cells;
pub mod checksum;
pub mod date;
pub mod number;
pub mod output;
pub mod pieces;
pub mod words;
