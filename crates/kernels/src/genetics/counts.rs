//! Allele counts by population, and the chance of a genotype given them.
//!
//! Allele frequencies have a Dirichlet prior of 1/(alleles at the locus) for each allele, and are integrated out.

use wide::f64x8;

/// A fish's alleles at one locus, numbered from 1 and in ascending order. Haploid is `[a, 0]`, and unscored `[0, 0]`.
pub type Call = [u8; 2];

#[derive(Clone)]
pub struct Counts {
    /// Where each locus starts in a population's row, and last the row's length.
    pub starts: Vec<usize>,
    /// For each population and locus, the total and then each allele's count, the prior included.
    pub rows: Vec<Vec<f64>>,
}

impl Counts {
    /// Puts a fish into a population, or with a `sign` of −1 takes it out.
    pub fn add(&mut self, population: usize, calls: &[Call], sign: f64) {
        let row = &mut self.rows[population];
        self.starts.iter().zip(calls).for_each(|(&start, &call)| add(&mut row[start..], call, sign));
    }

    /// The total and then each allele's count.
    pub fn at(&self, population: usize, locus: usize) -> &[f64] {
        &self.rows[population][self.starts[locus]..self.starts[locus + 1]]
    }

    /// Each allele's count without the prior.
    pub fn observed(&self, population: usize, locus: usize) -> impl Iterator<Item = f64> + Clone {
        let alleles = &self.at(population, locus)[1..];
        alleles.iter().map(|count| (count - 1.0 / alleles.len() as f64).round())
    }

    /// The log-likelihood of a fish in its own population, with its own alleles left out of the counts.
    pub fn left_out(&self, calls: &[Call], population: usize) -> f64 {
        let chances = calls.iter().enumerate().map(|(locus, &call)| chance(self.at(population, locus), call, true));
        chances.map(|(ways, all)| (ways / all).ln()).sum()
    }
}

/// Adds a call to one locus's counts.
#[inline(always)]
pub(super) fn add(counts: &mut [f64], [first, second]: Call, sign: f64) {
    // A missing allele lands on the total, and is taken off again. That is quicker than a branch.
    counts[usize::from(first)] += sign;
    counts[usize::from(second)] += sign;
    counts[0] += sign * f64::from(2 * (i32::from(first != 0) + i32::from(second != 0) - 1));
}

/// The chance of a call as a fraction, without a heterozygote's factor of two, which is alike in every population.
/// `counted` says that the call is itself among the counts, and must be left out.
#[inline(always)]
pub fn chance(counts: &[f64], [first, second]: Call, counted: bool) -> (f64, f64) {
    let (own, twin) = (f64::from(u8::from(counted)), f64::from(u8::from(first == second)));
    let (total, a, b) = (counts[0] - own, counts[usize::from(first)] - own, counts[usize::from(second)] - own);
    let step = 1.0 - 2.0 * own;
    match (first, second) {
        (0, _) => (1.0, 1.0),
        (_, 0) => (a, total),
        _ => (a * (b + twin * step), total * (total + step)),
    }
}

const LANES: usize = 8;

/// The logarithms of the chances of each allele, laid out to score a fish against eight populations at once.
pub struct Likelihoods<'a> {
    counts: &'a Counts,
    /// For each block of populations and each allele: as a fish's first copy, as its second after another allele,
    /// and as its second after the same.
    blocks: Vec<Vec<f64x8>>,
}

impl<'a> Likelihoods<'a> {
    pub fn new(counts: &'a Counts) -> Self {
        let block = |rows: &[Vec<f64>]| {
            let at = |slot: usize| f64x8::from(std::array::from_fn(|lane| rows.get(lane).map_or(1.0, |row| row[slot])));
            let mut table = Vec::with_capacity(3 * rows[0].len());
            for ends in counts.starts.windows(2) {
                let total = at(ends[0]);
                for count in (ends[0]..ends[1]).map(at) {
                    table.extend([count / total, count / (total + 1.0), (count + 1.0) / (total + 1.0)].map(f64x8::ln));
                }
            }
            table
        };
        Self { counts, blocks: counts.rows.chunks(LANES).map(block).collect() }
    }

    /// The fish's log-likelihood in each population.
    pub fn of(&self, calls: &[Call]) -> Vec<f64> {
        let mut entries = Vec::with_capacity(2 * calls.len());
        for (&start, &[first, second]) in self.counts.starts.iter().zip(calls) {
            if first != 0 {
                entries.push(3 * (start + usize::from(first)));
            }
            if second != 0 {
                entries.push(3 * (start + usize::from(second)) + 1 + usize::from(first == second));
            }
        }
        let mut sums = Vec::with_capacity(LANES * self.blocks.len());
        for table in &self.blocks {
            let mut sum = f64x8::ZERO;
            for entry in &entries {
                sum += table[*entry];
            }
            sums.extend(sum.to_array());
        }
        sums.truncate(self.counts.rows.len());
        sums
    }
}

/// The place of the first largest value.
pub fn largest(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

/// Log-likelihoods as likelihoods, scaled so that the largest is 1.
pub fn scaled(mut logarithms: Vec<f64>) -> Vec<f64> {
    let best = logarithms[largest(&logarithms)];
    logarithms.iter_mut().for_each(|value| *value = crate::stats::elementary::exp(*value - best));
    logarithms
}
