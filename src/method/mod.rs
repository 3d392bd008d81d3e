//! What a method is: its declaration, its options and what it is given. `methods` lists them.

mod inputs;
mod options;
mod spec;

pub(crate) use inputs::Inputs;
pub(crate) use options::{OptionSpec, Options};
pub(crate) use spec::{Example, Method, Topic};
