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
mod sample_size;
mod sensitivity;
mod spawner_recruit;
mod state_space;
mod stock_run;
mod stratified_mark_recapture;
mod test_fishery;

/// In the order that the page lists them.
pub(crate) fn catalogue() -> Vec<&'static Method> {
    let listed: [Option<&'static Method>; 15] = [
        (&mark_recapture::METHOD).into(),
        (&stratified_mark_recapture::METHOD).into(),
        (&run_accounting::METHOD).into(),
        (&run_reconstruction::METHOD).into(),
        (&age_composition::METHOD).into(),
        (&brood_table::METHOD).into(),
        (&stock_run::METHOD).into(),
        (&genetic_mixture::METHOD).into(),
        (&spawner_recruit::METHOD).into(),
        (&state_space::METHOD).into(),
        (&percentile_goal::METHOD).into(),
        (&test_fishery::METHOD).into(),
        (&run_timing::METHOD).into(),
        (&formula::METHOD).into(),
        (&sample_size::METHOD).into(),
    ];
    listed.into_iter().flatten().collect()
}

pub(crate) fn find(name: &str) -> Result<&'static Method> {
    catalogue().into_iter().find(|method| method.name == name).ok_or_else(|| {
        let known: Vec<&str> = catalogue().iter().map(|method| method.name).collect();
        Error::new(format!("There is no method called {}.", quoted(name)), format!("Use one of: {}.", known.join(", ")))
    })
}
