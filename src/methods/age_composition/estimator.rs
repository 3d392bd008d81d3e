//! Mean length, weighted by stratum. Ages and sexes are estimated in `fishery::ages::stratified`.

use crate::fishery::ages::Fish;
use crate::fishery::ages::stratified::{Design, Pool, Stratum, pools};

#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub mean: f64,
    /// `None` for a single fish.
    pub se: Option<f64>,
    /// Of that SE, from the equally weighted fish that these are worth.
    pub freedom: f64,
    pub least: f64,
    pub most: f64,
}

/// Each measured fish, with the number of fish in its stratum that it stands for.
pub(super) fn weighted_lengths(strata: &[Stratum], design: Design, weighted: bool) -> Vec<(Fish, f64)> {
    let (pools, _) = pools(strata, design, &|fish| fish.length.is_some());
    let weigh = |pool: Pool| {
        let weight = if weighted { pool.weight.value() / pool.sampled } else { 1.0 };
        let fish = strata[pool.strata].iter().flat_map(|stratum| &stratum.fish);
        fish.filter(|fish| fish.length.is_some() && fish.count > 0.0).map(move |fish| (*fish, weight))
    };
    pools.into_iter().flat_map(weigh).collect()
}

impl Lengths {
    /// A weighted mean with its linearised variance, which is s²/n when the weights are equal.
    pub fn of(measured: &[(Fish, f64)], wanted: &dyn Fn(&Fish) -> bool) -> Option<Self> {
        let chosen = measured.iter().filter(|(fish, _)| wanted(fish));
        let chosen: Vec<_> = chosen.filter_map(|(fish, weight)| Some((fish.length?, fish.count, *weight))).collect();
        let fish = || chosen.iter().copied();
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            fish().map(|(length, count, weight)| count * term(length, weight)).sum::<f64>()
        };
        let (n, weights) = (sum(&|_, _| 1.0), sum(&|_, weight| weight));
        let mean = sum(&|length, weight| length * weight) / weights;
        let squares = sum(&|length, weight| (weight * (length - mean)).powi(2));
        Some(Self {
            least: fish().map(|(length, ..)| length).reduce(f64::min)?,
            most: fish().map(|(length, ..)| length).reduce(f64::max)?,
            se: (n > 1.0).then(|| (squares * n / (n - 1.0)).sqrt() / weights),
            freedom: (weights * weights / sum(&|_, weight| weight * weight) - 1.0).max(1.0),
            mean,
        })
    }
}
