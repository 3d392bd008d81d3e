//! The baseline's populations, and the reporting groups that they fall in.

use super::genotypes::Genotypes;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::report::Findings;
use crate::text::sentence_list;
use kernels::genetics::counts::Counts;
use table::{Row, Table};

/// Populations times alleles. Scoring fish keeps four numbers for each.
const MOST_COUNTS: usize = 5_000_000;

pub(super) struct Baseline {
    /// It has no fish when the file held only counts.
    pub genotypes: Genotypes,
    pub counts: Counts,
    pub groups: Vec<String>,
    /// Each population's group.
    pub group_of: Vec<usize>,
}

impl Baseline {
    pub fn new(genotypes: Genotypes, groups: Option<&Table>, findings: &mut Findings) -> Result<Self> {
        let alleles: usize = genotypes.loci.iter().map(|locus| locus.alleles.len()).sum();
        if alleles * genotypes.collections.len() > MOST_COUNTS {
            let problem = "Its populations times its alleles are more than the limit of 5,000,000.";
            return Err(Error::new(problem, "Pool populations, or leave some loci out.").in_table("baseline"));
        }
        let names = groups
            .map_or_else(|| Ok(groups_in_file(&genotypes, findings)), |table| groups_in_table(&genotypes, table))?;
        let mut groups: Vec<String> = Vec::new();
        let mut number = |name: &str| {
            groups.iter().position(|group| group == name).unwrap_or_else(|| {
                groups.push(name.into());
                groups.len() - 1
            })
        };
        let group_of = names.into_iter().map(&mut number).collect();
        let baseline = Self { counts: allele_counts(&genotypes), genotypes, groups, group_of };
        baseline.warn_of_gaps(findings);
        Ok(baseline)
    }

    pub fn populations(&self) -> usize {
        self.group_of.len()
    }

    pub fn population(&self, index: usize) -> &str {
        &self.genotypes.collections[index].name
    }

    /// A value for each population, added up within groups.
    pub fn by_group(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.groups.len()];
        self.group_of.iter().zip(values).for_each(|(group, value)| sums[*group] += value);
        sums
    }

    /// A value for each group, divided equally among its populations.
    pub fn by_population(&self, values: &[f64]) -> Vec<f64> {
        let sizes = self.by_group(&vec![1.0; self.populations()]);
        self.group_of.iter().map(|&group| values[group] / sizes[group]).collect()
    }

    /// Refuses the action `option` for a baseline of counts.
    pub fn need_fish(&self, option: &str) -> Result<()> {
        if self.genotypes.fish.is_empty() {
            let remedy = "Give the baseline as a two-column table or a GENEPOP file.";
            return Err(Error::new(
                "This needs each fish's genotypes, and a BAYES baseline holds only counts.",
                remedy,
            )
            .for_option(option)
            .offering(vec![Choice::setting("Go on without it", option, false)]));
        }
        Ok(())
    }

    fn warn_of_gaps(&self, findings: &mut Findings) {
        let loci = &self.genotypes.loci;
        let gaps = sentence_list((0..self.populations()).filter_map(|population| {
            let gaps = (0..loci.len()).filter(|locus| self.counts.at(population, *locus)[0] < 1.5).count();
            (gaps > 0).then(|| format!("{} ({gaps})", self.population(population)))
        }));
        if !gaps.is_empty() {
            findings.note(format!(
                "Some populations have loci with no fish scored, where all alleles are taken as equally common: {gaps}."
            ));
        }
        let Genotypes { fish, calls, .. } = &self.genotypes;
        let never_heterozygous = |&locus: &usize| {
            let mut calls = calls.iter().skip(locus).step_by(loci.len());
            // Populations that hold two alleles in fair numbers would show heterozygotes at a diploid locus.
            let varied =
                |population| self.counts.observed(population, locus).filter(|count| *count >= 10.0).count() > 1;
            !loci[locus].haploid && calls.all(|call| call[0] == call[1]) && (0..self.populations()).any(varied)
        };
        let suspects = sentence_list((0..loci.len()).filter(never_heterozygous).map(|locus| &loci[locus].name));
        if !fish.is_empty() && !suspects.is_empty() {
            findings.warn(format!("No baseline fish is heterozygous at {suspects}. List any that are haploid in haploid_loci, or they count twice."));
        }
    }
}

fn groups_in_file<'a>(genotypes: &'a Genotypes, findings: &mut Findings) -> Vec<&'a str> {
    let populations = genotypes.collections.iter();
    let alone = sentence_list(populations.clone().filter(|one| one.group.is_none()).map(|one| &one.name));
    if !alone.is_empty() {
        findings.note(format!(
            "Populations with no reporting group are each reported alone: {alone}. Table \"groups\" can pool them."
        ));
    }
    populations.map(|population| population.group.as_ref().unwrap_or(&population.name).as_str()).collect()
}

fn groups_in_table<'a>(genotypes: &Genotypes, table: &'a Table) -> Result<Vec<&'a str>> {
    let mut groups = vec![None; genotypes.collections.len()];
    for row in table.rows() {
        groups[population_in(row, genotypes)?] = Some(row.need("group", Row::text)?);
    }
    let lacking =
        |name: &str| table.error(format!("Population {} has no row.", quoted(name)), "Give it a reporting group.");
    groups
        .into_iter()
        .zip(&genotypes.collections)
        .map(|(group, population)| group.ok_or_else(|| lacking(&population.name)))
        .collect()
}

/// The population that a row names.
pub(super) fn population_in(row: Row, baseline: &Genotypes) -> Result<usize> {
    let name = row.need("population", Row::text)?;
    baseline.collections.iter().position(|population| population.name == name).ok_or_else(|| {
        let known = sentence_list(baseline.collections.iter().map(|population| &population.name));
        row.error(
            "population",
            format!("The baseline has no population {}.", quoted(name)),
            format!("Use one of {known}."),
        )
    })
}

fn allele_counts(baseline: &Genotypes) -> Counts {
    let mut starts = vec![0];
    let mut rows = vec![Vec::new(); baseline.collections.len()];
    for locus in &baseline.loci {
        let alleles = locus.alleles.len();
        for (population, row) in rows.iter_mut().enumerate() {
            let given = locus.tallies.get(population).map_or(&[][..], Vec::as_slice);
            row.push(1.0 + given.iter().sum::<f64>());
            row.extend((0..alleles).map(|allele| given.get(allele).unwrap_or(&0.0) + 1.0 / alleles as f64));
        }
        starts.push(rows[0].len());
    }
    let mut counts = Counts { starts, rows };
    for (index, fish) in baseline.fish.iter().enumerate() {
        counts.add(fish.collection, baseline.of(index), 1.0);
    }
    counts
}
