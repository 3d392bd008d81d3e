//! What a method is: its declaration, its options and what it is given. `methods` lists them.

mod inputs;
mod measured;
pub(crate) mod one_of;
mod options;
mod spec;
mod write_up;

pub(crate) use inputs::{FileRead, Inputs};
pub(crate) use measured::Measured;
pub(crate) use one_of::{OneOf, one_of};
pub(crate) use options::{OptionSpec, Options};
pub(crate) use spec::{Example, Method, Topic};
pub(crate) use write_up::write_up;
