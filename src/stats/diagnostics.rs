//! Convergence diagnostics for Markov chains.
