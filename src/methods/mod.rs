//! One folder for each method, and the catalogue that lists them.

mod age_composition;
mod brood_table;
mod catch_allocation;
mod escapement_index;
mod forecast;
mod formula;
mod genetic_mixture;
mod mark_recapture;
pub(crate) mod passage;
mod percentile_goal;
mod repeated_mark_recapture;
mod risk_goal;
mod run_accounting;
mod run_reconstruction;
mod run_timing;
pub(crate) mod sample_size;
mod spawner_recruit;
mod spawner_surveys;
mod state_space;
mod stock_run;
mod stratified_mark_recapture;
mod test_fishery;

use crate::error::{Error, Result, quoted};
use crate::method::{Inputs, Method};
use crate::report::Report;

type Run = fn(&Inputs, &mut Report) -> Result<()>;

/// In the order that the page lists them.
pub(crate) static CATALOGUE: &[(&Method, Run)] = &[
    (&mark_recapture::spec::METHOD, mark_recapture::run),
    (&stratified_mark_recapture::spec::METHOD, stratified_mark_recapture::run),
    (&repeated_mark_recapture::spec::METHOD, repeated_mark_recapture::run),
    (&passage::spec::METHOD, passage::run),
    (&spawner_surveys::spec::METHOD, spawner_surveys::run),
    (&escapement_index::spec::METHOD, escapement_index::run),
    (&run_accounting::spec::METHOD, run_accounting::run),
    (&run_reconstruction::spec::METHOD, run_reconstruction::run),
    (&age_composition::spec::METHOD, age_composition::run),
    (&brood_table::spec::METHOD, brood_table::run),
    (&stock_run::spec::METHOD, stock_run::run),
    (&genetic_mixture::spec::METHOD, genetic_mixture::run),
    (&catch_allocation::spec::METHOD, catch_allocation::run),
    (&spawner_recruit::spec::METHOD, spawner_recruit::run),
    (&state_space::spec::METHOD, state_space::run),
    (&percentile_goal::spec::METHOD, percentile_goal::run),
    (&risk_goal::spec::METHOD, risk_goal::run),
    (&test_fishery::spec::METHOD, test_fishery::run),
    (&run_timing::spec::METHOD, run_timing::run),
    (&forecast::spec::METHOD, forecast::run),
    (&formula::spec::METHOD, formula::run),
    (&sample_size::spec::METHOD, sample_size::run),
];

pub(crate) fn find(name: &str) -> Result<(&'static Method, Run)> {
    CATALOGUE.iter().copied().find(|(method, _)| method.name == name).ok_or_else(|| {
        let known: Vec<&str> = CATALOGUE.iter().map(|(method, _)| method.name).collect();
        Error::new(format!("There is no method called {}.", quoted(name)), format!("Use one of: {}.", known.join(", ")))
    })
}
