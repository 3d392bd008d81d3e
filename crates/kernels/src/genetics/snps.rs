//! The full model's counts at diploid loci with two alleles, four loci to a SIMD register.

use super::counts::{Call, Counts};
use wide::{f32x4, f64x4};

const LANES: usize = 4;
/// Below this, `f32` counts whole and half alleles exactly, and the odds of three loci together cannot overflow it.
const MOST_ALLELES: f64 = 1e5;
const BLOCKS_IN_RANGE: usize = 3;

/// One fish's genotypes at four loci.
struct Pattern {
    /// Its copies of each allele.
    copies: [f32x4; 2],
    /// Masks: whether its first and second copies are of the first allele, and whether it is scored.
    is_first: [f32x4; 2],
    is_scored: f32x4,
    /// 1 for a homozygote.
    twin: f32x4,
}

impl Pattern {
    /// Two bits for each locus hold 0 when it is unscored, and otherwise 1 more than the copies of the second allele.
    fn new(code: usize) -> Self {
        let lanes = |values: [f32; 4]| f32x4::new(std::array::from_fn(|lane| values[(code >> (2 * lane)) & 3]));
        let copies = [lanes([0.0, 2.0, 1.0, 0.0]), lanes([0.0, 0.0, 1.0, 2.0])];
        Self {
            copies,
            is_first: [copies[0].simd_gt(f32x4::ZERO), copies[0].simd_gt(f32x4::ONE)],
            is_scored: (copies[0] + copies[1]).simd_gt(f32x4::ZERO),
            twin: lanes([0.0, 1.0, 0.0, 1.0]),
        }
    }
}

pub(super) struct Snps {
    blocks: usize,
    /// Population by population and block by block, the count of each allele.
    counts: Vec<[f32x4; 2]>,
    /// Fish by fish and block by block, the place in `patterns`.
    codes: Vec<u8>,
    patterns: Box<[Pattern; 256]>,
}

impl Snps {
    /// `counts` include the fish, any of which may yet join any population.
    pub fn suits(counts: &Counts, fish: &[&[Call]], locus: usize) -> bool {
        let has_room = |population| counts.at(population, locus)[0] + 2.0 * (fish.len() as f64) < MOST_ALLELES;
        counts.at(0, locus).len() == 3
            && fish.iter().all(|calls| (calls[locus][0] == 0) == (calls[locus][1] == 0))
            && (0..counts.rows.len()).all(has_room)
    }

    pub fn new(all: &Counts, fish: &[&[Call]], loci: &[usize]) -> Self {
        let (mut counts, mut codes) = (Vec::new(), Vec::new());
        for population in 0..all.rows.len() {
            counts.extend(loci.chunks(LANES).map(|block| {
                let count =
                    |lane, allele: usize| block.get(lane).map_or(9.0, |at: &usize| all.at(population, *at)[allele]);
                [1, 2].map(|allele| f32x4::new(std::array::from_fn(|lane| count(lane, allele) as f32)))
            }));
        }
        for calls in fish {
            let add = |code: u8, locus: &usize| (code << 2) | (calls[*locus][0] + calls[*locus][1]).saturating_sub(1);
            codes.extend(loci.chunks(LANES).map(|block| block.iter().rev().fold(0, add)));
        }
        Self {
            blocks: loci.len().div_ceil(LANES),
            counts,
            codes,
            patterns: Box::new(std::array::from_fn(Pattern::new)),
        }
    }

    /// The product over these loci of `chance` in `to` over that in `from`, where the fish is counted.
    pub fn odds_of_move(&self, fish: usize, from: usize, to: usize) -> f64 {
        let [from, to] = [from, to].map(|population| &self.counts[population * self.blocks..][..self.blocks]);
        let (one, mut odds, mut lately) = (f32x4::ONE, f64x4::ONE, f32x4::ONE);
        let widened = |lanes: f32x4| f64x4::new(lanes.to_array().map(f64::from));
        for (at, code) in self.codes[fish * self.blocks..][..self.blocks].iter().enumerate() {
            let Pattern { is_first: [first, second], is_scored, twin, .. } = self.patterns[usize::from(*code)];
            let ([a, b], [own_a, own_b]) = (to[at], from[at].map(|count| count - one));
            let there = first.select(a, b) * (second.select(a, b) + twin);
            let here = first.select(own_a, own_b) * (second.select(own_a, own_b) - twin);
            let (all_there, all_here) = (a + b, own_a + own_b);
            let ratio = there * all_here * (all_here + one) / (here * all_there * (all_there + one));
            lately *= is_scored.select(ratio, one);
            if at % BLOCKS_IN_RANGE == BLOCKS_IN_RANGE - 1 {
                (odds, lately) = (odds * widened(lately), one);
            }
        }
        (odds * widened(lately)).to_array().iter().product()
    }

    pub fn relocate(&mut self, fish: usize, from: usize, to: usize) {
        let codes = &self.codes[fish * self.blocks..][..self.blocks];
        for (population, sign) in [(from, -f32x4::ONE), (to, f32x4::ONE)] {
            for ([a, b], code) in self.counts[population * self.blocks..].iter_mut().zip(codes) {
                let copies = self.patterns[usize::from(*code)].copies;
                (*a, *b) = (*a + sign * copies[0], *b + sign * copies[1]);
            }
        }
    }
}
