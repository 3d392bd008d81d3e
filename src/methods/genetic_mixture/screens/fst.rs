//! F_ST between pairs of populations, by analysis of variance on allele counts, summed over loci.

use crate::host::Host;
use crate::methods::genetic_mixture::baseline::Baseline;

struct Sampled {
    copies: f64,
    frequencies: Vec<f64>,
    /// The sum of squares within the population.
    within: f64,
}

/// A symmetric matrix. It holds NaN for two populations that vary at no locus that both have scored.
pub(crate) fn pairwise(baseline: &Baseline, host: &Host) -> Vec<Vec<f64>> {
    let sampled = |population: usize, locus: usize| {
        let counts = baseline.counts.observed(population, locus);
        let copies: f64 = counts.clone().sum();
        let frequencies: Vec<f64> = counts.map(|count| count / copies).collect();
        Sampled { copies, within: copies * frequencies.iter().map(|p| p * (1.0 - p)).sum::<f64>(), frequencies }
    };
    let (populations, loci) = (baseline.populations(), baseline.genotypes.loci.len());
    let all: Vec<Vec<Sampled>> =
        (0..populations).map(|population| (0..loci).map(|locus| sampled(population, locus)).collect()).collect();
    let mut matrix = vec![vec![0.0; populations]; populations];
    for (second, own) in all.iter().enumerate() {
        host.progress("Comparing populations", (second as f64 / populations as f64).powi(2));
        for (first, other) in all[..second].iter().enumerate() {
            matrix[first][second] = between(own, other);
            matrix[second][first] = matrix[first][second];
        }
    }
    matrix
}

fn between(first: &[Sampled], second: &[Sampled]) -> f64 {
    let (mut among, mut total) = (0.0, 0.0);
    for (a, b) in first.iter().zip(second).filter(|(a, b)| a.copies > 1.0 && b.copies > 1.0) {
        let size = 2.0 * a.copies * b.copies / (a.copies + b.copies);
        let distance: f64 = a.frequencies.iter().zip(&b.frequencies).map(|(p, q)| (p - q).powi(2)).sum();
        let within = (a.within + b.within) / (a.copies + b.copies - 2.0);
        let component = distance / 2.0 - within / size;
        among += component;
        total += component + within;
    }
    among / total
}
