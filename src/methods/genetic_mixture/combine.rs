//! Strata added up, draw by draw, by their harvest or CPUE.

use super::estimator::Fitted;
use super::strata::Weight;
use crate::stats::random::Generator;
use rand_distr::{Distribution, LogNormal};

/// For each group, its draws.
pub(super) type Draws = Vec<Vec<f64>>;

pub(super) struct Season<'a> {
    pub year: Option<i32>,
    /// Each stratum with its harvest or CPUE by group.
    pub strata: Vec<(&'a Fitted<'a>, Draws)>,
    pub totals: Draws,
    pub proportions: Draws,
}

/// One for each year that has a harvest or CPUE above zero.
pub(super) fn seasons<'a>(fitted: &'a [Fitted], generator: &mut Generator) -> Vec<Season<'a>> {
    let weighted: Vec<(&Fitted, Weight)> = fitted.iter().filter_map(|one| Some((one, one.stratum.weight?))).collect();
    let years = weighted.chunk_by(|a, b| a.0.stratum.year == b.0.stratum.year);
    years
        .filter(|strata| strata.iter().any(|(_, weight)| weight.value > 0.0))
        .map(|strata| season(strata, generator))
        .collect()
}

fn season<'a>(weighted: &[(&'a Fitted, Weight)], generator: &mut Generator) -> Season<'a> {
    let length = weighted.iter().map(|(one, _)| one.posterior.draws[0].len()).max().unwrap_or(0);
    let mut totals = vec![vec![0.0; length]; weighted[0].0.posterior.draws.len()];
    let mut strata = Vec::new();
    for &(fitted, Weight { value, se }) in weighted {
        let error = LogNormal::from_mean_cv(1.0, se / value).ok().filter(|_| value > 0.0 && se > 0.0);
        let sizes: Vec<f64> = (0..length).map(|_| value * error.map_or(1.0, |error| error.sample(generator))).collect();
        // A stratum that was run again may have kept a different number of draws.
        let of_group = |draws: &Vec<f64>| {
            sizes.iter().enumerate().map(|(at, size)| size * draws[at * draws.len() / length]).collect()
        };
        let amounts: Draws = fitted.posterior.draws.iter().map(of_group).collect();
        totals.iter_mut().flatten().zip(amounts.iter().flatten()).for_each(|(total, amount)| *total += amount);
        strata.push((fitted, amounts));
    }
    let all: Vec<f64> = (0..length).map(|at| totals.iter().map(|group| group[at]).sum()).collect();
    let proportions =
        totals.iter().map(|group| group.iter().zip(&all).map(|(part, all)| part / all).collect()).collect();
    Season { year: weighted[0].0.stratum.year, strata, totals, proportions }
}
