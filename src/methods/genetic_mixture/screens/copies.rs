//! What the tests of equilibrium share.

use super::super::baseline::Baseline;
use kernels::genetics::counts::largest;

/// The significance level of each single test, and of a whole screen after Bonferroni's correction.
pub(crate) const ALPHA: f64 = 0.05;

/// Each fish's copies of the locus's commonest allele in the population, which is how both tests treat a locus
/// of many alleles. `None` where a fish is unscored.
pub(super) fn copies<'a>(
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
