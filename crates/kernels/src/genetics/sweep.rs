//! One sweep: drawing each fish's population, with chance proportional to proportion × likelihood.

use crate::genetics::counts::largest;
use crate::order::Order;
use crate::stats::random::Generator;
use rand::{Rng, RngExt};
use std::ops::Range;
use wide::{f32x8, i32x8};

const LANES: usize = 8;

/// A population is in a block's shortlist when some fish has at least this share of its best likelihood there.
/// This sets only the speed: the draw is exact whatever it is.
const SHORTLISTED: f64 = 3e-4;

/// Proportions are raised to this, and smaller scaled likelihoods are taken as zero, so that no product is a
/// subnormal `f32`, which is slow.
pub const TINY: f64 = 1e-18;

/// Draws for every fish from its row of `likelihoods`. The twin that `Blocks` is tested and timed against.
#[inline(never)]
pub fn plain(likelihoods: &[Vec<f64>], proportions: &[f64], generator: &mut Generator, origins: &mut [usize]) {
    for (origin, likelihoods) in origins.iter_mut().zip(likelihoods) {
        *origin = draw_one(likelihoods, proportions, generator);
    }
}

fn draw_one(likelihoods: &[f64], proportions: &[f64], generator: &mut Generator) -> usize {
    let mut weights = likelihoods.iter().zip(proportions).map(|(likelihood, proportion)| likelihood * proportion);
    let mut rest = generator.random::<f64>() * weights.clone().sum::<f64>();
    let passes = |weight: f64| {
        rest -= weight;
        rest < 0.0
    };
    weights.position(passes).unwrap_or_else(|| largest(likelihoods))
}

/// Eight fish of like origin, one to a SIMD lane.
struct Block {
    /// A short block repeats its last fish.
    fish: [usize; LANES],
    shortlist: Range<usize>,
    /// Each fish's largest likelihood off the shortlist. Proportions sum to 1, so this bounds the weight left out.
    bound: f32x8,
}

/// The SIMD sweep. A fish is drawn from its block's shortlist, or with the small chance of `bound` from the rest.
pub struct Blocks<'a> {
    likelihoods: &'a [Vec<f64>],
    blocks: Vec<Block>,
    /// The shortlists end to end, each in ascending order, and the block's likelihoods in those populations.
    populations: Vec<usize>,
    weights: Vec<f32x8>,
    narrowed: Vec<f32>,
    running: Vec<f32x8>,
}

impl<'a> Blocks<'a> {
    pub fn new(likelihoods: &'a [Vec<f64>]) -> Self {
        Self::with_shortlists(likelihoods, SHORTLISTED)
    }

