//! What hand-offs keep, fits that could mislead, and results that must not depend on how a table is laid out.

mod allocation;
mod chain;
mod failures;
mod fits;
mod handoffs;
mod invariance;
mod proportions;
mod reports;
mod samples;

/// The tables of tests/cases/statistics are invented, apart from ADF&G's Kenai and Buskin figures.
mod cases {
    crate::kinds!(crate::common::cases::Cases("statistics"); chain, fit, interval, order, units);
}

/// The tables of tests/cases/defaults are invented.
mod defaults {
    crate::kinds!(crate::common::cases::Cases("defaults"); accounting, days, forecast, limits, passage, prior, reconstruction, risk, spawner_recruit, stock_run, surveys, zeros);
}
