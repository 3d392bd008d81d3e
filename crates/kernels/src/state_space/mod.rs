//! The posterior density of the age-structured state-space model.

mod calendar;
pub mod calibration;
mod cells;
mod common_errors;
pub mod density;
mod harvest_rates;
mod maturity;
mod measurements;
pub mod states;
pub mod stock;
#[cfg(test)]
mod tests;
