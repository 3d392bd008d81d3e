//! Stratified estimates of proportions, numbers and mean length.
//!
//! In a stratum of N fish with n sampled, var(p) = (1 − n/N) p(1 − p)/(n − 1). Numbers are N × p summed over the
//! strata, with Goodman's (1960) variance where N is itself an estimate.

use super::read::Fish;
use super::strata::Stratum;
use crate::fishery::ages::effective_sample_size;
use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Design {
    pub finite_population: bool,
    /// A stratum with fewer samples has no composition of its own.
    pub fewest_samples: f64,
    /// Such a stratum takes the composition of all the others, where otherwise it joins its neighbour.
    pub season_fills: bool,
}

pub(super) struct Class {
    pub sampled: f64,
    pub proportion: Estimate,
    /// `None` when no totals were given.
    pub number: Option<Estimate>,
}

pub(super) struct Composition {
    pub classes: Vec<Class>,
    /// The strata with fish but too few samples.
    pub pooled: Vec<String>,
    pub sampled: f64,
    /// `None` when there is no sampling variance.
    pub effective_size: Option<f64>,
    census: bool,
}

/// Neighbouring strata that share one composition.
pub(super) struct Pool {
    pub strata: Range<usize>,
    pub sampled: f64,
    /// The fish that its samples stand for, which is the samples themselves when there are no totals.
    pub weight: Estimate,
}

pub(super) fn total(strata: &[Stratum]) -> Option<Estimate> {
    strata.iter().map(|stratum| stratum.total.as_ref()).sum()
}

/// Groups the strata so that each pool has enough of the fish that `counts`, and names those that had too few.
pub(super) fn pools(strata: &[Stratum], design: Design, counts: &dyn Fn(&Fish) -> bool) -> (Vec<Pool>, Vec<String>) {
    let sizes: Vec<f64> = strata
        .iter()
        .map(|stratum| stratum.fish.iter().filter(|fish| counts(fish)).map(|fish| fish.count).sum())
        .collect();
    let has_fish = |at: usize| strata[at].total.as_ref().is_some_and(|total| total.value() > 0.0);
    let cores: Vec<usize> =
        (0..strata.len()).filter(|at| has_fish(*at) && sizes[*at] >= design.fewest_samples).collect();
    let pool = |range: Range<usize>| {
        let sampled = sizes[range.clone()].iter().sum();
        Pool { weight: total(&strata[range.clone()]).unwrap_or(Estimate::exact(sampled)), sampled, strata: range }
    };
    let thin = (0..strata.len()).filter(|at| has_fish(*at) && !cores.contains(at) && strata.len() > 1);
    let reach = |index: usize| {
        // Strata between two sampled ones go to the nearer, and to the earlier in a tie.
        let edge = |index: usize| cores.get(index).map_or(strata.len(), |next| (cores[index - 1] + next) / 2 + 1);
        if design.season_fills {
            cores[index]..cores[index] + 1
        } else {
            (if index == 0 { 0 } else { edge(index) })..edge(index + 1)
        }
    };
    let pools =
        if cores.is_empty() { vec![pool(0..strata.len())] } else { (0..cores.len()).map(reach).map(pool).collect() };
    (pools, thin.map(|at| strata[at].name.clone()).collect())
}

