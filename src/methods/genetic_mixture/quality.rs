//! Which fish of a mixture to leave out, and which to doubt.

use super::baseline::Baseline;
use super::genotypes::{Call, Genotypes, Locus};
use crate::host::Host;
use kernels::genetics::counts::{Counts, Likelihoods, chance, largest};
use kernels::genetics::sketches::Sketches;
use std::f64::consts::LN_2;

pub(super) struct Rules {
    /// A fish needs this share of the loci scored.
    pub scored: f64,
    /// Two fish alike at this share of the loci scored in both are one fish. `None` keeps them.
    pub duplicate: Option<f64>,
}

/// One mixture after quality control.
pub(super) struct Sample {
    pub name: String,
    pub genotyped: usize,
    /// The share of genotypes that could not be scored.
    pub failure_rate: f64,
    pub poorly_scored: Vec<usize>,
    /// Each dropped fish with the one that it repeats.
    pub duplicates: Vec<(usize, usize)>,
    /// False when there are so few loci that different fish would match by chance.
    pub duplicates_sought: bool,
    pub fish: Vec<usize>,
}

/// Duplicates are sought only where fewer than this many pairs of different fish would be expected to match.
const MOST_CHANCE_MATCHES: f64 = 0.5;

pub(super) fn samples(mixture: &Genotypes, baseline: &Baseline, rules: &Rules, host: &Host) -> Vec<Sample> {
    let loci = mixture.loci.len();
    let by_chance = rules.duplicate.map(|alike| chance_of_match(baseline, differences_allowed(loci, alike)));
    let sample = |(members, index): (Vec<usize>, usize)| {
        let scored: usize = members.iter().map(|fish| mixture.scored(*fish)).sum();
        let enough = (rules.scored * loci as f64 - 1e-9).max(1.0);
        let (mut fish, poorly_scored): (Vec<usize>, Vec<usize>) =
            members.iter().partition(|fish| mixture.scored(**fish) as f64 >= enough);
        let pairs = (fish.len() as f64).powi(2) / 2.0;
        let alike = rules.duplicate.filter(|_| by_chance.is_some_and(|chance| chance * pairs < MOST_CHANCE_MATCHES));
        let duplicates = alike.map_or(Vec::new(), |alike| duplicates(mixture, &fish, alike, host));
        fish.retain(|fish| duplicates.binary_search_by_key(fish, |pair| pair.0).is_err());
        Sample {
            name: mixture.collections[index].name.clone(),
            genotyped: members.len(),
            failure_rate: 1.0 - scored as f64 / (members.len() * loci) as f64,
            poorly_scored,
            duplicates,
            duplicates_sought: alike.is_some(),
            fish,
        }
    };
    mixture.members().into_iter().zip(0..).map(sample).collect()
}

fn differences_allowed(loci: usize, alike: f64) -> usize {
    ((1.0 - alike) * loci as f64 + 1e-9) as usize
}

/// The chance that two fish of one population differ at no more than `allowed` loci.
fn chance_of_match(baseline: &Baseline, allowed: usize) -> f64 {
    let mut by_differences = vec![0.0; allowed + 1];
    by_differences[0] = 1.0;
    for (index, locus) in baseline.genotypes.loci.iter().enumerate() {
        let in_population = |population| {
            let counts = baseline.counts.at(population, index);
            let moment = |power: i32| counts[1..].iter().map(|count| (count / counts[0]).powi(power)).sum::<f64>();
            if locus.haploid { moment(2) } else { 2.0 * moment(2).powi(2) - moment(4) }
        };
        let same = (0..baseline.populations()).map(in_population).sum::<f64>() / baseline.populations() as f64;
        for differences in (0..=allowed).rev() {
            let one_fewer = differences.checked_sub(1).map_or(0.0, |fewer| by_differences[fewer]);
            by_differences[differences] = by_differences[differences] * same + one_fewer * (1.0 - same);
        }
    }
    by_differences.iter().sum()
}

/// Of each pair, the fish with fewer loci scored is dropped, or the first if they tie. In order of the dropped fish.
fn duplicates(mixture: &Genotypes, fish: &[usize], alike: f64, host: &Host) -> Vec<(usize, usize)> {
    let loci = mixture.loci.len();
    let sketches = Sketches::new(&fish.iter().map(|fish| mixture.of(*fish)).collect::<Vec<_>>(), loci);
    let mut dropped = std::collections::BTreeMap::new();
    for (at, &second) in fish.iter().enumerate() {
        host.progress("Looking for duplicates", (at as f64 / fish.len() as f64).powi(2));
        for first in sketches.earlier_within(at, differences_allowed(loci, alike)).into_iter().map(|at| fish[at]) {
            if are_alike(mixture.of(first), mixture.of(second), alike) {
                let (drop, keep) =
                    if mixture.scored(second) < mixture.scored(first) { (second, first) } else { (first, second) };
                dropped.entry(drop).or_insert(keep);
            }
        }
    }
    dropped.into_iter().collect()
}

/// Fish that share under half the loci have too little in common to judge.
fn are_alike(first: &[Call], second: &[Call], alike: f64) -> bool {
    let shared = first.iter().zip(second).filter(|(a, b)| a[0] != 0 && b[0] != 0);
    let (compared, different) = (shared.clone().count(), shared.filter(|(a, b)| a != b).count());
    2 * compared >= first.len() && different <= differences_allowed(compared, alike)
}

/// How well fish fit the population that suits them best.
pub(super) struct Fit<'a> {
    baseline: &'a Baseline,
    likelihoods: Likelihoods<'a>,
    /// The mean and variance of the log-likelihood at each locus, for each population once it is needed.
    moments: Vec<Option<Vec<(f64, f64)>>>,
}

impl<'a> Fit<'a> {
    pub fn new(baseline: &'a Baseline) -> Self {
        Self { baseline, likelihoods: Likelihoods::new(&baseline.counts), moments: vec![None; baseline.populations()] }
    }

    /// The best population, and by how many standard deviations the fish's log-likelihood exceeds its members' mean.
    pub fn of(&mut self, calls: &[Call]) -> (usize, f64) {
        let likelihoods = self.likelihoods.of(calls);
        let best = largest(&likelihoods);
        let Baseline { counts, genotypes, .. } = self.baseline;
        let moments = self.moments[best].get_or_insert_with(|| moments(counts, best, &genotypes.loci));
        let (mut excess, mut variance) = (likelihoods[best], 0.0);
        for (call, (mean, spread)) in calls.iter().zip(moments).filter(|(call, _)| call[0] != 0) {
            excess += (orders(*call) - 1.0) * LN_2 - *mean;
            variance += *spread;
        }
        (best, if variance > 1e-9 { excess / variance.sqrt() } else { 0.0 })
    }
}

/// A heterozygote's alleles can come in two orders.
fn orders([first, second]: Call) -> f64 {
    if second != 0 && second != first { 2.0 } else { 1.0 }
}

fn moments(counts: &Counts, population: usize, loci: &[Locus]) -> Vec<(f64, f64)> {
    let of_locus = |(index, locus): (usize, &Locus)| {
        let (alleles, mut mean, mut square) = (locus.alleles.len() as u8, 0.0, 0.0);
        for first in 1..=alleles {
            for second in if locus.haploid { 0..=0 } else { first..=alleles } {
                let (ways, all) = chance(counts.at(population, index), [first, second], false);
                let probability = orders([first, second]) * ways / all;
                mean += probability * probability.ln();
                square += probability * probability.ln().powi(2);
            }
        }
        (mean, square - mean * mean)
    };
    loci.iter().enumerate().map(of_locus).collect()
}
