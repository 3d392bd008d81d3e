//! Quality control of the mixtures, and the table of fish.

use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::quality::{Fit, Sample};
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::text::sentence_list;

/// A fish this many standard deviations below its best population's mean log-likelihood fits none.
const POOR_FIT: f64 = -5.0;

pub(super) fn write(report: &mut Report, analysis: &Analysis) {
    let columns = ["Mixture", "Genotyped", "Failure rate", "Too few loci", "Duplicate", "Final"];
    let mut table = ResultTable::new("quality", "Quality control", columns)
        .note("The failure rate is the share of genotypes that could not be scored, before any fish is left out.");
    let mut dropped = ResultTable::new("dropped", "Fish left out", ["Mixture", "Fish", "Loci scored", "Reason"]);
    let mixture = analysis.mixture;
    for sample in analysis.samples {
        let Sample { name, genotyped, failure_rate, poorly_scored, duplicates, fish, .. } = sample;
        let counts = [poorly_scored.len(), duplicates.len(), fish.len()].map(|count| Count.cell(count as f64));
        table.push(
            [Cell::text(name), Count.cell(*genotyped as f64), Percent(2).cell(*failure_rate)].into_iter().chain(counts),
        );
        report.add(Reported::new("fish_used", "Fish used", fish.len() as f64, Count).key("mixture", name));
        report.add(Reported::new("failure_rate", "Failure rate", *failure_rate, Percent(2)).key("mixture", name));
        let reasons = poorly_scored.iter().map(|fish| (*fish, "too few loci".into()));
        let repeats =
            duplicates.iter().map(|(fish, kept)| (*fish, format!("duplicate of {}", mixture.fish[*kept].name())));
        for (fish, reason) in reasons.chain(repeats) {
            dropped.push([
                Cell::text(name),
                Cell::Text(mixture.fish[fish].name()),
                Count.cell(mixture.scored(fish) as f64),
                Cell::Text(reason),
            ]);
        }
    }
    report.tables.push(table);
    report.tables.extend((!dropped.rows.is_empty()).then(|| dropped.folded()));
    notices(report, analysis);
    fish(report, analysis);
}

fn notices(report: &mut Report, Analysis { samples, rules, .. }: &Analysis) {
    let count = |of: fn(&Sample) -> usize| samples.iter().map(of).sum::<usize>();
    let (poor, twice) = (count(|sample| sample.poorly_scored.len()), count(|sample| sample.duplicates.len()));
    if poor + twice > 0 {
        let rule = Percent(0).text(rules.scored);
        report.note(format!(
            "Quality control left out {poor} fish with under {rule} of loci scored, and {twice} as duplicates."
        ));
    }
    let names =
        |wanted: fn(&Sample) -> bool| sentence_list(samples.iter().filter(|one| wanted(one)).map(|one| &one.name));
    let empty = names(|sample| sample.fish.is_empty());
    if !empty.is_empty() {
        report.warn(format!("No fish of {empty} passes quality control, so there is no estimate."));
    }
    let unsought = names(|sample| !sample.duplicates_sought);
    if rules.duplicate.is_some() && !unsought.is_empty() {
        report.note(format!(
            "Duplicates were not sought in {unsought}: with these loci, different fish would match by chance."
        ));
    }
}

fn fish(report: &mut Report, Analysis { baseline, mixture, fitted, .. }: &Analysis) {
    let columns =
        ["Mixture", "Fish", "Group", "Probability", "Next group", "Next probability", "Nearest population", "Fit (z)"];
    let mut table = ResultTable::new("assignments", "Each fish's assignment", columns).note(format!(
        "Counting these assignments gives biased proportions; use the composition. A fish with z under {POOR_FIT} fits no population."
    ));
    let (mut fit, mut misfits) = (Fit::new(baseline), Vec::new());
    for one in *fitted {
        for (&fish, groups) in one.sample.fish.iter().zip(&one.posterior.assignments) {
            let ranked = [0, 1].map(|rank| match groups.get(rank) {
                Some(&(group, probability)) => [Cell::text(&baseline.groups[group]), Fixed(2).cell(probability)],
                None => [Cell::Empty, Cell::Empty],
            });
            let (name, (population, z)) = (mixture.fish[fish].name(), fit.of(mixture.of(fish)));
            let cells = [&one.sample.name, &name].map(Cell::text).into_iter().chain(ranked.into_iter().flatten());
            table.push(cells.chain([Cell::text(baseline.population(population)), Fixed(1).cell(z)]));
            misfits.extend((z < POOR_FIT).then_some(name));
        }
    }
    if !misfits.is_empty() {
        report.warn(format!(
            "Some fish fit no population: {}. They may be of another species or of a stock missing from the baseline, \
             and are still counted in the nearest group.",
            sentence_list(misfits)
        ));
    }
    report.tables.push(table.folded());
}
