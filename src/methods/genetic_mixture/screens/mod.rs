//! Screens of the baseline: whether it meets the model's assumptions, and how distinct its populations are.

pub(super) mod fst;
pub(super) mod hardy_weinberg;
pub(super) mod linkage;

use super::baseline::Baseline;
use super::counts::largest;

/// The significance level of each single test, and of a whole screen after Bonferroni's correction.
pub(super) const ALPHA: f64 = 0.05;

/// Each fish's copies of the locus's commonest allele in the population, which is how both tests treat a locus
/// of many alleles. `None` where a fish is unscored.
fn copies<'a>(
    baseline: &'a Baseline,
    population: usize,
    fish: &'a [usize],
    locus: usize,
) -> impl Iterator<Item = Option<usize>> + 'a {
    let commonest = largest(&baseline.counts.at(population, locus)[1..]) as u8 + 1;
    fish.iter().map(move |fish| {
        let call = baseline.genotypes.of(*fish)[locus];
        (call[0] != 0).then(|| usize::from(call[0] == commonest) + usize::from(call[1] == commonest))
    })
}
