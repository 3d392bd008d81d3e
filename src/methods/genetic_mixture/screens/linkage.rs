//! Linkage between pairs of loci, from the correlation r of their allele copies among n fish: n r² is chi-square.

use super::copies::{ALPHA, copies};
use crate::host::Host;
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::order::Order;
use crate::stats::{chi_square, interval::z};

/// The test needs this many fish to carry something other than the commonest genotype.
const FEWEST_VARIANTS: f64 = 5.0;

#[derive(Clone, Default)]
pub(crate) struct Pair {
    pub loci: [usize; 2],
    /// The populations in which both loci vary.
    pub tested: f64,
    pub significant: f64,
    statistic: f64,
    fish: f64,
}

impl Pair {
    pub fn p_value(&self) -> f64 {
        chi_square::tail(self.statistic, self.tested)
    }

    pub fn mean_r_squared(&self) -> f64 {
        self.statistic / self.fish
    }
}

/// The pairs that are linked in over half the populations tested and in all of them together, the tightest first.
pub(crate) fn screen(baseline: &Baseline, host: &Host) -> Vec<Pair> {
    let loci = baseline.genotypes.loci.len();
    let pairs = (0..loci).flat_map(|second| (0..second).map(move |first| [first, second]));
    let mut pairs: Vec<Pair> = pairs.map(|loci| Pair { loci, ..Pair::default() }).collect();
    let critical = z(1.0 - ALPHA).powi(2);
    for (population, fish) in baseline.genotypes.members().iter().enumerate() {
        host.progress("Screening for linkage", population as f64 / baseline.populations() as f64);
        let bits: Vec<Vec<Bits>> = (0..loci).map(|locus| bits(copies(baseline, population, fish, locus))).collect();
        for pair in &mut pairs {
            if let Some((fish, r_squared)) = correlation(&bits[pair.loci[0]], &bits[pair.loci[1]]) {
                pair.tested += 1.0;
                pair.significant += f64::from(u8::from(fish * r_squared > critical));
                pair.statistic += fish * r_squared;
                pair.fish += fish;
            }
        }
    }
    let threshold = ALPHA / pairs.len() as f64;
    pairs.retain(|pair| 2.0 * pair.significant > pair.tested && pair.p_value() < threshold);
    pairs.order_by(|a, b| b.mean_r_squared().total_cmp(&a.mean_r_squared()));
    pairs
}

/// For 64 fish: which are scored, which have a copy, and which have two. Sums are then counts of bits.
type Bits = [u64; 3];

fn bits(copies: impl Iterator<Item = Option<usize>>) -> Vec<Bits> {
    let mut words = Vec::new();
    for (fish, copies) in copies.enumerate() {
        words.resize(fish / 64 + 1, [0; 3]);
        words[fish / 64]
            .iter_mut()
            .take(copies.map_or(0, |copies| copies + 1))
            .for_each(|word| *word |= 1 << (fish % 64));
    }
    words
}

/// The fish scored at both loci, and r² among them.
fn correlation(first: &[Bits], second: &[Bits]) -> Option<(f64, f64)> {
    let both =
        |a: usize, b: usize| f64::from(first.iter().zip(second).map(|(x, y)| (x[a] & y[b]).count_ones()).sum::<u32>());
    let fish = both(0, 0);
    let sum_and_spread = |some: f64, two: f64| {
        let varied = fish - two.max(some - two).max(fish - some) >= FEWEST_VARIANTS;
        varied.then(|| (some + two, some + 3.0 * two - (some + two).powi(2) / fish))
    };
    let (x, y) = (sum_and_spread(both(1, 0), both(2, 0))?, sum_and_spread(both(0, 1), both(0, 2))?);
    let products = both(1, 1) + both(1, 2) + both(2, 1) + both(2, 2) - x.0 * y.0 / fish;
    Some((fish, products * products / (x.1 * y.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected value is from NumPy's `corrcoef` on the fish scored at both loci.
    #[test]
    fn r_squared_matches_numpy() {
        let first = bits((0..100).map(|fish| (fish % 11 != 0).then_some(fish % 3)));
        let second = bits((0..100).map(|fish| (fish % 13 != 0).then_some(if fish % 4 == 0 { 2 } else { fish % 3 })));
        let (fish, r_squared) = correlation(&first, &second).unwrap();
        assert!(fish == 83.0 && (r_squared - 0.508671937243).abs() < 1e-9);
    }
}
