//! One folder for each method, and the catalogue that lists them.

mod inputs;
mod options;
mod spec;

pub(crate) use inputs::Inputs;
pub(crate) use options::{OptionSpec, Options};
pub(crate) use spec::{Example, Method, Question};

use crate::error::{Error, Result, quoted};

mod age_composition;
mod brood_table;
mod escapement_goals;
mod formula;
mod genetic_mixture;
mod mark_recapture;
mod percentile_goal;
mod run_accounting;
mod run_reconstruction;
mod run_timing;
pub(crate) mod sample_size;
mod sensitivity;
mod spawner_recruit;
mod state_space;
mod stock_run;
mod stratified_mark_recapture;
mod test_fishery;

/// In the order that the page lists them.
pub(crate) static CATALOGUE: &[&Method] = &[
    &mark_recapture::METHOD,
    &stratified_mark_recapture::METHOD,
    &run_accounting::METHOD,
    &run_reconstruction::METHOD,
    &age_composition::METHOD,
    &brood_table::METHOD,
    &stock_run::METHOD,
    &genetic_mixture::METHOD,
    &spawner_recruit::METHOD,
    &state_space::METHOD,
    &percentile_goal::METHOD,
    &test_fishery::METHOD,
    &run_timing::METHOD,
    &formula::METHOD,
    &sample_size::METHOD,
];

pub(crate) fn find(name: &str) -> Result<&'static Method> {
    CATALOGUE.iter().copied().find(|method| method.name == name).ok_or_else(|| {
        let known: Vec<&str> = CATALOGUE.iter().map(|method| method.name).collect();
        Error::new(format!("There is no method called {}.", quoted(name)), format!("Use one of: {}.", known.join(", ")))
    })
}
