//! What is done to every genotype of a file, and at every sweep of a mixture's Markov chain.

pub mod alleles;
pub mod calls;
pub mod counts;
pub mod dirichlet;
pub mod line;
pub mod pooled;
pub mod record;
pub mod sketches;
mod snps;
pub mod sweep;
