//! Each locus's allele frequencies in the mixture against those that the fitted stocks would give.

use crate::choice::Choice;
use crate::method::Options;
use crate::methods::genetic_mixture::align::named;
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::answers::{adding, dropping};
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::question::Question;
use crate::report::Format::Fixed;
use crate::report::{Cell, Report, ResultTable};
use crate::stats::interval::z;
use crate::text::sentence_list;

/// The chance of any alarm in an analysis of sound data, which is shared among the tests.
const FALSE_ALARM: f64 = 0.01;

/// Real fish differ from their baseline by about this F_ST, through drift and stocks that were never sampled.
const DRIFT: f64 = 0.005;

/// The allele that is furthest from what the fit expects.
#[derive(Default)]
struct Gap {
    allele: usize,
    found: f64,
    expected: f64,
    z: f64,
    /// What `z` would be with two alleles' codes exchanged.
    z_swapped: f64,
}

/// Anscombe's arcsine, whose variance is near 1/copies whatever the frequency.
fn angle(frequency: f64, copies: f64) -> f64 {
    2.0 * ((frequency * copies + 0.375) / (copies + 0.75)).sqrt().asin()
}

/// Over these mixtures together.
fn gap(Analysis { baseline, mixture, .. }: &Analysis, fitted: &[Fitted], locus: usize) -> Gap {
    let mut found = vec![0.0; mixture.loci[locus].alleles.len() + 1];
    let (mut weights, mut copies) = (vec![0.0; baseline.populations()], 0.0);
    for one in fitted {
        let mut own = 0.0;
        for allele in one.sample.fish.iter().flat_map(|fish| mixture.of(*fish)[locus]).filter(|allele| *allele != 0) {
            found[usize::from(allele)] += 1.0;
            own += 1.0;
        }
        weights.iter_mut().zip(&one.posterior.population_means).for_each(|(weight, share)| *weight += own * share);
        copies += own;
    }
    let mut widest = Gap::default();
    for allele in (1..found.len()).filter(|_| copies > 0.0) {
        let (mut expected, mut variance) = (0.0, 0.0);
        for (population, weight) in weights.iter().enumerate() {
            let (counts, share) = (baseline.counts.at(population, locus), weight / copies);
            let frequency = counts[allele] / counts[0];
            expected += share * frequency;
            variance += share * share * frequency * (1.0 - frequency) / (counts[0] + 1.0);
        }
        let sd = (1.0 / copies + variance / (expected * (1.0 - expected)).max(1e-12) + DRIFT).sqrt();
        let found = found[allele] / copies;
        let [z, z_swapped] =
            [found, 1.0 - found].map(|found| (angle(found, copies) - angle(expected, copies)).abs() / sd);
        if z > widest.z {
            widest = Gap { allele, found, expected, z, z_swapped };
        }
    }
    widest
}

/// Tests the mixtures together, as a file's codes are usually alike throughout, and then each alone.
pub(in crate::methods::genetic_mixture) fn check(report: &mut Report, analysis: &Analysis, options: &Options) {
    let (loci, fitted) = (&analysis.mixture.loci, analysis.fitted);
    let sets = if fitted.len() > 1 { fitted.len() + 1 } else { 1 };
    let alleles: usize = loci.iter().map(|locus| if locus.alleles.len() > 2 { locus.alleles.len() } else { 1 }).sum();
    let limit = z(1.0 - FALSE_ALARM / (sets * alleles) as f64);
    let [kept, swapped] = ["keep_loci", "swap_loci"].map(|option| named(options, option, loci));
    let columns = ["Locus", "Mixture", "Allele", "Found", "Expected", "Gap (z)", "Fits if swapped"];
    let mut table = ResultTable::new("locus_fit", "Loci that do not fit", columns)
        .note("The frequency of each locus's worst allele in the mixture, and in the stocks as estimated.");
    let (mut odd, mut swappable, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for (at, locus) in loci.iter().enumerate() {
        let test = |set: usize| {
            let gap = gap(analysis, if set == 0 { fitted } else { &fitted[set - 1..set] }, at);
            (gap.z > limit).then_some((set, gap))
        };
        let Some((set, Gap { allele, found, expected, z, z_swapped })) = (0..sets).find_map(test) else { continue };
        let mends = set == 0 && locus.alleles.len() == 2 && z_swapped < limit && !swapped.contains(&Some(at));
        let name = if set == 0 { "All" } else { &fitted[set - 1].sample.name };
        let names = [&locus.name, name, &locus.alleles[allele - 1]].map(Cell::text);
        let numbers = [Fixed(2).cell(found), Fixed(2).cell(expected), Fixed(1).cell(z)];
        table.push(names.into_iter().chain(numbers).chain([Cell::text(if mends { "yes" } else { "no" })]));
        if !kept.contains(&Some(at)) {
            odd.push(locus.name.clone());
            if mends { &mut swappable } else { &mut others }.push(locus.name.clone());
        }
    }
    report.tables.extend((!table.rows.is_empty()).then_some(table));
    if odd.is_empty() {
        return;
    }
    let message = format!(
        "The mixture's allele frequencies are far from those of the estimated stocks at these loci: {}. If the two \
         files code their alleles differently, the proportions are wrong, and loci with even frequencies may be \
         swapped unseen. If they code them alike, a stock may be missing from the baseline{}.",
        sentence_list(&odd),
        if analysis.mixture.known.is_empty() { "" } else { ", or some known origins may be wrong" }
    );
    let mut choices = vec![adding(Choice::new("The codes are right"), options, "keep_loci", &odd)];
    if !swappable.is_empty() {
        let rest = if others.is_empty() { "" } else { ", and leave out the rest" };
        let swap = Choice::new(format!("Swap the mixture's two alleles at {}{rest}", sentence_list(&swappable)));
        choices.push(adding(adding(swap, options, "swap_loci", &swappable), options, "drop_loci", &others));
    }
    choices.push(dropping(options, &odd));
    report.ask_if_room("mixture", Question::new(message, choices));
}
