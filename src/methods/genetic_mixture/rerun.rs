//! Genotyping error, from fish that were run a second time.

use super::align::{places, recode};
use super::genotypes::{Call, Genotypes};
use super::ploidy::settle_halves;
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::Format::{Count, Percent};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::text::sentence_list;
use std::collections::BTreeMap;

/// Beyond this many, the fault is in the files and not in single genotypes.
const MOST_LISTED: usize = 2_000;

#[derive(Clone, Copy, Default)]
struct Tally {
    fish: f64,
    compared: f64,
    /// Homozygote against heterozygote, homozygote against homozygote, and heterozygote against heterozygote.
    conflicts: [f64; 3],
}

impl Tally {
    fn add(&mut self, original: &[Call], again: &[Call]) {
        let heterozygous = |call: &Call| call[1] != 0 && call[1] != call[0];
        self.fish += 1.0;
        for (first, second) in original.iter().zip(again).filter(|(first, second)| first[0] != 0 && second[0] != 0) {
            let kind =
                if heterozygous(first) != heterozygous(second) { 0 } else { 1 + usize::from(heterozygous(first)) };
            self.compared += 1.0;
            self.conflicts[kind] += f64::from(u8::from(first != second));
        }
    }

    fn discrepancy(&self) -> f64 {
        self.conflicts.iter().sum::<f64>() / self.compared
    }

    fn row(&self, name: &str) -> impl Iterator<Item = Cell> {
        let counts = [self.fish, self.compared].into_iter().chain(self.conflicts).map(|count| Count.cell(count));
        let rates = [self.discrepancy(), self.discrepancy() / 2.0].map(|rate| Percent(2).cell(rate));
        [Cell::text(name)].into_iter().chain(counts).chain(rates)
    }
}

pub(super) fn compare(mixture: &Genotypes, rerun: Genotypes, options: &Options, report: &mut Report) -> Result<()> {
    let unshared = places(&rerun.loci, &mixture.loci).into_iter().zip(&rerun.loci).filter(|(place, _)| place.is_none());
    let unshared = sentence_list(unshared.map(|(_, locus)| &locus.name));
    if !unshared.is_empty() {
        report.note(format!("Loci of the re-run that the analysis does not use are not compared: {unshared}."));
    }
    let shared: Vec<bool> = places(&mixture.loci, &rerun.loci).iter().map(Option::is_some).collect();
    let mut rerun = recode(rerun, &mut mixture.loci.clone(), options)?;
    report.hear(|findings| settle_halves(&mut rerun, Some(mixture), options, findings));
    let (mut tallies, mut all) = (vec![Tally::default(); mixture.collections.len()], Tally::default());
    let mut listed = ResultTable::new(
        "rerun_differences",
        "Genotypes that differ in the re-run",
        ["Fish", "Locus", "Original", "Re-run"],
    )
    .note("A genotype scored in only one run is listed, but is not a discrepancy. At most 2,000 are listed.");
    for (again, original) in originals(mixture, &rerun)?.into_iter().enumerate() {
        let (fish, first, second) = (&mixture.fish[original], mixture.of(original), rerun.of(again));
        tallies[fish.collection].add(first, second);
        all.add(first, second);
        for (at, locus) in rerun.loci.iter().enumerate() {
            if shared[at] && first[at] != second[at] && listed.rows.len() < MOST_LISTED {
                listed.push(
                    [fish.name(), locus.name.clone(), locus.text(first[at]), locus.text(second[at])].map(Cell::Text),
                );
            }
        }
    }
    if all.compared == 0.0 {
        let error =
            Error::new("It shares no scored loci with the mixture.", "Give each locus the same name in both files.");
        return Err(error.in_table("rerun"));
    }
    let columns = [
        "Mixture",
        "Fish re-run",
        "Genotypes compared",
        "Homo–het",
        "Homo–homo",
        "Het–het",
        "Discrepancy rate",
        "Error rate",
    ];
    let mut table = ResultTable::new("rerun", "Discrepancies against the re-run", columns)
        .note("The error rate is half the discrepancy rate, as either run may be the wrong one.");
    for (tally, collection) in tallies.iter().zip(&mixture.collections).filter(|(tally, _)| tally.fish > 0.0) {
        table.push(tally.row(&collection.name));
    }
    table.push(all.row("All"));
    report.add(Reported::new("discrepancy_rate", "Discrepancy rate", all.discrepancy(), Percent(2)));
    report.add(Reported::new("error_rate", "Genotyping error rate", all.discrepancy() / 2.0, Percent(2)));
    report.tables.push(table);
    report.tables.extend((!listed.rows.is_empty()).then(|| listed.folded()));
    Ok(())
}

/// Each re-run fish's place in the mixture: by name, or by order where a file has no names.
fn originals(mixture: &Genotypes, rerun: &Genotypes) -> Result<Vec<usize>> {
    let unnamed = |file: &Genotypes| file.fish.iter().all(|fish| fish.id.is_empty());
    if (unnamed(mixture) || unnamed(rerun)) && mixture.fish.len() == rerun.fish.len() {
        return Ok((0..rerun.fish.len()).collect());
    }
    let mut by_id = BTreeMap::new();
    for (index, fish) in mixture.fish.iter().enumerate().filter(|(_, fish)| !fish.id.is_empty()) {
        by_id.entry(fish.id.as_str()).and_modify(|place| *place = None).or_insert(Some(index));
    }
    let original = |fish: &super::genotypes::Fish| {
        by_id.get(fish.id.as_str()).copied().flatten().ok_or_else(|| {
            let problem = format!("Fish {} is not the name of exactly one fish in the mixture.", quoted(&fish.name()));
            Error::new(problem, "Give each fish the same name in both files.").in_table("rerun").at_row(fish.line)
        })
    };
    rerun.fish.iter().map(original).collect()
}
