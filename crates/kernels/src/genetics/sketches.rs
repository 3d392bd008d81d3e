//! A quick search for fish whose genotypes may be alike.

use super::counts::Call;

pub struct Sketches {
    /// For each fish.
    words: usize,
    bits: Vec<[u64; 3]>,
}

impl Sketches {
    pub fn new(fish: &[&[Call]], loci: usize) -> Self {
        Self { words: loci.div_ceil(64), bits: fish.iter().flat_map(|calls| calls.chunks(64).map(sketch)).collect() }
    }

    /// The earlier fish that are not seen to differ from this one at more than `allowed` loci.
    pub fn earlier_within(&self, fish: usize, allowed: usize) -> Vec<usize> {
        let own = &self.bits[fish * self.words..][..self.words];
        let is_near = |earlier: &usize| {
            let mut differences = 0;
            own.iter().zip(&self.bits[earlier * self.words..]).all(|(a, b)| {
                differences += (a[0] & b[0] & ((a[1] ^ b[1]) | (a[2] ^ b[2]))).count_ones() as usize;
                differences <= allowed
            })
        };
        (0..fish).filter(is_near).collect()
    }
}

/// One bit for each locus: whether it is scored, and whether each allele's number is odd. Calls whose bits differ
/// are different, which rules out nearly every pair in one step.
fn sketch(calls: &[Call]) -> [u64; 3] {
    calls.iter().fold([0; 3], |bits, &[a, b]| {
        [bits[0] << 1 | u64::from(a != 0), bits[1] << 1 | u64::from(a & 1), bits[2] << 1 | u64::from(b & 1)]
    })
}
