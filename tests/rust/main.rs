//! The tests of the public API, as one program, because each program takes seconds to link.

mod age_composition;
mod brood_table;
mod common;
mod escapement_index;
mod formula;
mod genetic_mixture;
mod mark_recapture;
mod passage;
mod percentile_goal;
mod published;
mod reading;
mod repeated_mark_recapture;
mod run_accounting;
mod run_reconstruction;
mod run_timing;
mod sample_size;
mod spawner_recruit;
mod spawner_surveys;
mod state_space;
mod statistics;
mod stock_run;
mod stratified_mark_recapture;
mod suggest;
mod tables;
mod test_fishery;
