//! The exact test of Hardy–Weinberg proportions, in each population at each diploid locus.

use super::copies::{ALPHA, copies};
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::stats::chi_square;
use kernels::genetics::counts::scaled;

/// The tests of one locus across populations, or of one population across loci.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tests {
    pub made: f64,
    pub significant: f64,
    fisher: f64,
    heterozygotes: f64,
    expected: f64,
}

impl Tests {
    /// By Fisher's method, which errs on the cautious side with exact tests.
    pub fn p_value(&self) -> f64 {
        chi_square::tail(self.fisher, 2.0 * self.made)
    }

    /// Above zero when heterozygotes are lacking.
    pub fn f_is(&self) -> f64 {
        1.0 - self.heterozygotes / self.expected
    }
}

/// By locus, and by population.
pub(crate) fn screen(baseline: &Baseline) -> [Vec<Tests>; 2] {
    let loci = &baseline.genotypes.loci;
    let (mut by_locus, mut by_population) =
        (vec![Tests::default(); loci.len()], vec![Tests::default(); baseline.populations()]);
    for (population, fish) in baseline.genotypes.members().iter().enumerate() {
        for locus in (0..loci.len()).filter(|locus| !loci[*locus].haploid) {
            let mut genotypes = [0; 3];
            copies(baseline, population, fish, locus).flatten().for_each(|copies| genotypes[copies] += 1);
            let [rare, common] = [0, 2].map(|homozygous| (2 * genotypes[homozygous] + genotypes[1]) as f64);
            if rare.min(common) < 2.0 {
                continue;
            }
            let p_value = exact_test(genotypes);
            for tests in [&mut by_locus[locus], &mut by_population[population]] {
                tests.made += 1.0;
                tests.significant += f64::from(u8::from(p_value < ALPHA));
                tests.fisher -= 2.0 * p_value.ln();
                tests.heterozygotes += genotypes[1] as f64;
                tests.expected += rare * common / (rare + common - 1.0);
            }
        }
    }
    [by_locus, by_population]
}

/// The chance, given the alleles, of a number of heterozygotes no likelier than the one seen.
fn exact_test([first, heterozygotes, second]: [usize; 3]) -> f64 {
    let [a, b] = [first, second].map(|homozygotes| 2 * homozygotes + heterozygotes);
    let mut logarithms = vec![0.0];
    for fewer in (a % 2..a.min(b)).step_by(2) {
        let ratio = (a - fewer) as f64 * (b - fewer) as f64 / ((fewer + 1) as f64 * (fewer + 2) as f64);
        logarithms.push(logarithms[fewer / 2] + ratio.ln());
    }
    let chances = scaled(logarithms);
    let seen = chances[heterozygotes / 2] * (1.0 + 1e-9);
    chances.iter().filter(|chance| **chance <= seen).sum::<f64>() / chances.iter().sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::exact_test;

    /// Expected values are from Levene's distribution in exact fractions, with Python's `math.factorial`.
    #[test]
    fn p_values_match_the_factorial_formula() {
        for (genotypes, expected) in [
            ([8, 5, 87], 2.130704e-08),
            ([0, 21, 79], 5.936452e-01),
            ([10, 40, 10], 1.912101e-02),
            ([3, 0, 3], 2.164502e-02),
        ] {
            assert!((exact_test(genotypes) / expected - 1.0).abs() < 1e-6, "{genotypes:?}");
        }
    }
}
