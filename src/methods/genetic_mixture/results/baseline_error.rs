//! Whether the baseline tells the groups apart well enough for the intervals to hold.
//!
//! An error in a population's allele frequencies is common to all its fish in a mixture, so it does not shrink as the
//! mixture grows. It matters as far as the groups are hard to tell apart.

use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::report::Report;
use crate::stats::summary::variance;
use crate::text::sentence_list;

/// Of the variance. With more left out, 90% intervals begin to hold the truth under 88% of the time.
const MOST_LEFT_OUT: f64 = 0.05;
/// Of the variance. Where more comes from telling groups apart, the prior's pull towards zero has the same effect.
const MOST_FROM_GENOTYPES: f64 = 0.25;

/// Call it once the summary is written.
pub(super) fn write(report: &mut Report, Analysis { baseline, fitted, seasons, .. }: &Analysis) {
    let loci = &baseline.genotypes.loci;
    let size = |population: usize| {
        let scored = |at: usize| {
            baseline.counts.observed(population, at).sum::<f64>() / if loci[at].haploid { 1.0 } else { 2.0 }
        };
        (0..loci.len()).map(scored).fold(1.0, f64::max)
    };
    let sizes: Vec<f64> = (0..baseline.populations()).map(size).collect();
    let is_narrow = |Fitted { sample, posterior, .. }: &&Fitted| {
        let fish = sample.fish.len() as f64;
        let if_known: f64 = posterior.means.iter().map(|share| share * (1.0 - share) / fish).sum();
        let from_genotypes = 1.0 - if_known / posterior.draws.iter().map(|draws| variance(draws)).sum::<f64>();
        let per_fish: f64 =
            posterior.population_means.iter().zip(&sizes).map(|(share, size)| share * share / size).sum();
        posterior.converged()
            && (from_genotypes > MOST_FROM_GENOTYPES || from_genotypes * fish * per_fish > MOST_LEFT_OUT)
    };
    let narrow = sentence_list(fitted.iter().filter(is_narrow).map(|one| &one.sample.name));
    if !narrow.is_empty() {
        report.warn(format!(
            "The baseline is weak for groups so alike, so the intervals of {narrow} run narrow. Pool the groups that \
             are confused, or add to the baseline."
        ));
    }
    let leads =
        seasons.last().map_or(Vec::from_iter(fitted.last()), |season| season.strata.iter().map(|one| one.0).collect());
    if leads.iter().all(|one| one.posterior.converged()) && leads.iter().any(is_narrow) {
        report.summary += " The baseline is weak for groups so alike, so the true interval is wider.";
    }
}
