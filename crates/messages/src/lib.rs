//! What is said to the user about their input: errors, questions, and the choices that settle them.

pub mod choice;
pub mod error;
pub mod question;
pub mod text;
