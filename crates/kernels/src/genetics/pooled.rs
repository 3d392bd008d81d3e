//! For the full model: the baseline's counts with each mixture fish added to its present population.
//!
//! Allele frequencies are integrated out. The conditional model's draw is a Metropolis–Hastings proposal, so only a
//! fish that would move costs any more work, and the posterior is that of Pella and Masuda's model.

use super::counts::{Call, Counts, add, chance};
use super::snps::Snps;
use crate::stats::random::Generator;
use rand::RngExt;

pub struct Pooled {
    snps: Snps,
    /// The other loci, and the counts in which only they are kept up.
    loci: Vec<usize>,
    counts: Counts,
    origins: Vec<usize>,
}

impl Pooled {
    pub fn new(baseline: &Counts, fish: &[&[Call]], origins: &[usize]) -> Self {
        let mut counts = baseline.clone();
        fish.iter().zip(origins).for_each(|(calls, origin)| counts.add(*origin, calls, 1.0));
        let (snps, loci): (Vec<usize>, _) =
            (0..counts.starts.len() - 1).partition(|locus| Snps::suits(&counts, fish, *locus));
        Self { snps: Snps::new(&counts, fish, &snps), loci, counts, origins: origins.to_vec() }
    }

    #[inline(never)]
    pub fn accept_or_undo(
        &mut self,
        fish: &[&[Call]],
        likelihoods: &[Vec<f64>],
        generator: &mut Generator,
        proposed: &mut [usize],
    ) {
        for (index, to) in proposed.iter_mut().enumerate() {
            let (from, proposal) = (self.origins[index], &likelihoods[index]);
            if from == *to {
                continue;
            }
            if generator.random::<f64>() * proposal[*to] < proposal[from] * self.odds_of_move(index, fish[index], *to) {
                self.relocate(index, fish[index], *to);
            } else {
                *to = from;
            }
        }
    }

    /// How much likelier a fish would be in `to` than it is among the other fish of its present population.
    fn odds_of_move(&self, fish: usize, calls: &[Call], to: usize) -> f64 {
        let from = self.origins[fish];
        self.loci.iter().fold(self.snps.odds_of_move(fish, from, to), |odds, &locus| {
            let there = chance(self.counts.at(to, locus), calls[locus], false);
            let here = chance(self.counts.at(from, locus), calls[locus], true);
            odds * ((there.0 * here.1) / (there.1 * here.0))
        })
    }

    fn relocate(&mut self, fish: usize, calls: &[Call], to: usize) {
        let from = std::mem::replace(&mut self.origins[fish], to);
        self.snps.relocate(fish, from, to);
        let Counts { starts, rows } = &mut self.counts;
        for (population, sign) in [(from, -1.0), (to, 1.0)] {
            self.loci.iter().for_each(|&locus| add(&mut rows[population][starts[locus]..], calls[locus], sign));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::random::stream;
    use statrs::function::gamma::ln_gamma;

    /// The Dirichlet-multinomial likelihood of all the counts, of which the odds of a move are a ratio.
    fn ln_likelihood(counts: &Counts) -> f64 {
        let of_locus = |own: &[f64]| own[1..].iter().map(|count| ln_gamma(*count)).sum::<f64>() - ln_gamma(own[0]);
        let cells = (0..counts.rows.len()).flat_map(|row| (0..counts.starts.len() - 1).map(move |locus| (row, locus)));
        cells.map(|(population, locus)| of_locus(counts.at(population, locus))).sum()
    }

    #[test]
    fn the_odds_of_moves_follow_the_dirichlet_multinomial_at_every_kind_of_locus() {
        let mut random = stream(1, 0);
        // Seventeen SNPs leave a short block. Then come microsatellites, a haploid SNP and a fixed locus.
        let loci = [&[(2_u8, false); 17][..], &[(5, false), (9, false), (2, true), (1, false)]].concat();
        let mut counts = Counts { starts: vec![0], rows: vec![Vec::new(); 3] };
        for &(alleles, _) in &loci {
            for row in &mut counts.rows {
                let count = |_| f64::from(random.random_range(0..4_u8).pow(3)) + 1.0 / f64::from(alleles);
                let own: Vec<f64> = (0..alleles).map(count).collect();
                row.push(own.iter().sum());
                row.extend(own);
            }
            counts.starts.push(counts.rows[0].len());
        }
        let mut call = |&(alleles, is_haploid): &(u8, bool)| match [0; 2].map(|_| random.random_range(1..=alleles)) {
            _ if random.random_bool(0.15) => [0, 0],
            [first, _] if is_haploid => [first, 0],
            [first, second] => [first.min(second), first.max(second)],
        };
        let calls: Vec<Vec<Call>> = (0..30).map(|_| loci.iter().map(&mut call).collect()).collect();
        let fish: Vec<&[Call]> = calls.iter().map(Vec::as_slice).collect();
        let mut pooled = Pooled::new(&counts, &fish, &[0; 30]);
        assert_eq!(pooled.loci, [17, 18, 19, 20]);
        fish.iter().for_each(|calls| counts.add(0, calls, 1.0));
        for _ in 0..300 {
            let index = random.random_range(0..fish.len());
            let (from, before) = (pooled.origins[index], ln_likelihood(&counts));
            let to = (from + random.random_range(1..3)) % 3;
            counts.add(from, fish[index], -1.0);
            counts.add(to, fish[index], 1.0);
            let (found, expected) = (pooled.odds_of_move(index, fish[index], to).ln(), ln_likelihood(&counts) - before);
            assert!((found - expected).abs() < 1e-5, "{found} against {expected}");
            pooled.relocate(index, fish[index], to);
        }
    }
}
