//! How the estimates were calculated.

use super::summary::ranked;
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::sampler::Model;
use crate::report::Format::{Count, Fixed};
use crate::report::{Cell, Report, ResultTable};
use crate::stats::summary::mean;

pub(super) fn write(report: &mut Report, Analysis { baseline, fitted, protocol, seasons, .. }: &Analysis) {
    let count = |count: usize| Count.text(count as f64);
    let loci = &baseline.genotypes.loci;
    report.step(
        format!(
            "Each fish is scored against {} populations in {} groups, at {} loci ({} haploid). {}",
            count(baseline.populations()),
            count(baseline.groups.len()),
            loci.len(),
            loci.iter().filter(|locus| locus.haploid).count(),
            match protocol.model {
                Model::Conditional => "Allele counts come from the baseline alone.",
                Model::Full =>
                    "Allele counts come from the baseline and the other fish now assigned to the population.",
            }
        ),
        "chance of an allele = (its count + 1/alleles) / (all counts + 1)",
    );
    report.step(
        format!(
            "For each mixture, {} chains ran {} sweeps. The first {} were discarded, and {} draws kept from each chain.",
            protocol.chains,
            count(protocol.sweeps),
            count(protocol.sweeps - protocol.after_burn_in()),
            count(protocol.kept())
        ),
        "origin of a fish ∝ proportion × likelihood; proportions ~ Dirichlet(prior + fish of each origin)",
    );
    for season in seasons {
        let means: Vec<f64> = season.totals.iter().map(|draws| mean(draws)).collect();
        let top = ranked(&means)[0];
        let terms = season.strata.iter().filter_map(|(one, _)| {
            Some(format!("{} × {}", Count.text(one.stratum.weight?.value), Fixed(4).text(one.posterior.means[top])))
        });
        let formula = format!("{} ≈ {}", terms.collect::<Vec<_>>().join(" + "), Count.text(means[top]));
        report.step(format!("Strata are added up in each draw. On average, for {}:", baseline.groups[top]), formula);
    }
    let columns = ["Group"].into_iter().chain(fitted.iter().map(|one| one.sample.name.as_str()));
    let mut table =
        ResultTable::new("priors", "Priors used", columns).note("Each column sums to 1, the weight of one fish.");
    let priors: Vec<Vec<f64>> = fitted.iter().map(|one| baseline.by_group(&one.prior)).collect();
    for (at, group) in baseline.groups.iter().enumerate() {
        table.push([Cell::text(group)].into_iter().chain(priors.iter().map(|prior| Fixed(4).cell(prior[at]))));
    }
    report.tables.push(table.folded());
}