    fn with_shortlists(likelihoods: &'a [Vec<f64>], shortlisted: f64) -> Self {
        let count = likelihoods[0].len();
        let mut order: Vec<(usize, usize)> = likelihoods.iter().map(|row| largest(row)).zip(0..).collect();
        order.order();
        let (mut blocks, mut populations, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for members in order.chunks(LANES) {
            let fish = std::array::from_fn(|lane| members[lane.min(members.len() - 1)].1);
            let rows = fish.map(|fish: usize| &likelihoods[fish]);
            let (start, mut bound) = (populations.len(), f32x8::ZERO);
            for population in 0..count {
                let lanes = rows.map(|row| row[population]);
                let narrowed = f32x8::from(lanes.map(|value| if value < TINY { 0.0 } else { value as f32 }));
                if lanes.iter().any(|value| *value >= shortlisted) {
                    populations.push(population);
                    weights.push(narrowed);
                } else {
                    bound = bound.fast_max(narrowed);
                }
            }
            blocks.push(Block { fish, shortlist: start..populations.len(), bound });
        }
        Self {
            likelihoods,
            blocks,
            populations,
            weights,
            narrowed: vec![0.0; count],
            running: vec![f32x8::ZERO; count],
        }
    }

    /// Never inlined, because a browser optimises a function only between calls, and a chain is one long call.
    #[inline(never)]
    pub fn sweep(&mut self, proportions: &[f64], generator: &mut Generator, origins: &mut [usize]) {
        self.narrowed.iter_mut().zip(proportions).for_each(|(narrow, wide)| *narrow = *wide as f32);
        let narrowed = &self.narrowed[..];
        for block in &self.blocks {
            let shortlist = &self.populations[block.shortlist.clone()];
            let weights = &self.weights[block.shortlist.clone()];
            let running = &mut self.running[..shortlist.len()];
            let mut total = f32x8::ZERO;
            for at in 0..shortlist.len() {
                total += weights[at] * f32x8::splat(narrowed[shortlist[at]]);
                running[at] = total;
            }
            let target = uniforms(generator) * (total + block.bound);
            let mut passed = i32x8::ZERO;
            for sum in running {
                // A true lane of a comparison is −1 as an integer.
                passed -= sum.simd_le(target).to_bits().cast_signed();
            }
            for (lane, &passed) in passed.as_array().iter().enumerate() {
                let fish = block.fish[lane];
                origins[fish] = match shortlist.get(passed as usize) {
                    Some(population) => *population,
                    None => {
                        let excess = f64::from((target - total).to_array()[lane]);
                        off_shortlist(&self.likelihoods[fish], proportions, shortlist, excess, generator)
                    }
                };
            }
        }
    }
}

/// The population that `excess` falls on among those off the shortlist. If it falls in the slack of the bound, the
/// fish is drawn afresh from them all, which leaves every chance exactly as it should be.
#[cold]
fn off_shortlist(
    likelihoods: &[f64],
    proportions: &[f64],
    shortlist: &[usize],
    mut excess: f64,
    generator: &mut Generator,
) -> usize {
    let mut shortlist = shortlist.iter().peekable();
    for (population, (likelihood, proportion)) in likelihoods.iter().zip(proportions).enumerate() {
        if shortlist.next_if_eq(&&population).is_none() {
            excess -= likelihood * proportion;
            if excess < 0.0 {
                return population;
            }
        }
    }
    draw_one(likelihoods, proportions, generator)
}

/// Eight numbers from 0 to just under 1, each of 24 random bits.
#[inline]
fn uniforms(generator: &mut Generator) -> f32x8 {
    let words = [generator.next_u64(), generator.next_u64(), generator.next_u64(), generator.next_u64()];
    let bits: i32x8 = wide::bytemuck::cast(words);
    (bits & i32x8::splat(0xFF_FFFF)).round_float() * f32x8::splat(1.0 / 16_777_216.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::genetics::counts::scaled;
    use crate::stats::random;
    use statrs::function::gamma::gamma_ur;

    /// Eleven fish leave a short block. A shortlist cut at 0.9 sends much of the weight down the rare path.
    #[test]
    fn both_sweeps_draw_with_the_exact_chances() {
        const SWEEPS: usize = 40_000;
        let mut generator = random::stream(1, 0);
        let likelihoods: Vec<Vec<f64>> =
            (0..11).map(|_| scaled((0..13).map(|_| -5.0 * generator.random::<f64>()).collect())).collect();
        let proportions: Vec<f64> = (1..=13).map(|rank| f64::from(rank) / 91.0).collect();
        for shortlisted in [None, Some(SHORTLISTED), Some(0.9)] {
            let mut blocks = shortlisted.map(|cut| Blocks::with_shortlists(&likelihoods, cut));
            let (mut origins, mut seen) = ([0; 11], [[0.0; 13]; 11]);
            for _ in 0..SWEEPS {
                match &mut blocks {
                    Some(blocks) => blocks.sweep(&proportions, &mut generator, &mut origins),
                    None => plain(&likelihoods, &proportions, &mut generator, &mut origins),
                }
                seen.iter_mut().zip(origins).for_each(|(seen, origin)| seen[origin] += 1.0);
            }
            let mut cells = Vec::new();
            for (seen, row) in seen.iter().zip(&likelihoods) {
                let weights: Vec<f64> = row.iter().zip(&proportions).map(|(a, b)| a * b).collect();
                let scale = SWEEPS as f64 / weights.iter().sum::<f64>();
                cells.extend(seen.iter().zip(weights).map(|(seen, weight)| (*seen, weight * scale)));
            }
            let pearson: f64 = cells.iter().map(|(seen, expected)| (seen - expected).powi(2) / expected).sum();
            assert!(gamma_ur(11.0 * 12.0 / 2.0, pearson / 2.0) > 0.001, "{shortlisted:?}: {pearson}");
        }
    }
}