impl Composition {
    /// `classify` gives a fish's class below `size`, or `None` for a fish that cannot be classed.
    /// The result is `None` with under two such fish, which give no variance.
    pub fn estimate(
        strata: &[Stratum],
        design: Design,
        what: &str,
        size: usize,
        classify: &dyn Fn(&Fish) -> Option<usize>,
    ) -> Option<Self> {
        let tally = |strata: &[Stratum]| {
            let mut counts = vec![0.0; size];
            let classed =
                strata.iter().flat_map(|stratum| &stratum.fish).filter_map(|fish| Some((classify(fish)?, fish.count)));
            classed.for_each(|(class, count)| counts[class] += count);
            counts
        };
        let overall = tally(strata);
        let sampled = Some(overall.iter().sum::<f64>()).filter(|sampled| *sampled >= 2.0)?;
        let (pools, pooled) = pools(strata, design, &|fish| classify(fish).is_some());
        let total = total(strata);
        let mut numbers = vec![Estimate::exact(0.0); size];
        for Pool { strata: range, sampled: n, weight } in &pools {
            let unseen =
                if design.finite_population && total.is_some() { (1.0 - n / weight.value()).max(0.0) } else { 1.0 };
            let label = if pools.len() == 1 {
                format!("{what} samples")
            } else {
                format!("{what} samples, {}", strata[range.start].name)
            };
            let shares: Vec<f64> = tally(&strata[range.clone()]).iter().map(|count| count / n).collect();
            // One fish shows no variance, so the whole sample's stands in.
            let spread: Vec<f64> =
                if *n > 1.0 { shares.clone() } else { overall.iter().map(|count| count / sampled).collect() };
            let errors = Estimate::composition(&label, &spread, unseen / (n - 1.0).max(1.0));
            for ((number, error), share) in numbers.iter_mut().zip(errors).zip(shares) {
                *number += error.apply(share, 1.0) * weight;
            }
        }
        let covered: Estimate = pools.iter().map(|pool| &pool.weight).sum();
        let class = |(number, sampled): (Estimate, f64)| {
            let proportion = &number / &covered;
            let scaled = |total: &Estimate| {
                if total.value() > covered.value() * (1.0 + 1e-12) { &proportion * total } else { number }
            };
            Class { sampled, number: total.as_ref().map(scaled), proportion }
        };
        let classes: Vec<Class> = numbers.into_iter().zip(overall).map(class).collect();
        let effective_size =
            effective_sample_size(classes.iter().map(|class| (class.proportion.value(), class.proportion.variance())));
        let census = design.finite_population && total.is_some_and(|total| total.value() <= sampled);
        Some(Self { classes, pooled, sampled, effective_size, census })
    }

    /// Wilson's score interval, on the sample size that would give this variance in a simple random sample.
    pub fn proportion_interval(&self, class: &Class, level: f64) -> Interval {
        let (p, variance) = (class.proportion.value().min(1.0), class.proportion.variance());

        // A rare class that a large stratum happened to miss looks too precise, so the whole sample's size caps its own.
        let own = if variance > 1e-18 { p * (1.0 - p) / variance + 1.0 } else { f64::INFINITY };
        let n = own.min(self.effective_size.unwrap_or(if self.census { f64::INFINITY } else { self.sampled }));
        let pull = z(level).powi(2) / n;
        let (centre, reach) = (p + pull / 2.0, (pull * p * (1.0 - p) + pull * pull / 4.0).sqrt());
        let ends = ((centre - reach) / (1.0 + pull), (centre + reach) / (1.0 + pull));
        Interval::new(ends, "Wilson score on the effective sample size").within(0.0, 1.0)
    }

    /// The proportion's interval times the total, widened on the log scale by the total's own error.
    pub fn number_interval(&self, class: &Class, number: &Estimate, total: f64, level: f64) -> Interval {
        let (p, ends) = (class.proportion.value(), self.proportion_interval(class, level));
        let extra =
            ((number.variance() - class.proportion.variance() * total * total) / number.value().powi(2)).max(0.0);
        let widen = |end: f64, side: f64| match p > 0.0 && end > 0.0 {
            true => number.value() * (side * (end / p).ln().hypot(z(level) * extra.ln_1p().sqrt())).exp(),
            false => end * total,
        };
        let seen = class.sampled.min(number.value());
        Interval::new((widen(ends.lower, -1.0), widen(ends.upper, 1.0)), ends.method).within(seen, f64::INFINITY)
    }
}

pub(super) struct Lengths {
    pub mean: f64,
    /// `None` for a single fish.
    pub se: Option<f64>,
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
            mean,
        })
    }
}
