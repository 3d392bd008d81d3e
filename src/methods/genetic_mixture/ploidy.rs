//! Calls of one allele: a haploid locus, or half of a diploid genotype.

use super::answers::{adding, dropping};
use super::genotypes::{Genotypes, UNSCORED};
use super::options::HalfCalls;
use crate::choice::Choice;
use crate::error::{Result, quoted};
use crate::method::{OneOf, Options};
use crate::question::Question;
use crate::report::Findings;
use crate::text::sentence_list;
use kernels::genetics::calls::kinds;

/// A baseline's locus is haploid when nine in ten of its scored fish have one allele.
pub(super) fn find_haploid(baseline: &mut Genotypes, options: &Options) -> Result<()> {
    for (locus, [single, alike, different]) in kinds(&baseline.calls, baseline.loci.len()).into_iter().enumerate() {
        // With many heterozygotes and no homozygote, the single alleles are the homozygotes.
        if single > 9 * (alike + different) && (alike > 0 || different <= 2) {
            baseline.make_haploid(locus, options)?;
        }
    }
    Ok(())
}

/// Half a diploid genotype is unscored. Where there are too many to be chance failures, the user is asked.
pub(super) fn settle_halves(
    file: &mut Genotypes,
    baseline: Option<&Genotypes>,
    options: &Options,
    findings: &mut Findings,
) {
    let (table, rule) = (file.table, options.chosen::<HalfCalls>());
    let (mut count, mut first, mut common, mut haploid) = (0, None, Vec::new(), true);
    for (locus, [single, alike, different]) in kinds(&file.calls, file.loci.len()).into_iter().enumerate() {
        if single == 0 || file.loci[locus].haploid {
            continue;
        }
        let name = file.loci[locus].name.clone();
        let fish = file.at(locus).position(|call| call[0] != 0 && call[1] == 0).unwrap_or_default();
        first.get_or_insert_with(|| format!("fish {} at locus {}", quoted(&file.fish[fish].name()), quoted(&name)));
        count += single;
        if single > 3 && 5 * single > alike + different {
            haploid &= different == 0 && baseline.is_none_or(|other| other.at(locus).all(|call| call[0] == call[1]));
            common.push(name);
        }
        let homozygous = rule == HalfCalls::Homozygous;
        file.rewrite(locus, &|call| match call {
            [only, 0] if homozygous => [only, only],
            [_, 0] => UNSCORED,
            whole => whole,
        });
    }
    let Some(first) = first else { return };
    let reading = if rule == HalfCalls::Homozygous { "homozygotes" } else { "unscored" };
    let note = format!("Half-missing genotypes in table \"{table}\" are taken as {reading}: {count}, such as {first}.");
    findings.note_on_table(table, note);
    if rule != HalfCalls::Ask || common.is_empty() {
        return;
    }
    let message = format!(
        "Table \"{table}\": many fish have only one allele at {}. These are taken as unscored, which biases the \
         proportions if they are homozygotes written once, or if 0 is an allele.",
        sentence_list(&common)
    );
    let mut choices = vec![
        HalfCalls::Unscored.choice("They are failed calls"),
        HalfCalls::Homozygous.choice("They are homozygotes"),
        dropping(options, &common),
    ];
    if haploid {
        choices.push(adding(Choice::new("They are haploid"), options, "haploid_loci", &common));
    }
    if file.zeros {
        choices.push(adding(Choice::new("0 is an allele"), options, "keep_alleles", &["0".into()]));
    }
    findings.ask_if_room(table, Question::new(message, choices));
}
